//! Plans the splitter. `clusters` cuts the rules up, `factors` joins those that begin alike,
//! `attachments` works out how their parts hang together, and `chains` how far along a chain a node need be looked for.

mod attachments;
mod chains;
mod clusters;
mod factors;
mod outline;

pub(super) use clusters::Origin;
pub(super) use outline::{Obstacle, plan};
