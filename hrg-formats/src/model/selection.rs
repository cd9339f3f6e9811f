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
    /// For each list of attributes, what is known of the elements that last had it.
    sorts: Vec<Option<Sort>>,
    numbers: Renumbering,
}

/// The elements that have the same attributes and the same shape. Patterns cannot tell them apart.
#[derive(Clone, Copy)]
pub struct Sort {
    /// The number of an edge's nodes, or [`NODE`].
    shape: u32,
    fate: Fate,
    /// A number that the caller of [`Selection::edges`] may keep here, so as to work it out once for all of them.
    pub note: Option<u32>,
}

/// The shape of a node. It differs from an edge with one node if neither has a label.
const NODE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Terminal(u32),
    /// An edge that no pattern takes.
    Untaken,
    Ignored,
    /// A node that has neither a label nor a terminal, and so is no edge.
    Bare,
}

impl Sort {
    /// The terminal that takes them, if any.
    pub fn terminal(&self) -> Option<u32> {
        if let Fate::Terminal(terminal) = self.fate { Some(terminal) } else { None }
    }

    /// The sort of an element that has so many nodes.
    #[inline(always)]
    fn of<'s, 'd>(
        element: Element<'d>,
        arity: usize,
        sorts: &'s mut [Option<Sort>],
        pick: impl Fn(Element<'d>) -> Pick,
    ) -> &'s mut Sort {
        let shape = if matches!(element.which, Which::Node(_)) { NODE } else { arity as u32 };
        let known = &mut sorts[element.mark().attributes.index()];
        known.take_if(|sort| sort.shape != shape);
        known.get_or_insert_with(|| Sort::new(element, shape, pick(element)))
    }

    #[cold]
    fn new(element: Element<'_>, shape: u32, pick: Pick) -> Sort {
        let fate = match pick {
            Pick::Terminal(terminal) => Fate::Terminal(terminal),
            Pick::Ignored => Fate::Ignored,
            Pick::Nothing if element.spelling().is_some() => Fate::Untaken,
            Pick::Nothing => Fate::Bare,
        };
        Sort { shape, fate, note: None }
    }
}

impl<'d, P: Fn(Element<'d>) -> Pick> Selection<'d, P> {
    /// `pick` may look at an element's attributes and its arity, and at nothing else. `ignores` says whether it can
    /// ever give [`Pick::Ignored`].
    pub fn new(document: &'d Document, pick: P, ignores: bool) -> Self {
        let sorts = vec![None; document.contents.elements.attributes.list_count()];
        let mut selection = Selection { document, pick, sorts, numbers: Renumbering::default() };
        if ignores {
            selection.leave_out_nodes();
        }
        selection
    }

    fn leave_out_nodes(&mut self) {
        let mut survey = Survey::new(self.document.contents.names.names().count());
        for element in self.document.elements() {
            let ends = element.ends();
            match Sort::of(element, ends.len(), &mut self.sorts, &self.pick).fate {
                Fate::Bare => {}
                fate => survey.edge(ends.iter().copied(), fate == Fate::Ignored),
            }
        }
        self.numbers = survey.finish();
    }

    /// The names of the nodes that stay.
    pub fn names(&self) -> Arc<Interner> {
        let all = &self.document.contents.names;
        if self.numbers.keeps_all() { all.clone() } else { Arc::new(self.numbers.names(all.names()).into()) }
    }

    /// Hands over each edge: its element, its sort and its nodes.
    ///
    /// # Errors
    ///
    /// Stops at the first error of `edge`.
    #[inline]
    pub fn edges<E>(
        &mut self,
        mut edge: impl FnMut(Element<'d>, &mut Sort, &[NodeId]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut renumbered = Vec::new();
        for element in self.document.elements() {
            let mut ends = element.ends();
            let sort = Sort::of(element, ends.len(), &mut self.sorts, &self.pick);
            if matches!(sort.fate, Fate::Ignored | Fate::Bare) {
                continue;
            }
            if !self.numbers.keeps_all() {
                renumbered.clear();
                renumbered.extend(ends.iter().filter_map(|&node| self.numbers.get(node)));
                ends = &renumbered;
            }
            edge(element, sort, ends)?;
        }
        Ok(())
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

    /// A node's own element or the edge that labels it, or else its first edge.
    fn behind_node(&self, node: NodeId) -> Option<Element<'d>> {
        let node = self.numbers.staying(self.document.contents.names.names().count()).nth(node.index())?;
        let own = self.document.elements().find(|element| element.ends() == [node]);
        own.or_else(|| self.document.elements().find(|element| element.ends().contains(&node)))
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
