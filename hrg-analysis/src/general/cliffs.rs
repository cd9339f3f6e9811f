//! Where `recognize`, `derive` and `parse` can still take exponential time.
//!
//! The splitter takes polynomial time, as long as it can tell in which order to share out the bridges at some nodes. It
//! cannot where one bridge may bring the rule for another that is attached to no fewer nodes, and that one a third.

use super::facts::Facts;
use super::split::{self, Obstacle, Origin};
use super::table::{direct, is_star, rules};
use crate::Grammar;
use crate::ports::Usage;
use hrg_tables::general::Reading;
use hrg_tables::general::split::{Child, MAX_NODES, NodeSet, SplitPlan, SymbolId};
use std::fmt;

/// A place in a grammar at which the general parser can take exponential time. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cliff {
    /// The name of the alternative.
    pub rule: String,
    /// Its node whose edges are to blame. If there is none, the graph's separate components are.
    pub node: Option<String>,
    /// Why the splitter does not take the grammar, if it does not.
    obstacle: Option<Obstacle>,
}

impl fmt::Display for Cliff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rule = &self.rule;
        match &self.node {
            Some(node) => write!(f, "`{rule}` can take time exponential in the number of edges at its node `{node}`")?,
            None => write!(f, "`{rule}` can take time exponential in the number of a graph's components")?,
        }
        match self.obstacle {
            Some(Obstacle::TooWide) => write!(f, ", since the grammar needs more than {MAX_NODES} nodes at once"),
            Some(Obstacle::Detached) => write!(f, ", since a rule's new nodes need not be connected to all its others"),
            None => write!(
                f,
                ", since one part there can call for another that is not connected to it, and that for a third"
            ),
        }
    }
}

/// The cliffs of a grammar that is lowered for the methods, at most one for each alternative.
pub fn cliffs(grammar: &Grammar) -> Vec<Cliff> {
    let mut table = rules(grammar);
    direct(&mut table);
    let facts = Facts::new(&table);
    let as_written =
        |rule: usize| Reading { rule, order: (0..table.rules[rule].literals.len()).collect(), star: false };
    let readings: Vec<_> = facts.useful_rules().map(as_written).collect();
    let outline = split::plan(&facts, &readings);
    let mut origins = Vec::new();
    match &outline {
        Ok(outline) => {
            origins.extend(outline.clusters.iter().filter_map(|(id, origin)| tangle(&outline.plan, *id, origin)));
        }
        Err(_) => origins.extend(facts.useful_rules().filter_map(|rule| contest(&facts, rule))),
    }
    let mut cliffs: Vec<Cliff> = Vec::new();
    for Origin { rule, nodes } in origins {
        let rule = &grammar.rules[rule];
        let node = nodes.iter().find_map(|&node| rule.nodes.get(node)).map(|name| name.text.clone());
        if cliffs.iter().all(|cliff| cliff.rule != rule.name.text) {
            cliffs.push(Cliff { rule: rule.name.text.clone(), node, obstacle: outline.as_ref().err().copied() });
        }
    }
    cliffs
}

/// A node at which a literal can take any number of edges of a kind that another can take too. The search tries all their
/// subsets, unless the first is the rest of a star and the other takes only a few.
fn contest(facts: &Facts<'_>, index: usize) -> Option<Origin> {
    let rule = &facts.table.rules[index];
    let is_contested = |&node: &usize| {
        let usage = |at: usize| {
            let literal = &rule.literals[at];
            let port = literal.nodes.iter().chain([&rule.nodes]).position(|&other| other == node)?;
            Some((at, facts.at(literal, port)))
        };
        let usages: Vec<_> = (0..rule.literals.len()).filter_map(usage).collect();
        let mut greedy = usages.iter().filter(|&&(at, usage)| usage.most == Usage::MANY && !is_star(rule, at));
        let meet = |a: &Usage, b: &Usage| a.may.iter().any(|kind| b.may.contains(kind));
        greedy.any(|&(first, usage)| usages.iter().any(|&(second, other)| first != second && meet(usage, other)))
    };
    // The last is the world.
    (0..=rule.nodes).find(is_contested).map(|node| Origin { rule: index, nodes: vec![node] })
}

/// The ports of a cluster at which its loose ends can derive a bridge that has loose ends in turn, and may be attached to
/// as many nodes as the cluster's own.
fn tangle(plan: &SplitPlan, id: SymbolId, origin: &Origin) -> Option<Origin> {
    let cluster = plan.symbol(id).cluster()?;
    // A symbol, and for each of its ports the first cluster's port that stands there, if one does.
    let below = |child: &Child, ports: &[Option<u8>]| {
        let nodes = child.nodes.iter().map(|&node| ports.get(usize::from(node)).copied().flatten());
        (child.symbol, nodes.collect::<Vec<_>>())
    };
    let own: Vec<_> = (0..origin.nodes.len() as u8).map(Some).collect();
    let mut reached: Vec<_> = cluster.children.iter().map(|child| below(child, &own)).collect();
    let mut next = 0;
    while let Some((id, ports)) = reached.get(next).cloned() {
        next += 1;
        let symbol = plan.symbol(id);
        let live = (0..ports.len()).filter(|&port| ports[port].is_some()).fold(0, |set: NodeSet, port| set | 1 << port);
        if symbol.footings.iter().all(|&footing| footing & !live != 0) {
            continue;
        }
        let inner = symbol.cluster();
        if inner.is_some_and(|inner| inner.has_loose_ends && inner.tied & !live == 0)
            && live.count_ones() >= cluster.tied.count_ones()
        {
            let nodes = ports.iter().flatten().map(|&port| origin.nodes[usize::from(port)]);
            return Some(Origin { rule: origin.rule, nodes: nodes.collect() });
        }
        for child in symbol.right_sides().flatten() {
            let child = below(child, &ports);
            if !reached.contains(&child) {
                reached.push(child);
            }
        }
    }
    None
}
