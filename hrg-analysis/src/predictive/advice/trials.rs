//! Searches for edits after which a grammar passes.
//!
//! Each candidate is written out, read back and analysed. If none passes, the search goes on from the one that has
//! left the fewest rules with a problem, so that a grammar with several faults gets one cure for them all.

use super::draft::{self, Edit};
use super::edits;
use super::lone::is_taken;
use crate::grammar::{Grammar, Role, RuleId};
use crate::predictive::stages::{Allowance, Outcome, Stages, allowances, most_telling};
use crate::work::Work;
use crate::{Method, limits, lower};
use std::sync::Arc;

/// The most edits in one cure.
const MOST_EDITS: usize = 4;
/// The most candidates for one edit.
const MOST_CANDIDATES: usize = 24;
/// Steps of all trials together. None begins after they have been spent.
const MOST_STEPS: usize = limits::STEPS / 2;
/// Steps for writing out and reading one rule.
const STEPS_PER_RULE: usize = 300;
/// A trial gets one part in this many of the steps of an analysis. What passes with fewer steps passes with all.
const SHARE: usize = 20;
/// Steps of a trial's search for another order of literals.
const ORDER_STEPS: usize = 10_000;

/// The way in which edited grammars are analysed.
pub struct Trials {
    wanted: Option<Method>,
    methods: Vec<Allowance>,
    as_written: bool,
    work: Work,
}

/// A grammar as it was written, and the rules that have a part in its problems.
#[derive(Clone)]
pub struct Faulty {
    pub grammar: Arc<Grammar>,
    pub suspects: Vec<RuleId>,
}

enum Trial {
    Passes,
    Fails(Faulty),
    /// It is no grammar, or too large to say.
    Void,
}

/// The rules, as they were written, that have a part in the problems of an attempt on a lowered grammar.
pub fn suspects(lowered: &Grammar, outcome: &Outcome<'_>, first: &[RuleId]) -> Vec<RuleId> {
    let attempt = &outcome.attempt;
    let rules =
        first.iter().copied().chain(attempt.problems.iter().flat_map(|problem| problem.rules(&attempt.control)));
    let mut is_seen = vec![false; lowered.rules.len()];
    let sources = rules.map(|rule| outcome.search.sources[rule.index()]);
    let sources = sources.filter(|rule| !std::mem::replace(&mut is_seen[rule.index()], true));
    let written = draft::written(lowered);
    let mut suspects = Vec::new();
    for rule in sources.filter_map(|rule| draft::written_rule(lowered, rule)) {
        // A repetition can only be changed in its round.
        let is_repetition = matches!(written.left_side(rule).role, Role::Repetition(_));
        let first = &written.rules[written.left_side(rule).rules[0]];
        let round = first.literals.first().and_then(|literal| literal.callee()).filter(|_| is_repetition);
        let rule = round.map_or(rule, |round| written.nonterminals[round].rules[0]);
        if !suspects.contains(&rule) {
            suspects.push(rule);
        }
    }
    suspects
}

impl Trials {
    pub fn new(wanted: Option<Method>, as_written: bool) -> Self {
        let methods = allowances(wanted).into_iter().map(|(method, steps)| (method, steps / SHARE)).collect();
        Self { wanted, methods, as_written, work: Work::new(MOST_STEPS) }
    }

    /// Whether there are steps enough for a trial of this grammar.
    pub fn can_try(&self, grammar: &Grammar) -> bool {
        STEPS_PER_RULE * grammar.rules.len() <= self.work.left()
    }

    /// Edits after which the grammar passes, as one.
    pub fn cure(&self, faulty: &Faulty) -> Option<Edit> {
        let (cure, edits) = self.edit_by_edit(faulty.clone())?;
        if edits == 1 || !cure.changes_graphs {
            return Some(cure);
        }
        // The graphs have to change after all, and that alone may be enough.
        let candidates = edits::candidates(&faulty.grammar, &faulty.suspects).take(MOST_CANDIDATES);
        let mut alone = candidates.filter(|edit| edit.changes_graphs).take_while(|_| self.can_try(&faulty.grammar));
        alone.find(|edit| matches!(self.run(&draft::text(&faulty.grammar, &edit.lines)), Trial::Passes)).or(Some(cure))
    }

    /// A cure, and of how many edits it is made.
    fn edit_by_edit(&self, mut faulty: Faulty) -> Option<(Edit, usize)> {
        let mut advice: Vec<String> = Vec::new();
        let mut changes_graphs = false;
        for edits in 1..=MOST_EDITS {
            let (edit, remaining) = self.best_edit(&faulty)?;
            changes_graphs |= edit.changes_graphs;
            if !advice.contains(&edit.advice) {
                advice.push(edit.advice);
            }
            match remaining {
                Some(remaining) => faulty = remaining,
                None => {
                    return Some((Edit { advice: advice.join("; and "), lines: edit.lines, changes_graphs }, edits));
                }
            }
        }
        None
    }

    /// An edit that passes, or else the one that helps most, with what is wrong after it.
    fn best_edit(&self, faulty: &Faulty) -> Option<(Edit, Option<Faulty>)> {
        let mut best: Option<(Edit, Faulty)> = None;
        for edit in edits::candidates(&faulty.grammar, &faulty.suspects).take(MOST_CANDIDATES) {
            // The graphs are not to be changed for a fault that a change to the grammar alone has begun to mend.
            if edit.changes_graphs && best.as_ref().is_some_and(|best| !best.0.changes_graphs) {
                break;
            }
            self.work.spend(STEPS_PER_RULE * faulty.grammar.rules.len()).ok()?;
            let fewest = best.as_ref().map_or(faulty, |best| &best.1).suspects.len();
            match self.run(&draft::text(&faulty.grammar, &edit.lines)) {
                Trial::Passes => return Some((edit, None)),
                Trial::Fails(remaining) if remaining.suspects.len() < fewest => best = Some((edit, remaining)),
                Trial::Fails(_) | Trial::Void => {}
            }
        }
        best.map(|(edit, remaining)| (edit, Some(remaining)))
    }

    fn run(&self, text: &str) -> Trial {
        let Ok((grammar, _)) = Grammar::read(text) else { return Trial::Void };
        let grammar = Arc::new(grammar);
        let Ok(lowered) = lower::for_methods(&grammar) else { return Trial::Void };
        let Ok(stages) = Stages::new(&lowered.grammar) else { return Trial::Void };
        // The wider analysis takes all that the papers' does.
        let outcome = if self.as_written {
            Some(stages.solve(&self.methods, true))
        } else {
            stages
                .solve_wide(&self.methods, ORDER_STEPS)
                .map_or_else(|failed| most_telling(failed, self.methods[0].0), Some)
        };
        // What this trial has found stands, even if it has taken the last steps.
        _ = self.work.spend(stages.spent());
        let Some(mut outcome) = outcome else { return Trial::Void };
        if is_taken(&lowered.grammar, &mut outcome, self.wanted) {
            return Trial::Passes;
        }
        let suspects = suspects(&lowered.grammar, &outcome, &[]);
        if suspects.is_empty() { Trial::Void } else { Trial::Fails(Faulty { grammar: grammar.clone(), suspects }) }
    }
}
