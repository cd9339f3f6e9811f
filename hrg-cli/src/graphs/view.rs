//! What a grammar sees in a file.

use hrg::__private::loading;
use hrg::dynamic::Graph;
use hrg::{EdgeId, NodeId, ParseError};
use hrg_analysis::Grammar;
use hrg_analysis::bolinas::NodeLabels;
use hrg_formats::{Document, Element, Format, format_of};

use crate::args::{GrammarFormat, Reading};
use crate::grammar_file::GrammarFile;

pub struct View {
    /// The format that the grammar's graphs are likeliest to have.
    pub likely: Format,
    /// Those of a grammar of Bolinas, which spells them in a way of its own.
    node_labels: NodeLabels,
    /// The marker of `--top`, which is no node label.
    top: Option<String>,
}

impl View {
    pub fn new(file: &GrammarFile, grammar: &Grammar, reading: &Reading) -> View {
        let is_bolinas = file.format == GrammarFormat::Bolinas;
        let node_labels = if is_bolinas { NodeLabels::of(grammar) } else { NodeLabels::default() };
        let likely = if is_bolinas { Format::Bolinas } else { Format::Text };
        View { likely, node_labels, top: reading.top.clone() }
    }

    pub fn graph(&self, grammar: &Grammar, document: &Document) -> Graph {
        let graph = loading::select(grammar, document);
        let spells_node_labels = matches!(format_of(document), Format::Bolinas | Format::Text);
        if self.node_labels.is_empty() || spells_node_labels { graph } else { self.respelled(&graph) }
    }

    /// The graph with its concepts and node labels as a grammar of Bolinas spells them.
    fn respelled(&self, graph: &Graph) -> Graph {
        let mut copy = Graph::new();
        for node in (0..graph.node_count()).map(NodeId::new) {
            copy.node(graph.node_name(node).unwrap_or_default());
        }
        for edge in (0..graph.edge_count()).map(EdgeId::new) {
            let nodes: Vec<NodeId> = graph.nodes(edge).collect();
            let label = graph.label(edge).unwrap_or_default();
            let is_marker = edge.index() == 0 && self.top.as_deref() == Some(label);
            copy.add_edge(if is_marker { label } else { self.node_labels.respell(label, nodes.len()) }, &nodes);
        }
        copy
    }
}

/// The nodes and edges that a rejection is about, where they have more to them than its message shows.
pub fn concerned<'d>(grammar: &Grammar, document: &'d Document, error: &ParseError) -> Vec<Element<'d>> {
    let is_as_shown = !hrg_formats::lists_nodes(format_of(document)) && grammar.header.patterns.is_empty();
    if is_as_shown { Vec::new() } else { loading::concerned(grammar, document, error) }
}
