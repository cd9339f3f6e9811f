//! The error of reading graph text.

use alloc::string::String;
use core::fmt;

/// Graph text that cannot be read.
///
/// ```
/// hrg::hr_grammar! { grammar pair; Z() -> link(x, y); }
///
/// let error = "link(a b)".parse::<pair::Graph>().unwrap_err();
/// assert_eq!((error.line(), error.column()), (1, 8));
/// assert_eq!(error.message(), "expected `,` or `)`, found `b`");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextError {
    pub(super) line: usize,
    pub(super) column: usize,
    pub(super) message: String,
}

impl TextError {
    /// The line, counted from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, counted from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.column
    }

    /// The cause, without the place.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for TextError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line, self.column, self.message)
    }
}

impl core::error::Error for TextError {}
