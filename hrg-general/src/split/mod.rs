//! The splitter: finds one derivation, or the best, without trying subsets of the edges at a node.
//!
//! Take some nodes out of a graph, and the rest falls into *bridges*: single edges between those nodes, and connected
//! pieces. Whatever a literal derives is a set of whole bridges (Lautemann 1990). So the splitter asks only one kind of
//! question, a *goal*: can this cluster derive this bridge? It places the cluster's new node in the bridge, asks the same
//! of each smaller bridge that this leaves, and then shares those out among the cluster's children one by one.
//!
//! | Module | Job |
//! | --- | --- |
//! | `network`, `bridges`, `reduction` | The input, folded up into chains and bundles so that a cut takes constant time |
//! | `places` | Where a new node can be |
//! | `parts`, `agendas` | What a cluster has still to derive, and how one bridge changes that |
//! | `sharing` | All ways to share out the bridges at one node |
//! | `goals`, `scene`, `audit`, `splitter` | The questions and their answers |
//! | `spelling` | The derivation |
//! | `menu` | The question that finding parts asks |
//!
//! `docs/general.md` has a worked example.

mod agendas;
mod audit;
mod bridges;
mod goals;
mod menu;
mod network;
mod parts;
mod places;
mod reduction;
mod scene;
mod sharing;
mod spelling;
mod splitter;

pub(crate) use parts::Stop;
pub(crate) use splitter::{Answer, Splitter};
