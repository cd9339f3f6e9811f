//! The best derivation of every item.

use alloc::{vec, vec::Vec};

use super::order::{Group, Order};
use super::packed::{Item, Packed, Piece, Token};

/// A logarithm in fixed point. Unlike floats these add up to the same sum in any order, so ties are real ties.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score(i128);

impl Score {
    const ONE: f64 = (1_u64 << 60) as f64;
    /// Stands for the logarithm of zero.
    const FLOOR: i128 = -1 << 110;
    /// What rounding can add to a cycle whose weights multiply to one, such as 0.1 and 10.
    const NOISE: Self = Self(1 << 20);

    fn new(log_weight: f64) -> Self {
        Self(((log_weight * Self::ONE) as i128).max(Self::FLOOR))
    }

    pub fn plus(self, other: Self) -> Self {
        Self(if self.0.min(other.0) == Self::FLOOR {
            Self::FLOOR
        } else {
            self.0.saturating_add(other.0).max(Self::FLOOR)
        })
    }

    pub fn log_weight(self) -> f64 {
        if self.0 == Self::FLOOR { f64::NEG_INFINITY } else { self.0 as f64 / Self::ONE }
    }
}

const NO_PICK: u32 = u32::MAX;

pub(super) struct Best {
    rules: Vec<Score>,
    pub scores: Vec<Score>,
    /// The alternative that each item's best derivation takes.
    pub picks: Vec<u32>,
    /// Whether some cycle gains weight, so that no derivation is the best.
    pub unbounded: bool,
}

impl Best {
    pub fn new(packed: &Packed, root: Item, log_weights: &[f64]) -> Self {
        let mut best = Self {
            rules: log_weights.iter().map(|&weight| Score::new(weight)).collect(),
            scores: vec![Score::default(); packed.len()],
            picks: vec![NO_PICK; packed.len()],
            unbounded: false,
        };
        for group in Order::new(packed, root).groups() {
            if group.cyclic {
                best.settle(packed, group);
            } else {
                best.improve(packed, group.members[0] as usize);
            }
        }
        best
    }

    /// The best score of a piece.
    pub fn score(&self, piece: Piece) -> Score {
        match (piece.index(), piece.token()) {
            (Some(item), _) => self.scores[item],
            (_, Some(Token::Rule(rule))) => self.rules[rule as usize],
            _ => Score::default(),
        }
    }

    /// Picks the best alternative whose items have a derivation already, and tells whether that changed anything.
    fn improve(&mut self, packed: &Packed, item: usize) -> bool {
        let mut found = None;
        for (id, pieces @ [left, right]) in packed.alternatives(item) {
            if pieces.iter().filter_map(|piece| piece.index()).all(|child| self.picks[child] != NO_PICK) {
                let score = self.score(left).plus(self.score(right));
                if found.is_none_or(|(best, _)| score >= best) {
                    found = Some((score, id));
                }
            }
        }
        let bar = Score(self.scores[item].0.saturating_add(Score::NOISE.0));
        let better = found.filter(|&(score, _)| self.picks[item] == NO_PICK || score > bar);
        if let Some(better) = better {
            (self.scores[item], self.picks[item]) = better;
        }
        better.is_some()
    }

    /// Bellman and Ford's algorithm on one cycle. If it gains weight, the picks are the first that were found.
    fn settle(&mut self, packed: &Packed, group: Group<'_>) {
        let mut changed = true;
        while core::mem::take(&mut changed) {
            for item in group.items() {
                changed |= self.picks[item] == NO_PICK && self.improve(packed, item);
            }
        }
        let finite: Vec<_> = group.items().map(|item| (self.scores[item], self.picks[item])).collect();
        for _ in 0..=finite.len() {
            let improved = group.items().filter(|&item| self.improve(packed, item)).count();
            if group.items().any(|item| self.scores[item].0 > -Score::FLOOR) {
                break;
            } else if improved == 0 {
                return;
            }
        }
        self.unbounded = true;
        for (item, first) in group.items().zip(finite) {
            (self.scores[item], self.picks[item]) = first;
        }
    }
}
