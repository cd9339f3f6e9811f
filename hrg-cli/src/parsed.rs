//! How an input shows its derivations: as text, as JSON and in pictures.

use hrg::{Derivation, Step};
use hrg_runtime::Input;

use crate::json::Object;

/// An input that was read, which knows how to show its derivations.
pub trait Parsed {
    /// The graph. A sentence is a path, whose edge `i` is token `i`.
    fn graph(&self) -> &dyn Input;

    /// The derivation for people, without a final line end.
    fn describe(&self, derivation: &Derivation<'_, usize>) -> String;

    /// The text of a step's box in a picture.
    fn title(&self, step: Step<'_, usize>) -> String;

    /// The text of an edge's leaf in a picture.
    fn leaf(&self, edge: u32) -> String;

    /// Adds the JSON fields that say which part of the input a step covers.
    fn step_fields(&self, step: Step<'_, usize>, object: &mut Object<'_>);

    /// Adds further JSON fields about the best derivation.
    fn derivation_fields(&self, _derivation: &Derivation<'_, usize>, _object: &mut Object<'_>) {}
}
