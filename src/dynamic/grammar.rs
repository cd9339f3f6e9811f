//! A grammar with its parser's tables.

use super::diagnostics::diagnostics;
use super::program::Programs;
use super::{Derivation, Diagnostic, Diagnostics, Graph, Method, Parser};
use crate::{Forest, ParseError};
use hrg_analysis::{diagnostic::Kind, predictive};
use hrg_runtime::{Label, derivation::RuleInfo, ids::NONE, names::Interner};
use std::sync::{Arc, OnceLock};
use std::{boxed::Box, format, vec, vec::Vec};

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
    pub(super) checked: hrg_analysis::Grammar,
    method: Method,
    warnings: Vec<Diagnostic>,
    pub(super) labels: Vec<Label>,
    pub(super) rules: Vec<RuleInfo>,
    spellings: Interner,
    /// The terminals of each spelling.
    terminals: Vec<Vec<u32>>,
    /// Present unless the method is the general one.
    pub(super) predictive: Option<Box<Programs>>,
    /// A predictive grammar makes this only when it is asked for a forest.
    general: OnceLock<Arc<hrg_general::Program>>,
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
        self.method
    }

    /// What is odd about it, though not wrong.
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// A parser that keeps its memory from one graph to the next.
    #[must_use]
    pub fn parser(&self) -> Parser<'_> {
        Parser::new(self)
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

    pub(super) fn general(&self) -> &Arc<hrg_general::Program> {
        self.general.get_or_init(|| hrg_general::Program::new(hrg_analysis::general::table(&self.checked)))
    }

    /// The terminal with this spelling and arity, or [`NONE`].
    pub(super) fn terminal(&self, spelling: &str, arity: usize) -> u32 {
        let mut alike =
            self.spellings.find(spelling).into_iter().flat_map(|spelling| &self.terminals[spelling as usize]);
        alike.find(|&&terminal| self.labels[terminal as usize].arity == arity).map_or(NONE, |&terminal| terminal)
    }
}

/// Analyses a grammar that has been read already, in whichever format.
pub fn from_checked(
    checked: hrg_analysis::Grammar,
    options: &Options,
) -> Result<Grammar, Vec<hrg_analysis::Diagnostic>> {
    let (method, predictive) = match options.method.or(checked.header.method) {
        Some(Method::General) => (Method::General, None),
        wanted @ (None | Some(Method::Psr | Method::Ptd)) => {
            let analysis = predictive::analyse(&checked, wanted, options.as_written || checked.header.as_written);
            (analysis.method, Some(Box::new(Programs::new(&checked, analysis.plan.ok_or(analysis.diagnostics)?))))
        }
        Some(other) => {
            let message = format!("`{other}` is a method for string grammars: choose `psr`, `ptd` or `general`");
            return Err(vec![hrg_analysis::Diagnostic::new(Kind::Invalid, checked.header.name.span, message)]);
        }
    };
    let (labels, mut spellings, mut terminals) = (checked.labels(), Interner::default(), Vec::new());
    for (terminal, label) in (0..).zip(&labels) {
        hrg_analysis::index::slot::<Vec<u32>>(&mut terminals, spellings.intern(&label.text) as usize).push(terminal);
    }
    let (rules, warnings, general) = (checked.rule_infos(), Vec::new(), OnceLock::new());
    Ok(Grammar { checked, method, warnings, labels, rules, spellings, terminals, predictive, general })
}

/// The rules of a grammar.
pub fn checked(grammar: &Grammar) -> &hrg_analysis::Grammar {
    &grammar.checked
}
