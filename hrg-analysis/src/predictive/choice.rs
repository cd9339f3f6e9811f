//! Free edge choice (PSR paper, Definition 9.9): whether any edge that a lookup finds will do.
//!
//! A literal's *block* is all that is connected to it, in its right side, through nodes not read yet. Two instances
//! of a block can trade places in a derivation if
//!
//! 1. its new nodes are not on the left side, and its other nodes all occur in the literal,
//! 2. nothing else that it derives is found by the lookup, and
//! 3. every later edge that the lookup finds comes from this same literal.

use super::control::Item;
use super::flow::{Origin, Site, WRITTEN_AFTER, WRITTEN_BEFORE};
use super::future::Futures;
use super::pattern::PatternId;
use super::reading::Reading;

/// What to do when a lookup has several edges to choose from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// Take the one added first.
    Oldest,
    /// Take the one added last. The others belong to literals that are written earlier but read later, so this
    /// gives the derivation that the written order would.
    Newest,
    /// The choice matters. The edge may belong to this literal instead.
    Matters(Option<Site>),
}

/// Judges the lookup of an item whose next literal is a terminal.
pub fn judge(reading: &Reading<'_>, futures: &mut Futures, item: &Item, lookup: PatternId) -> Choice {
    let mut rivals = Vec::new();
    // A lookup without `•` finds just the edges with its own pattern.
    futures.each(reading, item, |_, dot, fact| {
        if fact.pattern.0 == lookup.0 && dot != Some(item.dot) {
            rivals.push((dot, fact));
        }
    });
    if rivals.is_empty() {
        return Choice::Oldest;
    }
    let directions = rivals.iter().fold(0, |flags, (_, fact)| flags | fact.flags) & (WRITTEN_BEFORE | WRITTEN_AFTER);
    let free = if directions == WRITTEN_BEFORE { Choice::Newest } else { Choice::Oldest };
    if futures.flow.patterns.get(lookup).new_nodes() == 0 {
        return free;
    }
    let (own, block) = (Origin::One((item.rule, item.dot)), closed_block(reading, item));
    let is_harmless = |dot: Option<usize>, origin| {
        origin == own && block.as_ref().is_some_and(|block| dot.is_none_or(|dot| !block.contains(&dot)))
    };
    match rivals.iter().find(|(dot, fact)| !is_harmless(*dot, fact.origin)) {
        None => free,
        Some((_, fact)) => Choice::Matters(if let Origin::One(site) = fact.origin { Some(site) } else { None }),
    }
}

/// The dots before the literals of the next literal's block, if it meets the first condition.
fn closed_block(reading: &Reading<'_>, item: &Item) -> Option<Vec<usize>> {
    let (shifted, arity) = (reading.literal(item.rule, item.dot)?, reading.grammar.left_side(item.rule).arity);
    let (mut block, mut pending, mut seen) = (vec![item.dot], shifted.nodes.clone(), vec![false; item.bind.len()]);
    while let Some(node) = pending.pop() {
        let is_known = item.bind[usize::from(node)].is_some();
        if if is_known { !shifted.nodes.contains(&node) } else { usize::from(node) < arity } {
            return None;
        }
        if is_known || std::mem::replace(&mut seen[usize::from(node)], true) {
            continue;
        }
        for (dot, literal) in reading.rest(item.rule, item.dot) {
            if literal.nodes.contains(&node) && !block.contains(&dot) {
                block.push(dot);
                pending.extend(&literal.nodes);
            }
        }
    }
    Some(block)
}
