//! Graphs from files: graph text, DOT and PENMAN, and with further features BPMN, GraphML, node-link JSON and CSV.
//!
//! [`open`] gives the graphs of a file, each as a [`Document`], whose nodes and edges have labels, attributes and places.
//! A grammar's patterns pick its terminals out of them. `docs/formats.md` says how each format is read.
//!
//! ```no_run
//! hrg::hr_grammar! {
//!     grammar route;
//!     #[from(km)] terminal road(_, _): f64 = _;
//!     Route(): f64 -> a:road(x, y) b:road(y, z) => { a + b };
//! }
//!
//! for document in hrg::formats::open("roads.dot")? {
//!     let document = document?;
//!     let graph: route::Graph = document.to_graph()?;
//!     println!("{} km", route::parse(&graph).map_err(|error| document.explain(&graph, &error))?);
//! }
//! # Ok::<(), hrg::formats::Error>(())
//! ```

pub use hrg_formats::{Document, Documents, Element, Error, Format, FromDocument, FromElement, Options, open};
