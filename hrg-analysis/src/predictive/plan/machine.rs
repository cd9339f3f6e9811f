//! A parser as blocks of operations on registers and on a stack of frames.
//!
//! The registers hold the nodes of the rules that are under way, and their *parts*: the edge or the record of each
//! literal that has been read. A frame keeps them during a call. What no purpose reads is neither moved nor kept.

use super::lookup::LookupId;
use crate::bits::Bits;
use crate::grammar::{RuleId, Symbol, TerminalId};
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
    /// For each class, the words in a frame: on top its kind if that is ever asked, padding, and its fields.
    pub(super) sizes: Vec<usize>,
    /// How many registers it has.
    pub registers: usize,
    /// How many of them hold the start nodes when it begins. The others hold 0.
    pub start_nodes: usize,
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
    /// Pops the frame that has just been pushed, if some lists are empty. Each is a column and its node's register.
    DiscardIfEmpty(FrameId, Vec<(usize, Reg)>),
    /// Appends a record to the derivation, or an entry to the log.
    Write(Write),
    /// Sets the first register to the second plus one.
    Increment(Reg, Reg),
    /// Sets the first register to the second minus the third.
    Subtract(Reg, Reg, Reg),
    /// Tells a trace of a move and of its nodes, as far as they are known.
    Note(Event, Vec<Option<Reg>>),
}

/// What is written for a rule that is complete.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Write {
    /// The first word.
    pub rule: Choice,
    /// The registers of the other words. A record has the rule's nodes, and then its parts in written order.
    pub words: Vec<Reg>,
    /// How many edges a record has.
    pub terminals: usize,
    /// The register that gets a record as a part.
    pub into: Option<Reg>,
}

/// Which rule is complete.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Choice {
    /// This one.
    Rule(RuleId),
    /// The one that stands beside the label in a register. Only a machine whose labels have been merged has this.
    ByLabel(Reg, Vec<(TerminalId, RuleId)>),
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
    /// The register of the label that the edge must have. Without one, any of theirs will do.
    pub label: Option<Reg>,
}

/// The registers that are set when an edge is read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Read {
    /// One for each new node.
    pub nodes: Vec<Reg>,
    /// That for the edge, if it is needed.
    pub edge: Option<Reg>,
    /// That for its label, if that is needed.
    pub label: Option<Reg>,
}

/// The end of a block. A branch goes to the first of its blocks on success.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Exit {
    /// Goes on.
    Jump(BlockId),
    /// Looks for an edge, and may read it.
    Find(Probe, Option<Read>, [BlockId; 2]),
    /// Tests whether every edge has been read.
    IfExhausted([BlockId; 2]),
    /// Tests whether two registers hold the same node.
    IfSame(Reg, Reg, [BlockId; 2]),
    /// Goes on by the kind of the frame on top.
    Return(Vec<(FrameId, BlockId)>),
    /// Rejects, because these found nothing.
    Missing(Vec<Probe>),
    /// Accepts, if everything has been read. A machine that derives has the start symbol's record in this register.
    End(Option<Reg>),
}

impl Default for Exit {
    fn default() -> Self {
        Self::End(None)
    }
}

impl Exit {
    /// The blocks that may come next.
    pub fn targets(&self) -> Vec<BlockId> {
        match self {
            Self::Jump(target) => vec![*target],
            Self::Find(_, _, targets) | Self::IfExhausted(targets) | Self::IfSame(_, _, targets) => targets.to_vec(),
            Self::Return(cases) => cases.iter().map(|case| case.1).collect(),
            Self::Missing(_) | Self::End(_) => Vec::new(),
        }
    }

    pub(super) fn probes(&mut self) -> &mut [Probe] {
        match self {
            Self::Find(probe, ..) => std::slice::from_mut(probe),
            Self::Missing(probes) => probes,
            _ => &mut [],
        }
    }

    /// The registers that it reads.
    pub(super) fn sources(&mut self) -> Vec<&mut Reg> {
        match self {
            Self::IfSame(a, b, _) => vec![a, b],
            Self::End(record) => record.iter_mut().collect(),
            _ => {
                let mut sources = Vec::new();
                for Probe { keys, among, .. } in self.probes() {
                    sources.extend(keys);
                    sources.extend(among.as_mut().and_then(|among| among.label.as_mut()));
                }
                sources
            }
        }
    }

    /// The registers that it sets on success.
    pub(super) fn results(&mut self) -> Vec<&mut Reg> {
        let Self::Find(_, Some(Read { nodes, edge, label }), _) = self else { return Vec::new() };
        nodes.iter_mut().chain(edge).chain(label).collect()
    }

    /// Changes the blocks that may come next.
    pub fn retarget(&mut self, mut change: impl FnMut(BlockId) -> BlockId) {
        match self {
            Self::Jump(target) => *target = change(*target),
            Self::Find(_, _, targets) | Self::IfExhausted(targets) | Self::IfSame(_, _, targets) => {
                *targets = targets.map(change)
            }
            Self::Return(cases) => cases.iter_mut().for_each(|case| case.1 = change(case.1)),
            Self::Missing(_) | Self::End(_) => {}
        }
    }
}

impl Op {
    /// The kinds of frame that it names.
    pub(super) fn frames(&mut self) -> &mut [FrameId] {
        match self {
            Self::Push(frame, _) | Self::Pop(frame, _) | Self::DiscardIfEmpty(frame, _) => std::slice::from_mut(frame),
            Self::Discard(frames) => frames,
            _ => &mut [],
        }
    }

    /// The registers that it reads.
    pub(super) fn sources(&mut self) -> Vec<&mut Reg> {
        match self {
            Self::Move(pairs) => pairs.iter_mut().map(|pair| &mut pair.1).collect(),
            Self::Push(_, regs) | Self::Write(Write { rule: Choice::Rule(_), words: regs, .. }) => {
                regs.iter_mut().collect()
            }
            Self::Write(Write { rule: Choice::ByLabel(label, _), words, .. }) => {
                words.iter_mut().chain([label]).collect()
            }
            Self::DiscardIfEmpty(_, lists) => lists.iter_mut().map(|list| &mut list.1).collect(),
            Self::Increment(_, from) => vec![from],
            Self::Subtract(_, from, less) => vec![from, less],
            Self::Note(_, regs) => regs.iter_mut().flatten().collect(),
            Self::Pop(..) | Self::Discard(_) => Vec::new(),
        }
    }

    /// The registers that it sets.
    pub(super) fn results(&mut self) -> Vec<&mut Reg> {
        match self {
            Self::Move(pairs) => pairs.iter_mut().map(|pair| &mut pair.0).collect(),
            Self::Pop(_, regs) => regs.iter_mut().flatten().collect(),
            Self::Write(Write { into: Some(into), .. }) | Self::Increment(into, _) | Self::Subtract(into, ..) => {
                vec![into]
            }
            Self::Write(_) | Self::Push(..) | Self::Discard(_) | Self::DiscardIfEmpty(..) | Self::Note(..) => {
                Vec::new()
            }
        }
    }
}

impl Machine {
    /// The words in a frame.
    pub fn size(&self, frame: FrameId) -> usize {
        self.sizes[self.classes[frame.index()]]
    }

    /// For each kind of frame, whether some operation may discard it unseen, and so counts on its place and size.
    pub(super) fn discarded(&self) -> Vec<bool> {
        let mut classes = Bits::default();
        for op in self.blocks.iter().flat_map(|block| &block.ops) {
            if let Op::Discard(frames) = op {
                frames.iter().for_each(|frame| classes.set(self.classes[frame.index()], true));
            }
        }
        self.classes.iter().map(|&class| classes.contains(class)).collect()
    }

    /// So many registers that nothing uses yet.
    pub(super) fn add_registers(&mut self, count: usize) -> std::ops::Range<Reg> {
        self.registers += count;
        (self.registers - count) as Reg..self.registers as Reg
    }

    /// Drops the registers that are not used.
    pub(super) fn renumber_registers(&mut self) {
        let mut numbers: Vec<_> = (0..self.start_nodes as Reg).map(Some).collect();
        numbers.resize(self.registers, None);
        self.registers = self.start_nodes;
        let mut renumber = |regs: Vec<&mut Reg>| {
            for reg in regs {
                *reg = *numbers[usize::from(*reg)].get_or_insert_with(|| {
                    self.registers += 1;
                    (self.registers - 1) as Reg
                });
            }
        };
        for Block { ops, exit } in &mut self.blocks {
            for op in ops {
                renumber(op.sources());
                renumber(op.results());
            }
            renumber(exit.sources());
            renumber(exit.results());
        }
    }

    /// Drops the blocks that are never reached, and numbers the others in reverse postorder: only a jump that closes
    /// a cycle goes backwards.
    pub fn renumber(&mut self) {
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
