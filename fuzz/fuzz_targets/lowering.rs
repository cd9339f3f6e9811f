//! References, merged nodes and undirected edges under every method, against the oracle. The input's bytes choose a
//! grammar and its graphs.

#![no_main]
#![allow(dead_code, unused_imports)]

#[path = "../../tests/lowering/agreement.rs"]
mod agreement;
#[path = "../../tests/lowering/random.rs"]
mod random;
#[path = "../../tests/support/mod.rs"]
mod support;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    random::try_grammar(&mut support::dice::Bytes::new(bytes), &mut random::Tally::default());
});
