//! A graph grammar as it is written, before any name is resolved.

use super::attributes::AlternativeAttributes;
use super::binding::Binding;
use super::cursor::Name;
use super::header::Header;
use super::item_attributes::Sharing;
use super::patterns::WrittenPattern;
use crate::Span;

/// A graph grammar as written.
#[derive(Clone, Debug)]
pub struct Syntax {
    /// What it says about itself.
    pub header: Header,
    /// Its `terminal` lines.
    pub terminals: Vec<TerminalDeclaration>,
    /// Its `ignore` lines.
    pub ignores: Vec<Ignore>,
    /// Its rules.
    pub definitions: Vec<Definition>,
}

/// `terminal label(_, _): Payload = pattern;`
#[derive(Clone, Debug)]
pub struct TerminalDeclaration {
    /// The lines of its documentation.
    pub docs: Vec<String>,
    /// The label.
    pub name: Name,
    /// How many nodes it has.
    pub arity: usize,
    /// The place of `#[undirected]`.
    pub undirected: Option<Span>,
    /// The payload's type.
    pub payload: Option<Span>,
    /// The attribute that `#[from(…)]` names for the payload.
    pub from: Option<Name>,
    /// What it takes in a file.
    pub pattern: Option<WrittenPattern>,
}

/// `ignore(_, _) = pattern;`
#[derive(Clone, Debug)]
pub struct Ignore {
    /// How many nodes the edges have that it takes.
    pub arity: usize,
    /// What it takes.
    pub pattern: WrittenPattern,
}

/// `Name(x, y): Type -> alternative | alternative;`
#[derive(Clone, Debug)]
pub struct Definition {
    /// The nonterminal.
    pub name: Name,
    /// The nodes of the left side.
    pub nodes: Vec<Name>,
    /// The value's type.
    pub value: Option<Span>,
    /// `#[shared]`, and its place.
    pub sharing: Option<(Sharing, Span)>,
    /// Whether it has `#[find]`.
    pub is_sought: bool,
    /// The right sides.
    pub alternatives: Vec<Alternative>,
}

/// A right side, or the inside of a repetition.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// What stands before it.
    pub attributes: AlternativeAttributes,
    /// Its literals and repetitions.
    pub elements: Vec<Element>,
    /// The block after `=>`.
    pub action: Option<Span>,
    /// The place of its elements.
    pub span: Span,
}

/// A literal, merge or repetition in a right side.
#[derive(Clone, Debug)]
pub struct Element {
    /// The variable for its value.
    pub binding: Option<Binding>,
    /// Which it is.
    pub shape: Shape,
    /// Its place, without the binding.
    pub span: Span,
}

/// See [`Element`].
#[derive(Clone, Debug)]
pub enum Shape {
    /// A symbol and its nodes.
    Literal(Name, Vec<Mention>),
    /// `x = y`
    Merge(Name, Name),
    /// One round, and how often it comes.
    Repetition(Box<Alternative>, Repeat),
}

/// A node in a literal: `x` or `&x`.
#[derive(Clone, Debug)]
pub struct Mention {
    /// Its name.
    pub name: Name,
    /// Whether `&` stands before it.
    pub is_reference: bool,
}

/// How often a round comes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    /// `*`
    Any,
    /// `+`
    AtLeastOnce,
    /// `?`
    AtMostOnce,
}

impl Repeat {
    /// How it is written.
    pub fn sign(self) -> &'static str {
        match self {
            Self::Any => "*",
            Self::AtLeastOnce => "+",
            Self::AtMostOnce => "?",
        }
    }
}
