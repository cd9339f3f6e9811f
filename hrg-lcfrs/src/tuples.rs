//! The nodes of the true forest: a nonterminal over one piece for each of its components.
//!
//! A piece knows its slot, so the pieces alone say which nonterminal it is.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use hrg_general::forest::{Item, Packed};

use super::index::index;
use super::pieces::PieceId;

index! {
    /// A tuple.
    TupleId for Tuple
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Tuple {
    /// The least slack on a way down to it.
    pub slack: f64,
    /// Its pieces are `members[from..to]`.
    pub from: u32,
    pub to: u32,
    pub item: Item,
    expanded: bool,
}

impl Tuple {
    #[inline]
    pub fn pieces(self, members: &[PieceId]) -> &[PieceId] {
        &members[self.from as usize..self.to as usize]
    }
}

/// The pieces as one number, which is much quicker to hash than each of them in turn.
#[inline]
fn digest(pieces: &[PieceId]) -> u64 {
    /// 2⁶⁴ over the golden ratio, whose small multiples lie far apart.
    const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
    pieces.iter().fold(0, |digest, piece| digest.wrapping_mul(SPREAD).wrapping_add(piece.0.into()))
}

/// The tuples met so far.
#[derive(Clone, Debug, Default)]
pub(super) struct Tuples {
    all: Vec<Tuple>,
    pub members: Vec<PieceId>,
    /// By piece, the tuple of it alone.
    single: Vec<TupleId>,
    several: HashTable<TupleId>,
    hasher: DefaultHashBuilder,
    /// By least slack. That is never negative, so its bits sort as the number does.
    agenda: BinaryHeap<Reverse<(u64, TupleId)>>,
}

impl Tuples {
    /// Begins a search among this many pieces.
    pub fn clear(&mut self, pieces: usize) {
        self.all.clear();
        self.members.clear();
        self.single.clear();
        self.single.resize(pieces, TupleId::NONE);
        self.several.clear();
        self.agenda.clear();
    }

    /// The memory in use. The hash table and the agenda are taken to need as much as the tuples.
    #[inline]
    pub fn bytes(&self) -> usize {
        2 * size_of_val(&self.all[..]) + size_of_val(&self.members[..])
    }

    /// Whether any has more than one piece.
    pub fn has_several(&self) -> bool {
        !self.several.is_empty()
    }

    /// The tuple of least slack among those not given yet.
    #[inline]
    pub fn next(&mut self) -> Option<Tuple> {
        loop {
            let Reverse((_, id)) = self.agenda.pop()?;
            let tuple = &mut self.all[id];
            if !core::mem::replace(&mut tuple.expanded, true) {
                return Some(*tuple);
            }
        }
    }

    /// The forest's item for `pieces`, which a way of this much slack reaches.
    #[inline]
    pub fn reach(&mut self, pieces: &[PieceId], slack: f64, packed: &mut Packed) -> Item {
        let Self { all, members, single, several, hasher, agenda } = self;
        let fresh = TupleId::after(all);
        let id = if let [piece] = pieces {
            // A known id is below the fresh one, and none is above it.
            let id = &mut single[piece.index()];
            id.0 = fresh.0.min(id.0);
            *id
        } else {
            let pieces_of = |&id: &TupleId| all[id].pieces(members);
            let hash = |pieces: &[PieceId]| hasher.hash_one(digest(pieces));
            *several.entry(hash(pieces), |id| pieces_of(id) == pieces, |id| hash(pieces_of(id))).or_insert(fresh).get()
        };
        if id == fresh {
            let from = members.len() as u32;
            members.extend_from_slice(pieces);
            let to = members.len() as u32;
            all.push(Tuple { slack: f64::INFINITY, from, to, item: packed.item(), expanded: false });
        }
        let tuple = &mut all[id];
        if slack < tuple.slack {
            tuple.slack = slack;
            agenda.push(Reverse((slack.to_bits(), id)));
        }
        tuple.item
    }
}
