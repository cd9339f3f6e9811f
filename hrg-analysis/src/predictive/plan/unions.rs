//! Unites the ways that several labels open through a machine, where they differ in nothing that the label does not tell.
//!
//! The label waits in a register. United code ends where the ways meet, and the register may then get another label. The
//! ways can part again only when a call returns, so a frame that stands for several keeps the label too.

use super::lookup::{Index, Lookup, LookupId};
use super::machine::{Among, Block, BlockId, Choice, Exit, FrameId, Machine, Op, Probe, Reg, Write};
use crate::grammar::TerminalId;
use crate::index::Numbering;

/// The most blocks for which ways may stay apart.
const MOST_BLOCKS: usize = 32;

/// The number of a list of labels, and a block or a kind of frame for each of them.
type Tuple = (usize, Vec<usize>);

/// What is to be added to a machine. Each part is numbered on from those of the machine.
pub struct Unions<'a> {
    lookups: &'a [Lookup],
    machine: &'a Machine,
    /// The cases of each `Return`, with its block.
    returns: Vec<(usize, &'a [(FrameId, BlockId)])>,
    pub families: &'a mut Numbering<Vec<LookupId>>,
    /// Each has a register.
    labels: Numbering<Vec<usize>>,
    blocks: Numbering<Tuple>,
    frames: Numbering<Tuple>,
    added: Additions,
}

/// The united code.
#[derive(Default)]
pub struct Additions {
    registers: usize,
    blocks: Vec<Block>,
    /// For each new kind of frame, those that it stands for.
    frames: Vec<Vec<usize>>,
    /// New cases, each after the block of its `Return`.
    cases: Vec<(usize, (FrameId, BlockId))>,
}

/// The column and the key's register, for a lookup that tests only one edge: that in a slot or at the front of a queue.
pub fn cell(lookups: &[Lookup], probe: &Probe) -> Option<(usize, Reg)> {
    let lookup = &lookups[probe.lookup.index()];
    match lookup.index {
        Index::List { .. } if !lookup.only_front => None,
        Index::Slot { column, .. } | Index::List { column, .. } => Some((column, probe.keys[lookup.index_keys[0]])),
        Index::Label { .. } | Index::Table { .. } => None,
    }
}

/// Whether two lookups in a cell differ at most in their labels.
pub fn are_alike(lookups: &[Lookup], a: &Probe, b: &Probe) -> bool {
    let first = &lookups[a.lookup.index()];
    let second = &lookups[b.lookup.index()];
    cell(lookups, a).is_some()
        && cell(lookups, b).is_some()
        && a.keys == b.keys
        && first.index == second.index
        && first.wants == second.wants
        && first.tests == second.tests
        && first.undirected == second.undirected
}

fn are_equal<T: PartialEq>(items: &[T]) -> bool {
    items.iter().all(|item| *item == items[0])
}

impl<'a> Unions<'a> {
    pub fn new(lookups: &'a [Lookup], machine: &'a Machine, families: &'a mut Numbering<Vec<LookupId>>) -> Self {
        let mut returns = Vec::new();
        for (id, block) in machine.blocks.iter().enumerate() {
            if let Exit::Return(cases) = &block.exit {
                returns.push((id, &cases[..]));
            }
        }
        let (labels, blocks, frames, added) = Default::default();
        Self { lookups, machine, returns, families, labels, blocks, frames, added }
    }

    /// A block that does what the way for a label does, and the register for that label. Nothing is kept unless it
    /// `is_meant`.
    pub fn unite(&mut self, ways: &[(TerminalId, BlockId)], is_meant: bool) -> Option<(BlockId, Reg)> {
        let families = self.families.values.len();
        let lists = self.labels.values.len();
        let blocks = self.added.blocks.len();
        let frames = self.added.frames.len();
        let cases = self.added.cases.len();
        let list = self.labels.number(ways.iter().map(|way| way.0.index()).collect());
        let first = self.block(list, ways.iter().map(|way| way.1.index()).collect());
        let united = self.complete(list).map(|()| (first, self.register(list)));
        if united.is_none() || !is_meant {
            self.families.truncate(families);
            self.labels.truncate(lists);
            self.blocks.truncate(blocks);
            self.frames.truncate(frames);
            self.added.blocks.truncate(blocks);
            self.added.frames.truncate(frames);
            self.added.cases.truncate(cases);
        }
        united
    }

    pub fn finish(self) -> Additions {
        Additions { registers: self.labels.values.len(), ..self.added }
    }

    fn register(&self, list: usize) -> Reg {
        (self.machine.registers + list) as Reg
    }

    fn block(&mut self, list: usize, ids: Vec<usize>) -> BlockId {
        BlockId::new(if are_equal(&ids) { ids[0] } else { self.machine.blocks.len() + self.blocks.number((list, ids)) })
    }

    fn frame(&mut self, list: usize, ids: Vec<usize>) -> FrameId {
        FrameId::new(if are_equal(&ids) {
            ids[0]
        } else {
            self.machine.classes.len() + self.frames.number((list, ids))
        })
    }

    /// Makes the blocks and the cases of the frames that have been given numbers.
    fn complete(&mut self, list: usize) -> Option<()> {
        for _ in 0..=MOST_BLOCKS {
            while let Some((_, kinds)) = self.frames.values.get(self.added.frames.len()) {
                self.add_frame(list, kinds.clone());
            }
            let Some((_, ids)) = self.blocks.values.get(self.added.blocks.len()) else { return Some(()) };
            let blocks = ids.iter().map(|&id| self.machine.blocks[id].clone()).collect();
            let united = self.united_block(list, blocks)?;
            self.added.blocks.push(united);
        }
        None
    }

    /// The ways do the same while the frame is on the stack, so a `Return` that can meet one of the kinds has all.
    fn add_frame(&mut self, list: usize, kinds: Vec<usize>) {
        let frame = FrameId::new(self.machine.classes.len() + self.added.frames.len());
        for (block, cases) in self.returns.clone() {
            let case = |&kind: &usize| Some(cases.iter().find(|case| case.0.index() == kind)?.1.index());
            if let Some(targets) = kinds.iter().map(case).collect() {
                let target = self.block(list, targets);
                self.added.cases.push((block, (frame, target)));
            }
        }
        self.added.frames.push(kinds);
    }

    /// Puts what is united in the same place of each block. The blocks must then have nothing else to differ in.
    fn united_block(&mut self, list: usize, mut blocks: Vec<Block>) -> Option<Block> {
        let shape = |block: &mut Block| {
            let frames: Vec<_> = block.ops.iter_mut().map(|op| op.frames().len()).collect();
            (frames, block.exit.probes().len(), block.exit.targets().len())
        };
        let mut shapes: Vec<_> = blocks.iter_mut().map(shape).collect();
        if !are_equal(&shapes) || matches!(blocks[0].exit, Exit::Return(_)) {
            return None;
        }
        let (frames, probes, targets) = shapes.swap_remove(0);
        for (position, frames) in frames.into_iter().enumerate() {
            self.unite_ops(list, blocks.iter_mut().map(|block| &mut block.ops[position]).collect(), frames);
        }
        for nth in 0..probes {
            let own: Vec<_> = blocks.iter_mut().map(|block| &block.exit.probes()[nth]).collect();
            let united = self.united_probe(list, &own)?;
            blocks.iter_mut().for_each(|block| block.exit.probes()[nth] = united.clone());
        }
        let ids = |nth| blocks.iter().map(|block| block.exit.targets()[nth]).map(BlockId::index).collect();
        let targets: Vec<_> = (0..targets).map(|nth| self.block(list, ids(nth))).collect();
        for block in &mut blocks {
            let mut targets = targets.iter().copied();
            block.exit.retarget(|own| targets.next().unwrap_or(own));
        }
        are_equal(&blocks).then(|| blocks.swap_remove(0))
    }

    fn unite_ops(&mut self, list: usize, mut ops: Vec<&mut Op>, frames: usize) {
        if are_equal(&ops) {
            return;
        }
        let label = self.register(list);
        for nth in 0..frames {
            let frame = self.frame(list, ops.iter_mut().map(|op| op.frames()[nth].index()).collect());
            ops.iter_mut().for_each(|op| op.frames()[nth] = frame);
        }
        let mut rules = Vec::new();
        for (op, &own) in ops.iter().zip(&self.labels.values[list]) {
            if let Op::Write(Write { rule: Choice::Rule(rule), .. }) = op {
                rules.push((TerminalId::new(own), *rule));
            }
        }
        for op in ops {
            match op {
                Op::Push(_, fields) => fields.push(label),
                Op::Pop(_, fields) => fields.push(Some(label)),
                Op::Write(write) => write.rule = Choice::ByLabel(label, rules.clone()),
                _ => {}
            }
        }
    }

    fn united_probe(&mut self, list: usize, probes: &[&Probe]) -> Option<Probe> {
        if are_equal(probes) {
            return Some(probes[0].clone());
        }
        for (probe, &label) in probes.iter().zip(&self.labels.values[list]) {
            if self.lookups[probe.lookup.index()].label.index() != label || !are_alike(self.lookups, probe, probes[0]) {
                return None;
            }
        }
        let family = self.families.number(probes.iter().map(|probe| probe.lookup).collect());
        Some(Probe { among: Some(Among { family, label: Some(self.register(list)) }), ..probes[0].clone() })
    }
}

impl Additions {
    pub fn add_to(self, machine: &mut Machine) {
        machine.registers += self.registers;
        machine.blocks.extend(self.blocks);
        for (block, case) in self.cases {
            if let Exit::Return(cases) = &mut machine.blocks[block].exit {
                cases.push(case);
            }
        }
        // Whatever discards one of the kinds may now meet the new one, so all get one size.
        for kinds in self.frames {
            let classes: Vec<_> = kinds.iter().map(|&kind| machine.classes[kind]).collect();
            machine.classes.iter_mut().filter(|class| classes.contains(class)).for_each(|class| *class = classes[0]);
            machine.classes.push(classes[0]);
        }
    }
}
