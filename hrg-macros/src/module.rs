//! The module that a grammar expands to, as far as graph and string grammars have it in common.
//!
//! It sees the names of its parent, for the sake of types and actions, and there the runtime is `__runtime`. All else
//! stands in an inner module that sees no names of the user's, where the runtime is `rt`.

use crate::{actions, source::Source};
use hrg_analysis::Grammar;
use hrg_analysis::grammar::Terminal;
use proc_macro2::{Ident, Span, TokenStream};

/// What every part of an expansion is made from.
pub struct Context<'a> {
    /// The macro's input.
    pub source: &'a Source,
    /// The grammar in it.
    pub grammar: &'a Grammar,
}

/// How a backend spells the types of its input. Each of its functions that names one takes `parameters`.
pub struct InputTypes {
    /// Generic parameters, each with a comma after it. Lifetimes come first.
    pub parameters: TokenStream,
    /// The `where` clause that they need, if any.
    pub bounds: TokenStream,
    /// The enum of edges.
    pub edge: TokenStream,
    /// The graph, of which a backend uses `edges`, `node_count` and the trait `Input`.
    pub graph: TokenStream,
}

impl Context<'_> {
    /// The types of the input.
    pub fn input_types(&self) -> InputTypes {
        InputTypes { parameters: code!(), bounds: code!(), edge: code!(Edge), graph: code!(Graph) }
    }
}

/// What sets one kind of grammar apart from the other.
pub struct Notation<'a> {
    /// What the functions call their input.
    pub input_name: &'static str,
    /// The input's type, with the lifetime `'graph`. `__input` has it.
    pub input_type: TokenStream,
    /// Whether actions see the names of a rule's nodes.
    pub has_nodes: bool,
    /// The value of a terminal literal, given an expression for the number of its edge or token.
    pub terminal_value: &'a dyn Fn(&Terminal, &TokenStream) -> TokenStream,
    /// A rule in this notation, for its documentation.
    pub show_rule: &'a dyn Fn(hrg_analysis::grammar::RuleId) -> String,
    /// Items for the outer module.
    pub items: TokenStream,
    /// Items for the inner module.
    pub inner_items: TokenStream,
    /// The names that the outer module takes from `inner_items`.
    pub exports: &'static [&'static str],
}

/// What one method adds to the inner module, where `RULES`, `Rule` and `Derivation` are defined.
pub struct Backend {
    /// A sentence for the module's documentation that says how it parses.
    pub summary: String,
    /// `pub struct Parser` with `new`, `recognize` and `derive`, and whatever they need.
    pub items: TokenStream,
    /// The further names that the outer module takes from `items`.
    pub exports: &'static [&'static str],
}

/// The whole module. Without a backend the grammar has an error, and the module is a stub that keeps the rest of
/// the user's code from giving more errors.
pub fn module(context: &Context<'_>, notation: &Notation<'_>, backend: Option<Backend>) -> TokenStream {
    let Context { source, grammar } = context;
    let Notation { items, inner_items, input_type, .. } = notation;
    let fold = if backend.is_some() { actions::fold(context, notation) } else { code!(::core::unreachable!()) };
    let Backend { summary, items: parser, exports } = backend.unwrap_or_else(|| stub(input_type));
    let (header, hrg) = (&grammar.header, &source.hrg);
    let (name, docs) = (source.item_name(&header.name.text, header.name.span), &header.docs);
    let attributes = header.attributes.iter().map(|&span| source.tokens(span));
    let visibility = header.visibility.map(|span| source.tokens(span));
    let exports = ["Derivation", "Parser", "Rule", "derive", "recognize"].iter().chain(notation.exports).chain(exports);
    let exports = exports.map(|name| Ident::new(name, Span::mixed_site()));
    let (rules, parse, input) = (rules(context, notation), parse(context, notation, &fold), input_name(notation));
    code! {
        #(#[doc = #docs])*
        #[doc = ""]
        #[doc = #summary]
        #[allow(dead_code, private_interfaces, unnameable_types, unreachable_pub, unused_imports, unused_qualifications)]
        #(#attributes)*
        #visibility mod #name {
            #[allow(clippy::wildcard_imports)]
            use super::*;
            use #hrg::__private as __runtime;
            pub use self::__generated::{#(#exports),*};

            #items
            #parse

            #[allow(unused, single_use_lifetimes, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
            mod __generated {
                use #hrg::__private as rt;

                #inner_items
                #rules
                #parser

                /// Decides whether the input is in the language.
                ///
                /// # Errors
                ///
                /// Says where and why it is not.
                pub fn recognize<'graph>(#input: #input_type) -> Result<(), rt::ParseError> {
                    Parser::new().recognize(#input)
                }

                /// Finds how the grammar makes the input.
                ///
                /// # Errors
                ///
                /// Says where and why it is not in the language.
                pub fn derive<'graph>(#input: #input_type) -> Result<Derivation, rt::ParseError> {
                    Parser::new().derive(#input)
                }
            }
        }
    }
}

fn input_name(notation: &Notation<'_>) -> Ident {
    Ident::new(notation.input_name, Span::mixed_site())
}

fn stub(input: &TokenStream) -> Backend {
    let items = code! {
        /// A stand-in.
        #[derive(Clone, Debug, Default)]
        pub struct Parser;

        #[allow(missing_docs)]
        impl Parser {
            pub fn new() -> Self { Self }
            pub fn with_budget<B>(self, _: B) -> Self { self }
            pub fn recognize<'graph>(&mut self, _: #input) -> Result<(), rt::ParseError> { unreachable!() }
            pub fn derive<'graph>(&mut self, _: #input) -> Result<Derivation, rt::ParseError> { unreachable!() }
        }
    };
    Backend { summary: " The grammar has an error.".to_string(), items, exports: &[] }
}

/// `Rule`, `Derivation` and `RULES`.
fn rules(context: &Context<'_>, notation: &Notation<'_>) -> TokenStream {
    let Context { source, grammar } = context;
    let mut seen = std::collections::HashSet::new();
    let written = grammar.rule_ids().filter(|&id| !grammar.is_helper(id) && seen.insert(&grammar.rules[id].name.text));
    let (variants, names): (Vec<_>, Vec<_>) = written
        .map(|id| {
            let (rule, shown) = (&grammar.rules[id], format!(" `{}`", (notation.show_rule)(id)));
            let (mut name, docs) = (source.item_name(&rule.name.text, rule.name.span), &rule.docs);
            name.set_span(Span::mixed_site());
            (code! { #(#[doc = #docs])* #[doc = ""] #[doc = #shown] #name }, name)
        })
        .unzip();
    let infos = grammar.rule_infos().into_iter().map(|info| {
        let (name, symbol) = (&*info.name, &*info.symbol);
        let (arity, nodes, parts, helper) = (info.arity, info.nodes, info.parts, info.helper);
        code! { rt::derivation::RuleInfo::new(#name, #symbol, [#arity, #nodes, #parts], #helper) }
    });
    let count = grammar.rules.len();
    code! {
        /// The alternatives of the grammar.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[allow(non_camel_case_types)]
        pub enum Rule { #(#variants),* }

        impl rt::derivation::RuleSet for Rule {
            fn from_index(index: u32) -> Self {
                const ALL: &[Rule] = &[#(Rule::#names),*];
                ALL[index as usize]
            }
        }

        /// How this grammar makes an input: a tree of steps, each with its [`Rule`].
        pub type Derivation = rt::Derivation<'static, Rule>;

        static RULES: [rt::derivation::RuleInfo; #count] = [#(#infos),*];
    }
}

/// `parse`, `Parser::parse`, and the fold behind them.
fn parse(context: &Context<'_>, notation: &Notation<'_>, fold: &TokenStream) -> TokenStream {
    let Context { source, grammar } = context;
    let (header, input, input_type) = (&grammar.header, input_name(notation), &notation.input_type);
    let patterns = header.arguments.iter().map(|argument| actions::pattern(context, &argument.name));
    let types: Vec<_> = header.arguments.iter().map(|argument| source.tokens(argument.ty)).collect();
    let names = header.arguments.iter().enumerate().map(|(index, argument)| {
        let own = source.ident(&argument.name.name.text, argument.name.name.span);
        own.unwrap_or_else(|| crate::edges::local("_argument", index))
    });
    let names: Vec<_> = names.collect();
    let value =
        if grammar.rules.is_empty() { code!(()) } else { actions::value_type(context, grammar.written_start()) };
    let error = header.error.map_or_else(|| code!(__runtime::ParseError), |error| source.tokens(error));
    let result = code!(::core::result::Result<#value, #error>);
    // On the user's type, so that a missing `From<ParseError>` is reported there.
    let place = header.error.map_or_else(Span::mixed_site, |error| source.ends(error).0);
    let convert = quote::quote_spanned!(place=> <#error as ::core::convert::From<__runtime::ParseError>>::from);
    let docs = code! {
        /// Runs the actions over the input's derivation, and gives the value of the start symbol.
        ///
        /// # Errors
        ///
        /// Says where and why the input is not in the language, and then no action has run. Or passes on an
        /// action's error.
        #[allow(clippy::needless_lifetimes, clippy::elidable_lifetime_names, clippy::used_underscore_binding)]
        #[allow(clippy::too_many_arguments, clippy::implicit_hasher, single_use_lifetimes)]
    };
    code! {
        #docs
        pub fn parse<'graph>(#input: #input_type #(, #names: #types)*) -> #result {
            Parser::new().parse(#input #(, #names)*)
        }

        impl Parser {
            #docs
            pub fn parse<'graph>(&mut self, #input: #input_type #(, #names: #types)*) -> #result {
                let __convert: fn(__runtime::ParseError) -> #error = #convert;
                __fold(#input, &self.derive(#input).map_err(__convert)? #(, #names)*)
            }
        }

        #[allow(unused_braces, unused_mut, unreachable_patterns, single_use_lifetimes)]
        #[allow(clippy::too_many_lines, clippy::too_many_arguments, clippy::needless_pass_by_value, clippy::ptr_arg)]
        #[allow(clippy::many_single_char_names, clippy::similar_names, clippy::let_unit_value, clippy::unit_arg)]
        #[allow(clippy::semicolon_if_nothing_returned, clippy::unnecessary_wraps, clippy::no_effect_underscore_binding)]
        #[allow(clippy::needless_lifetimes, clippy::elidable_lifetime_names, clippy::cognitive_complexity)]
        #[allow(clippy::diverging_sub_expression)]
        fn __fold<'graph>(
            __input: #input_type,
            __derivation: &Derivation
            #(, #[allow(unused_variables)] #patterns: #types)*
        ) -> #result {
            #fold
        }
    }
}
