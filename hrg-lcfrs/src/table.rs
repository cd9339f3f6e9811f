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

const SHIFT: u32 = 1;
const REDUCE: u32 = 2;
const ACCEPT: u32 = 3;

impl Action {
    /// The action as a cell of [`Table::actions`].
    pub fn encode(self) -> u32 {
        match self {
            Self::Shift(state) => state << 2 | SHIFT,
            Self::Reduce(segment) => segment << 2 | REDUCE,
            Self::Accept => ACCEPT,
        }
    }

    #[inline]
    fn decode(cell: u32) -> Option<Self> {
        match cell & 3 {
            SHIFT => Some(Self::Shift(cell >> 2)),
            REDUCE => Some(Self::Reduce(cell >> 2)),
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
    /// By state and lookahead: an encoded action, or four times an index into `conflicts`.
    pub actions: Numbers,
    /// The cells that do not hold exactly one action. The first list is empty.
    pub conflicts: Lists,
    /// By state and slot: twice the next state, or one more than twice an offset into `forks`. Zero is no entry.
    pub gotos: Numbers,
    /// For each goto that depends on the lookahead, the next state by lookahead. Zero is no entry.
    pub forks: Numbers,
}

impl Table {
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
    pub fn all_actions(&self, state: u32, lookahead: u32) -> impl Iterator<Item = Action> {
        let cell = self.cell(state, lookahead);
        let cells = if cell & 3 == 0 { self.conflicts.get(cell >> 2) } else { core::slice::from_ref(cell) };
        cells.iter().filter_map(|&cell| Action::decode(cell))
    }

    /// The state after `segment` was completed on top of `state`.
    #[inline]
    pub fn goto(&self, state: u32, segment: u32, lookahead: u32) -> Option<u32> {
        let cell = self.gotos[state as usize * self.slots as usize + self.slot[segment as usize] as usize];
        let target = if cell & 1 == 0 { cell >> 1 } else { self.forks[((cell >> 1) + lookahead) as usize] };
        (target != 0).then_some(target)
    }
}
