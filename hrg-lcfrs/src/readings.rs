//! The ways to read one piece as a whole segment.
//!
//! A piece is split into a first symbol and a rest, and the rest likewise, so a reading is a path down through rests.
//! Each piece knows its least cost, which lets a path be given up as soon as it cannot stay within the limit.

use alloc::vec::Vec;
use core::ops::Range;

use hrg_general::budget::Meter;
use hrg_runtime::ids::NONE;
use hrg_tables::lcfrs::Rules;

use super::pieces::{Link, LinkId, PieceId, Pieces};
use super::stop::{Stop, charge};

/// A segment, with a piece for each of its symbols.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reading {
    /// How much more it costs than the cheapest reading of its piece.
    pub slack: f64,
    pub segment: u32,
    /// Where its pieces begin in [`Readings::below`].
    pub below: u32,
}

/// The pieces of one sentence, and the grammar they were read with.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub pieces: &'a Pieces,
    pub rules: &'a Rules,
    /// The cost of each segment. Those that are missing cost nothing.
    pub costs: &'a [f64],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Readings {
    pub all: Vec<Reading>,
    /// The pieces of all readings, end to end.
    pub below: Vec<PieceId>,
    /// Whether any was left out for its slack.
    pub pruned: bool,
    /// For each symbol on the way down a segment: the link to try next, and the cost before it.
    path: Vec<(LinkId, f64)>,
    /// The pieces of the symbols before the last of those.
    firsts: Vec<PieceId>,
}

impl Readings {
    pub fn clear(&mut self) {
        self.all.clear();
        self.below.clear();
        self.pruned = false;
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.all[..]) + size_of_val(&self.below[..])
    }

    /// Appends the readings of `piece` whose slack is at most `limit`. The parse holds `held` bytes elsewhere.
    pub fn list(
        &mut self,
        Source { pieces, rules, costs }: Source<'_>,
        piece: PieceId,
        limit: f64,
        meter: &mut Meter,
        held: usize,
    ) -> Result<Range<usize>, Stop> {
        let cost_of = |piece: PieceId| pieces.pieces.get(piece.index()).map_or(0.0, |piece| piece.cost);
        let from = self.all.len();
        let mut segment = NONE;
        let mut length = 0;
        self.path.clear();
        self.path.push((pieces.pieces[piece].link, -cost_of(piece)));
        self.firsts.clear();
        while let Some((next, before)) = self.path.last_mut() {
            let Some(Link { next: older, split }) = pieces.links.get(next.index()) else {
                self.path.pop();
                self.firsts.pop();
                continue;
            };
            *next = *older;
            let mut cost = *before + cost_of(split.first);
            if self.firsts.is_empty() {
                segment = split.segment;
                length = rules.length(segment);
                cost += costs.get(segment as usize).unwrap_or(&0.0);
            }
            charge(meter, 1, held + self.bytes())?;
            let slack = cost + cost_of(split.rest);
            if slack > limit {
                self.pruned = true;
            } else if self.firsts.len() + 2 < length {
                // The rest has several symbols, and is split in turn.
                self.firsts.push(split.first);
                self.path.push((pieces.pieces[split.rest].link, cost));
            } else {
                self.all.push(Reading { slack: slack.max(0.0), segment, below: self.below.len() as u32 });
                self.below.extend(self.firsts.iter().copied());
                self.below.extend([split.first, split.rest]);
            }
        }
        Ok(from..self.all.len())
    }
}
