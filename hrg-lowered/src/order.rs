//! Which shared part refers to which: their order, and the search for cycles and for parts that the start symbol
//! does not lead to.

use crate::components::Components;
use alloc::{collections::VecDeque, vec, vec::Vec};
use hrg_runtime::ids::NONE;
use hrg_tables::references::SharedKind;

/// In [`Parts::ranks`]: the search has not been here.
const UNSEEN: u32 = 0;
/// In [`Parts::ranks`]: the search has been here, and nothing that it is still in can be reached from here.
const CLOSED: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct NodeEntry {
    /// The latest arc from the node, or [`NONE`].
    latest: u32,
    /// How many arcs lead to it, from nodes that the sort has not placed.
    users: u32,
}

/// A reference that calls a shared nonterminal. Arcs are numbered in the order in which they are added.
#[derive(Clone, Copy, Debug)]
struct Arc {
    target: u32,
    /// The arc before it from the same node, or [`NONE`].
    earlier: u32,
}

/// A node that the search is in.
#[derive(Clone, Copy, Debug)]
struct Visit {
    node: u32,
    /// The arc that it is following.
    arc: u32,
    /// The node's rank on arrival.
    arrival: u32,
}

/// A list with room for all that it will get, and one word more, so that it takes no branch to add to it.
struct Filling {
    words: Vec<u32>,
    length: usize,
}

impl Filling {
    fn new(mut words: Vec<u32>, most: usize) -> Self {
        words.resize(most + 1, 0);
        Self { words, length: 0 }
    }

    #[inline(always)]
    fn push_if(&mut self, condition: bool, word: u32) {
        self.words[self.length] = word;
        self.length += usize::from(condition);
    }
}

/// What is wrong with the order of the parts.
pub(super) enum Disorder {
    /// The part at this node leads back to itself, and must not.
    Cycle(u32),
    /// The parts at these nodes are referred to only by one another.
    Unreached(Vec<u32>),
}

/// The shared parts of one graph, and the references between them.
#[derive(Clone, Debug, Default)]
pub(super) struct Parts {
    /// The shared nonterminal that each node is referred to as, or [`NONE`]. There is one node more than the graph has,
    /// which owns the edges that have nothing but references.
    kinds: Vec<u32>,
    /// Whether some arc does not lead to a higher node, and whether some arc does not lead to a lower one.
    turns: [bool; 2],
    /// These and the arcs are filled only for a search.
    nodes: Vec<NodeEntry>,
    arcs: Vec<Arc>,
    /// Empty until an edge joins two nodes.
    components: Components,
    /// The memory of the sort's queue.
    queue: Vec<u32>,
    /// For each open node, the earliest open one that it is known to lead to, counted from 1 in order of arrival.
    ranks: Vec<u32>,
    path: Vec<Visit>,
    /// Nodes that the search has left, but that lead back to one on the path.
    open: Vec<u32>,
    /// The nodes, each after those that it leads to and that do not lead back to it.
    order: Vec<u32>,
}

impl Parts {
    pub fn reset(&mut self, nodes: usize) {
        self.kinds.clear();
        self.kinds.resize(nodes + 1, NONE);
        self.turns = [false; 2];
        self.components.reset(0);
    }

    /// Notes an arc, and tells whether its target is referred to as no other kind. The target must be in range.
    #[inline(always)]
    pub fn refer(&mut self, owner: Option<u32>, target: u32, kind: u32) -> bool {
        if let Some(owner) = owner {
            self.turns[0] |= target <= owner;
            self.turns[1] |= target >= owner;
        }
        let before = core::mem::replace(&mut self.kinds[target as usize], kind);
        before == NONE || before == kind
    }

    /// Whether the numbers of the nodes show that all is in order, as in a file that lists each part before its users,
    /// or after them. That settles nothing where a part has several nodes.
    pub fn is_sorted(&self) -> bool {
        self.components.nodes() == 0 && self.turns != [true; 2]
    }

    /// Prepares a search, for which every arc must then be added.
    pub fn clear_arcs(&mut self) {
        self.nodes.clear();
        self.nodes.resize(self.kinds.len(), NodeEntry { latest: NONE, users: 0 });
        self.arcs.clear();
    }

    #[inline(always)]
    pub fn add_arc(&mut self, owner: Option<u32>, target: u32) {
        let owner = owner.map_or(self.nodes.len() - 1, |owner| owner as usize);
        let earlier = core::mem::replace(&mut self.nodes[owner].latest, self.arcs.len() as u32);
        self.arcs.push(Arc { target, earlier });
        self.nodes[target as usize].users += 1;
    }

    /// Notes that an edge connects two nodes, which must be in range.
    #[inline]
    pub fn join(&mut self, a: u32, b: u32) {
        if self.components.nodes() == 0 {
            self.components.reset(self.kinds.len());
        }
        self.components.join(a, b);
    }

    /// The nodes that are referred to, each with its kind.
    #[inline]
    pub fn marked(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..).zip(self.kinds.iter().copied()).filter(|&(_, kind)| kind != NONE)
    }

    pub fn kind(&self, node: u32) -> u32 {
        self.kinds[node as usize]
    }

    /// Moves the arcs of each part's inner nodes to the node that is referred to. The projection has been accepted, so
    /// each part is one component, and has one such node.
    fn gather(&mut self) {
        let mut leaders = vec![NONE; self.components.nodes()];
        for node in 0..self.components.nodes() as u32 {
            if self.kind(node) != NONE {
                leaders[self.components.root(node) as usize] = node;
            }
        }
        for node in 0..self.components.nodes() as u32 {
            let leader = leaders[self.components.root(node) as usize];
            while leader != NONE && leader != node && self.nodes[node as usize].latest != NONE {
                let arc = self.nodes[node as usize].latest;
                let earlier = core::mem::replace(&mut self.nodes[leader as usize].latest, arc);
                self.nodes[node as usize].latest = core::mem::replace(&mut self.arcs[arc as usize].earlier, earlier);
            }
        }
    }

    pub fn check(&mut self, kinds: &[SharedKind]) -> Result<(), Disorder> {
        self.gather();
        if self.sort() {
            return Ok(());
        }
        self.order.clear();
        self.ranks.clear();
        self.ranks.resize(self.nodes.len(), UNSEEN);
        // Every part is referred to. So one that cannot be reached has a cycle above it, which settles the matter
        // unless some cycles are allowed.
        let mut unreached = Vec::new();
        if kinds.iter().any(|kind| kind.cyclic) {
            self.search_from(|kind| kind == NONE, kinds)?;
            unreached.extend(self.marked().map(|(node, _)| node).filter(|&node| self.ranks[node as usize] == UNSEEN));
        }
        self.search_from(|kind| kind != NONE, kinds)?;
        if unreached.is_empty() { Ok(()) } else { Err(Disorder::Unreached(unreached)) }
    }

    /// Kahn's sort, which tells whether there is no cycle at all. The queue holds arcs, and not nodes, and nothing
    /// branches on what is loaded. So the processor can wait for many arcs at once.
    fn sort(&mut self) -> bool {
        let Self { nodes, arcs, order, queue: memory, .. } = self;
        let mut placed = Filling::new(core::mem::take(order), nodes.len());
        let mut queue = Filling::new(core::mem::take(memory), arcs.len());
        let mut place_if_free = |node: u32, entry: NodeEntry, queue: &mut Filling| {
            placed.push_if(entry.users == 0, node);
            queue.push_if((entry.users == 0) & (entry.latest != NONE), entry.latest);
        };
        (0..).zip(nodes.iter()).for_each(|(node, &entry)| place_if_free(node, entry, &mut queue));
        let mut followed = 0;
        while followed < queue.length {
            let Arc { target, earlier } = arcs[queue.words[followed] as usize];
            followed += 1;
            queue.push_if(earlier != NONE, earlier);
            let entry = &mut nodes[target as usize];
            entry.users -= 1;
            place_if_free(target, *entry, &mut queue);
        }
        *memory = queue.words;
        *order = placed.words;
        order.truncate(placed.length);
        order.reverse();
        order.len() == nodes.len()
    }

    fn search_from(&mut self, is_root: impl Fn(u32) -> bool, kinds: &[SharedKind]) -> Result<(), Disorder> {
        for node in 0..self.nodes.len() {
            if self.ranks[node] == UNSEEN && is_root(self.kinds[node]) {
                self.search(node as u32, kinds)?;
            }
        }
        Ok(())
    }

    /// Tarjan's search for strongly connected components. A node lies on a cycle exactly if one of its arcs leads to a
    /// node that is still open once the arc has been followed.
    #[inline]
    fn search(&mut self, root: u32, kinds: &[SharedKind]) -> Result<(), Disorder> {
        let Self { nodes, arcs, ranks, path, open, order, .. } = self;
        path.clear();
        open.clear();
        let mut arrivals = UNSEEN;
        let mut arrive = |ranks: &mut [u32], node: u32| {
            arrivals += 1;
            ranks[node as usize] = arrivals;
            Visit { node, arc: nodes[node as usize].latest, arrival: arrivals }
        };
        let mut visit = arrive(ranks, root);
        loop {
            while let Some(&Arc { target, earlier }) = arcs.get(visit.arc as usize) {
                match ranks[target as usize] {
                    UNSEEN => {
                        path.push(visit);
                        visit = arrive(ranks, target);
                        continue;
                    }
                    CLOSED => {}
                    rank => {
                        if !kinds[self.kinds[visit.node as usize] as usize].cyclic {
                            return Err(Disorder::Cycle(visit.node));
                        }
                        ranks[visit.node as usize] = ranks[visit.node as usize].min(rank);
                    }
                }
                visit.arc = earlier;
            }
            if ranks[visit.node as usize] == visit.arrival {
                while let Some(member) = open.pop_if(|member| ranks[*member as usize] >= visit.arrival) {
                    ranks[member as usize] = CLOSED;
                }
                ranks[visit.node as usize] = CLOSED;
            } else {
                open.push(visit.node);
            }
            order.push(visit.node);
            let Some(caller) = path.pop() else { return Ok(()) };
            visit = caller;
        }
    }

    /// Once nothing is wrong: the nodes that are referred to and perhaps others, in the sense of [`Self::order`].
    pub fn take_order(&mut self) -> Vec<u32> {
        if !self.is_sorted() {
            return core::mem::take(&mut self.order);
        }
        let mut order = Vec::with_capacity(self.kinds.len());
        order.extend(self.marked().map(|(node, _)| node));
        let [_, leads_higher] = self.turns;
        if leads_higher {
            order.reverse();
        }
        order
    }

    /// A shortest cycle through a node that lies on one: each node in turn, with the arc that leaves it.
    pub fn cycle(&self, start: u32) -> Vec<(u32, u32)> {
        let mut reached_by = vec![None; self.nodes.len()];
        let mut pending = VecDeque::from([start]);
        while let Some(node) = pending.pop_front().filter(|_| reached_by[start as usize].is_none()) {
            let mut arc = self.nodes[node as usize].latest;
            while let Some(&Arc { target, earlier }) = self.arcs.get(arc as usize) {
                if reached_by[target as usize].is_none() {
                    reached_by[target as usize] = Some((node, arc));
                    pending.push_back(target);
                }
                arc = earlier;
            }
        }
        let before = |&(node, _): &(u32, u32)| reached_by[node as usize].filter(|_| node != start);
        let mut cycle: Vec<_> = core::iter::successors(reached_by[start as usize], before).collect();
        cycle.reverse();
        cycle
    }
}
