//! How many links a chain can have that one symbol derives between its two ports.
//!
//! In `Seq(a, z) -> Stmt(a, m) Seq(m, z)`, a statement has one or two links, so `m` is among the first two nodes of the
//! chain however long that is. Parallel bridges count as one link.

use super::attachments::{Ties, ties};
use hrg_tables::general::split::{ANY_LENGTH, Alternative, Body, Child, Cluster, Symbol, SymbolId};

/// Longer chains than this count as being of any length.
const MAX_LENGTH: u32 = 12;
/// The nodes of a cluster with two ports.
const LEFT: u8 = 0;
const RIGHT: u8 = 1;
const MIDDLE: u8 = 2;

struct Lengths<'a> {
    ties: &'a [Ties],
    of_symbols: Vec<u32>,
}

impl Lengths<'_> {
    /// The most links that some children derive between two nodes.
    fn between(&self, children: &[Child], first: u8, second: u8) -> u32 {
        let spanning = children.iter().filter(|child| child.nodes.contains(&first) && child.nodes.contains(&second));
        let certain: Vec<_> = spanning.clone().filter(|child| ties(child, self.ties, first, second)).collect();
        let length = |child: &Child| self.of_symbols[child.symbol.index()];
        match certain[..] {
            [] => spanning.map(length).max().unwrap_or(0),
            [only] => length(only).max(1),
            _ => 1,
        }
    }

    fn reach(&self, cluster: &Cluster) -> [u32; 2] {
        [LEFT, RIGHT].map(|port| self.between(&cluster.children, port, MIDDLE))
    }

    fn of(&self, symbol: &Symbol) -> u32 {
        let length = match &symbol.body {
            _ if symbol.ports.len() != 2 => ANY_LENGTH,
            Body::Edge(_) => 1,
            Body::Choice(rules) => rules.iter().map(|rule| self.between(&rule.children, LEFT, RIGHT)).fold(0, u32::max),
            Body::Cluster(cluster) if cluster.separates(LEFT, RIGHT) => {
                self.reach(cluster).into_iter().fold(0, u32::saturating_add)
            }
            Body::Cluster(_) => ANY_LENGTH,
        };
        if length > MAX_LENGTH { ANY_LENGTH } else { length }
    }
}

/// Fills in the symbols' `length`, and the clusters' `reach`.
pub(super) fn measure(symbols: &mut [Symbol], ties: &[Ties]) {
    let mut lengths = Lengths { ties, of_symbols: vec![0; symbols.len()] };
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (index, symbol) in symbols.iter().enumerate() {
            let length = lengths.of(symbol);
            changed |= std::mem::replace(&mut lengths.of_symbols[index], length) != length;
        }
    }
    for (symbol, &length) in symbols.iter_mut().zip(&lengths.of_symbols) {
        match (&mut symbol.body, symbol.ports.len()) {
            // With one port, the new node comes next.
            (Body::Cluster(cluster), 1) => cluster.reach[0] = lengths.between(&cluster.children, LEFT, RIGHT),
            (Body::Cluster(cluster), 2) => cluster.reach = lengths.reach(cluster),
            _ => {}
        }
        symbol.length = length;
    }
    for owner in 0..symbols.len() {
        let joins: Vec<_> = symbols[owner].alternatives().iter().filter_map(|rule| join(symbols, rule)).collect();
        for (id, operand) in joins {
            let Some(reach) = first_operand(symbols, &lengths, operand, owner) else { continue };
            if let Body::Cluster(cluster) = &mut symbols[id.index()].body {
                cluster.reach[usize::from(LEFT)] = reach;
            }
        }
    }
}

/// If the rule is `N(a, m) N(m, z)`, perhaps with more at `m` alone: its cluster, and `N`.
fn join(symbols: &[Symbol], rule: &Alternative) -> Option<(SymbolId, SymbolId)> {
    let only = unit(rule)?;
    let children = symbols[only.index()].cluster()?.children.iter();
    let outer: Vec<_> = children.filter(|child| child.nodes.iter().any(|&node| node != MIDDLE)).collect();
    let has = |nodes: [u8; 2]| outer.iter().any(|child| child.nodes == nodes);
    let is_join = outer.len() == 2 && outer[0].symbol == outer[1].symbol && has([LEFT, MIDDLE]) && has([MIDDLE, RIGHT]);
    is_join.then(|| (only, outer[0].symbol))
}

/// The one child of a rule, if it has just the two ports in their order.
fn unit(rule: &Alternative) -> Option<SymbolId> {
    let [only] = &rule.children[..] else { return None };
    (only.nodes == [LEFT, RIGHT]).then_some(only.symbol)
}

/// Where `operand` leads back to the `owner` of a join by unit rules, `(x y) z` can be bracketed as `x (y z)` with the same
/// rules. So the first operand need be no such join itself. Gives the most links that it then has.
fn first_operand(symbols: &[Symbol], lengths: &Lengths<'_>, operand: SymbolId, owner: usize) -> Option<u32> {
    let mut reached = vec![operand.index()];
    let mut longest = 0;
    let mut next = 0;
    while let Some(&symbol) = reached.get(next) {
        next += 1;
        for rule in symbols[symbol].alternatives() {
            match unit(rule).map(SymbolId::index) {
                _ if symbol == owner && join(symbols, rule).is_some_and(|(_, joined)| joined == operand) => {}
                Some(callee) if reached.contains(&callee) => {}
                Some(callee) if matches!(symbols[callee].body, Body::Choice(_)) => reached.push(callee),
                _ => longest = longest.max(lengths.between(&rule.children, LEFT, RIGHT)),
            }
        }
    }
    (reached.contains(&owner) && symbols[owner].ports.len() == 2).then_some(longest)
}
