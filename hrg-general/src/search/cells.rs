//! Records of different types and lengths in one array.
//!
//! On a large graph much of the time goes to memory that is touched for the first time. So a record takes no more room
//! than its own slots need, and has them beside it.

use alloc::vec::Vec;

/// A slot, or two fields of a record.
pub(super) type Cell = u64;

#[inline(always)]
pub(super) fn cell(low: u32, high: u32) -> Cell {
    u64::from(high) << 32 | u64::from(low)
}

/// A field of a record.
pub(super) trait Word: Copy {
    fn from_word(word: u32) -> Self;
    fn word(self) -> u32;
}

impl Word for u32 {
    #[inline(always)]
    fn from_word(word: u32) -> Self {
        word
    }

    #[inline(always)]
    fn word(self) -> u32 {
        self
    }
}

/// A struct of words that can be kept in cells.
pub(super) trait Record: Copy {
    /// Says where one starts.
    type Id: Address<Record = Self>;
    const CELLS: u32;

    fn read(cells: &[Cell]) -> Self;
    fn cells(self) -> impl AsRef<[Cell]>;
}

/// Where a record of a certain type starts.
pub(super) trait Address: Word {
    type Record: Record;

    /// Where the slots start that follow it.
    #[inline(always)]
    fn end(self) -> u32 {
        self.word() + Self::Record::CELLS
    }
}

/// A record is named by where it starts.
#[derive(Debug, Default)]
pub(super) struct Cells(pub Vec<Cell>);

impl Cells {
    /// Where the next cell goes.
    #[inline(always)]
    pub fn top(&self) -> u32 {
        self.0.len() as u32
    }

    #[inline(always)]
    pub fn cut(&mut self, top: u32) {
        self.0.truncate(top as usize);
    }

    #[inline(always)]
    pub fn run(&self, start: u32, length: usize) -> &[Cell] {
        &self.0[start as usize..start as usize + length]
    }

    /// The cells from `start` to the top.
    #[inline(always)]
    pub fn from(&self, start: u32) -> &[Cell] {
        &self.0[start as usize..]
    }

    /// Adds some cells. A few are quicker to copy by a known length than by a call of `memcpy`.
    #[inline(always)]
    pub fn extend(&mut self, cells: &[Cell]) {
        match *cells {
            [a] => self.0.push(a),
            [a, b] => self.0.extend_from_slice(&[a, b]),
            [a, b, c] => self.0.extend_from_slice(&[a, b, c]),
            [a, b, c, d] => self.0.extend_from_slice(&[a, b, c, d]),
            _ => self.0.extend_from_slice(cells),
        }
    }

    /// Adds a copy of the few cells from `start` to the top.
    #[inline(always)]
    pub fn repeat(&mut self, start: u32) {
        match *self.from(start) {
            [a, b] => self.0.extend_from_slice(&[a, b]),
            [a, b, c] => self.0.extend_from_slice(&[a, b, c]),
            [a, b, c, d] => self.0.extend_from_slice(&[a, b, c, d]),
            _ => self.0.extend_from_within(start as usize..),
        }
    }

    #[inline(always)]
    pub fn push<R: Record>(&mut self, record: R) -> R::Id {
        let start = self.top();
        self.0.extend_from_slice(record.cells().as_ref());
        R::Id::from_word(start)
    }

    #[inline(always)]
    pub fn get<A: Address>(&self, at: A) -> A::Record {
        A::Record::read(self.run(at.word(), A::Record::CELLS as usize))
    }

    /// The same, or nothing for `NONE`.
    #[inline(always)]
    pub fn find<A: Address>(&self, at: A) -> Option<A::Record> {
        let start = at.word() as usize;
        self.0.get(start..start.saturating_add(A::Record::CELLS as usize)).map(A::Record::read)
    }

    #[inline(always)]
    pub fn update<A: Address, T>(&mut self, at: A, change: impl FnOnce(&mut A::Record) -> T) -> T {
        let start = at.word() as usize;
        let cells = &mut self.0[start..start + A::Record::CELLS as usize];
        let mut record = A::Record::read(cells);
        let value = change(&mut record);
        cells.copy_from_slice(record.cells().as_ref());
        value
    }

    /// The slots that follow a record.
    #[inline(always)]
    pub fn after(&self, at: impl Address, length: usize) -> &[Cell] {
        self.run(at.end(), length)
    }

    /// Once the cells are seen to grow, gives them so many for each edge, within `room` bytes. Doubling up to that would
    /// copy them, and touch twice as much new memory.
    pub fn make_room(&mut self, per_edge: usize, edges: usize, room: usize) {
        /// glibc takes a block of more than 32 MiB afresh from the system each time, so more would be slower for a
        /// program that parses one graph after another.
        const MAX_RESERVED: usize = 4_000_000;
        const SMALL: usize = 256;
        let wanted = per_edge.saturating_mul(edges).min(MAX_RESERVED).min(room / size_of::<Cell>());
        if self.0.len() > SMALL {
            self.0.reserve_exact(wanted.saturating_sub(self.0.len()));
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

/// Compares a few cells without a call of `memcmp`.
#[inline(always)]
pub(super) fn same(a: &[Cell], b: &[Cell]) -> bool {
    a.iter().zip(b).all(|(a, b)| a == b)
}
