//! Spares the frames to which a parser would come back only in order to return again.

use super::liveness;
use super::lookup::{Index, Lookup};
use super::machine::{BlockId, Exit, FrameId, Machine, Op, Reg};
use std::cell::LazyCell;

/// The most blocks between a frame's case and the next return.
const LONGEST_WAY: usize = 16;

/// Turns tail recursion into loops: a frame that is always of that kind is never pushed.
pub fn remove_frames(machine: &mut Machine) {
    let mut stays = machine.discarded();
    for (id, block) in machine.blocks.iter().enumerate() {
        let Exit::Return(cases) = &block.exit else { continue };
        for &(frame, case) in cases {
            let only_pops = matches!(&machine.blocks[case].ops[..], [Op::Pop(_, fields)] if fields.is_empty());
            stays[frame.index()] |= !only_pops || machine.blocks[case].exit != Exit::Jump(BlockId::new(id));
        }
    }
    for block in &mut machine.blocks {
        block.ops.retain(|op| !matches!(op, Op::Push(frame, _) if !stays[frame.index()]));
        if let Exit::Return(cases) = &mut block.exit {
            cases.retain(|case| stays[case.0.index()]);
        }
    }
    machine.renumber();
}

/// Makes the call in the last round of `(e(x, y) T(y))*` a tail call: its frame goes at once if `x` has no edge left.
///
/// A parser that comes back to such a frame then finds another round, which the processor can predict.
pub fn drop_last_frames(machine: &mut Machine, lookups: &[Lookup]) {
    let cells = cells_of_frames(machine, lookups);
    for block in &mut machine.blocks {
        for op in std::mem::take(&mut block.ops) {
            let discard = match &op {
                Op::Push(frame, fields) => cells[frame.index()].as_ref().map(|cells| {
                    Op::DiscardIfEmpty(*frame, cells.iter().map(|&(column, field)| (column, fields[field])).collect())
                }),
                _ => None,
            };
            block.ops.extend([op].into_iter().chain(discard));
        }
    }
}

/// A column of the indices, and the field of a frame that has the node.
type Cell = (usize, usize);

/// For each kind of frame, the cells without whose edges it is of no use, if there are such.
fn cells_of_frames(machine: &Machine, lookups: &[Lookup]) -> Vec<Option<Vec<Cell>>> {
    let live = LazyCell::new(|| liveness::before_blocks(machine));
    let mut cells: Vec<_> = machine.discarded().into_iter().map(|is_counted| (!is_counted).then(Vec::new)).collect();
    for (id, block) in machine.blocks.iter().enumerate() {
        // A frame that is popped unasked must be there too.
        let unasked = block.ops.iter().skip(1).chain(unasked_first_ops(machine, &block.exit));
        for op in unasked {
            if let Op::Pop(frame, _) = op {
                cells[frame.index()] = None;
            }
        }
        let Exit::Return(cases) = &block.exit else { continue };
        for &(frame, case) in cases {
            let way = Way::back(machine, lookups, frame, case, BlockId::new(id));
            let way = way.filter(|way| way.set.iter().all(|&(reg, _)| !live[id].contains(usize::from(reg))));
            cells[frame.index()] = cells[frame.index()].take().zip(way).map(|(old, way)| [old, way.cells].concat());
        }
    }
    for cells in cells.iter_mut().flatten() {
        cells.sort_unstable();
        cells.dedup();
    }
    cells.into_iter().map(|cells| cells.filter(|cells| !cells.is_empty())).collect()
}

fn unasked_first_ops<'a>(machine: &'a Machine, exit: &Exit) -> impl Iterator<Item = &'a Op> {
    let targets = if matches!(exit, Exit::Return(_)) { Vec::new() } else { exit.targets() };
    targets.into_iter().filter_map(|target| machine.blocks[target].ops.first())
}

/// What a machine does between popping a frame and asking for the next, if it finds no edge.
struct Way {
    /// Where it looks.
    cells: Vec<Cell>,
    /// The registers that it sets, each with the field that it then holds, if any. The last entry for one counts.
    set: Vec<(Reg, Option<usize>)>,
}

impl Way {
    /// Fails unless the way from a case leads back to its `Return`, and changes only registers.
    fn back(machine: &Machine, lookups: &[Lookup], frame: FrameId, case: BlockId, end: BlockId) -> Option<Self> {
        let [Op::Pop(popped, fields), ops @ ..] = &machine.blocks[case].ops[..] else { return None };
        let set = fields.iter().enumerate().filter_map(|(field, &reg)| Some((reg?, Some(field)))).collect();
        let mut way = Self { cells: Vec::new(), set };
        let mut ops = ops;
        let mut exit = &machine.blocks[case].exit;
        for _ in 0..LONGEST_WAY {
            for op in ops {
                let Op::Move(pairs) = op else { return None };
                let set: Vec<_> = pairs.iter().map(|&(to, from)| (to, way.field(from))).collect();
                way.set.extend(set);
            }
            let next = match exit {
                Exit::Jump(next) => *next,
                Exit::Find(probe, _, [_, otherwise]) => {
                    let lookup = &lookups[probe.lookup.index()];
                    let Index::List { column, .. } = lookup.index else { return None };
                    way.cells.push((column, way.field(probe.keys[lookup.index_keys[0]])?));
                    *otherwise
                }
                _ => return None,
            };
            (ops, exit) = (&machine.blocks[next].ops, &machine.blocks[next].exit);
            if next == end {
                return (*popped == frame && ops.is_empty()).then_some(way);
            }
        }
        None
    }

    fn field(&self, reg: Reg) -> Option<usize> {
        self.set.iter().rfind(|entry| entry.0 == reg)?.1
    }
}
