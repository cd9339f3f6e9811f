//! A parser for a grammar that was loaded at run time.

use super::interpreter::Interpreter;
use super::labelled::Labelled;
use super::{Derivation, Grammar, Graph};
use crate::{Budget, Forest, ParseError};
use hrg_analysis::predictive::plan::Purpose;
use hrg_runtime::predictive::Buffers;
use std::vec::Vec;

/// A parser that keeps its memory from one graph to the next. [`Grammar::parser`] makes one.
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
    grammar: &'g Grammar,
    budget: Budget,
    /// The terminal of each kind of edge in the latest graph.
    terminals: Vec<u32>,
    buffers: Buffers,
    general: Option<hrg_general::Parser>,
}

impl<'g> Parser<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        Self { grammar, budget: Budget::default(), terminals: Vec::new(), buffers: Buffers::default(), general: None }
    }

    /// Sets how much work and memory the general method may spend on one graph. The others need no budget.
    #[must_use]
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// As [`Grammar::recognize`].
    ///
    /// # Errors
    ///
    /// Says where and why the graph is not in the language.
    pub fn recognize(&mut self, graph: &Graph) -> Result<(), ParseError> {
        if let Some(interpreter) = self.interpreter(graph) {
            return interpreter.recognize();
        }
        let (parser, input) = self.general(graph);
        parser.recognize(&input)
    }

    /// As [`Grammar::derive`].
    ///
    /// # Errors
    ///
    /// Says where and why the graph is not in the language.
    pub fn derive(&mut self, graph: &Graph) -> Result<Derivation<'g>, ParseError> {
        let rules = &self.grammar.rules;
        if let Some(interpreter) = self.interpreter(graph) {
            return interpreter.record(Purpose::Derive, rules, &mut |_, _| {});
        }
        let (parser, input) = self.general(graph);
        parser.derive(&input, rules)
    }

    /// As [`Grammar::forest`].
    ///
    /// # Errors
    ///
    /// Says where and why the graph is not in the language, or that the budget is spent.
    pub fn forest(&mut self, graph: &Graph) -> Result<Forest<'g, usize>, ParseError> {
        let rules = &self.grammar.rules;
        let (parser, input) = self.general(graph);
        parser.forest(&input, rules)
    }

    fn label(&mut self, graph: &Graph) {
        self.terminals.clear();
        let kinds = (0..).zip(&graph.kinds);
        self.terminals.extend(kinds.map(|(kind, &(_, arity))| self.grammar.terminal(graph.spelling(kind), arity)));
    }

    pub(super) fn interpreter<'a>(&'a mut self, graph: &'a Graph) -> Option<Interpreter<'a>> {
        let programs = self.grammar.predictive.as_deref()?;
        self.label(graph);
        let input = Labelled { graph, terminals: &self.terminals };
        Some(Interpreter { programs, labels: &self.grammar.labels, input, buffers: &mut self.buffers })
    }

    fn general<'a>(&'a mut self, graph: &'a Graph) -> (&'a mut hrg_general::Parser, Labelled<'a>) {
        self.label(graph);
        let parser = self.general.get_or_insert_with(|| hrg_general::Parser::new(self.grammar.general().clone()));
        parser.budget = self.budget;
        (parser, Labelled { graph, terminals: &self.terminals })
    }
}
