//! A grammar with the order in which each right side is read.

use super::looks::{LookId, Looks};
use super::pattern::{Param, Pattern};
use crate::grammar::{Grammar, Literal, Node, RuleId, Symbol};

/// A literal of a rule, by the dot that stands before it.
pub type Site = (RuleId, usize);

/// For each rule, the written positions of its literals in reading order.
pub type Orders = Vec<Vec<u16>>;

/// The choices that the analysis makes before it builds a parser.
#[derive(Clone, Debug)]
pub struct Reading<'a> {
    pub grammar: &'a Grammar,
    /// From [`least_sizes`](crate::grammar::least_sizes).
    pub least: &'a [(u64, RuleId)],
    /// Only the wider analysis has these. It is also the one that looks for twins.
    pub looks: Option<&'a Looks>,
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

    /// The look of the literal after the dot.
    pub fn look(&self, rule: RuleId, dot: usize) -> LookId {
        self.looks.map_or(LookId::ANY, |looks| looks.of(rule, self.position(rule, dot)))
    }

    /// The literal after the dot, with its look, as seen by an item with these bindings.
    pub fn pattern(&self, rule: RuleId, dot: usize, bind: &[Option<Param>]) -> Option<Pattern> {
        let literal = self.literal(rule, dot)?;
        let pattern = Pattern { look: self.look(rule, dot), ..Pattern::of(literal.symbol, &literal.nodes, bind) };
        Some(pattern.oriented(self.grammar))
    }

    /// Whether a lookup can find an edge that a pattern describes, either way round if it is undirected.
    pub fn finds(&self, lookup: &Pattern, edge: &Pattern) -> bool {
        let finds =
            |edge: &Pattern| lookup.fits(edge) && self.looks.is_none_or(|looks| looks.meet(lookup.look, edge.look));
        lookup.symbol == edge.symbol && (finds(edge) || edge.turned(self.grammar).is_some_and(|turned| finds(&turned)))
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
