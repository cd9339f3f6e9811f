//! The `hrg` command line.

fn main() {}
