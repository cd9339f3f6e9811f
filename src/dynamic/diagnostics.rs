//! What is wrong with a grammar, as data.

use core::{fmt, ops::Range};
use std::{format, string::String, vec::Vec};

/// An error or a warning about a grammar's text. It displays with its line and column.
///
/// ```
/// use hrg::dynamic::{Grammar, Options};
///
/// let text = "grammar g;\nZ() -> Tre(x);\nTree(x) -> leaf(x);";
/// let errors = Grammar::load(text, &Options::new()).unwrap_err();
/// let error = &errors.as_slice()[0];
/// assert_eq!(error.message(), "the nonterminal `Tre` has no rule");
/// assert_eq!((error.line(), error.column(), &text[error.span()]), (2, 8, "Tre"));
/// assert_eq!(error.help().next(), Some("did you mean `Tree`?"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    inner: hrg_analysis::Diagnostic,
    line: usize,
    column: usize,
    rendered: String,
}

impl Diagnostic {
    /// Whether the grammar is refused for it. If not, it is a warning.
    #[must_use]
    pub fn is_error(&self) -> bool {
        self.inner.is_error()
    }

    /// A word or two for its kind, such as `syntax`, `conflict`, `edge choice` or `left recursion`.
    #[must_use]
    pub fn kind(&self) -> &str {
        self.inner.kind.name()
    }

    /// What is wrong, in one line.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.inner.message
    }

    /// The bytes of the text that it is about.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.inner.span.range()
    }

    /// The line on which they begin, counted from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column at which they begin, in characters and counted from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.column
    }

    /// The places that have a part in it, such as the competing alternatives, each with a few words.
    pub fn labels(&self) -> impl Iterator<Item = (Range<usize>, &str)> {
        self.inner.labels.iter().map(|(span, text)| (span.range(), text.as_str()))
    }

    /// Members of the language that show it, each as what has been read and what is unread, in graph text.
    pub fn examples(&self) -> impl Iterator<Item = (&str, &str)> {
        self.inner.examples.iter().map(|example| (example.read.as_str(), example.unread.as_str()))
    }

    /// Cures, the best first.
    pub fn help(&self) -> impl Iterator<Item = &str> {
        self.inner.help.iter().map(String::as_str)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.rendered)
    }
}

impl core::error::Error for Diagnostic {}

/// Why a grammar was refused: at least one error, and perhaps warnings.
///
/// ```
/// let errors = hrg::dynamic::Grammar::load("grammar g; Z() -> ;", &Default::default()).unwrap_err();
/// assert!(errors.to_string().starts_with("line 1, column 19: error: expected a literal"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostics(pub(super) Vec<Diagnostic>);

impl Diagnostics {
    /// The errors and warnings.
    #[must_use]
    pub fn as_slice(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(nth, each)| write!(f, "{}{each}", if nth == 0 { "" } else { "\n\n" }))
    }
}

impl core::error::Error for Diagnostics {}

/// Gives the analysis's diagnostics their places in the text.
pub fn diagnostics(text: &str, found: Vec<hrg_analysis::Diagnostic>) -> Diagnostics {
    let located = found.into_iter().map(|inner| {
        let (line, column) = inner.span.line_and_column(text);
        let level = if inner.is_error() { "error" } else { "warning" };
        let body = inner.render(|span| span.line_and_column(text).0);
        Diagnostic { rendered: format!("line {line}, column {column}: {level}: {body}"), inner, line, column }
    });
    Diagnostics(located.collect())
}
