//! Every way to read a sentence component by component, shared.
//!
//! This is a parse forest of the context-free grammar that has a rule for each segment. That grammar allows more than
//! the real one, since it lets the components of a nonterminal choose their rules apart. `glr` and the chart each fill
//! it in their own way, and [`matching`](super::matching) then keeps what belongs together.

use alloc::vec::Vec;

use super::components::Components;
use super::rules::{NONE, Rules};

/// A slot, or the rest of a segment, over a stretch of the sentence.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    /// The cost of its cheapest reading.
    pub cost: f64,
    pub start: u32,
    pub end: u32,
    /// Its newest link.
    pub link: u32,
}

/// One way to split a piece into its first symbol and the rest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    /// The next older link of the same piece.
    pub next: u32,
    /// The segment read, if the piece is a slot.
    pub segment: u32,
    pub first: u32,
    /// [`NONE`] if there is no rest. A rest of one symbol is that symbol's own piece.
    pub rest: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Pieces {
    pub pieces: Vec<Piece>,
    pub links: Vec<Link>,
}

impl Pieces {
    pub fn clear(&mut self) {
        self.pieces.clear();
        self.links.clear();
    }

    /// The memory in use.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.pieces[..]) + size_of_val(&self.links[..])
    }

    #[inline]
    pub fn add(&mut self, start: u32, end: u32, cost: f64) -> u32 {
        self.pieces.push(Piece { cost, start, end, link: NONE });
        self.pieces.len() as u32 - 1
    }

    #[inline]
    pub fn link(&mut self, piece: u32, segment: u32, first: u32, rest: u32) {
        let next = core::mem::replace(&mut self.pieces[piece as usize].link, self.links.len() as u32);
        self.links.push(Link { next, segment, first, rest });
    }

    /// The link that made the piece, which cannot be part of a cycle.
    fn oldest_link(&self, piece: u32) -> Link {
        let mut link = self.links[self.pieces[piece as usize].link as usize];
        while link.next != NONE {
            link = self.links[link.next as usize];
        }
        link
    }

    /// One reading of `root`, as a tree.
    pub fn first_tree(&self, rules: &Rules, root: u32) -> Components {
        let (mut pending, mut segments) = (alloc::vec![root], Vec::new());
        while let Some(piece) = pending.pop() {
            let mut link = self.oldest_link(piece);
            segments.push(link.segment);
            let symbols = rules.symbols.get(link.segment);
            for (index, &symbol) in symbols.iter().enumerate() {
                let is_last = index > 0 && index + 1 == symbols.len();
                if index > 0 && !is_last {
                    link = self.oldest_link(link.rest);
                }
                if symbol != NONE {
                    pending.push(if is_last { link.rest } else { link.first });
                }
            }
        }
        let mut tree = Components::default();
        segments.into_iter().rev().for_each(|segment| tree.push(rules, segment));
        tree
    }
}
