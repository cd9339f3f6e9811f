//! Graphs with references: edges that point at nodes which another rule makes.
//!
//! No parser knows of them. It is given the graph's *projection*, in which each edge has lost its references, and each
//! node of a shared part has gained a marker edge. What the references themselves must meet depends on the graph and
//! not on its derivation, so it is checked here, once for every method: conditions while the projection is made, and
//! cycles and reachability when the parser has accepted it.

mod faults;
mod order;
mod projector;
mod tables;
mod view;

pub use projector::{Memory, Projector};
pub use tables::{Condition, Projection, Reference, References, SharedKind, Sort};
pub use view::Projected;
