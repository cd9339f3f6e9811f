//! Derivations in order of weight, found one at a time (Huang and Chiang 2005, algorithm 3).

use alloc::{collections::BinaryHeap, vec, vec::Vec};
use core::cmp::Reverse;

use hashbrown::HashMap;

use super::best::{Best, Score};
use super::packed::{Item, Packed, Piece, Token};

/// A derivation of an item: an alternative, and which derivation each of its two pieces takes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    score: Score,
    /// Among equal scores, candidates leave the heap in the order they came, so that none waits for ever.
    arrival: Reverse<u64>,
    alternative: u32,
    ranks: [usize; 2],
}

struct Queue {
    found: Vec<Choice>,
    candidates: BinaryHeap<Choice>,
    exhausted: bool,
}

pub(super) struct Ranking<'a> {
    packed: &'a Packed,
    root: Item,
    best: Best,
    /// Only for the items of which more than the best derivation was asked.
    queues: HashMap<usize, Queue>,
    arrivals: u64,
    rank: usize,
}

impl<'a> Ranking<'a> {
    pub fn new(packed: &'a Packed, root: Item, log_weights: &[f64]) -> Self {
        Self { packed, root, best: Best::new(packed, root, log_weights), queues: HashMap::new(), arrivals: 0, rank: 0 }
    }

    /// The derivation of this rank, if it has been found.
    fn choice(&self, item: usize, rank: usize) -> Option<Choice> {
        if rank > 0 {
            return self.queues.get(&item)?.found.get(rank).copied();
        }
        let score = self.best.scores[item];
        let alternative = self.best.picks[item];
        Some(Choice { score, arrival: Reverse(0), alternative, ranks: [0, 0] })
    }

    fn candidate(&mut self, alternative: u32, ranks: [usize; 2]) -> Option<Choice> {
        let mut score = Score::default();
        for (piece, rank) in self.packed.pieces(alternative).into_iter().zip(ranks) {
            score = score.plus(match piece.index() {
                Some(item) => self.choice(item, rank)?.score,
                None if rank == 0 => self.best.score(piece),
                None => return None,
            });
        }
        self.arrivals += 1;
        Some(Choice { score, arrival: Reverse(self.arrivals), alternative, ranks })
    }

    fn queue(&mut self, item: usize) -> &mut Queue {
        if !self.queues.contains_key(&item) {
            let pick = self.best.picks[item];
            let others: Vec<u32> = self.packed.alternatives(item).map(|(id, _)| id).filter(|&id| id != pick).collect();
            let candidates = others.into_iter().rev().filter_map(|id| self.candidate(id, [0, 0])).collect();
            let found = self.choice(item, 0).into_iter().collect();
            self.queues.insert(item, Queue { found, candidates, exhausted: false });
        }
        self.queues.get_mut(&item).expect("inserted above")
    }

    /// Finds one more derivation of `item`. Each item on the stack waits for the successor of a proper part of its own
    /// latest derivation, so this ends even in a cyclic forest.
    fn advance(&mut self, item: usize) {
        let mut stack = vec![item];
        while let Some(&item) = stack.last() {
            let found = &self.queue(item).found;
            let Choice { alternative, ranks: [left, right], .. } = found[found.len() - 1];
            // The left rank moves only while the right one is 0, so that each pair is reached once.
            let successors = [(right == 0).then_some([left + 1, 0]), Some([left, right + 1])];
            let pieces = self.packed.pieces(alternative);
            let missing = (0..2).find_map(|side| {
                let child = pieces[side].index()?;
                let rank = successors[side]?[side];
                let exhausted = self.queues.get(&child).is_some_and(|queue| queue.exhausted);
                (!exhausted && self.choice(child, rank).is_none()).then_some(child)
            });
            if let Some(child) = missing {
                stack.push(child);
                continue;
            }
            let successors = successors.map(|ranks| self.candidate(alternative, ranks?));
            let queue = self.queue(item);
            queue.candidates.extend(successors.into_iter().flatten());
            match queue.candidates.pop() {
                Some(next) => queue.found.push(next),
                None => queue.exhausted = true,
            }
            stack.pop();
        }
    }
}

impl Iterator for Ranking<'_> {
    type Item = (f64, Vec<Token>);

    fn next(&mut self) -> Option<Self::Item> {
        let root = self.root.0 as usize;
        if self.rank > 0 && !self.queue(root).exhausted {
            self.advance(root);
        }
        let score = self.choice(root, self.rank)?.score;
        let mut tokens = Vec::new();
        let mut stack = vec![(Piece::item(self.root), self.rank)];
        while let Some((piece, rank)) = stack.pop() {
            tokens.extend(piece.token());
            if let Some(item) = piece.index() {
                let choice = self.choice(item, rank)?;
                stack.extend(self.packed.pieces(choice.alternative).into_iter().zip(choice.ranks).rev());
            }
        }
        self.rank += 1;
        Some((score.log_weight(), tokens))
    }
}
