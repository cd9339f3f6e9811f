//! Puts the rounds of repetitions in the order of their first edges, where the parser has read them kind by kind.
//!
//! A repetition is a chain of *links*: records `[rule, nodes.., round, rest]`, which all have the same nodes. So its
//! rounds can be handed out to its links in any order.

use crate::derivation::{Derivation, Part, RuleInfo, Tape};
use crate::error::{ParseError, too_large};
use crate::ids::{MAX_IDS, NONE};
use alloc::{vec, vec::Vec};
use core::ops::Range;

struct Sorter<'a> {
    words: &'a mut [u32],
    rules: &'a [RuleInfo],
    /// For each rule, whether its records are links.
    is_link: Vec<bool>,
    /// At the offset of each record so far, its first edge in written order, or [`NONE`].
    firsts: Vec<u32>,
    /// The rounds of one chain, each after its first edge.
    rounds: Vec<(u32, u32)>,
}

/// The derivation of a graph that has been accepted. The rounds of the `unsorted` rules are put in order.
pub fn derivation<'g, R>(
    mut words: Vec<u32>,
    start: u32,
    rules: &'g [RuleInfo],
    unsorted: &[u32],
) -> Result<Derivation<'g, R>, ParseError> {
    if words.len() > MAX_IDS {
        return Err(too_large("words in a derivation"));
    }
    if !unsorted.is_empty() {
        sort(&mut words, rules, unsorted);
    }
    Ok(Tape::new(words).finish(Part(start), rules))
}

/// Sorts the chains of the rules `links` on a tape in which each record comes after its parts.
fn sort(words: &mut [u32], rules: &[RuleInfo], links: &[u32]) {
    let mut is_link = vec![false; rules.len()];
    links.iter().for_each(|&rule| is_link[rule as usize] = true);
    let mut sorter = Sorter { firsts: vec![NONE; words.len()], words, rules, is_link, rounds: Vec::new() };
    let mut record = 0;
    while record < sorter.words.len() {
        let parts = sorter.parts(record);
        for at in parts.clone() {
            // A chain is complete when something other than a link has it as a part.
            if !sorter.is_link[sorter.words[record] as usize] {
                sorter.sort_chain(sorter.words[at]);
            }
            if sorter.firsts[record] == NONE {
                sorter.firsts[record] = sorter.first_edge(sorter.words[at]);
            }
        }
        record = parts.end;
    }
}

fn offset(part: u32) -> Option<usize> {
    Part(part).as_edge().is_none().then(|| (part - Part::record(0).0) as usize)
}

impl Sorter<'_> {
    fn parts(&self, record: usize) -> Range<usize> {
        let rule = &self.rules[self.words[record] as usize];
        let start = record + 1 + rule.nodes as usize;
        start..start + rule.parts as usize
    }

    fn first_edge(&self, part: u32) -> u32 {
        offset(part).map_or(part, |record| self.firsts[record])
    }

    /// If a part is a link, the position of its round. Its rest is the next word.
    fn round_of(&self, part: u32) -> Option<usize> {
        offset(part).filter(|&record| self.is_link[self.words[record] as usize]).map(|record| self.parts(record).start)
    }

    fn sort_chain(&mut self, head: u32) {
        let Some(record) = offset(head).filter(|_| self.round_of(head).is_some()) else { return };
        self.rounds.clear();
        let mut link = head;
        while let Some(at) = self.round_of(link) {
            self.rounds.push((self.first_edge(self.words[at]), self.words[at]));
            link = self.words[at + 1];
        }
        // Each kind of round is in order already. This sort merges such runs, so its time is linear in their length.
        self.rounds.sort();
        self.firsts[record] = self.rounds[0].0;
        let mut link = head;
        let mut sorted = self.rounds.iter();
        while let (Some(at), Some(&(_, round))) = (self.round_of(link), sorted.next()) {
            self.words[at] = round;
            link = self.words[at + 1];
        }
    }
}
