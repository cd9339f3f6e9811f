//! The general parser against the enumeration of all derivations. The input's bytes choose a grammar and its graphs.

#![no_main]
#![allow(dead_code)]

#[path = "../../tests/general/agreement.rs"]
mod agreement;
#[path = "../../tests/general/enumeration.rs"]
mod enumeration;
#[path = "../../tests/general/harness.rs"]
mod harness;
#[path = "../../tests/general/random.rs"]
mod random;

use random::{Dice, Seeded};

/// A byte for each choice, and a generator once they run out.
struct Bytes<'a>(std::slice::Iter<'a, u8>, Seeded);

impl Dice for Bytes<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.0.next().map_or_else(|| self.1.below(bound), |&byte| usize::from(byte) % bound)
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut dice = Bytes(bytes.iter(), Seeded(bytes.len() as u64));
    agreement::compare_at_random(&mut dice, 2, 5, &mut agreement::Tally::default());
});
