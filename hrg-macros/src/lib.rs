//! The procedural macros of `hrg`: Rust tokens → syntax, and plan → Rust code.
//!
//! This crate is a part of `hrg` and has no stable interface of its own. Depend on `hrg` instead.

/// `quote!` with names that neither see nor hide the user's variables.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

mod actions;
mod context;
mod edges;
mod entry;
mod find;
mod general;
mod generics;
mod graph_grammar;
mod input;
mod lcfrs;
mod lifetimes;
mod module;
mod needs;
mod parser;
mod patterns;
mod payloads;
mod predictive;
mod report;
mod rule_enum;
mod rust;
#[cfg(test)]
mod snapshot_tests;
mod source;
mod tables;

/// Expands `hrg::hr_grammar!`, which puts the path of its crate and a `;` before the user's tokens.
#[proc_macro]
pub fn hr_grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    graph_grammar::expand(input.into()).into()
}

/// Expands `hrg::lcfrs_grammar!`, which puts the path of its crate and a `;` before the user's tokens.
#[proc_macro]
pub fn lcfrs_grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    lcfrs::expand(input.into()).into()
}
