//! Derivation trees, as users see them.

use super::tape::{Derivation, Part, Record, RuleInfo, RuleSet, postorder, record};
use crate::ids::{self, EdgeId, NodeId};
use alloc::{vec, vec::Vec};

impl<R> Derivation<'_, R> {
    /// The step that replaces the start symbol.
    #[must_use]
    pub fn root(&self) -> Step<'_, R> {
        let top = Step { derivation: self, record: record(self, self.root), is_shared: false };
        if top.info().helper { top.children().next().unwrap_or(top) } else { top }
    }

    /// All steps, each before its children, and those in written order. A shared part comes where it is first used.
    pub fn steps(&self) -> impl Iterator<Item = Step<'_, R>> {
        steps_with_depth(self).map(|(_, step)| step)
    }
}

/// [`Derivation::steps`], each with its distance from the root.
pub fn steps_with_depth<'a, R>(derivation: &'a Derivation<'_, R>) -> impl Iterator<Item = (usize, Step<'a, R>)> {
    let mut pending = vec![(0, derivation.root())];
    let mut seen = NodeSet::default();
    core::iter::from_fn(move || {
        let mut candidates = core::iter::from_fn(|| pending.pop());
        let (depth, step) =
            candidates.find(|&(_, step)| shared_node(step).is_none_or(|node| seen.insert(ids::number(node))))?;
        let first = pending.len();
        pending.extend(step.children().map(|child| (depth + 1, child)));
        pending[first..].reverse();
        Some((depth, step))
    })
}

/// The nodes whose shared parts a walk has met. It costs nothing while it is empty.
#[derive(Default)]
struct NodeSet(Vec<bool>);

impl NodeSet {
    /// Whether the node is new.
    fn insert(&mut self, node: u32) -> bool {
        let node = node as usize;
        if self.0.len() <= node {
            self.0.resize(2 * node + 1, false);
        }
        !core::mem::replace(&mut self.0[node], true)
    }
}

/// Two derivations are equal if they apply the same rules to the same nodes and edges, whichever method found them.
impl<R> PartialEq for Derivation<'_, R> {
    fn eq(&self, other: &Self) -> bool {
        fn content(record: Record<'_>) -> impl Iterator<Item = u32> {
            let edges = record.parts.iter().filter_map(|&part| Part(part).as_edge());
            [record.rule].into_iter().chain(record.nodes.iter().copied()).chain(edges)
        }
        postorder(self).flat_map(content).eq(postorder(other).flat_map(content))
    }
}

impl<R> Eq for Derivation<'_, R> {}

/// One application of a rule in a [`Derivation`]. The edges and children of a repetition's rounds belong to the
/// step whose alternative has the repetition.
///
/// ```
/// hrg::hr_grammar! { grammar star; Star() -> hub(x) spoke(x, y)*; }
///
/// let derivation = star::derive(&"hub(h) spoke(h, a) spoke(h, b)".parse()?)?;
/// let step = derivation.root();
/// assert_eq!((step.rule(), step.name()), (star::Rule::Star0, "Star0"));
/// assert_eq!((step.nodes().count(), step.edges().count(), step.children().count()), (1, 3, 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Step<'a, R> {
    derivation: &'a Derivation<'a, R>,
    record: Record<'a>,
    /// Whether it was reached through a reference.
    is_shared: bool,
}

impl<R> Clone for Step<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Step<'_, R> {}

impl<'a, R> Step<'a, R> {
    /// The alternative that was applied.
    #[must_use]
    pub fn rule(self) -> R
    where
        R: RuleSet,
    {
        R::from_index(self.record.rule)
    }

    /// The alternative's name.
    #[must_use]
    pub fn name(self) -> &'a str {
        &self.info().name
    }

    /// The nodes that the alternative names outside repetitions, in order of first mention, so the left side's first.
    pub fn nodes(self) -> impl ExactSizeIterator<Item = NodeId> {
        self.record.nodes.iter().map(|&node| ids::node(node))
    }

    /// The edge for each terminal of the right side, in written order. A condition has none: another step reads it.
    pub fn edges(self) -> impl Iterator<Item = EdgeId> {
        pieces(self).filter_map(|piece| if let Piece::Edge(edge) = piece { Some(edge) } else { None })
    }

    /// The step for each nonterminal of the right side, in written order.
    pub fn children(self) -> impl Iterator<Item = Self> {
        pieces(self).filter_map(|piece| if let Piece::Child(step) = piece { Some(step) } else { None })
    }

    fn info(self) -> &'a RuleInfo {
        &self.derivation.rules[self.record.rule as usize]
    }
}

/// The facts about a step's rule.
pub fn info<R>(step: Step<'_, R>) -> &RuleInfo {
    step.info()
}

/// The node of a step that is a shared part. No other shared part has that node.
pub fn shared_node<R>(step: Step<'_, R>) -> Option<NodeId> {
    step.is_shared.then(|| ids::node(step.record.nodes[0]))
}

/// What a step has for one literal of its right side.
#[derive(Debug)]
pub enum Piece<'a, R> {
    /// For a terminal.
    Edge(EdgeId),
    /// For a nonterminal.
    Child(Step<'a, R>),
}

/// A step's edges and children together in written order, with helper rules dissolved.
pub fn pieces<R>(step: Step<'_, R>) -> impl Iterator<Item = Piece<'_, R>> {
    let mut parts = step.record.parts;
    let mut suspended = Vec::new();
    core::iter::from_fn(move || {
        loop {
            let Some((&part, rest)) = parts.split_first() else {
                parts = suspended.pop()?;
                continue;
            };
            parts = rest;
            if let Some(edge) = Part(part).as_edge() {
                return Some(Piece::Edge(ids::edge(edge)));
            }
            let child = Step { record: record(step.derivation, Part(part)), is_shared: false, ..step };
            if child.info().shared {
                let record = record(step.derivation, Part(child.record.parts[0]));
                return Some(Piece::Child(Step { record, is_shared: true, ..step }));
            }
            if !child.info().helper {
                return Some(Piece::Child(child));
            }
            if !rest.is_empty() {
                suspended.push(rest);
            }
            parts = child.record.parts;
        }
    })
}
