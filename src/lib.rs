//! Parsers for graphs.

#![no_std]

#[cfg(feature = "petgraph")]
extern crate alloc;
#[cfg(feature = "dynamic")]
extern crate std;

#[cfg(feature = "dynamic")]
pub mod dynamic;
#[cfg(feature = "petgraph")]
pub mod petgraph;

pub use hrg_runtime::budget::Budget;
pub use hrg_runtime::forest::{Count, Forest};
pub use hrg_runtime::{Derivation, EdgeId, ErrorKind, Graph, NodeId, NodeKeys, ParseError, Step, TextError};

/// Turns a hyperedge replacement grammar into a module with a parser.
#[macro_export]
macro_rules! hr_grammar {
    ($($grammar:tt)*) => {
        $crate::__private::hr_grammar! { $crate; $($grammar)* }
    };
}

/// Turns a string grammar with gaps, a linear context-free rewriting system, into a module with a parser.
///
/// ```
/// hrg::lcfrs_grammar! {
///     grammar cross;
///
///     S(x y z u): usize -> n:A(x, z) B(y, u) => { n };
///     A(x "a", y "a"): usize -> n:A(x, y) => { n + 1 };
///     A("a", "a"): usize -> () => { 1 };
///     B(x "b", y "b") -> B(x, y);
///     B("b", "b") -> ();
/// }
///
/// assert_eq!(cross::parse(&["a", "a", "b", "a", "a", "b"])?, 2);
/// assert!(cross::recognize(&["a", "a", "b", "a", "b"]).is_err());
/// # Ok::<(), hrg::ParseError>(())
/// ```
///
/// The module has `recognize`, `derive`, `parse`, `Parser` and `Rule`, and under `#[parser(glr)]` or
/// `#[parser(general)]` also `forest`. The manual is `docs/lcfrs.md`.
#[macro_export]
macro_rules! lcfrs_grammar {
    ($($grammar:tt)*) => {
        $crate::__private::lcfrs_grammar! { $crate; $($grammar)* }
    };
}

/// What only generated code and the command line call. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use hrg_macros::*;
    pub use hrg_runtime::*;

    /// What the command line needs of a grammar that is loaded at run time.
    #[cfg(feature = "dynamic")]
    pub mod loading {
        pub use crate::dynamic::internal::*;
    }
}
