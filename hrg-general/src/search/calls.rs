//! Calls. Each waiter of a call meets each of its results at most once, whichever comes first.

use super::backlog::{Origin, Rules};
use super::bits::only;
use super::cells::Address;
use super::hand::Hand;
use super::joins::{join, offer_results};
use super::leaves::call_leaf;
use super::ledgers::Ledgers;
use super::memo::Vacancy;
use super::records::{Call, CallId, Gate, GroupId, ResultId, Stage, WaiterId};
use super::rules::choose;
use super::slot::Slot;
use super::stack::Head;
use super::verdicts::{Verdicts, every};
use crate::forest::Piece;
use crate::incidence::{Note, Place};
use crate::misses::Miss;
use crate::options::Purpose;
use alloc::vec::Vec;
use core::mem::replace;
use hrg_tables::general::{Argument, Pass, Procedure, ProcedureId, SetId, Site};

pub(super) fn call_root(hand: &mut Hand<'_>, verdicts: &mut Verdicts) -> bool {
    let root = hand.chart.draft_call();
    let world = hand.nodes.world;
    if hand.plan.world {
        hand.chart.table.0.push(hand.nodes.with_place(Slot::NEW, world).cell());
    }
    let procedure = ProcedureId(0);
    let stage = Stage::begun(0);
    let call = Call { procedure, next: CallId::NONE, waiter: WaiterId::NONE, result: ResultId::NONE, before: 0, stage };
    begin(hand, root, call, world, Vacancy::Chain);
    choose(hand, verdicts, procedure, Origin::Call(root), Rules::ALL)
}

#[inline(never)]
pub(super) fn call<'a>(hand: &mut Hand<'a>, verdicts: &mut Verdicts, ledgers: &mut Ledgers, site: &'a Site) -> bool {
    let is_unknown = !site.doubtful.is_empty()
        && site.doubtful.iter().any(|&port| !hand.slot(site.arguments[port].after.slot).is_known());
    let procedure = site.procedures[usize::from(is_unknown)][usize::from(hand.purpose < Purpose::All)];
    let Procedure { entries, leaves, .. } = &hand.plan.procedures[procedure.index()];
    let draft = hand.chart.draft_call();
    // A call is in the bucket of its least node.
    let mut owner = hand.nodes.world;
    let mut allowed = (*leaves != 0 && hand.purpose <= Purpose::First).then(|| every(entries));
    for (index, argument) in site.arguments.iter().enumerate() {
        let port = port(hand, argument);
        allowed = allowed.map(|allowed| allowed & verdicts.allowed_by(hand, port, index, entries));
        owner = owner.min(port.place);
        hand.chart.table.0.push(port.cell());
    }
    if let Some(leaf) = allowed.filter(|rules| rules & leaves != 0).and_then(only)
        && hand.shortcuts.leaves
        && let Some(fits) = call_leaf(hand, site, &entries[leaf as usize], draft.end())
    {
        hand.chart.table.cut(draft.0);
        return fits;
    }
    hand.spell(Piece::NOTHING);
    hand.backlog.leave_trace();

    let gate = match (hand.chart.table.from(draft.end()).first(), site.arguments.first()) {
        (Some(&port), Some(first)) if !Slot::from_cell(port).is_owed() => hand.nodes.gate(hand.slot(first.after.slot)),
        _ => Gate::OPEN,
    };
    let bucket = hand.nodes.graph.note(owner, Note::Calls);
    match hand.chart.find_call(draft, procedure, bucket) {
        Ok(known) => {
            hand.chart.table.cut(draft.0);
            call_again(hand, ledgers, site, known, gate)
        }
        Err(vacancy) => {
            let waiter = hand.stack.next_waiter(site);
            let stage = Stage::begun(hand.backlog.tasks.len());
            let new = Call {
                procedure,
                next: CallId(bucket),
                waiter,
                result: ResultId::NONE,
                before: hand.progress(),
                stage,
            };
            hand.wait(site, gate, WaiterId::NONE);
            begin(hand, draft, new, owner, vacancy);
            choose(hand, verdicts, procedure, Origin::Call(draft), allowed.map_or(Rules::ALL, Rules))
        }
    }
}

/// What a call is told about one node. It owes the node if the caller does and can leave nothing for later.
#[inline(always)]
fn port(hand: &mut Hand<'_>, argument: &Argument) -> Slot {
    let slot = hand.slot(argument.after.slot);
    let may_owe = argument.pass == Pass::Duty && slot.is_owed();
    if argument.pass == Pass::Nothing || !slot.is_known() {
        return if may_owe && argument.contested == SetId::EMPTY { Slot::NEW } else { Slot::UNKNOWN };
    }
    let nodes = &mut hand.nodes;
    // Most calls stay within a component, and would gain nothing by knowing which others are read.
    let is_idle_world = || slot.place == nodes.world && !nodes.has_unused(slot, argument.may);
    let port = if may_owe && !nodes.has_unused(slot, argument.contested) && !is_idle_world() {
        nodes.with_pivot(slot, None)
    } else {
        nodes.with_pivot(slot.fresh(), nodes.due_pivot(slot, &argument.after))
    };
    nodes.named(port)
}

/// Keeps a draft as a new call, and takes it up.
#[inline(always)]
fn begin(hand: &mut Hand<'_>, draft: CallId, call: Call, owner: Place, vacancy: Vacancy) {
    *hand.nodes.graph.note_mut(owner, Note::Calls) = hand.chart.add_call(draft, call, vacancy, hand.plan);
    hand.stack.cells.extend(hand.chart.table.from(draft.end()));
    hand.stack.head = Head::start(draft);
}

#[inline(never)]
fn call_again<'a>(hand: &mut Hand<'a>, ledgers: &mut Ledgers, site: &'a Site, call: CallId, gate: Gate) -> bool {
    let Call { procedure, mut result, stage, .. } = hand.chart.table.get(call);
    if stage == Stage::SETTLED {
        return join(hand, site, result);
    }
    let waiter = hand.stack.next_waiter(site);
    let key = hand.plan.procedures[procedure.index()].key;
    let key = key.map_or(Place::NONE, |key| hand.slot(site.arguments[key].after.slot).place);
    let chart = &mut hand.chart;
    let mut group = GroupId::NONE;
    let earlier = if key == Place::NONE {
        chart.table.update(call, |call| replace(&mut call.waiter, waiter))
    } else {
        group = chart.group(call, key, hand.nodes.graph.note_mut(key, Note::Groups));
        chart.table.update(group, |found| {
            if found.waiter == WaiterId::NONE && found.result == ResultId::NONE {
                found.earlier = replace(&mut chart.awaited, group);
            }
            result = found.result;
            replace(&mut found.waiter, waiter)
        })
    };
    hand.wait(site, gate, earlier);
    result != ResultId::NONE && offer_results(hand, ledgers, waiter, result, group)
}

/// Notes the waiters that met no result, because those of their call end at other nodes.
pub(super) fn note_lonely_groups(hand: &mut Hand<'_>) {
    let table = &hand.chart.table;
    let awaited = core::iter::successors(table.find(hand.chart.awaited), |group| table.find(group.earlier));
    let lonely: Vec<_> = awaited.filter(|group| group.result == ResultId::NONE).collect();
    for group in lonely.into_iter().rev() {
        let Call { procedure, result, .. } = table.get(group.call);
        let Some(key) = hand.plan.procedures[procedure.index()].key.filter(|_| result != ResultId::NONE) else {
            continue;
        };
        let waiter = hand.stack.cells.get(group.waiter);
        let found = Slot::from_cell(table.after(result, key + 1)[key]).place;
        let progress = hand.chart.progress(waiter.call, waiter.edges + table.get(result).edges);
        hand.misses.note(progress, Miss::Apart { wanted: Place(group.place), found });
    }
}
