//! A plan's machines as flat lists of instructions, with all decoded that can be beforehand.

use hrg_analysis::grammar::RuleId;
use hrg_analysis::predictive::plan::{self, BlockId, Event, Exit, Index, Machine, Op, Plan, Probe, Purpose, Reg, Want};
use std::sync::OnceLock;
use std::{boxed::Box, vec, vec::Vec};

/// A plan, and a program for each [`Purpose`] that has been needed.
#[derive(Debug)]
pub(super) struct Programs {
    pub plan: Plan,
    /// How many terminals each rule has.
    terminals: Vec<usize>,
    programs: [OnceLock<Program>; 3],
}

#[derive(Debug)]
pub(super) struct Program {
    pub code: Vec<Instruction>,
    pub registers: usize,
}

/// A lookup with its registers. Each pair is a port and a register, unless it says otherwise.
#[derive(Debug)]
pub(super) struct Find {
    pub label: u32,
    pub arity: usize,
    pub index: Index,
    /// The register of the key by which a slot or list is found.
    pub key: usize,
    /// The keys that the index does not compare, or that a table hashes.
    pub keys: Box<[(usize, usize)]>,
    /// Pairs of ports, and whether they must have the same node or different ones.
    pub pairs: Box<[(usize, usize, bool)]>,
    pub new: Box<[(usize, usize)]>,
    pub take: bool,
    pub targets: [usize; 2],
}

/// One step. Unless it has targets, the next one follows.
#[derive(Debug)]
pub(super) enum Instruction {
    Find(Box<Find>),
    Copy {
        to: usize,
        from: usize,
    },
    Push {
        fields: Box<[Reg]>,
        size: usize,
        kind: u32,
    },
    Pop {
        fields: Box<[(usize, Reg)]>,
        size: usize,
    },
    Record {
        rule: RuleId,
        nodes: Box<[Reg]>,
        terminals: usize,
    },
    Note(Event, Box<[Option<Reg>]>),
    Jump(usize),
    IfExhausted([usize; 2]),
    IfSame(usize, usize, [usize; 2]),
    /// Sorted by kind of frame.
    Return(Box<[(u32, usize)]>),
    Missing(Box<[Probe]>),
    End,
}

impl Programs {
    pub fn new(grammar: &hrg_analysis::Grammar, plan: Plan) -> Self {
        let terminals =
            grammar.rules.iter().map(|rule| rule.literals.iter().filter(|literal| literal.callee().is_none()).count());
        Self { plan, terminals: terminals.collect(), programs: Default::default() }
    }

    pub fn get(&self, purpose: Purpose) -> &Program {
        self.programs[purpose as usize].get_or_init(|| self.assemble(&self.plan.machine(purpose)))
    }

    fn assemble(&self, machine: &Machine) -> Program {
        let (mut code, mut starts, mut exits) = (Vec::new(), Vec::new(), Vec::new());
        for (index, block) in machine.blocks.iter().enumerate() {
            starts.push(code.len());
            block.ops.iter().for_each(|op| code.extend(self.op(machine, op)));
            if block.exit != Exit::Jump(BlockId::new(index + 1)) {
                exits.push((code.len(), &block.exit));
                code.push(Instruction::End);
            }
        }
        for (at, exit) in exits {
            code[at] = self.exit(exit, machine.registers, |block| starts[block.index()]);
        }
        Program { code, registers: machine.registers + 1 }
    }

    fn op(&self, machine: &Machine, op: &Op) -> Vec<Instruction> {
        vec![match op {
            Op::Move(pairs) => return copies(pairs, machine.registers),
            Op::Push(frame, fields) => {
                Instruction::Push { fields: fields[..].into(), size: machine.size(*frame), kind: frame.0 }
            }
            Op::Pop(frame, fields) => {
                let fields = fields.iter().enumerate().filter_map(|(word, reg)| Some((word, (*reg)?)));
                Instruction::Pop { fields: fields.collect(), size: machine.size(*frame) }
            }
            Op::Discard(frames) => {
                Instruction::Pop { fields: Box::new([]), size: frames.iter().map(|&frame| machine.size(frame)).sum() }
            }
            Op::Record(rule, nodes) => {
                Instruction::Record { rule: *rule, nodes: nodes[..].into(), terminals: self.terminals[rule.index()] }
            }
            Op::Note(event, nodes) => Instruction::Note(*event, nodes[..].into()),
        }]
    }

    fn exit(&self, exit: &Exit, spare: usize, start: impl Fn(BlockId) -> usize) -> Instruction {
        match exit {
            Exit::Jump(target) => Instruction::Jump(start(*target)),
            Exit::Find(probe, new, targets) => Instruction::Find(Box::new(find(
                &self.plan.lookups[probe.lookup],
                &probe.keys,
                new.as_deref(),
                spare,
                targets.map(start),
            ))),
            Exit::IfExhausted(targets) => Instruction::IfExhausted(targets.map(start)),
            Exit::IfSame(a, b, targets) => Instruction::IfSame(usize::from(*a), usize::from(*b), targets.map(start)),
            Exit::Return(cases) => {
                let mut cases: Box<[_]> = cases.iter().map(|&(frame, target)| (frame.0, start(target))).collect();
                cases.sort_unstable();
                Instruction::Return(cases)
            }
            Exit::Missing(probes) => Instruction::Missing(probes[..].into()),
            Exit::End => Instruction::End,
        }
    }
}

fn find(lookup: &plan::Lookup, keys: &[Reg], new: Option<&[Reg]>, spare: usize, targets: [usize; 2]) -> Find {
    let key_at = |port| (port, usize::from(keys[lookup.key_at(port)]));
    let (key, compared) = match &lookup.index {
        Index::Slot { port, .. } | Index::Count { port, .. } | Index::List { port, .. } => {
            (key_at(*port).1, lookup.unchecked_keys().map(|(port, _)| key_at(port)).collect())
        }
        Index::Label { .. } => (spare, Box::default()),
        Index::Table { ports, .. } => (spare, ports.iter().map(|&port| key_at(port)).collect()),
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
        new: lookup
            .new_ports()
            .enumerate()
            .map(|(nth, port)| (port, new.map_or(spare, |new| usize::from(new[nth]))))
            .collect(),
        take: new.is_some(),
        targets,
    }
}

/// Simultaneous moves one after another. The spare register breaks cycles.
fn copies(pairs: &[(Reg, Reg)], spare: usize) -> Vec<Instruction> {
    let mut pending: Vec<_> = pairs.iter().map(|&(to, from)| (usize::from(to), usize::from(from))).collect();
    let mut copies = Vec::new();
    while let Some(&(blocked, _)) = pending.first() {
        let (to, from) = match pending.iter().position(|pair| pending.iter().all(|other| other.1 != pair.0)) {
            Some(free) => pending.swap_remove(free),
            None => {
                pending.iter_mut().filter(|pair| pair.1 == blocked).for_each(|pair| pair.1 = spare);
                (spare, blocked)
            }
        };
        copies.push(Instruction::Copy { to, from });
    }
    copies
}
