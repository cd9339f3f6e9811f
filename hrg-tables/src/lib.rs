//! The tables that the analysis writes, and that the general parser and the string parsers read.
//!
//! They stand apart from those parsers so that the macros need not wait for them: a clean build compiles the analysis
//! and the parsers side by side.
//!
//! This crate is a part of `hrg` and has no stable interface of its own. Depend on `hrg` instead.

#![no_std]

extern crate alloc;

pub mod general;
pub mod lcfrs;
pub mod looks;
pub mod recipes;
pub mod references;
