//! A cluster with its new node placed, and for each bridge around that node the leaves that can derive it.

use super::agendas::{AgendaId, Supply};
use super::bridges::{Bridge, Bridges};
use super::goals::{Answers, Blame, Goal, Outcome, OutcomeId, Source};
use super::network::{Network, Node, Stick, StickId};
use super::parts::{Leaves, Part};
use alloc::vec::Vec;
use core::ops::Range;
use hrg_tables::general::split::{KindMask, MAX_NODES, NodeSet, SplitPlan, SymbolId};

/// One way to derive a bridge.
#[derive(Clone, Copy)]
pub(super) struct Use {
    pub leaf: Part,
    pub loose: AgendaId,
    pub log_weight: f64,
    pub source: Source,
}

/// A bridge that some leaf can derive.
#[derive(Clone)]
pub(super) struct Offer {
    pub bridge: Bridge,
    /// How many ends it has.
    pub rank: usize,
    /// Its first stick at the earliest of those among the scene's nodes.
    pub first: StickId,
    pub size: u32,
    /// A node inside at which it was cut, for messages.
    pub middle: Node,
    /// Its part of [`Scene::uses`].
    pub uses: Range<usize>,
}

pub(super) struct Scene {
    /// In a menu, a nonterminal instead.
    pub cluster: SymbolId,
    /// The node at each port, or [`Node::NONE`] if no bridge here has it, and then the new node.
    pub nodes: [Node; MAX_NODES],
    pub bridges: Vec<Bridge>,
    /// One for each of the first bridges.
    pub offers: Vec<Offer>,
    pub uses: Vec<Use>,
    /// For the bridge in hand: how many leaves have been tried, and why they failed.
    tried: usize,
    blame: Blame,
}

pub(super) enum Progress {
    /// The answer to a smaller goal is needed first.
    Needs(Goal),
    /// Some bridge has no use.
    Stuck(Blame),
    /// Each bridge has its offer.
    Ready,
}

impl Scene {
    /// A scene without bridges.
    pub fn new(cluster: SymbolId) -> Self {
        Self {
            cluster,
            nodes: [Node::NONE; MAX_NODES],
            bridges: Vec::new(),
            offers: Vec::new(),
            uses: Vec::new(),
            tried: 0,
            blame: Blame::NONE,
        }
    }

    /// Makes it as new, but for its memory.
    pub fn reset(&mut self) {
        self.cluster = SymbolId::NONE;
        self.nodes = [Node::NONE; MAX_NODES];
        self.bridges.clear();
        self.begin();
    }

    /// Forgets what was found for the earlier bridges.
    pub fn begin(&mut self) {
        self.offers.clear();
        self.uses.clear();
        self.tried = 0;
        self.blame = Blame::NONE;
    }

    /// How many sticks the bridges with an offer have.
    pub fn size(&self) -> u32 {
        self.offers.iter().map(|offer| offer.size).sum()
    }

    /// Forgets the bridge that has no use.
    pub fn skip(&mut self) {
        self.bridges.swap_remove(self.offers.len());
        self.tried = 0;
        self.blame = Blame::NONE;
    }

    /// What the nodes have.
    pub fn supply(&self, plan: &SplitPlan, network: &Network) -> Supply {
        let symbol = plan.symbol(self.cluster);
        let ports = symbol.cluster().map_or(0, |_| symbol.ports.len());
        let mut supply = Supply { kinds: [!0; MAX_NODES], pendants: [u32::MAX; MAX_NODES] };
        for (index, &node) in self.nodes.iter().enumerate().filter(|&(_, &node)| node != Node::NONE) {
            let site = network.site(node);
            supply.kinds[index] = site.kinds;
            // At a cluster's port, one of the node's bridges is the one that holds this scene.
            supply.pendants[index] = site.bridges - u32::from(index < ports);
        }
        supply
    }

    /// Goes on making offers, with these leaves.
    pub fn gather(
        &mut self,
        leaves: &Leaves,
        plan: &SplitPlan,
        bridges: &Bridges,
        answers: &Answers,
        work: &mut u64,
    ) -> Progress {
        while let Some(&bridge) = self.bridges.get(self.offers.len()) {
            let ends = Ends::new(bridge, bridges, &self.nodes);
            if let Bridge::Stick(id) = bridge {
                *work += leaves.edges.len() as u64;
                self.try_edges(&leaves.edges, bridges.network.stick(id));
            } else if let Some(goal) = self.try_clusters(&leaves.clusters, &ends, plan, answers, work) {
                return Progress::Needs(goal);
            }
            let uses = self.offers.last().map_or(0, |offer| offer.uses.end)..self.uses.len();
            let Some(found) = self.uses.get(uses.start) else {
                if self.blame.is_none() {
                    self.blame = Blame::new(0, some_nodes(bridge, bridges).into_iter());
                }
                return Progress::Stuck(Blame { progress: self.size() + self.blame.progress, ..self.blame });
            };
            let outcome =
                if let Source::Outcome(id) = found.source { Some(&answers.outcomes[id.index()]) } else { None };
            let size = outcome.map_or(1, |outcome| outcome.size);
            let middle = outcome.map_or(Node::NONE, |outcome| outcome.node);
            self.offers.push(Offer { bridge, rank: ends.count, first: ends.first, size, middle, uses });
            self.tried = 0;
            self.blame = Blame::NONE;
        }
        Progress::Ready
    }

    /// Adds the uses of a single edge.
    fn try_edges(&mut self, leaves: &[(Part, u32)], stick: &Stick) {
        for &(leaf, kind) in leaves {
            if kind == stick.kind && leaf.live().all(|(port, node)| self.nodes[node] == stick.ends[port]) {
                let source = Source::Edge(stick.edge);
                self.uses.push(Use { leaf, loose: AgendaId::EMPTY, log_weight: 0.0, source });
            }
        }
    }

    /// Goes on adding the uses of any other bridge, or else gives the goal that has to be answered first.
    fn try_clusters(
        &mut self,
        leaves: &[(Part, NodeSet)],
        ends: &Ends,
        plan: &SplitPlan,
        answers: &Answers,
        work: &mut u64,
    ) -> Option<Goal> {
        let untried = leaves.iter().enumerate().skip(self.tried);
        for (tried, &(leaf, _)) in untried.filter(|(_, (_, nodes))| ends.set & !nodes == 0) {
            *work += 1;
            let Some(goal) = ends.goal(leaf, plan) else { continue };
            let Some(verdict) = answers.verdicts.get(&goal) else {
                self.tried = tried;
                return Some(goal);
            };
            self.blame.consider(verdict.blame);
            for id in verdict.outcomes.clone().map(OutcomeId) {
                let Outcome { loose, log_weight, .. } = answers.outcomes[id.index()];
                self.uses.push(Use { leaf, loose, log_weight, source: Source::Outcome(id) });
            }
        }
        None
    }
}

/// The ends of a bridge, among the nodes of a scene.
struct Ends {
    bridge: Bridge,
    count: usize,
    nodes: [u8; MAX_NODES],
    /// The same nodes.
    set: NodeSet,
    kinds: [KindMask; MAX_NODES],
    twice: [KindMask; MAX_NODES],
    first: StickId,
}

impl Ends {
    #[inline]
    fn new(bridge: Bridge, bridges: &Bridges, nodes: &[Node]) -> Self {
        let mut ends = Self {
            bridge,
            count: 0,
            nodes: [0; MAX_NODES],
            set: 0,
            kinds: [0; MAX_NODES],
            twice: [0; MAX_NODES],
            first: StickId::NONE,
        };
        let mut earliest = MAX_NODES;
        for end in bridges.ends(bridge) {
            let node = nodes.iter().position(|&node| node == end.node).expect("a scene has the ends of its bridges");
            ends.nodes[ends.count] = node as u8;
            ends.set |= 1 << node;
            ends.kinds[ends.count] = end.kinds;
            ends.twice[ends.count] = end.twice;
            ends.count += 1;
            if node < earliest {
                earliest = node;
                ends.first = end.first;
            }
        }
        ends
    }

    /// The goal that a cluster derives the bridge, unless that is plainly impossible.
    #[inline]
    fn goal(&self, leaf: Part, plan: &SplitPlan) -> Option<Goal> {
        let symbol = plan.symbol(leaf.symbol);
        let cluster = symbol.cluster()?;
        let mut goal = Goal { cluster: leaf.symbol, bridge: self.bridge, ports: [0; MAX_NODES] };
        let mut unmet = cluster.tied;
        for end in 0..self.count {
            let port = leaf.nodes.iter().position(|&node| node == self.nodes[end])?;
            if self.kinds[end] & !symbol.ports[port].may != 0 || self.twice[end] & !symbol.ports[port].several != 0 {
                return None;
            }
            goal.ports[end] = port as u8;
            unmet &= !(1 << port);
        }
        let is_too_long = matches!(self.bridge, Bridge::Chain { from, to } if to.0 - from.0 > symbol.length);
        (unmet == 0 && !is_too_long).then_some(goal)
    }
}

/// A few nodes by which a reader can find a bridge.
pub(super) fn some_nodes(bridge: Bridge, bridges: &Bridges) -> Vec<Node> {
    const MEMBERS: usize = 4;
    let mut nodes = Vec::new();
    let mut add = |node: Node| nodes.extend((!nodes.contains(&node)).then_some(node));
    match bridge {
        Bridge::Rigid(id) => {
            let members = bridges.rigid_members(id).iter().take(MEMBERS);
            members.flat_map(|&member| bridges.ends(member)).for_each(|end| add(end.node));
        }
        Bridge::Hanging(link) => [bridges.link(link).near.node, bridges.link(link).far.node].into_iter().for_each(add),
        _ => bridges.ends(bridge).for_each(|end| add(end.node)),
    }
    nodes
}
