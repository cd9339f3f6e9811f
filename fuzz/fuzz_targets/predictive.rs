//! The analysis with the PSR and PTD parsers against the oracle. The input's bytes choose a grammar and its graphs.

#![no_main]

#[path = "../../tests/predictive/agreement.rs"]
mod agreement;
#[path = "../../tests/support/mod.rs"]
mod support;

use hrg::dynamic::{Grammar, Method, Options};
use support::dice::{Bytes, Dice};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut dice = Bytes::new(bytes);
    let options = Options::new().method(dice.pick(&[Method::Psr, Method::Ptd])).as_written(dice.below(16) > 0);
    let text = support::random::grammar(&mut dice);
    let Ok(grammar) = Grammar::load(&text, &options) else { return };
    for (graph, is_member) in agreement::samples(&support::model::Model::new(&text), 8, &mut dice) {
        agreement::check(&grammar, &text, &graph, is_member);
    }
});
