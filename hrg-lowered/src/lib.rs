//! What stands around the parser of a lowered graph grammar, under every method: the graph that it is given, the way
//! back from its derivation, and the search for the fault in a graph that it rejects.
//!
//! No parser knows of references. It is given the graph's *projection*, in which each edge has lost its references, and
//! each node of a shared part has gained a marker edge. What the references themselves must meet depends on the graph
//! and not on its derivation, so it is checked here, once for every method: conditions while the projection is made,
//! and cycles and reachability when the parser has accepted it. That check also gives the order in which the actions of
//! shared parts run.
//!
//! This crate is a part of `hrg` and has no stable interface of its own. Depend on `hrg` instead.

#![no_std]

extern crate alloc;

mod components;
mod faults;
mod lent;
mod log;
mod looks;
mod matches;
mod order;
mod projector;
mod restore;
mod view;

pub use hrg_tables::looks::{Allowed, Looks};
pub use hrg_tables::recipes::{Pick, Recipe, Restoration, Target};
pub use hrg_tables::references::{Condition, Projection, Reference, References, SharedKind, Sort};
pub use lent::Lent;
pub use log::{Entry, Log};
pub use looks::explained;
pub use matches::{Match, matched};
pub use projector::{Memory, Projector};
pub use restore::{Links, restore, restored};
pub use view::Projected;
