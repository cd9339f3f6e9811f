//! The pieces of the chart that end at the current position.
//!
//! Pieces are numbered as they are made, and a position's first is its word. So a piece ends here exactly if it comes
//! after that word, and the table of latest pieces never needs to be cleared between positions.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::mem::replace;

use super::pieces::{PieceId, Pieces, Split};

/// In [`Column::latest`]: the symbol may start here, and has no piece yet. Piece 0 is a word, which is never looked up.
pub(super) const PREDICTED: PieceId = PieceId(0);

/// What is known of a piece while it ends at the current position.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fresh {
    pub symbol: u32,
    /// The next older piece with the same start. The word is the last of its start.
    pub next: PieceId,
    pub queued: bool,
    /// Whether the unit steps above it have their links.
    pub linked: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Column {
    /// How many symbols the cover has.
    pub symbols: usize,
    /// The current position.
    pub end: u32,
    /// The piece of the word before it.
    pub word: PieceId,
    /// For `word` and each later piece.
    pub fresh: Vec<Fresh>,
    /// By start and symbol: its latest piece, [`PREDICTED`], or none if nothing wants it there.
    pub latest: Vec<PieceId>,
    /// By start: the newest of its pieces, while the start is in `starts`.
    pub newest: Vec<PieceId>,
    /// The starts whose pieces are still to be used.
    pub starts: BinaryHeap<u32>,
}

impl Column {
    /// Begins a sentence.
    pub fn clear(&mut self, symbols: usize) {
        self.symbols = symbols;
        self.word = PREDICTED;
        self.latest.clear();
        self.newest.clear();
        self.starts.clear();
    }

    /// Moves to the position `end`, where nothing is wanted yet.
    pub fn open(&mut self, end: usize) {
        self.end = end as u32;
        self.newest.push(PieceId::NONE);
        self.latest.resize((end + 1) * self.symbols, PieceId::NONE);
    }

    /// Makes the first piece of this position, for the word that has this symbol.
    pub fn add_word(&mut self, pieces: &mut Pieces, symbol: u32) {
        let start = self.end - 1;
        self.word = pieces.add(start, self.end, 0.0);
        self.fresh.clear();
        self.fresh.push(Fresh { symbol, next: PieceId::NONE, queued: false, linked: false });
        self.newest[start as usize] = self.word;
        self.starts.push(start);
    }

    /// The index of a position and a symbol, in `latest` and in tables like it.
    #[inline(always)]
    pub fn cell(&self, position: u32, symbol: u32) -> usize {
        position as usize * self.symbols + symbol as usize
    }

    /// Notes a reading of `symbol` from `start`, if it is wanted there. Gives its piece if that is new or now cheaper.
    #[inline(always)]
    pub fn add(
        &mut self,
        pieces: &mut Pieces,
        symbol: u32,
        start: u32,
        cost: f64,
        split: Option<Split>,
    ) -> Option<PieceId> {
        let cell = self.cell(start, symbol);
        let latest = &mut self.latest[cell];
        if *latest == PieceId::NONE {
            return None;
        }
        if latest.0 <= self.word.0 {
            *latest = pieces.add(start, self.end, f64::INFINITY);
            let next = replace(&mut self.newest[start as usize], *latest);
            self.fresh.push(Fresh { symbol, next, queued: false, linked: false });
            if next == PieceId::NONE {
                self.starts.push(start);
            }
        }
        if let Some(split) = split {
            pieces.link(*latest, split);
        }
        // A store in either case spares a branch that is hard to predict.
        let least = &mut pieces.pieces[*latest].cost;
        let cheaper = cost < *least;
        *least = if cheaper { cost } else { *least };
        cheaper.then_some(*latest)
    }

    #[inline]
    pub fn get(&mut self, piece: PieceId) -> &mut Fresh {
        &mut self.fresh[(piece.0 - self.word.0) as usize]
    }
}
