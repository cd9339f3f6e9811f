//! The functions that give a value. They name the user's types, so they stand in the outer module.

use crate::actions;
use crate::context::{Backend, Context, Notation};
use crate::edges::local;
use hrg_analysis::syntax::Binding;
use proc_macro2::{Ident, Span, TokenStream};

/// A function that runs actions, once a method of `Parser` has succeeded.
pub struct Function {
    /// Its name in the module, and as a method of `Parser`.
    pub name: Ident,
    /// Its documentation.
    pub docs: TokenStream,
    /// The type that it gives.
    pub value: TokenStream,
    /// The call of that method on `self`.
    pub derived: TokenStream,
    /// The type that the call gives.
    pub derived_type: TokenStream,
    /// What makes the result from `__input`, `__derived` and the user's extra arguments.
    pub body: TokenStream,
}

/// `parse`. Without a backend the grammar has an error, and it is a stub.
pub fn parse(context: &Context<'_>, notation: &Notation<'_>, backend: Option<&Backend>) -> TokenStream {
    let grammar = context.grammar;
    let start = grammar.written_start();
    let input = notation.input();
    let log = backend.and_then(|backend| backend.log.as_ref());
    let body = match (backend, log) {
        (None, _) => code!(::core::unreachable!()),
        (_, Some(needs)) => actions::fold_log(context, notation, needs),
        (_, None) => {
            let fold = actions::fold(context, notation, start);
            code! { let __derivation = &__derived; #fold }
        }
    };
    let parse = Function {
        name: Ident::new("parse", Span::mixed_site()),
        docs: code! {
            /// Runs the actions over the input's derivation, and gives the value of the start symbol.
            ///
            /// # Errors
            ///
            /// Says where and why the input is not in the language, and then no action has run. Or passes on an
            /// action's error.
        },
        value: if grammar.rules.is_empty() { code!(()) } else { actions::value_type(context, start) },
        derived: if log.is_some() { code!(self.log(#input)) } else { code!(self.derive(#input)) },
        derived_type: if log.is_some() { code!(__runtime::lowered::Log) } else { code!(Derivation) },
        body,
    };
    function(context, notation, &parse)
}

/// The error of the functions that run actions.
pub fn error_type(context: &Context<'_>) -> TokenStream {
    context.grammar.header.error.map_or_else(|| code!(__runtime::ParseError), |error| context.source.tokens(error))
}

/// The function, the method of `Parser`, and the fold behind them.
pub fn function(context: &Context<'_>, notation: &Notation<'_>, function: &Function) -> TokenStream {
    let Function { name, docs, value, derived, derived_type, body } = function;
    let fold = quote::format_ident!("__{name}", span = Span::mixed_site());
    let Context { source, grammar, generics } = context;
    let header = &grammar.header;
    let input = notation.input();
    let input_type = &notation.input_type;
    let signature = generics.of_parse();
    let parameters = &signature.parameters;
    let bounds = signature.bounds();
    let turbofish = generics.turbofish();

    let patterns = header.arguments.iter().map(|argument| actions::pattern(context, &argument.name));
    let types: Vec<_> = header.arguments.iter().map(|argument| source.tokens(argument.ty)).collect();
    let names = header.arguments.iter().enumerate().map(|(index, argument)| {
        let own = match &argument.name {
            Binding::Variable { name, .. } => source.ident(&name.text, name.span),
            Binding::Pattern(_) => None,
        };
        own.unwrap_or_else(|| local("_argument", index))
    });
    let names: Vec<_> = names.collect();
    let graph = header.graph.as_ref().and_then(|name| source.ident(&name.text, name.span));
    let graph = graph.map(|name| code! { #[allow(unused_variables)] let #name = __input; });

    let error = error_type(context);
    let result = code!(::core::result::Result<#value, #error>);
    // On the user's type, so that a missing `From<ParseError>` is reported there.
    let place = header.error.map_or_else(Span::mixed_site, |error| source.ends(error).0);
    let convert = quote::quote_spanned!(place=> <#error as ::core::convert::From<__runtime::ParseError>>::from);
    let docs = code! {
        #docs
        #[allow(clippy::needless_lifetimes, clippy::elidable_lifetime_names, clippy::used_underscore_binding)]
        #[allow(clippy::too_many_arguments, clippy::implicit_hasher, single_use_lifetimes)]
        #[allow(clippy::type_complexity, clippy::type_repetition_in_bounds, clippy::extra_unused_lifetimes, unused_lifetimes)]
    };
    code! {
        #docs
        pub fn #name<#parameters>(#input: #input_type #(, #names: #types)*) -> #result #bounds {
            Parser::new().#name #turbofish(#input #(, #names)*)
        }

        impl Parser {
            #docs
            pub fn #name<#parameters>(&mut self, #input: #input_type #(, #names: #types)*) -> #result #bounds {
                let __convert: fn(__runtime::ParseError) -> #error = #convert;
                #fold #turbofish(#input, #derived.map_err(__convert)? #(, #names)*)
            }
        }

        #[allow(unused_braces, unused_mut, unreachable_patterns, single_use_lifetimes)]
        #[allow(clippy::too_many_lines, clippy::too_many_arguments, clippy::needless_pass_by_value, clippy::ptr_arg)]
        #[allow(clippy::many_single_char_names, clippy::similar_names, clippy::let_unit_value, clippy::unit_arg)]
        #[allow(clippy::semicolon_if_nothing_returned, clippy::unnecessary_wraps, clippy::no_effect_underscore_binding)]
        #[allow(clippy::needless_lifetimes, clippy::elidable_lifetime_names, clippy::cognitive_complexity)]
        #[allow(clippy::diverging_sub_expression, clippy::extra_unused_type_parameters, clippy::toplevel_ref_arg)]
        #[allow(clippy::type_complexity, clippy::type_repetition_in_bounds, clippy::extra_unused_lifetimes, unused_lifetimes)]
        fn #fold<#parameters>(
            __input: #input_type,
            __derived: #derived_type
            #(, #[allow(unused_variables)] #patterns: #types)*
        ) -> #result #bounds {
            #graph
            #body
        }
    }
}
