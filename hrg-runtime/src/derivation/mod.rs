//! Derivations: the flat form that parsers write, and the steps that users see.

mod display;
mod steps;
mod tape;

pub use steps::{Piece, Step, info, pieces, shared_node, steps_with_depth};
pub use tape::{Derivation, Part, Record, RuleInfo, RuleSet, Tape, into_tape, postorder, record};
