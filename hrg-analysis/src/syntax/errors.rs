//! The errors of reading, which stops at the first.

use crate::diagnostic::{Diagnostic, Kind, Span};

/// The result of reading a piece of syntax.
pub type Parsed<T> = Result<T, Box<Diagnostic>>;

/// A syntax error.
pub fn error(span: Span, message: impl Into<String>) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(Kind::Syntax, span, message))
}

/// The error for a limit that was passed.
pub fn too_many(span: Span, limit: usize, what: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(Kind::Limit, span, format!("the limit is {limit} {what}")))
}
