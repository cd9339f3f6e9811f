//! Strips a machine down to one purpose, fuses its blocks, and lays out its frames.

use super::lookup::Lookup;
use super::machine::{BlockId, Exit, FrameId, Machine, Op, Purpose, Reg};
use super::{liveness, shortcuts, tails};

/// A block of at most this many operations is copied into those that jump to it.
const SMALL: usize = 3;
/// The most blocks that are appended to one in a pass, which also ends a cycle of jumps.
const MOST_APPENDED: usize = 4;
/// The most returns that are cut out of one way through the machine.
const MOST_SHORTCUTS: usize = 4;
/// Shortcuts copy code, which a machine with more blocks than this has enough of.
const LARGE_MACHINE: usize = 500;

pub fn optimise(mut machine: Machine, lookups: &[Lookup], purpose: Purpose) -> Machine {
    for block in &mut machine.blocks {
        block.ops.retain(|op| match op {
            Op::Write(write) => write.into.is_none() || purpose >= Purpose::Derive,
            Op::Note(..) => purpose == Purpose::Trace,
            _ => true,
        });
        if let (Exit::End(record), Purpose::Recognize) = (&mut block.exit, purpose) {
            *record = None;
        }
    }
    machine.renumber();
    liveness::remove_dead(&mut machine);
    fuse(&mut machine);
    for _ in 0..MOST_SHORTCUTS {
        if machine.blocks.len() <= LARGE_MACHINE && shortcuts::delay_pushes(&mut machine, lookups) {
            fuse(&mut machine);
        }
        if machine.blocks.len() > LARGE_MACHINE || !shortcuts::take(&mut machine) {
            break;
        }
        fuse(&mut machine);
    }
    liveness::remove_dead(&mut machine);
    fuse(&mut machine);
    tails::remove_frames(&mut machine);
    finish(&mut machine);
    tails::drop_last_frames(&mut machine, lookups);
    machine
}

/// Clears away what the merging of labels has left unused.
pub fn tidy(machine: &mut Machine) {
    machine.renumber();
    shortcuts::drop_idle_cases(machine);
    liveness::remove_dead(machine);
    finish(machine);
}

fn finish(machine: &mut Machine) {
    lay_out(machine);
    fuse(machine);
    liveness::remove_dead(machine);
    machine.blocks.iter_mut().for_each(|block| block.ops.retain(does_something));
    machine.renumber_registers();
}

fn does_something(op: &Op) -> bool {
    !matches!(op, Op::Move(pairs) if pairs.is_empty()) && !matches!(op, Op::Discard(frames) if frames.is_empty())
}

/// Appends to each block those that it jumps to, where they are small or have no other way in.
fn fuse(machine: &mut Machine) {
    let blocks = &mut machine.blocks;
    let mut ways_in = vec![0; blocks.len()];
    blocks
        .iter()
        .flat_map(|block| block.exit.targets())
        .chain([BlockId(0)])
        .for_each(|target| ways_in[target.index()] += 1);
    // Backwards, so that a block is mostly complete before it is appended.
    for id in (0..blocks.len()).rev().map(BlockId::new) {
        for _ in 0..MOST_APPENDED {
            let Exit::Jump(next) = blocks[id].exit else { break };
            let only_passes = matches!(blocks[next].exit, Exit::Jump(_)) && blocks[next].ops.len() <= SMALL;
            let is_private = ways_in[next.index()] == 1 && !matches!(blocks[next].exit, Exit::Return(_));
            if next == id || !(only_passes || is_private) {
                break;
            }
            let appended = blocks[next].clone();
            ways_in[next.index()] -= 1;
            if ways_in[next.index()] > 0 {
                appended.exit.targets().into_iter().for_each(|target| ways_in[target.index()] += 1);
            }
            blocks[id].ops.extend(appended.ops);
            blocks[id].exit = appended.exit;
        }
        blocks[id].ops = sink_moves(std::mem::take(&mut blocks[id].ops));
    }
    let bypass: Vec<_> = blocks
        .iter()
        .map(|block| if let (Exit::Jump(next), []) = (&block.exit, &block.ops[..]) { Some(*next) } else { None })
        .collect();
    blocks.iter_mut().for_each(|block| block.exit.retarget(|target| bypass[target.index()].unwrap_or(target)));
    machine.renumber();
}

/// Gathers moves into one as late as it can, and lets the operations on the way read the sources instead.
fn sink_moves(ops: Vec<Op>) -> Vec<Op> {
    let mut sunk = Vec::new();
    let mut pending: Vec<(Reg, Reg)> = Vec::new();
    for mut op in ops {
        let results: Vec<Reg> = op.results().into_iter().map(|reg| *reg).collect();
        // A move cannot wait until its source is set anew, be that by the operation or by a move that is due.
        let mut due: Vec<(Reg, Reg)> = Vec::new();
        let overwrites = |&(to, from): &(Reg, Reg)| results.contains(&from) && !results.contains(&to);
        while !matches!(op, Op::Move(_))
            && let Some(at) = pending.iter().position(|pair| overwrites(pair) || due.iter().any(|due| due.0 == pair.1))
        {
            due.push(pending.remove(at));
        }
        for reg in op.sources() {
            let source = pending.iter().chain(&due).find(|pair| pair.0 == *reg).map(|pair| pair.1);
            *reg = source.filter(|&source| due.iter().all(|pair| pair.0 != source)).unwrap_or(*reg);
        }
        pending.retain(|pair| !results.contains(&pair.0));
        if let Op::Move(pairs) = op {
            pending.extend(pairs.into_iter().filter(|pair| pair.0 != pair.1));
            continue;
        }
        sunk.push(Op::Move(due));
        sunk.push(op);
    }
    sunk.push(Op::Move(pending));
    sunk.retain(does_something);
    sunk
}

/// Gives each class its size, and drops the frames that then have none.
fn lay_out(machine: &mut Machine) {
    let mut is_asked = vec![false; machine.classes.len()];
    for block in &mut machine.blocks {
        match &block.exit {
            Exit::Return(cases) if cases.len() == 1 => block.exit = Exit::Jump(cases[0].1),
            Exit::Return(cases) => cases.iter().for_each(|case| is_asked[case.0.index()] = true),
            _ => {}
        }
    }
    let mut sizes = vec![0; machine.classes.iter().max().map_or(0, |last| last + 1)];
    for op in machine.blocks.iter().flat_map(|block| &block.ops) {
        if let Op::Push(frame, fields) = op {
            let size = &mut sizes[machine.classes[frame.index()]];
            *size = (fields.len() + usize::from(is_asked[frame.index()])).max(*size);
        }
    }
    let has_words = |frame: &FrameId| sizes[machine.classes[frame.index()]] > 0;
    for block in &mut machine.blocks {
        block.ops.retain_mut(|op| match op {
            Op::Push(frame, _) | Op::Pop(frame, _) => has_words(frame),
            Op::Discard(frames) => {
                frames.retain(has_words);
                !frames.is_empty()
            }
            _ => true,
        });
    }
    machine.sizes = sizes;
}
