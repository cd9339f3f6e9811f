//! Free edge choice (PSR paper, Definition 9.9): whether any edge that a lookup finds will do.
//!
//! A literal's *block* is all that is connected to it, in its right side, through nodes not read yet. Two instances
//! of a block can trade places in a derivation if
//!
//! 1. its new nodes are not on the left side, and its other nodes all occur in the literal,
//! 2. nothing else that it derives is found by the lookup, and
//! 3. every later edge that the lookup finds comes from this same literal.
//!
//! The wider analysis also lets a lookup find the first edge of a [twin](super::twins).

use super::control::Item;
use super::copies::Leader;
use super::flow::{FIXED, Origin, WRITTEN_AFTER, WRITTEN_BEFORE};
use super::future::Futures;
use super::pattern::{PatternId, is_undirected};
use super::reading::{Reading, Site};

/// What to do when a lookup has several edges to choose from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// Take the one added first.
    Oldest,
    /// Take the one added last. The others belong to literals that are written earlier but read later, so this
    /// gives the derivation that the written order would.
    Newest,
    /// The choice matters. This lookup may find an edge that belongs elsewhere, such as to the literal named.
    Matters(PatternId, Option<Site>),
    /// This lookup may find the right edge the wrong way round.
    Turned(PatternId),
}

/// Judges an item whose next literal is a terminal, and is read by any of these lookups, which differ only in look.
pub fn judge(reading: &Reading<'_>, futures: &mut Futures, item: &Item, lookups: &[PatternId]) -> Choice {
    let is_undirected =
        reading.literal(item.rule, item.dot).is_some_and(|next| is_undirected(reading.grammar, next.symbol));
    if is_undirected && let Some(lookup) = finds_turned(reading, futures, item, lookups) {
        return Choice::Turned(lookup);
    }
    // Otherwise a lookup, which has no `•` here, finds just the edges with its own pattern.
    let must_compare = is_undirected || reading.looks.is_some();
    let mut rivals = Vec::new();
    futures.each(reading, item, |flow, dot, fact| {
        let finder = if must_compare {
            let edge = flow.patterns.get(fact.pattern);
            lookups.iter().copied().find(|&lookup| reading.finds(flow.patterns.get(lookup), edge))
        } else if fact.pattern.0 == lookups[0].0 {
            Some(fact.pattern)
        } else {
            None
        };
        if let Some(lookup) = finder
            && dot != Some(item.dot)
        {
            rivals.push((dot, fact, lookup));
        }
    });
    if rivals.is_empty() {
        return Choice::Oldest;
    }
    let directions = rivals.iter().fold(0, |flags, (_, fact, _)| flags | fact.flags) & (WRITTEN_BEFORE | WRITTEN_AFTER);
    let free = if directions == WRITTEN_BEFORE { Choice::Newest } else { Choice::Oldest };
    if futures.flow.patterns.get(lookups[0]).new_nodes() == 0 {
        return free;
    }
    let own = Origin::One((item.rule, item.dot));
    let block = closed_block(reading, item);
    let is_harmless = |dot: Option<usize>, origin| {
        origin == own && block.as_ref().is_some_and(|block| dot.is_none_or(|dot| !block.contains(&dot)))
    };
    match rivals.iter().find(|(dot, fact, _)| fact.flags & FIXED != 0 && !is_harmless(*dot, fact.origin)) {
        None => free,
        Some(&(_, fact, lookup)) => {
            Choice::Matters(lookup, if let Origin::One(site) = fact.origin { Some(site) } else { None })
        }
    }
}

/// A lookup that cannot tell the two new ends of an item's own undirected edge apart, although they differ.
fn finds_turned(reading: &Reading<'_>, futures: &Futures, item: &Item, lookups: &[PatternId]) -> Option<PatternId> {
    let own = reading.pattern(item.rule, item.dot, &item.bind).filter(|own| own.new_nodes() == 2)?;
    let Some(looks) = reading.looks else { return Some(lookups[0]) };
    let finder = lookups.iter().find(|&&lookup| looks.meet(futures.flow.patterns.get(lookup).look, own.look.turned()));
    finder.copied().filter(|_| !Leader::new(reading, (item.rule, item.dot)).is_symmetric())
}

/// The dots before the literals of the next literal's block, if it meets the first condition.
fn closed_block(reading: &Reading<'_>, item: &Item) -> Option<Vec<usize>> {
    let shifted = reading.literal(item.rule, item.dot)?;
    let arity = reading.grammar.left_side(item.rule).arity;
    let mut block = vec![item.dot];
    let mut pending = shifted.nodes.clone();
    let mut seen = vec![false; item.bind.len()];
    while let Some(node) = pending.pop() {
        let is_known = item.bind[usize::from(node)].is_some();
        let is_open = if is_known { !shifted.nodes.contains(&node) } else { usize::from(node) < arity };
        if is_open {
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
