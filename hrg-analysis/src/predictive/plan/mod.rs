//! A plan: plain data that says everything a predictive parser does.
//!
//! Both methods become the same kind of [`Machine`], which the macro compiles and the run-time loader interprets.

mod builder;
mod families;
mod indices;
mod liveness;
mod machine;
mod optimise;
mod psr;
mod ptd;

pub use machine::{Among, Block, BlockId, Event, Exit, FrameId, Machine, Op, Probe, Reg};

use super::attempt::Attempt;
use super::start::Determined;
use crate::grammar::TerminalId;
use crate::index::index;
use crate::ports::Ports;
use hrg_runtime::predictive::{Layout, StartNode};

index! {
    /// A lookup of a plan.
    LookupId for Lookup
}

/// A predictive parser.
#[derive(Clone, Debug)]
pub struct Plan {
    /// How many indices there are.
    pub layout: Layout,
    /// For each terminal, the indices that its edges are entered in.
    pub entries: Vec<Vec<Entry>>,
    /// The shapes of edge that are looked for.
    pub lookups: Vec<Lookup>,
    /// The start nodes, which the machine expects in its first registers.
    pub start_nodes: Vec<StartNode>,
    /// For each rule, the place in reading order of each written literal.
    pub reading: Vec<Vec<u16>>,
    /// The machine with every operation that any purpose needs.
    complete: Machine,
}

/// What a machine is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    /// The verdict alone.
    Recognize,
    /// The derivation too.
    Derive,
    /// Every move too.
    Trace,
}

/// An index that the edges of a terminal are entered in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    /// The index.
    pub index: Index,
    /// Whether the edge added last is at the front of its list, and not the one added first.
    pub newest_first: bool,
}

/// Where edges are kept. The numbers are those of [`Layout`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Index {
    /// By the node at a port where a member has at most one edge. Ports that never meet on a node share a column.
    Slot { column: usize, port: usize },
    /// Not kept but counted, for the test of a start node.
    Count { column: usize, port: usize },
    /// In a list for the node at a port.
    List { column: usize, link: usize, port: usize },
    /// In one list.
    Label { cursor: usize, link: usize },
    /// In a list for the nodes at several ports.
    Table { table: usize, link: usize, ports: Vec<usize> },
}

/// What a lookup wants at one port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Want {
    /// The node given as this key.
    Key(usize),
    /// A node not read yet. Equal numbers are the same node, and they count up from 0.
    New(usize),
    /// Any node.
    Any,
}

/// A shape of edge to look for.
#[derive(Clone, Debug)]
pub struct Lookup {
    /// The label.
    pub label: TerminalId,
    /// What is wanted at each port.
    pub wants: Vec<Want>,
    /// Where to look. It is never a count.
    pub index: Index,
}

impl Lookup {
    /// The first port with the same want as this one.
    pub fn first_like(&self, port: usize) -> usize {
        self.wants.iter().position(|want| *want == self.wants[port]).unwrap_or(port)
    }

    /// The port at which each new node first stands.
    pub fn new_ports(&self) -> impl Iterator<Item = usize> {
        (0..self.wants.len()).filter(|&port| matches!(self.wants[port], Want::New(_)) && self.first_like(port) == port)
    }

    /// The ports whose keys the index has not compared, each with its key.
    pub fn unchecked_keys(&self) -> impl Iterator<Item = (usize, usize)> {
        self.wants.iter().enumerate().filter_map(|(port, want)| match (*want, &self.index) {
            (Want::Key(key), Index::Slot { port: indexed, .. }) if port != *indexed => Some((port, key)),
            _ => None,
        })
    }

    /// The key that is wanted at a port.
    pub fn key_at(&self, port: usize) -> usize {
        self.wants[..port].iter().filter(|want| matches!(want, Want::Key(_))).count()
    }
}

impl Plan {
    /// The plan of an attempt that passed.
    pub(super) fn new(attempt: &Attempt<'_>, ports: &Ports, start_nodes: &[&Determined]) -> Self {
        let mut builder = builder::Builder::new(attempt);
        if attempt.control.top_down {
            ptd::lower(&mut builder)
        } else {
            psr::lower(&mut builder)
        }
        let (complete, shapes) = builder.finish();
        let mut indices = indices::Indices::new(attempt.reading.grammar, ports);
        let lookups = shapes.into_iter().map(|shape| indices.lookup(shape)).collect();
        let start_nodes = start_nodes.iter().map(|node| indices.start_node(node)).collect();
        let invert = |order: &Vec<u16>| {
            let mut places = order.clone();
            (0..).zip(order).for_each(|(place, &position)| places[usize::from(position)] = place);
            places
        };
        let reading = attempt.reading.orders.iter().map(invert).collect();
        Self { layout: indices.layout, entries: indices.entries, lookups, start_nodes, reading, complete }
    }

    /// The machine that does no more than a purpose needs.
    pub fn machine(&self, purpose: Purpose) -> Machine {
        optimise::optimise(self.complete.clone(), purpose)
    }
}
