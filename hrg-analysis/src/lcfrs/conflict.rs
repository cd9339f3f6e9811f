//! Explains why a table is not deterministic. However many cells have a conflict, the simplest one speaks for all.

use hrg_runtime::error::counted;
use hrg_runtime::lcfrs::{Action, Table};

use super::automaton::{Automaton, Item};
use super::example::example;
use super::segments::Label;
use super::{Grammar, Names, Plan, SegmentId, StateId};
use crate::Diagnostic;
use crate::diagnostic::Kind;

/// How many of a cell's actions are named.
const MAX_SHOWN: usize = 4;

pub(super) fn explain(grammar: &Grammar, plan: &Plan, (automaton, table): (&Automaton, &Table)) -> Diagnostic {
    let names = Names { grammar, normal: &plan.normal, segments: &automaton.segments };
    let example = example(&plan.normal.system, automaton, table, &plan.conflicts);
    let (state, lookahead) = (example.conflict.state, example.conflict.lookahead);
    let next = match lookahead == table.end() {
        true => "at the end of the sentence".to_string(),
        false => format!("before {}", names.lookahead(lookahead as usize)),
    };

    // Reductions come first, since every conflict has one and the error stands on its rule.
    let mut actions: Vec<Action> = table.all_actions(state.0, lookahead).collect();
    actions.sort_by_key(|action| !matches!(action, Action::Reduce(_)));
    let (mut choices, mut labels) = (Vec::new(), Vec::new());
    for action in actions.into_iter().take(MAX_SHOWN) {
        let (choice, item) = match action {
            Action::Shift(target) => {
                let item = automaton.states[StateId(target)].kernel.items[0];
                ("read on".to_string(), Item { dot: item.dot - 1, ..item })
            }
            Action::Reduce(segment) => {
                let segment = SegmentId(segment);
                let (found, head) = (&automaton.segments[segment], grammar.show_head(names.origin(segment)));
                let order = &plan.normal.variants[plan.normal.system.productions[found.production].lhs.index()].order;
                let part = match order.len() {
                    1 => String::new(),
                    _ => format!("component {} of ", order[found.component] + 1),
                };
                (format!("end {part}`{head}`"), Item { segment, dot: found.labels.len() })
            }
            Action::Accept => {
                choices.push("accept".to_string());
                continue;
            }
        };
        let verb = if matches!(action, Action::Shift(_)) { "reads on" } else { "ends" };
        labels.push((grammar.outline.rules[names.origin(item.segment)].span, format!("{verb}: {}", names.item(item))));
        choices.push(choice);
    }
    let message = format!("conflict: {next}, the parser cannot tell whether to {}", choices.join(" or to "));
    let mut diagnostic = Diagnostic::new(Kind::Conflict, labels[0].0, message);
    diagnostic.labels = labels;

    let plain = |&label: &Label| match label {
        Label::Word(word) => grammar.word(word).escape_debug().to_string(),
        Label::Slot(slot) => names.slot(slot),
    };
    let shown = |labels: &[Label]| labels.iter().map(plain).collect::<Vec<_>>().join(" ");
    let (whole, read) = (shown(&example.labels), shown(&example.labels[..example.position]));
    diagnostic = diagnostic.note(match example.is_sentence {
        true => format!("for example in the sentence `{whole}`, after `{read}`"),
        false => format!("for example after `{read}`; the lookahead of a component is all that can follow it anywhere"),
    });
    let others = plan.conflicting_states().len() - 1;
    if others > 0 {
        let verb = if others == 1 { "has" } else { "have" };
        diagnostic = diagnostic.note(format!(
            "this is state {}, and {} {verb} a conflict too",
            state.0,
            counted(others, "other state")
        ));
    }
    diagnostic.help("`#[parser(glr)]` follows every choice, and `#[parser(general)]` suits very ambiguous grammars")
}
