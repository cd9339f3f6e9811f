//! The lowering stage: small passes from grammar to grammar, so that no method needs to know a feature.
//!
//! [`with_helpers`] only adds helper rules. Its grammar is the one that derivations record and actions fold over, and
//! a derivation hides the helpers as it is read.
//!
//! [`for_methods`] goes on to a plain hyperedge replacement grammar. Each of its passes builds a new one, and says
//! how to get back: by a recipe for the records of each rule, and by an [`Origin`](crate::grammar::Origin) for messages.
//!
//! | Pass | Removes | Adds |
//! | --- | --- | --- |
//! | `repetition` | `*`, `+`, `?` | A list of rounds |
//! | `wrappers` | Calls of the start symbol, and on references | A helper above each such nonterminal |
//! | `part`, in [`for_finding`] | All that a part does not lead to | A start symbol above it |
//! | `merging` | `x = y`, and calls that name a node twice | A variant of a nonterminal for each way to merge its nodes |
//! | `references` | The ports with `&`, conditions, and calls on references | A loop over the shared parts |

mod conditions;
mod connected;
mod groupings;
mod merging;
mod part;
mod references;
mod repetition;
mod rewriting;
mod stages;
mod wrappers;

pub use stages::{Lowered, for_finding, for_methods, with_helpers, without_merges};
