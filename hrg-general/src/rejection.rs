//! Says why a graph was not accepted.

use crate::incidence::{Incidence, Place};
use crate::misses::{Miss, Misses};
use alloc::{format, string::String, string::ToString, vec, vec::Vec};
use hrg_runtime::error::{self, ErrorKind, Report, listed};
use hrg_runtime::ids;
use hrg_runtime::input::{Input, show_edge, show_node, show_pattern};
use hrg_tables::general::{KindSet, Study};

pub(crate) struct Explainer<'a> {
    pub study: &'a Study,
    /// Those of the plan that the search has followed.
    pub sets: &'a [KindSet],
    pub graph: &'a Incidence,
    pub input: &'a dyn Input,
}

/// An edge that a rule needs.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Expected {
    /// Whether the graph has one like it, which the rule cannot have.
    is_present: bool,
    pattern: String,
}

fn report(kind: ErrorKind, message: String, nodes: impl IntoIterator<Item = u32>) -> Report {
    Report { nodes: nodes.into_iter().map(ids::node).collect(), ..Report::new(kind, message) }
}

/// The report of edges of which one is needed. Those that are there come up only if all are.
fn expected(mut edges: Vec<Expected>, nodes: Vec<u32>) -> Report {
    edges.sort_unstable();
    edges.dedup();
    let all_present = edges.first().is_some_and(|edge| edge.is_present);
    edges.retain(|edge| edge.is_present == all_present);
    let list = listed(edges.iter().map(|edge| &edge.pattern), "or");
    let message = if all_present { format!("expected one more edge like {list}") } else { format!("expected {list}") };
    report(ErrorKind::MissingEdge, message, nodes)
}

/// Reports a spent budget, with the widest of the nodes at which an engine was working.
pub(crate) fn spent(mut message: String, mut nodes: Vec<u32>, graph: &Incidence, input: &dyn Input) -> Report {
    let all = 0..graph.node_count();
    nodes.retain(|node| all.contains(node));
    if nodes.is_empty() {
        nodes.extend(all);
    }
    let widest = nodes.into_iter().rev().max_by_key(|&node| graph.at(node).len());
    if let Some(node) = widest {
        let edges = error::counted(graph.at(node).len(), "edge");
        message += &format!(". The search grew at node `{}`, which has {edges}", show_node(input, node));
    }
    report(ErrorKind::BudgetExceeded, message, widest)
}

impl Explainer<'_> {
    /// Reports what stopped the matches that had read the most edges.
    pub fn explain(&self, misses: &Misses) -> Report {
        match misses.whole {
            Some(edges) if edges == self.graph.edge_count() && self.graph.components <= 1 => {
                return error::isolated(self.input, |_| false);
            }
            Some(edges) if edges >= misses.progress => return self.other_components(Some(edges)),
            _ => {}
        }
        let find = |wanted: fn(&Miss) -> bool| misses.furthest.iter().copied().find(wanted);
        let telling = find(|miss| matches!(miss, Miss::Apart { .. } | Miss::Stray { satisfied: true, .. }))
            .or_else(|| find(|miss| matches!(miss, Miss::Lacks { .. } | Miss::LacksEdge { .. })))
            .or_else(|| find(|_| true));
        let node = |place: Place| self.graph.node(place);
        let name = |place: Place| self.name_or_blank(node(place));
        match telling {
            Some(Miss::Lacks { .. } | Miss::LacksEdge { .. }) => self.missing(misses),
            Some(Miss::Stray { place, edge, .. }) if node(place).is_some() => {
                let message = format!("`{}` is left over at node `{}`", show_edge(self.input, edge), name(place));
                Report { edges: vec![ids::edge(edge)], ..report(ErrorKind::LeftOverEdges, message, node(place)) }
            }
            Some(Miss::Stray { edge, .. }) => self.left_over(&|other| other == self.graph.component(edge)),
            Some(Miss::Apart { wanted, found }) if node(wanted).and(node(found)).is_some() => {
                let message =
                    format!("expected the part that ends at node `{}` to end at `{}`", name(found), name(wanted));
                report(ErrorKind::MissingEdge, message, node(found).into_iter().chain(node(wanted)))
            }
            Some(Miss::Again { place }) => {
                let message = format!("expected an edge to a node not read yet, and found one to `{}`", name(place));
                report(ErrorKind::MissingEdge, message, node(place))
            }
            Some(Miss::NoStart { kinds }) => {
                let edges = self.patterns(&|kind| self.sets[kinds.index()].has(kind), None, "x");
                let edges = listed(edges.iter().map(|edge| &edge.pattern), "or");
                Report::new(
                    ErrorKind::NoStartNode,
                    format!("no node can be the start: expected an `x` with no edges but {edges}"),
                )
            }
            Some(Miss::LacksIsolated | Miss::Apart { .. }) => {
                Report::new(ErrorKind::MissingEdge, "expected one more node that has no edge".into())
            }
            None if self.graph.edge_count() > 0 => self.left_over(&|_| true),
            None => Report::new(ErrorKind::MissingEdge, "the grammar derives no graph without edges".into()),
        }
    }

    /// Reports the nodes that the splitter blames, each by its own label if it has one. Others than the input's are left
    /// out, and if that is all of them there is no report.
    pub fn unfit(&self, nodes: &[u32]) -> Option<Report> {
        let nodes: Vec<_> = nodes.iter().copied().filter(|&node| node < self.graph.node_count()).collect();
        let show = |&node: &u32| {
            let label = self.graph.at(node).find(|tentacle| self.graph.nodes_of(tentacle.edge).len() == 1);
            label.map_or_else(|| self.name_or_blank(Some(node)), |label| show_edge(self.input, label.edge).to_string())
        };
        let message = match nodes[..] {
            [] => return None,
            [node] => format!("no rule fits the edges at node `{}`", self.name_or_blank(Some(node))),
            _ => format!("no rule fits the part of the graph between {}", listed(nodes.iter().map(show), "and")),
        };
        Some(report(ErrorKind::MissingEdge, message, nodes))
    }

    fn name_or_blank(&self, node: Option<u32>) -> String {
        node.map_or("_".into(), |node| show_node(self.input, node).to_string())
    }

    fn pattern(&self, label: usize, nodes: Vec<String>) -> String {
        let own = self.study.numbers.iter().position(|&number| number as usize == label).unwrap_or(label);
        show_pattern(self.input, own as u32, &self.study.labels[label].text, nodes).to_string()
    }

    /// The edges that put a tentacle of one of these kinds on a node, which is shown by a name.
    fn patterns(&self, kinds: &dyn Fn(u32) -> bool, node: Option<u32>, name: &str) -> Vec<Expected> {
        let mut patterns = Vec::new();
        for (label, terminal) in self.study.labels.iter().enumerate() {
            for (port, kind) in (0..terminal.arity).zip(self.study.first_kind[label]..).filter(|&(_, kind)| kinds(kind))
            {
                let nodes = (0..terminal.arity).map(|at| if at == port { name } else { "_" }.into());
                let is_present = node.is_some_and(|node| self.graph.at(node).any(|tentacle| tentacle.kind == kind));
                patterns.push(Expected { is_present, pattern: self.pattern(label, nodes.collect()) });
            }
        }
        patterns
    }

    fn missing(&self, misses: &Misses) -> Report {
        let mut edges = Vec::new();
        let mut nodes = Vec::new();
        for &miss in &misses.furthest {
            match miss {
                Miss::Lacks { place, kinds } => {
                    let node = self.graph.node(place);
                    edges.extend(self.patterns(
                        &|kind| self.sets[kinds.index()].has(kind),
                        node,
                        &self.name_or_blank(node),
                    ));
                    nodes.extend(node);
                }
                Miss::LacksEdge { label, places } => {
                    let label = label as usize;
                    let places = &misses.places[places as usize..][..self.study.labels[label].arity];
                    let known: Vec<_> = places.iter().map(|&place| self.graph.node(place)).collect();
                    let is_like = |&edge: &u32| {
                        self.graph
                            .nodes_of(edge)
                            .iter()
                            .zip(&known)
                            .all(|(&node, known)| known.is_none_or(|known| known == node))
                    };
                    let pattern = self.pattern(label, known.iter().map(|&node| self.name_or_blank(node)).collect());
                    edges.push(Expected { is_present: self.graph.with_label(label).iter().any(is_like), pattern });
                    nodes.extend(known.into_iter().flatten());
                }
                _ => {}
            }
        }
        nodes.sort_unstable();
        nodes.dedup();
        expected(edges, nodes)
    }

    fn left_over(&self, component: &dyn Fn(u32) -> bool) -> Report {
        let edges = (0..self.graph.edge_count()).filter(|&edge| component(self.graph.component(edge)));
        error::left_over(self.input, edges.map(ids::edge).collect())
    }

    /// Reports all components but one that has `size` edges, or failing that the largest.
    pub fn other_components(&self, size: Option<u32>) -> Report {
        let mut sizes = vec![0; self.graph.components];
        (0..self.graph.edge_count()).for_each(|edge| sizes[self.graph.component(edge) as usize] += 1);
        let kept = (0..sizes.len()).rev().max_by_key(|&component| (Some(sizes[component]) == size, sizes[component]));
        let kept = kept.filter(|_| size != Some(0) && sizes.len() > 1);
        self.left_over(&|component| Some(component as usize) != kept)
    }

    /// Reports a node whose tentacles no rule can put together. This settles many a search that would take long.
    pub fn impossible_node(&self) -> Option<Report> {
        let mut kinds = Vec::new();
        (0..self.graph.node_count()).find_map(|node| {
            self.graph.kinds_at(node, &mut kinds);
            let descriptions = self.study.descriptions.iter();
            if descriptions.clone().any(|shape| shape.fits(&kinds)) {
                return None;
            }
            let candidates = descriptions.filter(|shape| shape.has_room_for(&kinds));
            let is_absent = |kind: &&u32| !kinds.contains(kind);
            let mut wanted: Vec<u32> = Vec::new();
            for shape in candidates {
                let before = wanted.len();
                wanted.extend(shape.must.iter().filter(is_absent));
                if wanted.len() == before {
                    wanted.extend(&shape.may.listed);
                }
            }
            Some(self.wrong_node(node, &wanted))
        })
    }

    /// Reports a node that one more tentacle of a `wanted` kind might mend.
    fn wrong_node(&self, node: u32, wanted: &[u32]) -> Report {
        let name = self.name_or_blank(Some(node));
        let mut edges: Vec<_> = self.graph.at(node).map(|tentacle| tentacle.edge).collect();
        if edges.is_empty() {
            return error::isolated(self.input, |_| false);
        }
        if !wanted.is_empty() {
            return expected(self.patterns(&|kind| wanted.contains(&kind), Some(node), &name), vec![node]);
        }
        edges.sort_unstable();
        edges.dedup();
        let shown = listed(edges.iter().map(|&edge| show_edge(self.input, edge)), "and");
        let message = format!("no node can have all the edges that `{name}` has: {shown}");
        Report {
            edges: edges.into_iter().map(ids::edge).collect(),
            ..report(ErrorKind::LeftOverEdges, message, [node])
        }
    }
}
