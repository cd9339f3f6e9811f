//! Graphs from files: graph text, DOT and PENMAN, and with further features BPMN, GraphML, node-link JSON and CSV.
//!
//! [`open`] gives the graphs of a file, each as a [`Document`] whose nodes and edges have labels, attributes and places.
//! `docs/formats.md` says how each format is read.

pub use hrg_formats::{Document, Documents, Element, Error, Format, Options, open};
