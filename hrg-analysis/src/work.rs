//! A bound on the analysis that is the same on every machine.

use std::cell::Cell;

/// Counts steps down. A step is about a microsecond in an unoptimised build.
#[derive(Debug)]
pub struct Work(Cell<usize>);

/// No steps are left.
#[derive(Clone, Copy, Debug)]
pub struct Spent;

impl Work {
    /// An allowance of this many steps.
    pub fn new(steps: usize) -> Self {
        Self(Cell::new(steps))
    }

    /// Takes steps off. If there are too few, none are left afterwards.
    pub fn spend(&self, steps: usize) -> Result<(), Spent> {
        let left = self.0.get().checked_sub(steps);
        self.0.set(left.unwrap_or(0));
        left.map(drop).ok_or(Spent)
    }

    /// The steps that have not been spent.
    pub fn left(&self) -> usize {
        self.0.get()
    }
}
