//! One module for each command.

pub mod check;
pub mod convert;
pub mod draw;
pub mod find;
mod load;
pub mod parse;
pub mod sample;
