//! Finds the rules that start with a path from one known port to another, which is quick to try.

use super::{Read, Step};
use crate::kinds::SetId;
use alloc::vec::Vec;

/// The path, between two slots.
#[derive(Debug)]
pub(crate) struct Probe {
    pub from: usize,
    pub hops: Vec<Hop>,
    pub to: usize,
}

/// An edge between two nodes, seen from one of them.
#[derive(Debug)]
pub(crate) struct Hop {
    pub label: u32,
    /// The set of its one kind there.
    pub kinds: SetId,
    /// Whether that is its second port.
    pub backwards: bool,
}

impl Probe {
    /// The path that the first steps read between two of the `known` slots, if they do.
    pub(super) fn new<'s>(steps: impl Iterator<Item = &'s Step>, known: &[usize]) -> Option<Self> {
        let (mut from, mut here, mut hops) = (None, None, Vec::new());
        for step in steps {
            let Step::Read(Read { label, arguments, is_pair: true, .. }) = step else { break };
            let slot = |port: usize| arguments[port].after.slot;
            let port = (0..2).find(|&port| here.map_or(known.contains(&slot(port)), |here| here == slot(port)))?;
            let (from, to) = (*from.get_or_insert(slot(port)), *here.insert(slot(1 - port)));
            hops.push(Hop { label: *label, kinds: arguments[port].may, backwards: port == 1 });
            if known.contains(&to) {
                return Some(Self { from, hops, to });
            }
        }
        None
    }
}
