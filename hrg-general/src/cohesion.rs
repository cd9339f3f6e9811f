//! Which parts of a derived graph are sure to hang together.

use super::table::{Rule, Table};
use alloc::{vec, vec::Vec};

/// Disjoint sets of numbers, each named by its least member.
#[derive(Clone, Debug, Default)]
pub(super) struct Partition(Vec<u32>);

impl Partition {
    pub fn reset(&mut self, size: usize) {
        self.0.clear();
        self.0.extend(0..size as u32);
    }

    #[inline]
    pub fn find(&mut self, member: usize) -> usize {
        root(&mut self.0, member as u32) as usize
    }

    pub fn unite(&mut self, a: usize, b: usize) {
        self.unite_all(&[a as u32, b as u32]);
    }

    /// Puts some numbers in one set, of which there is at least one, and tells how many fewer sets there are now.
    #[inline]
    pub fn unite_all(&mut self, members: &[u32]) -> usize {
        let parents = &mut self.0[..];
        let (mut least, mut fewer) = (root(parents, members[0]), 0);
        for &member in &members[1..] {
            let other = root(parents, member);
            parents[least.max(other) as usize] = least.min(other);
            fewer += usize::from(least != other);
            least = least.min(other);
        }
        fewer
    }
}

#[inline(always)]
fn root(parents: &mut [u32], mut member: u32) -> u32 {
    let mut parent = parents[member as usize];
    loop {
        let above = parents[parent as usize];
        if above == parent {
            return parent;
        }
        parents[member as usize] = above;
        (member, parent) = (above, parents[above as usize]);
    }
}

#[derive(Debug)]
pub(super) struct Cohesion {
    /// By nonterminal and port, the first port to which every derivation connects it.
    links: Vec<Vec<usize>>,
    /// By nonterminal, the most components without a port that a derivation has, where 2 means any number.
    floating: Vec<usize>,
}

impl Cohesion {
    pub fn new(table: &Table) -> Self {
        let links = table.arities.iter().map(|&arity| vec![0; arity]).collect();
        let mut cohesion = Self { links, floating: vec![0; table.arities.len()] };
        let mut changed = true;
        while core::mem::take(&mut changed) {
            for rule in &table.rules {
                let (mut nodes, apart) = cohesion.join(rule, None);
                let old = &cohesion.links[rule.symbol];
                let keys: Vec<_> = (0..old.len()).map(|port| (old[port], nodes.find(port))).collect();
                let links: Vec<_> = keys.iter().filter_map(|key| keys.iter().position(|other| other == key)).collect();
                let floating = 2.min(apart + (old.len()..rule.nodes).filter(|&node| nodes.find(node) == node).count());
                changed |= links != *old || floating > cohesion.floating[rule.symbol];
                cohesion.links[rule.symbol] = links;
                cohesion.floating[rule.symbol] = floating.max(cohesion.floating[rule.symbol]);
            }
        }
        cohesion
    }

    /// The rule's nodes as its literals connect them, and the number of components that have none of them.
    fn join(&self, rule: &Rule, except: Option<usize>) -> (Partition, usize) {
        let (mut nodes, mut apart) = (Partition::default(), 0);
        nodes.reset(rule.nodes);
        for (_, literal) in rule.literals.iter().enumerate().filter(|&(index, _)| Some(index) != except) {
            apart +=
                if literal.terminal { usize::from(literal.nodes.is_empty()) } else { self.floating[literal.symbol] };
            for (port, &node) in literal.nodes.iter().enumerate() {
                nodes.unite(node, literal.nodes[if literal.terminal { 0 } else { self.links[literal.symbol][port] }]);
            }
        }
        (nodes, apart)
    }

    /// Whether all that the rule derives, apart from one literal, is connected.
    pub fn is_connected(&self, rule: &Rule, except: Option<usize>) -> bool {
        let (mut nodes, apart) = self.join(rule, except);
        apart + (0..rule.nodes).filter(|&node| nodes.find(node) == node).count() <= 1
    }

    /// Whether every graph of the language is connected.
    pub fn language_is_connected(&self, table: &Table) -> bool {
        self.floating[table.start] <= 1
    }
}
