//! Diagnostics as the compiler's errors and warnings.

use crate::source::Source;
use hrg_analysis::{Diagnostic, syntax::Parsed};
use proc_macro2::{Ident, TokenStream};
use quote::quote_spanned;

/// A macro's whole output: items that make the compiler report each diagnostic on the user's tokens, and the module.
/// After a syntax error there is no module, and the compiler then keeps quiet about its uses.
pub fn output(source: &Source, compiled: Parsed<(Vec<Diagnostic>, TokenStream)>) -> TokenStream {
    let (diagnostics, module) = compiled.unwrap_or_else(|error| (vec![*error], TokenStream::new()));
    let dependency = source.dependency();
    let reports = diagnostics.iter().map(|diagnostic| report(source, diagnostic));
    code! { #dependency #(#reports)* #module }
}

fn report(source: &Source, diagnostic: &Diagnostic) -> TokenStream {
    let place = source.place_in_file(diagnostic.span).map(|place| place + ": ").unwrap_or_default();
    let message = place + &diagnostic.render(|span| source.line(span));
    let (first, last) = source.ends(diagnostic.span);
    if diagnostic.is_error() {
        // The compiler marks everything from the macro's name to its closing brace.
        let argument = quote_spanned!(last=> { #message });
        return quote_spanned!(first=> ::core::compile_error! #argument);
    }
    // A macro has no stable way to warn, but the use of a deprecated item is a warning.
    let name = Ident::new("unused_rule", first);
    code! {
        const _: () = {
            #[deprecated = #message]
            const fn #name() {}
            #name();
        };
    }
}
