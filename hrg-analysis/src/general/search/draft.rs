//! A plan while it is written: the procedures that have been asked for, and the sets that have been named.

use crate::general::facts::listed;
use crate::index::Numbering;
use crate::ports::PortSet;
use hrg_tables::general::{KindSet, Plan, ProcedureId, SetId, Table};

/// A nonterminal has no more procedures than this that are tuned to their known or moved ports.
const MAX_VARIANTS: usize = 12;

/// Some of the first 64 ports of a nonterminal.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct PortBits(pub u64);

impl PortBits {
    pub const CAPACITY: usize = u64::BITS as usize;

    pub fn new(members: impl Iterator<Item = bool>) -> Self {
        Self(members.take(Self::CAPACITY).enumerate().map(|(port, member)| u64::from(member) << port).sum())
    }

    pub fn has(self, port: usize) -> bool {
        port < Self::CAPACITY && self.0 >> port & 1 != 0
    }

    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    /// How many members come before this one.
    pub fn rank(self, port: usize) -> usize {
        Self(self.0 & ((1 << port) - 1)).count()
    }

    fn only_first(self) -> Self {
        Self(self.0 & self.0.wrapping_neg())
    }
}

/// What tells procedures apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Signature {
    pub symbol: usize,
    /// The ports whose nodes are expected to be known. The steps also work when they are not.
    pub known: PortBits,
    pub moved: PortBits,
    pub omit: Omit,
}

/// The rules that a procedure leaves out, because its caller can apply them just as well.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Omit {
    Nothing,
    /// In `A(x) -> A(x) A(x)`, the rounds of a star in the first `A` can be rounds of the second.
    Stars,
    /// An associative rule needs to nest on one side only.
    Rule(usize),
}

pub(super) struct Draft<'a> {
    table: &'a Table,
    pub plan: Plan,
    /// One for each procedure, also for those that are not built yet.
    pub signatures: Vec<Signature>,
    /// Procedures, each with a port that would serve as its key.
    pub keys: Vec<(ProcedureId, usize)>,
    /// How many checks the entries have so far.
    pub checks: u32,
    /// Each with whether it is inverted.
    sets: Numbering<(PortSet, bool)>,
    /// The procedures of each nonterminal.
    variants: Vec<Vec<ProcedureId>>,
}

impl<'a> Draft<'a> {
    pub fn new(table: &'a Table, world: bool) -> Self {
        let mut sets = Numbering::default();
        sets.number((PortSet::default(), false));
        Self {
            table,
            plan: Plan { world, lists: table.labels.len(), ..Plan::default() },
            signatures: Vec::new(),
            keys: Vec::new(),
            checks: 0,
            sets,
            variants: vec![Vec::new(); table.arities.len()],
        }
    }

    pub fn set(&mut self, kinds: &PortSet) -> SetId {
        SetId::new(self.sets.number((kinds.clone(), false)))
    }

    pub fn all_but(&mut self, kinds: &PortSet) -> SetId {
        SetId::new(self.sets.number((kinds.clone(), true)))
    }

    /// The sets that have been named.
    pub fn sets(&self) -> Vec<KindSet> {
        self.sets.values.iter().map(|(kinds, inverted)| KindSet { inverted: *inverted, ..listed(kinds) }).collect()
    }

    /// The procedure with a signature, which is built later if it is new.
    pub fn procedure(&mut self, mut signature: Signature) -> ProcedureId {
        let variants = &self.variants[signature.symbol];
        let find = |signature| variants.iter().copied().find(|id| self.signatures[id.index()] == signature);
        if find(signature).is_none() && !self.has_room(signature.symbol) {
            signature.known = signature.known.only_first();
        }
        find(signature).unwrap_or_else(|| {
            let id = ProcedureId::new(self.signatures.len());
            self.variants[signature.symbol].push(id);
            self.signatures.push(signature);
            id
        })
    }

    pub fn has_room(&self, symbol: usize) -> bool {
        self.variants[symbol].len() < MAX_VARIANTS
    }

    /// The number of a nonterminal's ports, with the world.
    pub fn ports(&self, symbol: usize) -> usize {
        self.table.arities[symbol] + usize::from(self.plan.world)
    }

    /// The slot of a node in a rule with so many `nodes`. The world is the node after those.
    pub fn slot(&self, signature: Signature, nodes: usize, node: usize) -> usize {
        let arity = self.table.arities[signature.symbol];
        let ports = self.ports(signature.symbol);
        if node == nodes {
            arity
        } else if node >= arity {
            ports + signature.moved.count() + node - arity
        } else if signature.moved.has(node) {
            ports + signature.moved.rank(node)
        } else {
            node
        }
    }
}

/// The kinds of one set that are not in another.
pub(super) fn without(kinds: &PortSet, others: &PortSet) -> PortSet {
    kinds.iter().filter(|&kind| !others.contains(kind)).collect()
}
