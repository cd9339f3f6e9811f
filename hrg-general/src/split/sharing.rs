//! Shares out the bridges of a scene among a cluster's children.
//!
//! The bridges are taken one at a time. After each there is a *layer* of states, one for each agenda that can have come
//! about, with the best way to it. That is Viterbi's algorithm, and it takes linear time while the layers stay small.
//!
//! The order is free, but for one thing: a bridge that is derived from another's loose ends must come after it. So the
//! bridges with loose ends go first, those with most ends at the front. If one of them may still depend on a later one,
//! they are taken in any order, and a state also counts how many of each sort it has taken.

use super::agendas::{AgendaId, Agendas, Supply, Weighted, is_better};
use super::goals::Take;
use super::parts::{Part, Stop};
use super::scene::{Offer, Scene, Use};
use crate::budget::Meter;
use alloc::{vec, vec::Vec};
use core::{cmp::Reverse, ops::Range};
use hashbrown::HashMap;

const STEPS_PER_MOVE: u64 = 2;

hrg_tables::ids! {
    /// A state. Those of one layer follow each other.
    StateId;
}

#[derive(Clone, Copy)]
pub(super) struct State {
    pub agenda: AgendaId,
    pub log_weight: f64,
    /// While bridges are taken in any order: a number that stands for how many of each sort.
    tally: u32,
    /// The state before it, and the use and the move that led here.
    from: StateId,
    used: u32,
    nth_move: u32,
    /// The state before it in its layer that has the same agenda.
    twin: StateId,
}

#[derive(Default)]
pub(super) struct Sharing {
    states: Vec<State>,
    /// Where the last layer starts.
    layer: usize,
    /// By agenda, the latest state that had it. It may be left from another scene.
    latest: Vec<StateId>,
}

/// What all steps of one sharing need.
pub(super) struct Means<'a, 'p> {
    pub agendas: &'a mut Agendas<'p>,
    pub meter: &'a mut Meter,
    pub supply: Supply,
}

impl Sharing {
    /// The states after the last bridge.
    pub fn results(&self) -> impl Iterator<Item = (StateId, &State)> {
        (self.layer..).map(StateId::new).zip(&self.states[self.layer..])
    }

    /// Adds the way to a state.
    pub fn write_takes(&self, mut id: StateId, uses: &[Use], takes: &mut Vec<Take>) -> Range<u32> {
        let start = takes.len();
        while let State { from, used, nth_move, .. } = self.states[id.index()]
            && from != StateId::NONE
        {
            let Use { leaf, source, .. } = uses[used as usize];
            takes.push(Take { from: self.states[from.index()].agenda, leaf, nth_move, source });
            id = from;
        }
        takes[start..].reverse();
        start as u32..takes.len() as u32
    }

    /// Takes all offers. If no state is left on the way, gives the offer at which that happened.
    pub fn run(
        &mut self,
        start: Weighted,
        scene: &mut Scene,
        means: &mut Means<'_, '_>,
    ) -> Result<Option<Offer>, Stop> {
        let Scene { offers, uses, .. } = scene;
        let (agenda, log_weight) = start;
        self.states.clear();
        self.layer = 0;
        self.states.push(State {
            agenda,
            log_weight,
            tally: 0,
            from: StateId::NONE,
            used: 0,
            nth_move: 0,
            twin: StateId::NONE,
        });
        let gives = |offer: &Offer| uses[offer.uses.clone()].iter().any(|used| used.loose != AgendaId::EMPTY);
        offers.sort_by_key(|offer| (!gives(offer), Reverse(offer.rank), offer.first));
        let givers = offers.partition_point(gives);
        let mut rest = &offers[..];
        if givers > 1 && is_tangled(&offers[..givers], uses, means)? {
            if !self.take_in_any_order(&offers[..givers], uses, means)? {
                return Ok(Some(offers[0].clone()));
            }
            rest = &offers[givers..];
        }
        for offer in rest {
            let layer = self.next_layer(means)?;
            for from in layer {
                self.take(StateId::new(from), offer, uses, 0, means)?;
            }
            if self.layer == self.states.len() {
                return Ok(Some(offer.clone()));
            }
        }
        Ok(None)
    }

    /// Begins a layer, and gives the one before.
    fn next_layer(&mut self, means: &Means<'_, '_>) -> Result<Range<usize>, Stop> {
        means.meter.memory(size_of_val(&self.states[..]) + means.agendas.bytes())?;
        Ok(core::mem::replace(&mut self.layer, self.states.len())..self.states.len())
    }

    /// Tells whether some state is left.
    fn take_in_any_order(&mut self, offers: &[Offer], uses: &[Use], means: &mut Means<'_, '_>) -> Result<bool, Stop> {
        let key = |offer: &Offer| uses[offer.uses.clone()].iter().map(|used| (used.leaf, used.loose, used.log_weight));
        let mut sorts: Vec<Vec<&Offer>> = Vec::new();
        for offer in offers {
            means.meter.work(sorts.len() as u64)?;
            match sorts.iter_mut().find(|sort| key(sort[0]).eq(key(offer))) {
                Some(sort) => sort.push(offer),
                None => sorts.push(vec![offer]),
            }
        }
        let mut tallies = vec![vec![0; sorts.len()]];
        for _ in offers {
            let earlier = core::mem::take(&mut tallies);
            let mut numbers: HashMap<Vec<usize>, u32> = HashMap::new();
            for from in self.next_layer(means)? {
                let taken = &earlier[self.states[from].tally as usize];
                for (index, sort) in sorts.iter().enumerate() {
                    let Some(offer) = sort.get(taken[index]) else { continue };
                    let mut tally = taken.clone();
                    tally[index] += 1;
                    means.meter.work(STEPS_PER_MOVE * tally.len() as u64)?;
                    means.meter.memory(2 * tallies.len() * size_of_val(&tally[..]))?;
                    let number = *numbers.entry(tally).or_insert_with_key(|tally| {
                        tallies.push(tally.clone());
                        tallies.len() as u32 - 1
                    });
                    self.take(StateId::new(from), offer, uses, number, means)?;
                }
            }
        }
        Ok(self.layer < self.states.len())
    }

    /// Adds the states that follow one by any use of an offer.
    fn take(
        &mut self,
        from: StateId,
        offer: &Offer,
        uses: &[Use],
        tally: u32,
        means: &mut Means<'_, '_>,
    ) -> Result<(), Stop> {
        let before = self.states[from.index()];
        for index in offer.uses.clone() {
            let used = uses[index];
            let moves = means.agendas.moves(before.agenda, used.leaf, means.meter)?;
            means.meter.work(STEPS_PER_MOVE * (1 + moves.len() as u64))?;
            for (nth_move, step) in (0..).zip(moves.iter()) {
                let Some((agenda, emptied)) = means.agendas.plus(step.next, used.leaf, used.loose, means.meter)? else {
                    continue;
                };
                if means.agendas.can_finish(agenda, &means.supply) {
                    let (agenda, spared) = means.agendas.trimmed(agenda, &means.supply);
                    let log_weight = before.log_weight + step.log_weight + used.log_weight + emptied + spared;
                    self.latest.resize(means.agendas.count().max(self.latest.len()), StateId::NONE);
                    let twin = StateId::NONE;
                    let compared =
                        self.add(State { agenda, log_weight, tally, from, used: index as u32, nth_move, twin });
                    means.meter.work(compared)?;
                }
            }
        }
        Ok(())
    }

    /// Adds a state to the layer, unless it has an equal one that is as good. Tells how many others it looked at.
    fn add(&mut self, mut new: State) -> u64 {
        let latest = self.latest[new.agenda.index()];
        let is_current = latest.index() >= self.layer
            && self.states.get(latest.index()).is_some_and(|state| state.agenda == new.agenda);
        new.twin = if is_current { latest } else { StateId::NONE };
        let mut next = new.twin;
        let mut compared = 0;
        while let Some(known) = self.states.get_mut(next.index()) {
            if known.tally == new.tally {
                if is_better(new.log_weight, known.log_weight) {
                    *known = State { twin: known.twin, ..new };
                }
                return compared;
            }
            next = known.twin;
            compared += 1;
        }
        self.latest[new.agenda.index()] = StateId::new(self.states.len());
        self.states.push(new);
        compared
    }
}

/// Whether the loose ends of some offer may lead to a leaf of an earlier one.
fn is_tangled(offers: &[Offer], uses: &[Use], means: &mut Means<'_, '_>) -> Result<bool, Stop> {
    let mut later: Vec<Part> = Vec::new();
    let mut within_reach: Vec<Part> = Vec::new();
    for offer in offers.iter().rev() {
        let uses = &uses[offer.uses.clone()];
        if uses.iter().any(|used| within_reach.contains(&used.leaf)) {
            return Ok(true);
        }
        for used in uses.iter().filter(|used| used.loose != AgendaId::EMPTY) {
            if !later.contains(&used.leaf) {
                later.push(used.leaf);
                within_reach.extend(means.agendas.parts.leaves_below(used.leaf, means.meter)?.parts());
            }
        }
    }
    Ok(false)
}
