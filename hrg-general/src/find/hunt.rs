//! Goes through the seeds, until every edge is closed.
//!
//! An edge is closed only when every occurrence with it lies in one that has been found. That holds for a seed once its
//! regions are judged. It also holds for all edges of an occurrence once those around it are closed, since a connected
//! one that reaches out of it has one of those. So the inside of a long match needs no seeds.

use super::judge::Judge;
use super::matches::{Occurrence, Occurrences};
use super::region::{Growth, Region};
use super::terrain::Terrain;
use crate::budget::{Exhausted, Meter};
use crate::rejection;
use alloc::{collections::VecDeque, vec, vec::Vec};
use hashbrown::HashSet;
use hrg_runtime::ids::NONE;
use hrg_runtime::{Input, ParseError};
use hrg_tables::general::split::ANY_LENGTH;
use hrg_tables::general::{Pattern, Study};

/// About what a choice of ports takes to remember.
const BYTES_PER_CHOICE: usize = 64;
const STEPS_PER_CHOICE: u64 = 8;

pub(super) struct Hunt<'a, 'j> {
    study: &'a Study,
    terrain: &'a mut Terrain,
    judge: &'a mut Judge<'j>,
    meter: &'a mut Meter,
    region: Region<'a>,
    found: Occurrences,
    /// The choices of ports that have been made, each after the index of its pattern. [`NONE`] is a port not known yet.
    seen: HashSet<(usize, Vec<u32>)>,
    /// The largest occurrence that the seed in hand has brought.
    largest: Option<usize>,
    /// Those of earlier seeds, whose edges are closed after the ones around them.
    surrounded: VecDeque<usize>,
}

impl<'a, 'j> Hunt<'a, 'j> {
    pub fn new(study: &'a Study, terrain: &'a mut Terrain, judge: &'a mut Judge<'j>, meter: &'a mut Meter) -> Self {
        Self {
            region: Region::new(terrain, &study.first_kind),
            found: Occurrences::new(terrain.graph.edge_count()),
            study,
            terrain,
            judge,
            meter,
            seen: HashSet::new(),
            largest: None,
            surrounded: VecDeque::new(),
        }
    }

    /// Gives the matches.
    pub fn run(&mut self) -> Result<Vec<Occurrence>, Exhausted> {
        for pattern in self.study.patterns.iter().filter(|pattern| !pattern.is_connected) {
            self.try_all_ports(pattern, &mut vec![NONE; pattern.ports.len()], 0)?;
        }
        loop {
            if let Some(index) = self.surrounded.pop_front() {
                self.around(index).collect::<Vec<_>>().into_iter().try_for_each(|edge| self.sow(edge))?;
                self.close(index);
            } else if let Some(edge) = self.terrain.next_seed() {
                self.sow(edge)?;
            } else {
                return self.found.choose(self.meter);
            }
        }
    }

    pub fn explain(&self, spent: Exhausted, input: &dyn Input) -> ParseError {
        rejection::spent(spent.of_finding(), self.region.ports.clone(), &self.terrain.graph, input).finish()
    }

    /// The open edges at the ports of an occurrence that are not its own.
    fn around(&self, index: usize) -> impl Iterator<Item = u32> {
        let occurrence = &self.found.all[index];
        let edges = occurrence.ports.iter().flat_map(|&port| self.terrain.graph.at(port)).map(|tentacle| tentacle.edge);
        edges.filter(|&edge| !self.terrain.is_closed(edge) && !occurrence.has(edge))
    }

    fn close(&mut self, index: usize) {
        self.found.all[index].edges.iter().for_each(|&edge| self.terrain.close(edge));
    }

    /// Judges all ports that a connected occurrence with this edge can have, and closes it.
    fn sow(&mut self, seed: u32) -> Result<(), Exhausted> {
        self.largest = None;
        for (index, _) in self.study.patterns.iter().enumerate().filter(|(_, pattern)| pattern.is_connected) {
            let mut partial = Vec::new();
            self.grow(index, &vec![NONE; self.study.patterns[index].ports.len()], seed, &mut partial)?;
            // The seed's own bridge need not have all ports. Another one at those ports then leads to more.
            while let Some(ports) = partial.pop() {
                let known = ports.iter().filter(|&&port| port != NONE);
                let edges: Vec<_> = known.flat_map(|&port| self.terrain.graph.at(port)).map(|own| own.edge).collect();
                edges.into_iter().try_for_each(|edge| self.grow(index, &ports, edge, &mut partial))?;
            }
        }
        self.terrain.close(seed);
        self.surrounded.extend(self.largest);
        Ok(())
    }

    /// Goes through the bridges with an edge that have these ports and perhaps more.
    fn grow(&mut self, index: usize, ports: &[u32], edge: u32, partial: &mut Vec<Vec<u32>>) -> Result<(), Exhausted> {
        let pattern = &self.study.patterns[index];
        let length = self.study.split.as_ref().map_or(ANY_LENGTH, |plan| plan.symbol(pattern.symbol).length);
        self.region.reset(&pattern.ports, ports);
        let mut growth = Growth::new(edge, length, &mut self.region, self.terrain);
        while !self.terrain.is_closed(edge)
            && growth.next(&mut self.region, self.terrain, self.meter.steps_left()).is_some()
        {
            self.charge()?;
            // Without ports, each component is a case of its own.
            let is_new = pattern.ports.is_empty() || self.seen.insert((index, self.region.ports.clone()));
            if is_new && self.region.ports.contains(&NONE) {
                partial.push(self.region.ports.clone());
            } else if is_new {
                let ports = self.region.ports.iter().flat_map(|&port| self.terrain.graph.at(port));
                self.judge_ports(pattern, ports.map(|tentacle| tentacle.edge).collect())?;
            }
        }
        self.charge()
    }

    /// For a part that need not be connected: tries every node for each port from `role` on.
    fn try_all_ports(&mut self, pattern: &'a Pattern, ports: &mut [u32], role: usize) -> Result<(), Exhausted> {
        if role == ports.len() {
            self.region.reset(&pattern.ports, ports);
            return self.judge_ports(pattern, (0..self.terrain.graph.edge_count()).collect());
        }
        for node in 0..self.terrain.graph.node_count() {
            ports[role] = NONE;
            self.region.reset(&pattern.ports, ports);
            if !ports.contains(&node) && self.region.make_port(node, role, self.terrain) {
                ports[role] = node;
                self.try_all_ports(pattern, ports, role + 1)?;
            }
            self.charge()?;
        }
        ports[role] = NONE;
        Ok(())
    }

    /// Finds the largest occurrences that are made of the region's own bridge, if it has one, and those with some edges.
    fn judge_ports(&mut self, pattern: &Pattern, edges: Vec<u32>) -> Result<(), Exhausted> {
        let mark = self.region.mark();
        let mut bounds = if mark.edges == 0 { vec![0] } else { vec![0, mark.edges] };
        for edge in edges {
            if self.region.add_bridge(edge, self.terrain) {
                bounds.push(self.region.edges.len());
            }
            self.meter.work(1 + core::mem::take(&mut self.region.work))?;
        }
        if bounds.len() > 1 && !self.region.has_one_owner(&self.found.owners) {
            let bridges: Vec<_> = bounds.windows(2).map(|ends| &self.region.edges[ends[0]..ends[1]]).collect();
            for new in self.judge.occurrences(pattern, &self.region.ports, &bridges, self.terrain, self.meter)? {
                self.meter.work(new.edges.len() as u64)?;
                self.keep(new, pattern);
            }
        }
        self.region.undo(mark);
        Ok(())
    }

    fn keep(&mut self, new: Occurrence, pattern: &Pattern) {
        let size = new.edges.len();
        let index = self.found.add(new);
        self.region.forget_owners();
        if pattern.is_connected && self.around(index).next().is_none() {
            self.close(index);
        } else if self.largest.is_none_or(|largest| self.found.all[largest].edges.len() < size) {
            self.largest = Some(index);
        }
    }

    fn charge(&mut self) -> Result<(), Exhausted> {
        self.meter.work(STEPS_PER_CHOICE + core::mem::take(&mut self.region.work))?;
        self.meter.memory(self.found.bytes + self.seen.len() * BYTES_PER_CHOICE)
    }
}
