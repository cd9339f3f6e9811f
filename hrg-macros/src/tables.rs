//! The tables of `hrg-lowered` as constant expressions.

use crate::rule_enum::infos;
use hrg_tables::looks::{Allowed, Looks};
use hrg_tables::recipes::{Pick, Recipe, Restoration, Target};
use hrg_tables::references::{Condition, Projection, Reference, SharedKind, Sort};
use proc_macro2::TokenStream;
use quote::ToTokens;

/// A reference to a slice that lives for ever, even if its items have destructors.
fn slice<T>(items: &[T], item: impl Fn(&T) -> TokenStream) -> TokenStream {
    let items = items.iter().map(item);
    code!(const { &[#(#items),*] })
}

fn borrowed<T>(items: &[T], item: impl Fn(&T) -> TokenStream) -> TokenStream {
    let slice = slice(items, item);
    code!(rt::Cow::Borrowed(#slice))
}

fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| code!(None), |value| code!(Some(#value)))
}

/// A `&[Restoration]`.
pub fn restorations(restorations: &[Restoration]) -> TokenStream {
    slice(restorations, |Restoration { from, recipes, to }| {
        let [from, to] = [from, to].map(|rules| infos(rules));
        let recipes = borrowed(recipes, recipe);
        code! {
            rt::lowered::Restoration {
                from: rt::Cow::Borrowed(const { &#from }),
                recipes: #recipes,
                to: rt::Cow::Borrowed(const { &#to }),
            }
        }
    })
}

fn recipe(recipe: &Recipe) -> TokenStream {
    match recipe {
        Recipe::Absorbed => code!(rt::lowered::Recipe::Absorbed),
        Recipe::Record { rule, picks } => {
            let picks = borrowed(picks, pick);
            code!(rt::lowered::Recipe::Record { rule: #rule, picks: #picks })
        }
        Recipe::Rounds { first, more, end, nodes } => {
            let nodes = borrowed(nodes, pick);
            code!(rt::lowered::Recipe::Rounds { first: #first, more: #more, end: #end, nodes: #nodes })
        }
    }
}

fn pick(pick: &Pick) -> TokenStream {
    let target = |Target { edge, nth }| code!(rt::lowered::Target { edge: #edge, nth: #nth });
    let (name, fields) = match *pick {
        Pick::Own(word) => (code!(Own), vec![code!(#word)]),
        Pick::Target(node) => (code!(Target), vec![target(node)]),
        Pick::SharedPart(node) => (code!(SharedPart), vec![target(node)]),
        Pick::Condition(node, column) => (code!(Condition), vec![target(node), code!(#column)]),
    };
    code!(rt::lowered::Pick::#name(#(#fields),*))
}

/// A `&[Projection]`.
pub fn projections(projections: &[Projection]) -> TokenStream {
    slice(projections, |Projection { kept, references, sorts, column, joins }| {
        let kept = borrowed(kept, |port| code!(#port));
        let references = borrowed(references, |Reference { port, shared }| {
            let shared = option(*shared);
            code!(rt::lowered::Reference { port: #port, shared: #shared })
        });
        let sorts = borrowed(sorts, |Sort { label, conditions }| {
            let conditions = borrowed(
                conditions,
                |Condition { port, column }| code!(rt::lowered::Condition { port: #port, column: #column }),
            );
            code!(rt::lowered::Sort { label: #label, conditions: #conditions })
        });
        let column = option(*column);
        code!(rt::lowered::Projection { kept: #kept, references: #references, sorts: #sorts, column: #column, joins: #joins })
    })
}

/// A `&[SharedKind]`.
pub fn shared_kinds(kinds: &[SharedKind]) -> TokenStream {
    slice(kinds, |SharedKind { name, marker, cyclic, referrer: (label, port) }| {
        let name = &**name;
        code! {
            rt::lowered::SharedKind { name: rt::Cow::Borrowed(#name), marker: #marker, cyclic: #cyclic, referrer: (#label, #port) }
        }
    })
}

/// An `Option<Looks>`.
pub fn looks(looks: Option<&Looks>) -> TokenStream {
    option(looks.map(|Looks { bits, boxes, markers }| {
        let bits = borrowed(bits, |ports| borrowed(ports, |&bit| option(bit)));
        let boxes = borrowed(boxes, |Allowed { zero, one, many }| {
            // Most ports may be absent, so this is the shorter number.
            let needed = !zero;
            code!(rt::lowered::Allowed { zero: !#needed, one: #one, many: #many })
        });
        code!(rt::lowered::Looks { bits: #bits, boxes: #boxes, markers: #markers })
    }))
}
