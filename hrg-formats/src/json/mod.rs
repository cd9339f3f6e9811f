//! Node-link JSON, as networkx and d3 have it.

#[cfg(feature = "json")]
mod graph;
mod split;
#[cfg(feature = "json")]
mod values;

#[cfg(feature = "json")]
pub use graph::read;
pub use split::Graphs;
