//! The reader of `.hrg` files, the rendering of its diagnostics, and the lints, the lowerings and the sampler on
//! whatever it accepts.

#![no_main]

use hrg_analysis::{Diagnostic, Grammar, lint, looks, lower, sample::Sampler};
use std::sync::Arc;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Grammar::read(text) {
        Ok((grammar, warnings)) => {
            check(text, &warnings);
            grammar.rule_ids().for_each(|rule| assert!(!grammar.show_rule(rule).is_empty()));
            if let Ok(sample) = Sampler::new(&grammar, 0).sample(12) {
                assert!(sample.ports.iter().all(|&node| node < sample.nodes));
            }
            check(text, &lint::slips(&grammar, text));
            let grammar = Arc::new(grammar);
            let searches = grammar.sought().map(|part| lower::for_finding(&grammar, part));
            for lowered in searches.chain([lower::for_methods(&grammar)]) {
                match lowered {
                    Ok(lowered) => drop(looks::of_nodes(&lowered)),
                    Err(errors) => check(text, &errors),
                }
            }
        }
        Err(errors) => {
            assert!(errors.iter().any(Diagnostic::is_error));
            check(text, &errors);
        }
    }
});

fn check(text: &str, diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        let mut spans = diagnostic.labels.iter().map(|(span, _)| span).chain([&diagnostic.span]);
        assert!(spans.all(|span| text.get(span.range()).is_some()), "{diagnostic:?}");
    }
    assert_eq!(hrg_fuzz::diagnostics::render("file", text, diagnostics).is_empty(), diagnostics.is_empty());
}
