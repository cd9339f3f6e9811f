//! The ways from a nonterminal down to something that derives one bridge.
//!
//! A *part* is a symbol on the nodes of the cluster in hand. Edges and clusters are *leaves*: each derives exactly one
//! bridge of its own. Since bridges have no order, a way down never needs to pass the same part twice. A stretch between
//! two such passes is a *pump*, and can be put in later wherever that part has been.

use crate::budget::{Exhausted, Meter};
use alloc::{collections::VecDeque, rc::Rc, vec, vec::Vec};
use hashbrown::{HashMap, HashSet};
use hrg_tables::general::split::{Body, Child, KindMask, MAX_NODES, NodeSet, SplitPlan, SymbolId, kind_bit};

/// The splitter leaves a grammar to the search if one part has more ways than this.
pub(super) const MAX_WAYS: usize = 1 << 14;
/// From here on, a part's node is *gone*: it lay in a bridge that is done with, so it gets no further edge.
const GONE: u8 = MAX_NODES as u8;
const STEPS_PER_WAY: u64 = 8;

/// Why the splitter has no answer.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stop {
    Spent(Exhausted),
    /// See [`MAX_WAYS`].
    TooManyWays,
}

impl From<Exhausted> for Stop {
    fn from(exhausted: Exhausted) -> Self {
        Self::Spent(exhausted)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Part {
    pub symbol: SymbolId,
    /// The node at each port. In the normal form, one that is gone or past the last port is [`GONE`] plus the port.
    pub nodes: [u8; MAX_NODES],
}

impl Part {
    /// A cluster that has the first `count` nodes at its ports of the same numbers. The others are gone.
    pub fn own(symbol: SymbolId, count: usize) -> Self {
        Self { symbol, nodes: core::array::from_fn(|port| if port < count { port as u8 } else { GONE + port as u8 }) }
    }

    /// One of its symbol's children. Gone nodes stay apart, so this may not be in normal form.
    pub fn child(self, child: &Child) -> Self {
        let mut part = Self::own(child.symbol, 0);
        part.nodes.iter_mut().zip(&child.nodes).for_each(|(own, &port)| *own = self.nodes[usize::from(port)]);
        part
    }

    pub fn normal(mut self) -> Self {
        (GONE..).zip(&mut self.nodes).filter(|(_, node)| **node >= GONE).for_each(|(gone, node)| *node = gone);
        self
    }

    /// This part on the ports of a cluster, as seen from where that cluster is a `leaf`.
    pub fn outside(self, leaf: Self) -> Self {
        Self { nodes: self.nodes.map(|node| *leaf.nodes.get(usize::from(node)).unwrap_or(&GONE)), ..self }.normal()
    }

    /// The ports whose nodes are not gone, each with its node.
    pub fn live(self) -> impl Iterator<Item = (usize, usize)> {
        self.nodes.into_iter().enumerate().filter(|&(_, node)| node < GONE).map(|(port, node)| (port, node.into()))
    }

    fn live_ports(self) -> NodeSet {
        self.live().fold(0, |set, (port, _)| set | 1 << port)
    }

    /// Whether it can derive a bridge without its gone nodes.
    fn has_footing(self, plan: &SplitPlan) -> bool {
        let live = self.live_ports();
        plan.symbol(self.symbol).footings.iter().any(|footing| footing & !live == 0)
    }

    /// Its node, if it has only one and all that it derives hangs there.
    pub fn anchor(self, plan: &SplitPlan) -> Option<usize> {
        let (_, node) = self.live().next()?;
        (self.live().all(|(_, other)| other == node) && !plan.symbol(self.symbol).footings.contains(&0)).then_some(node)
    }

    pub fn fate(self, plan: &SplitPlan) -> Fate {
        let symbol = plan.symbol(self.symbol);
        if symbol.touches & !self.live_ports() != 0 {
            Fate::Dead
        } else if self.has_footing(plan) {
            Fate::Open
        } else {
            symbol.empty.map_or(Fate::Dead, |empty| Fate::Empty(empty.log_weight))
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    /// It may still derive something.
    Open,
    /// It can only derive nothing, with this weight.
    Empty(f64),
    /// It has no derivation.
    Dead,
}

/// The choice of a rule, and of the child to go on with.
#[derive(Clone, Copy, Default)]
pub(super) struct Turn {
    pub alternative: usize,
    pub child: usize,
}

/// A way down from a part to a leaf, or back to itself if it is a pump.
pub(super) struct Way {
    pub start: Part,
    pub end: Part,
    pub turns: Vec<Turn>,
    /// The open children that it leaves beside it, in written order.
    pub siblings: Vec<Part>,
    /// The recursive parts on it.
    pub passed: Vec<Part>,
    /// All parts on it but the first.
    pub below: Vec<Part>,
    pub log_weight: f64,
}

#[derive(Default)]
pub(super) struct Ways {
    pub to_leaves: Vec<Rc<Way>>,
    pub pumps: Vec<Rc<Way>>,
}

/// The leaves below a part, in written order.
#[derive(Default)]
pub(super) struct Leaves {
    /// Each with its kind of stick.
    pub edges: Vec<(Part, u32)>,
    /// Each with the nodes that it has.
    pub clusters: Vec<(Part, NodeSet)>,
}

impl Leaves {
    pub fn parts(&self) -> impl Iterator<Item = Part> {
        self.edges.iter().map(|&(part, _)| part).chain(self.clusters.iter().map(|&(part, _)| part))
    }
}

/// A part that a way has come to, from an earlier visit.
struct Visit {
    part: Part,
    from: usize,
    turn: Turn,
}

/// What has been worked out about parts in normal form.
pub(super) struct Parts<'a> {
    pub plan: &'a SplitPlan,
    /// By symbol, whether it derives anything from the kinds of stick that the input has.
    is_viable: Vec<bool>,
    ways: HashMap<Part, Rc<Ways>>,
    leaves: HashMap<Part, Rc<Leaves>>,
    /// By symbol, those of [`Part::own`] with all its nodes.
    own_leaves: Vec<Option<Rc<Leaves>>>,
}

impl<'a> Parts<'a> {
    pub fn new(plan: &'a SplitPlan, kinds: KindMask) -> Self {
        let mut is_viable = vec![false; plan.symbols.len()];
        let mut changed = true;
        while core::mem::take(&mut changed) {
            for (index, symbol) in plan.symbols.iter().enumerate() {
                let is_found = !is_viable[index]
                    && match symbol.body {
                        Body::Edge(kind) => kinds & kind_bit(kind) != 0,
                        _ => symbol.right_sides().any(|children| are_viable(children, &is_viable)),
                    };
                is_viable[index] |= is_found;
                changed |= is_found;
            }
        }
        Self {
            plan,
            is_viable,
            ways: HashMap::new(),
            leaves: HashMap::new(),
            own_leaves: vec![None; plan.symbols.len()],
        }
    }

    /// The ways from a part, in written order.
    pub fn ways(&mut self, start: Part, meter: &mut Meter) -> Result<Rc<Ways>, Stop> {
        if let Some(ways) = self.ways.get(&start) {
            return Ok(ways.clone());
        }
        let mut ways = Ways::default();
        let mut visits = vec![Visit { part: start, from: 0, turn: Turn::default() }];
        let mut pending = vec![0];
        while let Some(at) = pending.pop() {
            let part = visits[at].part;
            let symbol = self.plan.symbol(part.symbol);
            let is_pump = at != 0 && part == start;
            if is_pump || !matches!(symbol.body, Body::Choice(_)) {
                let way = self.way(&visits, at).filter(|_| is_pump || part.fate(self.plan) == Fate::Open);
                meter.work(STEPS_PER_WAY * path(&visits, at).count() as u64)?;
                if is_pump { &mut ways.pumps } else { &mut ways.to_leaves }.extend(way.map(Rc::new));
                continue;
            }
            if symbol.is_recursive && path(&visits, at).skip(1).any(|earlier| earlier.part == part) {
                continue;
            }
            let first = visits.len();
            for (alternative, rule) in symbol.alternatives().iter().enumerate() {
                for (index, child) in rule.children.iter().enumerate() {
                    visits.push(Visit { part: part.child(child), from: at, turn: Turn { alternative, child: index } });
                }
            }
            pending.extend((first..visits.len()).rev());
            if visits.len() > MAX_WAYS {
                return Err(Stop::TooManyWays);
            }
        }
        Ok(self.ways.entry(start).or_insert(Rc::new(ways)).clone())
    }

    /// The way to a visit, unless it leaves a dead sibling.
    fn way(&self, visits: &[Visit], at: usize) -> Option<Way> {
        let mut siblings = VecDeque::new();
        let mut turns = Vec::new();
        let mut passed = Vec::new();
        let mut log_weight = 0.0;
        for (visit, above) in path(visits, at).zip(path(visits, at).skip(1)) {
            let symbol = self.plan.symbol(above.part.symbol);
            let rule = &symbol.alternatives()[visit.turn.alternative];
            for index in (0..visit.turn.child).rev().chain(visit.turn.child + 1..rule.children.len()) {
                let sibling = above.part.child(&rule.children[index]).normal();
                match sibling.fate(self.plan) {
                    Fate::Open if index < visit.turn.child => siblings.push_front(sibling),
                    Fate::Open => siblings.push_back(sibling),
                    Fate::Empty(weight) => log_weight += weight,
                    Fate::Dead => return None,
                }
            }
            log_weight += rule.log_weight;
            turns.push(visit.turn);
            passed.extend(symbol.is_recursive.then(|| above.part.normal()));
        }
        turns.reverse();
        Some(Way {
            start: visits[0].part,
            end: visits[at].part.normal(),
            siblings: siblings.into(),
            passed,
            below: path(visits, at).take(turns.len()).map(|visit| visit.part.normal()).collect(),
            turns,
            log_weight,
        })
    }

    /// The leaves in a scene of this symbol.
    #[inline]
    pub fn own_leaves(&mut self, symbol: SymbolId, meter: &mut Meter) -> Result<Rc<Leaves>, Stop> {
        if let Some(leaves) = &self.own_leaves[symbol.index()] {
            return Ok(leaves.clone());
        }
        let leaves = self.leaves_below(Part::own(symbol, MAX_NODES), meter)?;
        Ok(self.own_leaves[symbol.index()].insert(leaves).clone())
    }

    /// The leaves that the children of a cluster can lead to, also through the loose ends of other clusters.
    pub fn leaves_below(&mut self, cluster: Part, meter: &mut Meter) -> Result<Rc<Leaves>, Stop> {
        if let Some(leaves) = self.leaves.get(&cluster) {
            return Ok(leaves.clone());
        }
        let mut leaves = Leaves::default();
        let mut seen = HashSet::new();
        let mut pending = Vec::new();
        self.push_children(cluster, &mut pending);
        while let Some(part) = pending.pop() {
            meter.work(STEPS_PER_WAY)?;
            if !part.has_footing(self.plan) || !seen.insert(part) {
                continue;
            }
            if seen.len() > MAX_WAYS {
                return Err(Stop::TooManyWays);
            }
            match self.plan.symbol(part.symbol).body {
                _ if part.fate(self.plan) != Fate::Open => {}
                Body::Edge(kind) => leaves.edges.push((part, kind)),
                Body::Cluster(_) => leaves.clusters.push((part, part.live().fold(0, |set, (_, node)| set | 1 << node))),
                Body::Choice(_) => {}
            }
            self.push_children(part, &mut pending);
        }
        Ok(self.leaves.entry(cluster).or_insert(Rc::new(leaves)).clone())
    }

    fn push_children(&self, part: Part, pending: &mut Vec<Part>) {
        let sides = self.plan.symbol(part.symbol).right_sides();
        for children in sides.filter(|children| are_viable(children, &self.is_viable)).rev() {
            pending.extend(children.iter().rev().map(|child| part.child(child).normal()));
        }
    }
}

fn are_viable(children: &[Child], is_viable: &[bool]) -> bool {
    children.iter().all(|child| is_viable[child.symbol.index()])
}

/// A visit and those above it.
fn path(visits: &[Visit], at: usize) -> impl Iterator<Item = &Visit> {
    core::iter::successors(Some(at), |&at| (at != 0).then(|| visits[at].from)).map(|at| &visits[at])
}
