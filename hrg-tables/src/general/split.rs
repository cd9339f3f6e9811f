//! The grammar as the splitter sees it: every right side cut up at its nodes.
//!
//! The literals of a rule that hang together by new nodes form a *cluster*. A cluster names one of those nodes, and its
//! literals fall into smaller clusters once that one is known. So `Stmt(a, z) -> e(a, b) Seq(b, a) e(a, z)` has two
//! children: the edge `e(a, z)`, and a cluster on `a` that makes `b` and has the children `e(a, b)` and `Seq(b, a)`.
//!
//! An edge with more than two ports counts as a new node, with a *spoke* to each of them.

use super::search::ReadingId;
use super::wire::{wired, wired_ids};
use crate::ids;
use alloc::vec::Vec;

/// The most ports of a symbol, together with the new node of a cluster.
pub const MAX_NODES: usize = NodeSet::BITS as usize;
/// A length that is not bounded.
pub const ANY_LENGTH: u32 = u32::MAX;

/// A bit for each of some ports.
pub type NodeSet = u8;
/// A set of kinds of tentacle, in which several kinds may share a bit.
pub type KindMask = u64;

/// The bit of a kind.
#[inline]
pub fn kind_bit(kind: u32) -> KindMask {
    1 << (kind % KindMask::BITS)
}

ids! {
    /// A symbol of a [`SplitPlan`].
    SymbolId;
}

wired_ids!(SymbolId);

wired! {
    /// Bounds on the tentacles that a symbol puts on one node.
    #[derive(Clone, Copy, Default)]
    pub struct Port {
        /// The kinds that it can put there.
        pub may: KindMask,
        /// Those that it always puts there.
        pub must: KindMask,
        /// Some that it always puts there more than once.
        pub twice: KindMask,
        /// All that it can put there more than once.
        pub several: KindMask,
    }

    /// A symbol with its nodes, in an alternative or a cluster.
    #[derive(Clone)]
    pub struct Child {
        /// The symbol.
        pub symbol: SymbolId,
        /// For each of its ports, a port of the parent. The new node of a cluster comes after its ports.
        pub nodes: Vec<u8>,
        /// For a literal, its place in the reading counted from 1. For a cluster, 0.
        pub place: u32,
    }

    /// A rule.
    pub struct Alternative {
        /// The order in which a derivation is spelled.
        pub reading: ReadingId,
        /// The symbol of each literal, in that order.
        pub literals: Vec<SymbolId>,
        /// Its clusters, and the literals that have only ports.
        pub children: Vec<Child>,
        /// The natural logarithm of its weight.
        pub log_weight: f64,
        /// If some of its literals were left to a [stem](Self::is_stem): their places, in the stem's order.
        pub stem_places: Vec<u32>,
    }

    /// A port from which one edge leads to a cluster's new node.
    #[derive(Clone, Copy)]
    pub struct Neighbour {
        /// The port.
        pub port: u8,
        /// The kinds that the edge can have there.
        pub kinds: KindMask,
    }

    /// Literals that hang together by new nodes.
    #[derive(Default)]
    pub struct Cluster {
        /// What is left once the new node is known. Each child has that node.
        pub children: Vec<Child>,
        /// What they put on it.
        pub node: Port,
        /// The ports that are always connected to it.
        pub tied: NodeSet,
        /// Whether they can also derive something that is not connected to it.
        pub has_loose_ends: bool,
        /// Where to look for it.
        pub neighbour: Option<Neighbour>,
        /// If it lies on a chain from one port or between two: how many links from each it need be looked for.
        pub reach: [u32; 2],
    }

    /// What a symbol stands for.
    pub enum Body {
        /// An edge or a spoke, named by the kind of its first tentacle.
        Edge(kind: u32) = 0,
        /// A nonterminal.
        Choice(alternatives: Vec<Alternative>) = 1,
        /// A cluster.
        Cluster(cluster: Cluster) = 2,
    }

    /// The best way to derive no edge and no node.
    #[derive(Clone, Copy)]
    pub struct Empty {
        /// The alternative to begin with.
        pub alternative: usize,
        /// The weight of the whole derivation.
        pub log_weight: f64,
    }

    /// A terminal, a nonterminal or a cluster.
    pub struct Symbol {
        /// What it stands for.
        pub body: Body,
        /// One for each port.
        pub ports: Vec<Port>,
        /// The ports that always get an edge.
        pub touches: NodeSet,
        /// Every bridge that it derives is attached to all the ports of one of these sets.
        pub footings: Vec<NodeSet>,
        /// With two ports, the most links of a chain that it derives between them.
        pub length: u32,
        /// How it derives nothing, if it can.
        pub empty: Option<Empty>,
        /// Whether it can derive itself by children alone, without going into a cluster.
        pub is_recursive: bool,
        /// Whether it is any number of rounds, so that two of it derive the same as one.
        pub is_list: bool,
    }

    /// All that the splitter knows about one grammar.
    pub struct SplitPlan {
        /// The nonterminals come first.
        pub symbols: Vec<Symbol>,
        /// A cluster without ports whose one child is the start symbol.
        pub root: SymbolId,
        /// Whether no symbol has more than two ports. Every member is then made of parts in series and in parallel.
        pub is_narrow: bool,
    }
}

impl SplitPlan {
    /// A symbol.
    #[inline]
    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.index()]
    }
}

impl Alternative {
    /// Whether it stands for what several rules have in common. Its last child then chooses among them.
    pub fn is_stem(&self) -> bool {
        self.reading == ReadingId::NONE
    }
}

impl Symbol {
    /// A symbol about which nothing more is known yet.
    pub fn new(body: Body, ports: Vec<Port>) -> Self {
        let footings = Vec::new();
        Self { body, ports, touches: 0, footings, length: ANY_LENGTH, empty: None, is_recursive: false, is_list: false }
    }

    /// The rules of a nonterminal. Other symbols have none.
    pub fn alternatives(&self) -> &[Alternative] {
        if let Body::Choice(alternatives) = &self.body { alternatives } else { &[] }
    }

    /// The children of each rule, or of the cluster.
    pub fn right_sides(&self) -> impl DoubleEndedIterator<Item = &[Child]> {
        let of_rules = self.alternatives().iter().map(|rule| &rule.children[..]);
        of_rules.chain(self.cluster().map(|cluster| &cluster.children[..]))
    }

    /// The cluster, if this is one.
    #[inline]
    pub fn cluster(&self) -> Option<&Cluster> {
        if let Body::Cluster(cluster) = &self.body { Some(cluster) } else { None }
    }
}

impl Cluster {
    /// Whether every path between two ports goes through the new node.
    pub fn separates(&self, first: u8, second: u8) -> bool {
        !self.children.iter().any(|child| child.nodes.contains(&first) && child.nodes.contains(&second))
    }
}
