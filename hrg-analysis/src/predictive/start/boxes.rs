//! Sets of descriptions of a node. A description says how often it stands at each port: never, once or more often.

use hrg_runtime::predictive::{MANY, ONE, ZERO};

/// How many ports a box can tell about. Leaving ports out loses precision and nothing else.
pub const WIDTH: usize = 128;

/// Beyond this many, boxes are merged.
const MOST: usize = 16;

/// All descriptions that have at each port one of the counts allowed there. Each field has a bit for each port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Counts {
    zero: u128,
    one: u128,
    many: u128,
}

impl Counts {
    pub const NO_EDGES: Self = Self { zero: !0, one: 0, many: 0 };

    pub fn one_edge(port: usize) -> Self {
        Self { zero: !(1 << port), one: 1 << port, many: 0 }
    }

    /// The counts that are allowed at a port.
    pub fn at(self, port: usize) -> u8 {
        [(self.zero, ZERO), (self.one, ONE), (self.many, MANY)]
            .iter()
            .map(|(ports, count)| (ports >> port & 1) as u8 * count)
            .sum()
    }

    fn plus(self, other: Self) -> Self {
        let one = (self.zero & other.one) | (self.one & other.zero);
        Self { zero: self.zero & other.zero, one, many: self.many | other.many | (self.one & other.one) }
    }

    fn hull(self, other: Self) -> Self {
        Self { zero: self.zero | other.zero, one: self.one | other.one, many: self.many | other.many }
    }

    /// The ports at which this allows a count that the other does not.
    fn beyond(self, other: Self) -> u128 {
        (self.zero & !other.zero) | (self.one & !other.one) | (self.many & !other.many)
    }

    /// The ports at which no count is allowed by both.
    pub fn separating(self, other: Self) -> u128 {
        !((self.zero & other.zero) | (self.one & other.one) | (self.many & other.many))
    }
}

/// A union of boxes.
#[derive(Clone, Debug, Default)]
pub struct Boxes(pub Vec<Counts>);

impl Boxes {
    /// Adds a box, and tells whether it was new.
    pub fn insert(&mut self, mut new: Counts) -> bool {
        if self.0.iter().any(|&known| new.beyond(known) == 0) {
            return false;
        }
        loop {
            self.0.retain(|known| known.beyond(new) != 0);
            let distances =
                self.0.iter().map(|&known| (known.beyond(new) | new.beyond(known)).count_ones()).enumerate();
            match distances.min_by_key(|&(_, distance)| distance) {
                // The hull of two boxes that differ at one port is just their union.
                Some((nearest, distance)) if distance == 1 || self.0.len() >= MOST => new = new.hull(self.0[nearest]),
                _ => break,
            }
        }
        self.0.push(new);
        true
    }

    /// The descriptions of a node that has the edges of one from each set.
    pub fn plus(&self, other: &Self) -> Self {
        let mut sum = Self::default();
        for &own in &self.0 {
            for &other in &other.0 {
                sum.insert(own.plus(other));
            }
        }
        sum
    }
}
