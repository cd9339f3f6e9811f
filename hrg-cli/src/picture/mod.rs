//! Pictures: what they show, and how they become DOT or SVG.

mod dot;
mod layout;
mod model;
mod scene;
mod svg;

use std::collections::HashMap;

use hrg::{Derivation, ParseError};
use hrg_runtime::Input;
use hrg_runtime::derivation::{Piece, pieces, shared_node};
use hrg_runtime::input::nodes_of;

use crate::parsed::Parsed;
pub use dot::write as write_dot;
pub use model::{Flow, Form, Line, Panel, Picture, Tone};
pub use svg::Page;

/// A derivation of more edges grows to the right, where its leaves take less room side by side.
const WIDE: usize = 12;

/// A graph, with the nodes and edges of an error marked.
pub fn graph(graph: &dyn Input, error: Option<&ParseError>) -> Picture {
    let mut panel = Panel::new(&error.map(ParseError::to_string).unwrap_or_default(), Tone::Marked);
    let (mut node_tones, mut edge_tones) =
        (vec![Tone::Plain; graph.node_count()], vec![Tone::Plain; graph.edge_count()]);
    if let Some(error) = error {
        error.nodes().iter().for_each(|node| node_tones[node.index()] = Tone::Marked);
        error.edges().iter().for_each(|edge| edge_tones[edge.index()] = Tone::Marked);
    }
    for (node, tone) in (0..).zip(node_tones) {
        panel.shape(Form::Oval, &graph.node_name(node), tone);
    }
    for (edge, tone) in (0..).zip(edge_tones) {
        let nodes: Vec<usize> = nodes_of(graph, edge).map(|node| node as usize).collect();
        panel.hyperedge(graph.label_text(edge), &nodes, tone);
    }
    Picture { flow: Flow::Down, panels: vec![panel] }
}

/// A derivation as a tree of steps, whose leaves are the input's edges. A shared part stands once, below all its users.
pub fn derivation(derivation: &Derivation<'_, usize>, input: &dyn Parsed) -> Picture {
    let mut panel = Panel::default();
    let root = derivation.root();
    let mut shared = HashMap::new();
    let mut waiting = vec![(root, panel.shape(Form::Card, &input.title(root), Tone::Nonterminal))];
    while let Some((step, parent)) = waiting.pop() {
        for piece in pieces(step) {
            let shape = match piece {
                Piece::Edge(edge) => panel.shape(Form::Box, &input.leaf(edge.index() as u32), Tone::Plain),
                Piece::Child(child) => {
                    let mut add = || {
                        let shape = panel.shape(Form::Card, &input.title(child), Tone::Nonterminal);
                        waiting.push((child, shape));
                        shape
                    };
                    match shared_node(child) {
                        Some(node) => *shared.entry(node).or_insert_with(add),
                        None => add(),
                    }
                }
            };
            panel.line(parent, shape, "", Tone::Plain);
        }
    }
    let flow = if input.graph().edge_count() > WIDE { Flow::Right } else { Flow::Down };
    Picture { flow, panels: vec![panel] }
}
