//! Telling nodes apart by the edges that they have: a start node from all others, and the ends of a guarded edge.

use super::word::{Word, get};
use crate::ids::NONE;
use alloc::borrow::Cow;

/// In a [`Check`]: the node has no such edge.
pub const ZERO: u8 = 1;
/// In a [`Check`]: the node has one such edge.
pub const ONE: u8 = 2;
/// In a [`Check`]: the node has several such edges.
pub const MANY: u8 = 4;

/// What a counter holds from its second edge on. Before the first it holds [`NONE`], as an empty slot does.
pub(super) const SEVERAL: u32 = NONE - 1;

/// A condition on one slot or counter of a node. A list of them is a choice of groups, and a node passes if it
/// meets every condition of some group. Every node passes the empty list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Check {
    /// The slot or counter.
    pub column: usize,
    /// Which of [`ZERO`], [`ONE`] and [`MANY`] it may hold.
    pub allowed: u8,
    /// Whether a group ends here.
    pub last: bool,
}

/// How to find one start node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StartNode {
    /// What the checks ask: "node `x` with no `e(_, x)`".
    pub description: Cow<'static, str>,
    /// The test.
    pub checks: Cow<'static, [Check]>,
}

#[inline(always)]
pub(super) fn passes(checks: &[Check], cells: &[Word]) -> bool {
    let mut group = true;
    for check in checks {
        let cell = get(&cells[check.column]);
        let count = if cell == SEVERAL { MANY } else { ONE };
        group &= if cell == NONE { ZERO } else { count } & check.allowed != 0;
        if check.last && core::mem::replace(&mut group, true) {
            return true;
        }
    }
    checks.is_empty()
}
