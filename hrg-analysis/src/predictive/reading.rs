//! A grammar with the order in which each right side is read.

use crate::grammar::{Grammar, Literal, Node, RuleId, Symbol};

/// For each rule, the written positions of its literals in reading order.
pub type Orders = Vec<Vec<u16>>;

/// The choices that the analysis makes before it builds a parser.
#[derive(Clone, Debug)]
pub struct Reading<'a> {
    pub grammar: &'a Grammar,
    /// From [`least_sizes`](crate::grammar::least_sizes).
    pub least: &'a [(u64, RuleId)],
    pub orders: Orders,
    /// For each start node, which node it is in each rule of the start symbol.
    pub start_nodes: Vec<Vec<Node>>,
}

pub fn written_orders(grammar: &Grammar) -> Orders {
    grammar.rules.iter().map(|rule| (0..rule.literals.len() as u16).collect()).collect()
}

impl<'a> Reading<'a> {
    /// The written position of the literal after the dot.
    pub fn position(&self, rule: RuleId, dot: usize) -> usize {
        usize::from(self.orders[rule.index()][dot])
    }

    /// The literal after the dot.
    pub fn literal(&self, rule: RuleId, dot: usize) -> Option<&'a Literal> {
        let position = *self.orders[rule.index()].get(dot)?;
        Some(&self.grammar.rules[rule].literals[usize::from(position)])
    }

    /// The literals from the dot on, each with the dot that stands before it.
    pub fn rest(&self, rule: RuleId, dot: usize) -> impl Iterator<Item = (usize, &'a Literal)> {
        (dot..).map_while(move |dot| Some((dot, self.literal(rule, dot)?)))
    }

    /// The fewest edges that a symbol derives.
    pub fn least_size(&self, symbol: Symbol) -> u64 {
        match symbol {
            Symbol::Terminal(_) => 1,
            Symbol::Nonterminal(id) => self.least[id.index()].0,
        }
    }

    /// Whether a literal can derive no edge at all.
    pub fn is_nullable(&self, literal: &Literal) -> bool {
        self.least_size(literal.symbol) == 0
    }
}
