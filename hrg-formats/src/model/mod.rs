//! What all formats are read into: nodes and edges, each with attributes and a place. One attribute is the label.

mod attributes;
mod document;
mod draft;
mod element;
mod selection;

pub use attributes::{List, Setting};
pub use document::{Document, format_of};
pub use draft::{Draft, Elements};
pub use element::{Element, Origin, pick, spelling};
pub use selection::{Selection, describe_rejection};
