//! What each port of a nonterminal can put on its node, and what else that node can have.
//!
//! Every literal has one more port than it is written with. It holds the *world*, an added node with one tentacle
//! from each component of a disconnected input, so that components are shared out like the edges at any other node.

use super::kinds::Kinds;
use super::table::{Literal, Rule, Table};
use alloc::vec::Vec;

/// Counts from here on mean "this many or more" as a lower bound, and "any number" as an upper bound.
pub(super) const MANY: u32 = 16;

/// Bounds on the tentacles that some literals put on one node.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Usage {
    pub may: Kinds,
    pub must: Kinds,
    /// If there is a tentacle at all, the kinds that can come first. This serves only messages.
    pub first: Kinds,
    pub least: u32,
    pub most: u32,
}

impl Usage {
    pub fn nothing(kinds: usize) -> Self {
        Self { may: Kinds::none(kinds), must: Kinds::none(kinds), first: Kinds::none(kinds), least: 0, most: 0 }
    }

    /// These tentacles, and the other's as well.
    pub fn add(&mut self, other: &Self) {
        self.may.absorb(&other.may);
        self.must.absorb(&other.must);
        if self.least == 0 {
            self.first.absorb(&other.first);
        }
        self.least = MANY.min(self.least + other.least);
        self.most = MANY.min(self.most + other.most);
    }

    /// These tentacles, or else the other's. Tells whether that allows more.
    fn widen(&mut self, other: &Self) -> bool {
        let (must, least, most) = (self.must.and(&other.must), self.least.min(other.least), self.most.max(other.most));
        let changed = self.may.absorb(&other.may)
            | self.first.absorb(&other.first)
            | (must != self.must || least != self.least || most != self.most);
        (self.must, self.least, self.most) = (must, least, most);
        changed
    }
}

#[derive(Debug)]
pub(super) struct Usages {
    /// The kind of each label's first port, and last the number of kinds.
    pub first_kind: Vec<u32>,
    terminals: Vec<Usage>,
    /// By nonterminal and port. Empty for a nonterminal that derives no graph.
    pub inside: Vec<Vec<Usage>>,
    /// By nonterminal and port, the kinds that the rest of a graph can put on the node.
    pub outside: Vec<Vec<Kinds>>,
}

impl Usages {
    pub fn new(table: &Table) -> Self {
        let mut first_kind = alloc::vec![0];
        for label in &table.labels {
            first_kind.push(first_kind[first_kind.len() - 1] + label.arity as u32 + 1);
        }
        let kinds = first_kind[table.labels.len()] as usize;
        let terminal = |kind: usize| {
            let mut usage = Usage { most: 1, ..Usage::nothing(kinds) };
            usage.may.insert(kind);
            let on_world = first_kind.binary_search(&(kind as u32 + 1)).is_ok();
            if on_world {
                usage
            } else {
                Usage { must: usage.may.clone(), first: usage.may.clone(), least: 1, ..usage }
            }
        };
        let mut usages = Self {
            terminals: (0..kinds).map(terminal).collect(),
            inside: alloc::vec![Vec::new(); table.arities.len()],
            outside: table.arities.iter().map(|arity| alloc::vec![Kinds::none(kinds); arity + 1]).collect(),
            first_kind,
        };
        usages.find_inside(table);
        usages.find_outside(table);
        usages
    }

    pub fn kinds(&self) -> usize {
        self.terminals.len()
    }

    /// Whether the rule derives any graph. The other methods take only such rules and their literals.
    pub fn is_productive(&self, rule: &Rule) -> bool {
        rule.literals.iter().all(|literal| literal.terminal || !self.inside[literal.symbol].is_empty())
    }

    pub fn at(&self, literal: &Literal, port: usize) -> &Usage {
        if literal.terminal {
            &self.terminals[self.first_kind[literal.symbol] as usize + port]
        } else {
            &self.inside[literal.symbol][port]
        }
    }

    /// What some of a rule's literals put on each of its nodes, and last on the world.
    pub fn of(&self, rule: &Rule, literals: impl IntoIterator<Item = usize>) -> Vec<Usage> {
        let mut nodes = alloc::vec![Usage::nothing(self.kinds()); rule.nodes + 1];
        for literal in literals {
            rule.ports(literal).for_each(|(port, node)| nodes[node].add(self.at(&rule.literals[literal], port)));
        }
        nodes
    }

    fn find_inside(&mut self, table: &Table) {
        let mut stale = alloc::vec![true; table.rules.len()];
        let mut users = alloc::vec![Vec::new(); table.arities.len()];
        for (index, rule) in table.rules.iter().enumerate() {
            rule.literals.iter().filter(|literal| !literal.terminal).for_each(|l| users[l.symbol].push(index));
        }
        while stale.contains(&true) {
            for (index, rule) in table.rules.iter().enumerate() {
                if !core::mem::take(&mut stale[index]) || !self.is_productive(rule) {
                    continue;
                }
                let mut ports = self.of(rule, 0..rule.literals.len());
                ports.drain(table.arities[rule.symbol]..rule.nodes);
                let known = &mut self.inside[rule.symbol];
                let changed = if known.is_empty() {
                    *known = ports;
                    true
                } else {
                    known.iter_mut().zip(&ports).filter_map(|(known, port)| known.widen(port).then_some(())).count() > 0
                };
                if changed {
                    users[rule.symbol].iter().for_each(|&user| stale[user] = true);
                }
            }
        }
    }

    fn find_outside(&mut self, table: &Table) {
        let mut inherits = Vec::new();
        for rule in table.rules.iter().filter(|rule| self.is_productive(rule)).collect::<Vec<_>>() {
            let (arity, count) = (table.arities[rule.symbol], rule.literals.len());
            // Going forwards adds the literals before each one, and going backwards those after it.
            for backwards in [false, true] {
                let mut seen = alloc::vec![Kinds::none(self.kinds()); rule.nodes + 1];
                for index in (0..count).map(|index| if backwards { count - 1 - index } else { index }) {
                    let literal = &rule.literals[index];
                    for (port, node) in rule.ports(index) {
                        if !literal.terminal {
                            self.outside[literal.symbol][port].absorb(&seen[node]);
                            if !backwards && (node < arity || node == rule.nodes) {
                                inherits.push(((rule.symbol, node.min(arity)), (literal.symbol, port)));
                            }
                        }
                        seen[node].absorb(&self.at(literal, port).may);
                    }
                }
            }
        }
        let mut changed = true;
        while core::mem::take(&mut changed) {
            for &((parent, from), (child, to)) in inherits.iter().rev() {
                let kinds = self.outside[parent][from].clone();
                changed |= self.outside[child][to].absorb(&kinds);
            }
        }
    }
}
