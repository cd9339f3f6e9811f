//! What the nodes of a member look like, worked out from the grammar one node at a time.
//!
//! A *port* is a label with a position, such as the second node of `e`. [`Ports`] numbers them, and lists where each
//! node of each rule stands. Two summaries are built on that:
//!
//! - [`Usages`] bounds what each port of a nonterminal puts on its node. It is cheap for any number of labels.
//! - [`Descriptions`] says which counts of edges can go together on a node, so that it tells nodes apart.

mod boxes;
mod descriptions;
mod tentacles;
mod usage;

pub use boxes::{Boxes, Counts};
pub use descriptions::{Counted, Descriptions, Inside, Tracked};
pub use tentacles::{Port, PortSet, Ports, RuleNode, Tentacle};
pub use usage::{Usage, Usages};
