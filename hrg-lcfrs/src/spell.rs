//! Writes a derivation in terms of the rules as they were written.
//!
//! The parsers work on rules whose components are reordered and which may be cut into helpers. A tree of rules
//! determines its sentence, so only the tree is carried back, and the positions are worked out from it.
//!
//! A record is the rule, the start and the end of each component, the position of each word, and the children.

use alloc::vec::Vec;

use super::rules::{Lists, NONE, Rules};
use hrg_runtime::derivation::{Part, Tape};

// Any other symbol of a shape is a variable: its child above the low byte, and in that byte how far into the child's
// record the start of its component is.
const WORD: u32 = 0;
const END: u32 = 2;

/// The shape of a written rule: the size of its record, how far into that its words and its children are, and then its
/// left side. A symbol of that is a word, or else a child and one of its first 127 components.
pub fn shape(components: &[Vec<Option<(usize, usize)>>], children: usize) -> Vec<u32> {
    let words_at = 1 + 2 * components.len();
    let children_at = words_at + components.iter().flatten().filter(|symbol| symbol.is_none()).count();
    let code =
        |symbol: &Option<(usize, usize)>| symbol.map_or(WORD, |(child, part)| (child << 8 | (1 + 2 * part)) as u32);
    let symbols = components.iter().flat_map(|symbols| symbols.iter().map(code).chain([END]));
    [children_at + children, words_at, children_at].map(|offset| offset as u32).into_iter().chain(symbols).collect()
}

/// The tape for `applied`, which are rules of `rules`, each after its children. `shapes` are those of written rules.
pub(super) fn tape(shapes: &Lists, rules: &Rules, applied: &[u32]) -> (Tape, Part) {
    let origins = applied.iter().map(|&rule| rules.origin[rule as usize]).filter(|&origin| origin != NONE);
    let mut tape = alloc::vec![0; origins.clone().map(|rule| shapes.get(rule)[0] as usize).sum()];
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
            own[(shape[2] + place) as usize] = child;
        }
        measure(shape, earlier, own);
        open.truncate(base);
        open.push((NONE, record as u32));
        record += shape[0] as usize;
    }
    for shape in origins.rev().map(|rule| shapes.get(rule)) {
        record -= shape[0] as usize;
        let (earlier, own) = tape.split_at_mut(record);
        place(shape, earlier, own);
    }
    (Tape { words: tape }, Part::record(open[0].1 as usize))
}

/// Where the tape has the start of a variable's component.
#[inline]
fn locate(shape: &[u32], own: &[u32], variable: u32) -> usize {
    (own[(shape[2] + (variable >> 8)) as usize] + (variable & 0xFF)) as usize
}

/// Lets each component of a record start at 0 and end at its length. The children are still bare offsets.
#[inline]
fn measure(shape: &[u32], earlier: &[u32], own: &mut [u32]) {
    let (mut end, mut length) = (2, 0);
    for &symbol in &shape[3..] {
        match symbol {
            WORD => length += 1,
            END => {
                own[end] = length;
                (end, length) = (end + 2, 0);
            }
            _ => length += earlier[locate(shape, own, symbol) + 1],
        }
    }
}

/// Gives the words and children of a record their positions, once it has its own.
#[inline]
fn place(shape: &[u32], earlier: &mut [u32], own: &mut [u32]) {
    let (mut start, mut word, mut position) = (1, shape[1] as usize, own[1]);
    for &symbol in &shape[3..shape.len() - 1] {
        match symbol {
            WORD => {
                own[word] = Part::edge(position).0;
                (word, position) = (word + 1, position + 1);
            }
            END => (start, position) = (start + 2, own[start + 2]),
            _ => {
                let bounds = &mut earlier[locate(shape, own, symbol)..][..2];
                bounds[0] = position;
                position += bounds[1];
                bounds[1] = position;
            }
        }
    }
    own[word..shape[0] as usize].iter_mut().for_each(|child| *child = Part::record(*child as usize).0);
}
