//! The messages for what is wrong with references. Nothing here runs for a graph that is accepted.

use crate::order::{Disorder, Parts};
use alloc::{format, string::String, vec, vec::Vec};
use hrg_runtime::error::{self, ErrorKind, ParseError, Report, listed};
use hrg_runtime::ids::{self, NONE};
use hrg_runtime::input::{Input, show_edge, show_node};
use hrg_runtime::text::Name;
use hrg_tables::references::{Reference, References};

/// A graph, and what has been gathered of it.
pub(super) struct Faults<'a> {
    pub tables: &'a References,
    pub graph: &'a dyn Input,
    pub parts: &'a Parts,
    pub conditions: &'a [u32],
}

fn report(kind: ErrorKind, message: String, nodes: Vec<u32>, edges: Vec<u32>) -> ParseError {
    let nodes = nodes.into_iter().map(ids::node).collect();
    Report { nodes, edges: edges.into_iter().map(ids::edge).collect(), ..Report::new(kind, message) }.finish()
}

/// One reference in a graph.
#[derive(Clone, Copy, Debug)]
struct Referral {
    edge: u32,
    target: u32,
    shared: Option<u32>,
}

impl Faults<'_> {
    /// The references of a graph that has no unknown label, edge by edge and port by port.
    fn referrals(&self) -> impl Iterator<Item = Referral> {
        let Self { tables, graph, .. } = *self;
        (0..graph.edge_count() as u32).flat_map(move |edge| {
            let references = tables.projections[graph.label(edge) as usize].references.iter();
            references.map(move |&Reference { port, shared }| Referral { edge, target: graph.node(edge, port), shared })
        })
    }

    /// Why an edge has no projection.
    pub fn of_edge(&self, edge: u32) -> ParseError {
        let malformed = error::malformed(self.graph, &self.tables.labels);
        malformed.or_else(|| self.referred_to_as_two(edge)).unwrap_or_else(|| self.failed_condition(edge))
    }

    fn referred_to_as_two(&self, edge: u32) -> Option<ParseError> {
        let calls = || self.referrals().filter(|referral| referral.shared.is_some());
        let (first, second) = calls().filter(|own| own.edge == edge).find_map(|own| {
            Some((calls().find(|other| other.target == own.target && other.shared != own.shared)?, own))
        })?;
        let told = |Referral { edge, shared, .. }| {
            format!(
                "as `{}` by `{}`",
                self.tables.shared[shared.unwrap_or(0) as usize].name,
                show_edge(self.graph, edge)
            )
        };
        let message =
            format!("`{}` is referred to {}, but {}", show_node(self.graph, first.target), told(first), told(second));
        Some(report(ErrorKind::LeftOverEdges, message, vec![first.target], vec![second.edge, first.edge]))
    }

    /// Names what is missing for each sort that the edge could have, apart from those that ask more than another.
    fn failed_condition(&self, edge: u32) -> ParseError {
        let References { projections, labels, columns, .. } = self.tables;
        let mut lacking: Vec<Vec<(u32, usize)>> = Vec::new();
        for sort in projections[self.graph.label(edge) as usize].sorts.iter().rev() {
            let asked = sort.conditions.iter().map(|each| (self.graph.node(edge, each.port), each.column));
            let lacks: Vec<_> =
                asked.filter(|&(node, column)| self.conditions[node as usize * columns + column] == NONE).collect();
            if !lacking.iter().any(|fewer| fewer.iter().all(|lack| lacks.contains(lack))) {
                lacking.push(lacks);
            }
        }
        let mut nodes: Vec<u32> = lacking.iter().flatten().map(|&(node, _)| node).collect();
        nodes.sort_unstable();
        nodes.dedup();
        if let Some(error) = self.dangling(&nodes) {
            return error;
        }
        let show = |&(node, column): &(u32, usize)| {
            let label = projections.iter().zip(labels.iter()).find(|(projection, _)| projection.column == Some(column));
            format!("{}({})", Name(label.map_or("", |(_, label)| &label.text)), show_node(self.graph, node))
        };
        let choices = lacking.iter().map(|lacks| lacks.iter().map(show).collect::<Vec<_>>().join(" "));
        let message =
            format!("`{}` needs {}, which the graph lacks", show_edge(self.graph, edge), listed(choices, "or"));
        report(ErrorKind::MissingEdge, message, nodes, vec![edge])
    }

    /// The first reference to one of these nodes, if that node has no edge but those that refer to it.
    fn dangling(&self, nodes: &[u32]) -> Option<ParseError> {
        let mut is_suspect = vec![false; self.graph.node_count()];
        nodes.iter().for_each(|&node| is_suspect[node as usize] = true);
        for edge in 0..self.graph.edge_count() as u32 {
            let kept = self.tables.projections[self.graph.label(edge) as usize].kept.iter();
            kept.for_each(|&port| is_suspect[self.graph.node(edge, port) as usize] = false);
        }
        let Referral { edge, target, .. } = self.referrals().find(|referral| is_suspect[referral.target as usize])?;
        let node = show_node(self.graph, target);
        let message = format!(
            "`{}` refers to `{node}`, but nothing makes that node: it has no edge of its own",
            show_edge(self.graph, edge)
        );
        Some(report(ErrorKind::DanglingReference, message, vec![target], vec![edge]))
    }

    /// For each marker, the first edge that refers to its node.
    pub fn referrers(&self) -> Vec<u32> {
        let mut first = vec![NONE; self.graph.node_count()];
        for Referral { edge, target, .. } in self.referrals().filter(|each| each.shared.is_some()) {
            first[target as usize] = first[target as usize].min(edge);
        }
        self.parts.marked().map(|(node, _)| first[node as usize]).collect()
    }

    /// A parser's error about the projection, as one about the graph.
    pub fn of_projection(&self, error: ParseError) -> ParseError {
        if !error.is_rejection() {
            return error;
        }
        let nodes: Vec<_> = error.nodes().iter().map(|&node| ids::number(node)).collect();
        let malformed = error::malformed(self.graph, &self.tables.labels);
        malformed.or_else(|| self.dangling(&nodes)).unwrap_or_else(|| {
            let referrers = self.referrers();
            let mut report = error::into_report(error);
            let mut is_listed = vec![false; self.graph.edge_count()];
            report.edges.retain_mut(|edge| {
                *edge = edge
                    .index()
                    .checked_sub(self.graph.edge_count())
                    .map_or(*edge, |marker| ids::edge(referrers[marker]));
                !core::mem::replace(&mut is_listed[edge.index()], true)
            });
            report.finish()
        })
    }

    pub fn of_order(&self, disorder: Disorder) -> ParseError {
        match disorder {
            Disorder::Cycle(start) => {
                let calls = self.referrals().filter(|referral| referral.shared.is_some());
                let arcs: Vec<_> = calls.map(|referral| referral.edge).collect();
                let (nodes, edges): (_, Vec<_>) =
                    self.parts.cycle(start).into_iter().map(|(node, arc)| (node, arcs[arc as usize])).unzip();
                let name = &self.tables.shared[self.parts.kind(start) as usize].name;
                let shown = listed(edges.iter().map(|&edge| show_edge(self.graph, edge)), "and");
                let message =
                    format!("the `{name}` at `{}` leads back to itself, through {shown}", show_node(self.graph, start));
                report(ErrorKind::Cycle, message, nodes, edges)
            }
            Disorder::Unreached(nodes) => {
                let names = listed(nodes.iter().map(|&node| show_node(self.graph, node)), "and");
                let is_inside =
                    |referral: &Referral| referral.shared.is_some() && nodes.binary_search(&referral.target).is_ok();
                let mut edges: Vec<_> = self.referrals().filter(is_inside).map(|each| each.edge).collect();
                edges.dedup();
                report(ErrorKind::LeftOverEdges, format!("no reference leads from the start to {names}"), nodes, edges)
            }
        }
    }
}
