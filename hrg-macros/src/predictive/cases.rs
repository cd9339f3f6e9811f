//! Lets the cases of a large `Return` share their code, where they differ only in the kinds of frame that they push.
//!
//! A grammar with many levels of precedence has a case for each level that can be under way when another is complete,
//! and so quadratically many. But there are few different ones: the kind to push is looked up by the kind on top.

use super::structure::{Jump, Structure};
use hrg_analysis::predictive::plan::{Block, BlockId, Exit, FrameId, Machine, Op};
use std::collections::HashMap;

/// Up to this many cases each keep their own code, which needs no table.
const FEW_CASES: usize = 12;

/// A push, by its block and its position there.
type Site = (BlockId, usize);

/// Cases that are alike, and the block of the first, whose code stands for all.
pub struct Group {
    pub kinds: Vec<FrameId>,
    pub target: BlockId,
}

/// The shared cases of one machine.
#[derive(Default)]
pub struct Cases {
    /// For each block that ends in a `Return`.
    pub groups: HashMap<BlockId, Vec<Group>>,
    /// For each push that stands for several kinds, what to add to the kind on top to get a position in `table`.
    pub offsets: HashMap<Site, usize>,
    /// The kinds to push. The rows for the pushes fill one another's gaps.
    pub table: Vec<Option<FrameId>>,
}

/// The code of a case, without its kinds of frame.
#[derive(Default, PartialEq, Eq, Hash)]
struct Shape {
    blocks: Vec<Block>,
    sizes: Vec<usize>,
    /// For each jump in turn, its target unless that is a part of the case.
    exits: Vec<Option<BlockId>>,
}

#[derive(Clone)]
struct Case {
    kind: FrameId,
    target: BlockId,
    pushes: Vec<(Site, FrameId)>,
}

impl Cases {
    pub fn new(machine: &Machine, structure: &Structure) -> Self {
        let mut cases = Self::default();
        for (id, block) in machine.blocks.iter().enumerate() {
            let Exit::Return(all) = &block.exit else { continue };
            let id = BlockId::new(id);
            let mut positions = HashMap::new();
            let mut groups: Vec<Vec<Case>> = Vec::new();
            for &(kind, target) in all {
                let mut reader = Reader { machine, structure, shape: Shape::default(), pushes: Vec::new() };
                let is_simple = all.len() > FEW_CASES && reader.jump(id, target).is_some();
                let position =
                    if is_simple { *positions.entry(reader.shape).or_insert(groups.len()) } else { groups.len() };
                hrg_analysis::index::slot(&mut groups, position).push(Case { kind, target, pushes: reader.pushes });
            }
            let groups = groups.iter().map(|group| cases.group(group)).collect();
            cases.groups.insert(id, groups);
        }
        cases
    }

    fn group(&mut self, cases: &[Case]) -> Group {
        for (nth, &(site, first)) in cases[0].pushes.iter().enumerate() {
            if cases.iter().all(|case| case.pushes[nth].1 == first) {
                continue;
            }
            let row: Vec<_> = cases.iter().map(|case| (case.kind.index(), case.pushes[nth].1)).collect();
            let mut offset = 0;
            let clashes = |&(kind, pushed): &(usize, FrameId), offset: usize| matches!(self.table.get(kind + offset), Some(&Some(other)) if other != pushed);
            while row.iter().any(|entry| clashes(entry, offset)) {
                offset += 1;
            }
            for (kind, pushed) in row {
                *hrg_analysis::index::slot(&mut self.table, kind + offset) = Some(pushed);
            }
            self.offsets.insert(site, offset);
        }
        Group { kinds: cases.iter().map(|case| case.kind).collect(), target: cases[0].target }
    }
}

/// Reads the code of one case.
struct Reader<'a> {
    machine: &'a Machine,
    structure: &'a Structure,
    shape: Shape,
    pushes: Vec<(Site, FrameId)>,
}

impl Reader<'_> {
    /// Fails at a block with a label or with cases of its own.
    fn jump(&mut self, from: BlockId, to: BlockId) -> Option<()> {
        let is_inline = matches!(self.structure.jump(from, to), Jump::Inline);
        self.shape.exits.push((!is_inline).then_some(to));
        if !is_inline {
            return Some(());
        }
        let mut block = self.machine.blocks[to].clone();
        let has_label = self.structure.is_loop[to.index()] || !self.structure.joins[to.index()].is_empty();
        if has_label || matches!(block.exit, Exit::Return(_)) {
            return None;
        }
        for (position, op) in block.ops.iter_mut().enumerate() {
            if let Op::Push(frame, _) = op {
                self.pushes.push(((to, position), *frame));
            }
            if let Op::Push(frame, _) | Op::Pop(frame, _) | Op::DiscardIfEmpty(frame, _) = op {
                self.shape.sizes.push(self.machine.size(std::mem::replace(frame, FrameId(0))));
            }
        }
        let targets = block.exit.targets();
        block.exit.retarget(|_| BlockId(0));
        self.shape.blocks.push(block);
        targets.into_iter().try_for_each(|target| self.jump(to, target))
    }
}
