//! Finds the rules that start with a path from one known port to another, which is quick to try.

use hrg_tables::general::{Hop, Probe, Read, Step};

/// The path that the first steps read between two of the `known` slots, if they do.
pub(super) fn probe(steps: &[Step], known: &[usize]) -> Option<Probe> {
    let mut path: Option<Probe> = None;
    for step in steps {
        let Step::Read(Read { label, arguments, is_pair: true, .. }) = step else { break };
        let slots = [arguments[0].after.slot, arguments[1].after.slot];
        let port = slots.iter().position(|slot| path.as_ref().map_or(known.contains(slot), |path| path.to == *slot))?;
        let so_far = path.get_or_insert(Probe { from: slots[port], hops: Vec::new(), to: slots[port] });
        so_far.hops.push(Hop { label: *label, kinds: arguments[port].may, backwards: port == 1 });
        so_far.to = slots[1 - port];
        if known.contains(&so_far.to) {
            return path;
        }
    }
    None
}
