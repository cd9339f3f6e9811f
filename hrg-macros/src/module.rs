//! The module that a grammar expands to, as far as graph and string grammars have it in common.
//!
//! It sees the names of its parent, for the sake of types and actions, and there the runtime is `__runtime`. All else
//! stands in an inner module, where the runtime is `rt`. That sees no names of the user's, unless the bounds of `Edge`
//! need them.

use crate::context::{Backend, Context, Notation};
use crate::generics::Signature;
use crate::{entry, find, rule_enum};
use proc_macro2::{Ident, Span, TokenStream};

/// What the outer module takes from the inner one under every method.
const COMMON_EXPORTS: [&str; 5] = ["Derivation", "Parser", "Rule", "derive", "recognize"];

/// The whole module. Without a backend the grammar has an error, and the module is a stub that keeps the rest of
/// the user's code from giving more errors.
pub fn module(context: &Context<'_>, notation: &Notation<'_>, backend: Option<Backend>) -> TokenStream {
    let Context { source, grammar, generics } = context;
    let Notation { items, inner_items, input_type, .. } = notation;
    let header = &grammar.header;
    let hrg = &source.hrg;
    let parse = entry::parse(context, notation, backend.as_ref());
    let finders = find::functions(context, notation, backend.is_some());
    let rules = rule_enum::rules(context, notation);

    let input = notation.input();
    let signature = generics.of_input();
    let parameters = &signature.parameters;
    let bounds = signature.bounds();
    let Backend { summary, items: parser, exports, .. } = backend.unwrap_or_else(|| stub(&signature, input_type));
    let exports = COMMON_EXPORTS.iter().chain(notation.exports).chain(exports);
    let exports = exports.map(|name| Ident::new(name, Span::mixed_site()));

    let name = source.item_name(&header.name.text, header.name.span);
    let docs = &header.docs;
    let attributes = header.attributes.iter().map(|&span| source.tokens(span));
    let visibility = header.visibility.map(|span| source.tokens(span));
    let imports = header.imports.iter().map(|&span| source.tokens(span));
    let names_for_bounds = generics.edge_needs_names().then(|| names_for_bounds(hrg));
    let inner_module = |name: TokenStream, items: TokenStream| {
        code! {
            #[allow(unused, single_use_lifetimes, unused_lifetimes, elided_lifetimes_in_paths)]
            #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
            mod #name {
                use #hrg::__private as rt;
                #names_for_bounds
                #items
            }
        }
    };
    let plain = notation.plain_items.clone().map(|items| inner_module(code!(__plain), items));
    let inner = code! {
        #inner_items
        #rules
        #parser

        /// Decides whether the input is in the language.
        ///
        /// # Errors
        ///
        /// Says where and why it is not.
        pub fn recognize<#parameters>(#input: #input_type) -> Result<(), rt::ParseError> #bounds {
            Parser::new().recognize(#input)
        }

        /// Finds how the grammar makes the input.
        ///
        /// # Errors
        ///
        /// Says where and why it is not in the language.
        pub fn derive<#parameters>(#input: #input_type) -> Result<Derivation, rt::ParseError> #bounds {
            Parser::new().derive(#input)
        }
    };
    let inner = inner_module(code!(__generated), inner);
    code! {
        #(#[doc = #docs])*
        #[doc = ""]
        #[doc = #summary]
        #[allow(dead_code, private_bounds, private_interfaces, unnameable_types, unreachable_pub)]
        #[allow(unused_imports, unused_qualifications)]
        #(#attributes)*
        #visibility mod #name {
            #[allow(clippy::wildcard_imports)]
            use super::*;
            use #hrg::__private as __runtime;
            #(#imports)*
            pub use self::__generated::{#(#exports),*};

            #items
            #parse
            #finders
            #inner
            #plain
        }
    }
}

/// Lets the inner module see the user's names, but for those that its own code uses.
fn names_for_bounds(hrg: &TokenStream) -> TokenStream {
    code! {
        use self::__names::*;
        mod __names {
            pub(super) use super::super::*;
            pub(super) use #hrg::__private as rt;
            pub(super) use ::core::prelude::v1::{Default, Err, None, Ok, Option, Result, Some};
            pub(super) use ::core::primitive::{bool, u8, u16, u32, u64, usize};
        }
    }
}

fn stub(signature: &Signature, input: &TokenStream) -> Backend {
    let parameters = &signature.parameters;
    let bounds = signature.bounds();
    let items = code! {
        /// A stand-in.
        #[derive(Clone, Debug, Default)]
        pub struct Parser;

        #[allow(missing_docs)]
        impl Parser {
            pub fn new() -> Self { Self }
            pub fn with_budget<B>(self, _: B) -> Self { self }
            pub fn recognize<#parameters>(&mut self, _: #input) -> Result<(), rt::ParseError> #bounds { unreachable!() }
            pub fn derive<#parameters>(&mut self, _: #input) -> Result<Derivation, rt::ParseError> #bounds { unreachable!() }
        }
    };
    Backend { summary: " The grammar has an error.".to_string(), items, exports: &[], log: None }
}
