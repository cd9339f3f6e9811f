//! A node or an edge of a file, as patterns, payloads and messages see it.

use std::fmt::{self, Display};
use std::str::FromStr;
use std::sync::Arc;

use hrg_runtime::NodeId;
use hrg_runtime::names::Interner;
use hrg_runtime::text::patterns::{self, LABEL, Pattern, Pick};

use super::draft::{Elements, Mark};
use crate::error::Error;
use crate::format::{Format, lists_nodes};
use crate::input::{Place, Places, excerpt};

/// The label of an edge that has none.
const UNLABELLED: &str = "e";

/// The item of a file that one or more graphs come from.
#[derive(Debug)]
pub struct Origin {
    pub file: Arc<str>,
    pub format: Format,
    pub places: Places,
}

impl Origin {
    pub fn error(&self, offset: usize, message: String) -> Error {
        Error { file: self.file.clone(), place: Some(self.places.of(offset)), message }
    }
}

/// What the elements of a graph refer to.
#[derive(Clone, Debug)]
pub struct Contents {
    pub origin: Arc<Origin>,
    /// Shared with the graphs that are selected from it, since a large graph's names are much of its memory.
    pub names: Arc<Interner>,
    pub elements: Elements,
}

/// Which element of a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Which {
    Node(NodeId),
    Edge(usize),
}

/// A node or an edge of a file. It displays as its label, its nodes and its `name`.
#[derive(Clone, Copy)]
pub struct Element<'d> {
    pub(super) contents: &'d Contents,
    pub(super) which: Which,
}

impl<'d> Element<'d> {
    /// Its label, if it has one.
    #[inline]
    #[must_use]
    pub fn label(self) -> Option<&'d str> {
        let label = self.contents.elements.attributes.label(self.mark().attributes)?;
        (!label.is_empty() || !lists_nodes(self.contents.origin.format)).then_some(label)
    }

    /// The value of an attribute. That of `label` is the label. In CSV, letter case does not count in the name.
    #[must_use]
    pub fn attribute(self, name: &str) -> Option<&'d str> {
        let folded = (self.contents.origin.format == Format::Csv).then(|| name.to_lowercase());
        let name = folded.as_deref().unwrap_or(name);
        if name == LABEL {
            return self.label();
        }
        let mut tails = self.contents.elements.attributes.tails(self.mark().attributes);
        tails.find_map(|(_, [other, value])| (other == name).then_some(value))
    }

    /// The value of an attribute as a `T`. One that is missing reads as the empty text.
    ///
    /// # Errors
    ///
    /// Says at the element's place that the value is missing or is no `T`.
    pub fn parse<T: FromStr<Err: Display>>(self, attribute: &str) -> Result<T, Error> {
        let value = self.attribute(attribute);
        value.unwrap_or_default().parse().map_err(|cause| match value {
            Some(value) => self.error(format_args!("{self} has the bad {attribute} `{}`: {cause}", excerpt(value))),
            None => self.error(format_args!("{self} has no `{attribute}`")),
        })
    }

    /// The names of its nodes: one for a node, and for an edge those that it joins.
    pub fn nodes(self) -> impl Iterator<Item = &'d str> {
        let names = self.contents.names.names();
        (0..self.ends().len()).map(move |port| names.get(self.ends()[port].index()).unwrap_or_default())
    }

    /// Its line in the file, counted from 1.
    #[must_use]
    pub fn line(self) -> u64 {
        self.place().line
    }

    /// Its column in characters, counted from 1.
    #[must_use]
    pub fn column(self) -> u64 {
        self.place().column
    }

    /// An error at its place.
    #[must_use]
    pub fn error(self, message: impl Display) -> Error {
        self.contents.origin.error(self.mark().offset as usize, message.to_string())
    }

    fn place(self) -> Place {
        self.contents.origin.places.of(self.mark().offset as usize)
    }

    #[inline]
    pub(super) fn mark(self) -> Mark {
        match self.which {
            Which::Node(node) => self.contents.elements.nodes[node.index()],
            Which::Edge(edge) => self.contents.elements.edges[edge],
        }
    }

    #[inline]
    pub(crate) fn ends(&self) -> &[NodeId] {
        match &self.which {
            Which::Node(node) => std::slice::from_ref(node),
            Which::Edge(edge) => self.contents.elements.ends(*edge),
        }
    }

    /// Its label in a hypergraph. A node without one is no edge there.
    #[inline]
    pub(crate) fn spelling(self) -> Option<&'d str> {
        self.label().or(matches!(self.which, Which::Edge(_)).then_some(UNLABELLED))
    }
}

/// The label that an element has in a hypergraph if no pattern takes it.
pub fn spelling(element: Element<'_>) -> &str {
    element.spelling().unwrap_or_default()
}

/// What a grammar's patterns make of an element.
pub fn pick(patterns: &[Pattern], element: Element<'_>) -> Pick {
    patterns::pick(patterns, element.ends().len(), element.spelling(), |name| element.attribute(name))
}

/// Such as `` `userTask(t1)` "Approve the order" ``.
impl Display for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let nodes = self.nodes().map(excerpt).collect::<Vec<_>>().join(", ");
        match self.spelling() {
            Some(label) => write!(f, "`{}({nodes})`", excerpt(label))?,
            None => write!(f, "`{nodes}`")?,
        }
        // Modelling tools store the line breaks of a caption.
        let words: Vec<&str> = self.attribute("name").unwrap_or_default().split_whitespace().collect();
        if words.is_empty() { Ok(()) } else { write!(f, " \"{}\"", excerpt(&words.join(" "))) }
    }
}

impl fmt::Debug for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} at {}", self.place())
    }
}
