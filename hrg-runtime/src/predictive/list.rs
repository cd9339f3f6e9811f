//! Lists of edges.
//!
//! An edge that fails a lookup fails it for good, because what is read stays read. So each list has a cursor that only
//! moves forward, and a lookup takes amortised constant time.

use super::hold::Hold;
use super::marks::{Fits, Marks};
use super::prefetch::Addresses;
use super::word::{Word, get, replace, set};
use crate::ids::NONE;

/// How an index is searched.
#[derive(Clone, Copy, Debug)]
pub struct Seek {
    /// Whether it holds edges both ways round.
    pub undirected: bool,
    /// Whether the caller goes on to read the edge, so that the cursor moves past it.
    pub take: bool,
    /// Whether it gives up at the first edge of a list that does not fit, and leaves that for another lookup.
    pub only_front: bool,
}

/// The lists of one index. Each is what is left from a cursor on.
#[derive(Clone, Copy)]
pub(super) struct List<'a> {
    /// `width` words for each edge, of which these lists use the one at `link`.
    pub links: &'a [Word],
    pub width: usize,
    pub link: usize,
    pub edges: Addresses,
}

impl<'a> List<'a> {
    #[inline(always)]
    fn next(self, hold: Hold) -> &'a Word {
        &self.links[hold.edge as usize * self.width + self.link + usize::from(hold.turned)]
    }

    #[inline(always)]
    pub fn add(self, cursor: &Word, hold: Hold) {
        set(self.next(hold), replace(cursor, hold.word()));
    }

    #[inline(always)]
    pub fn search(self, cursor: &Word, marks: &Marks<'_>, seek: Seek, mut fits: impl Fits) -> Option<Hold> {
        while get(cursor) != NONE {
            let hold = Hold::from_word(get(cursor), seek.undirected);
            let is_found = fits(marks, hold);
            if seek.only_front && !is_found {
                break;
            }
            if seek.take || !is_found {
                set(cursor, get(self.next(hold)));
            }
            if is_found {
                if seek.take {
                    let next = Hold::from_word(get(cursor), seek.undirected).edge;
                    self.edges.prefetch(next);
                    Addresses::of(self.links, self.width, self.edges.count).prefetch(next);
                }
                return Some(hold);
            }
        }
        None
    }
}
