//! The graph that is searched, and what is still open in it.
//!
//! A node is *hard* if it can only be a port: no rule makes a node with its edges, or one of them is closed.

use super::excerpt::Selection;
use crate::incidence::Incidence;
use alloc::{collections::BinaryHeap, vec, vec::Vec};
use core::ops::Range;
use hrg_runtime::ids::NONE;
use hrg_runtime::input::nodes_of;
use hrg_runtime::{Input, ParseError, error};
use hrg_tables::general::Study;

pub(super) struct Terrain {
    /// All the input's nodes, and those of its edges whose labels the grammar has.
    pub graph: Incidence,
    /// For each edge, its number in the input.
    pub originals: Vec<u32>,
    /// The input's nodes that have no edge.
    pub isolated: Vec<u32>,
    is_hard: Vec<bool>,
    is_closed: Vec<bool>,
    /// By node, the numbers of its subtree in a depth-first forest whose roots are hard. Other components are not in it.
    subtrees: Vec<Range<u32>>,
    depths: Vec<u32>,
    /// The hard nodes whose edges have not been seeds yet, each after its depth.
    shore: BinaryHeap<(u32, u32)>,
    seeds: Vec<u32>,
    /// All edges before this one have been seeds.
    first_unseen: u32,
}

impl Terrain {
    pub fn new(input: &dyn Input, study: &Study) -> Result<Self, ParseError> {
        let nodes = input.node_count();
        let mut is_hard = vec![false; nodes];
        let mut known = Vec::new();
        for edge in 0..input.edge_count() as u32 {
            if let Some(node) = nodes_of(input, edge).find(|&node| node as usize >= nodes) {
                return Err(error::out_of_range(input, edge, node).finish());
            } else if input.label(edge) < study.first_marker() {
                known.push(edge);
            } else {
                nodes_of(input, edge).for_each(|node| is_hard[node as usize] = true);
            }
        }
        let mut selection = Selection::default();
        selection.select(input, 0..nodes as u32, known.into_iter());
        let mut graph = Incidence::default();
        graph.load(&selection.excerpt(input, 0..0), &study.numbers, &study.first_kind);
        let isolated = graph.isolated_nodes().filter(|&node| !is_hard[node as usize]).collect();
        let mut kinds = Vec::new();
        for (node, is_hard) in (0..).zip(&mut is_hard) {
            graph.kinds_at(node, &mut kinds);
            *is_hard |= !study.descriptions.iter().any(|description| description.fits(&kinds));
        }
        let (subtrees, depths) = forest(&graph, &is_hard);
        let hard = (0..nodes as u32).filter(|&node| is_hard[node as usize]);
        Ok(Self {
            is_closed: vec![false; selection.edges.len()],
            shore: hard.map(|node| (depths[node as usize], node)).collect(),
            graph,
            originals: selection.edges,
            isolated,
            is_hard,
            subtrees,
            depths,
            seeds: Vec::new(),
            first_unseen: 0,
        })
    }

    #[inline]
    pub fn is_hard(&self, node: u32) -> bool {
        self.is_hard[node as usize]
    }

    #[inline]
    pub fn is_closed(&self, edge: u32) -> bool {
        self.is_closed[edge as usize]
    }

    /// How far a node is from its root in the forest.
    #[inline]
    pub fn depth(&self, node: u32) -> u32 {
        self.depths[node as usize]
    }

    /// Whether the forest shows a path from a node to a hard one that passes none of the ports. The node is then in no
    /// bridge at those ports, and there is no need to go all the way to see it.
    #[inline]
    pub fn leaks(&self, node: u32, ports: &[u32]) -> bool {
        let number = self.subtrees[node as usize].start;
        number != NONE && !ports.iter().any(|&port| self.subtrees[port as usize].contains(&number))
    }

    pub fn close(&mut self, edge: u32) {
        self.is_closed[edge as usize] = true;
        for &node in self.graph.nodes_of(edge) {
            if !core::mem::replace(&mut self.is_hard[node as usize], true) {
                self.shore.push((self.depths[node as usize], node));
            }
        }
    }

    /// An open edge. One at a hard node is best, since a port is then settled. Those far from the forest's roots come
    /// first, so that the paths to the roots lead away from what is closed.
    pub fn next_seed(&mut self) -> Option<u32> {
        loop {
            if let Some(edge) = self.seeds.pop() {
                if !self.is_closed(edge) {
                    return Some(edge);
                }
            } else if let Some((_, node)) = self.shore.pop() {
                self.seeds.extend(self.graph.at(node).map(|tentacle| tentacle.edge));
            } else {
                self.first_unseen = (self.first_unseen..self.graph.edge_count()).find(|&edge| !self.is_closed(edge))?;
                return Some(self.first_unseen);
            }
        }
    }
}

fn forest(graph: &Incidence, is_hard: &[bool]) -> (Vec<Range<u32>>, Vec<u32>) {
    enum Move {
        Enter(u32),
        Leave(u32),
    }
    let mut subtrees = vec![NONE..NONE; is_hard.len()];
    let mut depths = vec![0; is_hard.len()];
    let mut depth = 0;
    let mut count = 0;
    let mut moves: Vec<_> = (0..graph.node_count()).filter(|&node| is_hard[node as usize]).map(Move::Enter).collect();
    while let Some(next) = moves.pop() {
        match next {
            Move::Leave(node) => {
                subtrees[node as usize].end = count;
                depth -= 1;
            }
            Move::Enter(node) if subtrees[node as usize].start == NONE => {
                subtrees[node as usize].start = count;
                depths[node as usize] = depth;
                count += 1;
                depth += 1;
                moves.push(Move::Leave(node));
                let neighbours = graph.at(node).flat_map(|tentacle| graph.nodes_of(tentacle.edge));
                let unseen = neighbours.filter(|&&other| subtrees[other as usize].start == NONE);
                moves.extend(unseen.copied().map(Move::Enter));
            }
            Move::Enter(_) => {}
        }
    }
    (subtrees, depths)
}
