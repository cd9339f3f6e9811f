//! The picture of a derivation as a tree.

use std::collections::HashMap;

use hrg::Derivation;
use hrg_runtime::derivation::{Piece, pieces, shared_node};

use super::model::{Flow, Form, Panel, Picture, Tone};
use crate::parsed::Parsed;

/// A derivation of more edges grows to the right, where its leaves take less room side by side.
const WIDE: usize = 12;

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
