//! The general parser against the enumeration of all derivations. The input's bytes choose a grammar and its graphs.

#![no_main]
#![allow(dead_code, unused_imports)]

#[path = "../../tests/general/agreement.rs"]
mod agreement;
#[path = "../../tests/general/enumeration.rs"]
mod enumeration;
#[path = "../../tests/general/harness.rs"]
mod harness;
#[path = "../../tests/general/random.rs"]
mod random;

use random::dice::Bytes;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut dice = Bytes::new(bytes);
    agreement::compare_at_random(&mut dice, 2, 5, &mut agreement::Tally::default());
});
