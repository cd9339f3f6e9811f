//! All that is worked out about a grammar before the general parser runs, as plain data. `hrg-analysis` fills it in.

mod ids;
mod kinds;
mod partition;
mod program;
mod search;
pub mod split;
mod table;
mod wire;

pub use kinds::{KindSet, SetId};
pub use partition::Partition;
pub use program::{DeferredPlan, Description, Pattern, Planner, Program, Study};
pub use search::{
    Argument, Check, Entry, Guess, Hop, Jump, Pass, Pivot, Plan, Probe, Procedure, ProcedureId, Read, Reading,
    ReadingId, Scan, Site, Step, StepId,
};
pub use table::{Literal, Rule, Table};
