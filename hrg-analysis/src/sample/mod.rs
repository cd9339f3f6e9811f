//! Random members of a grammar's language, of about a wanted size.

mod graph;
mod growth;
mod random;
mod references;
mod sampler;
mod sizes;

pub use graph::{MAX_SIZE, Sample};
pub use sampler::Sampler;
