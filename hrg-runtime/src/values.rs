//! What generated code does with the user's values: the stacks of the fold over a derivation, and payloads.

use alloc::vec::Vec;
use core::fmt::Debug;
use core::marker::PhantomData;

const BALANCED: &str = "each child of a step has left its value";

/// Runs an action.
#[inline]
pub fn run<T>(action: impl FnOnce() -> T) -> T {
    action()
}

/// Takes the words of an entry from the front of what is left of a parser's log.
#[inline]
pub fn entry<const N: usize>(log: &mut &[u32]) -> [u32; N] {
    let (words, rest) = log.split_first_chunk().expect("a log has whole entries");
    *log = rest;
    *words
}

/// Takes the value of a child.
#[inline]
pub fn one<T>(values: &mut Vec<T>) -> T {
    values.pop().expect(BALANCED)
}

/// How many rounds each repetition has had whose values have not been collected.
#[derive(Debug, Default)]
pub struct Counts(Vec<u32>);

impl Counts {
    /// No repetitions.
    pub fn new() -> Self {
        Self::default()
    }

    /// Begins a count.
    #[inline]
    pub fn begin(&mut self, rounds: u32) {
        self.0.push(rounds);
    }

    /// Adds a round to the latest count.
    #[inline]
    pub fn add_one(&mut self) {
        *self.0.last_mut().expect(BALANCED) += 1;
    }

    /// Ends the latest count.
    #[inline]
    pub fn end(&mut self) -> u32 {
        one(&mut self.0)
    }
}

/// Takes the values of a repetition's rounds.
#[inline]
pub fn list<T>(values: &mut Vec<T>, rounds: u32) -> Vec<T> {
    values.split_off(values.len() - rounds as usize)
}

/// Takes the value of a repetition that has had at most one round.
#[inline]
pub fn option<T>(values: &mut Vec<T>, rounds: u32) -> Option<T> {
    (rounds > 0).then(|| one(values))
}

/// Drops the values of a repetition that nothing binds.
#[inline]
pub fn discard<T>(values: &mut Vec<T>, rounds: u32) {
    values.truncate(values.len() - rounds as usize);
}

/// The type that a nonterminal's first rule states.
pub struct Stated<First>(PhantomData<First>);

impl<First> Stated<First> {
    /// The type of the values on a stack.
    pub fn of(_: &[First]) -> Self {
        Self(PhantomData)
    }

    /// Compiles only if a later rule states the same type.
    pub fn again<Later: SameAs<First>>(self) {}
}

/// Holds between a type and itself.
#[diagnostic::on_unimplemented(
    message = "this nonterminal has the type `{T}` in an earlier rule",
    label = "another type"
)]
pub trait SameAs<T> {}

impl<T> SameAs<T> for T {}

/// `Clone`, for the payload of terminal `N`. The number keeps the bounds on `Edge` apart: the compiler could not
/// choose between `&'a str: Clone` and `&'b str: Clone`.
pub trait ClonePayload<const N: usize> {
    /// `clone`
    fn copy(&self) -> Self;
}

impl<T: Clone, const N: usize> ClonePayload<N> for T {
    fn copy(&self) -> Self {
        self.clone()
    }
}

/// `Debug`, numbered as [`ClonePayload`] is.
pub trait DebugPayload<const N: usize> {
    /// Itself.
    fn shown(&self) -> &dyn Debug;
}

impl<T: Debug, const N: usize> DebugPayload<N> for T {
    fn shown(&self) -> &dyn Debug {
        self
    }
}

/// `PartialEq`, numbered as [`ClonePayload`] is. Being generic, it also sets off no lint about comparing pointers or floats.
pub trait PartialEqPayload<const N: usize> {
    /// `eq`
    fn equals(&self, other: &Self) -> bool;
}

impl<T: PartialEq, const N: usize> PartialEqPayload<N> for T {
    fn equals(&self, other: &Self) -> bool {
        self == other
    }
}
