//! Which ports of which labels a node of a member can stand at.

use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TerminalId};

/// A port of a terminal, numbered across all terminals.
pub type Port = usize;

/// A set of ports.
pub type PortSet = crate::bits::Bits;

/// A node of a reachable rule.
#[derive(Clone, Debug)]
pub struct RuleNode {
    pub rule: RuleId,
    pub node: usize,
    /// The port of the left side that it stands at, unless the rule creates it.
    pub external: Option<Tentacle>,
    /// The ports that it stands at in the right side.
    pub tentacles: Vec<Tentacle>,
}

/// A port of any symbol. Those of the terminals come first, so they are [`Port`]s too.
pub type Tentacle = usize;

/// The grammar as seen by its nodes, one at a time.
#[derive(Clone, Debug)]
pub struct Ports {
    /// The first tentacle of each terminal, and then of each nonterminal.
    firsts: Vec<Tentacle>,
    terminals: usize,
    pub nodes: Vec<RuleNode>,
    /// For each tentacle, the positions in `nodes` of those that stand at it and on a left side.
    users: Vec<Vec<usize>>,
    /// For each tentacle, the ports that it can turn into.
    pub possible: Vec<PortSet>,
}

impl Ports {
    pub fn new(grammar: &Grammar) -> Self {
        let arities =
            grammar.terminals.iter().map(|each| each.arity).chain(grammar.nonterminals.iter().map(|each| each.arity));
        let firsts: Vec<_> =
            arities.chain([0]).scan(0, |next, arity| Some(std::mem::replace(next, *next + arity))).collect();
        let (users, possible) = (vec![Vec::new(); firsts[firsts.len() - 1]], Vec::new());
        let mut ports = Self { firsts, terminals: grammar.terminals.len(), nodes: Vec::new(), users, possible };
        let reachable = grammar.reachable();
        grammar
            .rule_ids()
            .filter(|&rule| reachable[grammar.rules[rule].symbol.index()])
            .for_each(|rule| ports.add_rule(grammar, rule));
        let own = |port| if port < ports.count() { PortSet::from_iter([port]) } else { PortSet::default() };
        let mut possible: Vec<_> = (0..ports.users.len()).map(own).collect();
        ports.settle(|node, external| {
            let all = union(&possible, &node.tentacles);
            possible[external].absorb(&all)
        });
        Self { possible, ..ports }
    }

    fn add_rule(&mut self, grammar: &Grammar, rule: RuleId) {
        let (first, left) = (self.nodes.len(), self.of_nonterminal(grammar.rules[rule].symbol));
        let external = |node| (node < grammar.left_side(rule).arity).then_some(left + node);
        let nodes = 0..grammar.rules[rule].nodes.len();
        self.nodes.extend(nodes.map(|node| RuleNode { rule, node, external: external(node), tentacles: Vec::new() }));
        for literal in &grammar.rules[rule].literals {
            let base = match literal.symbol {
                Symbol::Terminal(id) => self.port(id, 0),
                Symbol::Nonterminal(id) => self.of_nonterminal(id),
            };
            for (tentacle, node) in (base..).zip(literal.nodes.iter().map(|&node| usize::from(node))) {
                self.nodes[first + node].tentacles.push(tentacle);
                self.users[tentacle].extend(external(node).map(|_| first + node));
            }
        }
    }

    /// Calls `update` on each node of a left side with its tentacle there, and again whenever a call has changed
    /// what is known of one of its other tentacles.
    pub fn settle(&self, mut update: impl FnMut(&RuleNode, Tentacle) -> bool) {
        let mut pending: std::collections::VecDeque<_> = (0..self.nodes.len()).rev().collect();
        let mut is_pending = vec![true; self.nodes.len()];
        while let Some(index) = pending.pop_front() {
            is_pending[index] = false;
            if let Some(external) = self.nodes[index].external.filter(|&external| update(&self.nodes[index], external))
            {
                pending.extend(
                    self.users[external].iter().filter(|&&user| !std::mem::replace(&mut is_pending[user], true)),
                );
            }
        }
    }

    /// How many ports the terminals have.
    pub fn count(&self) -> usize {
        self.firsts[self.terminals]
    }

    pub fn port(&self, terminal: TerminalId, port: usize) -> Port {
        self.firsts[terminal.index()] + port
    }

    /// The terminal of a port, and its number there.
    pub fn split(&self, port: Port) -> (TerminalId, usize) {
        let terminal = self.firsts.partition_point(|&first| first <= port) - 1;
        (TerminalId::new(terminal), port - self.firsts[terminal])
    }

    fn of_nonterminal(&self, id: NonterminalId) -> Tentacle {
        self.firsts[self.terminals + id.index()]
    }

    /// The ports that a node can have along with another edge at `port`. They include `port` if it can come twice.
    pub fn companions(&self, port: Port) -> PortSet {
        let mut companions = PortSet::default();
        for RuleNode { tentacles, .. } in self.nodes.iter().filter(|node| node.tentacles.len() > 1) {
            let holders: Vec<_> =
                (0..tentacles.len()).filter(|&at| self.possible[tentacles[at]].contains(port)).take(2).collect();
            for (_, &tentacle) in
                tentacles.iter().enumerate().filter(|&(at, _)| holders.iter().any(|&holder| holder != at))
            {
                companions.absorb(&self.possible[tentacle]);
            }
        }
        companions
    }
}

/// All ports that the tentacles can turn into.
pub fn union(possible: &[PortSet], tentacles: &[Tentacle]) -> PortSet {
    let mut all = PortSet::default();
    for &tentacle in tentacles {
        all.absorb(&possible[tentacle]);
    }
    all
}
