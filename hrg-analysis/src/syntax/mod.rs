//! The notation. Types and actions are Rust, which only the compiler reads, so here they are spans.

mod cursor;
mod header;
mod item_attributes;
mod lexer;
mod rules;

pub use cursor::{Cursor, Name};
pub use header::{AlternativeAttributes, Argument, Header, Method, alternative_attributes, error_type, header};
pub use item_attributes::Sharing;
pub use lexer::{Token, TokenKind};
pub use rules::{Alternative, Binding, Definition, Element, Mention, Repeat, Shape, Syntax, TerminalDeclaration};
pub use rules::{action, binding, parse, parse_items, value_type};

/// The result of reading a piece of syntax. Reading stops at the first error.
pub type Parsed<T> = Result<T, Box<crate::Diagnostic>>;

/// A syntax error.
pub fn error(span: crate::Span, message: impl Into<String>) -> Box<crate::Diagnostic> {
    Box::new(crate::Diagnostic::new(crate::diagnostic::Kind::Syntax, span, message))
}

/// The error for a limit that was passed.
pub fn too_many(span: crate::Span, limit: usize, what: &str) -> Box<crate::Diagnostic> {
    Box::new(crate::Diagnostic::new(crate::diagnostic::Kind::Limit, span, format!("the limit is {limit} {what}")))
}
