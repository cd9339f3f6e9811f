//! The whole analysis of one grammar: a plan, or the errors that say why there is none.

use super::plan::Plan;
use super::report::{self, AutomatonReport};
use super::stages::{Stages, allowances};
use super::{advice, explain, loops, queues};
use crate::diagnostic::Kind;
use crate::grammar::Grammar;
use crate::{Diagnostic, Method};

/// Every kind of problem, in the order of [`Analysis::kinds`].
const KINDS: [Kind; 6] =
    [Kind::Conflict, Kind::EdgeChoice, Kind::UnboundNode, Kind::LeftRecursion, Kind::Infinite, Kind::Limit];

/// How much is worked out beside the plan.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Depth {
    Verdict,
    Errors,
    #[cfg(feature = "loading")]
    States,
}

/// What the analysis found.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// The method that passed, or else the first that was tried.
    pub method: Method,
    /// The parser, if the grammar passes.
    pub plan: Option<Plan>,
    /// Otherwise why not: one error for each cause.
    pub diagnostics: Vec<Diagnostic>,
    /// Every kind of problem that there is, in a fixed order.
    pub kinds: Vec<Kind>,
    /// Whether the wider analysis was needed, with its guards and twins.
    pub is_wide: bool,
    /// The names of the start nodes.
    pub start_nodes: Vec<String>,
    /// The rules that are read in another order than written, each in that order.
    pub reordered: Vec<String>,
    /// The size of the shift-reduce automaton, if one was built.
    pub automaton: Option<AutomatonReport>,
    /// The states, if they were asked for.
    #[cfg(feature = "loading")]
    pub states: Vec<super::tables::StateReport>,
}

/// Analyses a checked grammar for [`Method::Psr`] or [`Method::Ptd`], or else for the first of them that passes.
///
/// With `as_written` it is the papers' analysis alone: no other order of literals, no guards and no twins.
pub fn analyse(grammar: &Grammar, method: Option<Method>, as_written: bool) -> Analysis {
    run(grammar, method, as_written, Depth::Errors)
}

/// A plan for the same language that walks fewer lists than that of an analysis, if there is one. Its derivations and its
/// rejections are not those of the grammar.
pub fn quicker_recognizer(grammar: &Grammar, analysis: &Analysis) -> Option<Plan> {
    let links = analysis.plan.as_ref().filter(|_| analysis.is_wide)?.layout.links;
    let plan = run(&loops::joined(grammar)?, grammar.header.method, false, Depth::Verdict).plan?;
    (plan.layout.links < links).then_some(plan)
}

/// As [`analyse`], and fills in [`Analysis::states`].
#[cfg(feature = "loading")]
pub fn describe(grammar: &Grammar, method: Option<Method>, as_written: bool) -> Analysis {
    run(grammar, method, as_written, Depth::States)
}

/// As [`analyse`], but for the errors and their cures, which take most of the time for a grammar that is refused.
#[cfg(feature = "loading")]
pub fn survey(grammar: &Grammar, method: Option<Method>, as_written: bool) -> Analysis {
    run(grammar, method, as_written, Depth::Verdict)
}

/// Whether a method takes a checked grammar.
#[cfg(feature = "loading")]
pub fn passes(grammar: &Grammar, method: Method, as_written: bool) -> bool {
    Stages::new(grammar).is_ok_and(|stages| {
        advice::is_taken(grammar, &mut stages.solve(&allowances(Some(method)), as_written), Some(method))
    })
}

fn run(grammar: &Grammar, wanted: Option<Method>, as_written: bool, depth: Depth) -> Analysis {
    let mut analysis = Analysis {
        method: wanted.unwrap_or(Method::Psr),
        plan: None,
        diagnostics: Vec::new(),
        kinds: Vec::new(),
        is_wide: false,
        start_nodes: Vec::new(),
        reordered: Vec::new(),
        automaton: None,
        #[cfg(feature = "loading")]
        states: Vec::new(),
    };
    let stages = match Stages::new(grammar) {
        Ok(stages) => stages,
        Err(diagnostics) => {
            return Analysis { kinds: diagnostics.iter().map(|error| error.kind).collect(), diagnostics, ..analysis };
        }
    };
    let mut outcome = stages.solve(&allowances(wanted), as_written);
    let search = outcome.search;
    let start_nodes = search.start_nodes(&outcome.attempt.reading);
    if outcome.attempt.passes() {
        match advice::add_guards(grammar, &mut outcome, wanted) {
            Ok(()) => {
                queues::add(&mut outcome.attempt, &search.ports);
                analysis.plan = Some(Plan::new(grammar, &outcome, &start_nodes));
            }
            Err(error) => analysis.diagnostics.push(*error),
        }
    } else if depth >= Depth::Errors {
        let mut causes = explain::explain(&mut outcome.attempt);
        advice::add(&advice::Refusal { grammar, stages: &stages, outcome: &outcome, wanted, as_written }, &mut causes);
        analysis.diagnostics = causes.into_iter().map(|cause| cause.error).collect();
    }
    let has_problem = |kind: &Kind| {
        outcome.attempt.problems.iter().any(|problem| problem.kind() == *kind)
            || (outcome.attempt.passes() && analysis.diagnostics.iter().any(|error| error.kind == *kind))
    };
    analysis.kinds = KINDS.into_iter().filter(has_problem).collect();
    analysis.method = outcome.method;
    analysis.is_wide = outcome.attempt.reading.looks.is_some();
    analysis.start_nodes = start_nodes.iter().map(|node| node.name.clone()).collect();
    analysis.reordered = report::reordered(&outcome.attempt.reading);
    analysis.automaton = report::automaton(&outcome.attempt);
    #[cfg(feature = "loading")]
    if depth == Depth::States {
        analysis.states = super::tables::states(&mut outcome.attempt);
    }
    analysis
}
