//! The bridges at the ports of a part, of which it may derive any subset.

use super::bridges::{Bridge, Bridges};
use super::goals::{Answers, Goal};
use super::network::Node;
use super::parts::Leaves;
use super::places::STEPS_PER_REDUCED_BRIDGE;
use super::reduction::Reduction;
use super::scene::{Offer, Progress, Scene};
use crate::budget::{Exhausted, Meter};
use alloc::{vec, vec::Vec};
use hrg_tables::general::split::{SplitPlan, SymbolId};

pub(crate) struct Menu {
    scene: Scene,
    /// For each bridge of the scene, its place among those that were given.
    places: Vec<usize>,
    /// By such a place.
    offers: Vec<Option<Offer>>,
}

impl Menu {
    /// Each list of edges is one bridge, and has one of the ports.
    pub(super) fn new(
        symbol: SymbolId,
        ports: &[u32],
        lists: &[&[u32]],
        (bridges, reduction): (&mut Bridges, &mut Reduction),
        meter: &mut Meter,
    ) -> Result<Self, Exhausted> {
        let mut scene = Scene::new(symbol);
        scene.nodes.iter_mut().zip(ports).for_each(|(node, &port)| *node = Node(port));
        let mut sticks = Vec::new();
        for edges in lists {
            sticks.extend(edges.iter().flat_map(|&edge| bridges.network.sticks_of(edge)).map(Bridge::Stick));
            meter.work(STEPS_PER_REDUCED_BRIDGE * sticks.len() as u64)?;
            reduction.reduce(bridges, &mut sticks, &scene.nodes[..ports.len()]);
            scene.bridges.append(&mut sticks);
        }
        Ok(Self { scene, places: (0..lists.len()).collect(), offers: vec![None; lists.len()] })
    }

    /// Goes on making offers, and drops the bridges that have none. Gives the goal that has to be answered first, if any.
    pub(super) fn gather(
        &mut self,
        leaves: &Leaves,
        plan: &SplitPlan,
        bridges: &Bridges,
        answers: &Answers,
        meter: &mut Meter,
    ) -> Result<Option<Goal>, Exhausted> {
        loop {
            let mut work = 0;
            let progress = self.scene.gather(leaves, plan, bridges, answers, &mut work);
            meter.work(work)?;
            match progress {
                Progress::Needs(goal) => return Ok(Some(goal)),
                Progress::Stuck(_) => {
                    self.places.swap_remove(self.scene.offers.len());
                    self.scene.skip();
                }
                Progress::Ready => {
                    let offers = self.places.iter().zip(self.scene.offers.drain(..));
                    offers.for_each(|(&place, offer)| self.offers[place] = Some(offer));
                    return Ok(None);
                }
            }
        }
    }

    /// The bridges that have a use. Those with the same uses are of one sort.
    pub fn sorts(&self) -> Vec<Vec<usize>> {
        let key = |&place: &usize| {
            let uses = self.offers[place].iter().flat_map(|offer| &self.scene.uses[offer.uses.clone()]);
            uses.map(|used| (used.leaf, used.loose))
        };
        let mut places = self.places.clone();
        places.sort_by(|a, b| key(a).cmp(key(b)));
        places.chunk_by(|a, b| key(a).eq(key(b))).map(<[_]>::to_vec).collect()
    }

    /// The scene with only these bridges.
    pub(super) fn choose(&mut self, set: &[usize]) -> &mut Scene {
        self.scene.offers.clear();
        self.scene.offers.extend(set.iter().filter_map(|&place| self.offers[place].clone()));
        &mut self.scene
    }
}
