//! Nodes and labels as text: the numbers and names of nodes, graph text such as `root(a) holds(a, b)`, and the patterns
//! that pick terminals.
//!
//! This crate is a part of `hrg` and has no stable interface of its own. Depend on `hrg` instead.

#![no_std]

extern crate alloc;

mod error;
pub mod ids;
mod name;
pub mod names;
pub mod patterns;
mod reader;

pub use error::TextError;
pub use name::{Name, unescape, unquote};
pub use reader::Reader;
