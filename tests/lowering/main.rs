//! References, shared parts, merged nodes and undirected edges, under every method.

#[path = "../support/mod.rs"]
mod support;

mod agreement;
mod compiled;
mod jobs;
mod mistakes;
mod random;
mod rejections;
mod samples;
mod slips;
mod values;
