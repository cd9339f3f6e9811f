//! Seeded choices.

/// A source of choices: a seeded generator in the tests, and the input's bytes in the fuzzer.
pub trait Dice {
    fn below(&mut self, bound: usize) -> usize;

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|index| items.swap(index, self.below(index + 1)));
    }
}

pub struct Seeded(pub u64);

impl Dice for Seeded {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((self.0 ^ self.0 >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 33) as usize % bound
    }
}

/// A byte for each choice, and a generator once they run out.
pub struct Bytes<'a>(std::slice::Iter<'a, u8>, Seeded);

impl<'a> Bytes<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(bytes.iter(), Seeded(bytes.len() as u64))
    }
}

impl Dice for Bytes<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.0.next().map_or_else(|| self.1.below(bound), |&byte| usize::from(byte) % bound)
    }
}
