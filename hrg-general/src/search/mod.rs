//! The search: top-down, depth first, with every call made once and its results shared, as in Earley's parser.
//!
//! A *match* is a rule that has been read up to some step. It knows only the boundary of what it has read: for each node of
//! its rule, which tentacles are used. That is enough to be exact. A rule's new node is closed only when each of its
//! tentacles has been read exactly once, so a finished derivation *covers* the input, in the sense of topology: it lies
//! over each component a whole number of times. It is the input itself if that number is one, which for a connected input
//! follows from the number of edges, and otherwise from the world's one tentacle for each component.
//!
//! Each of these parts owns its state:
//!
//! | Part | Holds |
//! | --- | --- |
//! | `nodes`, over `shapes`, `hubs` and `slot` | The input, and sets of each node's tentacles |
//! | `stack` | The match in hand, and those that wait for a call |
//! | `backlog` | The work that is put off |
//! | `chart`, over `records`, `memo` and `cells` | Calls, results and visits |
//! | `scans`, `verdicts`, `ledgers` | Caches |
//!
//! `hand` bundles the first three. The steps are plain functions in `reading`, `scans`, `rules`, `calls`, `leaves`, `joins`
//! and `results`, and each returns whether the match in hand goes on. If not, it has failed or waits. `run` is the loop.
//! `docs/general.md` has the vocabulary and a worked example.

mod backlog;
mod bits;
mod calls;
mod cells;
mod chart;
mod hand;
mod hubs;
mod joins;
mod leaves;
mod ledgers;
mod memo;
mod nodes;
mod reading;
mod records;
mod results;
mod rules;
mod run;
mod scans;
mod shapes;
mod slot;
mod stack;
mod tries;
mod verdicts;

pub(crate) use run::{Buffers, Search};
