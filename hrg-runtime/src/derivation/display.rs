//! Derivations as text, a step to a line.

use super::steps::{Piece, Step, info, pieces, steps_with_depth};
use super::tape::Derivation;
use crate::ids;
use crate::input::{Input, Shown, show_edge, show_node, write_literal};
use core::fmt::{self, Debug, Display, Formatter};

/// Deeper steps show their depth as a number, so that the text grows linearly with the derivation.
const MAX_INDENT: usize = 24;

impl<R> Derivation<'_, R> {
    /// The derivation as an indented tree, with the labels and node names of the graph that it was made from.
    ///
    /// # Panics
    ///
    /// Displaying it may panic if the graph is another one.
    pub fn display<'a>(&'a self, graph: &'a impl Input) -> impl Display {
        Shown(move |f: &mut Formatter<'_>| self.write(f, Some(graph)))
    }

    fn write(&self, f: &mut Formatter<'_>, graph: Option<&dyn Input>) -> fmt::Result {
        for (depth, step) in steps_with_depth(self) {
            write!(f, "{}{:width$}", if depth == 0 { "" } else { "\n" }, "", width = 2 * depth.min(MAX_INDENT))?;
            if depth > MAX_INDENT {
                write!(f, "{depth}: ")?;
            }
            write_step(f, step, graph)?;
        }
        Ok(())
    }
}

fn write_step<R>(f: &mut Formatter<'_>, step: Step<'_, R>, graph: Option<&dyn Input>) -> fmt::Result {
    write_left_side(f, step, graph)?;
    f.write_str(" ->")?;
    let mut empty = " ()";
    for piece in pieces(step) {
        empty = "";
        f.write_str(" ")?;
        match (piece, graph) {
            (Piece::Child(child), _) => write_left_side(f, child, graph)?,
            (Piece::Edge(edge), Some(graph)) => write!(f, "{}", show_edge(graph, edge.index() as u32))?,
            (Piece::Edge(edge), None) => write!(f, "#{edge}")?,
        }
    }
    write!(f, "{empty}  [{}]", step.name())
}

fn write_left_side<R>(f: &mut Formatter<'_>, step: Step<'_, R>, graph: Option<&dyn Input>) -> fmt::Result {
    let symbol = &info(step).symbol;
    let nodes = step.nodes().take(info(step).arity as usize);
    match graph {
        Some(graph) => write_literal(f, symbol, nodes.map(|node| show_node(graph, ids::number(node)))),
        None => write_literal(f, symbol, nodes),
    }
}

/// The tree with numbers for nodes, and `#` and a number for edges.
impl<R> Display for Derivation<'_, R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write(f, None)
    }
}

impl<R> Debug for Derivation<'_, R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.steps()).finish()
    }
}

impl<R> Debug for Step<'_, R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_step(f, *self, None)
    }
}
