//! What the statements of a DOT graph mean: its nodes, edges, subgraphs and default labels.

use std::borrow::Cow;
use std::ops::Range;

use hashbrown::HashMap;
use hrg::dynamic::Graph;

use super::tokens::Id;
use crate::input::Malformed;

/// The label of an edge that has none.
const UNLABELLED: &str = "e";

/// How many edges a graph may have beyond two for each byte of its text. Only `{…} -> {…}` can make so many.
const MAX_EXPANSION: usize = 4_000_000;

/// A label that is used again costs as much as an edge for each so many bytes.
const BYTES_PER_EDGE: usize = 64;

/// An index into [`Model::labels`]. The first is the empty label.
pub type Label = usize;

/// One end of an edge statement.
#[derive(Clone)]
pub enum Operand {
    /// A list of nodes, as a range of [`Model::mentions`].
    Nodes(Range<usize>),
    Subgraph(usize),
}

/// The labels set by `node [label=…]` and `edge [label=…]`.
#[derive(Clone, Copy, Default)]
pub struct Defaults {
    pub node: Option<Label>,
    pub edge: Option<Label>,
}

/// A named subgraph can be opened again, and then keeps its nodes and its own defaults.
#[derive(Default)]
pub struct Subgraph {
    pub mentions: Vec<Range<usize>>,
    pub defaults: Defaults,
}

#[derive(Default)]
pub struct Model<'t> {
    pub directed: bool,
    pub strict: bool,
    pub subgraphs: Vec<Subgraph>,
    /// Every mention of a node, in order, so that a subgraph at any depth is a range of it.
    pub mentions: Vec<usize>,
    labels: Vec<Id<'t>>,
    nodes: Vec<(Cow<'t, str>, Label)>,
    node_numbers: HashMap<Cow<'t, str>, usize>,
    subgraph_numbers: HashMap<(usize, Cow<'t, str>), usize>,
    edges: Vec<([usize; 2], Label)>,
    /// In a strict graph, the one edge between two nodes.
    edge_numbers: HashMap<[usize; 2], usize>,
    allowance: usize,
}

impl<'t> Model<'t> {
    /// A graph with only its outermost subgraph, which has the number 0.
    pub fn new(text_length: usize) -> Model<'t> {
        let allowance = MAX_EXPANSION + 2 * text_length;
        Model { labels: vec![Id::default()], subgraphs: vec![Subgraph::default()], allowance, ..Model::default() }
    }

    pub fn label(&mut self, label: Id<'t>) -> Label {
        self.labels.push(label);
        self.labels.len() - 1
    }

    pub fn mention(&mut self, name: Cow<'t, str>, default: Option<Label>) {
        let number = *self.node_numbers.entry(name).or_insert_with_key(|name| {
            self.nodes.push((name.clone(), default.unwrap_or(0)));
            self.nodes.len() - 1
        });
        self.mentions.push(number);
    }

    pub fn relabel(&mut self, mentions: Range<usize>, label: Label) {
        for &node in &self.mentions[mentions] {
            self.nodes[node].1 = label;
        }
    }

    pub fn subgraph(&mut self, parent: usize, name: Option<Cow<'t, str>>) -> usize {
        let new = self.subgraphs.len();
        let number = name.map_or(new, |name| *self.subgraph_numbers.entry((parent, name)).or_insert(new));
        if number == new {
            self.subgraphs.push(Subgraph::default());
        }
        number
    }

    /// Joins each node of each operand to each of the next. `offset` is the statement's place.
    pub fn link(
        &mut self,
        operands: &[Operand],
        label: Option<Label>,
        default: Option<Label>,
        offset: usize,
    ) -> Result<(), Malformed> {
        let mut tails = Vec::new();
        let mut heads = Vec::new();
        for operand in operands {
            self.members(operand, &mut heads, offset)?;
            self.spend(tails.len().saturating_mul(heads.len()), offset)?;
            for &tail in &tails {
                for &head in &heads {
                    self.add_edge([tail, head], label, default);
                }
            }
            std::mem::swap(&mut tails, &mut heads);
        }
        Ok(())
    }

    fn members(&mut self, operand: &Operand, members: &mut Vec<usize>, offset: usize) -> Result<(), Malformed> {
        members.clear();
        match *operand {
            Operand::Nodes(ref range) => members.extend(&self.mentions[range.clone()]),
            Operand::Subgraph(number) => {
                self.spend(self.subgraphs[number].mentions.iter().map(|range| 1 + range.len()).sum(), offset)?;
                members.extend(self.subgraphs[number].mentions.iter().flat_map(|range| &self.mentions[range.clone()]));
                members.sort_unstable();
                members.dedup();
            }
        }
        Ok(())
    }

    fn add_edge(&mut self, ends: [usize; 2], label: Option<Label>, default: Option<Label>) {
        let new = self.edges.len();
        let key = if self.directed { ends } else { [ends[0].min(ends[1]), ends[0].max(ends[1])] };
        let number = if self.strict { *self.edge_numbers.entry(key).or_insert(new) } else { new };
        if number == new {
            self.edges.push((ends, default.unwrap_or(0)));
        }
        if let Some(label) = label {
            self.edges[number].1 = label;
        }
    }

    fn spend(&mut self, edges: usize, offset: usize) -> Result<(), Malformed> {
        self.allowance = self.allowance.checked_sub(edges).ok_or_else(|| {
            let what = "subgraphs and shared labels expand this graph";
            Malformed::new(offset, format!("{what} by more than the limit of {MAX_EXPANSION} edges"))
        })?;
        Ok(())
    }

    /// The hypergraph: first a unary edge for each labelled node, then the edges in written order.
    pub fn finish(mut self) -> Result<Graph, Malformed> {
        let length = |label: Label| self.labels[label].text.len();
        let names: Vec<usize> = self.labels.iter().map(|label| label.text.matches("\\N").count()).collect();
        let node_bytes = self.nodes.iter().map(|(name, label)| length(*label) + name.len() * names[*label]);
        let bytes = node_bytes.chain(self.edges.iter().map(|&(_, label)| length(label))).fold(0, usize::saturating_add);
        self.spend(bytes / BYTES_PER_EDGE, 0)?;

        let mut graph = Graph::new();
        let mut ids = Vec::with_capacity(self.nodes.len());
        for (name, label) in &self.nodes {
            let id = graph.node(name);
            ids.push(id);
            if let Some(label) = self.labels[*label].label(name) {
                graph.add_edge(&label, &[id]);
            }
        }
        for &([tail, head], label) in &self.edges {
            let label = self.labels[label].label("\\N");
            graph.add_edge(label.as_deref().unwrap_or(UNLABELLED), &[ids[tail], ids[head]]);
        }
        Ok(graph)
    }
}
