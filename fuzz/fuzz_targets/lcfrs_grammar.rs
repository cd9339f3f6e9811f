//! The readers of `.lcfrs` files and of disco-dop's, and every method on whatever they accept.
//!
//! A text with a form feed is disco-dop's rules before it and its lexicon after it.

#![no_main]

use hrg::dynamic::lcfrs::{Grammar, Options, brackets};
use hrg::dynamic::{Diagnostics, Method};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let load = |method| match text.split_once('\x0C') {
        Some((rules, lexicon)) => Grammar::load_disco_dop(rules, lexicon, &Options::new().method(method)),
        None => Grammar::load(text, &Options::new().method(method)),
    };
    let _ = (hrg_analysis::lcfrs::notation::is_string_grammar(text), hrg_analysis::lcfrs::disco_dop::looks_like_rules(text));
    let chart = match load(Method::General) {
        Ok(chart) => chart,
        Err(errors) => return check_places(text, &errors),
    };
    let mut sentences: Vec<Vec<&str>> = ["a", "a a", "a b", "a b c", "a a b a", "a b a b"].map(|each| each.split(' ').collect()).into();
    sentences.push(text.split('"').skip(1).step_by(2).take(6).collect());
    let budget = hrg::Budget::default().with_steps(100_000);
    let verdict = |grammar: &Grammar, sentence: &[&str]| match grammar.parser().with_budget(budget).derive(sentence) {
        Ok(derivation) => Some(!brackets(&derivation, sentence).is_empty()),
        Err(error) => error.is_rejection().then_some(false),
    };
    for method in [Method::Lr, Method::Glr] {
        match load(method) {
            Err(errors) => check_places(text, &errors),
            Ok(grammar) => {
                for sentence in &sentences {
                    let verdicts = verdict(&grammar, sentence).zip(verdict(&chart, sentence));
                    assert!(verdicts.is_none_or(|(table, chart)| table == chart), "{method} on {sentence:?}");
                }
            }
        }
    }
});

fn check_places(text: &str, errors: &Diagnostics) {
    for error in errors.as_slice() {
        let (rules, lexicon) = text.split_once('\x0C').unwrap_or((text, ""));
        let file = if error.message().starts_with("in the lexicon") { lexicon } else { rules };
        assert!(error.labels().map(|(span, _)| span).chain([error.span()]).all(|span| file.get(span).is_some()));
    }
}
