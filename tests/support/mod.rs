//! Random grammars and graphs, and a brute-force oracle. None of it uses the library.

#![allow(dead_code, reason = "each test binary uses a part")]

pub mod dice;
pub mod graphs;
pub mod model;
pub mod oracle;
pub mod random;
pub mod real;
pub mod slips;
