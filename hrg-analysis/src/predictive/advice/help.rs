//! Adds the cures to the errors of a grammar that is refused, those that ask least of the user first.

use super::draft;
use super::lone::is_taken;
use super::trials::{Faulty, Trials, suspects};
use crate::grammar::Grammar;
use crate::predictive::explain::Cause;
use crate::predictive::problem::Problem;
use crate::predictive::stages::{Outcome, Stages, allowances};
use crate::{Method, limits};
use std::sync::Arc;

const GENERAL: &str = "`#[parser(general)]` takes any grammar, but does not promise linear time";

/// An analysis that has failed.
pub struct Refusal<'a, 'g> {
    /// The grammar that was analysed, which may be a lowered one.
    pub grammar: &'a Grammar,
    pub stages: &'a Stages<'g>,
    pub outcome: &'a Outcome<'a>,
    pub wanted: Option<Method>,
    pub as_written: bool,
}

/// Gives each error its help.
pub fn add(refusal: &Refusal<'_, '_>, causes: &mut [Cause]) {
    let attribute = other_attribute(refusal);
    let edit = causes.first().and_then(|first| edit(refusal, first));
    for (nth, Cause { error, problem, .. }) in causes.iter_mut().enumerate() {
        error.help.extend(attribute.clone());
        match &edit {
            Some(edit) if nth == 0 => error.help.push(edit.clone()),
            Some(_) => error.help.push("the edit that is shown for the first error mends this one too".to_string()),
            None if attribute.is_none() => error.notes.extend(why_no_lookup_decides(problem)),
            None => {}
        }
        if attribute.is_none() {
            error.help.push(GENERAL.to_string());
        }
    }
}

/// A change of `#[parser(…)]` with which the grammar passes as it is.
fn other_attribute(&Refusal { grammar, stages, wanted, as_written, .. }: &Refusal<'_, '_>) -> Option<String> {
    if as_written {
        let mut free = stages.solve(&allowances(wanted), false);
        if is_taken(grammar, &mut free, wanted) {
            let how = if free.attempt.reading.looks.is_some() {
                "when the parser may look at an edge's neighbours, and take like parts in any order"
            } else {
                "when its literals are read in another order"
            };
            return Some(format!("remove `as_written`: the grammar passes {how}"));
        }
    }
    let other = if wanted? == Method::Ptd { Method::Psr } else { Method::Ptd };
    // The other method is only a hint, and gets less time.
    let passes = is_taken(grammar, &mut stages.solve(&[(other, limits::SEARCH_STEPS)], as_written), Some(other));
    passes.then(|| format!("`#[parser({other})]` takes this grammar as it is"))
}

fn edit(refusal: &Refusal<'_, '_>, first: &Cause) -> Option<String> {
    let suspects = suspects(refusal.grammar, refusal.outcome, &first.rules);
    // A grammar that has passed a limit has no suspects, and is too large to try again.
    suspects.first()?;
    let written = draft::written(refusal.grammar);
    let trials = Trials::new(refusal.wanted, refusal.as_written);
    if !trials.can_try(written) {
        return None;
    }
    let faulty = Faulty { grammar: Arc::new(written.clone()), suspects };
    let cure = trials.cure(&faulty)?;
    Some(cure.show(&draft::lines(written)))
}

fn why_no_lookup_decides(problem: &Problem) -> Option<String> {
    let reason = match problem {
        Problem::Conflict(..) => {
            "the edge that speaks for one move can be there when the other is right, with ends that look the same, \
             so what tells them apart lies further away, if anything does"
        }
        Problem::Choice { .. } => {
            "the edges that fit have one label and ends that look the same, so which is meant shows only further away"
        }
        Problem::Turned { .. } => "both ends of the edge can look the same, so which is which shows only further away",
        Problem::Unbound(..) => "a lookup finds a node only through an edge, and this rule has none there",
        Problem::LeftRecursion(_) => "the next edge is the same however often the rule is to come round",
        Problem::Infinite(_) => "these rules begin alike however much is read, so the choice between them never comes",
        Problem::TooManyStates | Problem::TooMuchWork => return None,
    };
    Some(format!("no lookup can decide: {reason}"))
}
