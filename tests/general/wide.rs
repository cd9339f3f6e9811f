//! Wide nodes.
