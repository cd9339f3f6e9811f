//! Writes a derivation in terms of the rules as they were written.
//!
//! The parsers work on rules whose components are reordered and which may be cut into helpers. A tree of rules
//! determines its sentence, so only the tree is carried back, and the positions are worked out from it.
//!
//! A record is the rule, the start and the end of each component, the position of each word, and the children.

use alloc::vec::Vec;

use hrg_runtime::derivation::{Part, Tape};
use hrg_runtime::ids::NONE;
use hrg_tables::lcfrs::shape::{BOUNDS, CHILDREN_AT, END, FIRST_START, HEADER, OFFSET_BITS, SIZE, WORD, WORDS_AT};
use hrg_tables::lcfrs::{Lists, Rules};

/// The tape for `applied`, which are rules of `rules`, each after its children. `shapes` are those of written rules.
pub(super) fn tape(shapes: &Lists, rules: &Rules, applied: &[u32]) -> (Tape, Part) {
    let origins = applied.iter().map(|&rule| rules.origin[rule as usize]).filter(|&origin| origin != NONE);
    let mut tape = alloc::vec![0; origins.clone().map(|rule| shapes.get(rule)[SIZE] as usize).sum()];
    // The children that wait for their written rule, as their place and record. Those under one helper are together,
    // and a further entry above them says how many they are.
    let mut open: Vec<(u32, u32)> = Vec::new();
    let mut record = 0;
    for &rule in applied {
        let mut base = open.len();
        for &place in rules.places.get(rule).iter().rev() {
            let last = &mut open[base - 1];
            base -= if place == NONE { 1 + last.1 as usize } else { 1 };
            last.0 = place;
        }
        let origin = rules.origin[rule as usize];
        if origin == NONE {
            open.push((NONE, (open.len() - base) as u32));
            continue;
        }
        let shape = shapes.get(origin);
        let (earlier, own) = tape.split_at_mut(record);
        own[0] = origin;
        for &(place, child) in open[base..].iter().filter(|entry| entry.0 != NONE) {
            own[(shape[CHILDREN_AT] + place) as usize] = child;
        }
        measure(shape, earlier, own);
        open.truncate(base);
        open.push((NONE, record as u32));
        record += shape[SIZE] as usize;
    }
    // The root is the last record and starts at 0, and each parent places its children.
    for shape in origins.rev().map(|rule| shapes.get(rule)) {
        record -= shape[SIZE] as usize;
        let (earlier, own) = tape.split_at_mut(record);
        place(shape, earlier, own);
    }
    (Tape::new(tape), Part::record(open[0].1 as usize))
}

/// Where the tape has the start of a variable's component.
#[inline]
fn locate(shape: &[u32], own: &[u32], variable: u32) -> usize {
    (own[(shape[CHILDREN_AT] + (variable >> OFFSET_BITS)) as usize] + variable % (1 << OFFSET_BITS)) as usize
}

/// Lets each component of a record start at 0 and end at its length. The children are still bare offsets.
#[inline]
fn measure(shape: &[u32], earlier: &[u32], own: &mut [u32]) {
    let mut end = FIRST_START + 1;
    let mut length = 0;
    for &symbol in &shape[HEADER..] {
        match symbol {
            WORD => length += 1,
            END => {
                own[end] = length;
                end += BOUNDS;
                length = 0;
            }
            _ => length += earlier[locate(shape, own, symbol) + 1],
        }
    }
}

/// Gives the words and children of a record their positions, once it has its own.
#[inline]
fn place(shape: &[u32], earlier: &mut [u32], own: &mut [u32]) {
    let mut start = FIRST_START;
    let mut word = shape[WORDS_AT] as usize;
    let mut position = own[start];
    for &symbol in &shape[HEADER..shape.len() - 1] {
        match symbol {
            WORD => {
                own[word] = Part::edge(position).0;
                word += 1;
                position += 1;
            }
            END => {
                start += BOUNDS;
                position = own[start];
            }
            _ => {
                let bounds = &mut earlier[locate(shape, own, symbol)..][..BOUNDS];
                bounds[0] = position;
                position += bounds[1];
                bounds[1] = position;
            }
        }
    }
    own[word..shape[SIZE] as usize].iter_mut().for_each(|child| *child = Part::record(*child as usize).0);
}
