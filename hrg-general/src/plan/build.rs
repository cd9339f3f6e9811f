//! Finds the procedures that the start symbol needs.

use super::routes::Routes;
use super::{Pivot, Plan, Procedure};
use crate::cohesion::Cohesion;
use crate::kinds::KindSets;
use crate::table::Table;
use crate::usage::{MANY, Usage, Usages};
use alloc::{vec, vec::Vec};

/// A nonterminal has no more procedures than this that are tuned to their known or moved ports.
const MAX_VARIANTS: usize = 12;

/// What tells procedures apart. The sets have a bit for each of the first 64 ports.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Signature {
    pub symbol: usize,
    /// The ports whose nodes are expected to be known. The steps also work when they are not.
    pub known: u64,
    pub moved: u64,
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

pub(super) fn has(ports: u64, port: usize) -> bool {
    port < 64 && ports >> port & 1 != 0
}

pub(super) fn port_set(members: impl Iterator<Item = bool>) -> u64 {
    members.take(64).enumerate().map(|(port, member)| u64::from(member) << port).sum()
}

pub(super) struct Builder<'a> {
    pub table: &'a Table,
    pub usages: &'a Usages,
    pub cohesion: &'a Cohesion,
    pub routes: Routes,
    pub plan: Plan,
    /// Procedures, each with a port that would serve as its key.
    pub keys: Vec<(usize, usize)>,
    /// How many checks the entries have so far.
    pub checks: u32,
    signatures: Vec<Signature>,
    /// The procedures of each nonterminal.
    variants: Vec<Vec<usize>>,
}

impl Plan {
    /// Plans the rules of a table, which derivations know by the numbers in `origins`.
    pub(crate) fn new(table: &Table, origins: &[usize], usages: &Usages, cohesion: &Cohesion, world: bool) -> Self {
        let plan = Self {
            world,
            procedures: Vec::new(),
            steps: Vec::new(),
            sets: KindSets::new(usages.kinds()),
            lists: table.labels.len(),
            readings: Vec::new(),
            log_weights: [].into(),
        };
        let mut rules = vec![Vec::new(); table.arities.len()];
        for (index, rule) in table.rules.iter().enumerate().filter(|(_, rule)| usages.is_productive(rule)) {
            rules[rule.symbol].push(index);
        }
        let (routes, variants) = (Routes::new(table), vec![Vec::new(); table.arities.len()]);
        let mut builder = Builder {
            table,
            usages,
            cohesion,
            routes,
            plan,
            keys: Vec::new(),
            checks: 0,
            signatures: Vec::new(),
            variants,
        };
        builder.procedure(Signature { symbol: table.start, known: 0, moved: 0, omit: Omit::Nothing });
        while let Some(&signature) = builder.signatures.get(builder.plan.procedures.len()) {
            let procedure = builder.build(signature, &rules[signature.symbol]);
            builder.plan.procedures.push(procedure);
        }
        for (procedure, key) in builder.keys {
            builder.plan.procedures[procedure].key.get_or_insert(key);
        }
        let log_weights = builder.plan.readings.iter().map(|reading| table.rules[reading.rule].log_weight).collect();
        builder.plan.readings.iter_mut().for_each(|reading| reading.rule = origins[reading.rule]);
        Self { log_weights, ..builder.plan }
    }
}

impl Builder<'_> {
    /// The index of a procedure, which is built later if it is new.
    pub fn procedure(&mut self, mut signature: Signature) -> usize {
        let variants = &self.variants[signature.symbol];
        let find = |signature| variants.iter().copied().find(|&index| self.signatures[index] == signature);
        if find(signature).is_none() && !self.has_room(signature.symbol) {
            signature.known &= signature.known.wrapping_neg();
        }
        find(signature).unwrap_or_else(|| {
            self.variants[signature.symbol].push(self.signatures.len());
            self.signatures.push(signature);
            self.signatures.len() - 1
        })
    }

    pub fn has_room(&self, symbol: usize) -> bool {
        self.variants[symbol].len() < MAX_VARIANTS
    }

    /// The slot of a rule's node. The world is node number `nodes`.
    pub fn slot(&self, signature: Signature, nodes: usize, node: usize) -> usize {
        let arity = self.table.arities[signature.symbol];
        let ports = arity + usize::from(self.plan.world);
        if node == nodes {
            arity
        } else if node >= arity {
            ports + signature.moved.count_ones() as usize + node - arity
        } else if has(signature.moved, node) {
            ports + (signature.moved & ((1 << node) - 1)).count_ones() as usize
        } else {
            node
        }
    }

    fn build(&mut self, signature: Signature, rules: &[usize]) -> Procedure {
        let table = self.table;
        let has_star =
            |index: usize| (0..table.rules[index].literals.len()).any(|l| table.is_star(&table.rules[index], l));
        let rules = rules.iter().filter(|&&rule| match signature.omit {
            Omit::Nothing => true,
            Omit::Stars => !has_star(rule),
            Omit::Rule(omitted) => rule != omitted,
        });
        let entries: Vec<_> = rules.map(|&rule| self.entry(signature, rule)).collect();
        let readings = entries.iter().map(|entry| &self.plan.readings[entry.reading as usize]);
        let (stars, ends): (Vec<_>, Vec<_>) = readings.map(|r| (r.star, r.rule)).partition(|&(star, _)| star);
        let is_round =
            |end: usize| matches!(stars[..], [(_, star)] if table.is_round_of(&table.rules[end], &table.rules[star]));
        let ends: Vec<usize> = ends.into_iter().map(|(_, rule)| rule).filter(|&end| !is_round(end)).collect();
        let ports = table.arities[signature.symbol] + usize::from(self.plan.world);
        let leaves =
            entries.iter().map(|entry| table.rules[self.plan.readings[entry.reading as usize].rule].is_leaf(ports));
        let has_leaves = !self.plan.world && entries.len() <= u32::BITS as usize;
        Procedure {
            leaves: if has_leaves { port_set(leaves) as u32 } else { 0 },
            ports,
            slots: ports + signature.moved.count_ones() as usize,
            key: None,
            entries,
            pivots: if stars.is_empty() { Vec::new() } else { self.pivots(signature, &ends) },
            repeats: stars.iter().any(|&(_, rule)| table.rules[rule].repeats),
        }
    }

    /// The pivots of a procedure whose stars are ended by the rules `ends`, those without a spare first. An end
    /// that can trade places with any round does not count.
    fn pivots(&mut self, signature: Signature, ends: &[usize]) -> Vec<Pivot> {
        let arity = self.table.arities[signature.symbol];
        let mut ending = vec![Usage::nothing(self.usages.kinds()); arity + usize::from(self.plan.world)];
        for rule in ends.iter().map(|&rule| &self.table.rules[rule]) {
            let nodes = self.usages.of(rule, 0..rule.literals.len());
            for (port, ending) in ending.iter_mut().enumerate() {
                let usage = &nodes[if port == arity { rule.nodes } else { port }];
                ending.may.absorb(&usage.may);
                ending.most = ending.most.max(usage.most);
            }
        }
        let mut pivots = Vec::new();
        for (port, ending) in ending.iter().enumerate() {
            let (slot, may) = (self.slot(signature, arity, port), &self.usages.inside[signature.symbol][port].may);
            pivots.push(Pivot { slot, kinds: self.plan.sets.intern(&may.without(&ending.may)), spare: 0 });
            if (1..MANY).contains(&ending.most) {
                pivots.push(Pivot { slot, kinds: self.plan.sets.intern(&ending.may), spare: ending.most });
            }
        }
        pivots.sort_by_key(|pivot| pivot.spare);
        pivots
    }
}
