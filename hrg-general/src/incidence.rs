//! The input as the search reads it: each node's tentacles in order of kind, then of edge.
//!
//! One array holds a header for each node and after it the node's tentacles, each of which leads to the edge's next one.
//! So a step along an edge of a large graph misses the cache once.

use crate::layout::Edges;
use alloc::vec::Vec;
use hrg_runtime::Input;
use hrg_runtime::ids::NONE;
use hrg_tables::general::Partition;

/// A node, named by where its header is. The void and the world come after the input's nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place(pub u32);

impl Place {
    pub const NONE: Self = Self(NONE);
}

/// The words of a header, which are the search's to fill. They start as [`NONE`].
#[derive(Clone, Copy)]
pub(crate) enum Note {
    Shape,
    Calls,
    Groups,
    Visits,
}

/// Where a tentacle is: its node, and its index among that node's tentacles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct End {
    pub place: Place,
    pub index: u32,
}

impl End {
    #[inline]
    fn position(self) -> usize {
        self.place.0 as usize + 1 + self.index as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tentacle {
    pub kind: u32,
    pub edge: u32,
    /// The edge's tentacle at the next port. After the last port, and after the world, that is the first.
    pub next: End,
}

/// A header or a tentacle.
type Cell = [u32; 4];

impl Tentacle {
    #[inline]
    fn from_cell(&[kind, edge, place, index]: &Cell) -> Self {
        Self { kind, edge, next: End { place: Place(place), index } }
    }

    #[inline]
    fn cell(self) -> Cell {
        [self.kind, self.edge, self.next.place.0, self.next.index]
    }
}

/// After the input's nodes come two more: the *void*, which stands for any node without an edge, and the world.
#[derive(Debug, Default)]
pub(crate) struct Incidence {
    cells: Vec<Cell>,
    /// By node.
    places: Vec<u32>,
    degrees: Vec<u32>,
    /// Where each edge's ports start in `nodes` and `indices`, which say where their tentacles are.
    offsets: Vec<u32>,
    nodes: Vec<u32>,
    indices: Vec<u32>,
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
    /// The component of an edge, which is 0 unless they are numbered.
    pub fn component(&self, edge: u32) -> u32 {
        self.component.get(edge as usize).copied().unwrap_or(0)
    }

    /// The number of the input's nodes.
    #[inline]
    pub fn node_count(&self) -> u32 {
        self.degrees.len() as u32 - 2
    }

    #[inline]
    pub fn edge_count(&self) -> u32 {
        self.labels.len() as u32
    }

    pub fn label(&self, edge: u32) -> u32 {
        self.labels[edge as usize]
    }

    /// How many more tentacles than nodes and edges there are, in two's complement.
    pub fn surplus(&self) -> u32 {
        (self.nodes.len() as u32).wrapping_sub(self.node_count() + self.edge_count())
    }

    #[inline]
    pub fn place(&self, node: u32) -> Place {
        Place(self.places[node as usize])
    }

    /// The input's node at a place, if it is one. This looks at all nodes, and is meant for messages.
    pub fn node(&self, place: Place) -> Option<u32> {
        self.places[..self.node_count() as usize].iter().position(|&other| other == place.0).map(|node| node as u32)
    }

    #[inline]
    pub fn void(&self) -> Place {
        self.place(self.node_count())
    }

    #[inline]
    pub fn world(&self) -> Place {
        self.place(self.node_count() + 1)
    }

    /// The tentacles of a node, of the void or of the world.
    #[inline]
    pub fn at(&self, node: u32) -> impl ExactSizeIterator<Item = Tentacle> + DoubleEndedIterator + Clone {
        let start = self.places[node as usize] as usize + 1;
        self.cells[start..start + self.degrees[node as usize] as usize].iter().map(Tentacle::from_cell)
    }

    /// Fills a list with the kinds of a node's tentacles, in rising order.
    pub fn kinds_at(&self, node: u32, kinds: &mut Vec<u32>) {
        kinds.clear();
        kinds.extend(self.at(node).map(|tentacle| tentacle.kind));
    }

    #[inline]
    pub fn tentacle(&self, end: End) -> Tentacle {
        Tentacle::from_cell(&self.cells[end.position()])
    }

    #[inline]
    pub fn note(&self, place: Place, note: Note) -> u32 {
        self.cells[place.0 as usize][note as usize]
    }

    /// One note of each of the input's nodes, and last of the void.
    #[inline]
    pub fn notes(&self, note: Note) -> impl Iterator<Item = u32> {
        let cells = &self.cells[..];
        self.places[..=self.node_count() as usize].iter().map(move |&place| cells[place as usize][note as usize])
    }

    #[inline]
    pub fn note_mut(&mut self, place: Place, note: Note) -> &mut u32 {
        &mut self.cells[place.0 as usize][note as usize]
    }

    #[inline]
    pub fn nodes_of(&self, edge: u32) -> &[u32] {
        &self.nodes[self.offsets[edge as usize] as usize..self.offsets[edge as usize + 1] as usize]
    }

    /// The edge's tentacle at its first port. Meaningless if it has no port.
    pub fn first_end(&self, edge: u32) -> End {
        let index = self.indices.get(self.offsets[edge as usize] as usize).copied().unwrap_or(0);
        End { place: self.nodes_of(edge).first().map_or(Place::NONE, |&node| self.place(node)), index }
    }

    pub fn with_label(&self, label: usize) -> &[u32] {
        let start = label.checked_sub(1).map_or(0, |before| self.label_ends[before]);
        &self.by_label[start as usize..self.label_ends[label] as usize]
    }

    pub fn bytes(&self) -> usize {
        // There are two arrays by tentacle, three by edge and three by node.
        let words = 2 * self.nodes.len() + 3 * self.labels.len() + 3 * self.degrees.len();
        size_of_val(&self.cells[..]) + words * size_of::<u32>()
    }

    /// A copy of the edges' nodes, from which derivations can be written later.
    pub fn for_decoding(&self) -> Self {
        Self {
            degrees: self.degrees.clone(),
            offsets: self.offsets.clone(),
            nodes: self.nodes.clone(),
            ..Self::default()
        }
    }

    pub fn isolated_nodes(&self) -> impl Iterator<Item = u32> {
        (0..self.node_count()).filter(|&node| self.degrees[node as usize] == 0)
    }
}

/// Building the lists, in a few passes over the edges.
impl Incidence {
    /// Reads a graph, whose labels have these `numbers` here, and tells whether all its labels and nodes exist.
    pub fn load(&mut self, graph: &impl Input, numbers: &[u32], first_kind: &[u32]) -> bool {
        let nodes = graph.node_count();
        let edges = graph.edge_count();
        for buffer in [&mut self.labels, &mut self.offsets, &mut self.nodes, &mut self.anchors, &mut self.component] {
            buffer.clear();
        }
        self.labels.extend((0..edges as u32).map(|edge| *numbers.get(graph.label(edge) as usize).unwrap_or(&NONE)));
        self.offsets.reserve(edges + 1);
        self.nodes.reserve(2 * edges);
        for edge in 0..edges as u32 {
            self.offsets.push(self.nodes.len() as u32);
            (0..graph.arity(edge)).for_each(|port| self.nodes.push(graph.node(edge, port)));
        }
        self.offsets.push(self.nodes.len() as u32);
        let below = |numbers: &[u32], bound| numbers.iter().fold(true, |all, &number| all & (number < bound));
        let sound = below(&self.labels, NONE) && below(&self.nodes, nodes as u32);
        if sound {
            self.sort_by_label(first_kind.len());
            self.count_tentacles(nodes, first_kind);
            self.lay_out();
            self.link(first_kind);
            self.count_components();
        }
        sound
    }

    fn sort_by_label(&mut self, bound: usize) {
        self.label_ends.clear();
        self.label_ends.resize(bound, 0);
        self.by_label.resize(self.labels.len(), 0);
        let next = &mut self.label_ends[..];
        let by_label = &mut self.by_label[..];
        self.labels.iter().for_each(|&label| next[label as usize + 1] += 1);
        (1..bound).for_each(|label| next[label] += next[label - 1]);
        for (edge, &label) in (0..).zip(&self.labels) {
            by_label[next[label as usize] as usize] = edge;
            next[label as usize] += 1;
        }
    }

    /// Counts each node's tentacles kind by kind, which gives each its index.
    fn count_tentacles(&mut self, count: usize, first_kind: &[u32]) {
        self.degrees.clear();
        self.degrees.resize(count + 2, 0);
        self.indices.resize(self.nodes.len(), 0);
        let degrees = &mut self.degrees[..];
        let offsets = &self.offsets[..];
        let nodes = &self.nodes[..];
        let indices = &mut self.indices[..nodes.len()];
        let mut start = 0;
        for (kinds, &end) in first_kind.windows(2).zip(&self.label_ends) {
            let edges = &self.by_label[core::mem::replace(&mut start, end as usize)..end as usize];
            for port in 0..(kinds[1] - kinds[0] - 1) as usize {
                for at in edges.iter().map(|&edge| offsets[edge as usize] as usize + port) {
                    let degree = &mut degrees[nodes[at] as usize];
                    indices[at] = *degree;
                    *degree += 1;
                }
            }
        }
        self.isolated = degrees[..count].iter().map(|&degree| u32::from(degree == 0)).sum();
    }

    /// Gives each node its place, and makes the cells.
    fn lay_out(&mut self) {
        let count = self.node_count() as usize;
        let edges = Edges { offsets: &self.offsets, nodes: &self.nodes };
        self.places.clear();
        self.places.resize(self.degrees.len(), NONE);
        self.cells.clear();
        let mut next = 0;
        if edges.is_scattered(count as u32) {
            // The cells serve as room for the walk until they are written.
            self.cells.reserve(self.degrees.len() + self.nodes.len());
            self.cells.resize(count.div_ceil(2), [NONE; 4]);
            let (onward, _) = self.cells.as_flattened_mut().as_chunks_mut();
            next = edges.place_along(&self.degrees[..count], &mut self.places[..count], onward);
            self.cells.clear();
        }
        for (place, degree) in self.places.iter_mut().zip(&self.degrees).filter(|(place, _)| **place == NONE) {
            *place = next;
            next += 1 + degree;
        }
        self.cells.resize(next as usize, [NONE; 4]);
    }

    fn link(&mut self, first_kind: &[u32]) {
        let cells = &mut self.cells[..];
        let places = &self.places[..];
        let nodes = &self.nodes[..];
        let indices = &self.indices[..nodes.len()];
        let end = |at: usize| End { place: Place(places[nodes[at] as usize]), index: indices[at] };
        for ((edge, &label), ports) in (0..).zip(&self.labels).zip(self.offsets.windows(2)) {
            let ports = ports[0] as usize..ports[1] as usize;
            let kind = first_kind[label as usize];
            let mut link = |here: End, kind, next| cells[here.position()] = Tentacle { kind, edge, next }.cell();
            if ports.len() == 2 {
                let first = end(ports.start);
                let second = end(ports.start + 1);
                link(first, kind, second);
                link(second, kind + 1, first);
            } else if !ports.is_empty() {
                let mut next = end(ports.start);
                for at in ports.clone().rev() {
                    let here = end(at);
                    link(here, kind + (at - ports.start) as u32, core::mem::replace(&mut next, here));
                }
            }
        }
    }

    fn count_components(&mut self) {
        self.partition.reset(self.node_count() as usize);
        let mut pieces = (self.node_count() - self.isolated) as usize;
        for ports in self.offsets.windows(2) {
            match self.nodes[ports[0] as usize..ports[1] as usize] {
                [] => pieces += 1,
                ref nodes => pieces -= self.partition.unite_all(nodes),
            }
        }
        self.components = pieces;
    }

    /// Numbers the components in the order of their first edges.
    pub fn number_components(&mut self) {
        let mut numbers = alloc::vec![NONE; self.node_count() as usize];
        let mut count = 0;
        for edge in 0..self.edge_count() {
            let mut alone = NONE;
            let first = self.nodes_of(edge).first().map(|&node| node as usize);
            let number = first.map_or(&mut alone, |node| &mut numbers[self.partition.find(node)]);
            if *number == NONE {
                *number = count;
                count += 1;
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
            self.cells.push(Tentacle { kind: kind(edge), edge, next: self.first_end(edge) }.cell());
        }
        let world = self.node_count() as usize + 1;
        self.degrees[world] = self.components as u32;
    }
}
