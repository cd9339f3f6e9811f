//! Which ports the bridges of each symbol are sure to be attached to.

use hrg_tables::general::split::{Body, Child, MAX_NODES, NodeSet, Symbol};

/// For each port of a symbol, the ports such that every derivation has a bridge at both. A port that always gets an edge
/// is tied to itself.
pub(super) type Ties = [NodeSet; MAX_NODES];

fn has(set: NodeSet, node: usize) -> bool {
    set >> node & 1 != 0
}

/// Some ports of a child, as nodes of its parent.
fn lift(ports: NodeSet, child: &Child) -> NodeSet {
    child.nodes.iter().enumerate().filter(|&(port, _)| has(ports, port)).fold(0, |set, (_, &node)| set | 1 << node)
}

fn all(count: usize) -> NodeSet {
    ((1_u32 << count) - 1) as NodeSet
}

/// Whether a child always has a bridge at both of these nodes of its parent.
pub(super) fn ties(child: &Child, ties: &[Ties], first: u8, second: u8) -> bool {
    has(together(std::slice::from_ref(child), ties)[usize::from(first)], second.into())
}

fn together(children: &[Child], ties: &[Ties]) -> Ties {
    let mut sum = Ties::default();
    for child in children {
        for (&node, &tied) in child.nodes.iter().zip(&ties[child.symbol.index()]) {
            sum[usize::from(node)] |= lift(tied, child);
        }
    }
    sum
}

/// Fills in the symbols' `touches` and `footings`, and the clusters' `tied` and `has_loose_ends`.
pub(super) fn find(symbols: &mut [Symbol]) -> Vec<Ties> {
    let ties = find_ties(symbols);
    for (symbol, own) in symbols.iter_mut().zip(&ties) {
        let arity = symbol.ports.len();
        symbol.touches = (0..arity).fold(0, |set, port| set | own[port] & 1 << port);
        match &mut symbol.body {
            Body::Edge(_) => symbol.footings.push(all(arity)),
            Body::Cluster(cluster) => {
                cluster.tied = together(&cluster.children, &ties)[arity] & all(arity);
                symbol.footings.push(cluster.tied);
            }
            Body::Choice(_) => {}
        }
    }
    while (0..symbols.len()).filter(|&index| add_footings(symbols, index)).count() > 0 {}
    ties
}

/// Starts from everything being tied, and takes away what some rule does not bear out.
fn find_ties(symbols: &[Symbol]) -> Vec<Ties> {
    let mut ties = vec![[NodeSet::MAX; MAX_NODES]; symbols.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (index, symbol) in symbols.iter().enumerate() {
            let arity = symbol.ports.len();
            let mut own = [all(arity); MAX_NODES];
            let mut restrict = |found: Ties| own.iter_mut().zip(found).for_each(|(own, found)| *own &= found);
            symbol.alternatives().iter().for_each(|alternative| restrict(together(&alternative.children, &ties)));
            if let Some(cluster) = symbol.cluster() {
                // All bridges at the new node become one.
                let inner = together(&cluster.children, &ties);
                restrict(inner.map(|tied| if has(tied, arity) { tied | inner[arity] } else { tied }));
            }
            changed |= std::mem::replace(&mut ties[index], own) != own;
        }
    }
    ties
}

/// Gives a symbol the footings of its children, and tells whether any was new.
fn add_footings(symbols: &mut [Symbol], index: usize) -> bool {
    let mut found = Vec::new();
    for child in symbols[index].right_sides().flatten() {
        found.extend(symbols[child.symbol.index()].footings.iter().map(|&footing| lift(footing, child)));
    }
    let symbol = &mut symbols[index];
    // A bridge at a cluster's new node is part of the cluster's own.
    found.retain(|&footing| footing & !all(symbol.ports.len()) == 0);
    if let Body::Cluster(cluster) = &mut symbol.body {
        cluster.has_loose_ends = !found.is_empty();
    }
    let mut grew = false;
    for footing in found {
        if symbol.footings.iter().all(|&known| known & !footing != 0) {
            symbol.footings.push(footing);
            grew = true;
        }
    }
    grew
}
