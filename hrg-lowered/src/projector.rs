//! Makes the projection of one graph, and concludes its parse.

use crate::faults::Faults;
use crate::log::{Entry, Log};
use crate::order::Parts;
use crate::restore::Links;
use alloc::{string::String, vec::Vec};
use core::fmt::{self, Formatter};
use hrg_runtime::error::{ParseError, check_size, too_large};
use hrg_runtime::ids::{MAX_IDS, NONE};
use hrg_runtime::input::{Input, Original, show_edge, write_literal};
use hrg_runtime::text::Name;
use hrg_tables::references::{Projection, References};

/// The memory of a [`Projector`], kept from graph to graph.
#[derive(Clone, Debug, Default)]
pub struct Memory {
    /// As [`Links::conditions`].
    conditions: Vec<u32>,
    parts: Parts,
}

/// One graph on its way through a parser that knows no references.
///
/// The caller makes the projection's edges: one for each [`edge`](Self::edge) in order, so that numbers stay, and then
/// one for each of the [`markers`](Self::markers). It parses them, and lets [`conclude`](Self::conclude) have the result.
pub struct Projector<'a> {
    tables: &'a References,
    graph: &'a dyn Input,
    nodes: usize,
    memory: &'a mut Memory,
}

impl<'a> Projector<'a> {
    /// Finds the edges that conditions ask for.
    #[inline(always)]
    pub fn new(tables: &'a References, graph: &'a impl Input, memory: &'a mut Memory) -> Result<Self, ParseError> {
        let nodes = graph.node_count();
        let widest = tables.projections.iter().map(|projection| projection.references.len()).fold(1, usize::max);
        check_size(nodes, graph.edge_count().saturating_mul(widest))?;
        memory.parts.reset(if tables.shared.is_empty() { 0 } else { nodes });
        memory.conditions.clear();
        memory.conditions.resize(nodes * tables.columns, NONE);
        for edge in (0..if tables.columns == 0 { 0 } else { graph.edge_count() as u32 }).rev() {
            let column = tables.projections.get(graph.label(edge) as usize).and_then(|projection| projection.column);
            let cell = column
                .and_then(|column| (graph.node(edge, 0) as usize).checked_mul(tables.columns)?.checked_add(column));
            if let Some(cell) = cell.and_then(|cell| memory.conditions.get_mut(cell)) {
                *cell = edge;
            }
        }
        Ok(Self { tables, graph, nodes, memory })
    }

    /// Notes an edge's references, and gives its label in the projection. Without one the graph has a
    /// [`fault`](Self::fault). Generated code passes a constant projection, so that only its own work is left.
    #[inline(always)]
    pub fn edge(&mut self, projection: &Projection, nodes: &[u32]) -> Option<u32> {
        let is_touched = projection.joins || !projection.references.is_empty();
        if is_touched && nodes.iter().any(|&node| node as usize >= self.nodes) {
            return None;
        }
        let owner = projection.kept.first().map(|&port| nodes[port]);
        if let Some(owner) = owner.filter(|_| projection.joins) {
            projection.kept[1..].iter().for_each(|&port| self.memory.parts.join(owner, nodes[port]));
        }
        for reference in projection.references.iter() {
            if reference.shared.is_some_and(|kind| !self.memory.parts.refer(owner, nodes[reference.port], kind)) {
                return None;
            }
        }
        let has =
            |port: usize, column| self.memory.conditions[nodes[port] as usize * self.tables.columns + column] != NONE;
        let mut sorts = projection.sorts.iter();
        sorts.find(|sort| sort.conditions.iter().all(|each| has(each.port, each.column))).map(|sort| sort.label)
    }

    /// The most edges that the projection can have.
    #[inline]
    pub fn most_edges(&self) -> usize {
        self.graph.edge_count() + if self.tables.shared.is_empty() { 0 } else { self.nodes }
    }

    /// The marker edges: the position of each one's kind in [`References::shared`], and its node.
    #[inline]
    pub fn markers(&self) -> impl Iterator<Item = (usize, u32)> {
        self.memory.parts.marked().map(|(node, kind)| (kind as usize, node))
    }

    /// Why an edge has no label in the projection.
    #[cold]
    pub fn fault(&self, edge: u32) -> ParseError {
        self.faults().of_edge(edge)
    }

    /// The result for `graph`, which must be the one that was projected, given the result for its projection.
    #[inline]
    pub fn conclude<T>(&mut self, graph: &impl Input, result: Result<T, ParseError>) -> Result<T, ParseError> {
        let value = result.map_err(|error| self.faults().of_projection(error))?;
        self.check_order(graph).map(|()| value)
    }

    /// Without a cycle every part is reached, since each is referred to.
    fn check_order(&mut self, graph: &impl Input) -> Result<(), ParseError> {
        let parts = &mut self.memory.parts;
        if parts.is_sorted() || self.tables.shared.is_empty() {
            return Ok(());
        }
        parts.clear_arcs();
        let projections = &self.tables.projections[..];
        for edge in 0..graph.edge_count() as u32 {
            let Projection { kept, references, .. } = &projections[graph.label(edge) as usize];
            for reference in references.iter().filter(|reference| reference.shared.is_some()) {
                parts.add_arc(kept.first().map(|&port| graph.node(edge, port)), graph.node(edge, reference.port));
            }
        }
        parts.check(&self.tables.shared).map_err(|disorder| self.faults().of_order(disorder))
    }

    /// The log of an accepted projection. `entries` describes those of each rule.
    #[inline]
    pub fn log(self, words: Vec<u32>, entries: &[Entry]) -> Result<Log, ParseError> {
        if words.len() > MAX_IDS {
            return Err(too_large("words in a derivation"));
        }
        Ok(Log::of_parts(words, entries, self.nodes, self.memory.parts.take_order()))
    }

    /// What it takes to restore a derivation of `graph`, which must be the one that was projected.
    #[inline]
    pub fn links(self, graph: &impl Input) -> Links {
        let projections = &self.tables.projections[..];
        let width = projections.iter().map(|projection| projection.references.len()).fold(1, usize::max);
        let mut targets = alloc::vec![NONE; graph.edge_count() * width];
        for (edge, row) in (0..).zip(targets.chunks_exact_mut(width)) {
            for (target, reference) in row.iter_mut().zip(projections[graph.label(edge) as usize].references.iter()) {
                *target = graph.node(edge, reference.port);
            }
        }
        let conditions = core::mem::take(&mut self.memory.conditions);
        Links { targets, width, conditions, columns: self.tables.columns, order: self.memory.parts.take_order() }
    }

    fn faults(&self) -> Faults<'_> {
        Faults {
            tables: self.tables,
            graph: self.graph,
            parts: &self.memory.parts,
            conditions: &self.memory.conditions,
        }
    }

    /// The written terminal that a label of the projection stands for, and the ports that it has of that.
    fn written(&self, label: u32) -> (usize, &[usize]) {
        if let Some(kind) = self.tables.shared.iter().find(|kind| kind.marker == label) {
            return (kind.referrer.0 as usize, core::slice::from_ref(&kind.referrer.1));
        }
        let mut projections = self.tables.projections.iter();
        let written = projections.position(|each| each.sorts.iter().any(|sort| sort.label == label)).unwrap_or(0);
        (written, &self.tables.projections[written].kept)
    }
}

impl Original for Projector<'_> {
    fn graph(&self) -> &dyn Input {
        self.graph
    }

    fn write_edge(&self, f: &mut Formatter<'_>, edge: u32) -> fmt::Result {
        let marker = (edge as usize).checked_sub(self.graph.edge_count());
        write!(f, "{}", show_edge(self.graph, marker.map_or(edge, |marker| self.faults().referrers()[marker])))
    }

    fn write_pattern(&self, f: &mut Formatter<'_>, label: u32, nodes: &[String]) -> fmt::Result {
        let (written, ports) = self.written(label);
        let hrg_runtime::Label { text, arity } = &self.tables.labels[written];
        let node = |port| ports.iter().position(|&kept| kept == port).map_or("_", |nth| &nodes[nth]);
        write_literal(f, Name(text), (0..*arity).map(node))
    }
}
