//! Numbers the ports of all symbols, and lists those at which each node of each rule stands.

use crate::bits::Bits;
use crate::grammar::{Grammar, Literal, RuleId, Symbol, TerminalId, least_sizes};
use std::collections::VecDeque;
use std::ops::Range;

/// A port of a terminal, numbered across all terminals. Both ends of an undirected terminal are its first port.
pub type Port = usize;

/// A set of ports.
pub type PortSet = Bits;

/// A port of any symbol. Those of the terminals come first, so they are [`Port`]s too.
pub type Tentacle = usize;

/// A node of a useful rule.
#[derive(Clone, Debug)]
pub struct RuleNode {
    /// The rule.
    pub rule: RuleId,
    /// Its position among the rule's nodes.
    pub node: usize,
    /// The port of the left side that it stands at, unless the rule creates it.
    pub external: Option<Tentacle>,
    /// The ports that it stands at in the right side, in written order.
    pub tentacles: Vec<Tentacle>,
}

/// The grammar as seen by its nodes, one at a time.
///
/// It leaves out the rules that derive no graph, and those that the start symbol does not lead to.
#[derive(Clone, Debug)]
pub struct Ports {
    /// The first tentacle of each terminal, then of each nonterminal, and last the number of all.
    firsts: Vec<Tentacle>,
    /// For each terminal, whether it is undirected.
    undirected: Vec<bool>,
    has_world: bool,
    /// The nodes of all useful rules, rule by rule.
    pub nodes: Vec<RuleNode>,
    /// For each rule, its part of `nodes`.
    of_rule: Vec<Range<usize>>,
    /// For each tentacle, the positions in `nodes` of those that stand at it and on a left side.
    users: Vec<Vec<usize>>,
    /// For each tentacle, the ports that it can turn into.
    pub possible: Vec<PortSet>,
}

impl Ports {
    /// The ports of a grammar.
    pub fn new(grammar: &Grammar) -> Self {
        Self::build(grammar, false)
    }

    /// As [`new`](Self::new), with one more port for each symbol and one more node for each rule: the *world*, which
    /// every literal is attached to. It lets a parser share out the components of a graph like the edges at a node.
    pub fn with_world(grammar: &Grammar) -> Self {
        Self::build(grammar, true)
    }

    fn build(grammar: &Grammar, has_world: bool) -> Self {
        let terminals = grammar.terminals.iter().map(|terminal| terminal.arity);
        let nonterminals = grammar.nonterminals.iter().map(|nonterminal| nonterminal.arity);
        let mut firsts = vec![0];
        let mut total = 0;
        for arity in terminals.chain(nonterminals) {
            total += arity + usize::from(has_world);
            firsts.push(total);
        }
        let mut ports = Self {
            firsts,
            undirected: grammar.terminals.iter().map(|terminal| terminal.undirected).collect(),
            has_world,
            nodes: Vec::new(),
            of_rule: vec![0..0; grammar.rules.len()],
            users: vec![Vec::new(); total],
            possible: Vec::new(),
        };
        let reachable = grammar.reachable();
        let least = least_sizes(grammar);
        let is_productive = |literal: &Literal| literal.callee().is_none_or(|callee| least[callee.index()].is_some());
        for (id, rule) in grammar.rule_ids().zip(&grammar.rules) {
            if reachable[rule.symbol.index()] && rule.literals.iter().all(is_productive) {
                ports.add_rule(grammar, id);
            }
        }
        ports.possible = ports.find_possible();
        ports
    }

    fn add_rule(&mut self, grammar: &Grammar, id: RuleId) {
        let rule = &grammar.rules[id];
        let arity = grammar.left_side(id).arity;
        let world = self.has_world.then_some(rule.nodes.len());
        let first = self.nodes.len();
        for node in (0..rule.nodes.len()).chain(world) {
            let port = if Some(node) == world { Some(arity) } else { (node < arity).then_some(node) };
            let external = port.map(|port| self.tentacle(Symbol::Nonterminal(rule.symbol), port));
            self.nodes.push(RuleNode { rule: id, node, external, tentacles: Vec::new() });
        }
        self.of_rule[id.index()] = first..self.nodes.len();
        for literal in &rule.literals {
            for (port, node) in literal.nodes.iter().map(|&node| usize::from(node)).chain(world).enumerate() {
                let tentacle = self.tentacle(literal.symbol, port);
                self.nodes[first + node].tentacles.push(tentacle);
                if self.nodes[first + node].external.is_some() {
                    self.users[tentacle].push(first + node);
                }
            }
        }
    }

    fn find_possible(&self) -> Vec<PortSet> {
        let mut possible = vec![PortSet::default(); self.tentacle_count()];
        (0..self.count()).for_each(|port| possible[port].set(port, true));
        self.settle(|node, external| {
            let all = union(&possible, &node.tentacles);
            possible[external].absorb(&all)
        });
        possible
    }

    /// Calls `update` on each node of a left side with its tentacle there, and again whenever a call has changed
    /// what is known of one of its other tentacles.
    pub fn settle(&self, mut update: impl FnMut(&RuleNode, Tentacle) -> bool) {
        let mut pending: VecDeque<_> = (0..self.nodes.len()).rev().collect();
        let mut is_pending = vec![true; self.nodes.len()];
        while let Some(index) = pending.pop_front() {
            is_pending[index] = false;
            let node = &self.nodes[index];
            if let Some(external) = node.external
                && update(node, external)
            {
                let users = self.users[external].iter();
                pending.extend(users.filter(|&&user| !std::mem::replace(&mut is_pending[user], true)));
            }
        }
    }

    /// The other way from [`settle`](Self::settle): calls `update` on the position of each node, and again whenever
    /// a call has named its tentacle on the left side among those that it has changed.
    pub fn settle_downwards(&self, mut update: impl FnMut(usize) -> Vec<Tentacle>) {
        let mut holders = vec![Vec::new(); self.tentacle_count()];
        for (index, node) in self.nodes.iter().enumerate() {
            node.external.into_iter().for_each(|external| holders[external].push(index));
        }
        let mut pending: VecDeque<_> = (0..self.nodes.len()).collect();
        let mut is_pending = vec![true; self.nodes.len()];
        while let Some(index) = pending.pop_front() {
            is_pending[index] = false;
            for changed in update(index) {
                let holders = holders[changed].iter();
                pending.extend(holders.filter(|&&holder| !std::mem::replace(&mut is_pending[holder], true)));
            }
        }
    }

    /// How many ports the terminals have.
    pub fn count(&self) -> usize {
        self.firsts[self.undirected.len()]
    }

    /// The ports that a node can stand at: all but the second one of an undirected terminal.
    pub fn all(&self) -> impl Iterator<Item = Port> {
        (0..self.count()).filter(|&port| {
            let (terminal, nth) = self.split(port);
            self.port(terminal, nth) == port
        })
    }

    /// How many ports all symbols have.
    pub fn tentacle_count(&self) -> usize {
        self.users.len()
    }

    /// The number of a terminal's port.
    pub fn port(&self, terminal: TerminalId, port: usize) -> Port {
        let is_other_end = port == 1 && self.undirected[terminal.index()];
        self.firsts[terminal.index()] + if is_other_end { 0 } else { port }
    }

    /// The number of any symbol's port.
    pub fn tentacle(&self, symbol: Symbol, port: usize) -> Tentacle {
        match symbol {
            Symbol::Terminal(id) => self.port(id, port),
            Symbol::Nonterminal(id) => self.firsts[self.undirected.len() + id.index()] + port,
        }
    }

    /// The terminal of a port, and its number there.
    pub fn split(&self, port: Port) -> (TerminalId, usize) {
        let terminal = self.firsts.partition_point(|&first| first <= port) - 1;
        (TerminalId::new(terminal), port - self.firsts[terminal])
    }

    /// Whether a port is the one by which a terminal holds the world.
    pub fn is_world(&self, port: Port) -> bool {
        self.has_world && self.firsts.binary_search(&(port + 1)).is_ok()
    }

    /// The positions in [`nodes`](Self::nodes) of a rule's nodes. A rule that is of no use has none.
    pub fn of_rule(&self, rule: RuleId) -> Range<usize> {
        self.of_rule[rule.index()].clone()
    }

    /// All ports that the tentacles can turn into.
    pub fn reach(&self, tentacles: &[Tentacle]) -> PortSet {
        union(&self.possible, tentacles)
    }

    /// The ports that a node can have along with another edge at `port`. They include `port` if it can come twice.
    pub fn companions(&self, port: Port) -> PortSet {
        let mut companions = PortSet::default();
        for RuleNode { tentacles, .. } in self.nodes.iter().filter(|node| node.tentacles.len() > 1) {
            let holders = (0..tentacles.len()).filter(|&at| self.possible[tentacles[at]].contains(port));
            let holders: Vec<_> = holders.take(2).collect();
            for (at, &tentacle) in tentacles.iter().enumerate() {
                if holders.iter().any(|&holder| holder != at) {
                    companions.absorb(&self.possible[tentacle]);
                }
            }
        }
        companions
    }
}

fn union(possible: &[PortSet], tentacles: &[Tentacle]) -> PortSet {
    let mut all = PortSet::default();
    for &tentacle in tentacles {
        all.absorb(&possible[tentacle]);
    }
    all
}
