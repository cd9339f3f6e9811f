//! A checked hyperedge replacement grammar. The passes of [`lower`](crate::lower) take and give the same type.

mod build;
mod model;
mod patterns;
mod references;
mod show;
mod typed;
mod usefulness;

pub(crate) use build::check;
pub use model::{Aside, Demand, Grammar, Literal, Node, Nonterminal, Origin, Referral, Role, Rule, Symbol, Terminal};
pub use model::{NonterminalId, RuleId, TerminalId};
pub use patterns::example_label;
pub use show::node_names;
pub use typed::{check_types, finder_name, variant_name};
pub(crate) use usefulness::{check_empty_derivations, smallest_trees};
pub use usefulness::{check_usefulness, least_sizes};
