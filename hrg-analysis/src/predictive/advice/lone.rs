//! Guards that test a node which stands only once in its rule.
//!
//! Such a guard asks that the node has no other edge, while the node may well be a slip. Under a method that the user
//! has named, the grammar has to say that it is meant, by calling it `_`.

use super::draft::{self, Edit};
use super::edits::lone_nodes;
use crate::Method;
use crate::diagnostic::{Diagnostic, Kind};
use crate::grammar::{Grammar, RuleId};
use crate::predictive::control::{Item, Trigger};
use crate::predictive::decision::Sought;
use crate::predictive::guards;
use crate::predictive::stages::Outcome;
use std::collections::BTreeSet;

/// Whether an attempt on `lowered` gives a parser.
pub fn is_taken(lowered: &Grammar, outcome: &mut Outcome<'_>, wanted: Option<Method>) -> bool {
    outcome.attempt.passes() && add_guards(lowered, outcome, wanted).is_ok()
}

/// Gives an attempt on `lowered` that has passed its guards, and tells whether it may have them.
pub fn add_guards(lowered: &Grammar, outcome: &mut Outcome<'_>, wanted: Option<Method>) -> Result<(), Box<Diagnostic>> {
    guards::add(&mut outcome.attempt);
    let Some(method) = wanted.filter(|_| outcome.attempt.reading.looks.is_some()) else { return Ok(()) };
    let mut tested = BTreeSet::new();
    for (state, decision) in outcome.attempt.control.states.iter().zip(&outcome.attempt.decisions) {
        for tried in &decision.triggers {
            let trigger = &state.triggers[tried.trigger];
            for item in state.items_of(trigger).into_iter().filter(|_| !matches!(trigger, Trigger::Reduce(_))) {
                tested.extend(tested_nodes(lowered, outcome, &state.items[item], &tried.lookups));
            }
        }
        for (item, shift) in state.items.iter().zip(&decision.shifts) {
            let lookups = shift.as_ref().map_or(&[][..], |shift| std::slice::from_ref(&shift.lookup));
            tested.extend(tested_nodes(lowered, outcome, item, lookups));
        }
    }
    error(draft::written(lowered), &tested, method).map_or(Ok(()), |error| Err(Box::new(error)))
}

/// The lone nodes that the guards of an item's next edge test, each as a node of a rule as it was written.
fn tested_nodes(lowered: &Grammar, outcome: &Outcome<'_>, item: &Item, lookups: &[Sought]) -> Vec<(RuleId, usize)> {
    let reading = &outcome.attempt.reading;
    let Some(literal) = reading.literal(item.rule, item.dot) else { return Vec::new() };
    let source = outcome.search.sources[item.rule.index()];
    let (Some(_), Some(rule)) = (literal.label(), draft::written_rule(lowered, source)) else { return Vec::new() };
    let written = draft::written(lowered);
    let ports = lookups.iter().flat_map(|lookup| &lookup.guard).map(|&(port, _)| port);
    let names = ports.map(|port| &reading.grammar.rules[item.rule].nodes[usize::from(literal.nodes[port])].text);
    let is_tested = |&node: &usize| names.clone().any(|name| *name == written.rules[rule].nodes[node].text);
    // An action may be the other place where the node stands.
    let is_own = |&node: &usize| node >= written.left_side(rule).arity && written.rules[rule].action.is_none();
    lone_nodes(written, rule).into_iter().filter(is_own).filter(is_tested).map(|node| (rule, node)).collect()
}

fn error(written: &Grammar, tested: &BTreeSet<(RuleId, usize)>, method: Method) -> Option<Diagnostic> {
    let &(rule, node) = tested.first()?;
    let name = &written.rules[rule].nodes[node];
    let message = format!(
        "the parser can tell this edge from others only if `{0}` has no further edge, but `{0}` stands only once and \
         may be a slip",
        name.text
    );
    let mut error = Diagnostic::new(Kind::EdgeChoice, name.span, message);
    let mut edited = written.clone();
    for &(rule, node) in tested {
        let name = &written.rules[rule].nodes[node];
        error = error.label(name.span, format!("`{}` stands once in `{}`", name.text, written.show_rule(rule)));
        edited.rules[rule].nodes[node].text = "_".to_string();
    }
    // The analysis does not see the names of nodes, so this edit needs no trial.
    let advice = "write `_` if a node without further edges is meant".to_string();
    let edit = Edit { advice, lines: draft::lines(&edited), changes_graphs: false };
    let default = format!("without the choice of `{method}`, the grammar passes as it is");
    Some(error.help(edit.show(&draft::lines(written))).help(default))
}
