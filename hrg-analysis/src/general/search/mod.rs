//! Plans the search: its `procedures`, and the steps of each `entry` in them.

mod cohesion;
mod draft;
mod entry;
mod order;
mod probe;
mod procedures;
mod routes;

pub(super) use procedures::Planner;
