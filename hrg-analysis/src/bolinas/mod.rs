//! The grammars and graphs of Bolinas. `docs/general.md` describes the format and how it becomes hypergraphs.

mod fragment;
mod lower;
mod rules;
mod scanner;

use crate::diagnostic::Kind;
use crate::{Diagnostic, Grammar, Span, limits, syntax};
use fragment::{Fragment, label_edge};
use lower::Lowering;
use rules::Rules;
use scanner::{Read, Scanner, error};

/// An input graph.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    /// The name of each node, all different. The first is the root.
    pub nodes: Vec<String>,
    /// Each edge's label and nodes, in written order. A node's label `boy` is an edge `.boy` after these.
    pub edges: Vec<(String, Vec<usize>)>,
}

/// Whether the text starts like a grammar of Bolinas, with `NAME ->`. No grammar in `hrg`'s own notation does.
pub fn looks_like_grammar(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    scanner.next_mark();
    rules::left_side(&mut scanner).is_ok_and(|name| !name.text.starts_with("//") && !name.text.starts_with("/*"))
}

/// Reads a grammar, and gives it with its warnings.
///
/// # Errors
/// The first mistake in the text.
pub fn read_grammar(text: &str) -> Result<(Grammar, Vec<Diagnostic>), Vec<Diagnostic>> {
    grammar(text).map_err(|error| vec![*error])
}

fn grammar(text: &str) -> Read<(Grammar, Vec<Diagnostic>)> {
    if text.len() > limits::TEXT {
        return Err(syntax::too_many(Span::default(), limits::TEXT, "bytes in a grammar"));
    }
    let (mut rules, mut lowering) = (Rules::new(text), Lowering::default());
    while let Some(rule) = rules.next()? {
        lowering.add(rule)?;
    }
    let (grammar, mut warnings) = lowering.finish()?;
    if let Some((span, before)) = rules.skipped {
        let side = if before { "after" } else { "before" };
        let message = format!("the grammar is synchronous: only the graph side of each rule, {side} the `|`, is used");
        warnings.insert(0, Diagnostic::new(Kind::Ignored, span, message));
    }
    Ok((grammar, warnings))
}

/// Reads the one graph of a text, usually a line. There is none if it has only white space and comments.
///
/// # Errors
/// The first mistake in the text.
pub fn read_graph(text: &str) -> Result<Option<Graph>, Box<Diagnostic>> {
    let mut scanner = Scanner::new(text);
    if scanner.next_mark().is_none() {
        return Ok(None);
    }
    let fragment = Fragment::read(&mut scanner, false)?;
    if scanner.next_mark().is_some() {
        return scanner.unexpected("the end of the line after the graph");
    }
    if let Some((span, _)) = fragment.nodes.iter().find_map(|node| node.external) {
        return error(span, "only a rule has external nodes, and a label with a `*` needs quotes");
    }
    let nodes = lower::node_names(&fragment);
    let labels =
        fragment.nodes.iter().enumerate().filter_map(|(index, node)| Some((label_edge(&node.label)?, vec![index])));
    let edges = fragment.edges.into_iter().map(|edge| (edge.label, edge.nodes)).chain(labels).collect();
    Ok(Some(Graph { nodes, edges }))
}
