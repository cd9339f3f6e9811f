//! Bounds on what each port of a nonterminal puts on its node, and on what else that node can have.

use super::tentacles::{Port, PortSet, Ports, Tentacle};

/// Bounds on the edges that some literals put on one node. The default is that they put none.
#[derive(Clone, Debug, Default)]
pub struct Usage {
    /// The ports that the node can get.
    pub may: PortSet,
    /// The ports that it gets in every derivation.
    pub must: PortSet,
    /// If it gets any, the ports that can come first in written order.
    pub first: PortSet,
    /// The fewest ends of edges that it gets, up to [`MANY`](Self::MANY).
    pub least: u32,
    /// The most, or [`MANY`](Self::MANY) for any number.
    pub most: u32,
}

impl Usage {
    /// Where counting stops.
    pub const MANY: u32 = 16;

    fn of_terminal(ports: &Ports, port: Port) -> Self {
        let may = PortSet::from_iter([port]);
        // Only one edge of each component holds the world.
        if ports.is_world(port) {
            return Self { may, most: 1, ..Self::default() };
        }
        Self { must: may.clone(), first: may.clone(), may, least: 1, most: 1 }
    }

    /// These edges, and the other's as well.
    pub fn add(&mut self, other: &Self) {
        self.may.absorb(&other.may);
        self.must.absorb(&other.must);
        if self.least == 0 {
            self.first.absorb(&other.first);
        }
        self.least = Self::MANY.min(self.least + other.least);
        self.most = Self::MANY.min(self.most + other.most);
    }

    /// These edges, or else the other's. Tells whether that allows more.
    fn widen(&mut self, other: &Self) -> bool {
        let mut changed = other.least < self.least || other.most > self.most;
        self.least = self.least.min(other.least);
        self.most = self.most.max(other.most);
        changed |= self.may.absorb(&other.may);
        changed |= self.first.absorb(&other.first);
        changed |= self.must.restrict(&other.must);
        changed
    }
}

/// The bounds for each [`Tentacle`].
#[derive(Clone, Debug)]
pub struct Usages {
    /// What the symbol puts on the node there. It is nothing for a symbol that is of no use.
    pub inside: Vec<Usage>,
    /// For a nonterminal, the ports that the rest of a member can put on that node.
    pub outside: Vec<PortSet>,
}

impl Usages {
    /// Works the bounds out.
    pub fn new(ports: &Ports) -> Self {
        Self { inside: find_inside(ports), outside: find_outside(ports) }
    }

    /// What a node gets from all these tentacles together.
    pub fn sum(&self, tentacles: &[Tentacle]) -> Usage {
        let mut sum = Usage::default();
        tentacles.iter().for_each(|&tentacle| sum.add(&self.inside[tentacle]));
        sum
    }
}

fn find_inside(ports: &Ports) -> Vec<Usage> {
    let mut inside: Vec<_> = (0..ports.count()).map(|port| Some(Usage::of_terminal(ports, port))).collect();
    inside.resize(ports.tentacle_count(), None);
    ports.settle(|node, external| {
        let mut sum = Usage::default();
        for &tentacle in &node.tentacles {
            let Some(usage) = &inside[tentacle] else { return false };
            sum.add(usage);
        }
        match &mut inside[external] {
            Some(known) => known.widen(&sum),
            unknown => unknown.replace(sum).is_none(),
        }
    });
    inside.into_iter().map(Option::unwrap_or_default).collect()
}

fn find_outside(ports: &Ports) -> Vec<PortSet> {
    let mut outside = vec![PortSet::default(); ports.tentacle_count()];
    ports.settle_downwards(|index| {
        let node = &ports.nodes[index];
        let inherited = node.external.map(|external| outside[external].clone()).unwrap_or_default();
        let mut changed = Vec::new();
        // Going forwards adds the literals before each one, and going backwards those after it.
        for tentacles in [node.tentacles.clone(), node.tentacles.iter().rev().copied().collect()] {
            let mut seen = inherited.clone();
            for tentacle in tentacles {
                if tentacle >= ports.count() && outside[tentacle].absorb(&seen) {
                    changed.push(tentacle);
                }
                seen.absorb(&ports.possible[tentacle]);
            }
        }
        changed
    });
    outside
}
