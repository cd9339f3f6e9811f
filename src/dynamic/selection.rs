//! What a grammar that is loaded at run time sees in a file.

use super::graph::Graph;
use core::convert::Infallible;
use hrg_analysis::grammar::Terminal;
use hrg_formats::{Document, Element, Selection, spelling};
use hrg_runtime::ParseError;
use hrg_runtime::text::patterns::{self, Pattern, Pick};
use std::{sync::Arc, vec::Vec};

/// The document as a grammar without patterns sees it.
impl From<&Document> for Graph {
    fn from(document: &Document) -> Self {
        picked(&Arc::default(), &[], document)
    }
}

/// The graph that a grammar sees. An edge that a pattern takes is spelled as its terminal.
pub fn select(grammar: &hrg_analysis::Grammar, document: &Document) -> Graph {
    picked(&grammar.header.patterns, &grammar.terminals, document)
}

/// The elements that a rejection of that graph is about.
pub fn concerned<'d>(grammar: &hrg_analysis::Grammar, document: &'d Document, error: &ParseError) -> Vec<Element<'d>> {
    selection(&grammar.header.patterns, document).concerned(error)
}

fn picked(patterns: &Arc<[Pattern]>, terminals: &[Terminal], document: &Document) -> Graph {
    let mut selection = selection(patterns, document);
    let mut graph = Graph::for_picks(selection.names(), patterns);
    graph.rows.reserve(document.elements().size_hint().0);
    let Ok(()) = selection.edges(|element, sort, nodes| {
        let terminal = sort.terminal();
        let kind = *sort.note.get_or_insert_with(|| match terminal {
            Some(number) => graph.kind(&terminals[number as usize].spelling, nodes.len(), Some(Pick::Terminal(number))),
            None => graph.kind(spelling(element), nodes.len(), (!patterns.is_empty()).then_some(Pick::Nothing)),
        });
        graph.add_of_kind(kind, nodes);
        Ok::<(), Infallible>(())
    });
    graph
}

fn selection<'d>(patterns: &[Pattern], document: &'d Document) -> Selection<'d, impl Fn(Element<'d>) -> Pick> {
    Selection::new(document, |element| hrg_formats::pick(patterns, element), patterns::ignores(patterns))
}
