//! The order in which a state tries its triggers (PSR paper, Lemma 9.5; PTD paper, Lemma 2).

use super::control::{State, Trigger};
use super::decision::{Sought, Tried};
use super::flow::{FIRST, FIXED, Flow};
use super::future::Futures;
use super::pattern::PatternId;
use super::problem::Clash;
use super::reading::Reading;
use crate::index::slot;

/// The Follow set of a trigger, or with `first_only` false its Follow* set.
pub fn follow(
    reading: &Reading<'_>,
    futures: &mut Futures,
    state: &State,
    trigger: &Trigger,
    first_only: bool,
) -> Vec<PatternId> {
    if let (Trigger::Shift(transition), true) = (trigger, first_only) {
        return shifted(reading, futures, state, *transition);
    }
    let mut patterns = Vec::new();
    for item in state.items_of(trigger) {
        futures.each(reading, &state.items[item], |_, _, fact| {
            if fact.flags & if first_only { FIRST } else { FIXED } != 0 {
                patterns.push(fact.pattern);
            }
        });
    }
    futures.flow.cost += 5 * patterns.len();
    patterns.sort_unstable();
    patterns.dedup();
    patterns
}

/// The lookups of a transition over a terminal: one for each look that its items have.
pub fn shifted(reading: &Reading<'_>, futures: &mut Futures, state: &State, transition: usize) -> Vec<PatternId> {
    let transition = &state.transitions[transition];
    if reading.looks.is_none() {
        return vec![futures.flow.patterns.add(transition.pattern.clone())];
    }
    let items = transition.items.iter().map(|&(item, _)| &state.items[item]);
    let patterns = items.filter_map(|item| reading.pattern(item.rule, item.dot, &item.bind));
    let mut lookups: Vec<_> = patterns.map(|pattern| futures.flow.patterns.add(pattern)).collect();
    lookups.sort_unstable();
    lookups.dedup();
    lookups
}

/// Orders the triggers so that no lookup of one can succeed when a later one is right, or gives a cycle that prevents it.
pub fn order(reading: &Reading<'_>, futures: &mut Futures, state: &State) -> Result<Vec<Tried>, Vec<Clash>> {
    let with_lookups = |(trigger, kind)| {
        let lookups = follow(reading, futures, state, kind, true).into_iter().map(Sought::from).collect();
        Tried { trigger, lookups, ..Tried::default() }
    };
    let tried: Vec<_> = state.triggers.iter().enumerate().map(with_lookups).collect();
    if tried.len() < 2 {
        return Ok(tried);
    }
    let clashes = clashes(reading, futures, state, &tried);
    let mut waiting = vec![0; tried.len()];
    clashes.iter().flatten().for_each(|clash| waiting[clash.other] += 1);
    // The last one needs no lookup, so it should be the one whose lookups are dearest: one that reads nothing itself.
    let reads_first = |trigger: &Trigger| match *trigger {
        Trigger::Shift(_) => true,
        Trigger::Reduce(_) => false,
        Trigger::Expand(item) => {
            reading.rest(state.items[item].rule, 0).any(|(_, literal)| !reading.is_nullable(literal))
        }
    };
    let mut remaining = tried;
    remaining.sort_by_cached_key(|each| (!reads_first(&state.triggers[each.trigger]), each.lookups.len()));
    let mut ordered = Vec::new();
    while let Some(next) = remaining.iter().position(|each| waiting[each.trigger] == 0) {
        futures.flow.cost += 10 + next;
        clashes[remaining[next].trigger].iter().for_each(|clash| waiting[clash.other] -= 1);
        let precedes = clashes[remaining[next].trigger].iter().map(|clash| clash.other).collect();
        ordered.push(Tried { precedes, ..remaining.remove(next) });
    }
    if remaining.is_empty() { Ok(ordered) } else { Err(short_cycle(&clashes, &remaining)) }
}

/// Lookups, each after its trigger.
type Lookups = Vec<(usize, PatternId)>;

/// For each trigger, the others that it must precede (Definition 9.3).
fn clashes(reading: &Reading<'_>, futures: &mut Futures, state: &State, tried: &[Tried]) -> Vec<Vec<Clash>> {
    let label = |flow: &Flow, pattern| match flow.patterns.get(pattern).symbol {
        Some(crate::grammar::Symbol::Terminal(id)) => id.index() + 1,
        _ => 0,
    };
    let mut by_label: Vec<Lookups> = Vec::new();
    for Tried { trigger, lookups, .. } in tried {
        for lookup in lookups {
            slot(&mut by_label, label(&futures.flow, lookup.pattern)).push((*trigger, lookup.pattern));
        }
    }
    // For each pattern, the last trigger that had it, and the lookups that find it.
    let mut finders: Vec<(Option<usize>, Option<Lookups>)> = vec![(None, None); futures.flow.patterns.count()];
    let mut all = Vec::new();
    let mut cost = finders.len();
    for (right, trigger) in state.triggers.iter().enumerate() {
        let mut clashes = Vec::new();
        let mut seen = vec![false; tried.len()];
        seen[right] = true;
        for item in state.items_of(trigger) {
            futures.each(reading, &state.items[item], |flow, _, fact| {
                if fact.flags & FIXED == 0 {
                    return;
                }
                let (last, found) = slot(&mut finders, fact.pattern.index());
                if matches!(last.replace(right), Some(last) if last == right) {
                    return;
                }
                let found = found.get_or_insert_with(|| {
                    let lookups = slot(&mut by_label, label(flow, fact.pattern));
                    let edge = flow.patterns.get(fact.pattern);
                    cost += 10 + 5 * lookups.len();
                    lookups
                        .iter()
                        .copied()
                        .filter(|&(_, lookup)| reading.finds(flow.patterns.get(lookup), edge))
                        .collect()
                });
                cost += 1 + found.len();
                for &(other, lookup) in &*found {
                    if !std::mem::replace(&mut seen[other], true) {
                        clashes.push(Clash { right, other, lookup });
                    }
                }
            });
        }
        all.push(clashes);
    }
    futures.flow.cost += cost;
    all
}

/// A cycle among the triggers that could not be ordered: a pair if there is one.
fn short_cycle(clashes: &[Vec<Clash>], remaining: &[Tried]) -> Vec<Clash> {
    let mut incoming = vec![Vec::new(); clashes.len()];
    remaining.iter().flat_map(|each| &clashes[each.trigger]).for_each(|&clash| incoming[clash.other].push(clash));
    for (trigger, incoming) in incoming.iter().enumerate() {
        let mut outgoing = vec![None; clashes.len()];
        clashes[trigger].iter().for_each(|&clash| outgoing[clash.other] = Some(clash));
        if let Some(pair) = incoming.iter().find_map(|&back| Some(vec![outgoing[back.right]?, back])) {
            return pair;
        }
    }
    // Each of them waits for another, so going backwards must come round.
    let mut path: Vec<Clash> = Vec::new();
    let mut trigger = remaining[0].trigger;
    while path.iter().all(|clash| clash.other != trigger) {
        path.push(incoming[trigger][0]);
        trigger = incoming[trigger][0].right;
    }
    let cycle = path.iter().skip_while(|clash| clash.other != trigger);
    cycle.copied().collect::<Vec<_>>().into_iter().rev().collect()
}
