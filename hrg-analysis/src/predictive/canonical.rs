//! Names the parameters of a set of items so that sets that are equal up to renaming come out the same.
//!
//! Parameters are told apart by where they stand (colour refinement), and one is singled out where that is not enough.
//! If that choice ever matters, the automaton merely gets the same state twice.

use super::pattern::Param;
use crate::grammar::RuleId;
use std::cmp::Reverse;

/// An item whose dot has moved.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct KernelItem {
    pub rule: RuleId,
    pub dot: usize,
    pub bind: Vec<Option<Param>>,
}

/// A kernel in canonical form.
pub struct Canonical {
    pub items: Vec<KernelItem>,
    /// For each of `items`, the tag that it came with.
    pub tags: Vec<usize>,
    /// The old name of each parameter.
    pub sources: Vec<Param>,
    /// The work that it took.
    pub steps: usize,
}

/// The canonical form of tagged items, whose parameters are below `params`.
pub fn canonical(mut items: Vec<(KernelItem, usize)>, params: usize) -> Canonical {
    let mut steps = 0;
    if items.len() > 1 {
        // The items that have come furthest first, so that parameters are mostly named in the order of reading.
        items.sort_by_key(|(item, _)| (Reverse(item.dot), item.rule.0));
        if items.windows(2).any(|pair| (pair[0].0.rule, pair[0].0.dot) == (pair[1].0.rule, pair[1].0.dot)) {
            let colours = distinct_colours(&items, params, &mut steps);
            items.sort_by_cached_key(|(item, _)| (Reverse(item.dot), item.rule.0, signature(item, &colours)));
        }
    }
    let mut names = vec![None; params];
    let mut sources = Vec::new();
    for param in items.iter_mut().flat_map(|(item, _)| &mut item.bind).flatten() {
        *param = *names[usize::from(*param)].get_or_insert_with(|| {
            sources.push(*param);
            (sources.len() - 1) as Param
        });
    }
    let (items, tags) = items.into_iter().unzip();
    Canonical { items, tags, sources, steps }
}

fn mix(a: u64, b: u64) -> u64 {
    let product = (a.rotate_left(23) ^ b).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    product ^ (product >> 31)
}

fn signature(item: &KernelItem, colours: &[u64]) -> u64 {
    let mut signature = mix(u64::from(item.rule.0), item.dot as u64);
    for param in &item.bind {
        signature = mix(signature, if let Some(param) = *param { colours[usize::from(param)] } else { 0 });
    }
    signature
}

/// A different colour for each parameter that is used, and 0 for the others.
fn distinct_colours(items: &[(KernelItem, usize)], params: usize, steps: &mut usize) -> Vec<u64> {
    let mut colours = vec![1; params];
    let mut classes = 0;
    // Each round but the last splits a class or singles a parameter out.
    for _ in 0..=2 * params {
        *steps += items.len() + params;
        let mut next = vec![0_u64; params];
        for (item, _) in items {
            let signature = signature(item, &colours);
            for (node, param) in (0..).zip(&item.bind) {
                if let Some(param) = *param {
                    next[usize::from(param)] = next[usize::from(param)].wrapping_add(mix(signature, node));
                }
            }
        }
        colours = next;
        let mut sorted: Vec<u64> = colours.iter().copied().filter(|&colour| colour != 0).collect();
        sorted.sort_unstable();
        let Some(shared) = sorted.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| pair[0]) else { break };
        sorted.dedup();
        if sorted.len() == std::mem::replace(&mut classes, sorted.len()) {
            colours.iter_mut().filter(|colour| **colour == shared).take(1).for_each(|colour| *colour = mix(shared, 1));
        }
    }
    colours
}
