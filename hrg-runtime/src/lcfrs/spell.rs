//! Writes a derivation in terms of the rules as they were written.
//!
//! The parsers work on rules whose components are reordered and which may be cut into helpers. A tree of rules
//! determines its sentence, so only the tree is carried back, and the positions are worked out from it.

use alloc::vec::Vec;

use super::rules::{NONE, Rules};
use crate::derivation::{Part, Tape};

/// The tape for `applied`, which are rules of `rules`, each after its children.
///
/// A record's nodes are the start and the end of each component. Its parts are its words, then its children.
pub(super) fn tape(written: &Rules, rules: &Rules, applied: impl Iterator<Item = u32>) -> (Tape, Part) {
    let mut writer = Writer { written, tape: Vec::new(), records: Vec::new(), variables: Vec::new() };
    // The finished children of written rules, as their place and record. Those under one helper form a group.
    let mut open: Vec<(u32, u32)> = Vec::new();
    let mut groups: Vec<usize> = Vec::new();
    for rule in applied {
        let places = rules.places.get(rule);
        let first = groups.len() - places.len();
        let base = groups.get(first).copied().unwrap_or(open.len());
        for (group, &place) in groups.drain(first..).zip(places) {
            if place != NONE {
                open[group].0 = place;
            }
        }
        groups.push(base);
        let origin = rules.origin[rule as usize];
        if origin != NONE {
            open[base..].sort_unstable();
            let record = writer.measure(origin, open.drain(base..).map(|(_, record)| record));
            open.push((NONE, record));
        }
    }
    let root = Part::record(open[0].1 as usize);
    while let Some(record) = writer.records.pop() {
        writer.place(record as usize);
    }
    (Tape { words: writer.tape }, root)
}

struct Writer<'a> {
    written: &'a Rules,
    tape: Vec<u32>,
    records: Vec<u32>,
    /// For each variable of the current rule, where the tape has the start of its component.
    variables: Vec<usize>,
}

impl Writer<'_> {
    /// Appends a record in which each component starts at 0, and the children are still bare offsets.
    fn measure(&mut self, rule: u32, children: impl Iterator<Item = u32>) -> u32 {
        let record = self.tape.len();
        let segments = self.written.segments(rule);
        self.tape.resize(record + self.children_offset(rule), 0);
        self.tape[record] = rule;
        self.tape.extend(children);
        self.find_variables(record);
        for (index, segment) in segments.enumerate() {
            let length = |&symbol: &u32| self.variables.get(symbol as usize).map_or(1, |&at| self.tape[at + 1]);
            self.tape[record + 2 + 2 * index] = self.written.symbols.get(segment).iter().map(length).sum();
        }
        self.records.push(record as u32);
        record as u32
    }

    /// Gives the words and children of a record their positions, once it has its own.
    fn place(&mut self, record: usize) {
        let rule = self.tape[record];
        let segments = self.written.segments(rule);
        self.find_variables(record);
        let mut part = record + 1 + 2 * segments.len();
        for (index, segment) in segments.enumerate() {
            let mut position = self.tape[record + 1 + 2 * index];
            for &symbol in self.written.symbols.get(segment) {
                if let Some(&at) = self.variables.get(symbol as usize) {
                    self.tape[at] = position;
                    position += self.tape[at + 1];
                    self.tape[at + 1] = position;
                } else {
                    self.tape[part] = Part::edge(position).0;
                    (part, position) = (part + 1, position + 1);
                }
            }
        }
        for child in &mut self.tape[part..][..self.written.children(rule).len()] {
            *child = Part::record(*child as usize).0;
        }
    }

    /// How far into a record of `rule` its children are.
    fn children_offset(&self, rule: u32) -> usize {
        let (segments, offsets) = (self.written.segments(rule), &self.written.symbols.offsets);
        let symbols = offsets[segments.end as usize] - offsets[segments.start as usize];
        1 + 2 * segments.len() + symbols as usize - self.written.variable_count(rule)
    }

    fn find_variables(&mut self, record: usize) {
        let rule = self.tape[record];
        let children = &self.tape[record + self.children_offset(rule)..];
        self.variables.clear();
        for (variables, &child) in self.written.children(rule).zip(children) {
            self.variables.extend((0..variables.len()).map(|component| child as usize + 1 + 2 * component));
        }
    }
}
