//! Turns a choice between labels into data, where the ways that it opens differ in nothing but that label.
//!
//! For `add(x, a, b) E(a) E(b) | mul(x, a, b) E(a) E(b)` the machine then reads an `add` or a `mul`, and looks the rule up
//! when it is complete. It has no branch that depends on the label, which the processor could not predict.

use super::lookup::{Lookup, LookupId};
use super::machine::{Among, Block, BlockId, Exit, Machine, Probe, Read};
use super::unions::{Unions, are_alike, cell};
use crate::grammar::TerminalId;
use crate::index::Numbering;

/// A read in a cell, and where it leads.
#[derive(Clone)]
struct Arm {
    label: TerminalId,
    probe: Probe,
    read: Read,
    then: BlockId,
}

/// Merges what it can, and tells whether there was anything.
pub fn merge_labels(lookups: &[Lookup], machine: &mut Machine, families: &mut Numbering<Vec<LookupId>>) -> bool {
    let mut unions = Unions::new(lookups, machine, families);
    let mut is_done = vec![false; machine.blocks.len()];
    let mut choices = Vec::new();
    for first in (0..is_done.len()).map(BlockId::new) {
        if !is_done[first.index()] {
            let (arms, otherwise) = choice(lookups, machine, first, &mut is_done);
            let count = arms.len();
            let arms = merged(lookups, arms, &mut unions);
            choices.extend((arms.len() < count).then_some((first, arms, otherwise)));
        }
    }
    unions.finish().add_to(machine);
    for (first, arms, otherwise) in &choices {
        let mut next = *otherwise;
        for Arm { probe, read, then, .. } in arms.iter().rev().cloned() {
            machine.blocks.push(Block { ops: Vec::new(), exit: Exit::Find(probe, Some(read), [then, next]) });
            next = BlockId::new(machine.blocks.len() - 1);
        }
        machine.blocks[*first].exit = Exit::Jump(next);
    }
    !choices.is_empty()
}

/// The reads that follow one another in the same cell, and what comes when all fail.
fn choice(lookups: &[Lookup], machine: &Machine, first: BlockId, is_done: &mut [bool]) -> (Vec<Arm>, BlockId) {
    let mut arms: Vec<Arm> = Vec::new();
    let mut next = first;
    while let Block { ops, exit: Exit::Find(probe, Some(read), [then, otherwise]) } = &machine.blocks[next]
        && let own @ Some(_) = cell(lookups, probe)
        && arms.first().is_none_or(|arm| ops.is_empty() && cell(lookups, &arm.probe) == own)
    {
        is_done[next.index()] = true;
        let label = lookups[probe.lookup.index()].label;
        arms.push(Arm { label, probe: probe.clone(), read: read.clone(), then: *then });
        next = *otherwise;
    }
    (arms, next)
}

fn merged(lookups: &[Lookup], mut arms: Vec<Arm>, unions: &mut Unions<'_>) -> Vec<Arm> {
    let way = |arm: &Arm| (arm.label, arm.then);
    let mut merged = Vec::new();
    while !arms.is_empty() {
        let mut group = vec![arms.remove(0)];
        let mut passed = vec![group[0].label];
        // A cell has one edge, so an arm may pass those for other labels.
        for arm in std::mem::take(&mut arms) {
            let joins = !passed.contains(&arm.label)
                && arm.read == group[0].read
                && are_alike(lookups, &arm.probe, &group[0].probe)
                && unions.unite(&[way(&group[0]), way(&arm)], false).is_some();
            passed.push(arm.label);
            if joins { &mut group } else { &mut arms }.push(arm);
        }
        let ways: Vec<_> = group.iter().map(way).collect();
        if group.len() > 1
            && let Some((then, label)) = unions.unite(&ways, true)
        {
            let family = unions.families.number(group.iter().map(|arm| arm.probe.lookup).collect());
            group.truncate(1);
            group[0].probe.among = Some(Among { family, label: None });
            group[0].read.label = Some(label);
            group[0].then = then;
        }
        merged.append(&mut group);
    }
    merged
}
