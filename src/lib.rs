//! Parsers for graphs.

#![no_std]

#[cfg(feature = "dynamic")]
extern crate std;

pub use hrg_runtime::{Derivation, EdgeId, ErrorKind, Graph, NodeId, NodeKeys, ParseError, Step, TextError};

/// Turns a hyperedge replacement grammar into a module with a parser.
#[macro_export]
macro_rules! hr_grammar {
    ($($grammar:tt)*) => {
        $crate::__private::hr_grammar! { $crate; $($grammar)* }
    };
}

/// What only generated code and the command line call. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use hrg_macros::*;
    pub use hrg_runtime::*;
}
