//! Writes a derivation in terms of the rules as they were written.
//!
//! The parsers work on rules whose components are reordered and which may be cut into helpers. A tree of rules
//! determines its sentence, so only the tree is carried back, and the positions are worked out from it.

use alloc::vec::Vec;

use super::rules::{NONE, Rules};
use crate::derivation::{Part, Tape};

/// Where the numbers of a written rule's record go. A record is the rule, the start and the end of each component,
/// the position of each word, and the children.
#[derive(Clone, Copy)]
struct Layout {
    first_segment: u32,
    fan_out: usize,
    /// How far into the record the children are.
    children: usize,
    size: usize,
}

impl Layout {
    #[inline]
    fn of(written: &Rules, rule: u32) -> Self {
        let (segments, offsets) = (written.segments(rule), &*written.symbols.offsets);
        let symbols = (offsets[segments.end as usize] - offsets[segments.start as usize]) as usize;
        let variables = written.variables.get(rule);
        let children = 1 + 2 * segments.len() + symbols - variables[variables.len() - 1] as usize;
        Self { first_segment: segments.start, fan_out: segments.len(), children, size: children + variables.len() - 1 }
    }
}

/// The tape for `applied`, which are rules of `rules`, each after its children.
pub(super) fn tape(written: &Rules, rules: &Rules, applied: &[u32]) -> (Tape, Part) {
    let origins = || applied.iter().map(|&rule| rules.origin[rule as usize]).filter(|&origin| origin != NONE);
    let mut tape = alloc::vec![0; origins().map(|rule| Layout::of(written, rule).size).sum()];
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
        let layout = Layout::of(written, origin);
        tape[record] = origin;
        for &(place, child) in open[base..].iter().filter(|entry| entry.0 != NONE) {
            tape[record + layout.children + place as usize] = child;
        }
        measure(written, &mut tape, record, layout);
        open.truncate(base);
        open.push((NONE, record as u32));
        record += layout.size;
    }
    for rule in origins().rev() {
        let layout = Layout::of(written, rule);
        record -= layout.size;
        place(written, &mut tape, record, layout);
    }
    (Tape { words: tape }, Part::record(open[0].1 as usize))
}

/// Where the tape has the start of a variable's component. `firsts` has the first variable of each child.
#[inline]
fn locate(firsts: &[u32], children: &[u32], variable: u32) -> usize {
    let child = if firsts.len() == 2 { 0 } else { firsts.partition_point(|&first| first <= variable) - 1 };
    children[child] as usize + 1 + 2 * (variable - firsts[child]) as usize
}

/// Lets each component of a record start at 0 and end at its length. The children are still bare offsets.
#[inline]
fn measure(written: &Rules, tape: &mut [u32], record: usize, layout: Layout) {
    let firsts = written.variables.get(tape[record]);
    for index in 0..layout.fan_out {
        let length = |&symbol: &u32| match symbol {
            NONE => 1,
            _ => tape[locate(firsts, &tape[record + layout.children..], symbol) + 1],
        };
        tape[record + 2 + 2 * index] =
            written.symbols.get(layout.first_segment + index as u32).iter().map(length).sum();
    }
}

/// Gives the words and children of a record their positions, once it has its own. Children stand before it.
#[inline]
fn place(written: &Rules, tape: &mut [u32], record: usize, layout: Layout) {
    let (earlier, own) = tape.split_at_mut(record);
    let (own, children) = own[..layout.size].split_at_mut(layout.children);
    let firsts = written.variables.get(own[0]);
    let mut word = 1 + 2 * layout.fan_out;
    for index in 0..layout.fan_out {
        let mut position = own[1 + 2 * index];
        for &symbol in written.symbols.get(layout.first_segment + index as u32) {
            if symbol == NONE {
                own[word] = Part::edge(position).0;
                (word, position) = (word + 1, position + 1);
            } else {
                let at = locate(firsts, children, symbol);
                earlier[at] = position;
                position += earlier[at + 1];
                earlier[at + 1] = position;
            }
        }
    }
    children.iter_mut().for_each(|child| *child = Part::record(*child as usize).0);
}
