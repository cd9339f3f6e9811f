//! The input as the search reads it: each node's tentacles in order of kind, then of edge.

use super::cohesion::Partition;
use crate::Input;
use crate::ids::NONE;
use alloc::vec::Vec;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tentacle {
    pub kind: u32,
    pub edge: u32,
    /// Where the edge's ends start.
    ends: u32,
    /// The node at the edge's next port, where the search is likely to go from here.
    pub ahead: u32,
    /// Where that node's tentacles start.
    pub ahead_start: u32,
}

/// Where a tentacle is: its node, and its index among that node's tentacles.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct End {
    pub node: u32,
    pub index: u32,
}

/// After the input's nodes come two more: the *void*, which stands for any node without an edge, and the world.
#[derive(Debug, Default)]
pub(super) struct Incidence {
    /// Where each node's tentacles start.
    starts: Vec<u32>,
    tentacles: Vec<Tentacle>,
    /// Where each edge's ends start.
    offsets: Vec<u32>,
    ends: Vec<End>,
    labels: Vec<u32>,
    by_label: Vec<u32>,
    /// Where each label's edges end in `by_label`.
    label_ends: Vec<u32>,
    partition: Partition,
    /// The number of components that have an edge.
    pub components: usize,
    /// The number of nodes that have none.
    pub isolated: u32,
    /// Once the components are numbered: the component of each edge.
    component: Vec<u32>,
    /// Once there is a world: by edge, the index of its tentacle there, if it has one.
    pub anchors: Vec<u32>,
}

impl Incidence {
    /// Reads a graph, whose labels have these `numbers` here, and tells whether all its labels and nodes exist.
    pub fn load(&mut self, graph: &impl Input, numbers: &[u32], first_kind: &[u32]) -> bool {
        let (nodes, edges) = (graph.node_count(), graph.edge_count());
        for buffer in [&mut self.starts, &mut self.offsets, &mut self.labels, &mut self.label_ends, &mut self.anchors] {
            buffer.clear();
        }
        self.ends.clear();
        self.component.clear();
        self.starts.resize(nodes + 4, 0);
        self.label_ends.resize(first_kind.len(), 0);
        self.offsets.reserve(edges + 1);
        self.labels.reserve(edges);
        self.partition.reset(nodes);
        let mut pieces = nodes;
        for edge in 0..edges as u32 {
            let Some(&label) = numbers.get(graph.label(edge) as usize) else { return false };
            let arity = graph.arity(edge);
            self.labels.push(label);
            self.label_ends[label as usize + 1] += 1;
            self.offsets.push(self.ends.len() as u32);
            pieces += usize::from(arity == 0);
            let mut previous = None;
            for node in (0..arity).map(|port| graph.node(edge, port)) {
                if node as usize >= nodes {
                    return false;
                }
                self.ends.push(End { node, index: 0 });
                self.starts[node as usize + 2] += 1;
                if let Some(previous) = previous.replace(node as usize) {
                    pieces -= usize::from(self.partition.unite(previous, node as usize));
                }
            }
        }
        self.offsets.push(self.ends.len() as u32);
        self.isolated = self.starts[2..nodes + 2].iter().filter(|&&degree| degree == 0).count() as u32;
        self.components = pieces - self.isolated as usize;
        self.sort(first_kind);
        true
    }

    /// Two counting sorts: the edges by label, then the tentacles by node.
    fn sort(&mut self, first_kind: &[u32]) {
        for counts in [&mut self.starts, &mut self.label_ends] {
            (1..counts.len()).for_each(|index| counts[index] += counts[index - 1]);
        }
        self.by_label.resize(self.labels.len(), 0);
        for (edge, &label) in self.labels.iter().enumerate() {
            self.by_label[self.label_ends[label as usize] as usize] = edge as u32;
            self.label_ends[label as usize] += 1;
        }
        self.tentacles.resize(self.ends.len(), Tentacle::default());
        let mut start = 0;
        for (kinds, &end) in first_kind.windows(2).zip(&self.label_ends) {
            for (port, kind) in (kinds[0]..kinds[1] - 1).enumerate() {
                for &edge in &self.by_label[start..end as usize] {
                    let ends = self.offsets[edge as usize];
                    let ahead = self.ends[ends as usize + if kind + 2 == kinds[1] { 0 } else { port + 1 }].node;
                    let end = &mut self.ends[ends as usize + port];
                    let next = &mut self.starts[end.node as usize + 1];
                    self.tentacles[*next as usize] = Tentacle { kind, edge, ends, ahead, ahead_start: 0 };
                    end.index = *next;
                    *next += 1;
                }
            }
            start = end as usize;
        }
        self.ends.iter_mut().for_each(|end| end.index -= self.starts[end.node as usize]);
        self.tentacles.iter_mut().for_each(|tentacle| tentacle.ahead_start = self.starts[tentacle.ahead as usize]);
    }

    /// Numbers the components in the order of their first edges.
    pub fn number_components(&mut self) {
        let (mut numbers, mut count) = (alloc::vec![NONE; self.void() as usize], 0);
        for edge in 0..self.edge_count() {
            let mut alone = NONE;
            let first = self.ends(edge).first().map(|end| end.node as usize);
            let number = first.map_or(&mut alone, |node| &mut numbers[self.partition.find(node)]);
            if *number == NONE {
                (*number, count) = (count, count + 1);
            }
            self.component.push(*number);
        }
    }

    /// Ties each numbered component to the world by its first edge of the label of the least rank.
    pub fn add_world(&mut self, first_kind: &[u32], ranks: &[u32]) {
        let mut chosen = alloc::vec![(NONE, NONE); self.components];
        for (edge, (&label, &component)) in (0..).zip(self.labels.iter().zip(&self.component)) {
            chosen[component as usize] = chosen[component as usize].min((ranks[label as usize], edge));
        }
        let kind = |edge: u32| first_kind[self.labels[edge as usize] as usize + 1] - 1;
        chosen.sort_unstable_by_key(|&(_, edge)| (kind(edge), edge));
        self.anchors.resize(self.labels.len(), NONE);
        for (index, (_, edge)) in (0..).zip(chosen) {
            self.anchors[edge as usize] = index;
            self.tentacles.push(Tentacle {
                kind: kind(edge),
                edge,
                ends: self.offsets[edge as usize],
                ..Tentacle::default()
            });
        }
        let world = self.world() as usize;
        self.starts[world + 1] = self.tentacles.len() as u32;
    }

    /// The component of an edge, which is 0 unless they are numbered.
    pub fn component(&self, edge: u32) -> u32 {
        self.component.get(edge as usize).copied().unwrap_or(0)
    }

    /// Also the number of the input's nodes.
    #[inline]
    pub fn void(&self) -> u32 {
        self.starts.len() as u32 - 4
    }

    #[inline]
    pub fn world(&self) -> u32 {
        self.void() + 1
    }

    pub fn has_world(&self) -> bool {
        !self.anchors.is_empty()
    }

    #[inline]
    pub fn edge_count(&self) -> u32 {
        self.labels.len() as u32
    }

    #[inline]
    pub fn at(&self, node: u32) -> &[Tentacle] {
        &self.tentacles[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    #[inline]
    pub fn ends(&self, edge: u32) -> &[End] {
        &self.ends[self.offsets[edge as usize] as usize..self.offsets[edge as usize + 1] as usize]
    }

    /// Where a node's tentacles start among those of all nodes.
    #[inline]
    pub fn start(&self, node: u32) -> u32 {
        self.starts[node as usize]
    }

    /// The tentacle at such a position.
    #[inline]
    pub fn tentacle(&self, position: u32) -> Tentacle {
        self.tentacles[position as usize]
    }

    /// Reads something of the first tentacles at a position, to bring them into the cache.
    #[inline]
    pub fn touch(&self, position: u32) -> u32 {
        self.tentacles.iter().skip(position as usize).take(2).fold(0, |sum, tentacle| sum ^ tentacle.ahead_start)
    }

    /// The same as `ends`, with one miss of the cache less.
    #[inline]
    pub fn ends_of(&self, tentacle: Tentacle, arity: usize) -> &[End] {
        &self.ends[tentacle.ends as usize..][..arity]
    }

    pub fn with_label(&self, label: usize) -> &[u32] {
        let start = label.checked_sub(1).map_or(0, |before| self.label_ends[before]);
        &self.by_label[start as usize..self.label_ends[label] as usize]
    }

    pub fn bytes(&self) -> usize {
        28 * self.ends.len() + 12 * self.labels.len() + 8 * self.starts.len()
    }

    /// A copy of the edges' nodes, from which derivations can be written later.
    pub fn for_decoding(&self) -> Self {
        Self { starts: self.starts.clone(), offsets: self.offsets.clone(), ends: self.ends.clone(), ..Self::default() }
    }

    pub fn isolated_nodes(&self) -> impl Iterator<Item = u32> {
        (0..self.void()).filter(|&node| self.starts[node as usize] == self.starts[node as usize + 1])
    }
}
