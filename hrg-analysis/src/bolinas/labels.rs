//! Hypergraphs have no labels on nodes, so a node's label `boy` is the unary edge `.boy`.

use crate::Grammar;
use hashbrown::HashMap;

/// Keeps the label `boy` of a node apart from the edge `:boy` without a tail. No edge's label may begin with it.
pub(super) const MARK: char = '.';

/// The label of the unary edge that stands for a node's label, if it has one.
pub(super) fn label_edge(label: &str) -> Option<String> {
    (!label.is_empty()).then(|| format!("{MARK}{label}"))
}

/// The labels that a grammar of Bolinas gives its nodes.
///
/// Other formats have one way to say something of a node, such as PENMAN's concept, where Bolinas has two. So the
/// grammar decides which is meant.
#[derive(Clone, Debug, Default)]
pub struct NodeLabels {
    edges: HashMap<String, String>,
}

impl NodeLabels {
    /// Those of a grammar that [`read_grammar`](super::read_grammar) gave.
    pub fn of(grammar: &Grammar) -> Self {
        let spellings = grammar.terminals.iter().map(|terminal| &terminal.spelling);
        let edges = spellings.filter_map(|edge| Some((edge.strip_prefix(MARK)?.to_string(), edge.clone())));
        Self { edges: edges.collect() }
    }

    /// Whether no node has a label, so that nothing is ever respelled.
    pub fn is_empty(&self) -> bool {
        self.edges.is_empty()
    }

    /// What the grammar calls an edge of `arity` nodes that was read from another format.
    pub fn respell<'a>(&'a self, label: &'a str, arity: usize) -> &'a str {
        self.edges.get(label).filter(|_| arity == 1).map_or(label, String::as_str)
    }
}
