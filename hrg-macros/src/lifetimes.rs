//! Finds the lifetimes in a payload that `Edge` cannot have.
//!
//! The compiler would find them too, but would advise changes to an enum that the user has not written.

use crate::generics::Generics;
use crate::source::Source;
use hrg_analysis::Grammar;
use hrg_analysis::syntax::{self, Parsed};
use proc_macro2::Span;
use syn::{GenericArgument, Lifetime, PathArguments, Type, TypeParamBound};

/// A lifetime as written. A reference without one has the name `'_`.
struct Use {
    name: String,
    place: Span,
}

impl Use {
    fn of(lifetime: &Lifetime) -> Self {
        Self { name: lifetime.to_string(), place: lifetime.apostrophe }
    }
}

/// Refuses the first lifetime of a payload that is left out or not declared.
pub fn check_payloads(source: &Source, grammar: &Grammar, generics: &Generics) -> Parsed<()> {
    for payload in grammar.terminals.iter().filter_map(|terminal| terminal.payload) {
        let mut uses = Vec::new();
        if let Ok(ty) = syn::parse2(source.tokens(payload)) {
            collect(&ty, &mut uses);
        }
        let is_known = |name: &str| name == "'static" || generics.declares(name);
        let Some(Use { name, place }) = uses.into_iter().find(|found| !is_known(&found.name)) else { continue };
        let module = &grammar.header.name.text;
        let place = source.locate(place, payload).unwrap_or(payload);
        let error = if name == "'_" {
            syntax::error(place, "a payload that borrows must name its lifetime")
                .help(format!("write `'graph` or `'static` here, or declare one: `grammar {module}<'a>;`"))
        } else {
            syntax::error(place, format!("the lifetime `{name}` is not declared"))
                .help(format!("write `grammar {module}<{name}>;`"))
        };
        return Err(Box::new(error));
    }
    Ok(())
}

/// Leaves out the signatures of functions and the arguments of traits, which can have lifetimes of their own.
fn collect(ty: &Type, uses: &mut Vec<Use>) {
    match ty {
        Type::Reference(reference) => {
            let unnamed = || Use { name: "'_".to_string(), place: reference.and_token.span };
            uses.push(reference.lifetime.as_ref().map_or_else(unnamed, Use::of));
            collect(&reference.elem, uses);
        }
        Type::Path(path) => path.path.segments.iter().for_each(|segment| collect_arguments(&segment.arguments, uses)),
        Type::TraitObject(object) => {
            for bound in &object.bounds {
                if let TypeParamBound::Lifetime(lifetime) = bound {
                    uses.push(Use::of(lifetime));
                }
            }
        }
        Type::Tuple(tuple) => tuple.elems.iter().for_each(|element| collect(element, uses)),
        Type::Array(array) => collect(&array.elem, uses),
        Type::Group(group) => collect(&group.elem, uses),
        Type::Paren(paren) => collect(&paren.elem, uses),
        Type::Ptr(pointer) => collect(&pointer.elem, uses),
        Type::Slice(slice) => collect(&slice.elem, uses),
        _ => {}
    }
}

fn collect_arguments(arguments: &PathArguments, uses: &mut Vec<Use>) {
    let PathArguments::AngleBracketed(arguments) = arguments else { return };
    for argument in &arguments.args {
        match argument {
            GenericArgument::Lifetime(lifetime) => uses.push(Use::of(lifetime)),
            GenericArgument::Type(ty) => collect(ty, uses),
            _ => {}
        }
    }
}
