//! Runs the method that a grammar chose.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::chart::Chart;
use super::components::Components;
use super::glr::Glr;
use super::lr::Lr;
use super::matching::{Matching, Search};
use super::pieces::Pieces;
use super::readings::Source;
use super::{Engine, Language, Stop, reject, spell};
use crate::budget::{Budget, Meter};
use crate::derivation::{Derivation, RuleInfo};
use crate::error::{ParseError, too_large};
use crate::forest::{self, Forest, Item, Token};
use crate::ids::MAX_IDS;

/// The slack allowed in one search after another, until a derivation turns up.
const LIMITS: [f64; 6] = [0.0, 1.5, 3.0, 6.0, 12.0, f64::INFINITY];

/// More than the rounding in a sum of costs.
const MARGIN: f64 = 1e-6;

/// A sentence, and the grammar to read it with.
pub struct Job<'g, 's, S, F> {
    /// The grammar's tables.
    pub language: &'g Language,
    /// What derivations need to know of its rules.
    pub infos: &'g [RuleInfo],
    /// The number of each of its words.
    pub number: F,
    /// The sentence.
    pub tokens: &'s [S],
}

/// The buffers of every method. They belong to one grammar.
#[derive(Clone, Debug, Default)]
pub struct Parser {
    /// The limits of `glr` and of the chart.
    pub budget: Budget,
    words: Vec<u32>,
    lr: Lr,
    glr: Glr,
    chart: Chart,
    tree: Components,
    pieces: Pieces,
    matching: Matching,
    /// The rules of the derivation found, each after its children.
    applied: Vec<u32>,
}

/// How much of the forest is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Any,
    Best,
    All,
}

impl Parser {
    /// Membership alone.
    pub fn recognize<S: AsRef<str>>(
        &mut self,
        job: &Job<'_, '_, S, impl Fn(&str) -> Option<u32>>,
    ) -> Result<(), ParseError> {
        self.run(job, Goal::Any).map(drop)
    }

    /// The derivation of the greatest weight.
    pub fn derive<'g, S: AsRef<str>, R>(
        &mut self,
        job: &Job<'g, '_, S, impl Fn(&str) -> Option<u32>>,
    ) -> Result<Derivation<'g, R>, ParseError> {
        self.run(job, Goal::Best)?;
        let (tape, root) = spell::tape(&job.language.written, &job.language.rules, self.applied.iter().copied());
        if tape.words.len() > MAX_IDS {
            return Err(too_large("numbers in a derivation"));
        }
        Ok(tape.finish(root, job.infos))
    }

    /// All derivations.
    pub fn forest<'g, S: AsRef<str>, R>(
        &mut self,
        job: &Job<'g, '_, S, impl Fn(&str) -> Option<u32>>,
    ) -> Result<Forest<'g, R>, ParseError> {
        let root = self.run(job, Goal::All)?.expect("a search for all derivations builds a forest");
        let (language, used) = (job.language, self.matching.used.clone());
        let log_weights = self.log_weights(language).into();
        let decode = move |tokens: &[Token]| {
            spell::tape(&language.written, &language.rules, rules_of(tokens.iter().copied(), &used))
        };
        Ok(forest::new(core::mem::take(&mut self.matching.packed), root, log_weights, job.infos, Box::new(decode)))
    }

    fn run<S: AsRef<str>>(
        &mut self,
        job: &Job<'_, '_, S, impl Fn(&str) -> Option<u32>>,
        goal: Goal,
    ) -> Result<Option<Item>, ParseError> {
        let Job { language, tokens, number, .. } = job;
        if tokens.len() > MAX_IDS {
            return Err(too_large("tokens in a sentence"));
        }
        self.words.clear();
        self.words.reserve(tokens.len());
        self.words.extend(tokens.iter().map_while(|token| number(token.as_ref())));
        let known = self.words.len();
        let outcome = if known < tokens.len() { Err(Stop::Stuck(known)) } else { self.accept(language, goal) };
        outcome.map_err(|stop| match stop {
            Stop::Exhausted(exhausted) => exhausted.into(),
            Stop::Clash(clash, sole) => reject::disagreement(language, clash, sole),
            Stop::Stuck(position) => {
                let found = tokens.get(position).map(|token| (token.as_ref(), position < known));
                reject::unexpected(language, position, found, &self.expected(language, position).unwrap_or_default())
            }
        })
    }

    /// Gives the root of the forest, if one was built.
    fn accept(&mut self, language: &Language, goal: Goal) -> Result<Option<Item>, Stop> {
        let Language { rules, gaps, .. } = language;
        let mut meter = Meter::new(self.budget, self.words.len());
        let root = match &language.engine {
            Engine::Lr(table) if goal != Goal::All => {
                let root = self.lr.run(table, rules, &self.words, &mut self.tree).map_err(Stop::Stuck)?;
                self.applied.clear();
                let checked = self.tree.check(rules, *gaps, root, |rule| self.applied.push(rule));
                self.applied.reverse();
                return checked.map(|()| None).map_err(|clash| Stop::Clash(clash, true));
            }
            Engine::Lr(table) | Engine::Glr(table) => {
                self.glr.run((table, rules), &self.words, &mut self.pieces, &mut meter)?
            }
            Engine::Chart(cover) => self.chart.run(cover, &self.words, &mut self.pieces, &mut meter)?,
        };
        if let Some(item) = self.search(language, root, goal, &mut meter)? {
            return Ok(Some(item));
        }
        self.pieces.first_tree(rules, root, &mut self.tree);
        let clash = self.tree.check(rules, *gaps, 0, drop).expect_err("no reading of the sentence is a derivation");
        Err(Stop::Clash(clash, matches!(language.engine, Engine::Lr(_))))
    }

    /// Searches with more and more slack, until what was left out cannot change the answer.
    fn search(&mut self, language: &Language, root: u32, goal: Goal, meter: &mut Meter) -> Result<Option<Item>, Stop> {
        let costs = if let Engine::Chart(cover) = &language.engine { &cover.costs[..] } else { &[] };
        let source = Source { pieces: &self.pieces, rules: &language.rules, costs };
        let mut limit = if goal == Goal::All || costs.is_empty() { f64::INFINITY } else { LIMITS[0] };
        loop {
            let search = Search { source, gaps: language.gaps, root, limit: limit + 2.0 * MARGIN };
            let found = self.matching.search(search, meter)?;
            let mut slack = f64::INFINITY;
            match found {
                Some(_) if goal != Goal::Best => return Ok(found),
                Some(item) => {
                    let best = forest::best_tokens(&self.matching.packed, item, &self.log_weights(language));
                    self.applied.clear();
                    self.applied.extend(rules_of(best, &self.matching.used));
                    let log_weight: f64 = self.applied.iter().map(|&rule| language.log_weights[rule as usize]).sum();
                    slack = -log_weight - self.pieces.pieces[root as usize].cost;
                }
                None => {}
            }
            if !self.matching.pruned() || slack <= limit + MARGIN {
                return Ok(found);
            }
            limit = LIMITS.into_iter().find(|&next| next > limit).map_or(slack, |next| next.min(slack));
        }
    }

    /// The weight of each token of the forest.
    fn log_weights(&self, language: &Language) -> Vec<f64> {
        self.matching.used.iter().map(|&rule| language.log_weights[rule as usize]).collect()
    }

    /// The lookaheads that could stand at `position`.
    fn expected(&mut self, language: &Language, position: usize) -> Result<Vec<u32>, Stop> {
        let (rules, words) = (&language.rules, &self.words[..position]);
        let meter = &mut Meter::new(self.budget, self.words.len());
        match &language.engine {
            Engine::Lr(table) => Ok(self.lr.expected(table, rules, words, &mut self.tree)),
            Engine::Glr(table) => self.glr.expected((table, rules), words, &mut self.pieces, meter),
            Engine::Chart(cover) => self.chart.expected(cover, words, &mut self.pieces, meter),
        }
    }
}

fn rules_of(tokens: impl Iterator<Item = Token>, used: &[u32]) -> impl Iterator<Item = u32> {
    tokens.filter_map(|token| if let Token::Rule(token) = token { Some(used[token as usize]) } else { None })
}
