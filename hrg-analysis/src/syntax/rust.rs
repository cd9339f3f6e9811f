//! How a macro lends the reader a parser of Rust, which this crate does not have.

use super::errors::Parsed;
use crate::Span;

/// The kinds of Rust in a grammar. An action is not among them: nothing but the compiler looks into its braces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fragment {
    /// A payload's, value's, argument's or error's type.
    Type,
    /// One generic parameter, with its bounds.
    Parameter,
    /// One predicate of a `where` clause.
    Predicate,
    /// The pattern of a binding.
    Pattern,
    /// An attribute that is handed on, with its `#`.
    Attribute,
    /// A `use` item, with its attributes and its `;`.
    Import,
}

impl Fragment {
    /// What a message calls it.
    pub fn description(self) -> &'static str {
        match self {
            Self::Type => "a type",
            Self::Parameter => "a generic parameter",
            Self::Predicate => "a bound such as `T: Clone`",
            Self::Pattern => "a pattern",
            Self::Attribute => "an attribute",
            Self::Import => "an import",
        }
    }
}

/// A parser of Rust.
pub trait RustReader {
    /// Parses the fragment that begins with the first piece, and gives the byte at which it ends. The pieces are
    /// not empty, follow one another in the text, and each has balanced brackets.
    fn end_of(&self, fragment: Fragment, pieces: &[Span]) -> Parsed<usize>;
}
