//! Copies blocks until each loop of a machine has one way in.
//!
//! Rust has no jump into a loop. The code for such a machine goes round a `match` on the number of the next block, and
//! the compiler then keeps few registers in their places from one block to the next.

use hrg_analysis::components::components;
use hrg_analysis::predictive::plan::{BlockId, Machine};
use std::collections::BTreeSet;

/// A machine that would get more blocks than this stays as it is.
const MOST_BLOCKS: usize = 120;

/// The machine with copies, or as it is if it would need too many.
pub fn with_simple_loops(machine: Machine) -> Machine {
    let mut split = machine.clone();
    while split.blocks.len() <= MOST_BLOCKS {
        let all = vec![true; split.blocks.len()];
        let Some(cycle) = cycle_with_side_door(&split, &all) else { return split };
        cycle.close_side_doors(&mut split);
        split.renumber();
    }
    machine
}

/// Blocks that all lead to one another.
struct Cycle {
    has: Vec<bool>,
    /// Those that are entered from outside.
    doors: Vec<usize>,
}

/// Which blocks of a region can be reached from some of them, without leaving it.
fn reached(machine: &Machine, region: &[bool], from: &[usize]) -> Vec<bool> {
    let mut is_reached = vec![false; region.len()];
    let mut pending = from.to_vec();
    while let Some(block) = pending.pop() {
        if region[block] && !std::mem::replace(&mut is_reached[block], true) {
            pending.extend(machine.blocks[block].exit.targets().iter().map(|target| target.index()));
        }
    }
    is_reached
}

/// An outermost cycle of a region that has several doors.
fn cycle_with_side_door(machine: &Machine, region: &[bool]) -> Option<Cycle> {
    let targets = |block: usize| machine.blocks[block].exit.targets().into_iter().map(BlockId::index);
    let successors: Vec<_> = (0..region.len()).map(|block| targets(block).filter(|&to| region[to]).collect()).collect();
    for members in components(&successors).into_iter().rev().filter(|members| members.len() > 1) {
        let mut has = vec![false; region.len()];
        members.iter().for_each(|&block| has[block] = true);
        let entered = (0..region.len()).filter(|&block| !has[block]).flat_map(targets).chain([0]);
        let doors: BTreeSet<_> = entered.filter(|&block| has[block]).collect();
        let doors = Vec::from_iter(doors);
        let [door] = doors[..] else { return Some(Cycle { has, doors }) };
        has[door] = false;
        if let Some(inner) = cycle_with_side_door(machine, &has) {
            return Some(inner);
        }
    }
    None
}

impl Cycle {
    /// The blocks that lie between the other doors and this one.
    fn way_to(&self, door: usize, machine: &Machine) -> Vec<bool> {
        let mut region = self.has.clone();
        region[door] = false;
        reached(machine, &region, &self.doors)
    }

    /// Leaves the door that needs the fewest copies. What comes in by another runs through those until it gets there.
    fn close_side_doors(&self, machine: &mut Machine) {
        let ways = self.doors.iter().map(|&door| self.way_to(door, machine));
        let Some(way) = ways.min_by_key(|way| way.iter().filter(|&&is_on| is_on).count()) else { return };
        let mut copies = vec![None; way.len()];
        for block in (0..way.len()).filter(|&block| way[block]) {
            copies[block] = Some(BlockId::new(machine.blocks.len()));
            machine.blocks.push(machine.blocks[block].clone());
        }
        for (_, block) in machine.blocks.iter_mut().enumerate().filter(|(id, _)| self.has.get(*id) != Some(&true)) {
            block.exit.retarget(|target| copies[target.index()].unwrap_or(target));
        }
    }
}
