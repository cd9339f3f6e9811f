//! The two formats in XML: BPMN and GraphML.

mod bpmn;
mod cursor;
mod entities;
mod graphml;
mod namespaces;
mod walk;

pub use bpmn::Bpmn;
pub use graphml::GraphMl;
pub use walk::read;
