//! `hr_grammar!` from end to end.

use crate::module::{Backend, Context, Notation, module};
use crate::{edges, report::output, source::Source};
use hrg_analysis::{Diagnostic, Method, grammar, syntax};
use proc_macro2::TokenStream;

/// The module for a grammar, after its errors and warnings.
pub fn expand(input: TokenStream) -> TokenStream {
    let mut source = Source::new(input);
    let opened = source.open(&[Method::Psr, Method::Ptd, Method::General]);
    let syntax = opened.and_then(|(header, mut cursor)| syntax::parse_items(&mut cursor, header));
    output(&source, syntax.map(|syntax| compile(&source, syntax)))
}

fn compile(source: &Source, syntax: syntax::Syntax) -> (Vec<Diagnostic>, TokenStream) {
    let (grammar, mut diagnostics) = grammar::build(syntax);
    diagnostics.extend(grammar::check_types(&grammar, &source.text));
    let context = Context { source, grammar: &grammar };
    let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
    let backend = is_sound.then(|| backend(&context).map_err(|errors| diagnostics.extend(errors)).ok()).flatten();
    let notation = Notation {
        input_name: "graph",
        input_type: code!(&'graph Graph),
        has_nodes: true,
        terminal_value: &|terminal, edge| edges::value(&context, terminal, edge),
        show_rule: &|rule| grammar.show_rule(rule),
        items: edges::definition(&context),
        inner_items: edges::implementation(&context),
        exports: &["Graph"],
    };
    (diagnostics, module(&context, &notation, backend))
}

fn backend(context: &Context<'_>) -> Result<Backend, Vec<Diagnostic>> {
    let header = &context.grammar.header;
    if header.method == Some(Method::General) {
        return Ok(crate::general::backend(context));
    }
    crate::predictive::backend(context)
}
