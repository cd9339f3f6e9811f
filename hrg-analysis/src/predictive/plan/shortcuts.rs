//! Takes out a frame that a block pushes only to return to it at once.
//!
//! That is what a shift-reduce parser does for a rule with one literal, and for a round of a repetition.

use super::machine::{Block, Exit, Machine, Op};

/// Lets each such block go on as its case of the `Return` does. Tells whether there was one.
pub fn take(machine: &mut Machine) -> bool {
    let mut is_changed = false;
    for id in 0..machine.blocks.len() {
        if let Some(block) = shortened(machine, &machine.blocks[id]) {
            machine.blocks[id] = block;
            is_changed = true;
        }
    }
    machine.renumber();
    drop_idle_cases(machine);
    is_changed
}

fn shortened(machine: &Machine, block: &Block) -> Option<Block> {
    let Exit::Jump(next) = block.exit else { return None };
    let Block { ops: before_return, exit: Exit::Return(cases) } = &machine.blocks[next] else { return None };
    let (moves, ops) = match &block.ops[..] {
        [ops @ .., Op::Move(moves)] => (&moves[..], ops),
        ops => (&[][..], ops),
    };
    // Between the push and the last move nothing may change a register or the stack.
    let push = ops.iter().rposition(|op| !op.uses_parts() && !matches!(op, Op::Note(..)))?;
    let Op::Push(frame, fields) = &ops[push] else { return None };
    let case = &machine.blocks[cases.iter().find(|case| case.0 == *frame && before_return.is_empty())?.1];
    let [Op::Pop(_, loaded), rest @ ..] = &case.ops[..] else { return None };

    let kept = moves.iter().copied().filter(|pair| !loaded.contains(&Some(pair.0)));
    let loads = loaded.iter().zip(fields).filter_map(|(&register, &field)| Some((register?, field)));
    let moves = Op::Move(kept.chain(loads).collect());
    Some(Block { ops: [&ops[..push], &ops[push + 1..], &[moves], rest].concat(), exit: case.exit.clone() })
}

/// Drops the cases for frames that are no longer pushed.
fn drop_idle_cases(machine: &mut Machine) {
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
