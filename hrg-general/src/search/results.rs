//! The end of a rule, where the match in hand becomes a result of its call.

use super::backlog::Task;
use super::hand::Hand;
use super::joins::{join, offer_to_waiters};
use super::ledgers::Ledgers;
use super::memo::Vacancy;
use super::records::{Call, CallId, Gate, GroupId, Outcome, ResultId, Stage, WaiterId};
use super::stack::Head;
use crate::forest::Piece;
use crate::incidence::{Note, Place};
use crate::options::Purpose;
use core::mem::replace;

/// A result of the start symbol that is the whole input goes to `root`.
#[inline(never)]
pub(super) fn finish(hand: &mut Hand<'_>, ledgers: &mut Ledgers, ports: usize, root: &mut Option<Piece>) -> bool {
    let Head { call, edges, isolated, least, .. } = hand.stack.head;
    let Call { procedure, waiter, result: earlier, stage, .. } = hand.chart.table.get(call);
    hand.backlog.leave_trace();
    hand.name_slots();
    let is_first = earlier == ResultId::NONE;
    let is_monotone = is_first
        || (stage == Stage::MONOTONE && hand.shortcuts.stages && hand.chart.keeps_direction(&hand.stack.head, earlier));
    let mut vacancy = Vacancy::Chain;
    if !is_monotone {
        match hand.chart.find_result(&hand.stack.head, hand.stack.first(ports)) {
            Ok(known) => {
                hand.add_to_item(hand.chart.table.get(known).piece);
                return false;
            }
            Err(found) => vacancy = found,
        }
    }
    let piece = hand.new_item();
    let gate = if ports > 0 { hand.nodes.gate(hand.slot(0)) } else { Gate::OPEN };
    let outcome = Outcome { call, piece, edges, isolated, earlier, earlier_in_group: ResultId::NONE, gate, least };
    let result = hand.chart.table.push(outcome);
    hand.chart.table.extend(hand.stack.first(ports));

    // With no task and no waiter left since it began, nothing can bring the call a further result.
    let has_no_tasks = is_first && stage == Stage::begun(hand.backlog.tasks.len());
    if has_no_tasks && call != CallId::ROOT && hand.stack.is_alone(waiter) && hand.shortcuts.stages {
        set_latest(hand, call, result, Stage::SETTLED);
        let site = hand.stack.release(waiter, hand.plan);
        return join(hand, site, result);
    }

    let stage = if is_monotone { Stage::MONOTONE } else { hand.chart.index_result(result, vacancy, ports) };
    set_latest(hand, call, result, stage);
    if let Some(key) = hand.plan.procedures[procedure.index()].key {
        add_to_group(hand, call, hand.slot(key).place, result);
    }
    if call == CallId::ROOT && reach_root(hand, piece, root) {
        hand.backlog.tasks.clear();
        return false;
    }
    offer_to_waiters(hand, ledgers, waiter, result, GroupId::NONE)
}

#[inline(always)]
fn set_latest(hand: &mut Hand<'_>, call: CallId, result: ResultId, stage: Stage) {
    hand.chart.table.update(call, |call| *call = Call { result, stage, ..*call });
}

#[inline(always)]
fn add_to_group(hand: &mut Hand<'_>, call: CallId, key: Place, result: ResultId) {
    let group = hand.chart.group(call, key, hand.nodes.graph.note_mut(key, Note::Groups));
    let table = &mut hand.chart.table;
    let (waiter, earlier) = table.update(group, |group| (group.waiter, replace(&mut group.result, result)));
    table.update(result, |result| result.earlier_in_group = earlier);
    if waiter != WaiterId::NONE {
        hand.backlog.tasks.push(Task::Waiters { waiter, result, group });
    }
}

/// Takes a result of the start symbol, and tells whether the search is over.
fn reach_root(hand: &mut Hand<'_>, piece: Piece, root: &mut Option<Piece>) -> bool {
    let Head { edges, isolated, .. } = hand.stack.head;
    if edges != hand.nodes.edges || isolated != hand.nodes.isolated {
        hand.misses.whole = hand.misses.whole.max(Some(edges));
        return false;
    }
    *root = Some(piece);
    hand.purpose <= Purpose::First
}
