//! Runs the method that a grammar chose.
//!
//! Every pass clears its buffers when it begins and not when it ends, so a parser may be used again after any error.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::lr::Lr;
use super::search::{Goal, Searcher, rules_of};
use super::stop::Stop;
use super::{reject, spell};
use hrg_general::budget::{Budget, Meter};
use hrg_general::forest::{self, Forest, Item, Token};
use hrg_runtime::derivation::{Derivation, RuleInfo};
use hrg_runtime::error::{ParseError, too_large};
use hrg_runtime::ids::MAX_IDS;
use hrg_tables::lcfrs::{Engine, Language};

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
    /// Made on first use, so that `lr` does not pay for it.
    searcher: Option<Box<Searcher>>,
    /// The rules of the derivation found, each after its children.
    applied: Vec<u32>,
}

impl Parser {
    /// Membership alone.
    pub fn recognize<S: AsRef<str>>(
        &mut self,
        job: &Job<'_, '_, S, impl Fn(&str) -> Option<u32>>,
    ) -> Result<(), ParseError> {
        self.run(job, Self::find_any)
    }

    /// The derivation of the greatest weight.
    pub fn derive<'g, S: AsRef<str>, R>(
        &mut self,
        job: &Job<'g, '_, S, impl Fn(&str) -> Option<u32>>,
    ) -> Result<Derivation<'g, R>, ParseError> {
        self.run(job, Self::find_best)?;
        let (tape, root) = spell::tape(&job.language.written, &job.language.rules, &self.applied);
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
        let root = self.run(job, |parser, language| parser.search(language, Goal::All))?;
        let language = job.language;
        let searcher = self.searcher.get_or_insert_default();
        let log_weights = searcher.log_weights(language).into();
        let used = searcher.matching.used.clone();
        let decode = move |tokens: &[Token]| {
            let applied: Vec<u32> = rules_of(tokens.iter().copied(), &used).collect();
            spell::tape(&language.written, &language.rules, &applied)
        };
        Ok(forest::new(core::mem::take(&mut searcher.matching.packed), root, log_weights, job.infos, Box::new(decode)))
    }

    /// Numbers the words, calls `find`, and explains a failure.
    fn run<S: AsRef<str>, T>(
        &mut self,
        job: &Job<'_, '_, S, impl Fn(&str) -> Option<u32>>,
        find: fn(&mut Self, &Language) -> Result<T, Stop>,
    ) -> Result<T, ParseError> {
        let Job { language, tokens, number, .. } = job;
        if tokens.len() > MAX_IDS {
            return Err(too_large("tokens in a sentence"));
        }
        self.words.clear();
        self.words.reserve(tokens.len());
        self.words.extend(tokens.iter().map_while(|token| number(token.as_ref())));
        let known = self.words.len();
        let outcome = if known < tokens.len() { Err(Stop::Stuck(known)) } else { find(self, language) };
        outcome.map_err(|stop| match stop {
            Stop::Exhausted(exhausted) => exhausted.into(),
            Stop::Clash { clash, sole } => reject::disagreement(language, clash, sole),
            Stop::Stuck(position) => {
                let found = tokens.get(position).map(|token| (token.as_ref(), position < known));
                reject::unexpected(language, position, found, &self.expected(language, position))
            }
        })
    }

    fn find_any(&mut self, language: &Language) -> Result<(), Stop> {
        let Engine::Lr(table) = &language.engine else { return self.search(language, Goal::Any).map(drop) };
        self.lr.run(table, &language.rules, &self.words).map_err(Stop::Stuck)?;
        self.lr.tree.check(&language.rules, language.gaps, drop).map_err(|clash| Stop::Clash { clash, sole: true })
    }

    fn find_best(&mut self, language: &Language) -> Result<(), Stop> {
        let Engine::Lr(table) = &language.engine else {
            let mut applied = core::mem::take(&mut self.applied);
            let found = self.search(language, Goal::Best(&mut applied));
            self.applied = applied;
            return found.map(drop);
        };
        self.lr.run(table, &language.rules, &self.words).map_err(Stop::Stuck)?;
        self.applied.clear();
        self.applied.reserve(self.lr.tree.nodes.len());
        let checked = self.lr.tree.check(&language.rules, language.gaps, |rule| self.applied.push(rule));
        self.applied.reverse();
        checked.map_err(|clash| Stop::Clash { clash, sole: true })
    }

    fn search(&mut self, language: &Language, goal: Goal<'_>) -> Result<Item, Stop> {
        let meter = &mut Meter::new(self.budget, self.words.len());
        self.searcher.get_or_insert_default().run(language, &self.words, goal, meter)
    }

    /// The lookaheads that could stand at `position`, as far as they can be found.
    fn expected(&mut self, language: &Language, position: usize) -> Vec<u32> {
        let words = &self.words[..position];
        if let Engine::Lr(table) = &language.engine {
            return self.lr.expected(table, &language.rules, words);
        }
        let meter = &mut Meter::new(self.budget, self.words.len());
        self.searcher.get_or_insert_default().expected(language, words, meter).unwrap_or_default()
    }
}
