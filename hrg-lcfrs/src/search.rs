//! Both passes of `glr` and of the chart.
//!
//! The chart's costs are lower bounds, and the best derivation is seldom far above them. So the second pass first
//! allows no slack, and is repeated with more until the derivation that it finds is within what it allowed.

use alloc::vec::Vec;

use super::chart::Chart;
use super::glr::Glr;
use super::matching::{Matching, Search};
use super::pieces::{PieceId, Pieces};
use super::readings::Source;
use super::stop::Stop;
use hrg_general::budget::Meter;
use hrg_general::forest::{self, Item, Token};
use hrg_tables::lcfrs::{Engine, Language};

/// The slack allowed in one search after another, until a derivation turns up.
const LIMITS: [f64; 6] = [0.0, 1.5, 3.0, 6.0, 12.0, f64::INFINITY];

/// More than the rounding in a sum of costs.
const MARGIN: f64 = 1e-6;

/// How much of the forest is wanted.
pub(super) enum Goal<'a> {
    Any,
    /// The best derivation, as its rules, each after its children.
    Best(&'a mut Vec<u32>),
    All,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Searcher {
    glr: Glr,
    chart: Chart,
    pieces: Pieces,
    pub matching: Matching,
}

impl Searcher {
    /// Builds as much of the forest as the goal needs, and gives its root.
    pub fn run(&mut self, language: &Language, words: &[u32], goal: Goal<'_>, meter: &mut Meter) -> Result<Item, Stop> {
        let Language { rules, gaps, engine, .. } = language;
        let (root, costs) = match engine {
            Engine::Lr(table) | Engine::Glr(table) => {
                (self.glr.run(table, rules, words, &mut self.pieces, meter)?, &[][..])
            }
            Engine::Chart(cover) => (self.chart.run(cover, words, &mut self.pieces, meter)?, &cover.costs[..]),
        };
        self.deepen(language, root, costs, goal, meter)?.ok_or_else(|| {
            let checked = self.pieces.first_tree(rules, root).check(rules, *gaps, drop);
            let clash = checked.expect_err("no reading is a derivation");
            Stop::Clash { clash, sole: matches!(engine, Engine::Lr(_)) }
        })
    }

    /// The lookaheads that can follow `words`.
    pub fn expected(&mut self, language: &Language, words: &[u32], meter: &mut Meter) -> Result<Vec<u32>, Stop> {
        match &language.engine {
            Engine::Lr(table) | Engine::Glr(table) => {
                self.glr.expected(table, &language.rules, words, &mut self.pieces, meter)
            }
            Engine::Chart(cover) => self.chart.expected(cover, words, &mut self.pieces, meter),
        }
    }

    /// Searches with more and more slack, until what was left out cannot change the answer.
    fn deepen(
        &mut self,
        language: &Language,
        root: PieceId,
        costs: &[f64],
        mut goal: Goal<'_>,
        meter: &mut Meter,
    ) -> Result<Option<Item>, Stop> {
        let source = Source { pieces: &self.pieces, rules: &language.rules, costs };
        let mut limit = if matches!(goal, Goal::All) || costs.is_empty() { f64::INFINITY } else { LIMITS[0] };
        loop {
            // One margin for what is accepted below, and one for the search's own rounding.
            let search = Search { source, gaps: language.gaps, root, limit: limit + 2.0 * MARGIN };
            let found = self.matching.search(search, meter)?;
            let slack = match (found, &mut goal) {
                (None, _) => f64::INFINITY,
                (Some(item), Goal::Best(applied)) => {
                    let best = forest::best_tokens(&self.matching.packed, item, &self.log_weights(language));
                    applied.clear();
                    applied.extend(rules_of(best, &self.matching.used));
                    let log_weight: f64 = applied.iter().map(|&rule| language.log_weights[rule as usize]).sum();
                    -log_weight - self.pieces.pieces[root].cost
                }
                (Some(_), _) => return Ok(found),
            };
            if !self.matching.pruned() || slack <= limit + MARGIN {
                return Ok(found);
            }
            limit = LIMITS.into_iter().find(|&next| next > limit).map_or(slack, |next| next.min(slack));
        }
    }

    /// The weight of each token of the forest.
    pub fn log_weights(&self, language: &Language) -> Vec<f64> {
        self.matching.used.iter().map(|&rule| language.log_weights[rule as usize]).collect()
    }
}

/// The rules that the tokens of a forest stand for.
pub(super) fn rules_of(tokens: impl Iterator<Item = Token>, used: &[u32]) -> impl Iterator<Item = u32> {
    tokens.filter_map(|token| if let Token::Rule(token) = token { Some(used[token as usize]) } else { None })
}
