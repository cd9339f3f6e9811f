//! The words of the indices.

use core::cell::Cell;

/// A number that is kept as bytes, so that words and marks can share one allocation. It is a cell because a guard reads
/// counts while a cursor moves.
pub(super) type Word = Cell<[u8; 4]>;

#[inline(always)]
pub(super) fn get(word: &Word) -> u32 {
    u32::from_ne_bytes(word.get())
}

#[inline(always)]
pub(super) fn set(word: &Word, value: u32) {
    word.set(value.to_ne_bytes());
}

/// Gives the old value.
#[inline(always)]
pub(super) fn replace(word: &Word, value: u32) -> u32 {
    u32::from_ne_bytes(word.replace(value.to_ne_bytes()))
}
