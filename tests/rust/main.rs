//! The Rust inside a grammar: generics, patterns, imports, lints and types of every shape.

#![deny(warnings, rust_2018_idioms, unused_lifetimes)]

mod generic_code;
mod generics;
mod loading;
mod patterns;
pub mod strict;
mod strings;
mod types;

/// Writes a grammar and its tests once for each method, in a module of the method's name.
macro_rules! under {
    ([$($method:ident),*] $grammar_macro:ident! $grammar:tt $tests:tt) => {
        $(crate::under!(@one $method $grammar_macro $grammar $tests);)*
    };
    (@one $method:ident $grammar_macro:ident { $($grammar:tt)* } { $($tests:tt)* }) => {
        mod $method {
            #[allow(unused_imports, clippy::wildcard_imports)]
            use super::*;

            hrg::$grammar_macro! { #[parser($method)] $($grammar)* }
            $($tests)*
        }
    };
}
use under;
