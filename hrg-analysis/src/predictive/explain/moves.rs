//! Moves and items in the user's words.

use crate::grammar::{Grammar, Role};
use crate::predictive::control::{Item, Trigger};
use crate::predictive::reading::Reading;
use crate::predictive::written::{shared_loop, show_literal};

/// The literal after an item's dot, as written.
pub fn next_literal(reading: &Reading<'_>, item: &Item) -> String {
    let literal = reading.literal(item.rule, item.dot);
    literal.map_or_else(String::new, |literal| show_literal(reading.grammar, item.rule, literal))
}

/// What a trigger does for an item, in words that follow "to". `edge` is the edge that it would read or rely on.
pub fn action(grammar: &Grammar, trigger: &Trigger, item: &Item, edge: Option<&str>) -> String {
    let rule = grammar.show_rule(item.rule);
    let shared = shared_loop(grammar, item.rule);
    let is_empty = grammar.rules[item.rule].literals.is_empty();
    let step = match (trigger, grammar.left_side(item.rule).role) {
        _ if shared.is_some() => {
            let is_beginning = !is_empty && !matches!(trigger, Trigger::Reduce(_));
            let step = if is_beginning { "begin another" } else { "be done with the" };
            format!("{step} shared `{}`", shared.unwrap_or_default())
        }
        (Trigger::Shift(_), Role::Round) => {
            return format!("read `{}` for a round of `{rule}`", edge.unwrap_or_default());
        }
        (Trigger::Shift(_), _) => return format!("read `{}` for `{rule}`", edge.unwrap_or_default()),
        (_, Role::Start) => "end the graph".to_string(),
        (Trigger::Expand(_), Role::Repetition(_)) if !is_empty => format!("begin a round of `{rule}`"),
        (_, Role::Repetition(_)) => format!("end the repetition `{rule}`"),
        (Trigger::Reduce(_), _) => format!("finish `{rule}`"),
        (Trigger::Expand(_), _) => format!("choose `{rule}`"),
    };
    match edge.filter(|_| !matches!(trigger, Trigger::Shift(_))) {
        Some(edge) => format!("{step}, and then read `{edge}`"),
        None => step,
    }
}

/// What a trigger does, for a table of states.
#[cfg(feature = "loading")]
pub fn summary(grammar: &Grammar, state: &crate::predictive::control::State, trigger: &Trigger) -> String {
    match *trigger {
        Trigger::Shift(transition) => format!("shift {}", state.transitions[transition].pattern.show(grammar)),
        Trigger::Reduce(item) | Trigger::Expand(item) => {
            action(grammar, trigger, &state.items[item], None).replace('`', "")
        }
    }
}
