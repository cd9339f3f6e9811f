//! The parser for any graph grammar.
//!
//! `hrg-analysis` makes a [`Program`] of a grammar. A [`Parser`] loads a graph into `incidence` lists and has a `contest`
//! between two engines: the `search`, which is quick where nodes have few edges and alone can give a forest, and the
//! `split`ter, which does not mind how many they have. What they find goes to `decode`, and what stops them to
//! `rejection` and `mismatch`. `find` uses both engines to look for parts. `docs/general.md` has the vocabulary.
//!
//! This crate is a part of `hrg` and has no stable interface of its own. Depend on `hrg` instead.

#![no_std]

extern crate alloc;

pub mod budget;
mod contest;
mod decode;
mod find;
pub mod forest;
mod incidence;
mod layout;
mod mismatch;
mod misses;
mod options;
mod parser;
mod rejection;
mod search;
mod split;

pub use hrg_tables::general::{Literal, Program, Rule, Table};
pub use options::{Engines, Shortcuts};
pub use parser::Parser;
