//! Chooses start nodes and orders for which a method passes.

use super::attempt::Attempt;
use super::looks::Looks;
use super::problem::Problem;
use super::profiles;
use super::reading::{Orders, Reading, written_orders};
use super::reorder;
use super::start::{self, Determined};
use crate::grammar::{Grammar, RuleId, least_sizes};
use crate::ports::Ports;
use crate::work::Work;
use crate::{Method, limits};
use std::borrow::Cow;
use std::cell::{Cell, OnceCell};

/// Subsets of the determined nodes that are tried before all of them are taken.
const SUBSETS: usize = 64;

/// What the attempts on one grammar share, under the papers' analysis or under the wider one.
pub struct Search<'g> {
    pub grammar: Cow<'g, Grammar>,
    /// For each rule, the one of the given grammar that it stands for.
    pub sources: Vec<RuleId>,
    least: Vec<(u64, RuleId)>,
    pub ports: Ports,
    looks: Option<Looks>,
    determined: OnceCell<Vec<Determined>>,
    /// The steps that all its attempts have taken.
    pub spent: Cell<usize>,
}

impl<'g> Search<'g> {
    /// For the papers' analysis, unless a nonterminal derives no graph.
    pub fn new(grammar: &'g Grammar) -> Option<Self> {
        Self::of(Cow::Borrowed(grammar), grammar.rule_ids().collect())
    }

    fn of(grammar: Cow<'g, Grammar>, sources: Vec<RuleId>) -> Option<Self> {
        let least = least_sizes(&grammar).into_iter().collect::<Option<_>>()?;
        let ports = Ports::new(&grammar);
        Some(Self { grammar, sources, least, ports, looks: None, determined: OnceCell::new(), spent: Cell::new(0) })
    }

    /// For the wider analysis of the same grammar.
    pub fn widened(&self) -> Option<Self> {
        Self::of(self.grammar.clone(), self.sources.clone()).map(Self::with_looks)
    }

    /// For the wider analysis of the grammar with its [profiles] apart, if that is another one.
    pub fn split(&self) -> Option<Self> {
        let profiles::Split { grammar, sources } = profiles::split(&self.grammar)?;
        Self::of(Cow::Owned(grammar), sources).map(Self::with_looks)
    }

    fn with_looks(self) -> Self {
        let looks = self.within(limits::SEARCH_STEPS, |work| Looks::new(&self.grammar, &self.ports, work));
        Self { looks: Some(looks), ..self }
    }

    /// Does a job that may take so many steps.
    fn within<T>(&self, steps: usize, job: impl FnOnce(&Work) -> T) -> T {
        let work = Work::new(steps);
        let result = job(&work);
        self.spent.set(self.spent.get() + steps - work.left());
        result
    }

    /// A grammar that needs no start node does not pay for finding them.
    pub fn determined(&self) -> &[Determined] {
        let find = |work: &Work| start::determined(&self.grammar, &self.ports, work);
        self.determined.get_or_init(|| self.within(limits::SEARCH_STEPS, find))
    }

    /// The start nodes of a reading.
    pub fn start_nodes<'a>(&'a self, reading: &Reading<'_>) -> Vec<&'a Determined> {
        reading
            .start_nodes
            .iter()
            .filter_map(|nodes| self.determined().iter().find(|each| each.nodes == *nodes))
            .collect()
    }

    fn reading(&self, orders: &Orders, subset: impl IntoIterator<Item = usize>) -> Reading<'_> {
        let start_nodes = subset.into_iter().map(|index| self.determined()[index].nodes.clone()).collect();
        Reading {
            grammar: &self.grammar,
            least: &self.least,
            looks: self.looks.as_ref(),
            orders: orders.clone(),
            start_nodes,
        }
    }

    /// The attempt that passes with the fewest start nodes, or else the one that fails with all of them.
    pub fn as_written(&self, method: Method, steps: usize) -> Attempt<'_> {
        let orders = written_orders(&self.grammar);
        let (first, left) =
            self.within(steps, |work| (Attempt::new(self.reading(&orders, []), method, true, work), work.left()));
        // Start nodes do nothing against left recursion.
        if first.passes() || matches!(first.problems[0], Problem::LeftRecursion(_)) || self.determined().is_empty() {
            return first;
        }
        // With nothing known a parser has the most states, so that attempt may have used up all the work.
        let reading = self.reading(&orders, 0..self.determined().len());
        let all = self.within(left.max(steps / 2), |work| Attempt::new(reading, method, true, work));
        self.with_fewer(all, method, 1)
    }

    /// An attempt that passes in another order than the one that failed.
    pub fn reordered<'a>(&'a self, failed: &Attempt<'a>, method: Method, steps: usize) -> Option<Attempt<'a>> {
        if matches!(failed.problems[0], Problem::TooMuchWork) {
            return None;
        }
        let all = 0..self.determined().len();
        let found = self.within(steps, |work| {
            if failed.reading.start_nodes.len() == all.len() {
                return reorder::search(failed, method, work);
            }
            reorder::search(&Attempt::new(self.reading(&failed.reading.orders, all), method, true, work), method, work)
        });
        Some(self.with_fewer(found?, method, 0))
    }

    /// The first attempt that passes with a proper subset of the determined nodes, or else the one with all.
    fn with_fewer<'a>(&'a self, all: Attempt<'a>, method: Method, smallest: usize) -> Attempt<'a> {
        let count = self.determined().len();
        let fewer = self.within(limits::SEARCH_STEPS / 2, |work| {
            let subsets = (smallest..count).flat_map(|size| subsets(count, size)).take(SUBSETS);
            let attempt = |subset| Attempt::new(self.reading(&all.reading.orders, subset), method, false, work);
            subsets.take_while(|_| work.left() > 0).map(attempt).find(Attempt::passes)
        });
        fewer.unwrap_or(all)
    }
}

/// The subsets of `0..count` with `size` members, earliest first.
fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some((0..size).collect::<Vec<_>>()), move |subset| {
        let movable = (0..size).rev().find(|&at| subset[at] < count - size + at)?;
        Some(subset[..movable].iter().copied().chain(subset[movable] + 1..).take(size).collect())
    })
}
