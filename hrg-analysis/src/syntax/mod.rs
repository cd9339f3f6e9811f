//! The one reader of the notation, for macros and files.
//!
//! Types, patterns and actions are Rust, which only the compiler gives a meaning, so here they are spans. A macro
//! lends the reader a [`RustReader`] that parses them. Without one they are skimmed, just enough to find their ends.

mod attributes;
mod binding;
mod cursor;
mod errors;
mod fragments;
mod header;
mod item_attributes;
mod lexer;
mod method;
mod patterns;
mod rules;
mod rust;
mod tree;

pub use attributes::{AlternativeAttributes, alternative_attributes};
pub use binding::{Binding, begins_binding, binding};
pub use cursor::{Cursor, Name};
pub use errors::{Parsed, error, too_many};
pub use fragments::{action, value_type};
pub use header::{Argument, Header, declaration, header};
pub use item_attributes::Sharing;
pub use lexer::{Token, TokenKind};
pub use method::Method;
pub use patterns::WrittenPattern;
pub use rules::{GRAPH_METHODS, parse, parse_items};
pub use rust::{Fragment, RustReader};
pub use tree::{Alternative, Definition, Element, Ignore, Mention, Repeat, Shape, Syntax, TerminalDeclaration};
