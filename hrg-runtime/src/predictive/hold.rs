//! An edge as one word of an index.

/// An edge as an index holds it.
#[derive(Clone, Copy, Debug)]
pub struct Hold {
    /// The edge.
    pub edge: u32,
    /// Whether it is undirected, and held with its ends swapped. It then uses the link after the one that is named.
    pub turned: bool,
}

impl Hold {
    /// No edge has a number with this bit.
    const TURNED: u32 = 1 << 31;

    #[inline(always)]
    pub(super) fn word(self) -> u32 {
        if self.turned { self.edge | Self::TURNED } else { self.edge }
    }

    /// Of [`NONE`](crate::ids::NONE), and of a turned edge where none is expected, this makes an edge that no graph has.
    #[inline(always)]
    pub(super) fn from_word(word: u32, undirected: bool) -> Self {
        if undirected {
            Self { edge: word & !Self::TURNED, turned: word & Self::TURNED != 0 }
        } else {
            Self { edge: word, turned: false }
        }
    }

    /// The two nodes of an edge, in the order in which it is held.
    #[inline(always)]
    pub fn orient<T>(self, [first, second]: [T; 2]) -> [T; 2] {
        if self.turned { [second, first] } else { [first, second] }
    }
}

/// What a slot holds of its edge's label, in the bits that the number of an edge leaves free.
///
/// To a lookup for another label the number then looks too large. So the processor learns which way the parser goes as
/// soon as it has the slot, without a second wait for the edge or its mark. In a huge graph labels may share a tag.
#[derive(Clone, Copy, Debug)]
pub enum Tag {
    /// The column has no tags.
    None,
    /// That of this label.
    Of(u32),
    /// Any, for a lookup that takes several labels.
    Any,
}

impl Tag {
    /// Adds it to the word of a [`Hold`], or takes it off. The number of edges has `edge_bits` bits.
    #[inline(always)]
    pub(super) fn toggle(self, word: u32, edge_bits: u32) -> u32 {
        match self {
            Self::None => word,
            Self::Of(label) => word ^ (label.wrapping_shl(edge_bits) & !Hold::TURNED),
            Self::Any => word & (!u32::MAX.wrapping_shl(edge_bits) | Hold::TURNED),
        }
    }
}
