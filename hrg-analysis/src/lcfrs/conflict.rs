//! Explains why a table is not deterministic. However many cells have a conflict, the simplest one speaks for all.

use hrg_lcfrs::{Action, Table};
use hrg_runtime::error::counted;

use super::automaton::{Automaton, Item};
use super::example::example;
use super::segments::Label;
use super::{Grammar, Names, Plan, SegmentId, StateId};
use crate::diagnostic::{Example, Kind};
use crate::{Diagnostic, Span};

/// How many of a cell's actions are named.
const MAX_SHOWN: usize = 4;

pub(super) fn explain(grammar: &Grammar, plan: &Plan, (automaton, table): (&Automaton, &Table)) -> Diagnostic {
    let names = Names { grammar, normal: &plan.normal, segments: &automaton.segments };
    let example = example(plan, automaton, table);
    let (state, lookahead) = (example.conflict.state, example.conflict.lookahead);
    let next = match lookahead == table.end() {
        true => "at the end of the sentence".to_string(),
        false => format!("before {}", names.lookahead(lookahead as usize)),
    };

    // Reductions come first, since every conflict has one and the error stands on its rule.
    let mut actions: Vec<Action> = table.all_actions(state.0, lookahead).collect();
    actions.sort_by_key(|action| !matches!(action, Action::Reduce(_)));
    actions.truncate(MAX_SHOWN);
    let choices: Vec<_> = actions.iter().map(|&action| choice(names, action)).collect();
    let labels: Vec<_> = actions.iter().filter_map(|&action| label(names, automaton, action)).collect();
    let message = format!("conflict: {next}, the parser cannot tell whether to {}", choices.join(" or to "));
    let mut diagnostic = Diagnostic::new(Kind::Conflict, labels[0].0, message);
    diagnostic.labels = labels;

    let plain = |&label: &Label| match label {
        Label::Word(word) => grammar.word(word).escape_debug().to_string(),
        Label::Slot(slot) => names.slot(slot),
    };
    let shown = |labels: &[Label]| labels.iter().map(plain).collect::<Vec<_>>().join(" ");
    let (read, unread) = (shown(&example.labels[..example.position]), shown(&example.labels[example.position..]));
    let mut note = if let Some(right) = example.right {
        let other = choice(names, actions[usize::from(actions[0] == right)]);
        let (right, state) = (choice(names, right), Some(state.index()));
        diagnostic.examples.push(Example { read, unread, right, other, state });
        format!("the sentence `{}` meets this conflict in state {}", shown(&example.labels), example.conflict.state.0)
    } else {
        diagnostic = diagnostic.note("the table ends a component before any word that can follow it anywhere");
        format!("the conflict is in state {}, for example after `{read}`", state.0)
    };
    let others = plan.conflicting_states().len() - 1;
    if others > 0 {
        note += &format!("; {} {} one too", counted(others, "other state"), if others == 1 { "has" } else { "have" });
    }
    let cure = "`#[parser(glr)]` follows every choice, and `#[parser(general)]` suits very ambiguous grammars";
    diagnostic.note(note).help(cure)
}

fn choice(names: Names<'_>, action: Action) -> String {
    let segment = match action {
        Action::Shift(_) => return "read on".to_string(),
        Action::Accept => return "accept".to_string(),
        Action::Reduce(segment) => SegmentId(segment),
    };
    let (found, head) = (&names.segments[segment], names.grammar.show_head(names.origin(segment)));
    let order = &names.normal.variants[names.normal.system.productions[found.production].lhs.index()].order;
    match order.len() {
        1 => format!("end `{head}`"),
        _ => format!("end component {} of `{head}`", order[found.component] + 1),
    }
}

/// The rule that calls for an action, and how far it has been read.
fn label(names: Names<'_>, automaton: &Automaton, action: Action) -> Option<(Span, String)> {
    let (verb, item) = match action {
        Action::Shift(target) => {
            let item = automaton.states[StateId(target)].kernel.items[0];
            ("reads on", Item { dot: item.dot - 1, ..item })
        }
        Action::Reduce(segment) => {
            let segment = SegmentId(segment);
            ("ends", Item { segment, dot: names.segments[segment].labels.len() })
        }
        Action::Accept => return None,
    };
    Some((names.grammar.outline.rules[names.origin(item.segment)].span, format!("{verb}: {}", names.item(item))))
}
