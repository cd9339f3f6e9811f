//! What all errors of one attempt are built from.

use super::graph;
use super::witness::{Finder, Witness};
use crate::diagnostic::Example;
use crate::grammar::Grammar;
use crate::predictive::control::{Control, StateId};
use crate::predictive::reading::Reading;

/// Problems of one cause, or items of one move, among which the one with the smallest example is chosen.
pub const MOST_COMPARED: usize = 40;

pub struct Explainer<'a> {
    pub grammar: &'a Grammar,
    pub reading: &'a Reading<'a>,
    pub control: &'a Control,
    /// An attempt that has no states has no examples.
    pub finder: Option<Finder<'a>>,
}

impl Explainer<'_> {
    /// `moves` gets the edge that comes next and the one that the witness leads to.
    pub fn example(
        &self,
        state: StateId,
        witness: &Witness,
        moves: impl Fn(Option<&str>, Option<&str>) -> [String; 2],
    ) -> Option<Example> {
        let graph::Split { edges, read, found, lone } = graph::spell(self.reading, witness)?;
        let text_of = |edge: usize| edges.get(edge)?.as_deref();
        let [right, other] = moves(text_of(read), found.and_then(text_of));
        let unread = (read..edges.len()).filter_map(text_of).collect::<Vec<_>>().join(" ");
        let read = lone.iter().map(String::as_str).chain((0..read).filter_map(text_of)).collect::<Vec<_>>().join(" ");
        Some(Example { read, unread, right, other, state: Some(state.index()) })
    }
}
