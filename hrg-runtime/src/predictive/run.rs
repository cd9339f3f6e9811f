//! The indices of one graph, and what has been read of it.
//!
//! An edge that fails a lookup fails it for good, because what is read stays read. So each list has a cursor that only
//! moves forward, and a lookup takes amortised constant time.

use super::start::{Check, SEVERAL, passes};
use crate::ids::NONE;
use alloc::vec::Vec;
use core::hash::{BuildHasher, Hasher};
use hashbrown::{DefaultHashBuilder, HashTable};

/// How many indices of each kind a plan uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    /// Words for each node: slots, counters and the cursors of lists by one key.
    pub columns: usize,
    /// Words for each edge: the next edge of each list that it is on.
    pub links: usize,
    /// Lists by no key.
    pub cursors: usize,
    /// Hash tables of lists by several keys.
    pub tables: usize,
}

/// The list of the edges with one key.
#[derive(Clone, Copy, Debug)]
struct Bucket {
    /// An edge that has the key.
    sample: u32,
    cursor: u32,
}

/// The memory of a [`Run`].
#[derive(Clone, Debug, Default)]
pub struct Indices {
    words: Vec<u32>,
    marks: Vec<u8>,
    tables: Vec<HashTable<Bucket>>,
    hasher: DefaultHashBuilder,
}

/// Which nodes and edges have been read.
#[derive(Debug)]
pub struct Marks<'a> {
    pub(super) nodes: &'a mut [u8],
    pub(super) edges: &'a mut [u8],
}

impl Marks<'_> {
    /// Whether the graph has this node, and it has not been read.
    #[inline(always)]
    pub fn is_new(&self, node: u32) -> bool {
        self.nodes.get(node as usize) == Some(&0)
    }

    /// Whether the edge has not been read.
    #[inline(always)]
    pub fn is_unread(&self, edge: u32) -> bool {
        self.edges.get(edge as usize) == Some(&0)
    }

    /// Whether the nodes are new and distinct, and their edge is unread.
    #[inline(always)]
    pub fn admits<const N: usize>(&self, edge: u32, nodes: [u32; N]) -> bool {
        // An edge with a new node cannot have been read.
        let mut fits = N > 0 || self.is_unread(edge);
        for i in 0..N {
            fits = fits && self.is_new(nodes[i]) && nodes[..i].iter().all(|&other| other != nodes[i]);
        }
        fits
    }

    /// Marks a node as read.
    #[inline(always)]
    pub fn read_node(&mut self, node: u32) {
        self.nodes[node as usize] = 1;
    }
}

/// One parse's view of a graph.
///
/// A method that looks an edge up takes `fits`, which tests an edge.
/// With `take`, the caller goes on to [read](Self::read) the edge, so the cursor moves past it.
#[derive(Debug)]
pub struct Run<'a> {
    /// What has been read.
    pub marks: Marks<'a>,
    pub(super) layout: Layout,
    pub(super) columns: &'a mut [u32],
    links: &'a mut [u32],
    cursors: &'a mut [u32],
    tables: &'a mut [HashTable<Bucket>],
    hasher: &'a DefaultHashBuilder,
    unread: usize,
}

impl Indices {
    fn reset(&mut self, layout: Layout, nodes: usize, edges: usize) {
        self.words.clear();
        self.words.resize(nodes * layout.columns + edges * layout.links + layout.cursors, NONE);
        self.marks.clear();
        self.marks.resize(nodes + edges, 0);
        self.tables.resize_with(layout.tables, HashTable::new);
    }
}

impl<'a> Run<'a> {
    /// Empty indices for a graph of this size, of which nothing has been read.
    #[inline(always)]
    pub fn new(indices: &'a mut Indices, layout: Layout, nodes: usize, edges: usize) -> Self {
        indices.reset(layout, nodes, edges);
        let (columns, rest) = indices.words.split_at_mut(nodes * layout.columns);
        let (links, cursors) = rest.split_at_mut(edges * layout.links);
        let (node_marks, edge_marks) = indices.marks.split_at_mut(nodes);
        let marks = Marks { nodes: node_marks, edges: &mut edge_marks[..edges] };
        let (cursors, tables) = (&mut cursors[..layout.cursors], &mut indices.tables[..]);
        Self { marks, layout, columns, links, cursors, tables, hasher: &indices.hasher, unread: edges }
    }

    /// A node out of range has no cell. Its edge is then never read, and the graph is rejected.
    #[inline(always)]
    fn cell(&mut self, column: usize, node: u32) -> Option<&mut u32> {
        self.columns.get_mut((node as usize).checked_mul(self.layout.columns)?.checked_add(column)?)
    }

    #[inline(always)]
    fn set_link(&mut self, link: usize, edge: u32, next: u32) {
        self.links[edge as usize * self.layout.links + link] = next;
    }

    /// Puts an edge in a node's slot. A member of the language never has two for one slot.
    #[inline(always)]
    pub fn add_to_slot(&mut self, column: usize, node: u32, edge: u32) {
        if let Some(cell) = self.cell(column, node) {
            *cell = edge;
        }
    }

    /// Counts an edge at a node: none, one or many.
    #[inline(always)]
    pub fn add_to_count(&mut self, column: usize, node: u32) {
        if let Some(cell) = self.cell(column, node) {
            *cell = if *cell == NONE { 0 } else { SEVERAL };
        }
    }

    /// Puts an edge at the front of a node's list.
    #[inline(always)]
    pub fn add_to_list(&mut self, column: usize, link: usize, node: u32, edge: u32) {
        if let Some(cell) = self.cell(column, node) {
            let next = core::mem::replace(cell, edge);
            self.set_link(link, edge, next);
        }
    }

    /// Puts an edge at the front of a list by no key.
    #[inline(always)]
    pub fn add_to_label(&mut self, cursor: usize, link: usize, edge: u32) {
        let next = core::mem::replace(&mut self.cursors[cursor], edge);
        self.set_link(link, edge, next);
    }

    /// Empties a table and makes room for all its edges, so that it never has to hash a key again.
    pub fn prepare_table(&mut self, table: usize, edges: usize) {
        let table = &mut self.tables[table];
        // Clearing takes time for every bucket, which a small graph must not pay for an earlier large one.
        if table.capacity() > 1024.max(edges * 16) {
            *table = HashTable::new();
        }
        table.clear();
        table.reserve(edges, |_| 0);
    }

    /// The hash of a key, by a function that is seeded at random.
    #[inline(always)]
    pub fn hash(&self, key: impl IntoIterator<Item = u32>) -> u64 {
        let mut hasher = self.hasher.build_hasher();
        key.into_iter().for_each(|node| hasher.write_u32(node));
        hasher.finish()
    }

    /// Puts an edge at the front of the list of its key. `has_key` tells whether another edge has that key.
    #[inline]
    pub fn add_to_table(&mut self, table: usize, link: usize, hash: u64, has_key: impl Fn(u32) -> bool, edge: u32) {
        let entry = self.tables[table].entry(hash, |bucket| has_key(bucket.sample), |_| 0);
        let bucket = entry.or_insert(Bucket { sample: edge, cursor: NONE }).into_mut();
        let next = core::mem::replace(&mut bucket.cursor, edge);
        self.set_link(link, edge, next);
    }

    /// Looks at a node's slot. `fits` must refuse [`NONE`], which stands in an empty one.
    #[inline(always)]
    pub fn in_slot(&self, column: usize, node: u32, mut fits: impl Fits) -> Option<u32> {
        let edge = self.columns[node as usize * self.layout.columns + column];
        fits(&self.marks, edge).then_some(edge)
    }

    /// Looks in a node's list.
    #[inline(always)]
    pub fn in_list(&mut self, column: usize, link: usize, node: u32, take: bool, fits: impl Fits) -> Option<u32> {
        let cursor = &mut self.columns[node as usize * self.layout.columns + column];
        search(cursor, (self.links, self.layout.links, link), &self.marks, take, fits)
    }

    /// Looks in a list by no key.
    #[inline(always)]
    pub fn in_label(&mut self, cursor: usize, link: usize, take: bool, fits: impl Fits) -> Option<u32> {
        search(&mut self.cursors[cursor], (self.links, self.layout.links, link), &self.marks, take, fits)
    }

    /// Looks in the list of a key.
    #[inline(always)]
    pub fn in_table(
        &mut self,
        table: usize,
        link: usize,
        hash: u64,
        has_key: impl Fn(u32) -> bool,
        take: bool,
        fits: impl Fits,
    ) -> Option<u32> {
        let bucket = self.tables[table].find_mut(hash, |bucket| has_key(bucket.sample))?;
        search(&mut bucket.cursor, (self.links, self.layout.links, link), &self.marks, take, fits)
    }

    /// Marks an edge and its new nodes as read.
    #[inline(always)]
    pub fn read<const N: usize>(&mut self, edge: u32, nodes: [u32; N]) {
        self.marks.edges[edge as usize] = 1;
        self.unread -= 1;
        nodes.into_iter().for_each(|node| self.marks.read_node(node));
    }

    /// Reads the first node that passes the checks, unless it was read already.
    #[inline(always)]
    pub fn read_start_node(&mut self, checks: &[Check]) -> Option<u32> {
        let mut node = 0;
        for cells in self.columns.chunks_exact(self.layout.columns.max(1)) {
            if passes(checks, cells) {
                break;
            }
            node += 1;
        }
        self.marks.is_new(node).then(|| self.marks.read_node(node)).map(|()| node)
    }

    /// All nodes that pass the checks.
    pub(super) fn candidates(&self, checks: &[Check]) -> impl Iterator<Item = u32> {
        let (columns, width) = (&*self.columns, self.layout.columns);
        (0..self.marks.nodes.len() as u32)
            .filter(move |&node| passes(checks, &columns[node as usize * width..][..width]))
    }

    /// Whether every edge has been read.
    #[inline(always)]
    pub fn is_exhausted(&self) -> bool {
        self.unread == 0
    }

    /// Whether every edge and every node has been read.
    #[inline(always)]
    pub(super) fn is_complete(&self) -> bool {
        self.unread == 0 && !self.marks.nodes.contains(&0)
    }
}

/// Tests an edge against a lookup.
pub trait Fits: FnMut(&Marks<'_>, u32) -> bool {}

impl<F: FnMut(&Marks<'_>, u32) -> bool> Fits for F {}

#[inline(always)]
fn search(
    cursor: &mut u32,
    (links, width, link): (&[u32], usize, usize),
    marks: &Marks<'_>,
    take: bool,
    mut fits: impl Fits,
) -> Option<u32> {
    while *cursor != NONE {
        let edge = *cursor;
        let is_found = fits(marks, edge);
        if take || !is_found {
            *cursor = links[edge as usize * width + link];
        }
        if is_found {
            return Some(edge);
        }
    }
    None
}
