//! What the commands need from a kind of grammar. [`graphs`](crate::graphs) and [`lcfrs`](crate::lcfrs) supply it.

use hrg::{Budget, Derivation, Forest, ParseError};
use hrg_formats::{Element, Format};

use crate::args::{BudgetArgs, Request};
use crate::input::Unit;
use crate::parsed::Parsed;
use crate::picture::Picture;

/// A grammar that is ready to answer one [`Request`] about any number of inputs.
pub trait Engine: Send + Sync {
    /// The format that its graphs are likeliest to have. `None` if it parses sentences.
    fn format(&self) -> Option<Format>;

    /// A parser for one thread.
    fn worker(&self) -> Box<dyn Worker + '_>;
}

pub trait Worker {
    /// Parses one graph or sentence, and calls `report`.
    fn parse(&mut self, input: Unit<'_>, report: &mut dyn FnMut(Outcome<'_>));
}

/// What a parser says about one input.
pub struct Outcome<'a> {
    pub input: &'a dyn Parsed,
    pub answer: Result<Answer<'a>, ParseError>,
    /// The nodes and edges of the file that a rejection is about, in a format that lists them.
    pub concerned: Vec<Element<'a>>,
    /// The moves, a line each, if they were asked for.
    pub trace: Option<Vec<String>>,
}

/// What was asked about an input that is accepted.
#[derive(Default)]
pub struct Answer<'a> {
    /// The best first. Empty for a brief request.
    pub derivations: Vec<Derivation<'a, usize>>,
    /// With `--best`, their weights.
    pub log_weights: Vec<f64>,
    /// With `--count`, a decimal number or `infinite`.
    pub count: Option<String>,
}

impl<'a> From<Derivation<'a, usize>> for Answer<'a> {
    fn from(derivation: Derivation<'a, usize>) -> Answer<'a> {
        Answer { derivations: vec![derivation], ..Answer::default() }
    }
}

impl<'a> Answer<'a> {
    /// The answer to `--best` and `--count`.
    pub fn from_forest(forest: &Forest<'a, usize>, request: Request) -> Answer<'a> {
        let mut answer = Answer { count: request.count.then(|| forest.count().to_string()), ..Answer::default() };
        match request.best {
            Some(wanted) => (answer.log_weights, answer.derivations) = forest.ranked().take(wanted.get()).unzip(),
            None if request.brief => {}
            None => answer.derivations.push(forest.best()),
        }
        answer
    }
}

/// What `hrg check` prints.
#[derive(Default)]
pub struct Verdict {
    pub ok: bool,
    /// The method that was chosen, or else the first that was tried. `None` if the grammar cannot be read.
    pub parser: Option<String>,
    pub automaton: Option<Counts>,
    /// Each method, and what it makes of the grammar in a few words.
    pub methods: Vec<(String, String)>,
    /// With `--states`, the text of the states.
    pub states: String,
    /// Errors and warnings, from [`GrammarFile::render`](crate::grammar_file::GrammarFile::render).
    pub rendered: String,
}

/// The size of an automaton.
pub struct Counts {
    pub states: usize,
    pub items: usize,
    pub transitions: usize,
    /// The states that have one.
    pub conflicts: usize,
    pub start_nodes: Vec<String>,
}

/// A picture of a grammar, and whether that grammar passes.
pub struct Drawing {
    pub picture: Picture,
    pub ok: bool,
}

impl Request {
    /// Whether the answer needs all derivations.
    pub fn needs_forest(self) -> bool {
        self.best.is_some() || self.count
    }
}

impl BudgetArgs {
    pub fn budget(self) -> Budget {
        let budget = self.budget.map_or_else(Budget::default, |steps| Budget::default().with_steps(steps));
        self.budget_memory.map_or(budget, |mebibytes| budget.with_bytes(mebibytes.saturating_mul(1 << 20)))
    }
}
