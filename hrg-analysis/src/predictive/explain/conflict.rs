//! The error for moves that cannot be told apart.

use super::explainer::{Explainer, MOST_COMPARED};
use super::moves;
use super::witness::Witness;
use crate::Span;
use crate::diagnostic::{Diagnostic, Kind};
use crate::predictive::control::{Item, State, StateId, Trigger};
use crate::predictive::problem::{Clash, Problem};
use crate::predictive::written::{shared_loop, show_literal};
use hrg_runtime::error::counted;

/// One of the moves in a conflict.
struct Side<'a> {
    trigger: &'a Trigger,
    item: &'a Item,
    /// A derivation in which it is right, though the next side's lookup succeeds too.
    witness: Option<Witness>,
}

impl<'a> Explainer<'a> {
    pub(super) fn witness(&mut self, state: &'a State, clash: &Clash) -> Option<(&'a Item, Witness)> {
        let finder = self.finder.as_mut()?;
        let items =
            state.items_of(&state.triggers[clash.right]).into_iter().take(MOST_COMPARED).map(|item| &state.items[item]);
        items
            .filter_map(|item| Some((item, finder.find(item, item.dot, clash.lookup)?)))
            .min_by_key(|found| found.1.size)
    }

    /// `cause` is all problems that this one stands for.
    pub(super) fn conflict(&mut self, id: StateId, clashes: &[Clash], cause: &[&Problem]) -> Diagnostic {
        let grammar = self.grammar;
        let state = &self.control.states[id];
        let sides = clashes.iter().map(|clash| {
            let trigger = &state.triggers[clash.right];
            let (item, witness) = self.witness(state, clash).unzip();
            Side { trigger, item: item.unwrap_or(&state.items[state.items_of(trigger)[0]]), witness }
        });
        let sides: Vec<_> = sides.collect();
        let is_one_item = (sides[0].item.rule, sides[0].item.dot) == (sides[1].item.rule, sides[1].item.dot);
        let callers: Vec<_> = sides.iter().map(|side| self.caller(side).filter(|_| is_one_item)).collect();
        let action = |index: usize, edge: Option<&str>| {
            let Side { trigger, item, .. } = &sides[index];
            let caller = callers[index].as_ref();
            moves::action(grammar, trigger, item, edge) + caller.map_or("", |caller| &caller.1)
        };
        let place = |index: usize| {
            callers[index].as_ref().map_or(grammar.rules[sides[index].item.rule].span, |caller| caller.0)
        };
        let mut error = Diagnostic::new(Kind::Conflict, place(0), self.headline(&sides));
        for (index, Side { trigger, item, witness }) in sides.iter().enumerate() {
            let literal = matches!(trigger, Trigger::Shift(_)).then(|| moves::next_literal(self.reading, item));
            error = error.label(place(index), format!("it may {}", action(index, literal.as_deref())));
            let both = |right: Option<&str>, other: Option<&str>| {
                [action(index, right), action((index + 1) % sides.len(), other)]
            };
            error
                .examples
                .extend(witness.as_ref().filter(|_| index < 2).and_then(|witness| self.example(id, witness, both)));
        }
        for witness in
            sides.iter().filter(|side| !matches!(side.trigger, Trigger::Shift(_))).flat_map(|side| &side.witness)
        {
            let elsewhere = witness.terminal().filter(|site| sides.iter().all(|side| side.item.rule != site.0));
            let elsewhere = elsewhere.filter(|site| shared_loop(grammar, site.0).is_none());
            if let Some((rule, literal)) =
                elsewhere.and_then(|(rule, dot)| Some((rule, self.reading.literal(rule, dot)?)))
            {
                let shown = show_literal(grammar, rule, literal);
                error = error.label(literal.span, format!("later, `{}` reads `{shown}`", grammar.show_rule(rule)));
            }
        }
        error.labels.dedup();
        // An example with the same labels as the one before it shows little more.
        error.examples.dedup_by(|a, b| a.read == b.read && labels(&a.unread) == labels(&b.unread));
        if let more @ 1.. = cause.len() - 1 {
            error.notes.push(format!("the same rules conflict in {} of the parser", counted(more, "more state")));
        }
        error
    }

    fn headline(&self, sides: &[Side<'_>]) -> String {
        let rule = sides[0].item.rule;
        let cannot = "the parser cannot tell";
        match (sides[0].trigger, sides[1].trigger) {
            (Trigger::Expand(_), _) if self.grammar.is_helper(rule) => {
                format!("conflict between two alternatives: {cannot} whether a repetition has another round")
            }
            (Trigger::Expand(_), _) => {
                let name = &self.grammar.left_side(rule).name.text;
                format!("conflict between two alternatives of `{name}`: {cannot} which one to choose")
            }
            (Trigger::Shift(_), Trigger::Shift(_)) => format!("shift/shift conflict: {cannot} which edge to read next"),
            (Trigger::Reduce(_), Trigger::Reduce(_)) => {
                format!("reduce/reduce conflict: {cannot} which rule to finish")
            }
            _ => format!("shift/reduce conflict: {cannot} whether to read another edge or to finish a rule"),
        }
    }

    /// The call that a side's item answers, and words for it. It is all that tells two uses of one rule apart.
    fn caller(&self, side: &Side<'_>) -> Option<(Span, String)> {
        let mut calls = side.witness.as_ref()?.spine.iter().rev().skip(1);
        let &(rule, dot) = calls.find(|site| !self.grammar.is_helper(site.0))?;
        let literal = self.reading.literal(rule, dot)?;
        let call = show_literal(self.grammar, rule, literal);
        let rule = self.grammar.show_rule(rule);
        Some((literal.span, format!(", as the `{call}` in `{rule}`")))
    }
}

/// The labels in graph text, sorted.
fn labels(text: &str) -> Vec<&str> {
    let mut labels: Vec<_> = text.split(')').filter_map(|edge| Some(edge.split_once('(')?.0.trim())).collect();
    labels.sort_unstable();
    labels
}
