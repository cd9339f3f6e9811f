//! Finds the parts of a graph, for a grammar that was loaded at run time.

use super::graph::Graph;
use super::labelled::Labelled;
use super::loaded::{Loaded, Sought};
use super::parser::Derivation;
use hrg_general::budget::Budget;
use hrg_lowered::{Links, Match, matched, restored};
use hrg_runtime::ParseError;
use hrg_runtime::derivation::into_tape;
use std::vec::Vec;

/// Searches graphs for one part, as the macro's `find_…` does. [`Grammar::finder`](super::Grammar::finder) makes one.
///
/// ```
/// let text = "grammar g; #[find] Chain(a, z) -> e(a, z) | e(a, m) Chain(m, z);";
/// let grammar = hrg::dynamic::Grammar::load(text, &Default::default())?;
/// let mut chains = grammar.finder("Chain").expect("it has #[find]");
/// let found = chains.find(&"e(a, b) e(b, c) f(c, d) e(d, a)".parse()?)?;
/// assert_eq!((found.len(), found[0].edges.len()), (1, 3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Finder<'g> {
    grammar: &'g Loaded,
    sought: &'g Sought,
    parser: hrg_general::Parser,
}

impl<'g> Finder<'g> {
    pub(super) fn new(grammar: &'g Loaded, sought: &'g Sought) -> Self {
        Self { grammar, sought, parser: hrg_general::Parser::new(sought.program().clone()) }
    }

    /// Sets how much work and memory it may spend on one graph.
    #[must_use]
    pub fn with_budget(mut self, budget: Budget) -> Self {
        self.parser.budget = budget;
        self
    }

    /// The largest occurrences of the part. They share no edge, and come in the order of their first edges.
    ///
    /// # Errors
    ///
    /// Says that the budget is spent.
    pub fn find(&mut self, graph: &Graph) -> Result<Vec<Match<'g, usize>>, ParseError> {
        Ok(self.derivations(graph)?.into_iter().map(|derivation| matched(derivation, ())).collect())
    }

    fn derivations(&mut self, graph: &Graph) -> Result<Vec<Derivation<'g>>, ParseError> {
        if let Some((kept, originals)) = self.grammar.without_ignored(graph) {
            let rules = self.grammar.written_rules();
            let found = self.derivations(&kept).map_err(|error| originals.error(error))?.into_iter().map(into_tape);
            return Ok(found.map(|(tape, root)| originals.tape(tape, rules).finish(root, rules)).collect());
        }
        let terminals: Vec<u32> = self.grammar.terminals_of(graph).collect();
        let restorations = &self.sought.lowered.restorations;
        let found =
            self.parser.find(&Labelled { graph, terminals: &terminals, original: None }, &restorations[0].from)?;
        found.into_iter().map(|derivation| restored(derivation, restorations, &Links::default())).collect()
    }
}
