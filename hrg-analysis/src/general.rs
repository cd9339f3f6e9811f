//! A grammar for the general parser, which does its own planning at run time.

use crate::Grammar;
use crate::grammar::{Literal, Role, Rule, Symbol};
use crate::syntax::Repeat;
use hrg_general::{self as general, Table};

/// The grammar without its names, types and actions.
pub fn table(grammar: &Grammar) -> Table {
    let literal = |literal: &Literal| {
        let (terminal, symbol) = match literal.symbol {
            Symbol::Terminal(id) => (true, id.index()),
            Symbol::Nonterminal(id) => (false, id.index()),
        };
        general::Literal { terminal, symbol, nodes: literal.nodes.iter().map(|&node| node.into()).collect() }
    };
    let rule = |rule: &Rule| {
        let role = grammar.nonterminals[rule.symbol].role;
        // A repetition's helpers are copies of its round, whose weight counts once.
        let weight = if matches!(role, Role::Repetition(_) | Role::Start) { 1.0 } else { rule.weight };
        general::Rule {
            symbol: rule.symbol.index(),
            nodes: rule.nodes.len(),
            literals: rule.literals.iter().map(literal).collect(),
            log_weight: weight.ln(),
            repeats: matches!(role, Role::Repetition(Repeat::Any | Repeat::AtLeastOnce)) && !rule.literals.is_empty(),
        }
    };
    Table {
        labels: grammar.labels(),
        undirected: (0..grammar.terminals.len()).filter(|&label| grammar.terminals[label].undirected).collect(),
        arities: grammar.nonterminals.iter().map(|nonterminal| nonterminal.arity).collect(),
        start: grammar.start.index(),
        rules: grammar.rules.iter().map(rule).collect(),
    }
}
