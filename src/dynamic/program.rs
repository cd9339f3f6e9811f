//! A plan's machines as flat lists of instructions, with all decoded that can be beforehand.

use super::graph::INLINE;

use hrg_analysis::limits;
use hrg_analysis::predictive::plan::{
    BlockId, Choice, Event, Exit, Index, Lookup, Machine, Op, Plan, Probe, Purpose, Read, Reg, Test, Write,
};
use std::sync::OnceLock;
use std::{boxed::Box, vec, vec::Vec};

/// More registers than a machine has for nodes, and so than a recogniser has. As a power of two, it lets a mask stand in
/// for a bounds check.
pub(super) const NODE_REGISTERS: usize =
    (limits::RULE_SIZE + limits::EXTRA_PARAMETERS + 2 * limits::ARITY + 1).next_power_of_two();
/// More than any machine has, with those for the parts of a rule.
pub(super) const REGISTERS: usize = 2 * NODE_REGISTERS;
/// For what is not wanted, and for a moment's keeping. Any mask makes it the last register.
pub(super) const SPARE: Reg = Reg::MAX;
/// Frames up to this size are pushed and popped without a loop.
pub(super) const SMALL_FRAME: usize = 3;

/// A plan, and a program for each [`Purpose`] that has been needed.
#[derive(Debug)]
pub(super) struct Programs {
    pub plan: Plan,

    programs: [OnceLock<Vec<Instruction>>; 3],
}

/// An action, and the position of the instruction that follows unless the action says otherwise.
#[derive(Debug)]
pub(super) struct Instruction {
    pub action: Action,
    pub next: usize,
}

/// With a tag of its own, it needs no decoding before each dispatch.
#[derive(Debug)]
#[repr(u8)]
pub(super) enum Action {
    /// A [`Step`] through a slot in this column.
    Slot(u32, Step),
    /// A [`Step`] through the list in this column with this link.
    List(u32, u32, Step),
    /// Any other lookup.
    Find(Box<Find>),
    /// Two moves, one after the other. Each is a destination and its source.
    Copy([(Reg, Reg); 2]),
    /// A register for each of the words on top, of which the last `size` are the frame. [`SPARE`] stands for its kind.
    PushSmall {
        words: [Reg; SMALL_FRAME],
        size: usize,
        kind: u32,
    },
    /// A register for each of the words on top, of which the first `size` are the frame.
    PopSmall {
        words: [Reg; SMALL_FRAME],
        size: usize,
    },
    Push {
        words: Box<[Reg]>,
        kind: u32,
    },
    Pop(Box<[Reg]>),
    Discard(usize),
    DiscardIfEmpty(usize, Box<[(usize, Reg)]>),
    /// A record: its rule, the registers of its other words, and its number of edges.
    Write {
        rule: u32,
        words: Box<[Reg]>,
        terminals: u16,
        into: Reg,
    },
    Note(Event, Box<[Option<Reg>]>),
    IfExhausted(usize),
    IfSame(Reg, Reg, usize),
    /// Where to go for each kind of frame, from the first one given.
    Return(u32, Box<[u32]>),
    Missing(Box<[Probe]>),
    /// With the register of the start symbol's record.
    End(Reg),
}

/// The usual lookup: it reads an edge whose nodes stand in its row, each either known or the only new one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub label: u32,
    pub key: Reg,
    /// A port that must hold the node in a register. The key's own port does, if there is no other.
    pub known: (u8, Reg),
    /// The new node's port and register.
    pub new: Option<(u8, Reg)>,
    /// The edge's register.
    pub edge: Reg,
    pub found: u32,
}

/// A lookup with its registers.
#[derive(Debug)]
pub(super) struct Find {
    pub lookup: Lookup,
    /// The register of each key.
    pub keys: Box<[Reg]>,
    pub read: Option<Read>,
    pub found: usize,
}

impl Programs {
    pub fn new(plan: Plan) -> Self {
        Self { plan, programs: Default::default() }
    }

    pub fn get(&self, purpose: Purpose) -> &[Instruction] {
        self.programs[purpose as usize].get_or_init(|| self.assemble(&self.plan.machine(purpose)))
    }

    fn assemble(&self, machine: &Machine) -> Vec<Instruction> {
        let mut code = Vec::new();
        let mut starts = Vec::new();
        let mut lasts = Vec::new();
        for block in &machine.blocks {
            starts.push(code.len());
            let mut actions: Vec<_> = block.ops.iter().flat_map(|op| self.op(machine, op)).collect();
            // A jump needs no instruction if there is one before it. Any other exit replaces this one below.
            if actions.is_empty() || !matches!(block.exit, Exit::Jump(_)) {
                actions.push(Action::Discard(0));
            }
            code.extend((code.len() + 1..).zip(actions).map(|(next, action)| Instruction { action, next }));
            lasts.push(code.len() - 1);
        }
        for (last, block) in lasts.into_iter().zip(&machine.blocks) {
            let start = |block: BlockId| starts[block.index()];
            code[last].next = block.exit.targets().pop().map_or(last, start);
            if let Some(action) = self.exit(&block.exit, start) {
                code[last].action = action;
            }
        }
        code
    }

    fn op(&self, machine: &Machine, op: &Op) -> Vec<Action> {
        let words = |fields: &[Reg], size: usize| [&vec![SPARE; size - fields.len()], fields].concat();
        vec![match op {
            Op::Move(pairs) => {
                return copies(pairs).chunks(2).map(|two| Action::Copy([two[0], two[two.len() - 1]])).collect();
            }
            Op::Push(frame, fields) => match machine.size(*frame) {
                size @ ..=SMALL_FRAME => {
                    let words = words(fields, SMALL_FRAME);
                    Action::PushSmall { words: core::array::from_fn(|word| words[word]), size, kind: frame.0 }
                }
                size => Action::Push { words: words(fields, size).into(), kind: frame.0 },
            },
            Op::Pop(frame, fields) => {
                let fields: Vec<_> = fields.iter().map(|reg| reg.unwrap_or(SPARE)).collect();
                let words = words(&fields, machine.size(*frame));
                let word = |word: usize| words.get(word).map_or(SPARE, |&reg| reg);
                match words.len() {
                    size @ ..=SMALL_FRAME => Action::PopSmall { words: core::array::from_fn(word), size },
                    _ => Action::Pop(words.into()),
                }
            }
            Op::Discard(frames) => Action::Discard(frames.iter().map(|&frame| machine.size(frame)).sum()),
            Op::DiscardIfEmpty(frame, lists) => Action::DiscardIfEmpty(machine.size(*frame), lists[..].into()),
            Op::Write(Write { rule: Choice::Rule(rule), words, terminals, into: Some(into) }) => {
                Action::Write { rule: rule.0, words: words[..].into(), terminals: *terminals as u16, into: *into }
            }
            Op::Write(_) | Op::Increment(..) | Op::Subtract(..) => {
                unreachable!("only a compiled machine merges labels, or logs for actions")
            }
            Op::Note(event, nodes) => Action::Note(*event, nodes[..].into()),
        }]
    }

    /// The last of an exit's targets is left to [`Instruction::next`].
    fn exit(&self, exit: &Exit, start: impl Fn(BlockId) -> usize) -> Option<Action> {
        Some(match exit {
            Exit::Jump(_) => return None,
            Exit::Find(probe, read, [found, _]) => {
                let lookup = self.plan.lookups[probe.lookup].clone();
                let find = Find { lookup, keys: probe.keys[..].into(), read: read.clone(), found: start(*found) };
                step(&find).unwrap_or_else(|| Action::Find(Box::new(find)))
            }
            Exit::IfExhausted([then, _]) => Action::IfExhausted(start(*then)),
            Exit::IfSame(a, b, [then, _]) => Action::IfSame(*a, *b, start(*then)),
            Exit::Return(cases) => {
                let first = cases.iter().map(|case| case.0.0).min()?;
                let mut targets = Vec::new();
                for &(frame, target) in cases {
                    *hrg_analysis::index::slot(&mut targets, (frame.0 - first) as usize) = start(target) as u32;
                }
                Action::Return(first, targets.into())
            }
            Exit::Missing(probes) => Action::Missing(probes[..].into()),
            Exit::End(record) => Action::End(record.unwrap_or(SPARE)),
        })
    }
}

/// The quick form of a lookup, if a [`Step`] makes exactly its tests.
fn step(find: &Find) -> Option<Action> {
    let Lookup { label, undirected: false, only_front: false, wants, index, index_keys, tests, .. } = &find.lookup
    else {
        return None;
    };
    let (Index::Slot { port: indexed, .. } | Index::List { port: indexed, .. }) = *index else { return None };
    let read = find.read.as_ref().filter(|_| wants.len() <= INLINE)?;
    let key = find.keys[index_keys[0]];
    let (known, last) = match &tests[..] {
        [last] => ((indexed as u8, key), last),
        [Test::Key { port, key }, last] => ((*port as u8, find.keys[*key]), last),
        _ => return None,
    };
    let new = match *last {
        Test::Unread => None,
        Test::New(port) => Some((port as u8, read.nodes[0])),
        _ => return None,
    };
    let step = Step { label: label.0, key, known, new, edge: read.edge.unwrap_or(SPARE), found: find.found as u32 };
    match *index {
        Index::Slot { column, .. } => Some(Action::Slot(column as u32, step)),
        Index::List { column, link, .. } => Some(Action::List(column as u32, link as u32, step)),
        Index::Label { .. } | Index::Table { .. } => None,
    }
}

/// Simultaneous moves one after another. The spare register breaks cycles.
fn copies(pairs: &[(Reg, Reg)]) -> Vec<(Reg, Reg)> {
    let mut pending = pairs.to_vec();
    let mut copies = Vec::new();
    while let Some(&(blocked, _)) = pending.first() {
        copies.push(match pending.iter().position(|pair| pending.iter().all(|other| other.1 != pair.0)) {
            Some(free) => pending.swap_remove(free),
            None => {
                pending.iter_mut().filter(|pair| pair.1 == blocked).for_each(|pair| pair.1 = SPARE);
                (SPARE, blocked)
            }
        });
    }
    copies
}
