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

/// A struct of words that can be kept in cells. [`records!`] declares them.
pub(super) trait Record: Copy {
    const CELLS: u32;

    fn read(cells: &[Cell]) -> Self;
    fn cells(self) -> impl AsRef<[Cell]>;
}

/// Declares structs that have an even number of `u32` fields as records.
macro_rules! records {
    ($($(#[$doc:meta])* struct $name:ident {
        $($(#[$low_doc:meta])* $low:ident: u32, $(#[$high_doc:meta])* $high:ident: u32,)*
    })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub(super) struct $name {
            $($(#[$low_doc])* pub $low: u32, $(#[$high_doc])* pub $high: u32,)*
        }

        impl super::cells::Record for $name {
            const CELLS: u32 = [$(stringify!($low)),*].len() as u32;

            #[inline(always)]
            fn read(cells: &[super::cells::Cell]) -> Self {
                let &[$($low),*] = cells else { unreachable!("a record is read from its own cells") };
                Self { $($low: $low as u32, $high: ($low >> 32) as u32),* }
            }

            #[inline(always)]
            fn cells(self) -> impl AsRef<[super::cells::Cell]> {
                [$(super::cells::cell(self.$low, self.$high)),*]
            }
        }
    )*};
}
pub(super) use records;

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
    pub fn push<R: Record>(&mut self, record: R) -> u32 {
        let start = self.top();
        self.0.extend_from_slice(record.cells().as_ref());
        start
    }

    #[inline(always)]
    pub fn get<R: Record>(&self, start: u32) -> R {
        R::read(self.run(start, R::CELLS as usize))
    }

    /// The same, or nothing for [`NONE`](hrg_runtime::ids::NONE).
    #[inline(always)]
    pub fn find<R: Record>(&self, start: u32) -> Option<R> {
        self.0.get(start as usize..(start as usize).saturating_add(R::CELLS as usize)).map(R::read)
    }

    #[inline(always)]
    pub fn update<R: Record, T>(&mut self, start: u32, change: impl FnOnce(&mut R) -> T) -> T {
        let cells = &mut self.0[start as usize..start as usize + R::CELLS as usize];
        let mut record = R::read(cells);
        let value = change(&mut record);
        cells.copy_from_slice(record.cells().as_ref());
        value
    }

    /// The slots that follow a record.
    #[inline(always)]
    pub fn after<R: Record>(&self, start: u32, length: usize) -> &[Cell] {
        self.run(start + R::CELLS, length)
    }
}

/// Compares a few cells without a call of `memcmp`.
#[inline(always)]
pub(super) fn same(a: &[Cell], b: &[Cell]) -> bool {
    a.iter().zip(b).all(|(a, b)| a == b)
}
