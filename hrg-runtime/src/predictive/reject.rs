//! Explains a rejection. Nothing here runs, or is prepared for, while a parse goes well.

use super::checks::StartNode;
use super::marks::Marks;
use super::run::Run;
use crate::error::{self, ErrorKind, ParseError, Report, counted, listed};
use crate::ids;
use crate::input::{Input, Label, nodes_of, show_edge, show_node, show_pattern};
use alloc::{format, string::String, string::ToString, vec::Vec};

/// In an expected edge: any node.
pub const ANY: u32 = u32::MAX;
/// In an expected edge, this plus a small number: a node not read yet. Equal numbers are the same node.
pub const NEW: u32 = 1 << 31;

/// Added to the label of an expected edge: it may be either way round.
pub const UNDIRECTED: u32 = 1 << 31;
/// Added to the label of an expected edge: its nodes must have certain other edges.
pub const GUARDED: u32 = 1 << 30;

/// Where a parse stopped.
#[derive(Clone, Debug)]
pub enum Stuck {
    /// No lookup found an edge. The words are a label and then a node, [`ANY`] or [`NEW`] for each port, and so on
    /// for the next lookup.
    Missing(Vec<u32>),
    /// A start node was not found.
    Unstarted,
    /// The derivation is complete, which is enough if nothing is left of the graph.
    Ended,
}

impl Stuck {
    /// [`Stuck::Missing`], kept out of the way of the parser's loop.
    #[cold]
    #[inline(never)]
    pub fn missing(expected: &[u32]) -> Self {
        Self::Missing(expected.to_vec())
    }
}

/// What messages need to know of the grammar.
#[derive(Clone, Copy, Debug)]
pub struct Vocabulary<'a> {
    /// The terminals.
    pub labels: &'a [Label],
    /// The start nodes.
    pub start_nodes: &'a [StartNode],
}

impl Run<'_> {
    /// Whether the graph is accepted.
    #[inline(always)]
    pub fn accepts(&self, stuck: &Stuck) -> bool {
        matches!(stuck, Stuck::Ended) && self.is_complete()
    }

    /// Accepts or rejects the graph.
    #[inline(always)]
    pub fn verdict(self, stuck: &Stuck, graph: &dyn Input, grammar: Vocabulary<'_>) -> Result<(), ParseError> {
        if self.accepts(stuck) { Ok(()) } else { Err(self.reject(stuck, graph, grammar)) }
    }

    /// The most basic fault of a graph that was not accepted.
    #[cold]
    #[inline(never)]
    fn reject(self, stuck: &Stuck, graph: &dyn Input, grammar: Vocabulary<'_>) -> ParseError {
        if let Some(error) = error::malformed(graph, grammar.labels) {
            return error;
        }
        let report = self.start_fault(graph, grammar.start_nodes).unwrap_or_else(|| match stuck {
            Stuck::Missing(expected) => missing(graph, grammar.labels, &self.marks, expected),
            Stuck::Unstarted | Stuck::Ended => left_over(graph, &self.marks),
        });
        report.finish()
    }

    fn start_fault(&self, graph: &dyn Input, start_nodes: &[StartNode]) -> Option<Report> {
        let mut taken = Vec::new();
        start_nodes.iter().find_map(|start| {
            let nodes: Vec<u32> = self.candidates(&start.checks).collect();
            // A node without edges looks like many kinds of start node, but is seldom meant as one.
            if nodes.len() > 1 || nodes.first().is_some_and(|node| taken.contains(node)) {
                let lonely = error::isolated(graph, |_| false);
                if !lonely.nodes.is_empty() {
                    return Some(lonely);
                }
            }
            match nodes[..] {
                [node] if !taken.contains(&node) => {
                    taken.push(node);
                    None
                }
                [] | [_] => Some(Report::new(
                    ErrorKind::NoStartNode,
                    format!("the graph has no start node: a {}", start.description),
                )),
                _ => {
                    let names = listed(nodes.iter().map(|&node| show_node(graph, node)), "and");
                    let message =
                        format!("{names} could each be the start, but there must be just one {}", start.description);
                    let nodes = nodes.into_iter().map(ids::node).collect();
                    Some(Report { nodes, ..Report::new(ErrorKind::SeveralStartNodes, message) })
                }
            }
        })
    }
}

fn unread_edges(graph: &dyn Input, marks: &Marks<'_>) -> impl Iterator<Item = u32> {
    (0..graph.edge_count() as u32).filter(|&edge| marks.is_unread(edge))
}

fn left_over(graph: &dyn Input, marks: &Marks<'_>) -> Report {
    // The edges that touch what was read are where the graph goes wrong, so they come first.
    let (mut edges, apart): (Vec<_>, Vec<_>) =
        unread_edges(graph, marks).partition(|&edge| nodes_of(graph, edge).any(|node| !marks.is_new(node)));
    let disconnected = edges.is_empty() && marks.nodes.contains(&1);
    edges.extend(apart);
    if edges.is_empty() {
        return error::isolated(graph, |node| !marks.is_new(node));
    }
    let mut report = error::left_over(graph, edges.into_iter().map(ids::edge).collect());
    if disconnected {
        report.message.push_str(", with no connection to the rest of the graph");
    }
    report
}

/// One lookup of [`Stuck::Missing`].
struct Expected<'a> {
    label: u32,
    /// Some of [`UNDIRECTED`] and [`GUARDED`].
    traits: u32,
    ports: &'a [u32],
}

fn missing(graph: &dyn Input, labels: &[Label], marks: &Marks<'_>, mut words: &[u32]) -> Report {
    let mut expected: Vec<Expected<'_>> = Vec::new();
    while let Some((&word, rest)) = words.split_first() {
        let traits = word & (UNDIRECTED | GUARDED);
        let label = word - traits;
        let (ports, rest) = rest.split_at(labels[label as usize].arity);
        // Lookups that differ only in their guards read the same.
        if !expected.iter().any(|known| known.label == label && known.ports == ports) {
            expected.push(Expected { label, traits, ports });
        }
        words = rest;
    }
    let shown = expected.iter().map(|each| show_expected(graph, labels, each));
    let mut report = Report::new(ErrorKind::MissingEdge, format!("expected {}", listed(shown, "or")));
    let ports = || expected.iter().flat_map(|each| each.ports).copied();
    if ports().any(|port| (NEW..ANY).contains(&port)) {
        report.message.push_str(", where `_` is a node not read yet");
    }
    for node in ports().filter(|&port| port < NEW).map(ids::node) {
        if !report.nodes.contains(&node) {
            report.nodes.push(node);
        }
    }
    for edge in unread_edges(graph, marks) {
        let alike = expected.iter().filter(|each| each.label == graph.label(edge));
        if let Some(flaw) = alike.filter_map(|each| flaw(graph, marks, edge, each)).next() {
            if report.edges.is_empty() {
                report.message += &format!("; `{}` does not fit, because {}", show_edge(graph, edge), flaw.show(graph));
            }
            report.edges.push(ids::edge(edge));
        }
    }
    if graph.edge_count() == 0 {
        report.message += &format!("; the graph has {} and no edges", counted(graph.node_count(), "node"));
    }
    report
}

fn show_expected<'a>(
    graph: &'a dyn Input,
    labels: &'a [Label],
    expected: &Expected<'_>,
) -> impl core::fmt::Display + use<'a> {
    let ports = expected.ports;
    let show = move |&port: &u32| match port {
        ANY => "*".to_string(),
        NEW.. if ports.iter().filter(|&&other| other == port).count() > 1 => format!("_{}", port - NEW + 1),
        NEW.. => "_".to_string(),
        node => show_node(graph, node).to_string(),
    };
    show_pattern(graph, expected.label, &labels[expected.label as usize].text, ports.iter().map(show).collect())
}

/// Why an edge does not fit a lookup, although it has the lookup's label and known nodes.
enum Flaw {
    Read(u32),
    Repeated(u32),
    NoLoop,
    /// The guard has refused it.
    Looks,
}

impl Flaw {
    fn show(&self, graph: &dyn Input) -> String {
        match *self {
            Self::Read(node) => format!("`{}` has been read already", show_node(graph, node)),
            Self::Repeated(node) => format!("it has `{}` twice", show_node(graph, node)),
            Self::NoLoop => "it is no loop".to_string(),
            Self::Looks => "its nodes do not have the other edges that they need here".to_string(),
        }
    }
}

fn flaw(graph: &dyn Input, marks: &Marks<'_>, edge: u32, expected: &Expected<'_>) -> Option<Flaw> {
    let mut pairs: Vec<(u32, u32)> = expected.ports.iter().copied().zip(nodes_of(graph, edge)).collect();
    let has_keys = |pairs: &[(u32, u32)]| pairs.iter().all(|&(port, node)| port >= NEW || port == node);
    if expected.traits & UNDIRECTED != 0 && !has_keys(&pairs) {
        pairs = [(pairs[0].0, pairs[1].1), (pairs[1].0, pairs[0].1)].into();
    }
    if !has_keys(&pairs) {
        return None;
    }
    let new = || pairs.iter().copied().filter(|(port, _)| (NEW..ANY).contains(port));
    let plain = new().find_map(|(port, node)| {
        if !marks.is_new(node) {
            return Some(Flaw::Read(node));
        }
        let (other, _) = new().find(|&(other, twin)| (other == port) != (twin == node))?;
        Some(if other == port { Flaw::NoLoop } else { Flaw::Repeated(node) })
    });
    plain.or((expected.traits & GUARDED != 0).then_some(Flaw::Looks))
}
