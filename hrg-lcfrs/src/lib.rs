//! Parsers for linear context-free rewriting systems: string grammars whose nonterminals have several components.
//!
//! Every method works in two passes. The first reads each component as if it stood alone, which is a context-free
//! problem. The second goes down from the root and keeps what belongs together.
//!
//! | Method | First pass | Result | Second pass |
//! | --- | --- | --- | --- |
//! | `lr` | `lr` | one tree | `components` |
//! | `glr` | `glr` | `pieces` | `matching` |
//! | `general` | `chart` | `pieces` with costs | `matching` |
//!
//! This crate is a part of `hrg` and has no stable interface of its own. Depend on `hrg` instead.

#![no_std]

extern crate alloc;

mod chart;
mod column;
mod components;
mod glr;
mod index;
mod lr;
mod matching;
mod parser;
mod pieces;
mod readings;
mod reject;
mod search;
mod spell;
mod stop;
mod tuples;

// Generated code names these.
pub use hrg_tables::lcfrs::{Cover, Engine, Language, Lists, Rules, Step, Steps, Table};
pub use parser::{Job, Parser};
