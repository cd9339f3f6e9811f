//! A parser for a grammar that was loaded at run time.

use super::graph::Graph;
use super::interpreter::{Interpreter, Observer};
use super::labelled::Labelled;
use super::loaded::Loaded;
use super::projection::Projection;
use hrg_analysis::predictive::plan::Purpose;
use hrg_general::budget::Budget;
use hrg_general::forest::{self, Forest};
use hrg_lowered::{Links, Memory, Projector, explained, restore, restored};
use hrg_runtime::derivation::into_tape;
use hrg_runtime::{ParseError, predictive::Buffers};
use std::vec::Vec;

/// A derivation that names each rule by its position among the grammar's alternatives, counted from 0.
///
/// ```
/// let grammar = hrg::dynamic::Grammar::load("grammar g; Z() -> a(x) | b(x);", &Default::default())?;
/// let derivation: hrg::dynamic::Derivation<'_> = grammar.derive(&"b(n)".parse()?)?;
/// assert_eq!((derivation.root().rule(), derivation.root().name()), (1, "Z1"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type Derivation<'g> = hrg_runtime::Derivation<'g, usize>;

/// A parser that keeps its memory from one graph to the next. [`Grammar::parser`](super::Grammar::parser) makes one.
///
/// ```
/// let grammar = hrg::dynamic::Grammar::load("grammar g; Z() -> e(x, y);", &Default::default())?;
/// let mut parser = grammar.parser();
/// assert!(parser.recognize(&"e(a, b)".parse()?).is_ok());
/// assert!(parser.recognize(&"e(a, a)".parse()?).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Parser<'g> {
    /// The terminal of each kind of edge in the latest graph.
    terminals: Vec<u32>,
    references: Memory,
    methods: Methods<'g>,
}

/// The parsers for the lowered grammar.
#[derive(Debug)]
struct Methods<'g> {
    grammar: &'g Loaded,
    budget: Budget,
    buffers: Buffers,
    general: Option<hrg_general::Parser>,
}

/// Whether a parse is to give what its derivation is restored with.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Verdict,
    Links,
}

impl<'g> Parser<'g> {
    pub(super) fn new(grammar: &'g Loaded) -> Self {
        let methods = Methods { grammar, budget: Budget::default(), buffers: Buffers::default(), general: None };
        Self { terminals: Vec::new(), references: Memory::default(), methods }
    }

    /// Sets how much work and memory the general method may spend on one graph. The others need no budget.
    #[must_use]
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { methods: Methods { budget, ..self.methods }, ..self }
    }

    /// As [`Grammar::recognize`](super::Grammar::recognize).
    ///
    /// # Errors
    ///
    /// Says where and why the graph is not in the language.
    pub fn recognize(&mut self, graph: &Graph) -> Result<(), ParseError> {
        if let Some((kept, originals)) = self.methods.grammar.without_ignored(graph) {
            return self.recognize(&kept).map_err(|error| originals.error(error));
        }
        let verdict = self.run(graph, Wanted::Verdict, |methods, input| match methods.interpreter(input) {
            Some(interpreter) => interpreter.recognize(),
            None => methods.general().recognize(&input),
        });
        verdict.map(drop)
    }

    /// As [`Grammar::derive`](super::Grammar::derive).
    ///
    /// # Errors
    ///
    /// Says where and why the graph is not in the language.
    pub fn derive(&mut self, graph: &Graph) -> Result<Derivation<'g>, ParseError> {
        self.record(graph, Purpose::Derive, &mut |_, _| {})
    }

    pub(super) fn record(
        &mut self,
        graph: &Graph,
        purpose: Purpose,
        observer: Observer<'_>,
    ) -> Result<Derivation<'g>, ParseError> {
        if let Some((kept, originals)) = self.methods.grammar.without_ignored(graph) {
            let derivation = self.record(&kept, purpose, observer).map_err(|error| originals.error(error))?;
            let (tape, root) = into_tape(derivation);
            let rules = self.methods.grammar.written_rules();
            return Ok(originals.tape(tape, rules).finish(root, rules));
        }
        let Loaded { rules, lowered, .. } = self.methods.grammar;
        let (derivation, links) =
            self.run(graph, Wanted::Links, |methods, input| match methods.interpreter(input) {
                Some(interpreter) => interpreter.record(purpose, rules, observer),
                None => methods.general().derive(&input, rules),
            })?;
        restored(derivation, &lowered.restorations, &links)
    }

    /// As [`Grammar::forest`](super::Grammar::forest).
    ///
    /// # Errors
    ///
    /// Says where and why the graph is not in the language, or that the budget is spent.
    pub fn forest(&mut self, graph: &Graph) -> Result<Forest<'g, usize>, ParseError> {
        let grammar = self.methods.grammar;
        if let Some((kept, originals)) = grammar.without_ignored(graph) {
            let all = self.forest(&kept).map_err(|error| originals.error(error))?;
            let rules = grammar.written_rules();
            return Ok(forest::restored(all, rules, move |tape, root| (originals.tape(tape, rules), root)));
        }
        let (all, links) =
            self.run(graph, Wanted::Links, |methods, input| methods.general().forest(&input, &grammar.rules))?;
        let restore = move |tape, root| restore(&grammar.lowered.restorations, &links, tape, root);
        Ok(forest::restored(all, grammar.written_rules(), restore))
    }

    /// Lets a method parse the graph, or its projection if the grammar has references.
    fn run<T>(
        &mut self,
        graph: &Graph,
        wanted: Wanted,
        parse: impl FnOnce(&mut Methods<'g>, Labelled<'_>) -> Result<T, ParseError>,
    ) -> Result<(T, Links), ParseError> {
        let grammar = self.methods.grammar;
        self.terminals.clear();
        self.terminals.extend(grammar.terminals_of(graph));
        let input = Labelled { graph, terminals: &self.terminals, original: None };
        let parse = |input: Labelled<'_>| {
            parse(&mut self.methods, input).map_err(|error| explained(error, &input, &grammar.labels, grammar.looks()))
        };
        let Some(tables) = &grammar.lowered.references else {
            return Ok((parse(input)?, Links::default()));
        };
        let mut projector = Projector::new(tables, &input, &mut self.references)?;
        let projection = Projection::new(input, tables, grammar.labels.len(), &mut projector)?;
        let result = parse(projection.labelled(&projector));
        let value = projector.conclude(&input, result)?;
        Ok((value, if wanted == Wanted::Links { projector.links(&input) } else { Links::default() }))
    }
}

impl Methods<'_> {
    fn interpreter<'a>(&'a mut self, input: Labelled<'a>) -> Option<Interpreter<'a>> {
        let programs = self.grammar.predictive.as_deref()?;
        Some(Interpreter { programs, labels: &self.grammar.labels, input, buffers: &mut self.buffers })
    }

    fn general(&mut self) -> &mut hrg_general::Parser {
        let parser = self.general.get_or_insert_with(|| hrg_general::Parser::new(self.grammar.general().clone()));
        parser.budget = self.budget;
        parser
    }
}
