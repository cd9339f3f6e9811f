//! Every way to read a sentence component by component, shared.
//!
//! This is a parse forest of the context-free grammar that has a rule for each segment. That grammar allows more than
//! the real one, since it lets the components of a nonterminal choose their rules apart. `glr` and the chart each fill
//! it in their own way, and [`matching`](super::matching) then keeps what belongs together.

use alloc::vec::Vec;

use hrg_runtime::ids::NONE;
use hrg_tables::lcfrs::Rules;

use super::components::Components;
use super::index::index;

index! {
    /// A piece.
    pub(super) PieceId for Piece
}
index! {
    /// A link.
    pub(super) LinkId for Link
}

/// A slot, or the rest of a segment, over a stretch of the sentence.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    /// The cost of its cheapest reading.
    pub cost: f64,
    pub start: u32,
    pub end: u32,
    /// Its newest link.
    pub link: LinkId,
}

/// One way to split a piece into its first symbol and the rest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Split {
    /// The segment read, if the piece is a slot.
    pub segment: u32,
    pub first: PieceId,
    /// None if there is no rest. A rest of one symbol is that symbol's own piece.
    pub rest: PieceId,
}

/// A split in the list of its piece.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    /// The next older link of the same piece.
    pub next: LinkId,
    pub split: Split,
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
    pub fn add(&mut self, start: u32, end: u32, cost: f64) -> PieceId {
        let id = PieceId::after(&self.pieces);
        self.pieces.push(Piece { cost, start, end, link: LinkId::NONE });
        id
    }

    #[inline]
    pub fn link(&mut self, piece: PieceId, split: Split) {
        let next = core::mem::replace(&mut self.pieces[piece].link, LinkId::after(&self.links));
        self.links.push(Link { next, split });
    }

    /// The split that made the piece, which cannot be part of a cycle.
    fn oldest_split(&self, piece: PieceId) -> Split {
        let mut link = self.links[self.pieces[piece].link];
        while link.next != LinkId::NONE {
            link = self.links[link.next];
        }
        link.split
    }

    /// One reading of `root`, as a tree.
    pub fn first_tree(&self, rules: &Rules, root: PieceId) -> Components {
        let mut pending = alloc::vec![root];
        // Each before its children, and those from the right: the reverse of the order that a tree wants.
        let mut segments = Vec::new();
        while let Some(piece) = pending.pop() {
            let mut split = self.oldest_split(piece);
            segments.push(split.segment);
            let symbols = rules.symbols.get(split.segment);
            for (index, &symbol) in symbols.iter().enumerate() {
                let is_last = index > 0 && index + 1 == symbols.len();
                if index > 0 && !is_last {
                    split = self.oldest_split(split.rest);
                }
                if symbol != NONE {
                    pending.push(if is_last { split.rest } else { split.first });
                }
            }
        }
        let mut tree = Components::default();
        segments.into_iter().rev().for_each(|segment| tree.push(rules, segment));
        tree
    }
}
