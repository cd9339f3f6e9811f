//! A grammar as users load it.

use super::diagnostics::{Diagnostic, Diagnostics, diagnostics};
use super::finder::Finder;
use super::graph::Graph;
use super::loaded::Loaded;
use super::parser::{Derivation, Parser};
use hrg_analysis::Method;
use hrg_general::forest::Forest;
use hrg_runtime::ParseError;
use std::vec::Vec;

/// How to load a grammar. What is set here overrides its `#[parser(…)]`.
///
/// ```
/// use hrg::dynamic::{Grammar, Method, Options};
///
/// let grammar = Grammar::load("grammar g; Z() -> e(x, y);", &Options::new().method(Method::Ptd))?;
/// assert_eq!(grammar.method(), Method::Ptd);
/// # Ok::<(), hrg::dynamic::Diagnostics>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    pub(super) method: Option<Method>,
    pub(super) as_written: bool,
}

impl Options {
    /// Leaves everything to the grammar's text.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the method.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Keeps the analysis from reordering literals.
    #[must_use]
    pub fn as_written(self, as_written: bool) -> Self {
        Self { as_written, ..self }
    }
}

/// A graph grammar that has passed the analysis.
///
/// ```
/// let grammar = hrg::dynamic::Grammar::load("grammar star; Z() -> hub(x) e(x, y)+;", &Default::default())?;
/// assert!(grammar.recognize(&"e(h, a) hub(h) e(h, b)".parse()?).is_ok());
/// assert!(grammar.recognize(&"hub(h)".parse()?).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Grammar {
    pub(super) loaded: Loaded,
    warnings: Vec<Diagnostic>,
}

impl Grammar {
    /// Reads and analyses the text of a `.hrg` file.
    ///
    /// # Errors
    ///
    /// Gives the errors that the macro would, but for those about types and actions.
    pub fn load(text: &str, options: &Options) -> Result<Self, Diagnostics> {
        let (checked, warnings) = hrg_analysis::Grammar::read(text).map_err(|errors| diagnostics(text, errors))?;
        match from_checked(checked, options) {
            Ok(grammar) => Ok(Self { warnings: diagnostics(text, warnings).0, ..grammar }),
            Err(errors) => Err(diagnostics(text, [errors, warnings].concat())),
        }
    }

    /// The method that parses it.
    #[must_use]
    pub fn method(&self) -> Method {
        self.loaded.method
    }

    /// What is odd about it, though not wrong.
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The graph that its patterns see in a file. It remembers what they took by its attributes.
    #[cfg(feature = "formats")]
    #[must_use]
    pub fn select(&self, document: &hrg_formats::Document) -> Graph {
        super::selection::select(&self.loaded.source, document)
    }

    /// A rejection of the graph that [`select`](Self::select) gave, with the line and the `name` of each node and edge
    /// that it is about.
    #[cfg(feature = "formats")]
    #[must_use]
    pub fn explain(&self, document: &hrg_formats::Document, error: &ParseError) -> hrg_formats::Error {
        hrg_formats::describe_rejection(
            document,
            error,
            &super::selection::concerned(&self.loaded.source, document, error),
        )
    }

    /// A parser that keeps its memory from one graph to the next.
    #[must_use]
    pub fn parser(&self) -> Parser<'_> {
        Parser::new(&self.loaded)
    }

    /// What searches graphs for the nonterminal with this name, if that has `#[find]`.
    #[must_use]
    pub fn finder(&self, part: &str) -> Option<Finder<'_>> {
        let sought =
            self.loaded.sought.iter().find(|sought| self.loaded.source.nonterminals[sought.part].name.text == part);
        sought.map(|sought| Finder::new(&self.loaded, sought))
    }

    /// Decides whether a graph is in the language.
    ///
    /// # Errors
    ///
    /// Says where and why it is not.
    pub fn recognize(&self, graph: &Graph) -> Result<(), ParseError> {
        self.parser().recognize(graph)
    }

    /// Finds how the grammar makes a graph. The general method finds the best way by weight.
    ///
    /// # Errors
    ///
    /// Says where and why it is not in the language.
    pub fn derive(&self, graph: &Graph) -> Result<Derivation<'_>, ParseError> {
        self.parser().derive(graph)
    }

    /// Finds all ways in which the grammar makes a graph. This always uses the general method.
    ///
    /// # Errors
    ///
    /// Says where and why it is not in the language, or that the budget is spent.
    pub fn forest(&self, graph: &Graph) -> Result<Forest<'_, usize>, ParseError> {
        self.parser().forest(graph)
    }
}

/// Analyses a grammar that has been read already, in whichever format.
pub fn from_checked(
    checked: hrg_analysis::Grammar,
    options: &Options,
) -> Result<Grammar, Vec<hrg_analysis::Diagnostic>> {
    Ok(Grammar { loaded: Loaded::new(checked, options.method, options.as_written)?, warnings: Vec::new() })
}

/// The rules of a grammar.
pub fn checked(grammar: &Grammar) -> &hrg_analysis::Grammar {
    &grammar.loaded.source
}
