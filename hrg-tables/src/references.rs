//! What the analysis has found out about a grammar's references.

use alloc::borrow::Cow;
use hrg_runtime::Label;

/// All that concerns the references of one grammar.
#[derive(Clone, Debug)]
pub struct References {
    /// The terminals as they are written.
    pub labels: Cow<'static, [Label]>,
    /// What becomes of the edges of each.
    pub projections: Cow<'static, [Projection]>,
    /// How many of them are conditions.
    pub columns: usize,
    /// The shared nonterminals.
    pub shared: Cow<'static, [SharedKind]>,
}

/// What becomes of the edges with one label.
#[derive(Clone, Debug)]
pub struct Projection {
    /// The ports that stay.
    pub kept: Cow<'static, [usize]>,
    /// The other ports.
    pub references: Cow<'static, [Reference]>,
    /// The labels that they can get. An edge gets the first whose conditions it meets.
    pub sorts: Cow<'static, [Sort]>,
    /// The label's number among the conditions, if it is one.
    pub column: Option<usize>,
    /// Whether they can connect two nodes of a shared part.
    pub joins: bool,
}

/// A port with `&`.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    /// The port.
    pub port: usize,
    /// What is called on it, as a position in [`References::shared`].
    pub shared: Option<u32>,
}

/// A label of the projection.
#[derive(Clone, Debug)]
pub struct Sort {
    /// Its number.
    pub label: u32,
    /// What its edges meet.
    pub conditions: Cow<'static, [Condition]>,
}

/// The node at a port has an edge with some label.
#[derive(Clone, Copy, Debug)]
pub struct Condition {
    /// The port.
    pub port: usize,
    /// The label's [`Projection::column`].
    pub column: usize,
}

/// A nonterminal that is called on references.
#[derive(Clone, Debug)]
pub struct SharedKind {
    /// Its name.
    pub name: Cow<'static, str>,
    /// The label that marks its nodes in the projection.
    pub marker: u32,
    /// Whether a part may lead back to itself.
    pub cyclic: bool,
    /// A terminal and a port that call it. Messages show the marker so.
    pub referrer: (u32, usize),
}
