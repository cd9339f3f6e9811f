//! The stacks of values with which actions are folded over a derivation.

use alloc::vec::Vec;

const BALANCED: &str = "each child of a step has left its value";

/// Runs an action.
#[inline]
pub fn run<T>(action: impl FnOnce() -> T) -> T {
    action()
}

/// Takes the value of a child.
#[inline]
pub fn one<T>(values: &mut Vec<T>) -> T {
    values.pop().expect(BALANCED)
}

/// How many rounds each repetition has had whose values have not been collected.
#[derive(Debug, Default)]
pub struct Counts(Vec<usize>);

impl Counts {
    /// No repetitions.
    pub fn new() -> Self {
        Self::default()
    }

    /// Begins a count.
    #[inline]
    pub fn begin(&mut self, rounds: usize) {
        self.0.push(rounds);
    }

    /// Adds a round to the latest count.
    #[inline]
    pub fn add_one(&mut self) {
        *self.0.last_mut().expect(BALANCED) += 1;
    }

    /// Collects the latest repetition.
    #[inline]
    pub fn list<T>(&mut self, values: &mut Vec<T>) -> Vec<T> {
        values.drain(values.len() - one(&mut self.0)..).collect()
    }

    /// Collects the latest repetition, which has had at most one round.
    #[inline]
    pub fn option<T>(&mut self, values: &mut Vec<T>) -> Option<T> {
        (one(&mut self.0) > 0).then(|| one(values))
    }
}
