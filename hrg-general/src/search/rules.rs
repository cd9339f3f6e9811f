//! Choosing a rule, at the start of a call or after a jump.

use super::backlog::{Origin, Rules, Traces};
use super::bits::members;
use super::hand::Hand;
use super::records::{Point, Visit, VisitId};
use super::slot::Slot;
use super::stack::Head;
use super::verdicts::{BATCH, Verdicts};
use crate::forest::Piece;
use crate::incidence::Note;
use crate::misses::Miss;
use crate::options::Purpose;
use hrg_tables::general::{Entry, Jump, Pivot, Probe, Procedure, ProcedureId};

#[inline(never)]
pub(super) fn jump(hand: &mut Hand<'_>, verdicts: &mut Verdicts, jump: &Jump) -> bool {
    let procedure = jump.procedure;
    let slots = hand.plan.procedures[procedure.index()].slots;
    hand.stack.shift(slots, &jump.sources);
    hand.backlog.leave_trace();
    // A match that has had no choice cannot multiply, and one that reads an edge does not run on the spot.
    if jump.advances && !hand.stack.head.forked {
        return choose(hand, verdicts, procedure, Origin::Saved(procedure), Rules::ALL);
    }
    visit(hand, Point::jump(procedure), slots)
        .is_some_and(|visit| choose(hand, verdicts, procedure, Origin::Visit(visit), Rules::ALL))
}

/// Makes a visit of the match in hand, if it is the first in its state at this point.
#[inline(never)]
pub(super) fn visit(hand: &mut Hand<'_>, point: Point, slots: usize) -> Option<VisitId> {
    hand.backlog.leave_trace();
    hand.name_slots();
    let Head { call, edges, isolated, least, floor, .. } = hand.stack.head;
    let owner = hand.stack.slots().rfind(|slot| slot.is_known()).map_or(hand.nodes.void, |slot| slot.place);
    let next = VisitId(hand.nodes.graph.note(owner, Note::Visits));
    let mut new = Visit { call, point, edges, isolated, least, floor, piece: Piece::NOTHING, next };
    let vacancy = match hand.chart.find_visit(new, hand.stack.first(slots)) {
        Ok(known) => {
            hand.add_to_item(hand.chart.table.get(known).piece);
            return None;
        }
        Err(vacancy) => vacancy,
    };
    new.piece = hand.new_item();
    hand.stack.head.trace = [new.piece, Piece::NOTHING];
    hand.stack.head.forked = false;
    let bucket = hand.nodes.graph.note_mut(owner, Note::Visits);
    Some(hand.chart.add_visit(new, hand.stack.first(slots), vacancy, bucket, hand.plan))
}

/// Goes on with a procedure's rules. The `origin` says where the match in hand can be found again.
#[inline(always)]
pub(super) fn choose(
    hand: &mut Hand<'_>,
    verdicts: &mut Verdicts,
    id: ProcedureId,
    mut origin: Origin,
    mut rules: Rules,
) -> bool {
    let procedure = &hand.plan.procedures[id.index()];
    // Once a round of a repetition had no pivot, the rest are ordered by their least edges.
    if !procedure.pivots.is_empty() && (hand.purpose < Purpose::All || procedure.repeats) && hand.stack.head.floor == 0
    {
        origin = Origin::Saved(id);
        rules = Rules::ALL;
        choose_pivot(hand, procedure, origin);
    }
    enter(hand, verdicts, &procedure.entries, rules, origin)
}

/// Takes up the rules that were put off.
#[inline(always)]
pub(super) fn resume(
    hand: &mut Hand<'_>,
    verdicts: &mut Verdicts,
    origin: Origin,
    rules: Rules,
    traces: Traces,
) -> bool {
    let procedures = &hand.plan.procedures;
    let table = &hand.chart.table;
    let procedure = match origin {
        Origin::Call(call) => {
            let procedure = &procedures[table.get(call).procedure.index()];
            hand.stack.replace(Head::start(call), table.after(call, procedure.slots));
            procedure
        }
        Origin::Visit(visit) => {
            let Visit { call, point, edges, isolated, least, floor, piece, .. } = table.get(visit);
            let procedure = &procedures[point.procedure().index()];
            let head = Head { edges, isolated, least, floor, trace: [piece, Piece::NOTHING], ..Head::start(call) };
            hand.stack.replace(head, table.after(visit, procedure.slots));
            procedure
        }
        Origin::Saved(procedure) => {
            hand.backlog.restore(&mut hand.stack);
            &procedures[procedure.index()]
        }
    };
    hand.resume_after(traces);
    enter(hand, verdicts, &procedure.entries, rules, origin)
}

/// Gives the match in hand the first of the procedure's pivots that it has a tentacle for.
#[inline(never)]
fn choose_pivot(hand: &mut Hand<'_>, procedure: &Procedure, origin: Origin) {
    for pivot in &procedure.pivots {
        let slot = hand.slot(pivot.slot);
        if slot.is_owed()
            && slot.is_known()
            && (pivot.spare == 0 || put_off_spares(hand, slot, pivot, origin))
            && let Some(slot) = hand.nodes.with_first_as_pivot(slot, pivot.kinds)
        {
            return hand.stack.set_slot(pivot.slot, slot);
        }
    }
}

/// Where the end of the star may read some of the first tentacles, leaves the ones after the first to be tried later.
/// Tells whether there are enough of them.
#[inline(never)]
fn put_off_spares(hand: &mut Hand<'_>, slot: Slot, pivot: &Pivot, origin: Origin) -> bool {
    for nth in (1..=pivot.spare).rev() {
        let Some(tentacle) = hand.nodes.nth_unused(slot, pivot.kinds, nth) else { return false };
        let other = hand.nodes.with_pivot(slot, Some(tentacle));
        hand.stack.set_slot(pivot.slot, other);
        hand.put_off_rules(origin, Rules::ALL);
    }
    true
}

/// Starts the first of some rules that the ports allow, and leaves the others for later.
#[inline(never)]
fn enter<'a>(hand: &mut Hand<'a>, verdicts: &mut Verdicts, entries: &'a [Entry], rules: Rules, origin: Origin) -> bool {
    let (first, rest) = if entries.len() <= BATCH {
        first_of_few(hand, verdicts, entries, rules)
    } else {
        first_of_many(hand, verdicts, entries, rules)
    };
    let Some(entry) = entries.get(first) else { return lacks_rule(hand, entries) };
    if rest != 0 {
        hand.put_off_rules(origin, Rules(rest));
    }
    hand.stack.widen(entry.slots);
    hand.spell(Piece::rule(entry.reading.0));
    hand.stack.head.step = entry.step;
    entry.unmentioned.is_empty() || close_unmentioned(hand, entry)
}

/// The first rule to try, which is past the last if there is none, and a bit for each of the others.
#[inline(always)]
fn first_of_few(hand: &mut Hand<'_>, verdicts: &mut Verdicts, entries: &[Entry], rules: Rules) -> (usize, u32) {
    let mut rest = if rules == Rules::ALL { verdicts.allowed(hand, entries) } else { rules.0 };
    loop {
        let first = rest.trailing_zeros() as usize;
        rest &= rest.wrapping_sub(1);
        if rest == 0 || !entries[first].probe.as_ref().is_some_and(|probe| falls_short(hand, probe)) {
            return (first, rest);
        }
        hand.resume_after(hand.backlog.traces);
    }
}

/// The first rule to try, likewise, and the second or else 0.
#[inline(never)]
fn first_of_many(hand: &mut Hand<'_>, verdicts: &mut Verdicts, entries: &[Entry], rules: Rules) -> (usize, u32) {
    let from = rules.0 as usize;
    let mut allowed = entries.chunks(BATCH).enumerate().skip(from / BATCH).flat_map(|(nth, batch)| {
        hand.work += 1;
        members(verdicts.allowed(hand, batch)).map(move |bit| nth * BATCH + bit as usize)
    });
    (allowed.find(|&index| index >= from).unwrap_or(entries.len()), allowed.next().unwrap_or(0) as u32)
}

/// A short cut: whether a rule is sure to fail, because its first edges do not lead from one port to the other. The end
/// of a recursion between two known nodes is such a rule, and would otherwise be started in every round.
#[inline(never)]
fn falls_short(hand: &mut Hand<'_>, probe: &Probe) -> bool {
    let mut here = hand.slot(probe.from);
    let end = hand.slot(probe.to);
    if !end.is_known() || !hand.shortcuts.probes {
        return false;
    }
    for (read, hop) in (0..).zip(&probe.hops) {
        let candidates = if here.has_masks() { hand.nodes.unused(here, hop.kinds) } else { u32::MAX };
        if candidates & candidates.wrapping_sub(1) != 0 {
            return false;
        }
        let is_last = read as usize + 1 == probe.hops.len();
        if candidates == 0 {
            if is_last {
                hand.misses
                    .note(hand.progress().wrapping_add(read), Miss::Lacks { place: here.place, kinds: hop.kinds });
            }
            return is_last;
        }
        let next = hand.nodes.tentacle(here, candidates.trailing_zeros()).next.place;
        if is_last && next != end.place {
            let places = if hop.backwards { [end.place, here.place] } else { [here.place, end.place] };
            hand.misses.note_edge(hand.progress().wrapping_add(read), hop.label, places.into_iter());
            return true;
        }
        here = hand.nodes.with_place(Slot::NEW, next);
    }
    false
}

#[inline(never)]
fn close_unmentioned(hand: &mut Hand<'_>, entry: &Entry) -> bool {
    for check in &entry.unmentioned {
        hand.stack.head.isolated += u32::from(hand.nodes.is_isolated(hand.slot(check.slot)));
        hand.stack.set_slot(check.slot, Slot::NEW);
    }
    hand.has_enough_isolated()
}

#[inline(never)]
fn lacks_rule<'a>(hand: &mut Hand<'a>, entries: &'a [Entry]) -> bool {
    for entry in entries {
        if !hand.misses.has_room(hand.progress()) {
            break;
        }
        if let Some(check) = entry.checks.iter().find(|check| !hand.nodes.fits(hand.slot(check.slot), check)) {
            hand.fail(hand.slot(check.slot), check);
        }
    }
    false
}
