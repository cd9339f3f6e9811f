//! Other people's files as labelled graphs, with attributes and places.
//!
//! A file is decoded and cut into items ([`input`]), each of which its format's reader turns into the drafts of one or
//! more graphs. A finished one is a [`Document`], from which a grammar's patterns select a hypergraph.
//!
//! This crate is a part of `hrg` and has no stable interface of its own. Use `hrg::formats` instead.

#[cfg(feature = "bolinas")]
mod bolinas;
mod csv;
mod dot;
mod error;
mod format;
pub mod input;
mod json;
mod model;
mod open;
mod penman;
mod read;
mod recognize;
mod stream;
mod text;
mod typed;
#[cfg(feature = "xml")]
mod xml;

pub use error::Error;
pub use format::{Format, lists_nodes};
pub use model::{Document, Element, Selection, describe_rejection, format_of, pick, spelling};
pub use open::{Documents, Options, open};
pub use read::{Reading, Unreadable, read_item};
pub use stream::Stream;
pub use typed::{FromDocument, FromElement, ParsePayload, ReadPayload};
