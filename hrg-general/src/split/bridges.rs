//! Bridges as trees of smaller ones.
//!
//! A bridge's *ends* are the nodes at which it is attached. Its other nodes have all their edges in it. A bridge with one
//! end is a *pendant* of that node.

use super::network::{Network, Node, StickId};
use alloc::vec::Vec;
use core::ops::Range;
use hrg_tables::general::split::KindMask;

hrg_tables::ids! {
    /// A link. Those of one chain follow each other.
    LinkId;
    /// A [`Bridge::Rigid`].
    RigidId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Bridge {
    /// The whole input, which alone need not be connected.
    Whole,
    /// Any node without an edge.
    Isolated,
    Stick(StickId),
    /// At least two links in series, up to but without `to`, and the pendants of the nodes between them.
    Chain {
        from: LinkId,
        to: LinkId,
    },
    /// A link with the pendants of its far end. It is attached only at its near end.
    Hanging(LinkId),
    /// Anything else.
    Rigid(RigidId),
}

/// How some sticks are attached to a node.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub node: Node,
    pub kinds: KindMask,
    pub first: StickId,
    /// Some kinds that they have there more than once.
    pub twice: KindMask,
}

impl End {
    pub fn bare(node: Node) -> Self {
        Self { node, kinds: 0, first: StickId::NONE, twice: 0 }
    }
}

/// Some bridges that are stored side by side.
#[derive(Clone, Copy, Default)]
pub(super) struct Bundle {
    start: u32,
    end: u32,
}

/// All the bridges between two nodes of a chain.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub near: End,
    pub far: End,
    pub across: Bundle,
    /// The pendants of the far end.
    pub pendants: Bundle,
}

struct Rigid {
    ends: Range<usize>,
    members: Bundle,
}

pub(super) struct Bridges {
    pub network: Network,
    links: Vec<Link>,
    members: Vec<Bridge>,
    rigids: Vec<Rigid>,
    rigid_ends: Vec<End>,
}

impl Bridges {
    pub fn new(network: Network) -> Self {
        Self { network, links: Vec::new(), members: Vec::new(), rigids: Vec::new(), rigid_ends: Vec::new() }
    }

    #[inline]
    pub fn link(&self, id: LinkId) -> &Link {
        &self.links[id.index()]
    }

    pub fn next_link(&self) -> LinkId {
        LinkId::new(self.links.len())
    }

    #[inline]
    pub fn members(&self, bundle: Bundle) -> &[Bridge] {
        &self.members[bundle.start as usize..bundle.end as usize]
    }

    pub fn rigid_members(&self, id: RigidId) -> &[Bridge] {
        self.members(self.rigids[id.index()].members)
    }

    /// A bridge's ends, always in the same order.
    #[inline]
    pub fn ends(&self, bridge: Bridge) -> impl Iterator<Item = End> {
        let mut next = 0;
        core::iter::from_fn(
            #[inline(always)]
            move || {
                next += 1;
                self.end(bridge, next - 1)
            },
        )
    }

    #[inline(always)]
    fn end(&self, bridge: Bridge, nth: usize) -> Option<End> {
        match (bridge, nth) {
            (Bridge::Stick(id), 0 | 1) => self.stick_end(id, nth),
            (Bridge::Chain { from: link, .. } | Bridge::Hanging(link), 0) => Some(self.link(link).near),
            (Bridge::Chain { to, .. }, 1) => Some(self.links[to.index() - 1].far),
            (Bridge::Rigid(id), _) => self.rigid_ends[self.rigids[id.index()].ends.clone()].get(nth).copied(),
            _ => None,
        }
    }

    /// A loop has only one end, with the kinds of both its ports.
    #[inline]
    fn stick_end(&self, id: StickId, port: usize) -> Option<End> {
        let stick = self.network.stick(id);
        let is_loop = stick.ends[0] == stick.ends[1];
        let kinds = if is_loop { stick.kinds[0] | stick.kinds[1] } else { stick.kinds[port] };
        let node = stick.ends[port];
        (node != Node::NONE && !(is_loop && port == 1)).then_some(End { node, kinds, first: id, twice: 0 })
    }

    /// How some bridges together are attached to a node.
    pub fn end_at(&self, node: Node, bridges: &[Bridge]) -> End {
        let mut sum = End::bare(node);
        for &bridge in bridges {
            if let Some(end) = self.ends(bridge).find(|end| end.node == node) {
                sum.twice |= end.twice | sum.kinds & end.kinds;
                sum.kinds |= end.kinds;
                sum.first = sum.first.min(end.first);
            }
        }
        sum
    }

    /// Adds the bridges that some links of a chain make up. One link alone may be several.
    pub fn stretch(&self, links: Range<u32>, out: &mut Vec<Bridge>) {
        match links.len() {
            0 => {}
            1 => out.extend(self.members(self.link(LinkId(links.start)).across)),
            _ => out.push(Bridge::Chain { from: LinkId(links.start), to: LinkId(links.end) }),
        }
    }

    pub fn bundle(&mut self, bridges: &[Bridge]) -> Bundle {
        let start = self.members.len() as u32;
        self.members.extend(bridges);
        Bundle { start, end: self.members.len() as u32 }
    }

    pub fn add_link(&mut self, link: Link) {
        self.links.push(link);
    }

    /// Makes the bridge of some members that are connected apart from the nodes `ends`.
    pub fn add_rigid(&mut self, members: &[Bridge], ends: &[Node]) -> Bridge {
        let start = self.rigid_ends.len();
        for &node in ends {
            let end = self.end_at(node, members);
            if end.first != StickId::NONE {
                self.rigid_ends.push(end);
            }
        }
        let members = self.bundle(members);
        self.rigids.push(Rigid { ends: start..self.rigid_ends.len(), members });
        Bridge::Rigid(RigidId::new(self.rigids.len() - 1))
    }

    /// Makes the bridges of the whole input.
    pub fn add_components(&mut self) -> Vec<Bridge> {
        let mut all = Vec::new();
        for sticks in core::mem::take(&mut self.network.components) {
            let members: Vec<_> = sticks.into_iter().map(Bridge::Stick).collect();
            let has_node = self.ends(members[0]).next().is_some();
            all.push(if has_node { self.add_rigid(&members, &[]) } else { members[0] });
        }
        all.resize(all.len() + self.network.isolated as usize, Bridge::Isolated);
        all
    }

    pub fn bytes(&self) -> usize {
        let rigids = size_of_val(&self.rigids[..]) + size_of_val(&self.rigid_ends[..]);
        self.network.bytes() + size_of_val(&self.links[..]) + size_of_val(&self.members[..]) + rigids
    }
}
