//! Linear context-free rewriting systems: string grammars whose nonterminals have several components.
//!
//! The terms and the numbers of definitions are those of Kallmeyer and Maier, "LR Parsing for LCFRS" (2016).
//!
//! ```text
//! notation, disco_dop -> Grammar -> normal -> automaton -> table     lr, glr
//!                                          -> binary    -> cover     general
//! ```

mod addresses;
pub mod automaton;
mod binary;
mod bits;
mod build;
mod conflict;
mod cover;
#[cfg(feature = "loading")]
pub mod disco_dop;
mod example;
mod grammar;
mod lookahead;
mod normal;
pub mod notation;
mod plan;
mod regex;
pub mod run;
pub mod segments;
mod show;
pub mod system;
mod table;

pub use crate::grammar::{NonterminalId, RuleId, TerminalId as WordId};
pub use build::build;
pub use grammar::Grammar;
pub use hrg_lcfrs as runtime;
pub use plan::{Plan, plan};
pub use show::Names;

use crate::Method;
use crate::index::index;

/// The methods for string grammars. The first is the default.
pub const METHODS: [Method; 3] = [Method::Lr, Method::Glr, Method::General];

index! {
    /// A component of a nonterminal, such as the paper's A₁.
    SlotId for
}
index! {
    /// A component of a rule's left side.
    SegmentId for
}
index! {
    /// A state of the automaton.
    StateId for automaton::State
}

/// A limit that a grammar passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Limit {
    /// Too many copies of rules with their components reordered.
    Copies,
    /// Too many cells or items.
    Table,
    /// Too many long rules to cut down for the chart.
    Cutting,
    /// Too many classes of words for the chart's lookahead.
    Lookaheads,
}
