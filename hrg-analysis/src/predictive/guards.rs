//! Guards: what a lookup must test of an edge's ends, so that it passes over the edges of literals with other looks.
//!
//! The checks have assumed that a lookup finds only edges with its own look. Most lookups could find no others
//! anyway, and get no guard. The rest test just enough ports to refuse each edge that may be unread when they are
//! tried. The edges at a node never change, so an edge that fails a guard fails it for good.

use super::attempt::Attempt;
use super::control::{Item, State, Trigger};
use super::decision::{Decision, Guard, Sought};
use super::future::Futures;
use super::looks::Looks;
use super::pattern::{Pattern, PatternId};
use super::reading::Reading;
use crate::bits::Bits;
use crate::ports::{Boxes, Counted, Counts};

/// The most boxes in the union of several looks.
const MOST_BOXES: usize = 32;

/// Gives the lookups of an attempt that has passed their guards.
pub fn add(attempt: &mut Attempt<'_>) {
    let Attempt { reading, control, futures: Some(futures), decisions, .. } = attempt else { return };
    let Some(looks) = reading.looks else { return };
    let mut guarding = Guarding { reading, futures, looks };
    for (state, decision) in control.states.iter().zip(decisions) {
        guarding.state(state, decision, control.top_down);
    }
}

struct Guarding<'a> {
    reading: &'a Reading<'a>,
    futures: &'a mut Futures,
    looks: &'a Looks,
}

impl Guarding<'_> {
    fn state(&mut self, state: &State, decision: &mut Decision, top_down: bool) {
        // A move is tried only if none before it is right. So going backwards gathers what may be unread.
        let mut unread = Bits::default();
        let mut unguarded = Vec::new();
        for tried in decision.triggers.iter_mut().rev() {
            let trigger = &state.triggers[tried.trigger];
            let items = state.items_of(trigger);
            let later = unread.clone();
            items.iter().for_each(|&item| self.gather(&state.items[item], &mut unread));
            // A move that reads its edge must get one of its own. For another, any that shows it to be right will do.
            tried.reads = !matches!(trigger, Trigger::Reduce(_)) && decision.shifts[items[0]].is_some();
            let guarded = self.guarded(&tried.lookups, if tried.reads { &unread } else { &later });
            unguarded.push(std::mem::replace(&mut tried.lookups, guarded));
        }
        for (tried, lookups) in decision.triggers.iter_mut().rev().zip(unguarded).filter(|(tried, _)| tried.reads) {
            let items = state.items_of(&state.triggers[tried.trigger]);
            tried.is_plain = items.iter().flat_map(|&item| &decision.shifts[item]).all(|shift| !shift.newest_first)
                && self.guarded(&lookups, &unread).iter().all(|lookup| lookup.guard.is_empty());
        }
        for (item, shift) in state.items.iter().zip(&mut decision.shifts) {
            if let Some(shift) = shift.as_mut().filter(|_| top_down && item.dot > 0) {
                let mut unread = Bits::default();
                self.gather(item, &mut unread);
                shift.lookup = self.guarded(std::slice::from_ref(&shift.lookup), &unread).remove(0);
            }
        }
    }

    /// Adds all that may be unread at an item. A twin's first edge counts too: it must not be taken for another.
    fn gather(&mut self, item: &Item, unread: &mut Bits) {
        self.futures.each(self.reading, item, |_, _, fact| unread.set(fact.pattern.index(), true));
    }

    /// Lookups that find all that these do, and none of the other unread edges. Those of one shape become one if they can.
    fn guarded(&self, lookups: &[Sought], unread: &Bits) -> Vec<Sought> {
        let patterns = &self.futures.flow.patterns;
        let mut remaining: Vec<PatternId> = lookups.iter().map(|lookup| lookup.pattern).collect();
        let mut guarded = Vec::new();
        while let Some(&first) = remaining.first() {
            let shape = patterns.get(first);
            let mut own = Vec::new();
            remaining.retain(|&other| {
                let other = patterns.get(other);
                let is_alike = other.symbol == shape.symbol && other.ends == shape.ends;
                own.extend(is_alike.then_some(other.look));
                !is_alike
            });
            let mut foreign = Vec::new();
            let mut consider = |edge: &Pattern| {
                let is_foreign = shape.fits(edge) && !own.iter().any(|&look| self.looks.meet(look, edge.look));
                if is_foreign && !foreign.contains(&edge.look) {
                    foreign.push(edge.look);
                }
            };
            let edges = unread.iter().map(|id| patterns.get(PatternId::new(id)));
            for edge in edges.filter(|edge| edge.symbol == shape.symbol) {
                consider(edge);
                edge.turned(self.reading.grammar).iter().for_each(&mut consider);
            }
            let own: Vec<_> = own.into_iter().map(|look| self.looks.ends(look)).collect();
            let foreign: Vec<_> = foreign.into_iter().map(|look| self.looks.ends(look)).collect();
            guarded.extend(self.guards(&own, &foreign).into_iter().map(|guard| Sought { guard, ..first.into() }));
        }
        guarded
    }

    /// Guards of which each own look passes one, and no foreign look any.
    fn guards(&self, own: &[Vec<Boxes>], foreign: &[Vec<Boxes>]) -> Vec<Guard> {
        let mut union = own[0].clone();
        for look in &own[1..] {
            union.iter_mut().zip(look).for_each(|(all, boxes)| _ = all.absorb(boxes, MOST_BOXES));
        }
        if let Some(guard) = self.guard(&union, foreign) {
            return vec![guard];
        }
        own.iter().map(|look| self.guard(look, foreign).expect("a foreign look meets no own one")).collect()
    }

    fn guard(&self, own: &[Boxes], foreign: &[Vec<Boxes>]) -> Option<Guard> {
        let mut refused: Vec<Vec<Counts>> = vec![Vec::new(); own.len()];
        for look in foreign {
            let telling = (0..own.len()).filter(|&port| !own[port].meets(&look[port]));
            // An end that is tested anyway costs least.
            let port = telling.max_by_key(|&port| !refused[port].is_empty())?;
            refused[port].extend(&look[port].0);
        }
        let tested = refused.iter().enumerate().filter(|(_, refused)| !refused.is_empty());
        tested.map(|(port, refused)| Some((port, self.conditions(&own[port], refused)?))).collect()
    }

    /// Few conditions of which each own description meets one, and no refused one any.
    fn conditions(&self, own: &Boxes, refused: &[Counts]) -> Option<Vec<Counted>> {
        let mut hulls: Vec<Counts> = Vec::new();
        for &counts in &own.0 {
            let is_clear = |hull: Counts| refused.iter().all(|&other| hull.separating(other) != 0);
            match hulls.iter_mut().find(|hull| is_clear(hull.hull(counts))) {
                Some(hull) => *hull = hull.hull(counts),
                None => hulls.push(counts),
            }
        }
        hulls.into_iter().map(|hull| self.looks.tracked.separate(hull, refused)).collect()
    }
}
