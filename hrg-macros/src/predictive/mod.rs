//! Compiles the plan of a PSR or PTD parser to straight-line code.

mod cases;
mod indices;
mod lookups;
mod machine;
mod names;
mod parser;
mod splitting;
mod structure;

pub use parser::backend;
