//! Brings the waiters and the results of a call together, and moves a waiter over a result.
//!
//! The latest go first. The first pair that fits goes on at once, and the rest of the list becomes a task.

use super::backlog::Task;
use super::cells::Address;
use super::hand::Hand;
use super::ledgers::Ledgers;
use super::records::{GroupId, Outcome, ResultId, Stage, WaiterId};
use super::slot::Slot;
use super::tries::WORD_BITS;
use crate::misses::Miss;
use hrg_runtime::ids::NONE;
use hrg_tables::general::{Check, Site};

/// What the budget is charged for joining at a node whose sets are trees, so that steps take about the same time.
const TREE_STEPS: u64 = 8;
/// A gate with fewer tentacles lets so many through that a walk does as well as a ledger.
const LEDGER_TENTACLES: u32 = 3;

/// Offers a waiter the results from `first` back: those of a group if there is one, and else those of its call.
#[inline(never)]
pub(super) fn offer_results(
    hand: &mut Hand<'_>,
    ledgers: &mut Ledgers,
    waiter: WaiterId,
    first: ResultId,
    group: GroupId,
) -> bool {
    let link = move |hand: &Hand<'_>, result| {
        let Outcome { gate, earlier, earlier_in_group, .. } = hand.chart.table.get(ResultId(result));
        (gate.0, if group == GroupId::NONE { earlier.0 } else { earlier_in_group.0 })
    };
    let gate = hand.stack.cells.get(waiter).gate.tentacles();
    let ledger = wants_ledger(hand, group, gate, first).then_some((ledgers, group.0));
    let rest = offer(hand, first.0, gate, ledger, link, |hand, result| resume(hand, waiter, ResultId(result)));
    put_off(hand, rest, |result| Task::Results { waiter, result: ResultId(result), group })
}

/// Offers a result to the waiters from `first` back, likewise.
#[inline(never)]
pub(super) fn offer_to_waiters(
    hand: &mut Hand<'_>,
    ledgers: &mut Ledgers,
    first: WaiterId,
    result: ResultId,
    group: GroupId,
) -> bool {
    let link = |hand: &Hand<'_>, waiter| {
        let waiter = hand.stack.cells.get(WaiterId(waiter));
        (waiter.gate.0, waiter.earlier.0)
    };
    let gate = hand.chart.table.get(result).gate.tentacles();
    // A group takes several cells, so the address of its second is free to name its list of waiters.
    let ledger = wants_ledger(hand, group, gate, result).then(|| (ledgers, group.0 + 1));
    let rest = offer(hand, first.0, gate, ledger, link, |hand, waiter| resume(hand, WaiterId(waiter), result));
    put_off(hand, rest, |waiter| Task::Waiters { waiter: WaiterId(waiter), result, group })
}

/// Whether the lists of a group, which has this result, may be long and full of clashes.
#[inline(always)]
fn wants_ledger(hand: &Hand<'_>, group: GroupId, gate: u32, result: ResultId) -> bool {
    let table = &hand.chart.table;
    group != GroupId::NONE
        && (1..LEDGER_TENTACLES).fold(gate, |bits, _| bits & bits.wrapping_sub(1)) != 0
        && table.get(table.get(result).call).stage == Stage::SPILLED
        && hand.shortcuts.ledgers
}

/// Tries the records of a list that have no bit of a gate until one `goes_on`, and then gives the rest of the list. `link`
/// gives a record's gate and the record before it.
#[inline(always)]
fn offer<'a>(
    hand: &mut Hand<'a>,
    mut rest: u32,
    gate: u32,
    ledger: Option<(&mut Ledgers, u32)>,
    link: impl Fn(&Hand<'a>, u32) -> (u32, u32),
    mut goes_on: impl FnMut(&mut Hand<'a>, u32) -> bool,
) -> Option<u32> {
    if let Some((ledgers, list)) = ledger {
        let mut work = 0;
        let mut cursor = ledgers.open(list, rest, gate, |at| link(hand, at), &mut work);
        hand.work += work;
        loop {
            let record = ledgers.next(&mut cursor, &mut hand.work)?;
            if goes_on(hand, record) {
                return Some(link(hand, record).1);
            }
        }
    }
    while rest != NONE {
        let record = rest;
        let (its_gate, earlier) = link(hand, record);
        rest = earlier;
        hand.work += 1;
        if gate & its_gate == 0 && goes_on(hand, record) {
            return Some(rest);
        }
    }
    None
}

#[inline(always)]
fn put_off(hand: &mut Hand<'_>, rest: Option<u32>, task: impl Fn(u32) -> Task) -> bool {
    if let Some(rest) = rest.filter(|&rest| rest != NONE) {
        hand.backlog.tasks.push(task(rest));
    }
    rest.is_some()
}

#[inline(never)]
fn resume(hand: &mut Hand<'_>, waiter: WaiterId, result: ResultId) -> bool {
    let site = hand.stack.wake(waiter, hand.plan);
    join(hand, site, result)
}

/// Moves the match in hand over a result of the call at which it stands.
#[inline(always)]
pub(super) fn join<'a>(hand: &mut Hand<'a>, site: &'a Site, result: ResultId) -> bool {
    join_ports(hand, site, hand.chart.table.get(result), result.end())
}

/// The same, for a result whose ports start anywhere in the chart.
#[inline(always)]
pub(super) fn join_ports<'a>(hand: &mut Hand<'a>, site: &'a Site, result: Outcome, ports: u32) -> bool {
    if site.round && !is_next_round(hand, result.least) {
        return false;
    }
    let head = &mut hand.stack.head;
    head.edges += result.edges;
    head.isolated += result.isolated;
    head.least = head.least.min(result.least);
    head.trace[1] = result.piece;
    head.forked |= site.arguments.is_empty();
    head.advance();
    for (argument, at) in site.arguments.iter().zip(ports as usize..) {
        if !join_port(hand, &argument.after, Slot::from_cell(hand.chart.table.0[at])) {
            return false;
        }
    }
    // The count of edges is what ends a match that goes round and round a cycle of the input.
    hand.has_enough_isolated() && hand.stack.head.edges <= hand.nodes.edges
}

/// Whether a repetition may go on with a round that has this least edge.
fn is_next_round(hand: &mut Hand<'_>, least: u32) -> bool {
    if hand.stack.slots().any(|slot| slot.is_owed() && hand.nodes.pivot(slot).is_some()) {
        return true;
    }
    least >= core::mem::replace(&mut hand.stack.head.floor, least.saturating_add(1))
}

#[inline(always)]
fn join_port<'a>(hand: &mut Hand<'a>, after: &'a Check, port: Slot) -> bool {
    let slot = hand.slot(after.slot);
    // A call that owes all its nodes, and is told them, has one result.
    hand.stack.head.forked |= !(port.is_owed() && slot.is_known());
    let otherwise = || join_otherwise(hand, slot, port).map(|state| Slot { state, ..slot });
    let Some(joined) = slot.joined(port).or_else(otherwise) else { return false };
    if !hand.pass(joined, after) {
        return false;
    }
    hand.stack.head.isolated += u32::from(after.closes && hand.nodes.is_isolated(joined));
    true
}

/// What [`Slot::joined`] leaves: an unknown port, another node, a clash, or a hub. Gives the slot's new state.
#[inline(never)]
fn join_otherwise(hand: &mut Hand<'_>, slot: Slot, port: Slot) -> Option<u32> {
    if !port.is_known() {
        return Some(slot.state);
    }
    if slot.place != port.place {
        hand.miss(Miss::Apart { wanted: slot.place, found: port.place });
        return None;
    }
    if slot.has_masks() {
        return None;
    }
    let hub = hand.nodes.hub(slot);
    let hubs = &mut hand.nodes.shapes.hubs;
    hand.work += if hubs.degree(hub) > WORD_BITS { TREE_STEPS } else { 0 };
    let set = if port.is_owed() {
        hubs.replace(hub, slot.set(), port.set())
    } else {
        hubs.unite(hub, slot.set(), port.set())?
    };
    Some(slot.with_set(set).state)
}
