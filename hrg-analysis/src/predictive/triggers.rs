//! The order in which a state tries its triggers (PSR paper, Lemma 9.5; PTD paper, Lemma 2).

use super::control::{State, Trigger};
use super::flow::{FIRST, Flow};
use super::future::Futures;
use super::pattern::PatternId;
use super::problem::Clash;
use super::reading::Reading;
use crate::index::slot;

/// A trigger, and the lookups of which one must succeed for it to be chosen: its Follow set.
#[derive(Clone, Debug)]
pub struct Guarded {
    pub trigger: usize,
    pub lookups: Vec<PatternId>,
}

/// The Follow set of a trigger, or with `first_only` false its Follow* set.
pub fn follow(
    reading: &Reading<'_>,
    futures: &mut Futures,
    state: &State,
    trigger: &Trigger,
    first_only: bool,
) -> Vec<PatternId> {
    if let (Trigger::Shift(transition), true) = (trigger, first_only) {
        return vec![futures.flow.patterns.add(state.transitions[*transition].pattern.clone())];
    }
    let mut patterns = Vec::new();
    for item in state.items_of(trigger) {
        futures.each(reading, &state.items[item], |_, _, fact| {
            if !first_only || fact.flags & FIRST != 0 {
                patterns.push(fact.pattern);
            }
        });
    }
    futures.flow.cost += 5 * patterns.len();
    patterns.sort_unstable();
    patterns.dedup();
    patterns
}

/// Orders the triggers so that no lookup of one can succeed when a later one is right, or gives a cycle that prevents it.
pub fn order(reading: &Reading<'_>, futures: &mut Futures, state: &State) -> Result<Vec<Guarded>, Vec<Clash>> {
    let guarded = state.triggers.iter().enumerate();
    let guarded: Vec<_> = guarded
        .map(|(trigger, kind)| Guarded { trigger, lookups: follow(reading, futures, state, kind, true) })
        .collect();
    if guarded.len() < 2 {
        return Ok(guarded);
    }
    let clashes = clashes(reading, futures, state, &guarded);
    let mut waiting = vec![0; guarded.len()];
    clashes.iter().flatten().for_each(|clash| waiting[clash.other] += 1);
    // The last one needs no lookup, so it should be the one whose lookups are dearest: one that reads nothing itself.
    let reads_first = |trigger: &Trigger| match *trigger {
        Trigger::Shift(_) => true,
        Trigger::Reduce(_) => false,
        Trigger::Expand(item) => {
            reading.rest(state.items[item].rule, 0).any(|(_, literal)| !reading.is_nullable(literal))
        }
    };
    let mut remaining = guarded;
    remaining.sort_by_cached_key(|each| (!reads_first(&state.triggers[each.trigger]), each.lookups.len()));
    let mut ordered = Vec::new();
    while let Some(next) = remaining.iter().position(|each| waiting[each.trigger] == 0) {
        futures.flow.cost += 10 + next;
        clashes[remaining[next].trigger].iter().for_each(|clash| waiting[clash.other] -= 1);
        ordered.push(remaining.remove(next));
    }
    if remaining.is_empty() { Ok(ordered) } else { Err(short_cycle(&clashes, &remaining)) }
}

/// Lookups, each after its trigger.
type Lookups = Vec<(usize, PatternId)>;

/// For each trigger, the others that it must precede (Definition 9.3).
fn clashes(reading: &Reading<'_>, futures: &mut Futures, state: &State, guarded: &[Guarded]) -> Vec<Vec<Clash>> {
    let label = |flow: &Flow, pattern| match flow.patterns.get(pattern).symbol {
        Some(crate::grammar::Symbol::Terminal(id)) => id.index() + 1,
        _ => 0,
    };
    let mut by_label: Vec<Lookups> = Vec::new();
    for Guarded { trigger, lookups } in guarded {
        lookups.iter().for_each(|&lookup| slot(&mut by_label, label(&futures.flow, lookup)).push((*trigger, lookup)));
    }
    // For each pattern, the last trigger that had it, and the lookups that find it.
    let mut finders: Vec<(Option<usize>, Option<Lookups>)> = vec![(None, None); futures.flow.patterns.count()];
    let (mut all, mut cost) = (Vec::new(), finders.len());
    for (right, trigger) in state.triggers.iter().enumerate() {
        let (mut clashes, mut seen) = (Vec::new(), vec![false; guarded.len()]);
        seen[right] = true;
        for item in state.items_of(trigger) {
            futures.each(reading, &state.items[item], |flow, _, fact| {
                let (last, found) = slot(&mut finders, fact.pattern.index());
                if matches!(last.replace(right), Some(last) if last == right) {
                    return;
                }
                let found = found.get_or_insert_with(|| {
                    let (lookups, edge) =
                        (slot(&mut by_label, label(flow, fact.pattern)), flow.patterns.get(fact.pattern));
                    cost += 10 + 5 * lookups.len();
                    lookups.iter().copied().filter(|&(_, lookup)| flow.patterns.get(lookup).finds(edge)).collect()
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
fn short_cycle(clashes: &[Vec<Clash>], remaining: &[Guarded]) -> Vec<Clash> {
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
    let (mut path, mut trigger): (Vec<Clash>, _) = (Vec::new(), remaining[0].trigger);
    while path.iter().all(|clash| clash.other != trigger) {
        path.push(incoming[trigger][0]);
        trigger = incoming[trigger][0].right;
    }
    let cycle = path.iter().skip_while(|clash| clash.other != trigger);
    cycle.copied().collect::<Vec<_>>().into_iter().rev().collect()
}
