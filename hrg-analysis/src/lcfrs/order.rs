//! One sort for all types.
//!
//! Every user of the macros compiles this crate, and the standard library's sorts are large and are compiled anew for
//! each type and key. So only numbers are sorted, and the items are then moved to their places.

/// A key that sorts by `major`, and then by `minor`. Both must fit 32 bits, as all ids and offsets do.
pub(super) fn pair(major: usize, minor: usize) -> u64 {
    (major as u64) << u32::BITS | minor as u64
}

/// Sorts by ascending key. Items of equal keys keep their order.
pub(super) fn sort<T>(items: &mut [T], key: impl Fn(&T) -> u64) {
    if items.len() < 2 {
        return;
    }
    let mut sources = Vec::with_capacity(items.len());
    for item in &*items {
        sources.push((key(item), sources.len()));
    }
    sources.sort_unstable();
    for place in 0..items.len() {
        // An item that stood before `place` has been swapped away, to where the source of its old place says.
        let mut source = sources[place].1;
        while source < place {
            source = sources[source].1;
        }
        sources[place].1 = source;
        items.swap(place, source);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_short_list_is_sorted_stably() {
        for code in 0..4_u64.pow(6) {
            let mut items: Vec<_> = (0..6).map(|place| (code / 4_u64.pow(place) % 4, place)).collect();
            let mut wanted = items.clone();
            wanted.sort_unstable();
            super::sort(&mut items, |item| item.0);
            assert_eq!(items, wanted);
        }
    }
}
