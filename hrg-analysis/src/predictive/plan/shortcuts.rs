//! Takes out a frame that is pushed only to be returned to at once.
//!
//! That is what a parser does for a rule with one literal, and for a round of a repetition that is a leaf. The frame's
//! fields wait in spare registers instead. Those are new in each pass, and are read before the pass sets them again.

use super::lookup::{Index, Lookup};
use super::machine::{Block, BlockId, Exit, FrameId, Machine, Op, Reg};
use std::ops::Range;

/// The most fields of such a frame.
const MOST_FIELDS: usize = 64;
/// The most lookups that are copied in order to delay a push.
const LONGEST_CHOICE: usize = 8;

/// Changes each block for which `step` gives a new one, and tells whether there was any.
fn pass(machine: &mut Machine, step: impl Fn(&mut Machine, BlockId, Reg) -> Option<Block>) -> bool {
    let mut is_changed = false;
    let first_spare = machine.registers as Reg;
    for id in (0..machine.blocks.len()).map(BlockId::new) {
        if let Some(block) = step(machine, id, first_spare) {
            machine.blocks[id] = block;
            is_changed = true;
        }
    }
    machine.renumber();
    is_changed
}

/// Lets each block that pushes a frame and returns go on as its case of the `Return` does. Tells whether there was one.
pub fn take(machine: &mut Machine) -> bool {
    let is_changed = pass(machine, skip_return);
    drop_idle_cases(machine);
    is_changed
}

/// Moves the push for a round past the choice that follows, if one of its ways is a leaf. A shortcut then fits that way.
pub fn delay_pushes(machine: &mut Machine, lookups: &[Lookup]) -> bool {
    let mut is_round = vec![false; machine.classes.len()];
    for block in &machine.blocks {
        let Exit::Return(cases) = &block.exit else { continue };
        for &(frame, case) in cases {
            if let Exit::Find(probe, ..) = &machine.blocks[landing(machine, case)].exit {
                is_round[frame.index()] |= !matches!(lookups[probe.lookup.index()].index, Index::Slot { .. });
            }
        }
    }
    pass(machine, |machine, id, first_spare| {
        last_push(&machine.blocks[id].ops).filter(|frame| is_round[frame.index()])?;
        delay_push(machine, id, first_spare)
    })
}

/// The block to which one jumps, or else itself.
fn landing(machine: &Machine, id: BlockId) -> BlockId {
    if let Exit::Jump(next) = machine.blocks[id].exit { next } else { id }
}

fn uses_stack(op: &Op) -> bool {
    matches!(op, Op::Push(..) | Op::Pop(..) | Op::Discard(_))
}

/// The frame that is on top after these, if they have pushed it and its fields are few enough.
fn last_push(ops: &[Op]) -> Option<FrameId> {
    let Op::Push(frame, fields) = ops.iter().rfind(|op| uses_stack(op))? else { return None };
    (fields.len() <= MOST_FIELDS).then_some(*frame)
}

/// Lets the [`last_push`] put its fields in spare registers instead.
fn hold_back(ops: &mut [Op], machine: &mut Machine, first_spare: Reg) -> Option<(FrameId, Range<Reg>)> {
    let push = ops.iter_mut().rfind(|op| uses_stack(op))?;
    let Op::Push(frame, fields) = push.clone() else { return None };
    let spares = first_spare..first_spare + fields.len() as Reg;
    machine.registers = machine.registers.max(spares.end.into());
    *push = Op::Move(spares.clone().zip(fields).collect());
    Some((frame, spares))
}

fn skip_return(machine: &mut Machine, id: BlockId, first_spare: Reg) -> Option<Block> {
    let Exit::Jump(next) = machine.blocks[id].exit else { return None };
    let Block { ops: before_return, exit: Exit::Return(cases) } = &machine.blocks[next] else { return None };
    let frame = last_push(&machine.blocks[id].ops).filter(|_| before_return.is_empty())?;
    let case = machine.blocks[cases.iter().find(|case| case.0 == frame)?.1].clone();
    let [Op::Pop(_, loaded), rest @ ..] = &case.ops[..] else { return None };
    let mut ops = machine.blocks[id].ops.clone();
    let (_, spares) = hold_back(&mut ops, machine, first_spare)?;
    ops.push(Op::Move(loaded.iter().zip(spares).filter_map(|(&register, spare)| Some((register?, spare))).collect()));
    ops.extend_from_slice(rest);
    Some(Block { ops, exit: case.exit })
}

/// The whole choice is copied, so that ways which differ only in a label stay alike.
fn delay_push(machine: &mut Machine, id: BlockId, first_spare: Reg) -> Option<Block> {
    let mut choice = Vec::new();
    let mut otherwise = landing(machine, id);
    while let Block { ops, exit: Exit::Find(probe, read, [found, next]) } = &machine.blocks[otherwise]
        && (ops.is_empty() || otherwise == id)
        && choice.len() <= LONGEST_CHOICE
    {
        choice.push((probe.clone(), read.clone(), *found));
        otherwise = *next;
    }
    let is_leaf = |found: BlockId| {
        matches!(machine.blocks[landing(machine, found)].exit, Exit::Return(_))
            && !machine.blocks[found].ops.iter().any(uses_stack)
    };
    if choice.len() > LONGEST_CHOICE || !choice.iter().any(|way| is_leaf(way.2)) {
        return None;
    }
    let mut ops = machine.blocks[id].ops.clone();
    let (frame, spares) = hold_back(&mut ops, machine, first_spare)?;
    let mut add = |ops: Vec<Op>, exit: Exit| {
        machine.blocks.push(Block { ops, exit });
        BlockId::new(machine.blocks.len() - 1)
    };
    let push = vec![Op::Push(frame, spares.collect())];
    let mut next = add(push.clone(), Exit::Jump(otherwise));
    for (probe, read, found) in choice.into_iter().rev() {
        let found = add(push.clone(), Exit::Jump(found));
        next = add(Vec::new(), Exit::Find(probe, read, [found, next]));
    }
    Some(Block { ops, exit: Exit::Jump(next) })
}

/// Drops the cases for frames that are no longer pushed.
pub fn drop_idle_cases(machine: &mut Machine) {
    let mut count = usize::MAX;
    // A case that is dropped may have had the last push of another kind.
    while machine.blocks.len() < std::mem::replace(&mut count, machine.blocks.len()) {
        let mut is_pushed = vec![false; machine.classes.len()];
        for op in machine.blocks.iter().flat_map(|block| &block.ops) {
            if let Op::Push(frame, _) = op {
                is_pushed[frame.index()] = true;
            }
        }
        for block in &mut machine.blocks {
            if let Exit::Return(cases) = &mut block.exit
                && cases.iter().any(|case| is_pushed[case.0.index()])
            {
                cases.retain(|case| is_pushed[case.0.index()]);
            }
        }
        machine.renumber();
    }
}
