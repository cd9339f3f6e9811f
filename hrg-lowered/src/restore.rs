//! Turns a derivation by a lowered grammar into one by the grammar that it was lowered from.
//!
//! Each lowered rule has a [`Recipe`] for its records. One scan of the tape finds where each new record will stand, and
//! a second writes them, so records may point forwards, and nothing recurses.

use alloc::{vec, vec::Vec};
use hrg_runtime::derivation::{Derivation, Part, Tape, into_tape};
use hrg_runtime::error::{ParseError, too_large};
use hrg_runtime::ids::{MAX_IDS, NONE};
use hrg_tables::recipes::{Pick, Recipe, Restoration, Target};

/// What picks need to know of a graph that has references.
#[derive(Clone, Debug, Default)]
pub struct Links {
    /// For each edge, the nodes that it refers to, in a row of `width`.
    pub targets: Vec<u32>,
    /// The most references of one edge.
    pub width: usize,
    /// For each node, its first edge with each label that is a condition, in a row of `columns`.
    pub conditions: Vec<u32>,
    /// How many labels are conditions.
    pub columns: usize,
    /// Nodes, each after those whose values its shared part may borrow. Some may have no part.
    pub order: Vec<u32>,
}

/// Applies the restorations in order to the derivation whose start symbol is the record `root`.
pub fn restore(restorations: &[Restoration], links: &Links, mut tape: Tape, mut root: Part) -> (Tape, Part) {
    for restoration in restorations {
        let old = &tape.words;
        let mut pass = Pass { restoration, links, old, offsets: vec![NONE; old.len()], shared: Vec::new() };
        let size = pass.place();
        let top = root.as_offset().expect("the root is a record");
        let is_absorbed = matches!(restoration.recipes[old[top] as usize], Recipe::Absorbed);
        root = Part(pass.moved(if is_absorbed { pass.parts(top)[0] } else { root.0 }));
        let shared =
            links.order.iter().filter_map(|&node| pass.shared.get(node as usize)).filter(|&&part| part != NONE);
        tape = Tape { words: pass.write(size), shared: shared.copied().map(Part).collect() };
    }
    (tape, root)
}

/// As [`restore`], for a whole derivation.
pub fn restored<'g, R>(
    derivation: Derivation<'g, R>,
    restorations: &'g [Restoration],
    links: &Links,
) -> Result<Derivation<'g, R>, ParseError> {
    let Some(last) = restorations.last() else { return Ok(derivation) };
    let (tape, root) = into_tape(derivation);
    let (tape, root) = restore(restorations, links, tape, root);
    if tape.words.len() > MAX_IDS { Err(too_large("words in a derivation")) } else { Ok(tape.finish(root, &last.to)) }
}

struct Pass<'a> {
    restoration: &'a Restoration,
    links: &'a Links,
    old: &'a [u32],
    /// At the offset of each old record, the part that stands for its new one.
    offsets: Vec<u32>,
    /// The new part for each node that has a shared part.
    shared: Vec<u32>,
}

impl<'a> Pass<'a> {
    /// The words after the rule.
    #[inline]
    fn words(&self, offset: usize) -> &'a [u32] {
        &self.old[offset + 1..][..self.restoration.from[self.old[offset] as usize].words()]
    }

    fn parts(&self, offset: usize) -> &'a [u32] {
        let info = &self.restoration.from[self.old[offset] as usize];
        &self.words(offset)[info.nodes as usize..][..info.parts as usize]
    }

    /// Finds the place of each new record, and gives the size of them all.
    fn place(&mut self) -> usize {
        let mut offset = 0;
        let mut size = 0;
        while let Some(&rule) = self.old.get(offset) {
            let words = self.words(offset);
            self.offsets[offset] = Part::record(size).0;
            match &self.restoration.recipes[rule as usize] {
                Recipe::Absorbed => {}
                Recipe::Record { rule, picks } => {
                    if self.restoration.to[*rule as usize].shared {
                        let node = words[0] as usize;
                        self.shared.resize(self.shared.len().max(node + 1), NONE);
                        self.shared[node] = Part::record(size).0;
                    }
                    size += 1 + picks.len();
                }
                Recipe::Rounds { nodes, .. } => size += self.rounds(offset).len() * (nodes.len() + 3) + nodes.len() + 1,
            }
            offset += 1 + words.len();
        }
        size
    }

    fn write(&self, size: usize) -> Vec<u32> {
        let mut new = Vec::with_capacity(size);
        let mut offset = 0;
        while let Some(&rule) = self.old.get(offset) {
            let words = self.words(offset);
            match self.restoration.recipes[rule as usize] {
                Recipe::Absorbed => {}
                Recipe::Record { rule, ref picks } => {
                    new.push(rule);
                    new.extend(picks.iter().map(|&pick| self.pick(words, pick)));
                }
                Recipe::Rounds { first, more, end, ref nodes } => {
                    let nodes = || nodes.iter().map(|&pick| self.pick(words, pick));
                    let mut rounds = self.rounds(offset);
                    rounds.sort_by_cached_key(|&round| self.first_edge(round));
                    for (nth, &round) in rounds.iter().enumerate() {
                        new.push(if nth == 0 { first } else { more });
                        new.extend(nodes());
                        new.extend([self.moved(round), Part::record(new.len() + 2).0]);
                    }
                    new.push(end);
                    new.extend(nodes());
                }
            }
            offset += 1 + words.len();
        }
        new
    }

    /// A word as it stands in the new tape. Nodes and edges are below the numbers of records, and stay.
    #[inline]
    fn moved(&self, word: u32) -> u32 {
        Part(word).as_offset().map_or(word, |offset| self.offsets[offset])
    }

    #[inline(always)]
    fn pick(&self, words: &[u32], pick: Pick) -> u32 {
        let Links { targets, width, conditions, columns, .. } = self.links;
        let node = |Target { edge, nth }| targets[words[usize::from(edge)] as usize * width + usize::from(nth)];
        match pick {
            Pick::Own(word) => self.moved(words[usize::from(word)]),
            Pick::Target(target) => node(target),
            Pick::SharedPart(target) => self.shared[node(target) as usize],
            Pick::Condition(target, column) => conditions[node(target) as usize * columns + usize::from(column)],
        }
    }

    /// The rounds of the lists that are a record's parts. A list is a round and a list, or nothing.
    fn rounds(&self, offset: usize) -> Vec<u32> {
        let mut rounds = Vec::new();
        for mut list in self.parts(offset).iter().copied() {
            while let Some(&[round, rest]) = Part(list).as_offset().map(|offset| self.parts(offset)) {
                rounds.push(round);
                list = rest;
            }
        }
        rounds
    }

    /// The first edge of a part in written order, or [`NONE`].
    fn first_edge(&self, part: u32) -> u32 {
        let mut pending = vec![part];
        while let Some(part) = pending.pop() {
            let Some(offset) = Part(part).as_offset() else { return part };
            // An edge of the rule itself goes first. A rule that calls a shared part has one, so the search never enters a cycle.
            if let Some(&edge) = self.parts(offset).iter().find(|&&part| Part(part).as_edge().is_some()) {
                return edge;
            }
            pending.extend(self.parts(offset).iter().rev());
        }
        NONE
    }
}
