//! Removes what is never read: moves, the fields of frames, and what a lookup tells of its edge.

use super::machine::{Block, Exit, Machine, Op, Read, Reg};
use crate::bits::Bits;

struct Liveness {
    /// For each block, the registers that may be read before they are written.
    blocks: Vec<Bits>,
    /// For each kind of frame, the fields that may be read.
    fields: Vec<Bits>,
    /// Kinds of frame that have gained a live field.
    grown: Vec<usize>,
}

pub fn remove_dead(machine: &mut Machine) {
    let mut liveness = solve(machine);
    for block in &mut machine.blocks {
        liveness.through(block, true);
    }
}

/// For each block, the registers that may be read before they are written.
pub fn before_blocks(machine: &Machine) -> Vec<Bits> {
    solve(&mut machine.clone()).blocks
}

fn solve(machine: &mut Machine) -> Liveness {
    let blocks = vec![Bits::default(); machine.blocks.len()];
    let fields = vec![Bits::default(); machine.classes.len()];
    let mut liveness = Liveness { blocks, fields, grown: Vec::new() };
    let mut predecessors = vec![Vec::new(); machine.blocks.len()];
    let mut pushers = vec![Vec::new(); machine.classes.len()];
    for (index, block) in machine.blocks.iter().enumerate() {
        block.exit.targets().into_iter().for_each(|target| predecessors[target.index()].push(index));
        for op in &block.ops {
            if let Op::Push(frame, _) = op {
                pushers[frame.index()].push(index);
            }
        }
    }
    let mut pending: Vec<_> = (0..machine.blocks.len()).collect();
    let mut is_pending = vec![true; machine.blocks.len()];
    while let Some(index) = pending.pop() {
        is_pending[index] = false;
        let live = liveness.through(&mut machine.blocks[index], false);
        let before = if liveness.blocks[index].absorb(&live) { &predecessors[index][..] } else { &[] };
        let affected = before.iter().chain(liveness.grown.drain(..).flat_map(|frame| &pushers[frame]));
        pending.extend(affected.filter(|&&block| !std::mem::replace(&mut is_pending[block], true)));
    }
    liveness
}

fn read(live: &mut Bits, regs: Vec<&mut Reg>) {
    for reg in regs {
        live.set(usize::from(*reg), true);
    }
}

/// Marks a register as written, and tells whether it was live.
fn write(live: &mut Bits, reg: Reg) -> bool {
    let was_live = live.contains(usize::from(reg));
    live.set(usize::from(reg), false);
    was_live
}

impl Liveness {
    fn at_exit(&self, exit: &mut Exit, prune: bool) -> Bits {
        let mut live = Bits::default();
        for (branch, target) in exit.targets().into_iter().enumerate() {
            live.absorb(&self.blocks[target.index()]);
            if let (Exit::Find(_, Some(Read { nodes, edge, label }), _), 0) = (&mut *exit, branch) {
                nodes.iter().for_each(|&reg| _ = write(&mut live, reg));
                for result in [edge, label] {
                    *result = result.filter(|&reg| write(&mut live, reg) || !prune);
                }
            }
        }
        read(&mut live, exit.sources());
        live
    }

    /// The registers that are live before a block. With `prune`, it loses what is dead.
    fn through(&mut self, block: &mut Block, prune: bool) -> Bits {
        let mut live = self.at_exit(&mut block.exit, prune);
        for op in block.ops.iter_mut().rev() {
            let mut kept = op.clone();
            match &mut kept {
                Op::Move(pairs) => pairs.retain(|&(destination, _)| write(&mut live, destination)),
                Op::Push(frame, regs) => keep(regs, &self.fields[frame.index()]),
                Op::Pop(frame, regs) => {
                    regs.iter_mut().for_each(|reg| *reg = reg.filter(|&reg| write(&mut live, reg)));
                    let loaded = (0..regs.len()).filter(|&field| regs[field].is_some()).collect();
                    self.grown.extend(self.fields[frame.index()].absorb(&loaded).then_some(frame.index()));
                    keep(regs, &self.fields[frame.index()]);
                }
                other => other.results().into_iter().for_each(|reg| _ = write(&mut live, *reg)),
            }
            read(&mut live, kept.sources());
            if prune {
                *op = kept;
            }
        }
        live
    }
}

fn keep<T>(fields: &mut Vec<T>, live: &Bits) {
    let mut numbers = 0..;
    fields.retain(|_| numbers.next().is_some_and(|field| live.contains(field)));
}
