//! Nodes whose tentacles have the same kinds share a row of masks, one for each set of the plan. With it, a question
//! about a node's unused tentacles is a few operations on bits.

use super::memo::mix;
use super::subsets::SMALL;
use crate::general::incidence::{Incidence, Tentacle};
use crate::general::kinds::{KindSets, SetId};
use crate::ids::NONE;
use alloc::vec::Vec;
use hashbrown::HashTable;

/// Once there are this many masks, nodes of further shapes go without.
const MAX_MASKS: usize = 1 << 20;

/// Where a node's masks start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Row(u32);

impl Row {
    /// For a slot without a node.
    pub const UNKNOWN: Self = Self(u32::MAX);
    /// For a node that has no masks.
    const LACKING: Self = Self(u32::MAX - 1);

    #[inline]
    pub fn has_masks(self) -> bool {
        self.0 < Self::LACKING.0
    }
}

/// What the search keeps for a node, together so that it comes into the cache at once.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    row: Row,
    /// Its [`Incidence::start`].
    pub start: u32,
    /// Its bucket in each memo.
    pub calls: u32,
    pub groups: u32,
    pub visits: u32,
}

#[derive(Debug, Default)]
pub(super) struct Shapes {
    pub places: Vec<Place>,
    masks: Vec<u32>,
    /// The first node of each shape.
    examples: HashTable<u32>,
}

/// The kinds of a node with few tentacles as one word, which is not 0.
#[inline]
fn spelling(tentacles: &[Tentacle]) -> Option<u64> {
    let (word, all) = tentacles
        .iter()
        .take(7)
        .fold((1, 0), |(word, all), tentacle| (word << 9 | u64::from(tentacle.kind), all | tentacle.kind));
    (tentacles.len() <= 7 && all < 1 << 9).then_some(word)
}

impl Shapes {
    pub fn find(&mut self, graph: &Incidence, sets: &KindSets) {
        self.masks.clear();
        self.examples.clear();
        self.places.clear();
        let place =
            |node| Place { row: Row::LACKING, start: graph.start(node), calls: NONE, groups: NONE, visits: NONE };
        self.places.extend((0..=graph.world()).map(place));
        let mut recent = [(0, Row::LACKING); 128];
        for node in 0..graph.world() + u32::from(graph.has_world()) {
            let Some(word) = spelling(graph.at(node)) else {
                self.places[node as usize].row = self.look_up(graph, sets, node);
                continue;
            };
            let recent = &mut recent[(mix(word, 0, 0) >> 57) as usize];
            if recent.0 != word {
                *recent = (word, self.look_up(graph, sets, node));
            }
            self.places[node as usize].row = recent.1;
        }
    }

    #[inline(never)]
    fn look_up(&mut self, graph: &Incidence, sets: &KindSets, node: u32) -> Row {
        let kinds = |node: u32| graph.at(node).iter().map(|tentacle| tentacle.kind);
        let hash = |&node: &u32| kinds(node).fold(0, |hash, kind| mix(hash, 1, kind)).rotate_left(32);
        if graph.at(node).len() > SMALL {
            Row::LACKING
        } else if let Some(&example) = self.examples.find(hash(&node), |&example| kinds(example).eq(kinds(node))) {
            self.places[example as usize].row
        } else if self.masks.len() > MAX_MASKS {
            Row::LACKING
        } else {
            self.examples.insert_unique(hash(&node), node, hash);
            let mask = |set| kinds(node).rev().fold(0, |mask, kind| mask << 1 | u32::from(sets.has(SetId(set), kind)));
            self.masks.extend((0..sets.len() as u32).map(mask));
            Row((self.masks.len() - sets.len()) as u32)
        }
    }

    #[inline]
    pub fn row(&self, node: u32) -> Row {
        self.places[node as usize].row
    }

    /// A bit for each tentacle whose kind is in the set.
    #[inline]
    pub fn mask(&self, row: Row, set: SetId) -> u32 {
        self.masks[row.0 as usize + set.0 as usize]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.places[..]) + size_of_val(&self.masks[..])
    }
}
