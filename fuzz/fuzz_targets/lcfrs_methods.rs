//! `lr`, `glr` and `general` against the thread automaton, on the grammar that the bytes choose.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/lcfrs/compare.rs"]
mod compare;
#[path = "../../tests/lcfrs/threads.rs"]
mod threads;

use hrg::dynamic::lcfrs::{Grammar, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes.iter();
    let mut pick = |bound: usize| bytes.next().map_or(0, |&byte| usize::from(byte) % bound);
    let (gaps, explains) = (pick(4) == 0, pick(16) == 1);
    let rules = compare::random_rules(&mut pick);
    compare::compare(&rules, gaps);

    // The example of a conflict is in the language.
    let text = compare::text_of(&rules);
    if explains && let Err(errors) = Grammar::load(&text, &Options::new().gaps(gaps)) {
        let chart = Grammar::load(&text, &Options::new().method(hrg::dynamic::Method::General).gaps(gaps)).unwrap();
        for (read, unread) in errors.as_slice()[0].examples() {
            let sentence: Vec<_> = read.split_whitespace().chain(unread.split_whitespace()).collect();
            let verdict = chart.parser().with_budget(hrg::Budget::default().with_steps(1_000_000)).recognize(&sentence);
            assert!(!verdict.is_err_and(|error| error.is_rejection()), "{errors}\n{text}");
        }
    }
});
