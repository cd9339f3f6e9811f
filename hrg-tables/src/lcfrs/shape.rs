//! The shape of a written rule: a header, and then the symbols of its left side. It tells where things are in the
//! rule's record in a derivation.

use alloc::vec::Vec;

/// In the header: the size of the record.
pub const SIZE: usize = 0;
/// In the header: how far into the record its words are.
pub const WORDS_AT: usize = 1;
/// In the header: how far into the record its children are.
pub const CHILDREN_AT: usize = 2;
/// The length of the header.
pub const HEADER: usize = 3;

/// The symbol for a word.
pub const WORD: u32 = 0;
/// The symbol after each component.
pub const END: u32 = 2;
/// Any other symbol is a variable: its child above this many bits, and in those how far into the child's record the
/// start of its component is. That is odd, so it is neither [`WORD`] nor [`END`].
pub const OFFSET_BITS: u32 = 8;

/// Where a record has the start of its first component, after the rule.
pub const FIRST_START: usize = 1;
/// What each component takes in a record: its start and its end.
pub const BOUNDS: usize = 2;

/// What is needed to write the record of a written rule. A symbol of its `components` is a word, or else a child and
/// one of its first 127 components.
pub fn shape(components: &[Vec<Option<(usize, usize)>>], children: usize) -> Vec<u32> {
    let mut shape = alloc::vec![0; HEADER];
    let mut words = 0;
    for symbols in components {
        for symbol in symbols {
            words += usize::from(symbol.is_none());
            shape.push(match symbol {
                Some((child, component)) => (child << OFFSET_BITS | (FIRST_START + BOUNDS * component)) as u32,
                None => WORD,
            });
        }
        shape.push(END);
    }
    shape[WORDS_AT] = (FIRST_START + BOUNDS * components.len()) as u32;
    shape[CHILDREN_AT] = shape[WORDS_AT] + words as u32;
    shape[SIZE] = shape[CHILDREN_AT] + children as u32;
    shape
}
