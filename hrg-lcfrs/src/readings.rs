//! The ways to read one piece as a whole segment.

use alloc::vec::Vec;
use core::ops::Range;

use super::pieces::Pieces;
use super::rules::{NONE, Rules};
use super::{Stop, charge};
use hrg_general::budget::Meter;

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
    pub below: Vec<u32>,
    /// Whether any was left out for its slack.
    pub pruned: bool,
    /// For each symbol on the way down a segment: the link to try next, and the cost before it.
    path: Vec<(u32, f64)>,
    firsts: Vec<u32>,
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
        piece: u32,
        limit: f64,
        (meter, held): (&mut Meter, usize),
    ) -> Result<Range<usize>, Stop> {
        let cost_of = |piece: u32| pieces.pieces.get(piece as usize).map_or(0.0, |piece| piece.cost);
        let from = self.all.len();
        let (mut segment, mut length) = (NONE, 0);
        self.path.clear();
        self.path.push((pieces.pieces[piece as usize].link, -cost_of(piece)));
        self.firsts.clear();
        while let Some((next, before)) = self.path.last_mut() {
            let Some(link) = pieces.links.get(*next as usize) else {
                self.path.pop();
                self.firsts.pop();
                continue;
            };
            *next = link.next;
            let mut cost = *before + cost_of(link.first);
            if self.firsts.is_empty() {
                (segment, length) = (link.segment, rules.length(link.segment));
                cost += costs.get(segment as usize).unwrap_or(&0.0);
            }
            charge(meter, 1, held + self.bytes())?;
            let slack = cost + cost_of(link.rest);
            if slack > limit {
                self.pruned = true;
            } else if self.firsts.len() + 2 < length {
                self.firsts.push(link.first);
                self.path.push((pieces.pieces[link.rest as usize].link, cost));
            } else {
                self.all.push(Reading { slack: slack.max(0.0), segment, below: self.below.len() as u32 });
                self.below.extend(self.firsts.iter().copied());
                self.below.extend([link.first, link.rest]);
            }
        }
        Ok(from..self.all.len())
    }
}
