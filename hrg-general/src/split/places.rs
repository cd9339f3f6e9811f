//! The nodes of a bridge at which a cluster's new node may be, and the bridges that each of them leaves.

use super::bridges::{Bridge, Bridges, LinkId};
use super::goals::Goal;
use super::network::{Node, Site};
use super::reduction::Reduction;
use crate::options::Shortcuts;
use alloc::{vec, vec::Vec};
use hashbrown::HashSet;
use hrg_tables::general::split::{ANY_LENGTH, Cluster, KindMask, Port, SplitPlan};

/// The candidates that are left.
pub(super) enum Places {
    None,
    /// The one way to take apart a bridge that has no node with an edge to offer: into these.
    Only(Vec<Bridge>),
    Cuts(Cuts),
    Tour(Tour),
}

/// The nodes along a chain, from one of its ends.
pub(super) struct Cuts {
    pub from: LinkId,
    pub to: LinkId,
    pub is_backwards: bool,
    pub tried: u32,
    pub limit: u32,
}

/// The nodes of a bridge's sticks, breadth first through its tree.
pub(super) struct Tour {
    /// If given, only the sticks that have one of these kinds at this end of the bridge.
    anchor: Option<(Node, KindMask)>,
    stops: Vec<Stop>,
    /// Twice the index of the next stop, plus 1 for a stick's second end.
    next: usize,
    /// The most links between the one end of the bridge and the new node.
    reach: u32,
    offered: HashSet<Node>,
}

#[derive(Clone, Copy)]
struct Stop {
    bridge: Bridge,
    parent: usize,
    /// The link that holds it, unless its parent is rigid.
    link: LinkId,
    /// How many pendants it lies in. Each hangs on a node that separates it from the ends.
    depth: u32,
}

/// Whether a node can be one that gets just this.
fn fits(site: Site, port: Port) -> bool {
    site.kinds & !port.may == 0 && port.must & !site.kinds == 0 && port.twice & !site.twice == 0
}

impl Places {
    /// Those in the bridge of a goal that is not for the whole input.
    #[inline]
    pub fn new(goal: Goal, plan: &SplitPlan, bridges: &Bridges, shortcuts: Shortcuts) -> Self {
        let symbol = plan.symbol(goal.cluster);
        let cluster = symbol.cluster().expect("a goal is for a cluster");
        let [near, far, ..] = goal.ports;
        match goal.bridge {
            Bridge::Isolated => Self::Only(Vec::new()),
            Bridge::Chain { from, to } if shortcuts.chains && cluster.separates(near, far) => {
                let reach = [near, far].map(|port| cluster.reach.get(usize::from(port)).copied().unwrap_or(ANY_LENGTH));
                let is_backwards = (reach[1], far) < (reach[0], near);
                let limit = reach[usize::from(is_backwards)].min(to.0 - from.0 - 1);
                Self::Cuts(Cuts { from, to, is_backwards, tried: 0, limit })
            }
            bridge => {
                let anchor = cluster.neighbour.and_then(|neighbour| {
                    let mut ends = bridges.ends(bridge).zip(goal.ports);
                    ends.find(|&(_, port)| port == neighbour.port).map(|(end, _)| (end.node, neighbour.kinds))
                });
                let is_pendant = symbol.ports.len() == 1 && matches!(bridge, Bridge::Hanging(_));
                let reach = if is_pendant && shortcuts.chains { cluster.reach[0] } else { ANY_LENGTH };
                Self::Tour(Tour::new(bridge, anchor, reach))
            }
        }
    }

    /// Gives the next node that looks right, and fills the list with the bridges that it leaves. `ends` are those of the
    /// bridge.
    pub fn next(
        &mut self,
        cluster: &Cluster,
        ends: &[Node],
        (bridges, reduction): (&mut Bridges, &mut Reduction),
        list: &mut Vec<Bridge>,
        work: &mut u64,
    ) -> Option<Node> {
        list.clear();
        match self {
            Self::None => None,
            Self::Only(all) => {
                core::mem::swap(list, all);
                *self = Self::None;
                fits(Site::BARE, cluster.node).then_some(Node::NONE)
            }
            Self::Cuts(cuts) => cuts.next(cluster.node, bridges, list, work),
            Self::Tour(tour) => {
                let node = tour.next(cluster.node, ends, bridges, work)?;
                tour.open(bridges, list);
                *work += STEPS_PER_REDUCED_BRIDGE * list.len() as u64;
                reduction.reduce(bridges, list, &[ends, &[node]].concat());
                Some(node)
            }
        }
    }
}

pub(super) const STEPS_PER_REDUCED_BRIDGE: u64 = 8;

impl Cuts {
    fn next(&mut self, port: Port, bridges: &Bridges, list: &mut Vec<Bridge>, work: &mut u64) -> Option<Node> {
        while self.tried < self.limit {
            self.tried += 1;
            *work += 1;
            let cut = if self.is_backwards { self.to.0 - self.tried } else { self.from.0 + self.tried };
            let before = bridges.link(LinkId(cut - 1));
            if fits(bridges.network.site(before.far.node), port) {
                // The short side comes first, so that a wrong cut fails before the long one is looked at.
                let sides = [self.from.0..cut, cut..self.to.0];
                bridges.stretch(sides[usize::from(self.is_backwards)].clone(), list);
                list.extend(bridges.members(before.pendants));
                bridges.stretch(sides[usize::from(!self.is_backwards)].clone(), list);
                return Some(before.far.node);
            }
        }
        None
    }
}

impl Tour {
    fn new(bridge: Bridge, anchor: Option<(Node, KindMask)>, reach: u32) -> Self {
        let stops = vec![Stop { bridge, parent: 0, link: LinkId::NONE, depth: 0 }];
        Self { anchor, stops, next: 0, reach, offered: HashSet::new() }
    }

    fn next(&mut self, port: Port, ends: &[Node], bridges: &Bridges, work: &mut u64) -> Option<Node> {
        loop {
            let stop = self.next / 2;
            let bridge = self.stops.get(stop)?.bridge;
            *work += 1;
            let Bridge::Stick(stick) = bridge else {
                self.add_members(stop, bridges, work);
                self.next += 2;
                continue;
            };
            let node = bridges.network.stick(stick).ends[self.next % 2];
            self.next += 1;
            if node != Node::NONE
                && !ends.contains(&node)
                && fits(bridges.network.site(node), port)
                && self.offered.insert(node)
            {
                return Some(node);
            }
        }
    }

    fn add_members(&mut self, parent: usize, bridges: &Bridges, work: &mut u64) {
        let anchor = self.anchor;
        let Stop { bridge, depth, .. } = self.stops[parent];
        let has_pendants = depth + 1 < self.reach;
        let mut add = |members: &[Bridge], link, depth| {
            *work += members.len() as u64;
            for &bridge in members {
                let has = |(node, kinds): (Node, KindMask)| {
                    // The centre of an edge has no kinds.
                    bridges.ends(bridge).any(|end| end.node == node && (kinds == 0 || end.kinds & kinds != 0))
                };
                if anchor.is_none_or(has) {
                    self.stops.push(Stop { bridge, parent, link, depth });
                }
            }
        };
        match (bridge, anchor) {
            (Bridge::Rigid(id), _) => add(bridges.rigid_members(id), LinkId::NONE, depth),
            (Bridge::Hanging(link), _) => {
                add(bridges.members(bridges.link(link).across), link, depth);
                if anchor.is_none() && has_pendants {
                    add(bridges.members(bridges.link(link).pendants), link, depth + 1);
                }
            }
            (Bridge::Chain { from, to }, Some((node, _))) => {
                let link = if bridges.link(from).near.node == node { from } else { LinkId(to.0 - 1) };
                add(bridges.members(bridges.link(link).across), link, depth);
            }
            (Bridge::Chain { from, to }, None) => {
                for link in (from.0..to.0).map(LinkId) {
                    add(bridges.members(bridges.link(link).across), link, depth);
                    if link.0 + 1 < to.0 && has_pendants {
                        add(bridges.members(bridges.link(link).pendants), link, depth + 1);
                    }
                }
            }
            (Bridge::Whole | Bridge::Isolated | Bridge::Stick(_), _) => {}
        }
    }

    /// Takes apart every bridge that holds the latest stick, and leaves all others whole.
    fn open(&self, bridges: &Bridges, list: &mut Vec<Bridge>) {
        let mut at = (self.next - 1) / 2;
        list.push(self.stops[at].bridge);
        while at != 0 {
            let Stop { bridge, parent, link, .. } = self.stops[at];
            let mut add = |members: &[Bridge]| list.extend(members.iter().filter(|&&other| other != bridge));
            match self.stops[parent].bridge {
                Bridge::Rigid(id) => add(bridges.rigid_members(id)),
                Bridge::Chain { from, to } => {
                    add(bridges.members(bridges.link(link).across));
                    for inner in (from.0.max(link.0.saturating_sub(1))..=link.0).filter(|&inner| inner + 1 < to.0) {
                        add(bridges.members(bridges.link(LinkId(inner)).pendants));
                    }
                    bridges.stretch(from.0..link.0, list);
                    bridges.stretch(link.0 + 1..to.0, list);
                }
                _ => {
                    add(bridges.members(bridges.link(link).across));
                    add(bridges.members(bridges.link(link).pendants));
                }
            }
            at = parent;
        }
    }
}
