//! The LR table, with one word of lookahead on reductions and gotos (Kallmeyer and Maier, sections 4.2 and 4.5).

use super::rules::{Lists, Numbers};

/// An entry of the table's action part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    /// Read the word, and go to this state.
    Shift(u32),
    /// Complete this segment.
    Reduce(u32),
    /// The sentence is complete.
    Accept,
}

/// The state in which parsing begins. No edge leads to it, so as a target it can stand for no entry.
pub const FIRST_STATE: u32 = 0;

// The low bits of an action's cell say what the number above them is.
const TAG_BITS: u32 = 2;
const TAG: u32 = (1 << TAG_BITS) - 1;
const CONFLICT: u32 = 0;
const SHIFT: u32 = 1;
const REDUCE: u32 = 2;
const ACCEPT: u32 = 3;

// The lowest bit of a goto's cell says whether the number above it is a state, or an offset into the forks.
const FORK_BITS: u32 = 1;
const FORK: u32 = 1;

impl Action {
    /// The action as a cell of [`Table::actions`].
    pub fn encode(self) -> u32 {
        match self {
            Self::Shift(state) => state << TAG_BITS | SHIFT,
            Self::Reduce(segment) => segment << TAG_BITS | REDUCE,
            Self::Accept => ACCEPT,
        }
    }

    #[inline]
    fn decode(cell: u32) -> Option<Self> {
        match cell & TAG {
            SHIFT => Some(Self::Shift(cell >> TAG_BITS)),
            REDUCE => Some(Self::Reduce(cell >> TAG_BITS)),
            ACCEPT => Some(Self::Accept),
            _ => None,
        }
    }
}

/// The parse table. A *slot* is one component of a nonterminal, the paper's A₁ or A₂.
#[derive(Clone, Debug)]
pub struct Table {
    /// The number of lookaheads: the words, and last the end of the sentence.
    pub lookaheads: u32,
    /// The number of slots.
    pub slots: u32,
    /// The slot of each segment.
    pub slot: Numbers,
    /// By state and lookahead: an encoded action, or a [`conflict_cell`](Self::conflict_cell).
    pub actions: Numbers,
    /// The cells that do not hold exactly one action. The first list is empty.
    pub conflicts: Lists,
    /// By state and slot: a [`goto_cell`](Self::goto_cell) or a [`fork_cell`](Self::fork_cell).
    pub gotos: Numbers,
    /// For each goto that depends on the lookahead, the next state by lookahead.
    pub forks: Numbers,
}

impl Table {
    /// A cell of `actions`, `gotos` or `forks` without an entry.
    pub const EMPTY: u32 = FIRST_STATE;

    /// The cell of `actions` that stands for this list of `conflicts`.
    pub fn conflict_cell(list: u32) -> u32 {
        list << TAG_BITS | CONFLICT
    }

    /// The cell of `gotos` that leads to `state` whatever comes next.
    pub fn goto_cell(state: u32) -> u32 {
        state << FORK_BITS
    }

    /// The cell of `gotos` whose states begin at this offset of `forks`.
    pub fn fork_cell(offset: u32) -> u32 {
        offset << FORK_BITS | FORK
    }

    /// The lookahead at the end of the sentence.
    #[inline]
    pub fn end(&self) -> u32 {
        self.lookaheads - 1
    }

    #[inline]
    fn cell(&self, state: u32, lookahead: u32) -> &u32 {
        &self.actions[state as usize * self.lookaheads as usize + lookahead as usize]
    }

    /// The action in a cell that holds exactly one.
    #[inline]
    pub fn action(&self, state: u32, lookahead: u32) -> Option<Action> {
        Action::decode(*self.cell(state, lookahead))
    }

    /// Every action in a cell.
    #[inline]
    pub fn all_actions(&self, state: u32, lookahead: u32) -> impl Iterator<Item = Action> {
        let cell = self.cell(state, lookahead);
        let cells =
            if cell & TAG == CONFLICT { self.conflicts.get(cell >> TAG_BITS) } else { core::slice::from_ref(cell) };
        cells.iter().filter_map(|&cell| Action::decode(cell))
    }

    /// The state after `segment` was completed on top of `state`.
    #[inline]
    pub fn goto(&self, state: u32, segment: u32, lookahead: u32) -> Option<u32> {
        let cell = self.gotos[state as usize * self.slots as usize + self.slot[segment as usize] as usize];
        let target =
            if cell & FORK == 0 { cell >> FORK_BITS } else { self.forks[((cell >> FORK_BITS) + lookahead) as usize] };
        (target != Self::EMPTY).then_some(target)
    }
}
