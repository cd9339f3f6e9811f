//! The input as the search reads it: each node's tentacles in order of kind, then of edge.
//!
//! One array holds a header for each node and after it the node's tentacles, each of which leads to the edge's next one.
//! So a step along an edge of a large graph misses the cache once.

mod layout;
mod load;

use super::cohesion::Partition;
use alloc::vec::Vec;
use hrg_runtime::ids::NONE;

/// A node, named by where its header is. The void and the world come after the input's nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place(pub u32);

impl Place {
    pub const NONE: Self = Self(NONE);
}

/// The words of a header, which are the search's to fill. They start as [`NONE`].
#[derive(Clone, Copy)]
pub(super) enum Note {
    Shape,
    Calls,
    Groups,
    Visits,
}

/// Where a tentacle is: its node, and its index among that node's tentacles.
#[derive(Clone, Copy, Debug)]
pub(super) struct End {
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
pub(super) struct Tentacle {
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
pub(super) struct Incidence {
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
        size_of_val(&self.cells[..]) + 8 * self.nodes.len() + 12 * self.labels.len() + 12 * self.degrees.len()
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
