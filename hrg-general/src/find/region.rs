//! A set of edges that grows node by node, and can be taken back.
//!
//! Each node that it meets becomes a port, or is *absorbed* with all its edges. When none is left, it is a bridge.

use super::terrain::Terrain;
use alloc::{borrow::ToOwned, vec, vec::Vec};
use hrg_runtime::ids::NONE;
use hrg_tables::general::Description;
use hrg_tables::general::split::ANY_LENGTH;

pub(super) struct Region<'a> {
    first_kind: &'a [u32],
    /// What the part puts on each port, and the node there or [`NONE`].
    roles: &'a [Description],
    pub ports: Vec<u32>,
    /// In the order in which they were met.
    pub edges: Vec<u32>,
    nodes: Vec<u32>,
    has_edge: Vec<bool>,
    has_node: Vec<bool>,
    /// So many of the first edges are known to have one owner.
    owned: usize,
    /// Work that is not charged to the meter yet.
    pub work: u64,
}

/// How large a region was.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    pub edges: usize,
    nodes: usize,
}

impl<'a> Region<'a> {
    pub fn new(terrain: &Terrain, first_kind: &'a [u32]) -> Self {
        Self {
            first_kind,
            roles: &[],
            ports: Vec::new(),
            edges: Vec::new(),
            nodes: Vec::new(),
            has_edge: vec![false; terrain.graph.edge_count() as usize],
            has_node: vec![false; terrain.graph.node_count() as usize],
            owned: 0,
            work: 0,
        }
    }

    /// Empties it, and gives it these ports.
    pub fn reset(&mut self, roles: &'a [Description], ports: &[u32]) {
        self.undo(Mark::default());
        self.roles = roles;
        ports.clone_into(&mut self.ports);
    }

    pub fn mark(&self) -> Mark {
        Mark { edges: self.edges.len(), nodes: self.nodes.len() }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.edges.drain(mark.edges..).for_each(|edge| self.has_edge[edge as usize] = false);
        self.nodes.drain(mark.nodes..).for_each(|node| self.has_node[node as usize] = false);
        self.owned = self.owned.min(mark.edges);
    }

    /// Whether all its edges have the same owner. While the owners stay as they are, each is looked at only once.
    pub fn has_one_owner(&mut self, owners: &[u32]) -> bool {
        let owner = owners[self.edges[0] as usize];
        self.owned += self.edges[self.owned..].iter().take_while(|&&edge| owners[edge as usize] == owner).count();
        owner != NONE && self.owned == self.edges.len()
    }

    pub fn forget_owners(&mut self) {
        self.owned = 0;
    }

    /// Adds the bridge that has an edge, if that is new and can be derived as far as its nodes show. All ports are known.
    pub fn add_bridge(&mut self, edge: u32, terrain: &Terrain) -> bool {
        let mark = self.mark();
        let mut is_sound = !self.has_edge[edge as usize] && self.add_edge(edge, terrain);
        let mut next = mark.nodes;
        while is_sound && let Some(&node) = self.nodes.get(next) {
            is_sound = self.absorb(node, terrain);
            next += 1;
        }
        if !is_sound {
            self.undo(mark);
        }
        is_sound
    }

    /// Like the next two, it tells whether that is allowed, and may have done half of it if not.
    fn add_edge(&mut self, edge: u32, terrain: &Terrain) -> bool {
        self.work += 1;
        if terrain.is_closed(edge) {
            return false;
        }
        self.has_edge[edge as usize] = true;
        self.edges.push(edge);
        for (kind, &node) in (self.first_kind[terrain.graph.label(edge) as usize]..).zip(terrain.graph.nodes_of(edge)) {
            match self.ports.iter().position(|&port| port == node) {
                Some(role) if !self.roles[role].may.has(kind) => return false,
                None if !core::mem::replace(&mut self.has_node[node as usize], true) => self.nodes.push(node),
                _ => {}
            }
        }
        true
    }

    fn absorb(&mut self, node: u32, terrain: &Terrain) -> bool {
        if terrain.is_hard(node) || (!self.ports.contains(&NONE) && terrain.leaks(node, &self.ports)) {
            return false;
        }
        terrain
            .graph
            .at(node)
            .all(|tentacle| self.has_edge[tentacle.edge as usize] || self.add_edge(tentacle.edge, terrain))
    }

    pub fn make_port(&mut self, node: u32, role: usize, terrain: &Terrain) -> bool {
        let Description { may, must, .. } = &self.roles[role];
        let tentacles = terrain.graph.at(node);
        self.work += tentacles.len() as u64;
        let is_open = |kind: &u32| tentacles.clone().any(|own| own.kind == *kind && !terrain.is_closed(own.edge));
        let fits = tentacles.clone().all(|own| !self.has_edge[own.edge as usize] || may.has(own.kind))
            && must.iter().all(is_open);
        if fits {
            self.ports[role] = node;
        }
        fits
    }

    /// Whether one of two ports is known, and has no edge left that leads to another node.
    fn has_left_its_port(&mut self, terrain: &Terrain) -> bool {
        let (role, port) = match self.ports[..] {
            [NONE, NONE] => return false,
            [port, NONE] => (0, port),
            [NONE, port] => (1, port),
            _ => return false,
        };
        self.work += terrain.graph.at(port).len() as u64;
        let usable = terrain.graph.at(port).filter(|own| self.roles[role].may.has(own.kind));
        let mut rest = usable.filter(|own| !self.has_edge[own.edge as usize] && !terrain.is_closed(own.edge));
        rest.all(|own| terrain.graph.nodes_of(own.edge).iter().all(|&node| node == port))
    }
}

/// Goes through all the bridges that have one edge, by backtracking. Absorbing is tried first, so large ones come first.
pub(super) struct Growth {
    /// The most links that the part has between its two ports.
    length: u32,
    /// One for each of the region's first nodes.
    choices: Vec<Choice>,
    has_begun: bool,
}

#[derive(Clone, Copy)]
struct Choice {
    /// The port that the node is, unless it is absorbed.
    role: Option<usize>,
    /// Where the node stood among those that wait.
    from: usize,
    before: Mark,
    /// How many absorbed nodes are sure to separate the two ports.
    cuts: u32,
}

impl Growth {
    /// Begins on an empty region.
    pub fn new(seed: u32, length: u32, region: &mut Region<'_>, terrain: &Terrain) -> Self {
        Self { length, choices: Vec::new(), has_begun: !region.add_edge(seed, terrain) }
    }

    /// Makes the region the next bridge, if there is one. Gives up as well if the region's work passes a limit.
    pub fn next(&mut self, region: &mut Region<'_>, terrain: &Terrain, limit: u64) -> Option<()> {
        let mut role = if core::mem::replace(&mut self.has_begun, true) { Some(self.retreat(region)?) } else { None };
        while self.choices.len() < region.nodes.len() {
            region.work += 1;
            if region.work > limit {
                return None;
            }
            role = if self.choose(role, region, terrain) { None } else { Some(self.retreat(region)?) };
        }
        Some(())
    }

    /// Decides on one more node, and tells whether that is allowed.
    fn choose(&mut self, role: Option<usize>, region: &mut Region<'_>, terrain: &Terrain) -> bool {
        /// So many of the nodes that wait are compared.
        const WINDOW: usize = 6;
        let depth = self.choices.len();
        // The one furthest from the forest's root goes first, so that a node which cuts off the root is left alone.
        let waiting = (depth..region.nodes.len()).take(WINDOW).rev();
        let from = waiting.max_by_key(|&at| terrain.depth(region.nodes[at])).unwrap_or(depth);
        region.nodes.swap(depth, from);
        let node = region.nodes[depth];
        let is_alone = region.nodes.len() == depth + 1;
        let is_cut = self.length != ANY_LENGTH && role.is_none() && is_alone && region.has_left_its_port(terrain);
        let cuts = self.choices.last().map_or(0, |last| last.cuts) + u32::from(is_cut);
        self.choices.push(Choice { role, from, before: region.mark(), cuts });
        match role {
            Some(role) => region.make_port(node, role, terrain),
            None => !(is_cut && cuts >= self.length) && region.absorb(node, terrain),
        }
    }

    /// Takes back choices up to one for which a role is left to try, and gives that.
    fn retreat(&mut self, region: &mut Region<'_>) -> Option<usize> {
        loop {
            let Choice { role, from, before, .. } = self.choices.pop()?;
            let node = region.nodes[self.choices.len()];
            region.ports.iter_mut().filter(|port| **port == node).for_each(|port| *port = NONE);
            region.undo(before);
            region.nodes.swap(self.choices.len(), from);
            let mut later = role.map_or(0, |role| role + 1)..region.ports.len();
            if let Some(role) = later.find(|&role| region.ports[role] == NONE) {
                return Some(role);
            }
        }
    }
}
