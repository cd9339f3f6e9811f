//! The shared representation of many derivations.
//!
//! A packed forest is a context-free grammar whose sentences are the derivations, each spelled as a string of
//! [`Token`]s. What the tokens mean, and how they are bracketed into items, is the parser's business.

use alloc::vec::Vec;

/// A set of token strings in a forest. Items are numbered from 0 in the order they are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Item(pub u32);

/// One symbol of a spelled derivation. Both kinds of number are below 2^30 - 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    /// The use of a rule, which carries that rule's weight.
    Rule(u32),
    /// Anything else that the parser wants back, such as an edge.
    Word(u32),
}

/// One part of an alternative: an item, a token or nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece(pub(crate) u32);

const WORD: u32 = 0b10 << 30;
const RULE: u32 = 0b11 << 30;
const END: u32 = u32::MAX;

impl Piece {
    /// The empty string.
    pub const NOTHING: Self = Self(u32::MAX);

    /// Any string of the item.
    #[inline]
    #[must_use]
    pub fn item(item: Item) -> Self {
        Self(item.0)
    }

    /// A [`Token::Rule`].
    #[inline]
    #[must_use]
    pub fn rule(rule: u32) -> Self {
        Self(RULE | rule)
    }

    /// A [`Token::Word`].
    #[inline]
    #[must_use]
    pub fn word(word: u32) -> Self {
        Self(WORD | word)
    }

    /// The item, if this is one.
    #[inline]
    #[must_use]
    pub fn as_item(self) -> Option<Item> {
        (self.0 < WORD).then_some(Item(self.0))
    }

    #[inline]
    pub(super) fn index(self) -> Option<usize> {
        self.as_item().map(|item| item.0 as usize)
    }

    #[inline]
    pub(super) fn token(self) -> Option<Token> {
        match self.0 {
            ..WORD | u32::MAX => None,
            WORD..RULE => Some(Token::Word(self.0 - WORD)),
            RULE.. => Some(Token::Rule(self.0 - RULE)),
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Alternative {
    pieces: [Piece; 2],
    /// The alternative of the same item that was added before this one.
    earlier: u32,
}

/// Items and their alternatives. Cycles are allowed.
///
/// Every item that the root reaches must have a string, or else it must be trimmed.
#[derive(Clone, Debug, Default)]
pub struct Packed {
    latest: Vec<u32>,
    alternatives: Vec<Alternative>,
}

impl Packed {
    /// Makes an item without alternatives.
    #[inline]
    pub fn item(&mut self) -> Item {
        self.latest.push(END);
        Item(self.latest.len() as u32 - 1)
    }

    /// Adds the concatenation of two pieces to an item. Among equal weights the alternative added first wins.
    #[inline]
    pub fn add_pair(&mut self, item: Item, pieces: [Piece; 2]) {
        let earlier = core::mem::replace(&mut self.latest[item.0 as usize], self.alternatives.len() as u32);
        self.alternatives.push(Alternative { pieces, earlier });
    }

    /// The concatenation of two pieces as one.
    #[inline]
    pub fn join(&mut self, pieces: [Piece; 2]) -> Piece {
        match pieces {
            [Piece::NOTHING, only] | [only, Piece::NOTHING] => only,
            _ => {
                let item = self.item();
                self.add_pair(item, pieces);
                Piece::item(item)
            }
        }
    }

    /// Adds the concatenation of any number of pieces to an item. More than two make further items.
    pub fn add(&mut self, item: Item, pieces: &[Piece]) {
        let pair = pieces.iter().fold([Piece::NOTHING; 2], |pair, &piece| [self.join(pair), piece]);
        self.add_pair(item, pair);
    }

    /// Keeps only these alternatives of an item, which are given latest first.
    pub(super) fn keep(&mut self, item: usize, kept: &[u32]) {
        self.latest[item] = END;
        for &id in kept.iter().rev() {
            self.alternatives[id as usize].earlier = core::mem::replace(&mut self.latest[item], id);
        }
    }

    /// Forgets everything and keeps the buffers.
    pub fn clear(&mut self) {
        self.latest.clear();
        self.alternatives.clear();
    }

    /// The memory in use.
    #[must_use]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.latest[..]) + size_of_val(&self.alternatives[..])
    }

    /// Spells the string that takes the last alternative of every item. These must not form a cycle.
    pub fn spell_last(&self, root: Item) -> impl Iterator<Item = Token> {
        self.spell(root, move |item| self.latest[item])
    }

    /// Spells the string that takes the alternative `pick` of every item.
    pub(super) fn spell(&self, root: Item, pick: impl Fn(usize) -> u32) -> impl Iterator<Item = Token> {
        let mut stack = alloc::vec![Piece::item(root)];
        core::iter::from_fn(move || {
            loop {
                let mut piece = stack.pop()?;
                while let Some(item) = piece.index() {
                    let [left, right] = self.pieces(pick(item));
                    stack.push(right);
                    piece = left;
                }
                if let Some(token) = piece.token() {
                    return Some(token);
                }
            }
        })
    }

    pub(super) fn len(&self) -> usize {
        self.latest.len()
    }

    pub(super) fn pieces(&self, alternative: u32) -> [Piece; 2] {
        self.alternatives[alternative as usize].pieces
    }

    /// An item's alternatives with their numbers, latest first.
    pub(super) fn alternatives(&self, item: usize) -> Alternatives<'_> {
        Alternatives { all: &self.alternatives, next: self.latest[item] }
    }
}

#[derive(Clone)]
pub(super) struct Alternatives<'a> {
    all: &'a [Alternative],
    next: u32,
}

impl Iterator for Alternatives<'_> {
    type Item = (u32, [Piece; 2]);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let alternative = self.all.get(self.next as usize)?;
        Some((core::mem::replace(&mut self.next, alternative.earlier), alternative.pieces))
    }
}
