//! A parser as blocks of operations on registers, which hold nodes, and on a stack of frames.

use super::lookup::LookupId;
use crate::grammar::{RuleId, Symbol};
use crate::index::index;

/// A register.
pub type Reg = u16;

index! {
    /// A block. A machine starts at the first.
    BlockId for Block
}

index! {
    /// A kind of frame.
    FrameId for
}

/// What a machine is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    /// The verdict alone.
    Recognize,
    /// The derivation too.
    Derive,
    /// Every move too.
    Trace,
}

/// A parser.
#[derive(Clone, Debug, Default)]
pub struct Machine {
    /// The code.
    pub blocks: Vec<Block>,
    /// For each kind of frame, its class. The frames of a class have one size, so any can be discarded unseen.
    pub(super) classes: Vec<usize>,
    /// For each class, the words in a frame: its fields, padding, and on top its kind if that is ever asked.
    pub(super) sizes: Vec<usize>,
    /// How many registers it has.
    pub registers: usize,
    /// For each terminal, whether an edge that is read is pushed on the stack of parts.
    pub held: Vec<bool>,
}

/// Operations, and where to go after them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Block {
    /// What it does.
    pub ops: Vec<Op>,
    /// Where it goes.
    pub exit: Exit,
}

/// An operation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Sets registers, all at once. Each pair is a destination and its source.
    Move(Vec<(Reg, Reg)>),
    /// Pushes a frame with these fields. Every other word of it holds the frame's kind.
    Push(FrameId, Vec<Reg>),
    /// Pops a frame, and loads its fields.
    Pop(FrameId, Vec<Option<Reg>>),
    /// Pops a frame of the class of each of these.
    Discard(Vec<FrameId>),
    /// Replaces the parts of a rule by its record.
    Record(Record),
    /// Pops the parts of a rule, and writes its entry in the log for the actions.
    Log(Log),
    /// Pops so many parts unseen.
    Release(usize),
    /// Pushes a number of rounds as a part.
    BeginCount(u32),
    /// Adds one to the number of rounds on top of the parts.
    CountRound,
    /// Tells a trace of a move and of its nodes, as far as they are known.
    Note(Event, Vec<Option<Reg>>),
}

/// The record of a rule that is complete.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Record {
    /// The rule.
    pub rule: RuleId,
    /// The register of each of its nodes.
    pub nodes: Vec<Reg>,
    /// The place in reading order of each written literal.
    pub places: Vec<u16>,
    /// How many of those are terminals.
    pub terminals: usize,
}

/// The entry of a rule that is complete.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Log {
    /// The rule.
    pub rule: RuleId,
    /// The registers of the nodes that are written.
    pub nodes: Vec<Reg>,
    /// How many parts the rule has pushed.
    pub held: usize,
    /// Which of them are written.
    pub places: Vec<u16>,
}

/// A move, for a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Event {
    /// An edge was read.
    Read(Symbol),
    /// PSR has come to this state.
    Enter(usize),
    /// PSR reduces by this rule.
    Reduce(RuleId),
    /// PTD has chosen this rule.
    Expand(RuleId),
}

/// A lookup with the registers of its keys.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Probe {
    /// The lookup.
    pub lookup: LookupId,
    /// Its keys, port by port.
    pub keys: Vec<Reg>,
    /// The lookups that it stands for, once labels have been merged.
    pub among: Option<Among>,
}

/// Lookups that differ only in their labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Among {
    /// Their position among the results of [`merge_labels`](super::Plan::merge_labels).
    pub family: usize,
    /// Whether any will do, and the edge's label becomes the chosen one. If not, it is the one with that label.
    pub chooses: bool,
}

/// The end of a block. A branch goes to the first of its blocks on success.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Exit {
    /// Goes on.
    Jump(BlockId),
    /// Looks for an edge. If registers are given, it reads the edge and puts the new nodes in them.
    Find(Probe, Option<Vec<Reg>>, [BlockId; 2]),
    /// Tests whether every edge has been read.
    IfExhausted([BlockId; 2]),
    /// Tests whether two registers hold the same node.
    IfSame(Reg, Reg, [BlockId; 2]),
    /// Goes on by the kind of the frame on top.
    Return(Vec<(FrameId, BlockId)>),
    /// Rejects, because these found nothing.
    Missing(Vec<Probe>),
    /// Accepts, if everything has been read.
    #[default]
    End,
}

impl Exit {
    /// The blocks that may come next.
    pub fn targets(&self) -> Vec<BlockId> {
        match self {
            Self::Jump(target) => vec![*target],
            Self::Find(_, _, targets) | Self::IfExhausted(targets) | Self::IfSame(_, _, targets) => targets.to_vec(),
            Self::Return(cases) => cases.iter().map(|case| case.1).collect(),
            Self::Missing(_) | Self::End => Vec::new(),
        }
    }

    pub(super) fn probes(&mut self) -> &mut [Probe] {
        match self {
            Self::Find(probe, ..) => std::slice::from_mut(probe),
            Self::Missing(probes) => probes,
            _ => &mut [],
        }
    }

    /// Changes the blocks that may come next.
    pub fn retarget(&mut self, mut change: impl FnMut(BlockId) -> BlockId) {
        match self {
            Self::Jump(target) => *target = change(*target),
            Self::Find(_, _, targets) | Self::IfExhausted(targets) | Self::IfSame(_, _, targets) => {
                *targets = targets.map(change)
            }
            Self::Return(cases) => cases.iter_mut().for_each(|case| case.1 = change(case.1)),
            Self::Missing(_) | Self::End => {}
        }
    }
}

impl Op {
    /// Whether it looks at the stack of parts, or changes it.
    pub fn uses_parts(&self) -> bool {
        !matches!(self, Self::Move(_) | Self::Push(..) | Self::Pop(..) | Self::Discard(_) | Self::Note(..))
    }

    /// How many parts it pops.
    pub fn popped_parts(&self) -> usize {
        match self {
            Self::Record(record) => record.places.len(),
            Self::Log(Log { held: count, .. }) | Self::Release(count) => *count,
            _ => 0,
        }
    }

    /// The registers that it reads.
    pub(super) fn sources(&mut self) -> Vec<&mut Reg> {
        match self {
            Self::Move(pairs) => pairs.iter_mut().map(|pair| &mut pair.1).collect(),
            Self::Push(_, regs) | Self::Record(Record { nodes: regs, .. }) | Self::Log(Log { nodes: regs, .. }) => {
                regs.iter_mut().collect()
            }
            Self::Note(_, regs) => regs.iter_mut().flatten().collect(),
            Self::Pop(..) | Self::Discard(_) | Self::Release(_) | Self::BeginCount(_) | Self::CountRound => Vec::new(),
        }
    }
}

impl Machine {
    /// The words in a frame.
    pub fn size(&self, frame: FrameId) -> usize {
        self.sizes[self.classes[frame.index()]]
    }

    /// Drops the blocks that are never reached, and numbers the others in reverse postorder: only a jump that closes
    /// a cycle goes backwards.
    pub(super) fn renumber(&mut self) {
        let mut seen = vec![false; self.blocks.len()];
        let mut finished = Vec::new();
        let mut path = vec![(BlockId(0), self.blocks[BlockId(0)].exit.targets())];
        seen[0] = true;
        while let Some((block, targets)) = path.last_mut() {
            match targets.pop() {
                Some(next) if std::mem::replace(&mut seen[next.index()], true) => {}
                Some(next) => path.push((next, self.blocks[next].exit.targets())),
                None => {
                    finished.push(*block);
                    path.pop();
                }
            }
        }
        let mut numbers = vec![BlockId(0); self.blocks.len()];
        finished.iter().rev().enumerate().for_each(|(new, old)| numbers[old.index()] = BlockId::new(new));
        self.blocks = finished.iter().rev().map(|&old| std::mem::take(&mut self.blocks[old])).collect();
        self.blocks.iter_mut().for_each(|block| block.exit.retarget(|old| numbers[old.index()]));
    }
}
