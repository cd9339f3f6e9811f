//! Linear context-free rewriting systems: string grammars whose nonterminals have several components.
//!
//! The terms and the numbers of definitions are those of Kallmeyer and Maier, "LR Parsing for LCFRS" (2016).
//!
//! ```text
//! notation, disco_dop -> Grammar -> normal -> automaton -> table     lr, glr
//!                                          -> binary    -> cover     general
//! ```
//!
//! `plan` runs these. If `lr` has a conflict, `conflict` explains it with a sentence from `example`. What only the
//! command line shows needs the feature `loading`.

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
mod grower;
mod ids;
mod limit;
#[cfg(feature = "loading")]
mod listing;
mod lookahead;
mod normal;
pub mod notation;
mod order;
mod plan;
#[cfg(feature = "loading")]
mod regex;
pub mod run;
pub mod segments;
mod show;
pub mod system;
mod table;

pub use automaton::StateId;
pub use build::build;
pub use grammar::Grammar;
pub use hrg_tables::lcfrs as runtime;
pub use ids::{NonterminalId, RuleId, WordId};
pub use notation::METHODS;
pub use plan::{Plan, plan};
pub use segments::{SegmentId, SlotId};
pub use show::Names;
