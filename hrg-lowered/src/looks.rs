//! Finds the nodes of a rejected graph that no member has, by how often they stand at each port of each label.
//!
//! A parser stops where it cannot go on, which may be far from the slip. But most slips change what a node looks like,
//! and that is the same under every method. Nothing here runs for a graph that is accepted.

use crate::components::Components;
use alloc::{collections::BTreeMap, format, string::String, string::ToString, vec, vec::Vec};
use hrg_runtime::error::{ErrorKind, ParseError, Report, into_report, listed};
use hrg_runtime::input::{Input, Label, nodes_of, show_edge, show_node, show_pattern};
use hrg_runtime::{NodeId, ids};
use hrg_tables::looks::{Allowed, Looks};

/// An error that names more nodes than this does not point at a place.
const FEW: usize = 4;
/// So many faulty nodes get a sentence each, and so many of a node's edges are shown to say what it is.
const TOLD: usize = 2;

/// The ports at which a node stands, as bits.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Look {
    some: u128,
    many: u128,
}

/// The ports at which a node differs from a box.
#[derive(Clone, Copy)]
struct Flaws {
    /// It needs an edge there.
    lacking: u128,
    /// It needs more than its one.
    single: u128,
    /// It may have one, but has more.
    several: u128,
    /// It must have none.
    foreign: u128,
}

impl Flaws {
    fn new(look: Look, allowed: &Allowed) -> Self {
        let single = look.some & !look.many & !allowed.one;
        let several = look.many & !allowed.many;
        Self {
            lacking: !look.some & !allowed.zero,
            single: single & allowed.many,
            several: several & allowed.one,
            foreign: (single & !allowed.many) | (several & !allowed.one),
        }
    }

    fn all(self) -> u128 {
        self.lacking | self.single | self.several | self.foreign
    }
}

fn bits(set: u128) -> impl Iterator<Item = u8> {
    (0..u128::BITS as u8).filter(move |bit| set >> bit & 1 == 1)
}

/// A parser's error, or a better one. Either way it has every node that looks wrong.
#[cold]
pub fn explained(error: ParseError, graph: &impl Input, labels: &[Label], looks: Option<&Looks>) -> ParseError {
    let is_malformed =
        matches!(error.kind(), ErrorKind::NodeOutOfRange | ErrorKind::UnknownLabel | ErrorKind::TooLarge);
    match looks.filter(|_| !is_malformed) {
        Some(looks) => Explainer { graph, labels, looks, seen: look_at_nodes(graph, looks) }.explain(error),
        None => error,
    }
}

fn look_at_nodes(graph: &impl Input, looks: &Looks) -> Vec<Look> {
    let mut seen = vec![Look::default(); graph.node_count()];
    for edge in 0..graph.edge_count() as u32 {
        let bits = looks.bits.get(graph.label(edge) as usize).map_or(&[][..], |bits| bits);
        for (port, bit) in bits.iter().enumerate() {
            if let (Some(bit), Some(look)) = (bit, seen.get_mut(graph.node(edge, port) as usize)) {
                look.many |= look.some & 1 << bit;
                look.some |= 1 << bit;
            }
        }
    }
    seen
}

struct Explainer<'a> {
    graph: &'a dyn Input,
    labels: &'a [Label],
    looks: &'a Looks,
    seen: Vec<Look>,
}

impl Explainer<'_> {
    fn explain(&self, error: ParseError) -> ParseError {
        let faulty = self.faulty_nodes();
        if faulty.is_empty() {
            return error;
        }
        let mut report = into_report(error);
        let mut is_named = vec![false; self.seen.len()];
        let ends = report.edges.iter().flat_map(|edge| nodes_of(self.graph, edge.index() as u32));
        ends.chain(report.nodes.iter().map(|&node| ids::number(node))).for_each(|node| is_named[node as usize] = true);
        let named = is_named.iter().filter(|&&is_named| is_named).count();
        let unnamed = faulty.iter().filter(|node| !is_named[node.index()]).count();
        let points_at_fault = match report.kind {
            ErrorKind::SeveralStartNodes => named + unnamed <= FEW && self.lead_to(&is_named, &faulty),
            // A list of all that the parser could have read says less than what one node lacks. But an edge that is
            // turned round spoils two nodes, and then the one at which the parser stopped is the shorter story.
            ErrorKind::MissingEdge if report.edges.is_empty() => named == 1 && unnamed > 0 && unnamed < faulty.len(),
            _ => unnamed < faulty.len() && (named <= FEW || self.has_other_faults(&report, &faulty)),
        };
        if !points_at_fault {
            return self.report(faulty).finish();
        }
        let has_nodes = !report.nodes.is_empty();
        report.nodes.extend(faulty.into_iter().filter(|node| !(has_nodes && is_named[node.index()])));
        report.finish()
    }

    fn faulty_nodes(&self) -> Vec<NodeId> {
        // A graph has few looks, however many nodes it has.
        let mut verdicts = BTreeMap::new();
        let fits = |look| self.looks.boxes.iter().any(|allowed| Flaws::new(look, allowed).all() == 0);
        let faulty = (0..).zip(&self.seen).filter(|&(_, &look)| !*verdicts.entry(look).or_insert_with(|| fits(look)));
        faulty.map(|(node, _)| ids::node(node)).collect()
    }

    /// Whether each faulty node shares an edge with a named one.
    fn lead_to(&self, is_named: &[bool], faulty: &[NodeId]) -> bool {
        let mut is_near = is_named.to_vec();
        for edge in 0..self.graph.edge_count() as u32 {
            if nodes_of(self.graph, edge).any(|node| is_named[node as usize]) {
                nodes_of(self.graph, edge).for_each(|node| is_near[node as usize] = true);
            }
        }
        faulty.iter().all(|node| is_near[node.index()])
    }

    /// Whether some edges that are left over are not connected to a faulty node, so that they are wrong by themselves.
    fn has_other_faults(&self, report: &Report, faulty: &[NodeId]) -> bool {
        if report.kind != ErrorKind::LeftOverEdges {
            return false;
        }
        let mut components = Components::new(self.seen.len());
        for edge in 0..self.graph.edge_count() as u32 {
            nodes_of(self.graph, edge).for_each(|node| components.join(self.graph.node(edge, 0), node));
        }
        let mut has_fault = vec![false; self.seen.len()];
        faulty.iter().for_each(|&node| has_fault[components.root(ids::number(node)) as usize] = true);
        // A projection is in pieces by design, so there a sound piece may be left over for the fault of another.
        let mut ends = report.edges.iter().flat_map(|edge| nodes_of(self.graph, edge.index() as u32));
        self.graph.original().is_none() && ends.any(|node| !has_fault[components.root(node) as usize])
    }

    fn report(&self, faulty: Vec<NodeId>) -> Report {
        let mut reports = faulty.iter().take(TOLD).map(|&node| self.fault(ids::number(node)));
        let mut report = reports.next().expect("there is a faulty node");
        for other in reports {
            report.message += &format!("; {}", other.message);
        }
        if let Some(rest @ [_, ..]) = faulty.get(TOLD..) {
            let names = listed(rest.iter().map(|&node| show_node(self.graph, ids::number(node))), "and");
            report.message += &format!("; {names} {} wrong too", if rest.len() == 1 { "looks" } else { "look" });
        }
        Report { nodes: faulty, ..report }
    }

    /// What a node lacks or has too much of, to fit the nearest box.
    fn fault(&self, node: u32) -> Report {
        let look = self.seen[node as usize];
        let name = show_node(self.graph, node);
        let kinds = self.kinds();
        // What a node says it is counts for more than its other edges.
        let distance = |flaws: &Flaws| (flaws.all().count_ones(), (flaws.foreign & kinds).count_ones());
        let all = || self.looks.boxes.iter().map(|allowed| Flaws::new(look, allowed));
        let Some(nearest) = all().min_by_key(distance).filter(|_| self.edges_at(node, None).next().is_some()) else {
            let has_edge = self.edges_at(node, None).next().is_some();
            let kind = if has_edge { ErrorKind::LeftOverEdges } else { ErrorKind::IsolatedNodes };
            return Report::new(
                kind,
                format!("node `{name}` has no {}", if has_edge { "place in the graph" } else { "edge" }),
            );
        };
        let flaws = if nearest.all().count_ones() == 1 && nearest.lacking != 0 {
            let cures = all().filter(|flaws| flaws.all().count_ones() == 1).map(|flaws| flaws.lacking);
            format!("no {}", self.wanted(cures.fold(0, |cures, cure| cures | cure), node))
        } else {
            let counts = [("no", nearest.lacking), ("only one", nearest.single), ("several", nearest.several)];
            let counts = counts.into_iter().flat_map(|(word, set)| bits(set).map(move |bit| (word, 1 << bit)));
            let counts = counts.map(|(word, port)| format!("{word} {}", self.wanted(port, node)));
            let extra = (nearest.foreign != 0).then(|| format!("also {}", self.present(bits(nearest.foreign), node)));
            counts.chain(extra).collect::<Vec<_>>().join(" and ")
        };
        let sound = look.some & !nearest.all();
        let context = bits(sound & kinds).chain(bits(sound & !kinds)).take(if sound & kinds == 0 { TOLD } else { 1 });
        let message = match flaws.strip_prefix("also ") {
            _ if sound != 0 => format!("`{name}` has {} but {flaws}", self.present(context, node)),
            Some(flaws) => format!("`{name}` cannot have {flaws}"),
            None => format!("`{name}` has {flaws}"),
        };
        if nearest.lacking | nearest.single != 0 {
            return Report::new(ErrorKind::MissingEdge, message);
        }
        let extra = bits(nearest.all())
            .flat_map(|bit| self.edges_at(node, Some(bit)).skip((nearest.several >> bit & 1) as usize));
        Report { edges: extra.map(ids::edge).collect(), ..Report::new(ErrorKind::LeftOverEdges, message) }
    }

    /// The node's first edge at each of these ports.
    fn present(&self, ports: impl Iterator<Item = u8>, node: u32) -> String {
        let edges: Vec<u32> = ports.filter_map(|bit| self.edges_at(node, Some(bit)).next()).collect();
        listed(edges.iter().map(|&edge| show_edge(self.graph, edge)), "and")
    }

    /// An edge that would give the node one of these ports.
    fn wanted(&self, ports: u128, node: u32) -> String {
        let patterns: Vec<String> = bits(ports & !self.looks.markers).map(|bit| self.pattern(bit, node)).collect();
        let shown = listed(patterns.iter(), "or");
        match (ports & self.looks.markers, &patterns[..]) {
            (0, _) => shown,
            (_, []) => "edge that refers to it".to_string(),
            _ => format!("{shown} or edge that refers to it"),
        }
    }

    /// The ports of the user's labels that have one node.
    fn kinds(&self) -> u128 {
        let unary = self.looks.bits.iter().filter_map(|bits| if let [bit] = bits[..] { bit } else { None });
        unary.fold(0, |set, bit| set | 1 << bit) & !self.looks.markers
    }

    /// The edges of a node at one port, or at any.
    fn edges_at(&self, node: u32, wanted: Option<u8>) -> impl Iterator<Item = u32> {
        (0..self.graph.edge_count() as u32).filter(move |&edge| {
            let bits = self.looks.bits[self.graph.label(edge) as usize].iter();
            bits.zip(nodes_of(self.graph, edge)).any(|(&bit, end)| end == node && (wanted.is_none() || bit == wanted))
        })
    }

    /// Such as `flow(_, a)`.
    fn pattern(&self, bit: u8, node: u32) -> String {
        let mut labels = (0..).zip(self.looks.bits.iter());
        let found = labels.find_map(|(label, bits)| Some((label, bits.iter().position(|&other| other == Some(bit))?)));
        let (label, port): (u32, _) = found.expect("each bit of a look or a flaw is a port");
        let Label { text, arity } = &self.labels[label as usize];
        let mut nodes = vec!["_".to_string(); *arity];
        nodes[port] = show_node(self.graph, node).to_string();
        show_pattern(self.graph, label, text, nodes).to_string()
    }
}
