//! The `Edge` enum of a graph grammar.

use crate::module::Context;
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

/// The enum, and the traits that mention its payloads. They stand where the user's names are seen.
pub fn definition(context: &Context<'_>) -> TokenStream {
    let terminals = &context.grammar.terminals;
    let variants = terminals.iter().map(|terminal| {
        let (name, docs) = (variant(context, terminal), &terminal.docs);
        let nodes = (0..terminal.arity).map(|_| code!(__runtime::NodeId));
        let fields = nodes.chain(terminal.payload.map(|payload| context.source.tokens(payload)));
        let shape = format!(" `{}({})`", terminal.name.text, vec!["_"; terminal.arity].join(", "));
        code! { #(#[doc = #docs])* #[doc = ""] #[doc = #shape] #name(#(#fields),*) }
    });
    let (derives, traits) = if terminals.iter().any(|terminal| terminal.payload.is_some()) {
        (None, Some(conditional_traits(context)))
    } else {
        (Some(code! { #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)] }), None)
    };
    code! {
        /// An edge: its label, its nodes, and then its payload if it has one.
        #derives
        pub enum Edge { #(#variants),* }
        #traits
    }
}

/// `Clone`, `Debug` and `PartialEq`, each of which holds only if the payloads have it. The `for<'a>` keeps a bound
/// that does not hold from being an error.
fn conditional_traits(context: &Context<'_>) -> TokenStream {
    let (mut clones, mut prints, mut comparisons) = (Vec::new(), Vec::new(), Vec::new());
    for terminal in &context.grammar.terminals {
        let name = variant(context, terminal);
        let fields =
            |prefix| (0..terminal.arity + usize::from(terminal.payload.is_some())).map(|i| local(prefix, i)).collect();
        let (a, b, text): (Vec<_>, Vec<_>, _) = (fields("__a"), fields("__b"), name.to_string());
        clones.push(code! { Self::#name(#(#a),*) => Self::#name(#(::core::clone::Clone::clone(#a)),*), });
        prints.push(code! { Self::#name(#(#a),*) => __f.debug_tuple(#text)#(.field(#a))*.finish(), });
        comparisons.push(code! { (Self::#name(#(#a),*), Self::#name(#(#b),*)) => true #(&& #a == #b)*, });
    }
    let payloads = context.grammar.terminals.iter().filter_map(|terminal| terminal.payload);
    let payloads: Vec<_> = payloads.map(|payload| context.source.tokens(payload)).collect();
    code! {
        #[automatically_derived]
        impl ::core::clone::Clone for Edge where #(for<'__a> #payloads: ::core::clone::Clone),* {
            fn clone(&self) -> Self {
                match self { #(#clones)* }
            }
        }
        #[automatically_derived]
        impl ::core::fmt::Debug for Edge where #(for<'__a> #payloads: ::core::fmt::Debug),* {
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                match self { #(#prints)* }
            }
        }
        #[automatically_derived]
        impl ::core::cmp::PartialEq for Edge where #(for<'__a> #payloads: ::core::cmp::PartialEq),* {
            #[allow(unreachable_patterns)]
            fn eq(&self, __other: &Self) -> ::core::primitive::bool {
                match (self, __other) { #(#comparisons)* _ => false }
            }
        }
    }
}

/// `Graph`, and what the runtime needs of `Edge`. They stand where the user's names are not seen.
pub fn implementation(context: &Context<'_>) -> TokenStream {
    let terminals = &context.grammar.terminals;
    let (mut labels, mut numbers, mut ports, mut builders) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (number, terminal) in terminals.iter().enumerate() {
        let (name, number) = (variant(context, terminal), Literal::usize_unsuffixed(number));
        let Terminal { spelling, arity, .. } = terminal;
        let nodes: Vec<_> = (0..*arity).map(|port| local("n", port)).collect();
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
        use super::Edge;

        /// A graph over this grammar's terminals.
        pub type Graph = rt::Graph<Edge>;

        const LABELS: &[rt::Label] = &[#(#labels),*];

        impl rt::graph::Terminal for Edge {
            const LABELS: &'static [rt::Label] = LABELS;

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
    let (id, name) = (code!(__runtime::ids::edge(#edge)), variant(context, terminal));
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
