//! Explains why a table is not deterministic. However many cells have a conflict, the simplest one speaks for all.

use hrg_runtime::error::counted;
use hrg_tables::lcfrs::{Action, Table};

use super::automaton::{Automaton, Item};
use super::example::{Witness, example};
use super::order::sort;
use super::segments::Label;
use super::table::Conflict;
use super::{Grammar, Names, Plan, SegmentId, StateId};
use crate::diagnostic::{Example, Kind};
use crate::{Diagnostic, Method, Span};

/// How many of a cell's actions are named.
const MAX_SHOWN: usize = 4;

impl Plan {
    /// The error for the conflicts, if the method allows none.
    pub fn refusal(&self, grammar: &Grammar) -> Option<Diagnostic> {
        let (automaton, table) = self.tables().filter(|_| self.method == Method::Lr && !self.conflicts.is_empty())?;
        Some(explain(grammar, self, automaton, table))
    }
}

fn explain(grammar: &Grammar, plan: &Plan, automaton: &Automaton, table: &Table) -> Diagnostic {
    let names = Names { grammar, normal: &plan.normal, segments: &automaton.segments };
    let Witness { labels: sentence, position, conflict, right } = example(plan, automaton, table);
    let Conflict { state, lookahead } = conflict;
    let next = if lookahead == table.end() {
        "at the end of the sentence".to_string()
    } else {
        format!("before {}", names.lookahead(lookahead as usize))
    };

    // Reductions come first, since every conflict has one and the error stands on its rule.
    let mut actions: Vec<Action> = table.all_actions(state.0, lookahead).collect();
    sort(&mut actions, |action| u64::from(!matches!(action, Action::Reduce(_))));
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
    let read = shown(&sentence[..position]);
    let mut note = if let Some(right) = right {
        let other = if actions[0] == right { actions[1] } else { actions[0] };
        diagnostic.examples.push(Example {
            read,
            unread: shown(&sentence[position..]),
            right: choice(names, right),
            other: choice(names, other),
            state: Some(state.index()),
        });
        format!("the sentence `{}` meets this conflict in state {}", shown(&sentence), state.0)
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
    let found = &names.segments[segment];
    let head = names.grammar.show_head(names.origin(segment));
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
