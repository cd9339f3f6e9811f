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
mod components;
mod cover;
mod glr;
mod lr;
mod matching;
mod parser;
mod pieces;
mod readings;
mod reject;
mod rules;
mod search;
mod spell;
mod table;

pub use cover::{Cover, Step, Steps};
pub use parser::{Job, Parser};
pub use rules::{Lists, Numbers, Rules};
pub use spell::shape;
pub use table::{Action, Table};

use alloc::borrow::Cow;

use hrg_general::budget::{Exhausted, Meter};

/// All that a parser needs to know of a grammar, as plain data.
#[derive(Clone, Debug)]
pub struct Language {
    /// The terminals.
    pub words: Cow<'static, [Cow<'static, str>]>,
    /// The left side of each written rule, for messages.
    pub heads: Cow<'static, [Cow<'static, str>]>,
    /// The [`shape`] of each written rule.
    pub written: Lists,
    /// The rules that the engine reads: monotone, and for the chart of at most two children.
    pub rules: Rules,
    /// The logarithm of the weight of each of `rules`.
    pub log_weights: Cow<'static, [f64]>,
    /// Whether a word must stand between the components of a nonterminal.
    pub gaps: bool,
    /// The method, with its tables.
    pub engine: Engine,
}

/// A method, with its tables.
#[derive(Clone, Debug)]
pub enum Engine {
    /// A table without conflicts.
    Lr(Table),
    /// Any table.
    Glr(Table),
    /// The chart.
    Chart(Cover),
}

/// Why a pass found no derivation.
#[derive(Debug)]
enum Stop {
    /// No reading goes on at this position.
    Stuck(usize),
    /// A reading of the whole sentence has this fault. If the flag is set, there is no other reading.
    Clash(components::Clash, bool),
    Exhausted(Exhausted),
}

impl From<Exhausted> for Stop {
    fn from(exhausted: Exhausted) -> Self {
        Self::Exhausted(exhausted)
    }
}

/// Charges for `steps` of work, with `bytes` of memory held.
#[inline]
fn charge(meter: &mut Meter, steps: usize, bytes: usize) -> Result<(), Exhausted> {
    meter.work(steps as u64)?;
    meter.memory(bytes)
}
