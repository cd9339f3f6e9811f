//! What a state does, once the checks have found that it can decide.

use super::pattern::PatternId;
use crate::grammar::TerminalId;
use crate::ports::Counted;

/// Ports of an edge, each with conditions of which its node must meet one.
pub type Guard = Vec<(usize, Vec<Counted>)>;

/// An edge to look for.
#[derive(Clone, Debug)]
pub struct Sought {
    pub pattern: PatternId,
    /// It stands in for the pattern's look, and is empty until [`guards`](super::guards) has been at work.
    pub guard: Guard,
    /// The labels of its [queue](super::queues), if it has one.
    pub queue: Vec<TerminalId>,
}

impl From<PatternId> for Sought {
    fn from(pattern: PatternId) -> Self {
        Self { pattern, guard: Guard::new(), queue: Vec::new() }
    }
}

/// A trigger, and the lookups of which one must succeed for it to be chosen: its Follow set.
#[derive(Clone, Debug, Default)]
pub struct Tried {
    pub trigger: usize,
    pub lookups: Vec<Sought>,
    /// The triggers that must be tried after it.
    pub precedes: Vec<usize>,
    /// Whether it reads the edge that it finds. This and the next are set along with the guards.
    pub reads: bool,
    /// Whether it reads the oldest edge that fits, and would need no guard even if it were tried first.
    pub is_plain: bool,
}

/// How an item reads its next literal. Where that is also a choice, the lookups of the [`Tried`] are used.
#[derive(Clone, Debug)]
pub struct Shift {
    pub lookup: Sought,
    /// Whether it takes the edge that was added last, and not the first.
    pub newest_first: bool,
}

/// What a state does.
#[derive(Clone, Debug, Default)]
pub struct Decision {
    /// Its triggers in the order of trying, or none if it has a conflict.
    pub triggers: Vec<Tried>,
    /// For each item whose next literal is a terminal, how it reads that.
    pub shifts: Vec<Option<Shift>>,
}
