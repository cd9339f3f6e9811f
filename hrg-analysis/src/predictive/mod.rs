//! The analysis for predictive shift-reduce (PSR) and predictive top-down (PTD) parsing.
//!
//! A grammar that passes gets a [`Plan`] for a parser that accepts exactly its language.
//!
//! | Job | Modules |
//! | --- | --- |
//! | What to try, and in which order | `analysis`, `stages`, `search`, `start`, `reorder` |
//! | The states of one attempt | `attempt`, `reading`, `control`, `automaton`, `canonical`, `threaded` |
//! | What may be read later | `pattern`, `flow`, `future` |
//! | The checks | `triggers`, `choice`, `decision`, `problem` |
//! | The wider analysis | `looks`, `guards`, `queues`, `profiles`, `twins`, `copies`, `loops` |
//! | The results | `plan`, `explain`, `advice`, `report`, `tables`, `written` |

mod advice;
mod analysis;
mod attempt;
mod automaton;
mod canonical;
mod choice;
mod control;
mod copies;
mod decision;
mod explain;
mod flow;
mod future;
mod guards;
mod looks;
mod loops;
mod pattern;
pub mod plan;
mod problem;
mod profiles;
mod queues;
mod reading;
mod reorder;
mod report;
mod search;
mod stages;
mod start;
#[cfg(feature = "loading")]
mod tables;
mod threaded;
mod triggers;
mod twins;
mod written;

pub use analysis::{Analysis, analyse, quicker_recognizer};
#[cfg(feature = "loading")]
pub use analysis::{describe, passes, survey};
pub use plan::Plan;
pub use report::AutomatonReport;
#[cfg(feature = "loading")]
pub use tables::{MoveReport, StateReport};
