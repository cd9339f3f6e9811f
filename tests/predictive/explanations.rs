//! The examples in errors are members of the language, and lead to the state that has the conflict.

use crate::support::{graphs::Plain, model::Model, oracle};
use crate::{random::sound_grammars, text_of};
use hrg::dynamic::Method;
use hrg_analysis::diagnostic::{Example, Kind};
use hrg_analysis::predictive::{Analysis, describe};
use std::collections::HashSet;

/// `e(a, -)` as its symbol and ends.
fn split(literal: &str) -> (&str, Vec<&str>) {
    let (symbol, nodes) = literal.trim_end_matches(')').split_once('(').unwrap();
    (symbol, nodes.split(", ").filter(|node| !node.is_empty()).collect())
}

/// Whether the states can be walked, taking every move that they offer, so that these labels are read and the
/// walk ends in the goal. It goes by the printed states alone, and does not follow the nodes.
fn reaches(analysis: &Analysis, labels: &[&str], goal: usize) -> bool {
    let mut pending = vec![(vec![0], 0)];
    let mut seen = HashSet::new();
    while let Some((stack, read)) = pending.pop() {
        let top = stack[stack.len() - 1];
        if (top, read) == (goal, labels.len()) {
            return true;
        }
        if stack.len() > labels.len() + 6 || !seen.insert((stack.clone(), read)) {
            continue;
        }
        let mut follow = |height: usize, symbol: &str, read| {
            let transitions =
                analysis.states[stack[height - 1]].transitions.iter().filter(|(label, _)| split(label).0 == symbol);
            pending.extend(transitions.map(|&(_, target)| ([&stack[..height], &[target]].concat(), read)));
        };
        labels.get(read).into_iter().for_each(|label| follow(stack.len(), label, read + 1));
        for (left, right) in analysis.states[top].items.iter().filter_map(|item| item.split_once("->")) {
            if right.split_once('·').is_some_and(|(_, after)| !after.contains('(')) {
                follow(stack.len() - right.matches('(').count(), split(left.trim()).0, read);
            }
        }
    }
    false
}

fn check(text: &str, analysis: &Analysis) -> usize {
    let model = Model::new(text);
    let mut checked = 0;
    for error in analysis.diagnostics.iter().filter(|error| matches!(error.kind, Kind::Conflict | Kind::EdgeChoice)) {
        assert!(!error.examples.is_empty(), "{text}\n{error:?}");
        for Example { read, unread, state, right, other } in &error.examples {
            let graph = Plain::new(&format!("{read} {unread}"));
            let shown = format!("{text}\n{}", error.render(|_| 0));
            if graph.edges.len() > 7 {
                continue;
            }
            assert_eq!(oracle::decide(&model, &graph), Some(true), "{shown}");
            for edge in [right, other].into_iter().filter_map(|action| action.split("read `").nth(1)?.split('`').next())
            {
                assert!(unread.contains(edge), "{shown}");
            }
            let labels: Vec<_> = graph.edges[..read.matches('(').count()].iter().map(|edge| edge.0.as_str()).collect();
            let has_problem = error.kind == Kind::EdgeChoice || analysis.states[state.unwrap()].conflict;
            let is_plain_psr =
                analysis.method == Method::Psr && !text.contains(['*', '+', '?']) && text.matches("N0").count() < 2;
            assert!(has_problem && (!is_plain_psr || reaches(analysis, &labels, state.unwrap())), "{shown}");
            checked += 1;
        }
    }
    checked
}

fn analyse(text: &str, method: Method) -> Analysis {
    describe(&hrg_analysis::Grammar::read(text).unwrap().0, Some(method), true)
}

#[test]
fn the_corpus_has_one_error_for_each_cause() {
    let psr =
        ["cycles", "fan_spoke_first", "series_parallel", "sierpinski", "two_kinds"].map(|name| (name, Method::Psr));
    let ptd =
        ["cycles", "dyck", "nassi_shneiderman", "palindromes", "persuade", "two_kinds"].map(|name| (name, Method::Ptd));
    for (name, method) in psr.into_iter().chain(ptd) {
        let analysis = analyse(&text_of(name), method);
        assert!(check(&text_of(name), &analysis) > 0, "{name}");
        assert_eq!(analysis.diagnostics.len(), if name == "dyck" { 2 } else { 1 }, "{name}");
    }
}

#[test]
fn random_grammars_have_true_examples() {
    for method in [Method::Psr, Method::Ptd] {
        let small = sound_grammars().filter(|(_, text, _)| text.len() < 170).take(50);
        assert!(small.map(|(_, text, _)| check(&text, &analyse(&text, method))).sum::<usize>() > 12);
    }
}
