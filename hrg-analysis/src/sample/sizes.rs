//! How few and how many edges each nonterminal and each rule can derive.

use crate::components::components;
use crate::grammar::{Grammar, Literal, NonterminalId, RuleId, least_sizes};

/// Stands for a size without bound.
pub const UNBOUNDED: u64 = u64::MAX;

/// The sizes that something derives lie between these two, both of which occur.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    pub least: u64,
    pub most: u64,
}

impl Bounds {
    /// How many edges it can have beyond the fewest.
    pub fn room(self) -> u64 {
        if self.most == UNBOUNDED { UNBOUNDED } else { self.most.saturating_sub(self.least) }
    }
}

#[derive(Clone, Debug)]
pub struct Sizes {
    pub nonterminals: Vec<Bounds>,
    pub rules: Vec<Bounds>,
    /// For each nonterminal that derives a graph, a rule towards a smallest one. Following these always ends.
    pub endings: Vec<Option<RuleId>>,
    /// For each nonterminal, its rules that derive a graph.
    pub usable: Vec<Vec<RuleId>>,
}

impl Sizes {
    pub fn new(grammar: &Grammar) -> Self {
        let least = least_sizes(grammar);
        let derives = |&rule: &RuleId| callees(grammar, rule).all(|callee| least[callee].is_some());
        let usable: Vec<Vec<RuleId>> =
            grammar.nonterminals.iter().map(|symbol| symbol.rules.iter().copied().filter(derives).collect()).collect();
        let most = most_sizes(grammar, &usable);
        let endings = least.iter().map(|least| least.map(|(_, rule)| rule)).collect();
        let least: Vec<u64> = least.iter().map(|least| least.map_or(UNBOUNDED, |(size, _)| size)).collect();
        let of_rule = |rule| Bounds { least: size(grammar, rule, &least), most: size(grammar, rule, &most) };
        Self {
            rules: grammar.rule_ids().map(of_rule).collect(),
            nonterminals: least.iter().zip(&most).map(|(&least, &most)| Bounds { least, most }).collect(),
            endings,
            usable,
        }
    }
}

fn callees(grammar: &Grammar, rule: RuleId) -> impl Iterator<Item = usize> {
    grammar.rules[rule].literals.iter().filter_map(Literal::callee).map(NonterminalId::index)
}

/// The size of a right side, given that of each nonterminal.
fn size(grammar: &Grammar, rule: RuleId, sizes: &[u64]) -> u64 {
    let of_literal = |literal: &Literal| literal.callee().map_or(1, |callee| sizes[callee.index()]);
    grammar.rules[rule].literals.iter().map(of_literal).fold(0, u64::saturating_add)
}

/// Nonterminals that derive one another all have the same greatest size, which is unbounded if a round can add an edge.
fn most_sizes(grammar: &Grammar, usable: &[Vec<RuleId>]) -> Vec<u64> {
    let called: Vec<Vec<usize>> =
        usable.iter().map(|rules| rules.iter().flat_map(|&rule| callees(grammar, rule)).collect()).collect();
    let mut most = vec![0; usable.len()];
    let mut done = vec![false; usable.len()];
    for component in components(&called) {
        let mut leaving = 0;
        let mut gains = false;
        let mut doubles = false;
        for &rule in component.iter().flat_map(|&symbol| &usable[symbol]) {
            // The component's own members still count as 0.
            let outside = size(grammar, rule, &most);
            match callees(grammar, rule).filter(|&callee| !done[callee]).count() {
                0 => leaving = leaving.max(outside),
                inside => {
                    gains |= outside > 0;
                    doubles |= inside > 1;
                }
            }
        }
        for symbol in component {
            most[symbol] = if gains || doubles && leaving > 0 { UNBOUNDED } else { leaving };
            done[symbol] = true;
        }
    }
    most
}
