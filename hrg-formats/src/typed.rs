//! From a document to the `Graph` of a compiled grammar, with payloads.

use std::fmt::Display;
use std::str::FromStr;

use hrg_runtime::graph::{self, FromParts, Graph, Terminal};
use hrg_runtime::text::patterns::{self, LABEL, Pick};
use hrg_runtime::{NodeId, ParseError};

use crate::error::Error;
use crate::input::excerpt;
use crate::model::{Document, Element, Selection, describe_rejection, spelling};

/// A payload that is made from a node or an edge of a file.
///
/// Whatever implements [`FromStr`] is made from the label. Implement this for a payload that holds several
/// attributes, or one that may be missing.
pub trait FromElement: Sized {
    /// Makes the payload.
    ///
    /// # Errors
    ///
    /// Says what is wrong with the element. [`Element::parse`] and [`Element::error`] add its place.
    fn from_element(element: Element<'_>) -> Result<Self, Error>;
}

impl<T: FromStr<Err: Display>> FromElement for T {
    fn from_element(element: Element<'_>) -> Result<Self, Error> {
        element.parse(LABEL)
    }
}

/// [`FromElement`], for the payload of terminal `N`. The number keeps the bounds on `Edge` apart, between which the
/// compiler could not choose if two payloads differed only in a lifetime.
#[diagnostic::on_unimplemented(
    message = "the payload `{Self}` cannot be read from a file",
    note = "implement `FromStr` or `hrg::formats::FromElement` for it"
)]
pub trait ReadPayload<const N: usize>: Sized {
    /// `from_element`
    fn read(element: Element<'_>) -> Result<Self, Error>;
}

impl<T: FromElement, const N: usize> ReadPayload<N> for T {
    fn read(element: Element<'_>) -> Result<Self, Error> {
        T::from_element(element)
    }
}

/// [`FromStr`], for a payload with `#[from(…)]`, numbered as [`ReadPayload`] is.
#[diagnostic::on_unimplemented(
    message = "the payload `{Self}` cannot be read from an attribute",
    note = "implement `FromStr` for it, or remove `#[from(…)]` and implement `hrg::formats::FromElement`"
)]
pub trait ParsePayload<const N: usize>: Sized {
    /// [`Element::parse`]
    fn read(element: Element<'_>, attribute: &str) -> Result<Self, Error>;
}

impl<T: FromStr<Err: Display>, const N: usize> ParsePayload<N> for T {
    fn read(element: Element<'_>, attribute: &str) -> Result<Self, Error> {
        element.parse(attribute)
    }
}

/// The `Edge` enum of a grammar whose payloads can be read from a file. Use it as a bound. Only the macro implements it.
#[diagnostic::on_unimplemented(
    message = "the payloads of `{Self}` cannot be read from a file",
    note = "a payload needs `FromStr` or `hrg::formats::FromElement`, and one with `#[from(…)]` needs `FromStr`"
)]
pub trait FromDocument: Terminal + Sized {
    /// The edge of a terminal, whose arity is the number of `nodes`.
    #[doc(hidden)]
    fn from_document(terminal: u32, nodes: &[NodeId], element: Element<'_>) -> Result<Self, Error>;
}

impl<E: FromParts> FromDocument for E {
    fn from_document(terminal: u32, nodes: &[NodeId], _: Element<'_>) -> Result<Self, Error> {
        Ok(E::from_parts(terminal, nodes).expect("a terminal takes only edges of its arity"))
    }
}

impl Document {
    /// The graph that a compiled grammar sees here, with its payloads.
    ///
    /// # Errors
    ///
    /// Names the first element that no terminal takes, or whose value does not fit its payload.
    pub fn to_graph<E: FromDocument>(&self) -> Result<Graph<E>, Error> {
        let mut selection = self.select::<E>();
        let mut edges = Vec::new();
        selection.edges(|element, sort, nodes| {
            let terminal = sort.terminal().ok_or_else(|| {
                let cause = graph::untaken::<E>(&excerpt(spelling(element)), nodes.len());
                element.error(format_args!("{element} cannot be read: {cause}"))
            })?;
            edges.push(E::from_document(terminal, nodes, element)?);
            Ok(())
        })?;
        Ok(graph::named(selection.names().names().clone(), edges))
    }

    /// A rejection of the graph that [`to_graph`](Self::to_graph) gave, with the line and the `name` of each node and
    /// edge that it is about.
    #[must_use]
    pub fn explain<E: FromDocument>(&self, graph: &Graph<E>, error: &ParseError) -> Error {
        // The graph only tells the grammar.
        let _ = graph;
        describe_rejection(self, error, &self.select::<E>().concerned(error))
    }

    fn select<'d, E: Terminal>(&'d self) -> Selection<'d, impl Fn(Element<'d>) -> Pick> {
        let pick = |element: Element<'d>| {
            graph::pick::<E>(element.ends().len(), element.spelling(), |name| element.attribute(name))
        };
        Selection::new(self, pick, patterns::ignores(E::PATTERNS))
    }
}
