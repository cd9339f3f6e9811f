//! Work that is put off. The latest is taken up first, so the search goes depth first.

use super::cells::Cells;
use super::records::{CallId, GroupId, ResultId, VisitId, WaiterId};
use super::stack::{Head, Stack};
use alloc::vec::Vec;
use hrg_tables::general::ProcedureId;

/// Some rules of a procedure: a bit for each if it has only one batch, and else those from this index on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Rules(pub u32);

impl Rules {
    /// All that the ports allow.
    pub const ALL: Self = Self(0);
}

/// Where to find a match that was put off.
#[derive(Clone, Copy, Debug)]
pub(super) enum Origin {
    /// It is the start of this call.
    Call(CallId),
    /// It is this visit of a jump.
    Visit(VisitId),
    /// It is the last that was saved, and stands at the start of this procedure.
    Saved(ProcedureId),
}

/// How often matches had come to a point where they can meet. One that fails before such a point leaves no trace.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Traces(u32);

#[derive(Clone, Copy, Debug)]
pub(super) enum Task {
    /// Go on with a match, and with these rules of its procedure.
    Rules { origin: Origin, rules: Rules, traces: Traces },
    /// Go on with the match that was saved last, and with its step's candidates from this one on.
    Step { from: u32, traces: Traces },
    /// Give a new waiter this result and the earlier ones of its call, or of the group if there is one.
    Results { waiter: WaiterId, result: ResultId, group: GroupId },
    /// Give a new result to this waiter and the earlier ones, likewise.
    Waiters { waiter: WaiterId, result: ResultId, group: GroupId },
}

#[derive(Default)]
pub(super) struct Backlog {
    pub tasks: Vec<Task>,
    pub traces: Traces,
    /// Saved matches, each with where its slots start in `slots`.
    saved: Vec<(Head, u32)>,
    slots: Cells,
}

impl Backlog {
    pub fn clear(&mut self) {
        self.tasks.clear();
        self.saved.clear();
        self.slots.cut(0);
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.tasks[..]) + size_of_val(&self.saved[..]) + self.slots.bytes()
    }

    #[inline(always)]
    pub fn leave_trace(&mut self) {
        self.traces.0 = self.traces.0.wrapping_add(1);
    }

    /// Keeps a copy of the match in hand.
    #[inline]
    pub fn save(&mut self, stack: &Stack) {
        self.saved.push((stack.head, self.slots.top()));
        self.slots.extend(stack.all());
    }

    /// Makes the last saved match the one in hand.
    #[inline]
    pub fn restore(&mut self, stack: &mut Stack) {
        let (head, start) = self.saved.pop().expect("a task has saved its match");
        stack.replace(head, self.slots.from(start));
        self.slots.cut(start);
    }
}
