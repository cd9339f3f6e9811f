//! A grammar as the general parser takes it.

use alloc::vec::Vec;
use hrg_runtime::Label;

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
    /// Whether this is the helper `Round List` of a repetition, where `List` has the left side's nodes. The order of
    /// the rounds is then no part of a derivation.
    pub repeats: bool,
}

/// A whole grammar.
#[derive(Clone, Debug, PartialEq)]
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
}

/// A [`Rule`] as generated code spells it, field by field.
pub type Row<'a> = (usize, usize, &'a [(bool, usize, &'a [usize])], f64, bool);

impl Table {
    /// The table that generated code spells out.
    #[must_use]
    pub fn from_rows(
        labels: &[(&'static str, usize)],
        undirected: &[usize],
        arities: &[usize],
        start: usize,
        rows: &[Row<'_>],
    ) -> Self {
        let rule = |&(symbol, nodes, literals, log_weight, repeats): &Row<'_>| {
            let literals =
                literals.iter().map(|&(terminal, symbol, nodes)| Literal { terminal, symbol, nodes: nodes.into() });
            Rule { symbol, nodes, literals: literals.collect(), log_weight, repeats }
        };
        let labels = labels.iter().map(|&(text, arity)| Label { text: text.into(), arity }).collect();
        Self {
            labels,
            undirected: undirected.into(),
            arities: arities.into(),
            start,
            rules: rows.iter().map(rule).collect(),
        }
    }

    /// Replaces each undirected literal that is no loop by a call of `Either(x, y) -> e(x, y) | e(y, x)`.
    pub(super) fn direct(&mut self) {
        for label in core::mem::take(&mut self.undirected) {
            let either = self.arities.len();
            self.arities.push(2);
            for literal in self.rules.iter_mut().flat_map(|rule| &mut rule.literals) {
                if literal.terminal && literal.symbol == label && literal.nodes[0] != literal.nodes[1] {
                    literal.terminal = false;
                    literal.symbol = either;
                }
            }
            for nodes in [[0, 1], [1, 0]] {
                let literals = alloc::vec![Literal { terminal: true, symbol: label, nodes: nodes.into() }];
                self.rules.push(Rule { symbol: either, nodes: 2, literals, log_weight: 0.0, repeats: false });
            }
        }
    }

    /// Whether the literal is the left side once more, so that the rest of the rule is a round that can change places
    /// with other such rounds.
    pub(super) fn is_star(&self, rule: &Rule, literal: usize) -> bool {
        let Literal { terminal, symbol, nodes } = &rule.literals[literal];
        if rule.repeats {
            return literal == 1;
        }
        !terminal && *symbol == rule.symbol && nodes.iter().copied().eq(0..nodes.len())
    }

    /// Whether what `end` derives could be a round of `star`, and any such round could be derived in its place.
    pub(super) fn is_round_of(&self, end: &Rule, star: &Rule) -> bool {
        let round = (0..star.literals.len()).filter(|&literal| !self.is_star(star, literal));
        let round: Vec<_> = round.map(|literal| &star.literals[literal]).collect();
        match star.literals.len() - round.len() {
            1 => end.nodes == star.nodes && end.literals.iter().eq(round),
            _ => star.is_associative(),
        }
    }

    /// Whether rules without terminals might make a derivation thousands of times longer than its graph.
    pub(super) fn can_swell(&self) -> bool {
        let mut widest = alloc::vec![1; self.arities.len()];
        for rule in self.rules.iter().filter(|rule| rule.literals.iter().all(|literal| !literal.terminal)) {
            widest[rule.symbol] = rule.literals.len().max(widest[rule.symbol]);
        }
        widest.into_iter().fold(1, usize::saturating_mul) > 4_096
    }
}

impl Rule {
    /// Whether the rule only joins two of its own nonterminal end to end, like `P(x, y) -> P(x, z) P(z, y)`, or side by
    /// side, so that both ways to bracket three parts give the same graph.
    pub(super) fn is_associative(&self) -> bool {
        let [left, right] = &self.literals[..] else { return false };
        let arity = left.nodes.len();
        let in_place = |port: usize| match (left.nodes[port], right.nodes[port]) {
            (a, b) if a == port => b == port || (b >= arity && left.nodes.contains(&b)),
            (a, b) => b == port && a >= arity && right.nodes.contains(&a),
        };
        let nodes = arity + left.nodes.iter().filter(|&&node| node >= arity).count();
        [left, right].iter().all(|literal| !literal.terminal && literal.symbol == self.symbol)
            && (0..arity).all(in_place)
            && nodes == self.nodes
    }

    /// Whether the rule has no new node, and is empty or one edge that has each of its nodes once.
    pub(super) fn is_leaf(&self, arity: usize) -> bool {
        let has_each =
            |literal: &Literal| literal.nodes.len() == arity && (0..arity).all(|node| literal.nodes.contains(&node));
        self.nodes == arity
            && self.literals.len() <= 1
            && self.literals.iter().all(|literal| literal.terminal && has_each(literal))
    }

    /// A literal's nodes, then the world, which is the rule's node number `nodes`.
    pub(super) fn ports(&self, literal: usize) -> impl Iterator<Item = (usize, usize)> {
        self.literals[literal].nodes.iter().copied().chain([self.nodes]).enumerate()
    }
}
