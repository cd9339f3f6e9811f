//! What the nodes of a member can look like.

use super::facts::{Facts, listed, most};
use crate::index::Numbering;
use crate::ports::{PortSet, Usage};
use hrg_tables::general::{Description, Rule};

pub(super) struct Descriptions<'a> {
    facts: &'a Facts<'a>,
    /// By nonterminal and port, the kinds that it can put there more than once.
    several: Vec<Vec<PortSet>>,
}

fn describe(usage: &Usage, several: &PortSet) -> Description {
    let must = listed(&usage.must).listed;
    Description { may: listed(&usage.may), must, several: listed(several), least: usage.least, most: most(usage) }
}

impl<'a> Descriptions<'a> {
    pub fn new(facts: &'a Facts<'a>) -> Self {
        let table = facts.table;
        let mut all =
            Self { facts, several: table.arities.iter().map(|&arity| vec![PortSet::default(); arity]).collect() };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for rule in facts.useful_rules().map(|rule| &table.rules[rule]) {
                let found = all.several_in(rule);
                for (known, found) in all.several[rule.symbol].iter_mut().zip(&found) {
                    changed |= known.absorb(found);
                }
            }
        }
        all
    }

    /// By node, the kinds that a rule can put there more than once.
    fn several_in(&self, rule: &Rule) -> Vec<PortSet> {
        let mut some = vec![PortSet::default(); rule.nodes];
        let mut several = some.clone();
        for literal in &rule.literals {
            for (port, &node) in literal.nodes.iter().enumerate() {
                let may = &self.facts.at(literal, port).may;
                let mut again = may.clone();
                again.restrict(&some[node]);
                several[node].absorb(&again);
                some[node].absorb(may);
                if !literal.terminal {
                    several[node].absorb(&self.several[literal.symbol][port]);
                }
            }
        }
        several
    }

    /// What a nonterminal puts on the node at a port.
    pub fn of_port(&self, symbol: usize, port: usize) -> Description {
        describe(self.facts.inside(symbol, port), &self.several[symbol][port])
    }

    /// The different descriptions of the nodes that rules make.
    pub fn of_new_nodes(&self) -> Vec<Description> {
        let table = self.facts.table;
        let mut distinct = Numbering::default();
        for index in self.facts.useful_rules() {
            let rule = &table.rules[index];
            let nodes = self.facts.of_rule(index).into_iter().zip(self.several_in(rule));
            for (usage, several) in nodes.skip(table.arities[rule.symbol]) {
                distinct.number(describe(&usage, &several));
            }
        }
        distinct.values
    }
}
