//! `hr_grammar!` from end to end.

use crate::context::{Context, Notation};
use crate::generics::Generics;
use crate::module::module;
use crate::{edges, input, lifetimes, parser, payloads, report::output, rust, source::Source};
use hrg_analysis::syntax::{self, GRAPH_METHODS, Parsed};
use hrg_analysis::{Diagnostic, read};
use proc_macro2::TokenStream;
use std::sync::Arc;

/// The module for a grammar, after its errors and warnings.
pub fn expand(input: TokenStream) -> TokenStream {
    let mut source = Source::new(input);
    let opened = input::open(&mut source, &GRAPH_METHODS);
    let syntax = opened.and_then(|(header, mut cursor)| syntax::parse_items(&mut cursor, header));
    output(&source, syntax.and_then(|syntax| compile(&source, syntax)))
}

fn compile(source: &Source, syntax: syntax::Syntax) -> Parsed<(Vec<Diagnostic>, TokenStream)> {
    let (grammar, mut diagnostics) = read::from_syntax(syntax);
    let grammar = Arc::new(grammar);
    diagnostics.extend(rust::check(source, &grammar));
    let generics = Generics::new(source, &grammar);
    lifetimes::check_payloads(source, &grammar, &generics)?;
    let context = Context { source, grammar: &grammar, generics: &generics };
    let arguments = generics.edge_arguments();
    let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
    let parser =
        is_sound.then(|| parser::around_method(&context, &grammar).map_err(|errors| diagnostics.extend(errors)).ok());
    let (plain_items, backend) = parser.flatten().unzip();
    let definition = edges::definition(&context);
    let from_document = payloads::from_document(&context);
    let notation = Notation {
        input_name: "graph",
        input_type: code!(&'graph Graph #arguments),
        has_nodes: true,
        terminal_value: &|terminal, edge| edges::value(&context, terminal, edge),
        show_rule: &|rule| grammar.show_rule(rule),
        items: code!(#definition #from_document),
        inner_items: edges::implementation(&context),
        plain_items,
        exports: &["Graph"],
    };
    Ok((diagnostics, module(&context, &notation, backend)))
}
