//! A grammar without its names, types and actions.

use super::wire::wired;
use alloc::vec::Vec;
use hrg_runtime::Label;

wired! {
    /// A literal of a right side.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Literal {
        /// Whether `symbol` is a label rather than a nonterminal.
        pub terminal: bool,
        /// The index of the label or nonterminal.
        pub symbol: usize,
        /// A node of the rule for each port. Those of a nonterminal are all different.
        pub nodes: Vec<usize>,
    }

    /// One alternative.
    #[derive(Clone, Debug, PartialEq)]
    pub struct Rule {
        /// The nonterminal on the left side.
        pub symbol: usize,
        /// How many nodes the rule has. Those of the left side come first.
        pub nodes: usize,
        /// The right side in written order.
        pub literals: Vec<Literal>,
        /// The natural logarithm of the weight.
        pub log_weight: f64,
        /// Whether this is the helper `Round List` of a repetition, where `List` has the left side's nodes. The order
        /// of the rounds is then no part of a derivation.
        pub repeats: bool,
    }
}

/// A whole grammar.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    /// The terminals.
    pub labels: Vec<Label>,
    /// The terminals whose two nodes fit either way round.
    pub undirected: Vec<usize>,
    /// The arity of each nonterminal.
    pub arities: Vec<usize>,
    /// The start symbol, which has arity 0.
    pub start: usize,
    /// The rules, numbered as in derivations.
    pub rules: Vec<Rule>,
    /// Whether each start rule is one call, and then a marker on each of its nodes. The markers are the last labels.
    pub is_for_finding: bool,
}
