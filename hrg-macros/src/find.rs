//! The code for `#[find]`: a search for each such part in the inner module, and `find_…` in the outer one.

use crate::context::{Context, InputTypes, Notation};
use crate::entry::{self, Function};
use crate::{actions, general, tables};
use hrg_analysis::grammar::{NonterminalId, finder_name};
use hrg_analysis::{Diagnostic, Grammar, lower};
use proc_macro2::{Ident, Span, TokenStream};
use std::sync::Arc;

/// For each part, a method of `Parser` that gives the derivations of its matches.
pub fn searches(context: &Context<'_>, source: &Arc<Grammar>) -> Result<TokenStream, Vec<Diagnostic>> {
    let InputTypes { parameters, bounds, graph, .. } = context.input_types();
    let search = |part| {
        let lowered = lower::for_finding(source, part)?;
        let name = search_name(part);
        let program = general::program_for_finding(&lowered.grammar);
        let restorations = tables::restorations(&lowered.restorations);
        Ok(code! {
            impl Parser {
                pub(super) fn #name<#parameters>(&self, graph: &#graph) -> Result<rt::Vec<Derivation>, rt::ParseError> #bounds {
                    static RESTORATIONS: &[rt::lowered::Restoration] = #restorations;
                    let mut parser = rt::general::Parser::new(#program);
                    parser.budget = self.budget;
                    let links = rt::lowered::Links::default();
                    let mut derivations = rt::Vec::new();
                    for found in parser.find(graph, &RESTORATIONS[0].from)? {
                        derivations.push(rt::lowered::restored(found, RESTORATIONS, &links)?);
                    }
                    Ok(derivations)
                }
            }
        })
    };
    source.sought().map(search).collect()
}

/// `find_…` for each part. Without `has_parser` the grammar has an error, and they are stubs.
pub fn functions(context: &Context<'_>, notation: &Notation<'_>, has_parser: bool) -> TokenStream {
    let function = |part: NonterminalId| {
        let name = &context.grammar.nonterminals[part].name;
        let value = actions::value_type(context, part);
        let summary = format!(" Finds the largest occurrences of `{}`, and runs the actions over each.", name.text);
        let search = search_name(part);
        let input = notation.input();
        let function = Function {
            name: context.source.item_name(&finder_name(&name.text), name.span),
            docs: code! {
                #[doc = #summary]
                ///
                /// They share no edge, and come in the order of their first edges.
                ///
                /// # Errors
                ///
                /// Says that the budget ran out, or passes on an action's error.
            },
            value: code!(__runtime::Vec<__runtime::lowered::Match<'static, Rule, #value>>),
            derived: if has_parser { code!(self.#search(#input)) } else { code!(self.recognize(#input)) },
            derived_type: if has_parser { code!(__runtime::Vec<Derivation>) } else { code!(()) },
            body: if has_parser { fold_each(context, notation, part) } else { code!(::core::unreachable!()) },
        };
        entry::function(context, notation, &function)
    };
    context.grammar.sought().map(function).collect()
}

fn search_name(part: NonterminalId) -> Ident {
    quote::format_ident!("__search{}", part.index(), span = Span::mixed_site())
}

fn fold_each(context: &Context<'_>, notation: &Notation<'_>, part: NonterminalId) -> TokenStream {
    let fold = actions::fold(context, notation, part);
    let error = entry::error_type(context);
    code! {
        let mut __matches = __runtime::Vec::with_capacity(__derived.len());
        for __found in __derived {
            let __value: ::core::result::Result<_, #error> = { let __derivation = &__found; #fold };
            __matches.push(__runtime::lowered::matched(__found, __value?));
        }
        ::core::result::Result::Ok(__matches)
    }
}
