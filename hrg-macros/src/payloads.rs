//! How the payloads of `Edge` are made from the nodes and edges of a file.

use crate::context::Context;
use crate::edges::{locals, variant};
use crate::generics::Signature;
use proc_macro2::{Literal, TokenStream};

/// `FromDocument` for an `Edge` with payloads, which holds only if they can be read. Without payloads the library has
/// it. It stands where the user's names are seen, and vanishes unless `hrg` has the feature `formats`.
pub fn from_document(context: &Context<'_>) -> Option<TokenStream> {
    let mut arms = Vec::new();
    let mut bounds = Vec::new();
    for (number, terminal) in context.grammar.terminals.iter().enumerate() {
        let name = variant(context, terminal);
        let number = Literal::usize_unsuffixed(number);
        let nodes = locals("__n", terminal.arity);
        let payload = terminal.payload.map(|payload| {
            let payload = context.source.tokens(payload);
            let attribute = terminal.from.iter();
            let reader = if terminal.from.is_some() { code!(ParsePayload) } else { code!(ReadPayload) };
            // `for<'__a>` keeps a bound that does not hold from being an error.
            bounds.push(code!(for<'__a> (#payload): __runtime::formats::#reader<#number>));
            code!(__runtime::formats::#reader::<#number>::read(__element #(, #attribute)*)?)
        });
        arms.push(code! { (#number, &[#(#nodes),*]) => Self::#name(#(#nodes,)* #payload), });
    }
    let Signature { parameters, predicates } = context.generics.of_edge();
    let arguments = context.generics.edge_arguments();
    (!bounds.is_empty()).then(|| {
        code! {
            __runtime::with_formats! {
                #[automatically_derived]
                #[allow(unused_parens, single_use_lifetimes, unreachable_code)]
                #[allow(clippy::type_complexity, clippy::type_repetition_in_bounds, clippy::used_underscore_binding)]
                impl<#parameters> __runtime::formats::FromDocument for Edge #arguments where #predicates #(#bounds),* {
                    fn from_document(
                        __terminal: ::core::primitive::u32,
                        __nodes: &[__runtime::NodeId],
                        __element: __runtime::formats::Element<'_>,
                    ) -> ::core::result::Result<Self, __runtime::formats::Error> {
                        ::core::result::Result::Ok(match (__terminal, __nodes) { #(#arms)* _ => ::core::unreachable!() })
                    }
                }
            }
        }
    })
}
