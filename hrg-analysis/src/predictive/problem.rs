//! Why a grammar is not predictive, before anything is put into words.

use super::control::{Control, StateId};
use super::pattern::PatternId;
use super::reading::Site;
use crate::diagnostic::Kind;
use crate::grammar::{Node, RuleId};
use crate::work::Spent;

/// When one trigger is the right move, another one's lookup may succeed as well.
#[derive(Clone, Copy, Debug)]
pub struct Clash {
    /// The trigger that is right.
    pub right: usize,
    /// The trigger that only looks right.
    pub other: usize,
    /// The lookup of `other`.
    pub lookup: PatternId,
}

#[derive(Clone, Debug)]
pub enum Problem {
    /// Triggers that cannot be ordered: each clash's `other` is the next one's `right` (Definition 9.4).
    Conflict(StateId, Vec<Clash>),
    /// An item's lookup may find an edge that belongs elsewhere, such as to the literal named.
    Choice {
        state: StateId,
        item: usize,
        lookup: PatternId,
        rival: Option<Site>,
    },
    /// An item's lookup may find its undirected edge the wrong way round.
    Turned {
        state: StateId,
        item: usize,
        lookup: PatternId,
    },
    /// A complete item whose node was never read.
    Unbound(StateId, usize, Node),
    /// Calls that lead back to the first one with nothing read.
    LeftRecursion(Vec<Site>),
    /// States have ever more items of these rules.
    Infinite(Vec<RuleId>),
    TooManyStates,
    TooMuchWork,
}

impl From<Spent> for Problem {
    fn from(_: Spent) -> Self {
        Self::TooMuchWork
    }
}

impl Problem {
    pub fn kind(&self) -> Kind {
        match self {
            Self::Conflict(..) => Kind::Conflict,
            Self::Choice { .. } | Self::Turned { .. } => Kind::EdgeChoice,
            Self::Unbound(..) => Kind::UnboundNode,
            Self::LeftRecursion(_) => Kind::LeftRecursion,
            Self::Infinite(_) => Kind::Infinite,
            Self::TooManyStates | Self::TooMuchWork => Kind::Limit,
        }
    }

    /// The rules that have a part in it, some perhaps twice.
    pub fn rules(&self, control: &Control) -> Vec<RuleId> {
        match self {
            Self::Conflict(state, clashes) => {
                let state = &control.states[*state];
                let items = clashes.iter().flat_map(|clash| state.items_of(&state.triggers[clash.right]));
                items.map(|item| state.items[item].rule).collect()
            }
            Self::Choice { state, item, rival, .. } => {
                [control.states[*state].items[*item].rule].into_iter().chain(rival.map(|site| site.0)).collect()
            }
            Self::Unbound(state, item, _) | Self::Turned { state, item, .. } => {
                vec![control.states[*state].items[*item].rule]
            }
            Self::LeftRecursion(cycle) => cycle.iter().map(|site| site.0).collect(),
            Self::Infinite(rules) => rules.clone(),
            Self::TooManyStates | Self::TooMuchWork => Vec::new(),
        }
    }
}
