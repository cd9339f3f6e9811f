//! A graph while it is being read. Its places are offsets in its item, which is short enough for 32 bits.

use hrg_runtime::NodeId;
use hrg_runtime::names::Interner;

use super::attributes::{Attributes, List};
use crate::input::Malformed;

/// What nodes and edges both have.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub attributes: List,
    pub offset: u32,
}

/// The nodes and edges of a graph, without the names of the nodes.
#[derive(Clone, Debug, Default)]
pub struct Elements {
    pub attributes: Attributes,
    /// Empty in a format that does not list its nodes.
    pub nodes: Vec<Mark>,
    pub edges: Vec<Mark>,
    /// The nodes of all edges, one edge after another.
    ends: Vec<NodeId>,
    /// Where the nodes of each edge stop. It is filled in only up to the last edge that has not two, and so takes no
    /// room in most large graphs.
    stops: Vec<u32>,
}

impl Elements {
    #[inline]
    pub fn add_edge(&mut self, attributes: List, ends: &[NodeId], offset: usize) {
        if ends.len() != 2 {
            for edge in self.stops.len()..self.edges.len() {
                self.stops.push(self.start(edge) as u32 + 2);
            }
            self.stops.push((self.ends.len() + ends.len()) as u32);
        }
        ends.iter().for_each(|&node| self.ends.push(node));
        self.edges.push(Mark { attributes, offset: offset as u32 });
    }

    /// Adds an edge that has nothing but a label.
    #[inline]
    pub fn add_labelled(&mut self, label: &str, ends: &[NodeId], offset: usize) {
        let attributes = self.attributes.only_label(label);
        self.add_edge(attributes, ends, offset);
    }

    /// The nodes of an edge.
    #[inline]
    pub fn ends(&self, edge: usize) -> &[NodeId] {
        let start = self.start(edge);
        &self.ends[start..self.stops.get(edge).map_or(start + 2, |&stop| stop as usize)]
    }

    /// Where the nodes of an edge begin.
    #[inline]
    fn start(&self, edge: usize) -> usize {
        let listed = edge.min(self.stops.len());
        listed.checked_sub(1).map_or(0, |last| self.stops[last] as usize) + 2 * (edge - listed)
    }
}

#[derive(Debug, Default)]
pub struct Draft {
    pub name: Option<String>,
    /// Where the graph begins.
    pub offset: usize,
    pub names: Interner,
    pub elements: Elements,
    /// The first thing that is wrong with it.
    pub fault: Option<Malformed>,
    pub warnings: Vec<Malformed>,
}

impl Draft {
    /// The one graph that `read` makes.
    pub fn read(read: impl FnOnce(&mut Draft) -> Result<(), Malformed>) -> Draft {
        let mut draft = Draft::default();
        draft.fault = read(&mut draft).err();
        draft
    }

    /// Stands for a fault that lies in no graph.
    pub fn failed(fault: Malformed) -> Draft {
        Draft { offset: fault.offset, fault: Some(fault), ..Draft::default() }
    }

    /// The node of this name, in a format that does not list its nodes.
    pub fn end(&mut self, name: &str) -> NodeId {
        NodeId::new(self.names.intern(name) as usize)
    }

    /// The node of this name, in a format that lists its nodes. If it is new, it gets these attributes and this place.
    #[inline]
    pub fn node(&mut self, name: &str, attributes: List, offset: usize) -> NodeId {
        let node = self.names.intern(name) as usize;
        if node == self.elements.nodes.len() {
            self.elements.nodes.push(Mark { attributes, offset: offset as u32 });
        }
        NodeId::new(node)
    }

    /// Adds a node that must be new.
    #[cfg(any(feature = "json", feature = "xml"))]
    pub fn declare(&mut self, name: &str, attributes: List, offset: usize) -> Result<NodeId, Malformed> {
        let next = self.elements.nodes.len();
        match self.node(name, attributes, offset) {
            node if node.index() == next => Ok(node),
            _ => Err(Malformed::new(offset, format!("two nodes have the id `{}`", crate::input::excerpt(name)))),
        }
    }

    /// The node that an edge names, which must have been declared.
    #[cfg(any(feature = "json", feature = "xml"))]
    pub fn declared(&self, name: &str, offset: usize) -> Result<NodeId, Malformed> {
        let lacking = || Malformed::new(offset, format!("this graph has no node `{}`", crate::input::excerpt(name)));
        self.names.find(name).map(|node| NodeId::new(node as usize)).ok_or_else(lacking)
    }
}
