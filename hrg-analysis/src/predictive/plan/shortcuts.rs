//! Takes out a frame that a block pushes only to return to it at once.
//!
//! That is what a shift-reduce parser does for a rule with one literal, and for a round of a repetition.

use super::machine::{Block, Exit, Machine, Op, Reg};

/// The most fields of such a frame. They wait in registers instead.
const MOST_FIELDS: usize = 64;

/// Lets each such block go on as its case of the `Return` does. Tells whether there was one.
pub fn take(machine: &mut Machine) -> bool {
    let mut is_changed = false;
    let first_spare = machine.registers as Reg;
    for id in 0..machine.blocks.len() {
        if let Some((block, fields)) = shortened(machine, &machine.blocks[id], first_spare) {
            machine.blocks[id] = block;
            machine.registers = machine.registers.max(usize::from(first_spare) + fields);
            is_changed = true;
        }
    }
    machine.renumber();
    drop_idle_cases(machine);
    is_changed
}

/// The new block, and how many spare registers it uses.
fn shortened(machine: &Machine, block: &Block, first_spare: Reg) -> Option<(Block, usize)> {
    let Exit::Jump(next) = block.exit else { return None };
    let Block { ops: before_return, exit: Exit::Return(cases) } = &machine.blocks[next] else { return None };
    let push = block.ops.iter().rposition(|op| matches!(op, Op::Push(..) | Op::Pop(..) | Op::Discard(_)))?;
    let Op::Push(frame, fields) = &block.ops[push] else { return None };
    let case = &machine.blocks[cases.iter().find(|case| case.0 == *frame && before_return.is_empty())?.1];
    let [Op::Pop(_, loaded), rest @ ..] = &case.ops[..] else { return None };

    let loads = loaded.iter().zip(first_spare..).filter_map(|(&register, spare)| Some((register?, spare)));
    let mut ops = block.ops.clone();
    ops[push] = Op::Move((first_spare..).zip(fields.iter().copied()).collect());
    ops.push(Op::Move(loads.collect()));
    ops.extend_from_slice(rest);
    (fields.len() <= MOST_FIELDS).then(|| (Block { ops, exit: case.exit.clone() }, fields.len()))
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
