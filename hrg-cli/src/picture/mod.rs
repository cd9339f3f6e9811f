//! Pictures: what they show, and how they become DOT or SVG.
//!
//! `graph`, `parts` and `tree` make a `model`. `dot` writes that as it is. For `svg`, it is cut into `floors`, each of
//! which gets a `layout`, and these are joined to a `scene`.

mod curves;
mod dot;
mod floors;
mod graph;
mod layout;
mod model;
mod nesting;
mod parts;
mod scene;
mod sizes;
mod svg;
mod tree;

pub use dot::write as write_dot;
pub use graph::{Sheet, graph};
pub use model::{Flow, Form, Line, Panel, Picture, Tone};
pub use parts::{Parts, Roots};
pub use svg::Page;
pub use tree::derivation;
