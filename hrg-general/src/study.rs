//! All that is worked out about a grammar before a search.

use super::cohesion::Cohesion;
use super::plan::Plan;
use super::table::{Literal, Rule, Table};
use super::usage::Usages;
use crate::budget::{Exhausted, Meter};
use alloc::{sync::Arc, vec, vec::Vec};
use hrg_runtime::Input;
use hrg_runtime::ids::NONE;

/// A study takes memory in the product of a grammar's size and its kinds of tentacle. With more kinds than this, as
/// in a lexicon, it is made for each input, of the rules whose labels that input has.
const MAX_KINDS: usize = 512;

#[derive(Debug)]
pub(super) struct Study {
    /// The rules that the start symbol leads to, each nonterminal's after those of the ones that it calls.
    pub table: Table,
    /// For each rule here, its number in the whole grammar.
    origins: Vec<usize>,
    /// For each label of the whole grammar, its number here.
    pub labels: Vec<u32>,
    pub usages: Usages,
    pub cohesion: Cohesion,
    /// The plan for connected inputs.
    pub plan: Arc<Plan>,
}

fn kinds(table: &Table, has: impl Fn(usize) -> bool) -> usize {
    table.labels.iter().enumerate().filter(|&(label, _)| has(label)).map(|(_, label)| label.arity + 1).sum()
}

/// The rules with only these labels that the start symbol leads to, in the order in which a depth-first search leaves
/// their nonterminals. Facts that flow upwards then settle in a few passes.
fn bottom_up(table: &Table, present: &[bool]) -> Vec<usize> {
    let mut rules = vec![Vec::new(); table.arities.len()];
    for (index, rule) in table.rules.iter().enumerate() {
        if rule.literals.iter().all(|literal| !literal.terminal || present[literal.symbol]) {
            rules[rule.symbol].push(index);
        }
    }
    let (mut order, mut seen, mut pending) = (Vec::new(), vec![false; rules.len()], vec![(table.start, false)]);
    while let Some((symbol, leaving)) = pending.pop() {
        if leaving {
            order.extend(&rules[symbol]);
        } else if !core::mem::replace(&mut seen[symbol], true) {
            pending.push((symbol, true));
            let literals = rules[symbol].iter().flat_map(|&rule| &table.rules[rule].literals);
            pending.extend(literals.filter(|literal| !literal.terminal).map(|literal| (literal.symbol, false)));
        }
    }
    order
}

impl Study {
    /// The study for all inputs, unless the grammar has too many labels.
    pub fn of_grammar(table: &Table) -> Option<Self> {
        let present = vec![true; table.labels.len()];
        (kinds(table, |_| true) <= MAX_KINDS).then(|| Self::new(table, &present, bottom_up(table, &present)))
    }

    /// The study for one input.
    pub fn of_input(table: &Table, input: &impl Input, meter: &Meter) -> Result<Self, Exhausted> {
        let mut present = vec![false; table.labels.len()];
        for label in (0..input.edge_count() as u32).map(|edge| input.label(edge)).filter(|&label| label != NONE) {
            present[label as usize] = true;
        }
        let (origins, kinds) = (bottom_up(table, &present), kinds(table, |label| present[label]));
        let literals = origins.iter().flat_map(|&rule| &table.rules[rule].literals);
        // About eight sets, of a bit a kind, for each port.
        meter.memory(kinds.saturating_mul(kinds + literals.map(|literal| literal.nodes.len() + 1).sum::<usize>()))?;
        Ok(Self::new(table, &present, origins))
    }

    fn new(whole: &Table, present: &[bool], origins: Vec<usize>) -> Self {
        let mut table =
            Table { labels: Vec::new(), undirected: Vec::new(), arities: Vec::new(), start: 0, rules: Vec::new() };
        let mut labels = vec![NONE; present.len()];
        for label in (0..present.len()).filter(|&label| present[label]) {
            labels[label] = table.labels.len() as u32;
            table.labels.push(whole.labels[label].clone());
        }
        let mut symbols = vec![None; whole.arities.len()];
        let mut symbol = |symbol: usize| {
            *symbols[symbol].get_or_insert_with(|| {
                table.arities.push(whole.arities[symbol]);
                table.arities.len() - 1
            })
        };
        table.start = symbol(whole.start);
        for rule in origins.iter().map(|&rule| &whole.rules[rule]) {
            let literals = rule.literals.iter().map(|literal| Literal {
                symbol: if literal.terminal { labels[literal.symbol] as usize } else { symbol(literal.symbol) },
                ..literal.clone()
            });
            table.rules.push(Rule { literals: literals.collect(), symbol: symbol(rule.symbol), ..*rule });
        }
        let (usages, cohesion) = (Usages::new(&table), Cohesion::new(&table));
        let plan = Arc::new(Plan::new(&table, &origins, &usages, &cohesion, false));
        Self { table, origins, labels, usages, cohesion, plan }
    }

    /// The plan for disconnected inputs.
    pub fn world_plan(&self) -> Plan {
        Plan::new(&self.table, &self.origins, &self.usages, &self.cohesion, true)
    }
}
