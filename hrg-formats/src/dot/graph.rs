//! What the statements of a DOT graph do to its nodes and edges.

use std::borrow::Cow;

use hashbrown::HashMap;
use hrg_runtime::NodeId;
use hrg_runtime::text::patterns::LABEL;

use super::allowance::{Allowance, exceeded};
use super::label::{self, Owner};
use crate::input::Malformed;
use crate::model::{Draft, List, Setting};

/// The attributes that a statement lists.
#[derive(Default)]
pub struct Listed {
    pub settings: Vec<Setting>,
    /// Edges between the same nodes that have the same `key` are one edge.
    pub key: Option<Setting>,
}

pub struct Graph<'d> {
    pub draft: &'d mut Draft,
    pub allowance: Allowance,
    pub directed: bool,
    /// Whether two nodes have at most one edge.
    pub strict: bool,
    /// Whether any label has an escape or an entity.
    has_escapes: bool,
    /// The edges that can be named again.
    edge_numbers: HashMap<([NodeId; 2], Option<Setting>), usize>,
}

impl<'d> Graph<'d> {
    pub fn new(text: &str, draft: &'d mut Draft) -> Graph<'d> {
        let allowance = Allowance::new(text);
        Graph { draft, allowance, directed: false, strict: false, has_escapes: false, edge_numbers: HashMap::new() }
    }

    /// The operator of its edges.
    pub fn link(&self) -> &'static str {
        if self.directed { "->" } else { "--" }
    }

    /// An HTML label is shown with its markup.
    #[inline]
    pub fn setting(&mut self, name: &str, mut value: Cow<'_, str>, is_html: bool) -> Setting {
        if name == LABEL && label::has_escapes(&value) {
            self.has_escapes = true;
            if is_html {
                value = label::literal(&value).into();
            }
        }
        self.draft.elements.attributes.setting(name, &value)
    }

    /// Follows a node statement, which also becomes the nodes' place if it has attributes.
    pub fn set_nodes(&mut self, nodes: &[NodeId], listed: &Listed, offset: usize) -> Result<(), Malformed> {
        for node in nodes.iter().filter(|_| !listed.settings.is_empty()) {
            let attributes = self.apply(self.draft.elements.nodes[node.index()].attributes, listed, offset)?;
            let mark = &mut self.draft.elements.nodes[node.index()];
            mark.attributes = attributes;
            mark.offset = offset as u32;
        }
        Ok(())
    }

    /// Joins each tail to each head.
    #[inline]
    pub fn join(
        &mut self,
        [tails, heads]: [&[NodeId]; 2],
        defaults: List,
        listed: &Listed,
        offset: usize,
    ) -> Result<(), Malformed> {
        self.allowance.spend(tails.len().saturating_mul(heads.len()), offset)?;
        let attributes = self.apply(defaults, listed, offset)?;
        for &tail in tails {
            for &head in heads {
                match self.earlier_edge(tail, head, listed) {
                    None => self.draft.elements.add_edge(attributes, &[tail, head], offset),
                    Some(edge) => {
                        let earlier = self.draft.elements.edges[edge].attributes;
                        self.draft.elements.edges[edge].attributes = self.apply(earlier, listed, offset)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The edge that this one names again. If there is none, the next edge is noted under its name.
    #[inline]
    fn earlier_edge(&mut self, tail: NodeId, head: NodeId, listed: &Listed) -> Option<usize> {
        if !self.strict && listed.key.is_none() {
            return None;
        }
        let ends = if self.directed { [tail, head] } else { [tail.min(head), tail.max(head)] };
        let next = self.draft.elements.edges.len();
        let edge = *self.edge_numbers.entry((ends, listed.key.filter(|_| !self.strict))).or_insert(next);
        (edge != next).then_some(edge)
    }

    #[inline]
    fn apply(&mut self, list: List, listed: &Listed, offset: usize) -> Result<List, Malformed> {
        self.allowance.spend(listed.settings.len().saturating_sub(1), offset)?;
        Ok(listed.settings.iter().fold(list, |list, &setting| self.draft.elements.attributes.push(list, setting)))
    }

    /// Gives each element the label that Graphviz shows, and charges for long ones, which many may share.
    pub fn show_labels(&mut self) -> Result<(), Malformed> {
        let link = self.link();
        let Draft { name: graph, names, elements, .. } = &mut *self.draft;
        let name = |node: NodeId| names.names().get(node.index()).unwrap_or_default();
        let node_count = elements.nodes.len();
        for index in 0..node_count + elements.edges.len() {
            let edge = index.checked_sub(node_count);
            let mark = edge.map_or_else(|| elements.nodes[index], |edge| elements.edges[edge]);
            let offset = mark.offset as usize;
            let Some(written) = elements.attributes.label(mark.attributes) else { continue };
            self.allowance.spend_on(written, offset)?;
            if !self.has_escapes || !label::has_escapes(written) {
                continue;
            }
            let owner = match edge.map(|edge| elements.ends(edge)) {
                Some(&[tail, head]) => Owner::Edge { tail: name(tail), link, head: name(head) },
                _ => Owner::Node(name(NodeId::new(index))),
            };
            // Graphviz writes the default into its output, where it means that there is no label.
            let written = if written == label::DEFAULT { "" } else { written };
            let shown = label::shown(written, owner, graph.as_deref().unwrap_or_default(), self.allowance.bytes());
            let shown = shown.ok_or_else(|| exceeded(offset))?;
            self.allowance.spend_on(&shown, offset)?;
            let attributes = elements.attributes.with(mark.attributes, LABEL, &shown);
            edge.map_or_else(|| &mut elements.nodes[index], |edge| &mut elements.edges[edge]).attributes = attributes;
        }
        Ok(())
    }
}
