//! Sets of patterns that flow along links until nothing changes.

use super::pattern::{Pattern, PatternId, Patterns, ViewId};
use super::reading::Site;
use crate::index::{index, slot};
use crate::work::{Spent, Work};

index! {
    /// A set of patterns.
    PlaceId for Place
}

/// Which terminal literals make the edges that a pattern describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Not known yet.
    Open,
    /// Only this one.
    One(Site),
    /// Several.
    Many,
}

/// That an edge described by a pattern may be read, with what else is known of it.
#[derive(Clone, Copy, Debug)]
pub struct Fact {
    pub pattern: PatternId,
    pub origin: Origin,
    /// Some of [`FIRST`], [`WRITTEN_BEFORE`], [`WRITTEN_AFTER`] and [`FIXED`].
    pub flags: u8,
}

/// The edge may be the very next one: it is in Follow, and not only in Follow*.
pub const FIRST: u8 = 1;
/// The edge may come from a literal that is read later but written earlier.
pub const WRITTEN_BEFORE: u8 = 2;
/// The edge may come from a literal that is both read and written later.
pub const WRITTEN_AFTER: u8 = 4;
/// The edge may be one that no trade of [twins](super::twins) makes the next one. Among a symbol's edges, that is any
/// that cannot be made its first. In the papers' analysis it is every edge.
pub const FIXED: u8 = 8;
/// Only on a link: it takes [`FIXED`] away, because links from the pieces of its literal say which edges have that.
pub const IN_PIECES: u8 = 16;

/// Why a link exists. Examples are built from this.
#[derive(Clone, Copy, Debug)]
pub enum Reason {
    /// What a literal derives, its rule's left side derives too.
    Inside(Site),
    /// What follows a rule follows the nonterminal that it calls here.
    Call(Site),
    /// What the literal after the second dot derives follows the call. The place is what follows their rule.
    Sibling(Site, usize, PlaceId),
    /// What follows an item follows it still when its dot has moved.
    Move,
    /// It tells of a piece of a sibling, whose own link has the same edges.
    Piece,
}

/// Carries facts into a place.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub to: PlaceId,
    pub view: ViewId,
    /// With [`FIRST`] no edge need be read in between. The other flags are added to the facts.
    pub flags: u8,
    /// The origin of facts that have none yet.
    pub site: Option<Site>,
    pub reason: Reason,
}

/// The units of [`Flow::cost`] in one step of [`Work`]. The charges follow the time taken in an unoptimised build.
pub const COST_PER_STEP: usize = 10;

/// The end of the input. It comes first or not at all.
pub const END: PatternId = PatternId(0);

#[derive(Clone, Debug, Default)]
pub struct Place {
    pub facts: Vec<Fact>,
    pub links: Vec<Link>,
    /// For each pattern, one more than the position of its fact.
    positions: Vec<u32>,
}

#[derive(Debug)]
pub struct Flow {
    pub patterns: Patterns,
    pub places: Vec<Place>,
    changed: Vec<(PlaceId, usize)>,
    /// Work that has not been charged for.
    pub cost: usize,
}

impl Flow {
    pub fn new(places: usize) -> Self {
        let mut patterns = Patterns::default();
        patterns.add(Pattern::new(None, Vec::new()));
        Self { patterns, places: vec![Place::default(); places], changed: Vec::new(), cost: 0 }
    }

    pub fn insert(&mut self, id: PlaceId, fact: Fact) {
        let place = &mut self.places[id];
        self.cost += fact.pattern.index().saturating_sub(place.positions.len()) / 4;
        let position = slot(&mut place.positions, fact.pattern.index());
        if *position == 0 {
            place.facts.push(fact);
            *position = place.facts.len() as u32;
        } else {
            let known = &mut place.facts.as_mut_slice()[*position as usize - 1];
            let same_origin = matches!(known.origin, Origin::Many) || known.origin == fact.origin;
            if same_origin && fact.flags & !known.flags == 0 {
                return;
            }
            known.flags |= fact.flags;
            known.origin = if same_origin { known.origin } else { Origin::Many };
        }
        self.changed.push((id, *position as usize - 1));
    }

    /// What arrives of a fact that is sent through a view with a link's flags and site.
    pub fn carry(&mut self, fact: Fact, view: ViewId, flags: u8, site: Option<Site>) -> Option<Fact> {
        self.cost += 2;
        if fact.pattern.0 == END.0 && flags & FIRST == 0 {
            return None;
        }
        let origin = if let (Origin::Open, Some(site)) = (fact.origin, site) { Origin::One(site) } else { fact.origin };
        let pattern = self.patterns.translate(view, fact.pattern, &mut self.cost);
        let lost = if flags & IN_PIECES == 0 { FIRST } else { FIRST | FIXED | IN_PIECES };
        Some(Fact { pattern, origin, flags: (fact.flags & flags & FIRST) | ((fact.flags | flags) & !lost) })
    }

    pub fn charge(&mut self, work: &Work) -> Result<(), Spent> {
        let steps = self.cost / COST_PER_STEP;
        self.cost %= COST_PER_STEP;
        work.spend(steps)
    }

    pub fn solve(&mut self, work: &Work) -> Result<(), Spent> {
        while let Some((from, position)) = self.changed.pop() {
            let fact = self.places[from].facts[position];
            let links = std::mem::take(&mut self.places[from].links);
            for link in &links {
                if let Some(fact) = self.carry(fact, link.view, link.flags, link.site) {
                    self.insert(link.to, fact);
                }
            }
            self.places[from].links = links;
            self.cost += 4;
            self.charge(work)?;
        }
        Ok(())
    }
}
