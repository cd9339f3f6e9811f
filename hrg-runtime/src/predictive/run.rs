//! The indices of one graph.

use super::checks::{Check, SEVERAL, passes};
use super::hold::{Hold, Tag};
use super::list::{List, Seek};
use super::marks::{Fits, Marks};
use super::prefetch::Addresses;
use super::word::{Word, get, set};
use crate::ids::NONE;
use alloc::vec::Vec;
use core::cell::Cell;
use core::hash::{BuildHasher, Hasher};
use hashbrown::{DefaultHashBuilder, HashTable};

/// A hash table of up to this capacity is always kept for the next graph.
const SMALL_TABLE: usize = 1024;
/// A larger one is kept if it is at most this many times too large.
const MOST_SLACK: usize = 16;

/// How many words the indices of a plan take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    /// Words for each node: slots, counters and the cursors of lists by one key.
    pub columns: usize,
    /// Words for each edge: the next edge of each list that it is on.
    pub links: usize,
    /// Lists by no key.
    pub cursors: usize,
}

/// The list of the edges with one key.
#[derive(Clone, Copy, Debug)]
struct Bucket {
    /// The [`Hold`] of an edge that has the key.
    sample: u32,
    cursor: [u8; 4],
}

/// The memory of a [`Run`].
#[derive(Clone, Debug, Default)]
pub struct Indices {
    /// The words, and then the marks.
    bytes: Vec<u8>,
    tables: Vec<HashTable<Bucket>>,
    hasher: DefaultHashBuilder,
}

/// One parse's view of a graph.
///
/// A method that looks an edge up takes `fits`, which tests an edge, and must refuse one that the graph does not have.
#[derive(Debug)]
pub struct Run<'a> {
    /// What has been read.
    pub marks: Marks<'a>,
    layout: Layout,
    links: &'a [Word],
    cursors: &'a [Word],
    edges: Addresses,
    tables: &'a mut [HashTable<Bucket>],
    hasher: &'a DefaultHashBuilder,
    /// How many bits the number of edges has.
    edge_bits: u32,
    unread: usize,
}

impl Indices {
    fn reset(&mut self, words: usize, marks: usize, table_keys: &[usize]) {
        self.bytes.clear();
        self.bytes.reserve(words * size_of::<Word>() + marks);
        self.bytes.resize(words * size_of::<Word>(), NONE as u8);
        self.bytes.resize(words * size_of::<Word>() + marks, 0);
        self.tables.resize_with(table_keys.len(), HashTable::new);
        for (table, &keys) in self.tables.iter_mut().zip(table_keys) {
            // Clearing takes time for every bucket, which a small graph must not pay for an earlier large one.
            if table.capacity() > SMALL_TABLE.max(keys * MOST_SLACK) {
                *table = HashTable::new();
            }
            table.clear();
            // With room for all its keys it never grows, so it never has to hash a key again.
            table.reserve(keys, |_| 0);
        }
    }
}

impl<'a> Run<'a> {
    /// Empty indices for a graph of this size, of which nothing has been read. `table_keys` has the most keys that
    /// each hash table will get.
    #[inline(always)]
    pub fn new<E>(indices: &'a mut Indices, layout: Layout, nodes: usize, edges: &[E], table_keys: &[usize]) -> Self {
        let unread = edges.len();
        let words = nodes * layout.columns + unread * layout.links + layout.cursors;
        indices.reset(words, nodes + unread, table_keys);
        let (words, marks) = indices.bytes.split_at_mut(words * size_of::<Word>());
        let words = Cell::from_mut(words.as_chunks_mut().0).as_slice_of_cells();
        let (columns, rest) = words.split_at(nodes * layout.columns);
        let (links, cursors) = rest.split_at(unread * layout.links);
        let (node_marks, edge_marks) = marks.split_at_mut(nodes);
        Self {
            marks: Marks { nodes: node_marks, edges: &mut edge_marks[..unread], columns, width: layout.columns },
            layout,
            links,
            cursors: &cursors[..layout.cursors],
            edges: Addresses::of(edges, 1, unread),
            tables: &mut indices.tables,
            hasher: &indices.hasher,
            edge_bits: usize::BITS - unread.leading_zeros(),
            unread,
        }
    }

    /// A node out of range has no cell. Its edge is then never read, and the graph is rejected.
    #[inline(always)]
    fn cell(&self, column: usize, node: u32) -> Option<&'a Word> {
        self.marks.columns.get((node as usize).checked_mul(self.marks.width)?.checked_add(column)?)
    }

    #[inline(always)]
    fn list(&self, link: usize) -> List<'a> {
        List { links: self.links, width: self.layout.links, link, edges: self.edges }
    }

    /// Puts an edge in a node's slot. A member of the language never has two for one slot.
    #[inline(always)]
    pub fn add_to_slot(&mut self, column: usize, tag: Tag, node: u32, hold: Hold) {
        if let Some(cell) = self.cell(column, node) {
            set(cell, tag.toggle(hold.word(), self.edge_bits));
        }
    }

    /// Counts an edge at a node: none, one or many.
    #[inline(always)]
    pub fn add_to_count(&mut self, column: usize, node: u32) {
        if let Some(cell) = self.cell(column, node) {
            set(cell, if get(cell) == NONE { 0 } else { SEVERAL });
        }
    }

    /// Puts an edge at the front of a node's list.
    #[inline(always)]
    pub fn add_to_list(&mut self, column: usize, link: usize, node: u32, hold: Hold) {
        if let Some(cell) = self.cell(column, node) {
            self.list(link).add(cell, hold);
        }
    }

    /// Puts an edge at the front of a list by no key.
    #[inline(always)]
    pub fn add_to_label(&mut self, cursor: usize, link: usize, hold: Hold) {
        self.list(link).add(&self.cursors[cursor], hold);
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
    pub fn add_to_table(&mut self, table: usize, link: usize, hash: u64, has_key: impl Fn(Hold) -> bool, hold: Hold) {
        let list = self.list(link);
        let entry = self.tables[table].entry(hash, |bucket| has_key(Hold::from_word(bucket.sample, true)), |_| 0);
        let bucket = entry.or_insert(Bucket { sample: hold.word(), cursor: NONE.to_ne_bytes() }).into_mut();
        list.add(Cell::from_mut(&mut bucket.cursor), hold);
    }

    /// A node that has been read is in range.
    #[inline(always)]
    fn cell_of_read(&self, column: usize, node: u32) -> &'a Word {
        &self.marks.columns[node as usize * self.marks.width + column]
    }

    /// Looks at a node's slot.
    #[inline(always)]
    pub fn in_slot(&self, column: usize, tag: Tag, node: u32, seek: Seek, mut fits: impl Fits) -> Option<Hold> {
        let word = get(self.cell_of_read(column, node));
        let hold = Hold::from_word(tag.toggle(word, self.edge_bits), seek.undirected);
        fits(&self.marks, hold).then_some(hold)
    }

    /// Looks in a node's list.
    #[inline(always)]
    pub fn in_list(&self, column: usize, link: usize, node: u32, seek: Seek, fits: impl Fits) -> Option<Hold> {
        self.list(link).search(self.cell_of_read(column, node), &self.marks, seek, fits)
    }

    /// Whether a node's list has no edge left. It never gets another.
    #[inline(always)]
    pub fn is_empty(&self, column: usize, node: u32) -> bool {
        get(self.cell_of_read(column, node)) == NONE
    }

    /// Looks in a list by no key.
    #[inline(always)]
    pub fn in_label(&mut self, cursor: usize, link: usize, seek: Seek, fits: impl Fits) -> Option<Hold> {
        self.list(link).search(&self.cursors[cursor], &self.marks, seek, fits)
    }

    /// Looks in the list of a key.
    #[inline(always)]
    pub fn in_table(
        &mut self,
        table: usize,
        link: usize,
        hash: u64,
        has_key: impl Fn(Hold) -> bool,
        seek: Seek,
        fits: impl Fits,
    ) -> Option<Hold> {
        let list = self.list(link);
        let bucket =
            self.tables[table].find_mut(hash, |bucket| has_key(Hold::from_word(bucket.sample, seek.undirected)))?;
        list.search(Cell::from_mut(&mut bucket.cursor), &self.marks, seek, fits)
    }

    /// Marks an edge and its new nodes as read.
    #[inline(always)]
    pub fn read<const N: usize>(&mut self, edge: u32, nodes: [u32; N]) {
        self.marks.read_edge(edge);
        self.unread -= 1;
        nodes.into_iter().for_each(|node| self.marks.read_node(node));
    }

    /// Prefetches the edge in a node's slot, or at the front of its list.
    #[inline(always)]
    pub fn prefetch(&self, column: usize, node: u32) {
        if let Some(cell) = self.cell(column, node) {
            self.edges.prefetch(Hold::from_word(Tag::Any.toggle(get(cell), self.edge_bits), true).edge);
        }
    }

    /// Reads the first node that passes the checks, unless it was read already.
    #[inline(always)]
    pub fn read_start_node(&mut self, checks: &[Check]) -> Option<u32> {
        let mut node = 0;
        for cells in self.marks.columns.chunks_exact(self.marks.width.max(1)) {
            if passes(checks, cells) {
                break;
            }
            node += 1;
        }
        self.marks.is_new(node).then(|| self.marks.read_node(node)).map(|()| node)
    }

    /// All nodes that pass the checks.
    pub(super) fn candidates(&self, checks: &[Check]) -> impl Iterator<Item = u32> {
        (0..self.marks.nodes.len() as u32).filter(move |&node| self.marks.has_looks(node, checks))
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

/// The terminal of an edge.
#[inline(always)]
pub fn label_of(edges: &[impl crate::graph::Terminal], edge: u32) -> u32 {
    edges[edge as usize].label()
}
