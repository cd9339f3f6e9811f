//! Parsers for graphs, generated from hyperedge replacement grammars.
//!
//! [`hr_grammar!`] analyses a grammar at compile time and expands to a module with a typed parser. It accepts exactly
//! the grammar's language, in any order of edges, and in linear time unless you ask for the general method.
//!
//! ```
//! hrg::hr_grammar! {
//!     grammar tree;
//!
//!     Tree(): usize -> root(x) size:Below(x) => { size };
//!     Below(x): usize -> sizes:(child(x, y) size:Below(y))* => { 1 + sizes.iter().sum::<usize>() };
//! }
//!
//! assert_eq!(tree::parse(&"child(b, c) root(a) child(a, b)".parse()?)?, 3);
//! assert!(tree::parse(&"root(a) child(a, a)".parse()?).is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`lcfrs_grammar!`] does the same for string grammars with gaps. The types here are those that the generated modules
//! have in common, and [`Terminal`], [`FromParts`] and [`RuleSet`] are the bounds for code that serves any grammar. The
//! manual is in the package's `docs` folder, and begins with `tutorial.md`.
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `dynamic` | The module `dynamic`: grammars that are loaded at run time. It needs `std`. |
//! | `formats` | The module `formats`: graphs from files in graph text, DOT and PENMAN. It needs `std`. |
//! | `xml`, `json`, `csv` | `formats`, with BPMN and GraphML, with node-link JSON, or with CSV |
//! | `petgraph` | The module `petgraph`: parsing of that crate's graphs |

#![no_std]

#[cfg(feature = "petgraph")]
extern crate alloc;
#[cfg(feature = "dynamic")]
extern crate std;

#[cfg(feature = "dynamic")]
pub mod dynamic;
#[cfg(feature = "formats")]
pub mod formats;
#[cfg(feature = "petgraph")]
pub mod petgraph;

pub use hrg_general::budget::Budget;
pub use hrg_general::forest::{Count, Forest};
pub use hrg_lowered::Match;
pub use hrg_runtime::derivation::RuleSet;
pub use hrg_runtime::graph::{FromParts, Terminal};
pub use hrg_runtime::{Derivation, EdgeId, ErrorKind, Graph, NodeId, NodeKeys, ParseError, Step, TextError};

/// Turns a hyperedge replacement grammar into a module with a parser.
///
/// The module has the types `Edge`, `Graph`, `Rule`, `Derivation` and `Parser`, and the functions `recognize`, `derive`
/// and `parse`. A grammar that is not predictive is a compile error, unless it asks for the general method.
///
#[doc = include_str!("../docs/notation.md")]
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

/// Keeps the generated items that need the readers of files.
#[cfg(feature = "formats")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_formats {
    ($($items:tt)*) => { $($items)* };
}

/// Drops the generated items that need the readers of files.
#[cfg(not(feature = "formats"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_formats {
    ($($items:tt)*) => {};
}

/// The examples of the manual are tests.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($page:ident),*) => {$(
            #[doc = include_str!(concat!("../docs/", stringify!($page), ".md"))]
            mod $page {}
        )*};
    }

    #[doc = include_str!("../README.md")]
    mod readme {}

    pages!(
        architecture,
        bolinas,
        cli,
        conflicts,
        find,
        formats,
        general,
        lcfrs,
        limits,
        methods,
        performance,
        pictures,
        recipes,
        references,
        tutorial
    );
}

/// What only generated code and the command line call. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::__with_formats as with_formats;
    pub use hrg_macros::{hr_grammar, lcfrs_grammar};
    pub use hrg_runtime::{Cow, Derivation, Graph, Label, NodeId, ParseError, Vec};

    // One module for each method, whose root lists what the method's code calls.
    pub use hrg_general as general;
    pub use hrg_lcfrs as lcfrs;
    pub use hrg_runtime::predictive;

    // What stands around the parser of each method.
    pub use hrg_lowered as lowered;

    pub mod budget {
        pub use hrg_general::budget::Budget;
    }

    pub mod derivation {
        pub use hrg_runtime::derivation::{Part, RuleInfo, RuleSet, postorder, record};
    }

    pub mod error {
        pub use hrg_runtime::error::check_size;
    }

    pub mod forest {
        pub use hrg_general::forest::{Forest, restored};
    }

    #[cfg(feature = "formats")]
    pub mod formats {
        pub use hrg_formats::{Element, Error, FromDocument, ParsePayload, ReadPayload};
    }

    pub mod graph {
        pub use hrg_runtime::graph::{FromParts, Terminal};
    }

    pub mod ids {
        pub use hrg_runtime::ids::{edge, node, number};
    }

    pub mod input {
        pub use hrg_runtime::input::Input;
    }

    pub mod patterns {
        pub use hrg_runtime::text::patterns::{Attribute, Pattern, Pick, Test, Text};
    }

    pub mod values {
        pub use hrg_runtime::values::{
            ClonePayload, Counts, DebugPayload, PartialEqPayload, Stated, discard, entry, list, one, option, run,
        };
    }

    /// What the command line needs of a grammar that is loaded at run time.
    #[cfg(feature = "dynamic")]
    pub mod loading {
        pub use crate::dynamic::internal::*;
    }
}
