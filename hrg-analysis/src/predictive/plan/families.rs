//! Turns a choice between labels into data, where the ways that it opens differ in nothing but that label.
//!
//! For `a(x, u) a(v, y) P(u, v) | b(x, u) b(v, y) P(u, v)` the machine then reads an `a` or a `b`, and next the same
//! again. It has no branch that depends on the label, which the processor could not predict.

use super::lookup::{Index, Lookup, LookupId};
use super::machine::{Among, Block, BlockId, Exit, Machine, Probe, Reg};
use crate::grammar::TerminalId;
use crate::index::Numbering;

/// How many blocks the ways may stay apart for.
const MOST_DEPTH: usize = 8;

/// A read in a slot, and where it leads.
#[derive(Clone)]
struct Arm {
    probe: Probe,
    new: Vec<Reg>,
    then: BlockId,
}

struct Merger<'a> {
    lookups: &'a [Lookup],
    blocks: Vec<Block>,
    families: Numbering<Vec<LookupId>>,
}

/// Merges what it can, and gives the lookups of each family.
pub fn merge_labels(lookups: &[Lookup], machine: &mut Machine) -> Vec<Vec<LookupId>> {
    let mut is_done = vec![false; machine.blocks.len()];
    let mut merger = Merger { lookups, blocks: std::mem::take(&mut machine.blocks), families: Numbering::default() };
    for first in (0..is_done.len()).map(BlockId::new) {
        if !is_done[first.index()] {
            merger.merge_choice(first, &mut is_done);
        }
    }
    machine.blocks = merger.blocks;
    machine.renumber();
    merger.families.values
}

impl Merger<'_> {
    fn label(&self, probe: &Probe) -> TerminalId {
        self.lookups[probe.lookup.index()].label
    }

    /// The column and the key's register, for a plain lookup in a slot.
    fn cell(&self, probe: &Probe) -> Option<(usize, Reg)> {
        let lookup = &self.lookups[probe.lookup.index()];
        let (Index::Slot { column, .. }, None) = (&lookup.index, probe.among) else { return None };
        Some((*column, probe.keys[lookup.index_keys[0]]))
    }

    /// Whether two lookups in a slot differ at most in their labels.
    fn are_alike(&self, a: &Probe, b: &Probe) -> bool {
        let first = &self.lookups[a.lookup.index()];
        let second = &self.lookups[b.lookup.index()];
        self.cell(a).is_some()
            && self.cell(b).is_some()
            && a.keys == b.keys
            && first.index == second.index
            && first.wants == second.wants
            && first.tests == second.tests
            && first.undirected == second.undirected
    }

    fn add(&mut self, block: Block) -> BlockId {
        self.blocks.push(block);
        BlockId::new(self.blocks.len() - 1)
    }

    /// The reads that follow one another in the same slot, and what comes when all fail.
    fn choice(&self, first: BlockId, is_done: &mut [bool]) -> (Vec<Arm>, BlockId) {
        let mut arms: Vec<Arm> = Vec::new();
        let mut next = first;
        while let Block { ops, exit: Exit::Find(probe, Some(new), [then, otherwise]) } = &self.blocks[next]
            && self.cell(probe).is_some()
            && arms.first().is_none_or(|arm| ops.is_empty() && self.cell(&arm.probe) == self.cell(probe))
        {
            is_done.iter_mut().skip(next.index()).take(1).for_each(|is_done| *is_done = true);
            arms.push(Arm { probe: probe.clone(), new: new.clone(), then: *then });
            next = *otherwise;
        }
        (arms, next)
    }

    fn merge_choice(&mut self, first: BlockId, is_done: &mut [bool]) {
        let (mut arms, mut next) = self.choice(first, is_done);
        let mut merged = Vec::new();
        let count = arms.len();
        while !arms.is_empty() {
            let mut group = vec![arms.remove(0)];
            let mut passed = Vec::new();
            // A slot holds one edge, so an arm may pass those for other labels.
            for arm in std::mem::take(&mut arms) {
                let may_pass =
                    !passed.contains(&self.label(&arm.probe)) && self.label(&arm.probe) != self.label(&group[0].probe);
                let is_alike = may_pass && arm.new == group[0].new && self.are_alike(&arm.probe, &group[0].probe);
                passed.push(self.label(&arm.probe));
                let joins = is_alike && self.unite(&[group[0].clone(), arm.clone()]).is_some();
                if joins { &mut group } else { &mut arms }.push(arm);
            }
            match (group.len() > 1).then(|| self.unite(&group)).flatten() {
                Some(arm) => merged.push(arm),
                None => merged.append(&mut group),
            }
        }
        if merged.len() < count {
            for Arm { probe, new, then } in merged.into_iter().rev() {
                next = self.add(Block { ops: Vec::new(), exit: Exit::Find(probe, Some(new), [then, next]) });
            }
            self.blocks[first].exit = Exit::Jump(next);
        }
    }

    /// One arm for several that are alike.
    fn unite(&mut self, arms: &[Arm]) -> Option<Arm> {
        let labels: Vec<_> = arms.iter().map(|arm| self.label(&arm.probe)).collect();
        let then = self.unite_blocks(&arms.iter().map(|arm| arm.then).collect::<Vec<_>>(), &labels, 0)?;
        let among =
            Among { family: self.families.number(arms.iter().map(|arm| arm.probe.lookup).collect()), chooses: true };
        Some(Arm { probe: Probe { among: Some(among), ..arms[0].probe.clone() }, new: arms[0].new.clone(), then })
    }

    /// A block that does what the one for the chosen label does.
    fn unite_blocks(&mut self, ids: &[BlockId], labels: &[TerminalId], depth: usize) -> Option<BlockId> {
        if ids.iter().all(|&id| id == ids[0]) {
            return Some(ids[0]);
        }
        if depth == MOST_DEPTH || ids.iter().any(|&id| self.blocks[id].ops != self.blocks[ids[0]].ops) {
            return None;
        }
        let mut united = self.blocks[ids[0]].clone();
        let mut exits = ids.iter().map(|&id| self.blocks[id].exit.clone()).collect::<Vec<_>>();
        let probes: Vec<Vec<Probe>> = exits.iter_mut().map(|exit| exit.probes().to_vec()).collect();
        for (nth, probe) in united.exit.probes().iter_mut().enumerate() {
            *probe =
                self.unite_probes(&probes.iter().map(|each| each.get(nth)).collect::<Option<Vec<_>>>()?, labels)?;
        }
        let targets = exits.iter().map(Exit::targets).collect::<Vec<_>>();
        let mut united_targets = Vec::new();
        for nth in 0..targets[0].len() {
            let alike = targets.iter().map(|each| each.get(nth).copied()).collect::<Option<Vec<_>>>()?;
            united_targets.push(self.unite_blocks(&alike, labels, depth + 1)?);
        }
        // With the united probes and targets filled in, the exits must have nothing else to differ in.
        for exit in &mut exits {
            exit.probes().iter_mut().zip(united.exit.probes()).for_each(|(own, united)| own.clone_from(united));
            let mut united_targets = united_targets.iter().copied();
            exit.retarget(|own| united_targets.next().unwrap_or(own));
        }
        exits.iter().all(|exit| *exit == exits[0]).then(|| self.add(Block { exit: exits[0].clone(), ..united }))
    }

    fn unite_probes(&mut self, probes: &[&Probe], labels: &[TerminalId]) -> Option<Probe> {
        if probes.iter().all(|&probe| probe == probes[0] && probe.among.is_none()) {
            return Some(probes[0].clone());
        }
        probes
            .iter()
            .zip(labels)
            .all(|(probe, &label)| self.label(probe) == label && self.are_alike(probe, probes[0]))
            .then(|| {
                let family = self.families.number(probes.iter().map(|probe| probe.lookup).collect());
                Probe { among: Some(Among { family, chooses: false }), ..probes[0].clone() }
            })
    }
}
