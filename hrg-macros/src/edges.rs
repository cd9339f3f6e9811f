//! The `Edge` enum of a graph grammar.

use crate::context::{Context, InputTypes};
use crate::generics::Signature;
use hrg_analysis::grammar::{Terminal, variant_name};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::format_ident;

/// A terminal's variant.
pub fn variant(context: &Context<'_>, terminal: &Terminal) -> Ident {
    let mut name = context.source.item_name(&variant_name(&terminal.name.text), terminal.name.span);
    // The user wrote the label and not this name, so no lint about it is theirs to mend.
    name.set_span(proc_macro2::Span::mixed_site());
    name
}

/// A local variable: a prefix and a number.
pub fn local(prefix: &str, number: usize) -> Ident {
    format_ident!("{prefix}{number}", span = proc_macro2::Span::mixed_site())
}

/// So many local variables.
pub fn locals(prefix: &str, count: usize) -> Vec<Ident> {
    (0..count).map(|number| local(prefix, number)).collect()
}

/// The enum, and the traits that mention its payloads. They stand where the user's names are seen.
pub fn definition(context: &Context<'_>) -> TokenStream {
    let terminals = &context.grammar.terminals;
    let variants = terminals.iter().map(|terminal| {
        let name = variant(context, terminal);
        let docs = &terminal.docs;
        let nodes = (0..terminal.arity).map(|_| code!(__runtime::NodeId));
        let fields = nodes.chain(terminal.payload.map(|payload| context.source.tokens(payload)));
        let shape = format!(" `{}({})`", terminal.name.text, vec!["_"; terminal.arity].join(", "));
        code! { #(#[doc = #docs])* #[doc = ""] #[doc = #shape] #name(#(#fields),*) }
    });
    let has_payloads = terminals.iter().any(|terminal| terminal.payload.is_some());
    let derives =
        (!has_payloads).then(|| code! { #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)] });
    let traits = has_payloads.then(|| conditional_traits(context));
    let signature = context.generics.of_edge();
    let parameters = &signature.parameters;
    let bounds = signature.bounds();
    code! {
        /// An edge: its label, its nodes, and then its payload if it has one.
        #derives
        #[allow(explicit_outlives_requirements, clippy::type_complexity, clippy::type_repetition_in_bounds)]
        pub enum Edge<#parameters> #bounds { #(#variants),* }
        #traits
    }
}

/// `Clone`, `Debug` and `PartialEq`, each of which holds only if the payloads have it.
///
/// Each payload is reached through the runtime's trait with its terminal's number, which says why. The `for<'a>` keeps a
/// bound that does not hold from being an error, and the parentheses keep it apart from a `for<'a>` in the payload.
fn conditional_traits(context: &Context<'_>) -> TokenStream {
    let mut clones = Vec::new();
    let mut prints = Vec::new();
    let mut comparisons = Vec::new();
    let mut payloads = Vec::new();
    let mut numbers = Vec::new();
    for (number, terminal) in context.grammar.terminals.iter().enumerate() {
        let name = variant(context, terminal);
        let text = name.to_string();
        let [left, right] = ["__a", "__b"].map(|prefix| locals(prefix, terminal.arity));
        // Each holds the payload's part of an arm, or nothing.
        let [mut own, mut other, mut clone, mut print, mut equal] = [const { None }; 5];
        if let Some(payload) = terminal.payload {
            own = Some(code!(__own));
            other = Some(code!(__other));
            clone = Some(code!(__runtime::values::ClonePayload::<#number>::copy(__own)));
            print = Some(code!(.field(__runtime::values::DebugPayload::<#number>::shown(__own))));
            equal = Some(code!(&& __runtime::values::PartialEqPayload::<#number>::equals(__own, __other)));
            payloads.push(context.source.tokens(payload));
            numbers.push(number);
        }
        let pattern = code!(Self::#name(#(#left,)* #own));
        clones.push(code! { #pattern => Self::#name(#(*#left,)* #clone), });
        prints.push(code! { #pattern => __f.debug_tuple(#text)#(.field(#left))* #print.finish(), });
        comparisons.push(code! { (#pattern, Self::#name(#(#right,)* #other)) => true #(&& #left == #right)* #equal, });
    }
    let Signature { parameters, predicates } = context.generics.of_edge();
    let arguments = context.generics.edge_arguments();
    let head = |name: TokenStream, of_payload: TokenStream| {
        code! {
            #[automatically_derived]
            #[allow(unused_parens, single_use_lifetimes, clippy::type_complexity, clippy::type_repetition_in_bounds)]
            impl<#parameters> #name for Edge #arguments
            where #predicates #(for<'__a> (#payloads): __runtime::values::#of_payload<#numbers>),*
        }
    };
    let clone = head(code!(::core::clone::Clone), code!(ClonePayload));
    let debug = head(code!(::core::fmt::Debug), code!(DebugPayload));
    let partial_eq = head(code!(::core::cmp::PartialEq), code!(PartialEqPayload));
    code! {
        #clone {
            fn clone(&self) -> Self {
                match self { #(#clones)* }
            }
        }
        #debug {
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                match self { #(#prints)* }
            }
        }
        #partial_eq {
            #[allow(unreachable_patterns)]
            fn eq(&self, __edge: &Self) -> ::core::primitive::bool {
                match (self, __edge) { #(#comparisons)* _ => false }
            }
        }
    }
}

/// `Graph`, and what the runtime needs of `Edge`. They stand in the inner module.
pub fn implementation(context: &Context<'_>) -> TokenStream {
    let InputTypes { parameters, edge, .. } = context.input_types();
    let traits = traits_with(context, crate::patterns::table(context));
    code! {
        use super::Edge;

        /// A graph over this grammar's terminals.
        pub type Graph<#parameters> = rt::Graph<#edge>;

        #traits
    }
}

/// `LABELS`, and the runtime's traits, for an `Edge` that is never read from a file.
pub fn traits(context: &Context<'_>) -> TokenStream {
    traits_with(context, None)
}

fn traits_with(context: &Context<'_>, patterns: Option<TokenStream>) -> TokenStream {
    let terminals = &context.grammar.terminals;
    let InputTypes { parameters, bounds, edge, .. } = context.input_types();
    let mut labels = Vec::new();
    let mut numbers = Vec::new();
    let mut ports = Vec::new();
    let mut builders = Vec::new();
    for (number, terminal) in terminals.iter().enumerate() {
        let name = variant(context, terminal);
        let number = Literal::usize_unsuffixed(number);
        let Terminal { spelling, arity, .. } = terminal;
        let nodes = locals("n", *arity);
        labels.push(code! { rt::Label { text: rt::Cow::Borrowed(#spelling), arity: #arity } });
        numbers.push(code! { Self::#name(..) => #number, });
        ports.extend((*arity > 0).then(|| code! { Self::#name(#(#nodes,)* ..) => [#(#nodes),*][port], }));
        builders.push(code! { (#number, &[#(#nodes),*]) => Some(Self::#name(#(#nodes),*)), });
    }
    let from_parts = terminals.iter().all(|terminal| terminal.payload.is_none()).then(|| {
        code! {
            impl rt::graph::FromParts for Edge {
                fn from_parts(label: u32, nodes: &[rt::NodeId]) -> Option<Self> {
                    match (label, nodes) { #(#builders)* _ => None }
                }
            }
        }
    });
    code! {
        pub(super) const LABELS: &[rt::Label] = &[#(#labels),*];

        impl<#parameters> rt::graph::Terminal for #edge #bounds {
            const LABELS: &'static [rt::Label] = LABELS;
            #patterns

            #[inline]
            fn label(&self) -> u32 {
                match *self { #(#numbers)* }
            }

            #[inline]
            fn node(&self, port: usize) -> rt::NodeId {
                match *self { #(#ports)* _ => rt::NodeId::new(usize::MAX) }
            }
        }
        #from_parts
    }
}

/// The value of a terminal literal in an action: its payload, or else its id.
pub fn value(context: &Context<'_>, terminal: &Terminal, edge: &TokenStream) -> TokenStream {
    let id = code!(__runtime::ids::edge(#edge));
    let name = variant(context, terminal);
    if terminal.payload.is_none() {
        return id;
    }
    code! {
        match &__input.edges()[#id.index()] {
            Edge::#name(.., __payload) => __payload,
            _ => ::core::unreachable!(),
        }
    }
}
