//! The hypergraph that a grammar sees in a document, and the way back from it to the file.
//!
//! Its edges are the document's elements in their order, but for those that are ignored and the nodes that have
//! neither a label nor a terminal. Nothing is stored for each edge: the way back is found by selecting again.

use std::fmt::Write;
use std::sync::Arc;

use hrg_runtime::names::Interner;
use hrg_runtime::text::patterns::{Pick, Renumbering, Survey};
use hrg_runtime::{NodeId, ParseError};

use super::document::Document;
use super::element::{Element, Which};
use crate::error::Error;

/// How many nodes, and how many edges, of a rejection are traced back to the file.
const MOST_SHOWN: usize = 5;

/// A document as a grammar sees it.
pub struct Selection<'d, P> {
    document: &'d Document,
    pick: P,
    /// For each list of attributes, the arity with which it last occurred, and what was picked then.
    picks: Vec<Option<(usize, Pick)>>,
    numbers: Renumbering,
}

impl<'d, P: Fn(Element<'d>) -> Pick> Selection<'d, P> {
    /// `pick` may look at an element's attributes and its arity, and at nothing else. `ignores` says whether it can
    /// ever give [`Pick::Ignored`].
    pub fn new(document: &'d Document, pick: P, ignores: bool) -> Self {
        let picks = vec![None; document.contents.elements.attributes.list_count()];
        let mut selection = Selection { document, pick, picks, numbers: Renumbering::default() };
        if ignores {
            selection.leave_out_nodes();
        }
        selection
    }

    fn leave_out_nodes(&mut self) {
        let mut survey = Survey::new(self.document.contents.names.names().count());
        for element in self.document.elements() {
            match self.pick(element) {
                Pick::Nothing if element.spelling().is_none() => {}
                pick => survey.edge(element.ends().iter().copied(), pick == Pick::Ignored),
            }
        }
        self.numbers = survey.finish();
    }

    #[inline]
    fn pick(&mut self, element: Element<'d>) -> Pick {
        let arity = element.ends().len();
        let known = &mut self.picks[element.mark().attributes.index()];
        // A node and an edge with one node differ if they have no label, so those are not remembered as one.
        let arity = if matches!(element.which, Which::Node(_)) { usize::MAX } else { arity };
        match *known {
            Some((known_arity, pick)) if known_arity == arity => pick,
            _ => known.insert((arity, (self.pick)(element))).1,
        }
    }

    /// The names of the nodes that stay.
    pub fn names(&self) -> Arc<Interner> {
        let all = &self.document.contents.names;
        if self.numbers.keeps_all() { all.clone() } else { Arc::new(self.numbers.names(all.names()).into()) }
    }

    /// Hands over each edge: its element, its terminal or else its label, and its nodes.
    ///
    /// # Errors
    ///
    /// Stops at the first error of `edge`.
    #[inline]
    pub fn edges<E>(
        &mut self,
        mut edge: impl FnMut(Element<'d>, Result<u32, &'d str>, &[NodeId]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut renumbered = Vec::new();
        self.document.elements().try_for_each(|element| {
            let terminal = match self.pick(element) {
                Pick::Terminal(terminal) => Ok(terminal),
                Pick::Ignored => return Ok(()),
                Pick::Nothing => match element.spelling() {
                    Some(label) => Err(label),
                    None => return Ok(()),
                },
            };
            if self.numbers.keeps_all() {
                return edge(element, terminal, element.ends());
            }
            renumbered.clear();
            renumbered.extend(element.ends().iter().filter_map(|&node| self.numbers.get(node)));
            edge(element, terminal, &renumbered)
        })
    }

    /// The elements behind the first nodes and edges of a rejection.
    pub fn concerned(&mut self, error: &ParseError) -> Vec<Element<'d>> {
        let mut found: Vec<Element<'d>> =
            error.nodes().iter().take(MOST_SHOWN).filter_map(|&node| self.behind_node(node)).collect();
        for edge in error.edges().iter().take(MOST_SHOWN) {
            let mut indices = 0..;
            let search =
                self.edges(|element, _, _| if indices.next() == Some(edge.index()) { Err(element) } else { Ok(()) });
            found.extend(search.err());
        }
        let is_first = |&index: &usize| found[..index].iter().all(|earlier| earlier.which != found[index].which);
        (0..found.len()).filter(is_first).map(|index| found[index]).collect()
    }

    /// A node's own element, or else its first edge.
    fn behind_node(&self, node: NodeId) -> Option<Element<'d>> {
        let node = self.numbers.staying(self.document.contents.names.names().count()).nth(node.index())?;
        self.document.elements().find(|element| element.ends().contains(&node))
    }
}

/// A rejection at the place of the first element that it concerns, with a further line for each.
pub fn describe_rejection(document: &Document, error: &ParseError, concerned: &[Element<'_>]) -> Error {
    let mut message = error.to_string();
    for element in concerned {
        // Writing to memory cannot fail.
        let _ = write!(message, "\n  {}", element.error(element));
    }
    match concerned.first() {
        Some(first) => first.error(message),
        None => document.error(message),
    }
}
