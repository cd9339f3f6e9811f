//! The grammars that ship in the binary.

mod bpmn;
#[path = "../common/mod.rs"]
mod common;
mod others;
mod token_game;
