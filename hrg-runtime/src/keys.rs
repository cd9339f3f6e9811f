//! Nodes that are known by the user's own keys or names.

use crate::{NodeId, names::Names};
use alloc::{string::String, vec::Vec};
use core::fmt::{Debug, Write};
use core::hash::{BuildHasher, Hash};
use hashbrown::{DefaultHashBuilder, Equivalent, HashTable};

/// Translates between your own keys and the nodes of a graph that [`Graph::from_edges`](crate::Graph::from_edges) built.
///
/// ```
/// # hrg::hr_grammar! { grammar path; Z() -> e(x, y); }
/// let (_, keys) = path::Graph::from_edges([("a", "b")], |(a, b), keys| path::Edge::E(keys.node(a), keys.node(b)));
/// let b = keys.get(&"b").unwrap();
/// assert_eq!(keys.key(b), Some(&"b"));
/// ```
#[derive(Clone, Debug)]
pub struct NodeKeys<K> {
    keys: Vec<K>,
    table: HashTable<NodeId>,
    hasher: DefaultHashBuilder,
}

impl<K: Hash + Eq> NodeKeys<K> {
    pub(crate) fn new() -> Self {
        Self { keys: Vec::new(), table: HashTable::new(), hasher: DefaultHashBuilder::default() }
    }

    /// The node for a key. A key that is new gets a new node.
    pub fn node(&mut self, key: K) -> NodeId {
        let Self { keys, table, hasher } = self;
        let rehash = |node: &NodeId| hasher.hash_one(&keys[node.index()]);
        let entry = table.entry(hasher.hash_one(&key), |node| keys[node.index()] == key, rehash);
        *entry
            .or_insert_with(|| {
                keys.push(key);
                NodeId::new(keys.len() - 1)
            })
            .get()
    }

    /// The node for a key, if it has one. As with a map, a `&str` finds a `String`.
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<NodeId>
    where
        K: core::borrow::Borrow<Q>,
    {
        self.table.find(self.hasher.hash_one(key), |node| key.equivalent(&self.keys[node.index()])).copied()
    }

    /// The key of a node.
    #[must_use]
    pub fn key(&self, node: NodeId) -> Option<&K> {
        self.keys.get(node.index())
    }
}

impl<K: Debug> NodeKeys<K> {
    /// Each key as `Debug` prints it, but a string without its quotes.
    pub(crate) fn names(&self) -> Names {
        let mut names = Names::new();
        let mut name = String::new();
        for key in &self.keys {
            name.clear();
            // A `Debug` that fails leaves a shorter name, which is still the best there is.
            let _ = write!(name, "{key:?}");
            names.push(crate::text::unquote(&name).as_deref().unwrap_or(&name));
        }
        names
    }
}

/// Finds a graph's nodes by name. It is filled on demand, so that a graph that is never asked pays nothing, and it
/// holds nothing but what the names say, so any two are equal.
#[derive(Clone, Debug)]
pub(crate) struct NameIndex {
    table: HashTable<NodeId>,
    hasher: Option<DefaultHashBuilder>,
    /// How many nodes have been entered. Names are only ever appended.
    entered: usize,
}

impl NameIndex {
    pub(crate) const fn new() -> Self {
        Self { table: HashTable::new(), hasher: None, entered: 0 }
    }

    /// The first node of this name.
    #[inline]
    pub(crate) fn find(&mut self, names: &Names, name: &str) -> Option<NodeId> {
        let hasher = &*self.hasher.get_or_insert_default();
        let name_of = |node: &NodeId| names.get(node.index()).unwrap_or_default();
        for index in self.entered..names.count() {
            let Some(new) = names.get(index) else { continue };
            let rehash = |node: &NodeId| hasher.hash_one(name_of(node));
            self.table.entry(hasher.hash_one(new), |node| name_of(node) == new, rehash).or_insert(NodeId::new(index));
        }
        self.entered = names.count();
        self.table.find(hasher.hash_one(name), |node| name_of(node) == name).copied()
    }
}

impl PartialEq for NameIndex {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for NameIndex {}
