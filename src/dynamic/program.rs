//! A plan's machines as flat lists of instructions, with all decoded that can be beforehand.

use super::graph::INLINE;
use hrg_analysis::grammar::RuleId;
use hrg_analysis::limits;
use hrg_analysis::predictive::plan::{self, BlockId, Event, Exit, Index, Machine, Op, Plan, Probe, Purpose, Reg, Want};
use std::sync::OnceLock;
use std::{boxed::Box, vec, vec::Vec};

/// More than any machine has. As a power of two, it lets a mask stand in for a bounds check.
pub(super) const REGISTERS: usize =
    (limits::RULE_SIZE + limits::EXTRA_PARAMETERS + 2 * limits::ARITY + 1).next_power_of_two();
/// For what is not wanted, and for a moment's keeping.
pub(super) const SPARE: Reg = (REGISTERS - 1) as Reg;
/// Frames up to this size are pushed and popped without a loop.
pub(super) const SMALL_FRAME: usize = 3;

/// A plan, and a program for each [`Purpose`] that has been needed.
#[derive(Debug)]
pub(super) struct Programs {
    pub plan: Plan,
    /// How many terminals each rule has.
    terminals: Vec<usize>,
    programs: [OnceLock<Vec<Instruction>>; 3],
}

/// An action, and the position of the instruction that follows unless the action says otherwise.
#[derive(Debug)]
pub(super) struct Instruction {
    pub action: Action,
    pub next: usize,
}

#[derive(Debug)]
pub(super) enum Action {
    /// A [`Step`] through a slot in this column.
    Slot(u32, Step),
    /// A [`Step`] through the list in this column with this link.
    List(u32, u32, Step),
    /// Any other lookup.
    Find(Box<Find>),
    /// Two moves, one after the other. Each is a destination and its source.
    Copy([(Reg, Reg); 2]),
    /// A register for each word. [`SPARE`] stands for the frame's kind.
    PushSmall {
        words: [Reg; SMALL_FRAME],
        size: usize,
        kind: u32,
    },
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
    Record {
        rule: RuleId,
        nodes: Box<[Reg]>,
        terminals: usize,
    },
    Note(Event, Box<[Option<Reg>]>),
    IfExhausted(usize),
    IfSame(Reg, Reg, usize),
    /// Where to go for each kind of frame, from the first one given.
    Return(u32, Box<[u32]>),
    Missing(Box<[Probe]>),
    End,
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
    pub found: u32,
}

/// A lookup with its registers. Each pair is a port and a register, unless it says otherwise.
#[derive(Debug)]
pub(super) struct Find {
    pub label: u32,
    pub arity: usize,
    pub index: Index,
    /// The register of the key by which a slot or list is found.
    pub key: Reg,
    /// The keys that the index does not compare, or that a table hashes.
    pub keys: Box<[(usize, Reg)]>,
    /// Pairs of ports, and whether they must have the same node or different ones.
    pub pairs: Box<[(usize, usize, bool)]>,
    pub new: Box<[(usize, Reg)]>,
    pub take: bool,
    pub found: usize,
}

impl Programs {
    pub fn new(grammar: &hrg_analysis::Grammar, plan: Plan) -> Self {
        let terminals =
            grammar.rules.iter().map(|rule| rule.literals.iter().filter(|literal| literal.callee().is_none()).count());
        Self { plan, terminals: terminals.collect(), programs: Default::default() }
    }

    pub fn get(&self, purpose: Purpose) -> &[Instruction] {
        self.programs[purpose as usize].get_or_init(|| self.assemble(&self.plan.machine(purpose)))
    }

    fn assemble(&self, machine: &Machine) -> Vec<Instruction> {
        let (mut code, mut starts, mut lasts) = (Vec::new(), Vec::new(), Vec::new());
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
        let words = |fields: Vec<Reg>, size| {
            fields.into_iter().chain(core::iter::repeat(SPARE)).take(size).collect::<Box<[_]>>()
        };
        let small = |fields: Vec<Reg>| core::array::from_fn(|word| fields.get(word).map_or(SPARE, |&reg| reg));
        vec![match op {
            Op::Move(pairs) => {
                return copies(pairs).chunks(2).map(|two| Action::Copy([two[0], two[two.len() - 1]])).collect();
            }
            Op::Push(frame, fields) => match machine.size(*frame) {
                size @ ..=SMALL_FRAME => Action::PushSmall { words: small(fields.clone()), size, kind: frame.0 },
                size => Action::Push { words: words(fields.clone(), size), kind: frame.0 },
            },
            Op::Pop(frame, fields) => {
                match (machine.size(*frame), fields.iter().map(|reg| reg.unwrap_or(SPARE)).collect()) {
                    (size @ ..=SMALL_FRAME, fields) => Action::PopSmall { words: small(fields), size },
                    (size, fields) => Action::Pop(words(fields, size)),
                }
            }
            Op::Discard(frames) => Action::Discard(frames.iter().map(|&frame| machine.size(frame)).sum()),
            Op::Record(rule, nodes) => {
                Action::Record { rule: *rule, nodes: nodes[..].into(), terminals: self.terminals[rule.index()] }
            }
            Op::Note(event, nodes) => Action::Note(*event, nodes[..].into()),
        }]
    }

    /// The last of an exit's targets is left to [`Instruction::next`].
    fn exit(&self, exit: &Exit, start: impl Fn(BlockId) -> usize) -> Option<Action> {
        Some(match exit {
            Exit::Jump(_) => return None,
            Exit::Find(probe, new, [found, _]) => {
                let find = find(&self.plan.lookups[probe.lookup], &probe.keys, new.as_deref(), start(*found));
                step(&find).unwrap_or_else(|| Action::Find(Box::new(find)))
            }
            Exit::IfExhausted([then, _]) => Action::IfExhausted(start(*then)),
            Exit::IfSame(a, b, [then, _]) => Action::IfSame(*a, *b, start(*then)),
            Exit::Return(cases) => {
                let (first, mut targets) = (cases.iter().map(|case| case.0.0).min()?, Vec::new());
                for &(frame, target) in cases {
                    *hrg_analysis::index::slot(&mut targets, (frame.0 - first) as usize) = start(target) as u32;
                }
                Action::Return(first, targets.into())
            }
            Exit::Missing(probes) => Action::Missing(probes[..].into()),
            Exit::End => Action::End,
        })
    }
}

fn find(lookup: &plan::Lookup, keys: &[Reg], new: Option<&[Reg]>, found: usize) -> Find {
    let key_at = |port| (port, keys[lookup.key_at(port)]);
    let (key, compared) = match &lookup.index {
        Index::Slot { port, .. } | Index::Count { port, .. } | Index::List { port, .. } => {
            (key_at(*port).1, lookup.unchecked_keys().map(|(port, _)| key_at(port)).collect())
        }
        Index::Label { .. } => (SPARE, Box::default()),
        Index::Table { ports, .. } => (SPARE, ports.iter().map(|&port| key_at(port)).collect()),
    };
    let unread = || (0..lookup.wants.len()).filter(|&port| matches!(lookup.wants[port], Want::New(_)));
    let pairs = unread()
        .flat_map(|a| unread().take_while(move |&b| b < a).map(move |b| (a, b, lookup.wants[a] == lookup.wants[b])));
    Find {
        label: lookup.label.0,
        arity: lookup.wants.len(),
        index: lookup.index.clone(),
        key,
        keys: compared,
        pairs: pairs.collect(),
        new: lookup.new_ports().enumerate().map(|(nth, port)| (port, new.map_or(SPARE, |new| new[nth]))).collect(),
        take: new.is_some(),
        found,
    }
}

/// The quick form of a lookup, if it has one.
fn step(find: &Find) -> Option<Action> {
    let is_usual =
        find.take && find.arity <= INLINE && find.keys.len() <= 1 && find.new.len() <= 1 && find.pairs.is_empty();
    let step = |port: usize| {
        let (known, new) = (
            find.keys.first().map_or((port, find.key), |&key| key),
            find.new.first().map(|&(port, reg)| (port as u8, reg)),
        );
        Step { label: find.label, key: find.key, known: (known.0 as u8, known.1), new, found: find.found as u32 }
    };
    match find.index {
        Index::Slot { column, port } if is_usual => Some(Action::Slot(column as u32, step(port))),
        Index::List { column, link, port } if is_usual => Some(Action::List(column as u32, link as u32, step(port))),
        _ => None,
    }
}

/// Simultaneous moves one after another. The spare register breaks cycles.
fn copies(pairs: &[(Reg, Reg)]) -> Vec<(Reg, Reg)> {
    let (mut pending, mut copies) = (pairs.to_vec(), Vec::new());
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
