//! What every kind of graph offers to code that does not depend on the grammar.

use alloc::{borrow::Cow, string::String, vec::Vec};
use core::fmt::{self, Display};
use hrg_text::Name;

/// A terminal of a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// Its spelling in graph text.
    pub text: Cow<'static, str>,
    /// How many nodes its edges have.
    pub arity: usize,
}

/// A graph whose labels are numbered as the terminals of one grammar.
pub trait Input {
    /// The number of nodes.
    fn node_count(&self) -> usize;
    /// The number of edges.
    fn edge_count(&self) -> usize;
    /// The edge's terminal, or [`NONE`](crate::ids::NONE) if the grammar has none of that spelling and arity.
    fn label(&self, edge: u32) -> u32;
    /// The spelling of the edge's label.
    fn label_text(&self, edge: u32) -> &str;
    /// How many nodes the edge has.
    fn arity(&self, edge: u32) -> usize;
    /// The edge's node at a port below its arity. It may be out of range.
    fn node(&self, edge: u32, port: usize) -> u32;
    /// The user's name for a node, or else its number, spelled so that it is no other node's name.
    fn node_name(&self, node: u32) -> Cow<'_, str>;
    /// What messages show instead, if this graph only stands for the user's.
    #[doc(hidden)]
    fn original(&self) -> Option<&dyn Original> {
        None
    }
}

/// The user's graph, behind one that was made from it for a parser.
pub trait Original {
    /// That graph. It has the same nodes.
    fn graph(&self) -> &dyn Input;
    /// Writes what an edge of the parser's graph stands for.
    fn write_edge(&self, f: &mut fmt::Formatter<'_>, edge: u32) -> fmt::Result;
    /// Writes what an edge with one of the parser's labels and these nodes would stand for.
    fn write_pattern(&self, f: &mut fmt::Formatter<'_>, label: u32, nodes: &[String]) -> fmt::Result;
}

/// The nodes of an edge, port by port.
pub fn nodes_of<G: Input + ?Sized>(graph: &G, edge: u32) -> impl Iterator<Item = u32> {
    (0..graph.arity(edge)).map(move |port| graph.node(edge, port))
}

/// A node as graph text.
pub fn show_node<G: Input + ?Sized>(graph: &G, node: u32) -> impl Display {
    Name(graph.node_name(node))
}

/// An edge as graph text.
pub fn show_edge<G: Input + ?Sized>(graph: &G, edge: u32) -> impl Display {
    Shown(move |f: &mut fmt::Formatter<'_>| match graph.original() {
        Some(original) => original.write_edge(f, edge),
        None => {
            write_literal(f, Name(graph.label_text(edge)), nodes_of(graph, edge).map(|node| show_node(graph, node)))
        }
    })
}

/// An edge that the graph may lack, as graph text. `text` is the spelling of `label`.
pub fn show_pattern<'a>(graph: &'a dyn Input, label: u32, text: &'a str, nodes: Vec<String>) -> impl Display {
    Shown(move |f: &mut fmt::Formatter<'_>| match graph.original() {
        Some(original) => original.write_pattern(f, label, &nodes),
        None => write_literal(f, Name(text), &nodes),
    })
}

/// Writes `label(a, b)`.
pub fn write_literal(
    out: &mut impl fmt::Write,
    label: impl Display,
    nodes: impl IntoIterator<Item = impl Display>,
) -> fmt::Result {
    write!(out, "{label}(")?;
    for (port, node) in nodes.into_iter().enumerate() {
        write!(out, "{}{node}", if port == 0 { "" } else { ", " })?;
    }
    out.write_char(')')
}

/// Displays as whatever the function writes.
pub struct Shown<F>(pub F);

impl<F: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> Display for Shown<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0(f)
    }
}
