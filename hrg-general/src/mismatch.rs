//! Blocks that open with one kind of node and close with another.
//!
//! Each end of such a block looks right by itself, and an engine fails somewhere else. So after a rejection the blocks
//! whose ends differ are given like ends, one at a time. If that makes a member, both ends are named.

use crate::incidence::Incidence;
use alloc::{borrow::Cow, format, vec, vec::Vec};
use hashbrown::{HashMap, HashSet};
use hrg_runtime::error::{ErrorKind, Report};
use hrg_runtime::input::{Input, show_edge};
use hrg_runtime::{ParseError, ids};

/// So many blocks are tried.
const TRIES: usize = 4;

/// The edges that give the kinds of a block's two ends.
type Ends = [u32; 2];

/// A graph in which some edges have the labels of others.
pub(crate) struct Mended<'a> {
    input: &'a dyn Input,
    models: HashMap<u32, u32>,
}

/// The blocks of a graph whose ends are of different kinds, inner ones first.
pub(crate) fn suspects(graph: &Incidence) -> Vec<Ends> {
    // A node that branches, by the kind of tentacle that it has twice, and the edge that says what it is.
    let end = |node: u32| {
        let tentacles = graph.at(node);
        let (twice, _) = tentacles.clone().zip(tentacles.clone().skip(1)).find(|(a, b)| a.kind == b.kind)?;
        Some((twice.kind, tentacles.map(|own| own.edge).find(|&edge| graph.nodes_of(edge).len() == 1)?))
    };
    let ends: Vec<_> = (0..graph.node_count()).map(end).collect();
    let mut labels = ends.iter().flatten().map(|&(_, edge)| graph.label(edge));
    if labels.next().is_none_or(|first| labels.all(|other| other == first)) {
        return Vec::new();
    }
    let pair = |[a, b]: [u32; 2]| {
        let both = [ends[a as usize]?, ends[b as usize]?];
        let [first, second] = [both[0].min(both[1]).1, both[0].max(both[1]).1];
        (graph.label(first) != graph.label(second)).then_some([first, second])
    };
    let mut seen = HashSet::new();
    blocks(graph).into_iter().filter_map(pair).filter(|&ends| seen.insert(ends)).collect()
}

/// The pairs of nodes that come to be joined twice, when each node with two neighbours is replaced by an edge.
fn blocks(graph: &Incidence) -> Vec<[u32; 2]> {
    let mut neighbours: Vec<HashSet<u32>> = vec![HashSet::new(); graph.node_count() as usize];
    let mut blocks = Vec::new();
    let mut join = |neighbours: &mut [HashSet<u32>], a: u32, b: u32| {
        neighbours[a as usize].insert(b);
        blocks.extend((!neighbours[b as usize].insert(a)).then_some([a, b]));
    };
    for edge in 0..graph.edge_count() {
        if let &[a, b] = graph.nodes_of(edge)
            && a != b
        {
            join(&mut neighbours, a, b);
        }
    }
    let mut pending: Vec<u32> = (0..graph.node_count()).collect();
    while let Some(node) = pending.pop() {
        if neighbours[node as usize].len() == 2 {
            let mut both: Vec<_> = neighbours[node as usize].drain().collect();
            both.sort_unstable();
            both.iter().for_each(|&other| _ = neighbours[other as usize].remove(&node));
            join(&mut neighbours, both[0], both[1]);
            pending.extend(both);
        }
    }
    blocks
}

/// Names the first suspect that makes a member when its ends are alike, or else all if they do together.
pub(crate) fn explain(
    suspects: &[Ends],
    input: &dyn Input,
    mut is_member: impl FnMut(&Mended<'_>) -> bool,
) -> Option<ParseError> {
    let mut mends = |blocks: &&[Ends]| {
        let models = |from: usize| blocks.iter().map(|ends| (ends[1 - from], ends[from])).collect();
        (0..2).any(|from| is_member(&Mended { input, models: models(from) }))
    };
    let blocks = suspects.chunks(1).take(TRIES).chain((suspects.len() > 1).then_some(suspects)).find(&mut mends)?;
    let [first, second] = blocks[0].map(|edge| show_edge(input, edge));
    let message = format!("`{first}` and `{second}` are the two ends of one block, but they do not match");
    let nodes = blocks.as_flattened().iter().map(|&edge| ids::node(input.node(edge, 0))).collect();
    Some(Report { nodes, ..Report::new(ErrorKind::MissingEdge, message) }.finish())
}

impl Input for Mended<'_> {
    fn node_count(&self) -> usize {
        self.input.node_count()
    }

    fn edge_count(&self) -> usize {
        self.input.edge_count()
    }

    fn label(&self, edge: u32) -> u32 {
        self.input.label(self.models.get(&edge).copied().unwrap_or(edge))
    }

    fn label_text(&self, edge: u32) -> &str {
        self.input.label_text(edge)
    }

    fn arity(&self, edge: u32) -> usize {
        self.input.arity(edge)
    }

    fn node(&self, edge: u32, port: usize) -> u32 {
        self.input.node(edge, port)
    }

    fn node_name(&self, node: u32) -> Cow<'_, str> {
        self.input.node_name(node)
    }
}
