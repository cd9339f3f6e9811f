//! `ignore` for a graph that was not selected from a file, and so still has the edges to be left out.
//!
//! The parsers get a copy without them, and what they say is told in the numbers of the user's graph.

use super::graph::Graph;
use hrg_runtime::derivation::{Part, RuleInfo, Tape};
use hrg_runtime::error::into_report;
use hrg_runtime::text::patterns::{Pick, Survey};
use hrg_runtime::{EdgeId, Input, NodeId, ParseError, ids};
use std::vec::Vec;

/// For each node and edge of the copy, the user's.
pub(super) struct Originals {
    nodes: Vec<NodeId>,
    edges: Vec<EdgeId>,
}

/// The copy, given what is picked for each kind of edge. Its edges have the same picks under `empty`'s patterns.
pub(super) fn without_ignored(graph: &Graph, picks: &[Pick], empty: Graph) -> (Graph, Originals) {
    let pick = |edge: EdgeId| picks[Input::label(graph, edge.index() as u32) as usize];
    let all_edges = || (0..graph.edge_count()).map(EdgeId::new);
    let mut survey = Survey::new(graph.node_count());
    all_edges().for_each(|edge| survey.edge(graph.nodes(edge), pick(edge) == Pick::Ignored));
    let numbers = survey.finish();
    let nodes: Vec<NodeId> = numbers.staying(graph.node_count()).collect();
    let edges: Vec<EdgeId> = all_edges().filter(|&edge| pick(edge) != Pick::Ignored).collect();

    let mut copy = empty;
    for &node in &nodes {
        Graph::node(&mut copy, &Input::node_name(graph, ids::number(node)));
    }
    let mut ends = Vec::new();
    for &edge in &edges {
        ends.clear();
        ends.extend(graph.nodes(edge).filter_map(|node| numbers.get(node)));
        copy.add_picked(graph.label(edge).unwrap_or_default(), Some(pick(edge)), &ends);
    }
    (copy, Originals { nodes, edges })
}

impl Originals {
    pub fn error(&self, error: ParseError) -> ParseError {
        let mut report = into_report(error);
        // A node that the graph lacks has kept its number.
        report.nodes.iter_mut().for_each(|node| *node = self.nodes.get(node.index()).copied().unwrap_or(*node));
        report.edges.iter_mut().for_each(|edge| *edge = self.edges[edge.index()]);
        report.finish()
    }

    pub fn tape(&self, mut tape: Tape, rules: &[RuleInfo]) -> Tape {
        let mut rest = &mut tape.words[..];
        while let Some((&mut rule, words)) = rest.split_first_mut() {
            let info = &rules[rule as usize];
            let (nodes, words) = words.split_at_mut(info.nodes as usize);
            let (parts, words) = words.split_at_mut((info.parts + info.conditions) as usize);
            nodes.iter_mut().for_each(|node| *node = ids::number(self.nodes[*node as usize]));
            for part in parts {
                *part = Part(*part).as_edge().map_or(*part, |edge| self.edges[edge as usize].index() as u32);
            }
            rest = words;
        }
        tape
    }
}
