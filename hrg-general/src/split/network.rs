//! The input with only *sticks*, which have at most two ends. A larger edge becomes a new node and a spoke for each port.

use crate::incidence::Incidence;
use alloc::{vec, vec::Vec};
use hrg_tables::general::split::{KindMask, kind_bit};

hrg_tables::ids! {
    /// A node of the input, or after those the centre of an edge.
    Node;
    /// Sticks are numbered in the order of their edges.
    StickId;
}

#[derive(Clone, Copy)]
pub(super) struct Stick {
    pub edge: u32,
    /// The kind of its first tentacle.
    pub kind: u32,
    /// An edge with fewer than two ports has [`Node::NONE`] for the others.
    pub ends: [Node; 2],
    /// The kind of tentacle at each end. A centre has none.
    pub kinds: [KindMask; 2],
}

/// What the sticks at a node have in common.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub kinds: KindMask,
    /// The kinds that it has more than once.
    pub twice: KindMask,
    /// How many bridges its component falls into without it.
    pub bridges: u32,
}

impl Site {
    pub const BARE: Self = Self { kinds: 0, twice: 0, bridges: 0 };
}

pub(super) struct Network {
    sticks: Vec<Stick>,
    sites: Vec<Site>,
    /// The sticks of each component, in order.
    pub components: Vec<Vec<StickId>>,
    /// How many nodes have no edge.
    pub isolated: u32,
}

impl Stick {
    /// Its two ends, if they are different nodes.
    fn link(&self) -> Option<[Node; 2]> {
        (self.ends[1] != Node::NONE && self.ends[0] != self.ends[1]).then_some(self.ends)
    }
}

impl Network {
    pub fn new(graph: &Incidence, first_kind: &[u32]) -> Self {
        let mut sticks = Vec::with_capacity(graph.edge_count() as usize);
        let mut sites = vec![Site::BARE; graph.node_count() as usize];
        for edge in 0..graph.edge_count() {
            let kind = first_kind[graph.label(edge) as usize];
            let nodes = graph.nodes_of(edge);
            if nodes.len() <= 2 {
                let ends = [0, 1].map(|port| nodes.get(port).map_or(Node::NONE, |&node| Node(node)));
                sticks.push(Stick { edge, kind, ends, kinds: [kind_bit(kind), kind_bit(kind + 1)] });
                continue;
            }
            let centre = Node::new(sites.len());
            sites.push(Site::BARE);
            for (kind, &node) in (kind..).zip(nodes) {
                sticks.push(Stick { edge, kind, ends: [Node(node), centre], kinds: [kind_bit(kind), 0] });
            }
        }
        for stick in &sticks {
            for (node, kinds) in stick.ends.into_iter().zip(stick.kinds).filter(|&(node, _)| node != Node::NONE) {
                let site = &mut sites[node.index()];
                site.twice |= site.kinds & kinds;
                site.kinds |= kinds;
            }
        }
        let mut network = Self { sticks, sites, components: Vec::new(), isolated: graph.isolated };
        network.explore();
        network
    }

    #[inline]
    pub fn stick(&self, id: StickId) -> &Stick {
        &self.sticks[id.index()]
    }

    /// The kinds by which its sticks are named.
    pub fn kinds(&self) -> KindMask {
        self.sticks.iter().fold(0, |kinds, stick| kinds | kind_bit(stick.kind))
    }

    pub fn sticks_of(&self, edge: u32) -> impl Iterator<Item = StickId> {
        let first = self.sticks.partition_point(|stick| stick.edge < edge);
        let count = self.sticks[first..].iter().take_while(|stick| stick.edge == edge).count();
        (first..first + count).map(StickId::new)
    }

    /// [`Node::NONE`] stands for a node without an edge.
    #[inline]
    pub fn site(&self, node: Node) -> Site {
        self.sites.get(node.index()).copied().unwrap_or(Site::BARE)
    }

    pub fn node_count(&self) -> usize {
        self.sites.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.sticks[..]) + size_of_val(&self.sites[..])
    }

    /// Finds the components, and counts the bridges at each node.
    fn explore(&mut self) {
        let mut walk = Walk::new(&self.sticks, self.sites.len());
        for (index, stick) in self.sticks.iter().enumerate() {
            let start = stick.ends[0];
            let mut component = self.components.len();
            if start != Node::NONE {
                self.sites[start.index()].bridges += u32::from(stick.link().is_none());
                component = walk.component_of(start, component, &mut self.sites);
            }
            if component == self.components.len() {
                self.components.push(Vec::new());
            }
            self.components[component].push(StickId::new(index));
        }
    }
}

/// The depth-first search for cut nodes (Hopcroft and Tarjan 1973).
struct Walk {
    /// For each node, where its part of `neighbours` begins, and last their number.
    starts: Vec<u32>,
    neighbours: Vec<Node>,
    /// For each node that has been seen: its depth from 1, and its component.
    seen: Vec<(u32, u32)>,
}

impl Walk {
    fn new(sticks: &[Stick], nodes: usize) -> Self {
        let mut starts = vec![0_u32; nodes + 1];
        sticks.iter().filter_map(Stick::link).flatten().for_each(|node| starts[node.index()] += 1);
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        let mut neighbours = vec![Node::NONE; starts[nodes] as usize];
        for [from, to] in sticks.iter().filter_map(Stick::link).flat_map(|[a, b]| [[a, b], [b, a]]) {
            starts[from.index()] -= 1;
            neighbours[starts[from.index()] as usize] = to;
        }
        Self { starts, neighbours, seen: vec![(0, 0); nodes] }
    }

    /// The component of a node. If that is not known yet, it is explored and gets the number `next`.
    fn component_of(&mut self, root: Node, next: usize, sites: &mut [Site]) -> usize {
        if self.seen[root.index()].0 > 0 {
            return self.seen[root.index()].1 as usize;
        }
        self.seen[root.index()] = (1, next as u32);
        // Each node of the path, with its next neighbour and the least depth that its subtree has a stick to.
        let mut path = vec![(root, self.starts[root.index()], 1)];
        while let Some((node, cursor, low)) = path.last_mut() {
            if *cursor == self.starts[node.index() + 1] {
                let reached = *low;
                path.pop();
                if let Some((parent, _, low)) = path.last_mut() {
                    *low = reached.min(*low);
                    sites[parent.index()].bridges += u32::from(reached >= self.seen[parent.index()].0);
                }
                continue;
            }
            let other = self.neighbours[*cursor as usize];
            *cursor += 1;
            let depth = self.seen[other.index()].0;
            if depth > 0 {
                *low = depth.min(*low);
                continue;
            }
            let depth = path.len() as u32 + 1;
            self.seen[other.index()] = (depth, next as u32);
            // One bridge leads back towards the root.
            sites[other.index()].bridges += 1;
            path.push((other, self.starts[other.index()], depth));
        }
        next
    }
}
