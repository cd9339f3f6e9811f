//! Nodes whose tentacles have the same kinds share a row of masks, one for each set of the plan. With it, a question
//! about a node's unused tentacles is a few operations on bits.

use super::hubs::Hubs;
use super::memo::mix;
use super::slot::{SMALL, Shape, Slot};
use crate::incidence::{Incidence, Note};
use alloc::vec::Vec;
use hashbrown::HashTable;
use hrg_tables::general::{Check, KindSet, SetId};

/// Once there are this many masks, nodes of further shapes count as hubs.
const MAX_MASKS: usize = 1 << 20;
const KIND_BITS: u32 = 10;
/// The logarithm of how many spellings are remembered.
const RECENT_BITS: u32 = 7;

#[derive(Debug, Default)]
pub(super) struct Shapes {
    masks: Vec<u32>,
    /// The first node of each shape.
    examples: HashTable<u32>,
    pub hubs: Hubs,
}

/// The kinds of a node with few tentacles as one word, which is not 0, if each fits in [`KIND_BITS`].
#[inline]
fn spelling(kinds: impl ExactSizeIterator<Item = u32>) -> Option<u64> {
    if kinds.len() as u32 > (u64::BITS - 1) / KIND_BITS {
        return None;
    }
    let mut word = 1;
    for kind in kinds {
        word = word << KIND_BITS | u64::from(Some(kind).filter(|&kind| kind < 1 << KIND_BITS)?);
    }
    Some(word)
}

/// Makes masks with a bit for each of these kinds, if there is room.
fn add_row(masks: &mut Vec<u32>, sets: &[KindSet], kinds: impl ExactSizeIterator<Item = u32> + Clone) -> Option<Shape> {
    if masks.len() > MAX_MASKS || kinds.len() > SMALL as usize {
        return None;
    }
    let mask =
        |set: &KindSet| kinds.clone().enumerate().map(|(bit, kind)| u32::from(set.has(kind)) << bit).sum::<u32>();
    masks.extend(sets.iter().map(mask));
    Some(Shape::of_row(masks.len() - sets.len()))
}

impl Shapes {
    /// Notes the shape of each node in its header.
    pub fn find(&mut self, graph: &mut Incidence, sets: &[KindSet]) {
        self.masks.clear();
        self.examples.clear();
        self.hubs.clear();
        let mut recent = [(0, Shape(0)); 1 << RECENT_BITS];
        for node in 0..graph.node_count() + 2 {
            let shape = match spelling(graph.at(node).map(|tentacle| tentacle.kind)) {
                Some(word) => {
                    let recent = &mut recent[(mix(word, 0, 0) >> (u64::BITS - RECENT_BITS)) as usize];
                    if recent.0 != word {
                        *recent = (word, self.look_up(graph, sets, node));
                    }
                    recent.1
                }
                None => self.look_up(graph, sets, node),
            };
            *graph.note_mut(graph.place(node), Note::Shape) = shape.0;
        }
    }

    #[inline(never)]
    fn look_up(&mut self, graph: &Incidence, sets: &[KindSet], node: u32) -> Shape {
        let kinds = |node: u32| graph.at(node).map(|tentacle| tentacle.kind);
        let hash = |&node: &u32| kinds(node).fold(0, |hash, kind| mix(hash, 1, kind)).rotate_left(32);
        if kinds(node).len() <= SMALL as usize {
            if let Some(&example) = self.examples.find(hash(&node), |&example| kinds(example).eq(kinds(node))) {
                return Shape(graph.note(graph.place(example), Note::Shape));
            }
            if let Some(row) = add_row(&mut self.masks, sets, kinds(node)) {
                self.examples.insert_unique(hash(&node), node, hash);
                return row;
            }
        }
        Shape::of_hub(
            self.hubs.add(kinds(node), |runs| add_row(&mut self.masks, sets, runs.iter().map(|run| run.kind))),
        )
    }

    /// For a shape with masks: a bit for each tentacle whose kind is in the set.
    #[inline(always)]
    pub fn mask(&self, shape: Shape, set: SetId) -> u32 {
        self.masks[shape.row() + set.0 as usize]
    }

    /// Whether a slot with masks passes a check.
    #[inline(always)]
    pub fn fits(&self, shape: Shape, slot: Slot, check: &Check) -> bool {
        let unused = |kinds| slot.unused(self.mask(shape, kinds));
        let owed = slot.is_owed();
        if unused(check.forbidden[usize::from(owed)]) != 0 {
            return false;
        }
        let later = unused(check.later);
        let counts = if later & later.wrapping_sub(1) == 0 {
            u32::from(later != 0) >= check.least
        } else {
            check.allows_any_number(owed) || check.allows(later.count_ones(), owed)
        };
        counts && slot.pivot().is_none_or(|pivot| unused(check.rest(owed)) >> pivot & 1 != 0)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.masks[..]) + self.hubs.bytes()
    }
}
