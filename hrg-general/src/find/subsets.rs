//! The largest subsets that pass a test, among things of a few sorts. Those of one sort can stand in for each other.

use crate::budget::Meter;
use crate::split::Stop;
use alloc::{collections::BTreeSet, vec, vec::Vec};

/// The sets that are not empty, pass, and lie in no other that does.
pub(super) fn largest(
    sorts: &[Vec<usize>],
    meter: &mut Meter,
    mut passes: impl FnMut(&[usize], &mut Meter) -> Result<bool, Stop>,
) -> Result<Vec<Vec<usize>>, Stop> {
    let mut sets = Vec::new();
    // Only how many of each sort matters. The counts are tried from the top down, each level with one thing less.
    let mut passed: Vec<Vec<usize>> = Vec::new();
    let mut level = BTreeSet::from([sorts.iter().map(Vec::len).collect::<Vec<_>>()]);
    while !level.is_empty() {
        for counts in core::mem::take(&mut level) {
            meter.work(((passed.len() + sorts.len()) * sorts.len()) as u64)?;
            meter.memory(level.len() * size_of_val(&counts[..]))?;
            let mut picks: Vec<Vec<usize>> = counts.iter().map(|&count| (0..count).collect()).collect();
            let first = set(sorts, &picks);
            let is_below = |above: &Vec<usize>| counts.iter().zip(above).all(|(own, other)| own <= other);
            if first.is_empty() || passed.iter().any(is_below) {
                continue;
            }
            if !passes(&first, meter)? {
                for sort in (0..sorts.len()).filter(|&sort| counts[sort] > 0) {
                    let mut fewer = counts.clone();
                    fewer[sort] -= 1;
                    level.insert(fewer);
                }
                continue;
            }
            let mut more = vec![first];
            while picks.iter_mut().zip(sorts).any(|(pick, sort)| advance(pick, sort.len())) {
                more.push(set(sorts, &picks));
                meter.work(more[0].len() as u64)?;
                meter.memory(more.len() * (size_of::<Vec<usize>>() + size_of_val(&more[0][..])))?;
            }
            sets.append(&mut more);
            passed.push(counts);
        }
    }
    Ok(sets)
}

fn set(sorts: &[Vec<usize>], picks: &[Vec<usize>]) -> Vec<usize> {
    sorts.iter().zip(picks).flat_map(|(sort, pick)| pick.iter().map(|&nth| sort[nth])).collect()
}

/// Turns some rising numbers below a bound into the next such, or else back into the first. Tells which.
fn advance(pick: &mut [usize], bound: usize) -> bool {
    for nth in 0..pick.len() {
        if pick[nth] + 1 < pick.get(nth + 1).copied().unwrap_or(bound) {
            pick[nth] += 1;
            return true;
        }
        pick[nth] = nth;
    }
    false
}
