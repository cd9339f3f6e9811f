//! Sets of descriptions of a node. A description says how often it stands at each port: never, once or more often.
//!
//! Exact sets grow as 3 to the number of ports. So a set is a short list of *boxes*, each of which allows some counts
//! at each port, and may come to hold more descriptions than were put in. Ports are bits here: see
//! [`Tracked`](super::Tracked).

use hrg_runtime::predictive::{MANY, ONE, ZERO};

/// How many ports a box can tell about.
pub(super) const WIDTH: usize = u128::BITS as usize;

/// A box: all descriptions that have at each port one of the counts allowed there. Each field has a bit for each port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Counts {
    zero: u128,
    one: u128,
    many: u128,
}

impl Counts {
    /// The description of a node without edges.
    pub const NO_EDGES: Self = Self { zero: !0, one: 0, many: 0 };

    /// The description of a node with one edge.
    pub fn one_edge(bit: usize) -> Self {
        Self { zero: !(1 << bit), one: 1 << bit, many: 0 }
    }

    /// Which of [`ZERO`], [`ONE`] and [`MANY`] are allowed at a port.
    pub fn at(self, bit: usize) -> u8 {
        let allowed = |ports: u128, count: u8| if ports >> bit & 1 == 1 { count } else { 0 };
        allowed(self.zero, ZERO) | allowed(self.one, ONE) | allowed(self.many, MANY)
    }

    /// The descriptions of a node that has the edges of one from each box.
    #[must_use]
    pub fn plus(self, other: Self) -> Self {
        let one = (self.zero & other.one) | (self.one & other.zero);
        Self { zero: self.zero & other.zero, one, many: self.many | other.many | (self.one & other.one) }
    }

    /// The smallest box around both.
    #[must_use]
    pub fn hull(self, other: Self) -> Self {
        Self { zero: self.zero | other.zero, one: self.one | other.one, many: self.many | other.many }
    }

    /// The ports at which this allows a count that the other does not.
    #[inline(always)]
    fn beyond(self, other: Self) -> u128 {
        (self.zero & !other.zero) | (self.one & !other.one) | (self.many & !other.many)
    }

    /// The ports at which no count is allowed by both. If there is none, the boxes share a description.
    #[inline(always)]
    pub fn separating(self, other: Self) -> u128 {
        !((self.zero & other.zero) | (self.one & other.one) | (self.many & other.many))
    }
}

/// A union of boxes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Boxes(pub Vec<Counts>);

impl Boxes {
    /// Adds a box, and tells whether it was new. Beyond `most` boxes, the nearest are merged.
    pub fn insert(&mut self, mut new: Counts, most: usize) -> bool {
        if self.0.iter().any(|&known| new.beyond(known) == 0) {
            return false;
        }
        loop {
            self.0.retain(|known| known.beyond(new) != 0);
            let distances = self.0.iter().map(|&known| (known.beyond(new) | new.beyond(known)).count_ones());
            match distances.enumerate().min_by_key(|&(_, distance)| distance) {
                // The hull of two boxes that differ at one port is just their union.
                Some((nearest, distance)) if distance == 1 || self.0.len() >= most => new = new.hull(self.0[nearest]),
                _ => break,
            }
        }
        self.0.push(new);
        true
    }

    /// Adds all boxes of another set, and tells whether any was new.
    pub fn absorb(&mut self, other: &Self, most: usize) -> bool {
        other.0.iter().fold(false, |grew, &counts| self.insert(counts, most) | grew)
    }

    /// The descriptions of a node that has the edges of one from each set.
    #[must_use]
    pub fn plus(&self, other: &Self, most: usize) -> Self {
        let mut sum = Self::default();
        for &own in &self.0 {
            for &other in &other.0 {
                sum.insert(own.plus(other), most);
            }
        }
        sum
    }

    /// Whether some description is in both sets.
    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().any(|&own| other.0.iter().any(|&other| own.separating(other) == 0))
    }
}
