//! The records in which matches are shared. Each is kept in [cells](super::cells), with its slots beside it.

use super::cells::{Address, Cell, Record, Word, cell};
use super::memo::{Chained, SPILLED};
use super::slot::USED;
use crate::forest::Piece;
use hrg_runtime::ids::NONE;
use hrg_tables::general::{ProcedureId, StepId};

/// Declares structs that have an even number of words as records, each with the type of its address.
macro_rules! records {
    ($($(#[$doc:meta])* struct $name:ident at $id:ident {
        $($(#[$low_doc:meta])* $low:ident: $low_type:ty, $(#[$high_doc:meta])* $high:ident: $high_type:ty,)*
    })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub(super) struct $name {
            $($(#[$low_doc])* pub $low: $low_type, $(#[$high_doc])* pub $high: $high_type,)*
        }

        hrg_tables::ids!($id;);
        words!($id);

        impl Address for $id {
            type Record = $name;
        }

        impl Record for $name {
            type Id = $id;
            const CELLS: u32 = [$(stringify!($low)),*].len() as u32;

            #[inline(always)]
            fn read(cells: &[Cell]) -> Self {
                let &[$($low),*] = cells else { unreachable!("a record is read from its own cells") };
                Self { $($low: Word::from_word($low as u32), $high: Word::from_word(($low >> u32::BITS) as u32)),* }
            }

            #[inline(always)]
            fn cells(self) -> impl AsRef<[Cell]> {
                [$(cell(self.$low.word(), self.$high.word())),*]
            }
        }
    )*};
}

macro_rules! words {
    ($($name:ident),*) => {$(
        impl Word for $name {
            #[inline(always)]
            fn from_word(word: u32) -> Self {
                Self(word)
            }

            #[inline(always)]
            fn word(self) -> u32 {
                self.0
            }
        }
    )*};
}
words!(ProcedureId, StepId, Piece, Stage, Gate, Point);

// The fields that are named as in the head of a match mean the same.
records! {
    /// A procedure with its ports, which follow. It runs once, whoever calls it.
    struct Call at CallId {
        procedure: ProcedureId,
        next: CallId,
        /// The latest of its waiters, and of its results.
        waiter: WaiterId,
        result: ResultId,
        /// How many edges were read when it began.
        before: u32,
        stage: Stage,
    }

    /// A *result*: a subgraph that a call derives. Its ports follow.
    struct Outcome at ResultId {
        call: CallId,
        piece: Piece,
        edges: u32,
        isolated: u32,
        /// The result before it of its call, and of its group.
        earlier: ResultId,
        earlier_in_group: ResultId,
        gate: Gate,
        least: u32,
    }

    /// The results of a call that have one node at its key, and the waiters that want only those.
    struct Group at GroupId {
        call: CallId,
        place: u32,
        waiter: WaiterId,
        result: ResultId,
        next: GroupId,
        /// The group before it among those that a waiter made.
        earlier: GroupId,
    }

    /// A state that a match has been in, whose slots follow. Others that reach it only add their tokens.
    struct Visit at VisitId {
        call: CallId,
        point: Point,
        edges: u32,
        isolated: u32,
        least: u32,
        floor: u32,
        piece: Piece,
        next: VisitId,
    }

    /// A match that stands at a call. Before it on the stack are its slots, and its floor if the call is a round.
    struct Waiter at WaiterId {
        call: CallId,
        step: StepId,
        edges: u32,
        isolated: u32,
        least: u32,
        piece: Piece,
        gate: Gate,
        earlier: WaiterId,
    }
}

macro_rules! chained {
    ($($record:ident.$next:ident),*) => {$(
        impl Chained for $record {
            #[inline(always)]
            fn next(self) -> Self::Id {
                self.$next
            }
        }
    )*};
}
chained!(Call.next, Outcome.earlier, Group.next, Visit.next);

impl CallId {
    /// The call of the start symbol.
    pub(super) const ROOT: Self = Self(0);
}

impl Outcome {
    /// Nothing read, for no call.
    pub const EMPTY: Self = Self {
        call: CallId::NONE,
        piece: Piece::NOTHING,
        edges: 0,
        isolated: 0,
        earlier: ResultId::NONE,
        earlier_in_group: ResultId::NONE,
        gate: Gate::OPEN,
        least: NONE,
    };
}

/// How the results of a call are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stage(u32);

impl Stage {
    /// It is known to have exactly one result, now and for ever. It then needs no waiters.
    pub const SETTLED: Self = Self(SPILLED + 1);
    /// They are many, and are in the hash table.
    pub const SPILLED: Self = Self(SPILLED);
    /// Each result has had more edges than the one before, or each fewer. They are not looked up, however many they are.
    pub const MONOTONE: Self = Self(SPILLED - 1);
    /// They are few, and are looked up by their list.
    pub const CHAINED: Self = Self(SPILLED - 2);

    /// It has no result yet, and began when so many tasks were put off.
    #[inline(always)]
    pub fn begun(tasks: usize) -> Self {
        Self(tasks as u32)
    }
}

/// Some of the tentacles that are read at a call's first port. A waiter and a result whose gates share one do not fit
/// together, and that shows before anything is copied. A waiter's also says whether its match has forked.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gate(pub u32);

impl Gate {
    pub const OPEN: Self = Self(0);
    const FORKED: u32 = !USED;

    #[inline(always)]
    pub fn with_fork(self, forked: bool) -> Self {
        Self(self.0 | if forked { Self::FORKED } else { 0 })
    }

    #[inline(always)]
    pub fn has_fork(self) -> bool {
        self.0 & Self::FORKED != 0
    }

    #[inline(always)]
    pub fn tentacles(self) -> u32 {
        self.0 & USED
    }
}

/// Where matches can meet: at a merge, or after a jump. Procedures count down from the top, so the two never clash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Point(pub u32);

impl Point {
    #[inline(always)]
    pub fn merge(step: StepId) -> Self {
        Self(step.0)
    }

    #[inline(always)]
    pub fn jump(procedure: ProcedureId) -> Self {
        Self(!procedure.0)
    }

    /// The step of a merge. That of a jump is past all steps.
    #[inline(always)]
    pub fn step(self) -> StepId {
        StepId(self.0)
    }

    /// The procedure of a jump.
    #[inline(always)]
    pub fn procedure(self) -> ProcedureId {
        ProcedureId(!self.0)
    }
}
