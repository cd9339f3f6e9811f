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
    let method = dice.pick(&[Method::Psr, Method::Ptd]);
    let effort = dice.below(256);
    let is_job = effort >= 240 && effort % 2 == 0;
    let text = if is_job { support::random::job(&mut dice) } else { support::random::grammar(&mut dice) };
    let as_written = effort < 250 && !is_job;
    // Reordering and explaining are slow, so most grammars that fail get neither.
    let passes = |(checked, _)| hrg_analysis::predictive::passes(&checked, method, as_written);
    if (effort < 245 || is_job) && !hrg_analysis::Grammar::read(&text).is_ok_and(passes) {
        return;
    }
    let Ok(grammar) = Grammar::load(&text, &Options::new().method(method).as_written(as_written)) else { return };
    let model = support::model::Model::new(&text);
    let mut graphs = agreement::samples(&model, 8, &mut dice);
    graphs.extend(agreement::large_members(&model, &mut dice));
    agreement::check_all(&grammar, &text, &graphs);
});
