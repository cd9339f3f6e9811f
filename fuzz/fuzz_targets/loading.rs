//! Every analysis on the text of a grammar. Whatever loads must not reject its own samples, under any method.

#![no_main]

use hrg::Budget;
use hrg::dynamic::{Grammar, Method, Options, Sampler};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let load = |method| Grammar::load(text, &Options::new().method(method));
    let Ok(general) = load(Method::General) else { return };
    let mut sampler = Sampler::new(&general, 0);
    let samples: Vec<_> = [0, 6, 20].into_iter().filter_map(|edges| sampler.sample(edges).ok()).collect();
    for grammar in [load(Method::Psr), load(Method::Ptd)].iter().flatten().chain([&general]) {
        let mut parser = grammar.parser().with_budget(Budget::default().with_steps(100_000));
        for sample in &samples {
            let error = parser.derive(sample).err().filter(hrg::ParseError::is_rejection);
            assert_eq!(error, None, "{sample}");
        }
    }
});
