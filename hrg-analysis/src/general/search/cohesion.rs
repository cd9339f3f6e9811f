//! Which parts of a derived graph are sure to hang together.

use hrg_tables::general::Partition;
use hrg_tables::general::{Rule, Table};

/// A count of components that stands for any number.
const SEVERAL: usize = 2;

pub(super) struct Cohesion {
    /// By nonterminal and port, the first port to which every derivation connects it.
    links: Vec<Vec<usize>>,
    /// By nonterminal, the most components without a port that a derivation has, up to [`SEVERAL`].
    floating: Vec<usize>,
}

impl Cohesion {
    pub fn new(table: &Table) -> Self {
        let links = table.arities.iter().map(|&arity| vec![0; arity]).collect();
        let mut cohesion = Self { links, floating: vec![0; table.arities.len()] };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for rule in &table.rules {
                let (mut nodes, apart) = cohesion.join(rule, None);
                let old = &cohesion.links[rule.symbol];
                let keys: Vec<_> = (0..old.len()).map(|port| (old[port], nodes.find(port))).collect();
                let links: Vec<_> = keys.iter().filter_map(|key| keys.iter().position(|other| other == key)).collect();
                let unattached = (old.len()..rule.nodes).filter(|&node| nodes.find(node) == node).count();
                let floating = SEVERAL.min(apart + unattached);
                changed |= links != *old || floating > cohesion.floating[rule.symbol];
                cohesion.links[rule.symbol] = links;
                cohesion.floating[rule.symbol] = floating.max(cohesion.floating[rule.symbol]);
            }
        }
        cohesion
    }

    /// The rule's nodes as its literals connect them, and the number of components that have none of them.
    fn join(&self, rule: &Rule, except: Option<usize>) -> (Partition, usize) {
        let mut nodes = Partition::default();
        nodes.reset(rule.nodes);
        let mut apart = 0;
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
