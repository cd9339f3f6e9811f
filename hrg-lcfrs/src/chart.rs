//! The chart: an Earley parser for the [`Cover`], with one word of lookahead and the least cost of every piece.

use alloc::collections::{BinaryHeap, VecDeque};
use alloc::vec::Vec;

use super::cover::{Cover, has};
use super::pieces::Pieces;
use super::rules::NONE;
use super::{Stop, charge};
use hrg_general::budget::Meter;

/// In [`Chart::latest`]: the symbol may start here, and has no piece yet. Piece 0 is a word, which is never looked up.
const PREDICTED: u32 = 0;

/// A piece that ends at the current position.
#[derive(Clone, Copy, Debug)]
struct Fresh {
    symbol: u32,
    /// The next piece with the same start.
    next: u32,
    queued: bool,
    /// Whether the unit steps above it have their links.
    linked: bool,
}

/// A finished piece, as the first symbol of a step.
#[derive(Clone, Copy, Debug, Default)]
struct First {
    cost: f64,
    start: u32,
    piece: u32,
}

/// A step whose first symbol was read up to some position, by each of `firsts[from..to]`.
#[derive(Clone, Copy, Debug)]
struct Waiting {
    next: u32,
    parent: u32,
    segment: u32,
    from: u32,
    to: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Chart {
    column: Column,
    /// By position and symbol: the newest step that waits for it.
    waiting_for: Vec<u32>,
    waiting: Vec<Waiting>,
    firsts: Vec<First>,
    /// The symbols wanted at the current position.
    wanted: Vec<u32>,
    counts: Vec<u32>,
    queue: VecDeque<u32>,
}

/// The pieces that end at the current position.
#[derive(Clone, Debug, Default)]
struct Column {
    symbols: usize,
    end: u32,
    /// The first of them, which is the word.
    base: u32,
    fresh: Vec<Fresh>,
    /// By start and symbol: its latest piece, [`PREDICTED`], or [`NONE`] if nothing wants it there.
    latest: Vec<u32>,
    /// By start: the newest of its pieces, while the start is in `starts`.
    cell: Vec<u32>,
    starts: BinaryHeap<u32>,
}

impl Column {
    /// Notes a reading of `symbol` from `start`, if it is wanted there. Gives its piece if that is new or now cheaper.
    #[inline(always)]
    fn add(&mut self, pieces: &mut Pieces, symbol: u32, start: u32, cost: f64, link: Option<[u32; 3]>) -> Option<u32> {
        let latest = &mut self.latest[start as usize * self.symbols + symbol as usize];
        if *latest == NONE {
            return None;
        }
        if *latest <= self.base {
            *latest = pieces.add(start, self.end, f64::INFINITY);
            let next = core::mem::replace(&mut self.cell[start as usize], *latest);
            self.fresh.push(Fresh { symbol, next, queued: false, linked: false });
            if next == NONE {
                self.starts.push(start);
            }
        }
        if let Some([segment, first, rest]) = link {
            pieces.link(*latest, segment, first, rest);
        }
        let least = &mut pieces.pieces[*latest as usize].cost;
        let cheaper = cost < *least;
        *least = if cheaper { cost } else { *least };
        cheaper.then_some(*latest)
    }

    #[inline]
    fn get(&mut self, piece: u32) -> &mut Fresh {
        &mut self.fresh[(piece - self.base) as usize]
    }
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
    pub fn run(&mut self, cover: &Cover, words: &[u32], pieces: &mut Pieces, meter: &mut Meter) -> Result<u32, Stop> {
        self.read(cover, words, Lookahead::of(cover, cover.class.len() - 1), pieces, meter)?;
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
        let all = alloc::vec![u32::MAX; cover.begins.get(0).len()];
        self.read(cover, words, Lookahead { begins: &all, precedes: &all }, pieces, meter)?;
        let fits = |class| self.wanted.iter().any(|&symbol| has(cover.begins.get(class), symbol));
        let fitting: Vec<bool> = (0..cover.begins.offsets.len() as u32 - 1).map(fits).collect();
        let end = cover.class.len() as u32 - 1;
        let words = (0..end).filter(|&word| fitting[cover.class[word as usize] as usize]);
        Ok(words.chain(self.root().map(|_| end)).collect())
    }

    fn root(&self) -> Option<u32> {
        Some(self.column.latest[0]).filter(|&piece| piece != NONE && piece > self.column.base)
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
        self.column.latest.clear();
        self.column.cell.clear();
        self.column.starts.clear();
        (self.column.symbols, self.column.base) = (cover.symbols as usize, 0);
        for end in 0..=words.len() {
            let next = words.get(end).map_or(last, |&word| Lookahead::of(cover, word as usize));
            self.column.end = end as u32;
            self.column.cell.push(NONE);
            self.column.latest.resize((end + 1) * self.column.symbols, NONE);
            self.waiting_for.resize(self.column.latest.len(), NONE);
            self.wanted.clear();
            if end == 0 {
                if has(next.begins, 0) {
                    self.column.latest[0] = PREDICTED;
                    self.wanted.push(0);
                }
            } else {
                self.complete(cover, words[end - 1], next, pieces, meter)?;
                let work = self.wait(cover, next, pieces);
                charge(meter, work + self.column.symbols / 16, self.bytes(pieces))?;
            }
            if end < words.len() && self.wanted.is_empty() {
                return Err(Stop::Stuck(end));
            }
            self.predict(cover, next);
        }
        Ok(())
    }

    fn bytes(&self, pieces: &Pieces) -> usize {
        let tables = 2 * size_of_val(&self.waiting_for[..]);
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
        let start = self.column.end - 1;
        self.column.base = pieces.add(start, start + 1, 0.0);
        self.column.fresh.clear();
        self.column.fresh.push(Fresh { symbol: cover.symbols + word, next: NONE, queued: false, linked: false });
        self.column.cell[start as usize] = self.column.base;
        self.column.starts.push(start);
        while let Some(start) = self.column.starts.pop() {
            let mut work = self.close(cover, start, next, pieces);
            let mut rest = core::mem::replace(&mut self.column.cell[start as usize], NONE);
            while rest != NONE && rest != self.column.base {
                let Fresh { symbol, next: following, .. } = *self.column.get(rest);
                let rest_cost = pieces.pieces[rest as usize].cost;
                let mut entry = self.waiting_for[start as usize * self.column.symbols + symbol as usize];
                while let Some(&step) = self.waiting.get(entry as usize) {
                    entry = step.next;
                    if has(next.precedes, step.parent) {
                        let cost = rest_cost + cost_of(cover, step.segment);
                        work += (step.to - step.from) as usize;
                        for first in &self.firsts[step.from as usize..step.to as usize] {
                            let link = Some([step.segment, first.piece, rest]);
                            self.column.add(pieces, step.parent, first.start, first.cost + cost, link);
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
        let mut piece = self.column.cell[start as usize];
        while piece != NONE {
            self.queue.push_back(piece);
            let fresh = self.column.get(piece);
            (fresh.queued, piece) = (true, fresh.next);
        }
        let mut work = 0;
        while let Some(first) = self.queue.pop_front() {
            let fresh = self.column.get(first);
            let (steps, linked) = (cover.units.after(fresh.symbol), fresh.linked);
            (fresh.queued, fresh.linked) = (false, true);
            work += 1 + steps.len();
            for step in steps.iter().filter(|step| has(next.precedes, step.parent)) {
                let cost = pieces.pieces[first as usize].cost + cost_of(cover, step.segment);
                let link = (!linked).then_some([step.segment, first, NONE]);
                if let Some(parent) = self.column.add(pieces, step.parent, start, cost, link)
                    && !core::mem::replace(&mut self.column.get(parent).queued, true)
                {
                    self.queue.push_back(parent);
                }
            }
        }
        work
    }

    /// Starts the steps that go on with the next word, and notes what they want. Gives the work done.
    fn wait(&mut self, cover: &Cover, next: Lookahead<'_>, pieces: &Pieces) -> usize {
        // A counting sort by symbol, with the word last.
        let Column { symbols, base, end, .. } = self.column;
        let group = |fresh: &Fresh| symbols.min(fresh.symbol as usize);
        self.counts.clear();
        self.counts.resize(symbols + 1, 0);
        self.column.fresh.iter().for_each(|fresh| self.counts[group(fresh)] += 1);
        let mut from = self.firsts.len() as u32;
        let mut total = from;
        self.counts.iter_mut().for_each(|count| total += core::mem::replace(count, total));
        self.firsts.resize(total as usize, First::default());
        for (piece, fresh) in (base..).zip(&self.column.fresh) {
            let (at, found) = (&mut self.counts[group(fresh)], &pieces.pieces[piece as usize]);
            self.firsts[*at as usize] = First { cost: found.cost, start: found.start, piece };
            *at += 1;
        }

        let mut work = 0;
        while from < total {
            let fresh = self.column.get(self.firsts[from as usize].piece);
            let (symbol, to) = (fresh.symbol, self.counts[group(fresh)]);
            let firsts = &self.firsts[from as usize..to as usize];
            for step in cover.pairs.after(symbol).iter().filter(|step| has(next.begins, step.rest)) {
                work += firsts.len();
                let latest = &mut self.column.latest;
                if firsts.iter().all(|first| latest[first.start as usize * symbols + step.parent as usize] == NONE) {
                    continue;
                }
                let at = end as usize * symbols + step.rest as usize;
                let next = core::mem::replace(&mut self.waiting_for[at], self.waiting.len() as u32);
                self.waiting.push(Waiting { next, parent: step.parent, segment: step.segment, from, to });
                if next == NONE {
                    latest[at] = PREDICTED;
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
                if has(next.begins, corner) && core::mem::replace(&mut latest[corner as usize], PREDICTED) == NONE {
                    self.wanted.push(corner);
                }
            }
        }
    }
}
