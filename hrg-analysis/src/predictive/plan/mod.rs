//! A plan: plain data that says everything a predictive parser does.
//!
//! That includes how the indices are filled and how an edge is tested. Both methods become the same kind of
//! [`Machine`]. The macro compiles a plan and the run-time loader interprets it, and neither decides anything.

mod builder;
mod families;
mod indices;
mod liveness;
mod logging;
mod lookup;
mod machine;
mod optimise;
mod parser;
mod psr;
mod ptd;
mod rounds;
mod shortcuts;
mod tails;
mod unions;

pub use hrg_runtime::predictive::{Check, Layout};
pub use logging::{Need, Needs};
pub use lookup::{Entry, Index, Lookup, LookupId, Pass, Table, Test, Want};
pub use machine::{Among, Block, BlockId, Choice, Event, Exit, FrameId, Machine, Op, Probe, Purpose, Read, Reg, Write};
pub use parser::Plan;
