//! The log that a predictive parser has written for the actions, in the order in which they run.

use alloc::{vec, vec::Vec};

/// What a log's entries for one rule look like.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// How many words follow the rule.
    pub words: u32,
    /// Whether it is the last entry of a shared part. Its one word is then the part's node.
    pub ends_part: bool,
}

/// The parser reads the shared parts one after another, in any order, and then the rest of the graph. So the entries of
/// each part are one stretch of its log, and those of the rest are the last.
#[derive(Debug)]
pub struct Log {
    words: Vec<u32>,
    /// Nodes, each after those whose values its part may borrow. One without a part has no entries.
    order: Vec<u32>,
    /// For each node, where the stretch of its part begins and ends.
    bounds: Vec<[u32; 2]>,
    /// Where the last stretch begins.
    rest: usize,
}

impl Log {
    /// A log without shared parts.
    #[inline]
    pub fn in_order(words: Vec<u32>) -> Self {
        Self { words, order: Vec::new(), bounds: Vec::new(), rest: 0 }
    }

    #[inline]
    pub(super) fn of_parts(words: Vec<u32>, entries: &[Entry], nodes: usize, order: Vec<u32>) -> Self {
        let mut bounds = vec![[0; 2]; nodes];
        let mut start = 0;
        let mut end = 0;
        while let Some(&rule) = words.get(end) {
            let entry = entries[rule as usize];
            end += 1 + entry.words as usize;
            if entry.ends_part {
                bounds[words[end - 1] as usize] = [start as u32, end as u32];
                start = end;
            }
        }
        Self { words, order, bounds, rest: start }
    }

    /// All entries, in stretches.
    #[inline]
    pub fn stretches(&self) -> impl Iterator<Item = &[u32]> {
        let part = |&node: &u32| {
            let [start, end] = self.bounds.get(node as usize).copied().unwrap_or_default();
            &self.words[start as usize..end as usize]
        };
        self.order.iter().map(part).chain([&self.words[self.rest..]])
    }
}
