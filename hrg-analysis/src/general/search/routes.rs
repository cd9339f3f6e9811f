//! How nodes travel through recursive rules, and from that, which of them a call should be told.
//!
//! These facts only decide speed. Any answer gives a correct parser.

use super::draft::PortBits;
use hrg_tables::general::{Literal, Pass, Rule, Table};

pub(super) struct Routes {
    /// By rule, the recursive literal that can become a jump.
    pub tails: Vec<Option<usize>>,
    /// By nonterminal and port: whether recursive calls can hand the node on without end.
    endless: Vec<Vec<bool>>,
    /// By nonterminal and port: whether all edges can be reached from there without passing another port.
    sweeps: Vec<Vec<bool>>,
}

impl Routes {
    pub fn new(table: &Table) -> Self {
        let tails: Vec<_> = table.rules.iter().map(|rule| tail(table, rule)).collect();
        let everywhere = || table.arities.iter().map(|&arity| vec![true; arity]).collect();
        let mut routes = Self { tails, endless: everywhere(), sweeps: everywhere() };
        routes.find_endless(table);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for rule in &table.rules {
                for port in 0..table.arities[rule.symbol] {
                    if routes.sweeps[rule.symbol][port] && !routes.sweeps_rule(table, rule, port) {
                        routes.sweeps[rule.symbol][port] = false;
                        changed = true;
                    }
                }
            }
        }
        routes
    }

    /// Keeps the ports that are both handed on to such a port and handed down from one.
    fn find_endless(&mut self, table: &Table) {
        // For each port, the ports that it is handed on to and those that hand it down.
        let mut links: Vec<_> = table.arities.iter().map(|&arity| vec![[Vec::new(), Vec::new()]; arity]).collect();
        for (rule, &tail) in table.rules.iter().zip(&self.tails) {
            let calls = rule.literals.iter().enumerate().filter(|&(index, l)| !l.terminal && Some(index) != tail);
            for (_, literal) in calls {
                for (port, &node) in
                    literal.nodes.iter().enumerate().filter(|&(_, &node)| node < table.arities[rule.symbol])
                {
                    links[rule.symbol][node][0].push((literal.symbol, port));
                    links[literal.symbol][port][1].push((rule.symbol, node));
                }
            }
        }
        let mut left: Vec<Vec<_>> =
            links.iter().map(|ports| ports.iter().map(|both| both.each_ref().map(Vec::len)).collect()).collect();
        let mut pending: Vec<_> = table
            .arities
            .iter()
            .enumerate()
            .flat_map(|(symbol, &arity)| (0..arity).map(move |port| (symbol, port)))
            .collect();
        while let Some((symbol, port)) = pending.pop() {
            if left[symbol][port].contains(&0) && std::mem::take(&mut self.endless[symbol][port]) {
                for (way, others) in links[symbol][port].iter().enumerate() {
                    others.iter().for_each(|&(symbol, port)| left[symbol][port][1 - way] -= 1);
                    pending.extend(others);
                }
            }
        }
    }

    fn sweeps_rule(&self, table: &Table, rule: &Rule, port: usize) -> bool {
        let mut reached = vec![false; rule.nodes];
        reached[port] = true;
        let mut rest: Vec<&Literal> = rule.literals.iter().collect();
        while let Some(next) = rest.iter().position(|literal| self.entry(literal, &reached).is_some()) {
            let inner = rest.swap_remove(next).nodes.iter().filter(|&&node| node >= table.arities[rule.symbol]);
            inner.for_each(|&node| reached[node] = true);
        }
        rest.is_empty()
    }

    /// A port whose node is known, and from which the whole literal can be read.
    pub fn entry(&self, literal: &Literal, known: &[bool]) -> Option<usize> {
        let mut ports = (0..literal.nodes.len()).filter(|&port| known[literal.nodes[port]]);
        if literal.terminal {
            return ports.next();
        }
        ports.filter(|&port| self.sweeps[literal.symbol][port]).min_by_key(|&port| self.endless[literal.symbol][port])
    }

    /// What to tell the call of a nonterminal literal about each port.
    ///
    /// A node that is handed on without end, like the exit of a flowchart's nested branches, would make a new call for
    /// each pair of it and an entry. Calls that find it for themselves are shared.
    pub fn passes(&self, literal: &Literal, known: &[bool]) -> Vec<Pass> {
        let entry = self.entry(literal, known);
        let endless = &self.endless[literal.symbol];
        let several = endless.iter().filter(|&&endless| endless).count() > 1;
        let pass = |port: usize| match entry {
            Some(entry) if endless[port] && entry != port => Pass::Nothing,
            Some(_) if endless[port] && several => Pass::Node,
            _ => Pass::Duty,
        };
        (0..literal.nodes.len()).map(pass).collect()
    }
}

/// The recursive literal that keeps most nodes in their places and takes new nodes for the others.
///
/// A rule with two that share nodes with the left side, like `P(x, y) -> P(x, z) P(z, y)`, has none: each of the
/// two calls can serve as the other, and a jump would do their work twice.
fn tail(table: &Table, rule: &Rule) -> Option<usize> {
    if rule.repeats {
        return Some(1);
    }
    let arity = table.arities[rule.symbol];
    let nodes = |index: usize| rule.literals[index].nodes.iter().copied().enumerate();
    let recursive = || {
        (0..rule.literals.len())
            .filter(|&index| !rule.literals[index].terminal && rule.literals[index].symbol == rule.symbol)
    };
    if arity > 1 && recursive().filter(|&index| nodes(index).any(|(_, node)| node < arity)).count() > 1 {
        return None;
    }
    recursive()
        .filter(|&index| nodes(index).all(|(port, node)| node == port || (node >= arity && port < PortBits::CAPACITY)))
        .max_by_key(|&index| nodes(index).filter(|&(port, node)| node == port).count())
}
