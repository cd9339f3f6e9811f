//! Says why a graph was rejected: what stopped the matches that had read the most edges.

use super::incidence::{Incidence, Place};
use super::kinds::{KindSets, Kinds, SetId};
use super::plan::Plan;
use super::study::Study;
use super::table::Table;
use super::usage::{MANY, Usage, Usages};
use alloc::{format, string::String, string::ToString, vec, vec::Vec};
use hrg_runtime::error::{self, ErrorKind, Report, listed};
use hrg_runtime::ids;
use hrg_runtime::ids::NONE;
use hrg_runtime::input::{Input, show_edge, show_node, write_literal};
use hrg_runtime::text::Name;

/// What stopped a match.
#[derive(Clone, Copy, Debug)]
pub(super) enum Miss {
    /// The node has too few tentacles of these kinds left.
    Lacks { place: Place, kinds: SetId },
    /// There is no edge with this label and these nodes, which start at this index of [`Misses::places`].
    LacksEdge { label: u32, places: u32 },
    /// The rule makes a node without an edge.
    LacksIsolated,
    /// Nothing can read this edge here. The rule is `satisfied` if it needs other edges here, and has them.
    Stray { place: Place, edge: u32, satisfied: bool },
    /// A part of the graph ends at one node where the rule needs another.
    Apart { wanted: Place, found: Place },
    /// An edge leads to a node of the rule where a new one is needed.
    Again { place: Place },
    /// No node has only tentacles of these kinds.
    NoStart { kinds: SetId },
}

#[derive(Debug, Default)]
pub(super) struct Misses {
    progress: u32,
    furthest: Vec<Miss>,
    places: Vec<Place>,
    /// The most edges in a derivation from the start symbol that is not the whole input.
    whole: Option<u32>,
}

impl Misses {
    pub const KEPT: usize = 32;

    /// Whether a miss would be kept.
    #[inline]
    pub fn has_room(&mut self, progress: u32) -> bool {
        if progress > self.progress {
            self.progress = progress;
            self.furthest.clear();
            self.places.clear();
        }
        progress == self.progress && self.furthest.len() < Self::KEPT
    }

    #[inline]
    pub fn note(&mut self, progress: u32, miss: Miss) {
        if self.has_room(progress) {
            self.furthest.push(miss);
        }
    }

    #[inline]
    pub fn note_edge(&mut self, progress: u32, label: u32, places: impl Iterator<Item = Place>) {
        if self.has_room(progress) {
            self.furthest.push(Miss::LacksEdge { label, places: self.places.len() as u32 });
            self.places.extend(places);
        }
    }

    pub fn note_whole(&mut self, edges: u32) {
        self.whole = self.whole.max(Some(edges));
    }
}

pub(super) struct Explainer<'a> {
    table: &'a Table,
    usages: &'a Usages,
    sets: &'a KindSets,
    graph: &'a Incidence,
    input: &'a dyn Input,
}

impl<'a> Explainer<'a> {
    pub fn new(study: &'a Study, plan: &'a Plan, graph: &'a Incidence, input: &'a dyn Input) -> Self {
        Self { table: &study.table, usages: &study.usages, sets: &plan.sets, graph, input }
    }

    pub fn explain(&self, misses: &Misses) -> Report {
        match misses.whole {
            Some(edges) if edges == self.graph.edge_count() && self.graph.components <= 1 => {
                return error::isolated(self.input, |_| false);
            }
            Some(edges) if edges >= misses.progress => return self.other_components(edges),
            _ => {}
        }
        let find = |wanted: fn(&Miss) -> bool| misses.furthest.iter().copied().find(wanted);
        let telling = find(|miss| matches!(miss, Miss::Apart { .. } | Miss::Stray { satisfied: true, .. }))
            .or_else(|| find(|miss| matches!(miss, Miss::Lacks { .. } | Miss::LacksEdge { .. })))
            .or_else(|| find(|_| true));
        let name = |place: Place| self.name_or_blank(place);
        let real = |place: Place| place < self.graph.void();
        match telling {
            Some(Miss::Lacks { .. } | Miss::LacksEdge { .. }) => self.missing(misses),
            Some(Miss::Stray { place, edge, .. }) if real(place) => {
                let message = format!("`{}` is left over at node `{}`", show_edge(self.input, edge), name(place));
                Report { edges: vec![ids::edge(edge)], ..self.at(ErrorKind::LeftOverEdges, message, [place]) }
            }
            Some(Miss::Stray { edge, .. }) => {
                let component = self.graph.component(edge);
                self.left_over(|other| other == component)
            }
            Some(Miss::Apart { wanted, found }) if real(wanted) && real(found) => {
                let message =
                    format!("expected the part that ends at node `{}` to end at `{}`", name(found), name(wanted));
                self.at(ErrorKind::MissingEdge, message, [found, wanted])
            }
            Some(Miss::Again { place }) => {
                let message = format!("expected an edge to a node not read yet, and found one to `{}`", name(place));
                self.at(ErrorKind::MissingEdge, message, [place])
            }
            Some(Miss::NoStart { kinds }) => {
                let edges = self.patterns(|kind| self.sets.has(kinds, kind), "x");
                let message = format!(
                    "no node can be the start: expected an `x` with no edges but {}",
                    listed(edges.iter(), "or")
                );
                Report::new(ErrorKind::NoStartNode, message)
            }
            Some(Miss::LacksIsolated | Miss::Apart { .. }) => {
                Report::new(ErrorKind::MissingEdge, "expected one more node that has no edge".into())
            }
            None if self.graph.edge_count() > 0 => self.left_over(|_| true),
            None => Report::new(ErrorKind::MissingEdge, "the grammar derives no graph without edges".into()),
        }
    }

    fn at(&self, kind: ErrorKind, message: String, places: impl IntoIterator<Item = Place>) -> Report {
        let nodes = places.into_iter().filter_map(|place| self.graph.node(place)).map(ids::node).collect();
        Report { nodes, ..Report::new(kind, message) }
    }

    fn literal(&self, label: usize, nodes: impl IntoIterator<Item = String>) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = write_literal(&mut text, Name(&self.table.labels[label].text), nodes);
        text
    }

    fn name_or_blank(&self, place: Place) -> String {
        self.graph.node(place).map_or("_".into(), |node| show_node(self.input, node).to_string())
    }

    /// The edges that put a tentacle of one of these kinds on a node.
    fn patterns(&self, kinds: impl Fn(u32) -> bool, node: &str) -> Vec<String> {
        let mut patterns = Vec::new();
        for (label, terminal) in self.table.labels.iter().enumerate() {
            for port in (0..terminal.arity).filter(|&port| kinds(self.usages.first_kind[label] + port as u32)) {
                patterns.push(
                    self.literal(label, (0..terminal.arity).map(|at| if at == port { node } else { "_" }.into())),
                );
            }
        }
        patterns
    }

    fn missing(&self, misses: &Misses) -> Report {
        let (mut expected, mut places) = (Vec::new(), Vec::new());
        for &miss in &misses.furthest {
            match miss {
                Miss::Lacks { place, kinds } => {
                    expected.extend(self.patterns(|kind| self.sets.has(kinds, kind), &self.name_or_blank(place)));
                    places.push(place);
                }
                Miss::LacksEdge { label, places: start } => {
                    let known = &misses.places[start as usize..][..self.table.labels[label as usize].arity];
                    expected.push(self.literal(label as usize, known.iter().map(|&place| self.name_or_blank(place))));
                    places.extend(known);
                }
                _ => {}
            }
        }
        expected.sort();
        expected.dedup();
        places.sort_by_cached_key(|&place| self.graph.node(place));
        places.dedup();
        self.at(ErrorKind::MissingEdge, format!("expected {}", listed(expected.iter(), "or")), places)
    }

    fn left_over(&self, component: impl Fn(u32) -> bool) -> Report {
        let edges = (0..self.graph.edge_count()).filter(|&edge| component(self.graph.component(edge)));
        error::left_over(self.input, edges.map(ids::edge).collect())
    }

    /// Reports all components but one that has `size` edges, or failing that the largest.
    pub fn other_components(&self, size: u32) -> Report {
        let mut sizes = vec![0; self.graph.components];
        (0..self.graph.edge_count()).for_each(|edge| sizes[self.graph.component(edge) as usize] += 1);
        let kept = (0..sizes.len()).rev().max_by_key(|&component| (sizes[component] == size, sizes[component]));
        let kept = kept.filter(|_| size > 0 && sizes.len() > 1).map_or(NONE, |kept| kept as u32);
        self.left_over(|component| component != kept)
    }

    /// Reports a node whose tentacles no rule can put together. This settles many a search that would take long.
    pub fn impossible_node(&self) -> Option<Report> {
        let mut shapes: Vec<Usage> = Vec::new();
        for rule in self.table.rules.iter().filter(|rule| self.usages.is_productive(rule)) {
            for usage in self.usages.of(rule, 0..rule.literals.len()).drain(self.table.arities[rule.symbol]..rule.nodes)
            {
                let usage = Usage { first: usage.must.clone(), ..usage };
                if !shapes.contains(&usage) {
                    shapes.push(usage);
                }
            }
        }
        (0..self.graph.node_count()).find_map(|node| {
            let (tentacles, mut kinds) = (self.graph.at(node), Kinds::none(self.usages.kinds()));
            tentacles.clone().for_each(|tentacle| kinds.insert(tentacle.kind as usize));
            let degree = MANY.min(tentacles.len() as u32);
            let mut wanted = Kinds::none(self.usages.kinds());
            for shape in shapes.iter().filter(|shape| degree <= shape.most && kinds.is_within(&shape.may)) {
                let absent = shape.must.without(&kinds);
                if absent.is_empty() && degree >= shape.least {
                    return None;
                }
                wanted.absorb(if absent.is_empty() { &shape.may } else { &absent });
            }
            let place = self.graph.place(node);
            let name = self.name_or_blank(place);
            Some(if degree == 0 {
                error::isolated(self.input, |_| false)
            } else if wanted.is_empty() {
                let mut edges: Vec<_> = tentacles.clone().map(|tentacle| ids::edge(tentacle.edge)).collect();
                edges.sort_unstable();
                edges.dedup();
                let shown = listed(edges.iter().map(|edge| show_edge(self.input, edge.index() as u32)), "and");
                let message = format!("no node can have all the edges that `{name}` has: {shown}");
                Report { edges, ..self.at(ErrorKind::LeftOverEdges, message, [place]) }
            } else {
                let expected = self.patterns(|kind| wanted.contains(kind as usize), &name);
                self.at(ErrorKind::MissingEdge, format!("expected {}", listed(expected.iter(), "or")), [place])
            })
        })
    }
}
