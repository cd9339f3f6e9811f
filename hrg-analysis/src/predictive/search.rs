//! Chooses start nodes and orders for which a method passes.

use super::attempt::Attempt;
use super::problem::Problem;
use super::reading::{Orders, Reading, written_orders};
use super::reorder;
use super::start::{self, Determined};
use crate::grammar::{Grammar, RuleId};
use crate::ports::Ports;
use crate::work::Work;
use crate::{Method, limits};
use std::cell::OnceCell;

/// Subsets of the determined nodes that are tried before all of them are taken.
const SUBSETS: usize = 64;

/// What the attempts on one grammar share.
pub struct Search<'a> {
    grammar: &'a Grammar,
    least: &'a [(u64, RuleId)],
    pub ports: Ports,
    determined: OnceCell<Vec<Determined>>,
}

impl<'a> Search<'a> {
    pub fn new(grammar: &'a Grammar, least: &'a [(u64, RuleId)]) -> Self {
        Self { grammar, least, ports: Ports::new(grammar), determined: OnceCell::new() }
    }

    /// A grammar that needs no start node does not pay for finding them.
    pub fn determined(&self) -> &[Determined] {
        self.determined.get_or_init(|| start::determined(self.grammar, &self.ports, &Work::new(limits::SEARCH_STEPS)))
    }

    /// The start nodes of a reading.
    pub fn start_nodes(&self, reading: &Reading<'_>) -> Vec<&Determined> {
        reading
            .start_nodes
            .iter()
            .filter_map(|nodes| self.determined().iter().find(|each| each.nodes == *nodes))
            .collect()
    }

    fn reading(&self, orders: &Orders, subset: impl IntoIterator<Item = usize>) -> Reading<'a> {
        let start_nodes = subset.into_iter().map(|index| self.determined()[index].nodes.clone()).collect();
        Reading { grammar: self.grammar, least: self.least, orders: orders.clone(), start_nodes }
    }

    /// The attempt that passes with the fewest start nodes, or else the one that fails with all of them.
    pub fn as_written(&self, method: Method, steps: usize) -> Attempt<'a> {
        let (orders, work) = (written_orders(self.grammar), &Work::new(steps));
        let first = Attempt::new(self.reading(&orders, []), method, true, work);
        // Start nodes do nothing against left recursion.
        if first.passes() || matches!(first.problems[0], Problem::LeftRecursion(_)) || self.determined().is_empty() {
            return first;
        }
        // With nothing known a parser has the most states, so that attempt may have used up all the work.
        let work = &Work::new(work.left().max(steps / 2));
        let all = Attempt::new(self.reading(&orders, 0..self.determined().len()), method, true, work);
        self.with_fewer(all, method, 1)
    }

    /// An attempt that passes in another order than the one that failed.
    pub fn reordered(&self, failed: &Attempt<'a>, method: Method) -> Option<Attempt<'a>> {
        if matches!(failed.problems[0], Problem::TooMuchWork) {
            return None;
        }
        let (work, all) = (Work::new(limits::SEARCH_STEPS), 0..self.determined().len());
        let found = if failed.reading.start_nodes.len() == all.len() {
            reorder::search(failed, method, &work)
        } else {
            reorder::search(
                &Attempt::new(self.reading(&failed.reading.orders, all), method, true, &work),
                method,
                &work,
            )
        };
        Some(self.with_fewer(found?, method, 0))
    }

    /// The first attempt that passes with a proper subset of the determined nodes, or else the one with all.
    fn with_fewer(&self, all: Attempt<'a>, method: Method, smallest: usize) -> Attempt<'a> {
        let (work, count) = (Work::new(limits::SEARCH_STEPS / 2), self.determined().len());
        let subsets =
            (smallest..count).flat_map(|size| subsets(count, size)).take(SUBSETS).take_while(|_| work.left() > 0);
        let mut attempts =
            subsets.map(|subset| Attempt::new(self.reading(&all.reading.orders, subset), method, false, &work));
        attempts.find(Attempt::passes).unwrap_or(all)
    }
}

/// The subsets of `0..count` with `size` members, earliest first.
fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some((0..size).collect::<Vec<_>>()), move |subset| {
        let movable = (0..size).rev().find(|&at| subset[at] < count - size + at)?;
        Some(subset[..movable].iter().copied().chain(subset[movable] + 1..).take(size).collect())
    })
}
