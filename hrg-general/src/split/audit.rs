//! A short cut for long chains that can be cut anywhere: finds a link that no cluster can take.
//!
//! Without it, one faulty link would make every stretch of the chain that holds it fail on its own. In a narrow plan a
//! chain is only ever cut at its nodes. So each link is in the end alone on one side of a cut, and each pendant is
//! offered at the cut at its node.

use super::bridges::{Bridges, LinkId};
use super::goals::Blame;
use super::network::Node;
use super::scene::Scene;
use alloc::vec::Vec;
use hrg_tables::general::split::{SplitPlan, SymbolId};

/// The new node of a cluster with two ports.
const MIDDLE: usize = 2;
/// A link's near and far end, as nodes of such a cluster.
const POSITIONS: [[usize; 2]; 4] = [[0, MIDDLE], [MIDDLE, 1], [1, MIDDLE], [MIDDLE, 0]];

/// What the audits so far have found.
pub(super) struct Audits {
    /// The clusters with two ports.
    clusters: Vec<SymbolId>,
    /// For a link that has been looked at, a later one up to which all have.
    done_until: Vec<LinkId>,
    /// In order, the places of faults: twice a link's index, plus 1 for the pendants of its far end.
    faults: Vec<u64>,
}

/// The audit of one chain.
pub(super) struct Audit {
    link: LinkId,
    to: LinkId,
    /// Whether it is at the link's pendants, for which it is enough that each has an offer.
    pub is_at_pendants: bool,
    attempts: usize,
}

impl Audits {
    pub fn new(plan: &SplitPlan) -> Self {
        let ids = (0..plan.symbols.len()).map(SymbolId::new);
        let clusters = ids.filter(|&id| plan.symbol(id).cluster().is_some() && plan.symbol(id).ports.len() == MIDDLE);
        Self { clusters: clusters.collect(), done_until: Vec::new(), faults: Vec::new() }
    }

    /// A fault that is known in a chain.
    pub fn fault(&self, from: LinkId, to: LinkId, bridges: &Bridges) -> Option<Blame> {
        let first = self.faults.partition_point(|&fault| fault < 2 * u64::from(from.0));
        let fault = *self.faults.get(first).filter(|&&fault| fault + 1 < 2 * u64::from(to.0))?;
        let link = bridges.link(LinkId((fault / 2) as u32));
        let near = if fault % 2 == 0 { link.near.node } else { Node::NONE };
        // All else in the chain may be right.
        Some(Blame::new(to.0 - from.0, [near, link.far.node].into_iter()))
    }

    /// An audit of a chain, unless it has had one.
    pub fn begin(&mut self, from: LinkId, to: LinkId) -> Option<Audit> {
        self.done_until.resize(to.index().max(self.done_until.len()), LinkId::NONE);
        let link = self.first_unseen(from, to);
        (link < to).then_some(Audit { link, to, is_at_pendants: false, attempts: 0 })
    }

    /// Finds the next link to look at, and counts the rest of the chain as seen from there.
    fn first_unseen(&mut self, mut link: LinkId, to: LinkId) -> LinkId {
        while link < to && self.done_until[link.index()] != LinkId::NONE {
            link = self.done_until[link.index()];
        }
        if link < to {
            self.done_until[link.index()] = to;
        }
        link
    }

    /// Moves on after an attempt that has succeeded.
    pub fn pass(&mut self, audit: &mut Audit) {
        audit.attempts = 0;
        audit.is_at_pendants = !audit.is_at_pendants && audit.link.0 + 1 < audit.to.0;
        if !audit.is_at_pendants {
            audit.link = self.first_unseen(LinkId(audit.link.0 + 1), audit.to);
        }
    }

    /// Sets the scene for the next attempt, and tells whether there is one.
    pub fn attempt(&mut self, audit: &mut Audit, bridges: &Bridges, scene: &mut Scene) -> bool {
        if audit.link >= audit.to {
            return false;
        }
        let positions = if audit.is_at_pendants { 1 } else { POSITIONS.len() };
        let Some(&cluster) = self.clusters.get(audit.attempts / positions) else {
            let fault = 2 * u64::from(audit.link.0) + u64::from(audit.is_at_pendants);
            self.faults.insert(self.faults.partition_point(|&other| other < fault), fault);
            return false;
        };
        let link = bridges.link(audit.link);
        let [near, far] = POSITIONS[audit.attempts % positions];
        audit.attempts += 1;
        scene.cluster = cluster;
        scene.nodes.fill(Node::NONE);
        scene.nodes[near] = link.near.node;
        scene.nodes[far] = link.far.node;
        scene.bridges.clear();
        scene.bridges.extend(bridges.members(if audit.is_at_pendants { link.pendants } else { link.across }));
        true
    }
}
