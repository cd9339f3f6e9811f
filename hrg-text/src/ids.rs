//! The numbers of nodes and edges.

/// The most nodes, and the most edges, that a parser takes. The numbers above it serve as marks.
pub const MAX_IDS: usize = (1 << 31) - 1;

/// Stands where there is no node, edge or label.
pub const NONE: u32 = u32::MAX;

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The id with this index. An index that needs more than 32 bits gives an id that no graph has.
            #[inline]
            #[must_use]
            pub const fn new(index: usize) -> Self {
                Self(if index > NONE as usize { NONE } else { index as u32 })
            }

            /// How many were added to the graph before this one.
            #[inline]
            #[must_use]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl core::fmt::Display for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

id! {
    /// A node of a graph. Nodes are numbered from 0 in the order in which they were added.
    ///
    /// ```
    /// assert_eq!(hrg::NodeId::new(3).index(), 3);
    /// ```
    NodeId
}

id! {
    /// An edge of a graph. Edges are numbered from 0 in the order in which they were added.
    ///
    /// ```
    /// assert_eq!(hrg::EdgeId::new(3).index(), 3);
    /// ```
    EdgeId
}

/// The node with this number.
#[inline]
pub const fn node(number: u32) -> NodeId {
    NodeId(number)
}

/// The edge with this number.
#[inline]
pub const fn edge(number: u32) -> EdgeId {
    EdgeId(number)
}

/// The number of a node.
#[inline]
pub const fn number(node: NodeId) -> u32 {
    node.0
}
