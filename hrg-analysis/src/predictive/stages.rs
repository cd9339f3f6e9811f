//! The order in which analyses, methods and orders of literals are tried. The first that passes is taken.
//!
//! The papers' analysis comes first under every method, so that what the wider one learns to take later on can never
//! change the parser of a grammar that passes already.

use super::attempt::Attempt;
use super::search::Search;
use crate::diagnostic::Kind;
use crate::grammar::{Grammar, check_empty_derivations, check_usefulness};
use crate::{Diagnostic, Method, limits};
use std::cell::OnceCell;

/// The searches on one grammar. Those of the wider analysis are set up when they are needed.
pub struct Stages<'g> {
    narrow: Search<'g>,
    wide: OnceCell<Option<Search<'g>>>,
    split: OnceCell<Option<Search<'g>>>,
}

/// An attempt, and where it comes from.
pub struct Outcome<'a> {
    pub search: &'a Search<'a>,
    pub method: Method,
    pub attempt: Attempt<'a>,
}

/// A method, and the steps that it may take on the written order.
pub type Allowance = (Method, usize);

/// What to try for the method that was asked for, if any.
pub fn allowances(wanted: Option<Method>) -> Vec<Allowance> {
    match wanted {
        Some(Method::Ptd) => vec![(Method::Ptd, limits::STEPS)],
        Some(_) => vec![(Method::Psr, limits::STEPS)],
        None => vec![(Method::Psr, limits::STEPS), (Method::Ptd, limits::STEPS / 2)],
    }
}

impl<'a> Outcome<'a> {
    fn as_written(search: &'a Search<'a>, (method, steps): Allowance) -> Self {
        Self { search, method, attempt: search.as_written(method, steps) }
    }

    fn reordered(&self, steps: usize) -> Option<Self> {
        Some(Self { attempt: self.search.reordered(&self.attempt, self.method, steps)?, ..*self })
    }

    fn is_too_large(&self) -> bool {
        self.attempt.problems.iter().any(|problem| problem.kind() == Kind::Limit)
    }
}

/// Of the attempts that have failed under a method, the one with the fewest problems, unless all have passed a limit.
pub fn most_telling(failed: Vec<Outcome<'_>>, method: Method) -> Option<Outcome<'_>> {
    let telling = failed.into_iter().filter(|outcome| outcome.method == method && !outcome.is_too_large());
    telling.min_by_key(|outcome| outcome.attempt.problems.len())
}

impl<'g> Stages<'g> {
    /// Fails if the grammar has a fault that no order or start node can mend.
    pub fn new(grammar: &'g Grammar) -> Result<Self, Vec<Diagnostic>> {
        // Only another tool's grammar gets this far with a nonterminal that derives nothing.
        let narrow = Search::new(grammar).ok_or_else(|| check_usefulness(grammar))?;
        match check_empty_derivations(grammar) {
            Some(error) => Err(vec![error]),
            None => Ok(Self { narrow, wide: OnceCell::new(), split: OnceCell::new() }),
        }
    }

    /// The steps that have been taken so far.
    pub fn spent(&self) -> usize {
        let wider = [&self.wide, &self.split].into_iter().filter_map(|search| search.get()?.as_ref());
        wider.chain([&self.narrow]).map(|search| search.spent.get()).sum()
    }

    /// An attempt that passes, or else the one in written order, under the first method, that has come furthest.
    pub fn solve(&self, methods: &[Allowance], as_written: bool) -> Outcome<'_> {
        let mut failed = Vec::new();
        for &allowance in methods {
            let written = Outcome::as_written(&self.narrow, allowance);
            if written.attempt.passes() {
                return written;
            }
            if !as_written && let Some(reordered) = written.reordered(limits::SEARCH_STEPS) {
                return reordered;
            }
            failed.push(written);
        }
        // The wider analysis has more to keep apart, so it would only pass the same limit.
        let hopeful = methods.iter().zip(&failed).filter(|(_, failed)| !as_written && !failed.is_too_large());
        let hopeful: Vec<_> = hopeful.map(|(&allowance, _)| allowance).collect();
        let first = failed.swap_remove(0);
        self.solve_wide(&hopeful, limits::SEARCH_STEPS)
            .unwrap_or_else(|failed| most_telling(failed, first.method).unwrap_or(first))
    }

    /// An attempt that passes the wider analysis, or else all those in written order.
    pub fn solve_wide(&self, methods: &[Allowance], search_steps: usize) -> Result<Outcome<'_>, Vec<Outcome<'_>>> {
        let mut failed = Vec::new();
        for is_split in [false, true] {
            for &allowance in methods {
                let search = if is_split {
                    self.split.get_or_init(|| self.narrow.split())
                } else {
                    self.wide.get_or_init(|| self.narrow.widened())
                };
                let Some(search) = search else { break };
                let written = Outcome::as_written(search, allowance);
                if written.attempt.passes() {
                    return Ok(written);
                }
                failed.push(written);
            }
        }
        failed.iter().find_map(|written| written.reordered(search_steps)).ok_or(failed)
    }
}
