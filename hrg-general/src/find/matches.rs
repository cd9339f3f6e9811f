//! The occurrences that have been found, and the choice of the matches among them.

use crate::budget::{Exhausted, Meter};
use alloc::{vec, vec::Vec};
use hrg_runtime::ids::NONE;

#[derive(Clone)]
pub(super) struct Occurrence {
    /// In rising order.
    pub edges: Vec<u32>,
    pub ports: Vec<u32>,
}

impl Occurrence {
    pub fn has(&self, edge: u32) -> bool {
        self.edges.binary_search(&edge).is_ok()
    }
}

pub(super) struct Occurrences {
    pub all: Vec<Occurrence>,
    /// By edge, its *owner*: the latest of the largest that have it, or [`NONE`].
    pub owners: Vec<u32>,
    pub bytes: usize,
}

impl Occurrences {
    pub fn new(edges: u32) -> Self {
        Self { all: Vec::new(), owners: vec![NONE; edges as usize], bytes: 0 }
    }

    /// Gives its index.
    pub fn add(&mut self, new: Occurrence) -> usize {
        let index = self.all.len();
        for &edge in &new.edges {
            let owner = &mut self.owners[edge as usize];
            if self.all.get(*owner as usize).is_none_or(|old| old.edges.len() <= new.edges.len()) {
                *owner = index as u32;
            }
        }
        // Choosing takes as much again.
        self.bytes += 2 * (size_of::<Occurrence>() + size_of_val(&new.edges[..]) + size_of_val(&new.ports[..]));
        self.all.push(new);
        index
    }

    /// Goes through them by their earliest edges, and takes each that lies in no larger one and shares no edge with one
    /// that is taken.
    pub fn choose(&mut self, meter: &mut Meter) -> Result<Vec<Occurrence>, Exhausted> {
        self.all.sort_by(|a, b| a.edges.cmp(&b.edges));
        let mut holders: Vec<Vec<&Occurrence>> = vec![Vec::new(); self.owners.len()];
        for occurrence in &self.all {
            occurrence.edges.iter().for_each(|&edge| holders[edge as usize].push(occurrence));
        }
        let mut is_taken = vec![false; self.owners.len()];
        let mut matches = Vec::new();
        for candidate @ Occurrence { edges, .. } in &self.all {
            if edges.iter().any(|&edge| is_taken[edge as usize]) {
                continue;
            }
            let rivals = edges.iter().map(|&edge| &holders[edge as usize]).min_by_key(|rivals| rivals.len());
            let rivals = rivals.expect("an occurrence is not empty");
            meter.work(rivals.len() as u64)?;
            if !rivals.iter().any(|rival| rival.edges.len() > edges.len() && edges.iter().all(|&edge| rival.has(edge)))
            {
                edges.iter().for_each(|&edge| is_taken[edge as usize] = true);
                matches.push(candidate.clone());
            }
        }
        Ok(matches)
    }
}
