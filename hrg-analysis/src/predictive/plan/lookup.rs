//! Where edges are kept, and how one is found and tested.
//!
//! An undirected edge is entered twice, as it was added and turned round, and has one mark for being read. A port
//! below is one of the edge as it is held.

use crate::grammar::TerminalId;
use crate::index::index;
use hrg_runtime::predictive::{Check, GUARDED, MARKED_LABELS, UNDIRECTED};

index! {
    /// A lookup of a plan.
    LookupId for Lookup
}

/// Where edges are kept. The numbers are those of [`Layout`](hrg_runtime::predictive::Layout).
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Index {
    /// By the node at a port where a member has at most one edge. Ports that never meet on a node share a column.
    Slot { column: usize, port: usize },
    /// In a list for the node at a port.
    List { column: usize, link: usize, port: usize },
    /// In one list.
    Label { cursor: usize, link: usize },
    /// In a list for the nodes at several ports.
    Table { table: usize, link: usize, ports: Vec<usize> },
}

/// Something that is done with each edge of a terminal before the parse.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Entry {
    /// It goes to the front of an index.
    Add(Index),
    /// The same, turned round.
    AddTurned(Index),
    /// It is counted at the node at a port, for a guard or the test of a start node.
    Count { column: usize, port: usize },
}

/// One walk over all edges.
#[derive(Clone, Debug)]
pub struct Pass {
    /// Whether it begins with the edge added last, so that the one added first ends up at the front.
    pub backwards: bool,
    /// What it does, for each terminal.
    pub entries: Vec<Vec<Entry>>,
}

/// A hash table, which gets its size before anything is entered.
#[derive(Clone, Copy, Debug)]
pub struct Table {
    /// The terminal whose edges it holds.
    pub label: TerminalId,
    /// How many keys each edge can add.
    pub keys_per_edge: usize,
}

/// What a lookup wants at one port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Want {
    /// The node given as this key.
    Key(usize),
    /// A node not read yet. Equal numbers are the same node, and they count up from 0.
    New(usize),
    /// Any node.
    Any,
}

/// A condition on an edge. One that fails never holds later, because what is read stays read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Test {
    /// The node at a port is the one given as a key.
    Key { port: usize, key: usize },
    /// Two ports have the same node.
    Same(usize, usize),
    /// Two ports have different nodes.
    Differ(usize, usize),
    /// The graph has the node at this port, and it has not been read.
    New(usize),
    /// The edge has not been read.
    Unread,
    /// The node at a port has the edges that the checks ask for.
    Guard { port: usize, checks: Vec<Check> },
}

/// A shape of edge to look for. It finds the first edge in its index that has its label and passes all its tests.
#[derive(Clone, Debug)]
pub struct Lookup {
    /// The label.
    pub label: TerminalId,
    /// Further labels that will do. Such a lookup never reads its edge.
    pub other_labels: Vec<TerminalId>,
    /// Whether it tests only the first edge of its list, and leaves it there if that does not fit.
    pub only_front: bool,
    /// Whether its index holds edges both ways round.
    pub undirected: bool,
    /// What is wanted at each port, to be told in a rejection.
    pub wants: Vec<Want>,
    /// Where to look.
    pub index: Index,
    /// The keys by which that index is asked, one for each of its ports.
    pub index_keys: Vec<usize>,
    /// All that the index does not make sure of.
    pub tests: Vec<Test>,
    /// The port of each new node. To read the edge marks it and these nodes.
    pub new_ports: Vec<usize>,
}

impl Lookup {
    /// Works out the tests. `guards` are added to them.
    pub(super) fn new(label: TerminalId, undirected: bool, wants: Vec<Want>, index: Index, guards: Vec<Test>) -> Self {
        let indexed = match &index {
            Index::Slot { port, .. } | Index::List { port, .. } => std::slice::from_ref(port),
            Index::Label { .. } => &[],
            Index::Table { ports, .. } => ports,
        };
        let mut index_keys = Vec::new();
        let mut tests = Vec::new();
        let mut new_ports = Vec::new();
        for (port, &want) in wants.iter().enumerate() {
            match want {
                Want::Key(key) if indexed.contains(&port) => index_keys.push(key),
                Want::Key(key) => tests.push(Test::Key { port, key }),
                Want::New(nth) if nth < new_ports.len() => tests.push(Test::Same(port, new_ports[nth])),
                Want::New(_) => new_ports.push(port),
                Want::Any => {}
            }
        }
        for (nth, &port) in new_ports.iter().enumerate() {
            tests.push(Test::New(port));
            tests.extend(new_ports[..nth].iter().map(|&earlier| Test::Differ(port, earlier)));
        }
        // An edge with a new node cannot have been read.
        if new_ports.is_empty() {
            tests.push(Test::Unread);
        }
        tests.extend(guards);
        Self {
            label,
            other_labels: Vec::new(),
            only_front: false,
            undirected,
            wants,
            index,
            index_keys,
            tests,
            new_ports,
        }
    }

    /// All labels that will do.
    #[inline]
    pub fn labels(&self) -> impl Iterator<Item = TerminalId> {
        [self.label].into_iter().chain(self.other_labels.iter().copied())
    }

    /// Whether it asks nothing of an edge but that it has one label and is unread, which the edge's mark can tell.
    pub fn needs_only_mark(&self) -> bool {
        self.tests == [Test::Unread] && self.other_labels.is_empty() && self.label.0 < MARKED_LABELS
    }

    /// How many keys it is given.
    pub fn keys(&self) -> usize {
        self.wants.iter().filter(|want| matches!(want, Want::Key(_))).count()
    }

    /// What a rejection must know beside its label: some of [`UNDIRECTED`] and [`GUARDED`].
    pub fn traits(&self) -> u32 {
        let is_guarded = self.tests.iter().any(|test| matches!(test, Test::Guard { .. }));
        (u32::from(self.undirected) * UNDIRECTED) | (u32::from(is_guarded) * GUARDED)
    }
}
