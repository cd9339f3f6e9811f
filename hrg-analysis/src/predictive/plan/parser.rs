//! The plan of a whole parser, put together from its machine and its indices.

use super::builder::{Builder, Reserved};
use super::indices::Indices;
use super::logging::{Needs, logging};
use super::lookup::{Index, Lookup, LookupId, Pass, Table};
use super::machine::{Machine, Purpose};
use super::{families, optimise, psr, ptd, rounds};
use crate::grammar::Grammar;
use crate::index::Numbering;
use crate::predictive::stages::Outcome;
use crate::predictive::start::Determined;
use hrg_runtime::predictive::{Layout, StartNode};

/// A predictive parser.
#[derive(Clone, Debug)]
pub struct Plan {
    /// How many words the indices take.
    pub layout: Layout,
    /// The hash tables.
    pub tables: Vec<Table>,
    /// How the indices are filled, once they have all been emptied.
    pub passes: Vec<Pass>,
    /// The shapes of edge that are looked for.
    pub lookups: Vec<Lookup>,
    /// The start nodes, which the machine expects in its first registers.
    pub start_nodes: Vec<StartNode>,
    /// The rules `Many -> Round Many` whose rounds a derivation must sort, in rising order.
    pub unsorted: Vec<u32>,
    /// The machine with every operation that any purpose needs.
    complete: Machine,
    reserved: Reserved,
}

impl Plan {
    /// The plan of an attempt that passed. It speaks of the rules of `source`, whichever grammar was analysed.
    pub(in crate::predictive) fn new(source: &Grammar, outcome: &Outcome<'_>, start_nodes: &[&Determined]) -> Self {
        let mut builder = Builder::new(&outcome.attempt, &outcome.search.sources);
        if outcome.attempt.control.top_down {
            ptd::lower(&mut builder);
        } else {
            psr::lower(&mut builder);
        }
        let reserved = builder.reserved;
        let (complete, shapes) = builder.finish();
        let unsorted = rounds::unsorted(outcome, &shapes);
        let mut indices = Indices::new(source, &outcome.search.ports);
        let lookups = shapes.into_iter().map(|shape| indices.lookup(shape)).collect();
        let start_nodes = start_nodes.iter().map(|node| indices.start_node(node)).collect();
        let (layout, tables, passes) = indices.finish();
        Self { layout, tables, passes, lookups, start_nodes, unsorted, complete, reserved }
    }

    /// Whether a compiled parser puts a [`Tag`](hrg_runtime::predictive::Tag) on the slots of a column. That pays
    /// where it chooses between labels, and does not need the edge for one of them.
    pub fn is_tagged(&self, column: usize) -> bool {
        let is_here = |lookup: &&Lookup| matches!(lookup.index, Index::Slot { column: own, .. } if own == column);
        let Some(unary) = self.lookups.iter().filter(is_here).find(|lookup| lookup.needs_only_mark()) else {
            return false;
        };
        self.lookups.iter().filter(is_here).any(|other| other.label != unary.label)
    }

    /// The machine that does no more than a purpose needs.
    pub fn machine(&self, purpose: Purpose) -> Machine {
        optimise::optimise(self.complete.clone(), &self.lookups, purpose)
    }

    /// The machine that logs what the actions need. There is none if this parser does not complete their rules in the
    /// order in which they run.
    pub fn logging_machine(&self, grammar: &Grammar, needs: &Needs) -> Option<Machine> {
        if self.unsorted.iter().any(|&rule| needs.has_values[grammar.rules[rule as usize].symbol.index()]) {
            return None;
        }
        let machine = logging(self.complete.clone(), self.reserved, grammar, needs)?;
        Some(optimise::optimise(machine, &self.lookups, Purpose::Recognize))
    }

    /// Merges what it can in one of this plan's machines. The lookups of each family that [`Among`](super::Among) names
    /// are in `families`.
    pub fn merge_labels(&self, machine: &mut Machine, families: &mut Numbering<Vec<LookupId>>) {
        if families::merge_labels(&self.lookups, machine, families) {
            optimise::tidy(machine);
        }
    }
}
