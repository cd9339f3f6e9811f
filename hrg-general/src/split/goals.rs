//! The splitter's questions, and the answers that it has found.

use super::agendas::AgendaId;
use super::bridges::Bridge;
use super::network::Node;
use super::parts::Part;
use alloc::vec::Vec;
use core::ops::Range;
use hashbrown::HashMap;
use hrg_tables::general::split::{MAX_NODES, SymbolId};

hrg_tables::ids! {
    /// An outcome. Those of one goal follow each other.
    OutcomeId;
}

/// Can a cluster derive a bridge, with its new node in there?
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Goal {
    pub cluster: SymbolId,
    pub bridge: Bridge,
    /// The cluster's port at each end of the bridge.
    pub ports: [u8; MAX_NODES],
}

/// A yes, on condition that the loose ends find bridges outside. A goal keeps the best for each such condition.
#[derive(Clone)]
pub(super) struct Outcome {
    /// What is left of the cluster's agenda, on its ports.
    pub loose: AgendaId,
    pub log_weight: f64,
    /// The new node.
    pub node: Node,
    /// How many sticks the bridge has.
    pub size: u32,
    /// How the smaller bridges were shared out, in [`Answers::takes`].
    pub takes: Range<u32>,
}

/// What a leaf derives.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Edge(u32),
    Outcome(OutcomeId),
}

/// A leaf takes a bridge, by one of the moves from an agenda.
#[derive(Clone, Copy)]
pub(super) struct Take {
    pub from: AgendaId,
    pub leaf: Part,
    pub nth_move: u32,
    pub source: Source,
}

/// The place to name for a no. Of several, it is the one at which most sticks had been derived.
#[derive(Clone, Copy)]
pub(super) struct Blame {
    pub progress: u32,
    /// Filled up with [`Node::NONE`].
    pub nodes: [Node; 3],
}

impl Blame {
    pub const NONE: Self = Self { progress: 0, nodes: [Node::NONE; 3] };

    pub fn new(progress: u32, nodes: impl Iterator<Item = Node>) -> Self {
        let mut blame = Self { progress, ..Self::NONE };
        blame.nodes.iter_mut().zip(nodes.filter(|&node| node != Node::NONE)).for_each(|(own, node)| *own = node);
        blame
    }

    pub fn is_none(&self) -> bool {
        self.nodes[0] == Node::NONE
    }

    pub fn consider(&mut self, other: Self) {
        if !other.is_none() && (self.is_none() || other.progress > self.progress) {
            *self = other;
        }
    }
}

#[derive(Clone)]
pub(super) struct Verdict {
    pub outcomes: Range<u32>,
    /// It matters only if there is no outcome.
    pub blame: Blame,
}

#[derive(Default)]
pub(super) struct Answers {
    pub verdicts: HashMap<Goal, Verdict>,
    pub outcomes: Vec<Outcome>,
    pub takes: Vec<Take>,
}

impl Answers {
    pub fn add(&mut self, goal: Goal, outcomes: Vec<Outcome>, blame: Blame) {
        let start = self.outcomes.len() as u32;
        self.outcomes.extend(outcomes);
        self.verdicts.insert(goal, Verdict { outcomes: start..self.outcomes.len() as u32, blame });
    }

    pub fn bytes(&self) -> usize {
        self.verdicts.len() * size_of::<(Goal, Verdict)>()
            + size_of_val(&self.outcomes[..])
            + size_of_val(&self.takes[..])
    }
}
