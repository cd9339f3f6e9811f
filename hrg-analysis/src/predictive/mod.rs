//! The analysis for predictive shift-reduce (PSR) and predictive top-down (PTD) parsing.
//!
//! A grammar that passes gets a [`Plan`] for a parser that accepts exactly its language.

mod attempt;
mod automaton;
mod canonical;
mod choice;
mod control;
mod explain;
mod flow;
mod future;
mod pattern;
pub mod plan;
mod problem;
mod reading;
mod reorder;
mod report;
mod search;
mod start;
mod threaded;
mod triggers;

pub use plan::Plan;
pub use report::{AutomatonReport, MoveReport, StateReport};

use crate::diagnostic::Kind;
use crate::grammar::{Grammar, RuleId, check_empty_derivations, check_usefulness, least_sizes};
use crate::{Diagnostic, Method, limits};
use attempt::Attempt;
use search::Search;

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
    /// The names of the start nodes.
    pub start_nodes: Vec<String>,
    /// The rules that are read in another order than written, each in that order.
    pub reordered: Vec<String>,
    /// The size of the shift-reduce automaton, if one was built.
    pub automaton: Option<AutomatonReport>,
    /// The states, if they were asked for.
    pub states: Vec<StateReport>,
}

/// Analyses a checked grammar for [`Method::Psr`] or [`Method::Ptd`], or else for the first of them that passes.
pub fn analyse(grammar: &Grammar, method: Option<Method>, as_written: bool) -> Analysis {
    run(grammar, method, as_written, false)
}

/// As [`analyse`], and fills in [`Analysis::states`].
pub fn describe(grammar: &Grammar, method: Option<Method>, as_written: bool) -> Analysis {
    run(grammar, method, as_written, true)
}

/// Whether a method takes a checked grammar. This is much quicker than [`analyse`] if it does not.
pub fn passes(grammar: &Grammar, method: Method, as_written: bool) -> bool {
    admit(grammar).is_ok_and(|least| solve(&Search::new(grammar, &least), method, as_written, limits::STEPS).passes())
}

/// Each nonterminal's least size, unless the grammar has a fault that no order or start node can mend.
fn admit(grammar: &Grammar) -> Result<Vec<(u64, RuleId)>, Vec<Diagnostic>> {
    // Only another tool's grammar gets this far with a nonterminal that derives nothing.
    let least = least_sizes(grammar).into_iter().collect::<Option<_>>().ok_or_else(|| check_usefulness(grammar))?;
    check_empty_derivations(grammar).map_or(Ok(least), |error| Err(vec![error]))
}

fn run(grammar: &Grammar, wanted: Option<Method>, as_written: bool, with_states: bool) -> Analysis {
    let least = match admit(grammar) {
        Ok(least) => least,
        Err(diagnostics) => {
            let (plan, start_nodes, reordered, automaton, states) = Default::default();
            let (method, kinds) = (wanted.unwrap_or(Method::Psr), diagnostics.iter().map(|error| error.kind).collect());
            return Analysis { method, plan, diagnostics, kinds, start_nodes, reordered, automaton, states };
        }
    };
    let search = Search::new(grammar, &least);
    let (mut method, other) =
        if wanted == Some(Method::Ptd) { (Method::Ptd, Method::Psr) } else { (Method::Psr, Method::Ptd) };
    let mut attempt = solve(&search, method, as_written, limits::STEPS);
    let mut diagnostics = Vec::new();
    if !attempt.passes() {
        // The other method is only a hint if this one was asked for, and gets less time.
        let second =
            solve(&search, other, as_written, if wanted.is_some() { limits::SEARCH_STEPS } else { limits::STEPS / 2 });
        if second.passes() && wanted.is_none() {
            (attempt, method) = (second, other);
        } else {
            let in_another_order = as_written && search.reordered(&attempt, method).is_some();
            diagnostics = explain::explain(&mut attempt);
            suggest_method(&mut diagnostics, in_another_order, second.passes().then_some(other));
        }
    }
    let start_nodes = search.start_nodes(&attempt.reading);
    let is_reordered = |rule: &RuleId| !attempt.reading.orders[rule.index()].is_sorted();
    let kinds = [Kind::Conflict, Kind::EdgeChoice, Kind::UnboundNode, Kind::LeftRecursion, Kind::Infinite, Kind::Limit];
    Analysis {
        method,
        plan: attempt.passes().then(|| Plan::new(&attempt, &search.ports, &start_nodes)),
        diagnostics,
        kinds: kinds
            .into_iter()
            .filter(|&kind| attempt.problems.iter().any(|problem| problem.kind() == kind))
            .collect(),
        start_nodes: start_nodes.iter().map(|node| node.name.clone()).collect(),
        reordered: grammar
            .rule_ids()
            .filter(is_reordered)
            .map(|rule| report::show_reading(&attempt.reading, rule, None))
            .collect(),
        automaton: report::automaton(&attempt),
        states: if with_states { report::states(&mut attempt) } else { Vec::new() },
    }
}

/// An attempt that passes, or else the one in written order.
fn solve<'a>(search: &Search<'a>, method: Method, as_written: bool, steps: usize) -> Attempt<'a> {
    let written = search.as_written(method, steps);
    if written.passes() || as_written { written } else { search.reordered(&written, method).unwrap_or(written) }
}

fn suggest_method(errors: &mut [Diagnostic], in_another_order: bool, passing: Option<Method>) {
    let cure = match passing {
        _ if in_another_order => {
            "remove `as_written`: the grammar passes when its literals are read in another order".to_string()
        }
        Some(method) => format!("`#[parser({method})]` takes this grammar as it is"),
        None => "`#[parser(general)]` takes any grammar, but does not promise linear time".to_string(),
    };
    for error in errors {
        // A cure that is known to work comes before those that need an edit.
        let position = if in_another_order || passing.is_some() { 0 } else { error.help.len() };
        error.help.insert(position, cure.clone());
    }
}
