//! The chart: an Earley parser for the [`Cover`], with one word of lookahead and the least cost of every piece.
//!
//! At each position it *completes* the pieces that end there, lets the steps that they begin *wait* for their second
//! symbol, and *predicts* what those symbols can begin with. Only a predicted symbol ever gets a piece. No segment is
//! empty, so a step of two symbols is longer than either, and only unit steps can lower a cost within one stretch.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::mem::replace;

use hrg_general::budget::Meter;
use hrg_tables::lcfrs::{Cover, START, has};

use super::column::{Column, Fresh, PREDICTED};
use super::index::index;
use super::pieces::{PieceId, Pieces, Split};
use super::stop::{Stop, charge};

/// Each position has rows of a cell for each symbol. Filling and counting this many takes about one step of work.
const CELLS_PER_STEP: usize = 16;

index! {
    /// A step that waits.
    WaitingId for Waiting
}

/// A finished piece, as the first symbol of a step.
#[derive(Clone, Copy, Debug, Default)]
struct First {
    cost: f64,
    start: u32,
    piece: PieceId,
}

/// A step whose first symbol was read up to some position, by each of `firsts[from..to]`.
#[derive(Clone, Copy, Debug)]
struct Waiting {
    /// The next older step that waits for the same symbol at the same position.
    next: WaitingId,
    parent: u32,
    segment: u32,
    from: u32,
    to: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Chart {
    column: Column,
    /// By position and symbol: the newest step that waits for it.
    waiting_for: Vec<WaitingId>,
    waiting: Vec<Waiting>,
    firsts: Vec<First>,
    /// The symbols wanted at the current position.
    wanted: Vec<u32>,
    /// By symbol, with any word last: where its pieces of the current position end in `firsts`.
    group_ends: Vec<u32>,
    /// The pieces whose unit steps are due.
    queue: VecDeque<PieceId>,
}

/// What the next word allows.
#[derive(Clone, Copy)]
struct Lookahead<'a> {
    begins: &'a [u32],
    precedes: &'a [u32],
}

impl<'a> Lookahead<'a> {
    fn of(cover: &'a Cover, word: usize) -> Self {
        Self { begins: cover.begins.get(cover.class[word]), precedes: cover.precedes.get(cover.class[word]) }
    }
}

fn cost_of(cover: &Cover, segment: u32) -> f64 {
    cover.costs.get(segment as usize).copied().unwrap_or(0.0)
}

impl Chart {
    /// Fills `pieces`, and gives the one for the whole sentence.
    pub fn run(
        &mut self,
        cover: &Cover,
        words: &[u32],
        pieces: &mut Pieces,
        meter: &mut Meter,
    ) -> Result<PieceId, Stop> {
        self.read(cover, words, Lookahead::of(cover, cover.end() as usize), pieces, meter)?;
        self.root().ok_or(Stop::Stuck(words.len()))
    }

    /// The lookaheads that can follow `words`.
    pub fn expected(
        &mut self,
        cover: &Cover,
        words: &[u32],
        pieces: &mut Pieces,
        meter: &mut Meter,
    ) -> Result<Vec<u32>, Stop> {
        // A last lookahead that allows everything leaves wanted whatever could come next.
        let all = alloc::vec![u32::MAX; cover.begins.get(0).len()];
        self.read(cover, words, Lookahead { begins: &all, precedes: &all }, pieces, meter)?;
        let fits = |class| self.wanted.iter().any(|&symbol| has(cover.begins.get(class), symbol));
        let fitting: Vec<bool> = (0..cover.begins.offsets.len() as u32 - 1).map(fits).collect();
        let end = cover.end();
        let words = (0..end).filter(|&word| fitting[cover.class[word as usize] as usize]);
        Ok(words.chain(self.root().map(|_| end)).collect())
    }

    /// The piece of the start symbol from the beginning to the current position.
    fn root(&self) -> Option<PieceId> {
        let piece = self.column.latest[self.column.cell(0, START)];
        (piece != PieceId::NONE && piece > self.column.word).then_some(piece)
    }

    fn read(
        &mut self,
        cover: &Cover,
        words: &[u32],
        last: Lookahead<'_>,
        pieces: &mut Pieces,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        pieces.clear();
        self.waiting_for.clear();
        self.waiting.clear();
        self.firsts.clear();
        self.queue.clear();
        self.column.clear(cover.symbols as usize);
        for end in 0..=words.len() {
            let next = words.get(end).map_or(last, |&word| Lookahead::of(cover, word as usize));
            self.column.open(end);
            self.waiting_for.resize(self.column.latest.len(), WaitingId::NONE);
            self.wanted.clear();
            if end == 0 {
                if has(next.begins, START) {
                    self.column.latest[START as usize] = PREDICTED;
                    self.wanted.push(START);
                }
            } else {
                self.complete(cover, words[end - 1], next, pieces, meter)?;
                let work = self.wait(cover, next, pieces);
                charge(meter, work + self.column.symbols / CELLS_PER_STEP, self.bytes(pieces))?;
            }
            if end < words.len() && self.wanted.is_empty() {
                return Err(Stop::Stuck(end));
            }
            self.predict(cover, next);
        }
        Ok(())
    }

    fn bytes(&self, pieces: &Pieces) -> usize {
        let tables = size_of_val(&self.waiting_for[..]) + size_of_val(&self.column.latest[..]);
        pieces.bytes() + tables + size_of_val(&self.waiting[..]) + size_of_val(&self.firsts[..])
    }

    /// Finds every piece that ends with `word`, the shortest first, so that each is used at its final cost.
    fn complete(
        &mut self,
        cover: &Cover,
        word: u32,
        next: Lookahead<'_>,
        pieces: &mut Pieces,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        self.column.add_word(pieces, cover.symbols + word);
        while let Some(start) = self.column.starts.pop() {
            let mut work = self.close(cover, start, next, pieces);
            let mut rest = replace(&mut self.column.newest[start as usize], PieceId::NONE);
            // No step waits for a word itself, only for a symbol above it.
            while rest != PieceId::NONE && rest != self.column.word {
                let Fresh { symbol, next: following, .. } = *self.column.get(rest);
                let rest_cost = pieces.pieces[rest].cost;
                let mut entry = self.waiting_for[self.column.cell(start, symbol)];
                while let Some(&step) = self.waiting.get(entry.index()) {
                    entry = step.next;
                    if has(next.precedes, step.parent) {
                        let cost = rest_cost + cost_of(cover, step.segment);
                        work += (step.to - step.from) as usize;
                        for first in &self.firsts[step.from as usize..step.to as usize] {
                            let split = Split { segment: step.segment, first: first.piece, rest };
                            self.column.add(pieces, step.parent, first.start, first.cost + cost, Some(split));
                        }
                    }
                }
                rest = following;
            }
            charge(meter, work, self.bytes(pieces))?;
        }
        Ok(())
    }

    /// Applies the unit steps to the pieces from `start` until no cost falls. Gives the work done.
    fn close(&mut self, cover: &Cover, start: u32, next: Lookahead<'_>, pieces: &mut Pieces) -> usize {
        let mut piece = self.column.newest[start as usize];
        while piece != PieceId::NONE {
            self.queue.push_back(piece);
            let fresh = self.column.get(piece);
            fresh.queued = true;
            piece = fresh.next;
        }
        let mut work = 0;
        while let Some(first) = self.queue.pop_front() {
            let fresh = self.column.get(first);
            let steps = cover.units.after(fresh.symbol);
            // A piece comes round again whenever it gets cheaper, and must not be linked twice.
            let linked = replace(&mut fresh.linked, true);
            fresh.queued = false;
            work += 1 + steps.len();
            for step in steps.iter().filter(|step| has(next.precedes, step.parent)) {
                let cost = pieces.pieces[first].cost + cost_of(cover, step.segment);
                let split = (!linked).then_some(Split { segment: step.segment, first, rest: PieceId::NONE });
                if let Some(parent) = self.column.add(pieces, step.parent, start, cost, split)
                    && !replace(&mut self.column.get(parent).queued, true)
                {
                    self.queue.push_back(parent);
                }
            }
        }
        work
    }

    /// Appends the pieces of this position to `firsts`, by a counting sort on their symbols.
    #[inline]
    fn group_firsts(&mut self, pieces: &Pieces) {
        let symbols = self.column.symbols;
        let group = |fresh: &Fresh| symbols.min(fresh.symbol as usize);
        self.group_ends.clear();
        self.group_ends.resize(symbols + 1, 0);
        for fresh in &self.column.fresh {
            self.group_ends[group(fresh)] += 1;
        }
        // The sizes become the groups' starts, and those move to their ends as the groups fill.
        let mut total = self.firsts.len() as u32;
        for size in &mut self.group_ends {
            total += replace(size, total);
        }
        self.firsts.resize(total as usize, First::default());
        for (piece, fresh) in (self.column.word.0..).map(PieceId).zip(&self.column.fresh) {
            let end = &mut self.group_ends[group(fresh)];
            let found = &pieces.pieces[piece];
            self.firsts[*end as usize] = First { cost: found.cost, start: found.start, piece };
            *end += 1;
        }
    }

    /// Starts the steps that go on with the next word, and notes what they want. Gives the work done.
    fn wait(&mut self, cover: &Cover, next: Lookahead<'_>, pieces: &Pieces) -> usize {
        let mut from = self.firsts.len() as u32;
        self.group_firsts(pieces);
        let mut work = 0;
        while let Some(first) = self.firsts.get(from as usize) {
            let symbol = self.column.get(first.piece).symbol;
            let to = self.group_ends[self.column.symbols.min(symbol as usize)];
            let firsts = &self.firsts[from as usize..to as usize];
            for step in cover.pairs.after(symbol).iter().filter(|step| has(next.begins, step.rest)) {
                work += firsts.len();
                let column = &mut self.column;
                if firsts.iter().all(|first| column.latest[column.cell(first.start, step.parent)] == PieceId::NONE) {
                    continue;
                }
                let cell = column.cell(column.end, step.rest);
                let next = replace(&mut self.waiting_for[cell], WaitingId::after(&self.waiting));
                self.waiting.push(Waiting { next, parent: step.parent, segment: step.segment, from, to });
                if next == WaitingId::NONE {
                    column.latest[cell] = PREDICTED;
                    self.wanted.push(step.rest);
                }
            }
            from = to;
        }
        work
    }

    /// Adds the symbols that the wanted ones can begin with.
    fn predict(&mut self, cover: &Cover, next: Lookahead<'_>) {
        let latest = &mut self.column.latest[self.column.end as usize * self.column.symbols..];
        let mut done = 0;
        while let Some(&symbol) = self.wanted.get(done) {
            done += 1;
            for &corner in cover.corners.get(symbol) {
                if has(next.begins, corner) && replace(&mut latest[corner as usize], PREDICTED) == PieceId::NONE {
                    self.wanted.push(corner);
                }
            }
        }
    }
}
