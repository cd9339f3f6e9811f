//! What the lowering of both methods has in common.

use super::lookup::{LookupId, Want};
use super::machine::{Block, BlockId, Choice, Exit, Machine, Op, Probe, Read, Reg, Write};
use crate::grammar::{RuleId, Symbol, TerminalId};
use crate::index::Numbering;
use crate::predictive::attempt::Attempt;
use crate::predictive::control::{Item, StateId};
use crate::predictive::decision::{Guard, Sought};
use crate::predictive::pattern::End;
use hashbrown::HashMap;
use std::ops::Range;

/// A lookup that has no index yet.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    pub label: TerminalId,
    pub wants: Vec<Want>,
    pub guard: Guard,
    pub newest_first: bool,
    /// The labels of its queue, if it has one.
    pub queue: Vec<TerminalId>,
    /// Whether it takes only the front of that queue, and not the first edge with any of the labels.
    pub only_front: bool,
}

/// One way out of a choice.
pub enum Arm<'a> {
    /// Read an edge by any of the lookups, taking the newest if so told. Its new nodes go into the registers from
    /// `into` on.
    Read { lookups: &'a [Sought], newest_first: bool, into: Reg, edge: Reg, then: BlockId },
    /// Go on if any of the lookups succeeds.
    Peek { lookups: &'a [Sought], then: BlockId },
}

/// The registers that are not a state's parameters.
#[derive(Clone, Copy, Debug)]
pub struct Reserved {
    /// The first of those in which a completed nonterminal hands back its nodes.
    pub results: Reg,
    /// The edge or the record of the literal that has just been read.
    pub edge: Reg,
    pub record: Reg,
    /// For a [log](super::logging): how many rounds are complete and not collected, and how many were before a call.
    pub rounds: Reg,
    pub earlier_rounds: Reg,
    /// The first of those for parts, which stand in reading order.
    pub parts: Reg,
}

impl Reserved {
    pub fn parts(self, count: usize) -> Range<Reg> {
        self.parts..self.parts + count as Reg
    }
}

/// A machine under construction. A state's parameters are the registers of the same numbers.
pub struct Builder<'a> {
    pub attempt: &'a Attempt<'a>,
    pub machine: Machine,
    pub reserved: Reserved,
    shapes: Numbering<Shape>,
    /// For each rule, the one that derivations and traces know it as.
    pub sources: &'a [RuleId],
    known: HashMap<Block, BlockId>,
}

impl<'a> Builder<'a> {
    /// Sets a block aside for each state, with the state's number.
    pub fn new(attempt: &'a Attempt<'a>, sources: &'a [RuleId]) -> Self {
        let grammar = attempt.reading.grammar;
        let states = &attempt.control.states;
        let arities =
            grammar.terminals.iter().map(|each| each.arity).chain(grammar.nonterminals.iter().map(|each| each.arity));
        let params = states.iter().map(|state| state.params).chain(grammar.rules.iter().map(|rule| rule.nodes.len()));
        let arity = arities.max().unwrap_or(0);
        let params = params.max().unwrap_or(0);
        let longest = grammar.rules.iter().map(|rule| rule.literals.len()).max().unwrap_or(0);
        let mut machine = Machine {
            blocks: vec![Block::default(); states.len()],
            registers: params + arity,
            start_nodes: attempt.reading.start_nodes.len(),
            ..Machine::default()
        };
        let [results, edge, record, rounds, earlier_rounds, parts] =
            [arity, 1, 1, 1, 1, longest + 1].map(|count| machine.add_registers(count).start);
        let reserved = Reserved { results, edge, record, rounds, earlier_rounds, parts };
        Self { attempt, machine, reserved, shapes: Numbering::default(), sources, known: HashMap::new() }
    }

    pub fn finish(self) -> (Machine, Vec<Shape>) {
        (self.machine, self.shapes.values)
    }

    pub fn entry(state: StateId) -> BlockId {
        BlockId(state.0)
    }

    /// A block to be filled in later.
    pub fn reserve(&mut self) -> BlockId {
        self.machine.blocks.push(Block::default());
        BlockId::new(self.machine.blocks.len() - 1)
    }

    /// A finished block. Equal ones are made once, so states that choose alike share their code.
    pub fn block(&mut self, ops: Vec<Op>, exit: Exit) -> BlockId {
        *self.known.entry(Block { ops, exit }).or_insert_with_key(|block| {
            self.machine.blocks.push(block.clone());
            BlockId::new(self.machine.blocks.len() - 1)
        })
    }

    /// The end of the input has no probe. One that `reads` from a queue looks only at its front.
    fn probe(&mut self, lookup: &Sought, newest_first: bool, reads: bool) -> Option<Probe> {
        let pattern = self.attempt.flow().patterns.get(lookup.pattern);
        let Some(Symbol::Terminal(label)) = pattern.symbol else { return None };
        let mut guard = lookup.guard.clone();
        // An undirected edge is only ever asked for by its first end, so that one index serves both ways to write it.
        let turned = pattern.turned(self.attempt.reading.grammar);
        let turned = turned.filter(|turned| matches!(turned.ends[..], [End::Param(_), End::New(_) | End::Read]));
        if turned.is_some() {
            guard.iter_mut().for_each(|(port, _)| *port ^= 1);
        }
        let pattern = turned.as_ref().unwrap_or(pattern);
        let mut keys = 0..;
        let wants = pattern.ends.iter().map(|end| match *end {
            End::Param(_) => keys.next().map_or(Want::Any, Want::Key),
            End::New(number) => Want::New(usize::from(number)),
            End::Port(_) | End::Read => Want::Any,
        });
        let queue = lookup.queue.clone();
        let only_front = reads && !queue.is_empty();
        let label = queue.first().copied().filter(|_| !reads).unwrap_or(label);
        let shape = Shape { label, wants: wants.collect(), guard, newest_first, queue, only_front };
        let lookup = LookupId::new(self.shapes.number(shape));
        Some(Probe { lookup, keys: pattern.keys().collect(), among: None })
    }

    /// Tries the arms in order. One that comes last and only peeks is not tested: if it is wrong, a later move fails.
    pub fn choose(&mut self, mut arms: Vec<Arm<'_>>) -> BlockId {
        let mut next = if let Some(&Arm::Peek { then, .. }) = arms.last() {
            arms.pop();
            then
        } else {
            let mut expected = Vec::new();
            for arm in &arms {
                let (Arm::Read { lookups, .. } | Arm::Peek { lookups, .. }) = arm;
                let newest_first = matches!(arm, Arm::Read { newest_first: true, .. });
                let reads = matches!(arm, Arm::Read { .. });
                expected.extend(lookups.iter().filter_map(|lookup| self.probe(lookup, newest_first, reads)));
            }
            self.block(Vec::new(), Exit::Missing(expected))
        };
        // How many arms of a queue have been made, and what follows them all.
        let mut queued = 0;
        let mut after_queue = next;
        for arm in arms.into_iter().rev() {
            if queued == 0 {
                after_queue = next;
            }
            next = match arm {
                Arm::Read { lookups, newest_first, into, edge, then } => lookups.iter().rfold(next, |next, lookup| {
                    let nodes = (into..).take(self.attempt.flow().patterns.get(lookup.pattern).new_nodes()).collect();
                    self.test(lookup, newest_first, Some(Read { nodes, edge: Some(edge), label: None }), [then, next])
                }),
                Arm::Peek { lookups, then } => {
                    lookups.iter().rfold(next, |next, lookup| self.test(lookup, false, None, [then, next]))
                }
            };
            if let Arm::Read { lookups: [lookup], .. } = arm
                && !lookup.queue.is_empty()
            {
                queued = (queued + 1) % lookup.queue.len();
                // Before the first of them, a peek brings an edge that fits to the front.
                if queued == 0 {
                    next = self.test(lookup, false, None, [next, after_queue]);
                }
            }
        }
        next
    }

    fn test(&mut self, lookup: &Sought, newest_first: bool, read: Option<Read>, targets: [BlockId; 2]) -> BlockId {
        let exit = self
            .probe(lookup, newest_first, read.is_some())
            .map_or(Exit::IfExhausted(targets), |probe| Exit::Find(probe, read, targets));
        self.block(Vec::new(), exit)
    }

    /// Records a complete item, whose parts are the last of so many, and hands the nodes of its left side back.
    pub fn complete(&self, item: &Item, parts: usize) -> Vec<Op> {
        let reading = &self.attempt.reading;
        let mut words: Vec<Reg> = item.bind.iter().flatten().copied().collect();
        let left = words[..reading.grammar.left_side(item.rule).arity].iter().copied();
        let results = Op::Move((self.reserved.results..).zip(left).collect());
        let nodes = words.len();
        words.resize(nodes + item.dot, 0);
        for (&position, part) in reading.orders[item.rule.index()].iter().rev().zip(self.reserved.parts(parts).rev()) {
            words[nodes + usize::from(position)] = part;
        }
        let terminals = reading.rest(item.rule, 0).filter(|(_, literal)| literal.callee().is_none()).count();
        let rule = Choice::Rule(self.sources[item.rule.index()]);
        vec![Op::Write(Write { rule, words, terminals, into: Some(self.reserved.record) }), results]
    }

    /// Moves the nodes that a call has found into the registers from `first` on.
    pub fn receive(&self, call: &[End], first: Reg) -> Op {
        let new = (self.reserved.results..).zip(call).filter(|(_, end)| matches!(end, End::New(_)));
        Op::Move((first..).zip(new.map(|(result, _)| result)).collect())
    }
}

/// The registers of a literal's nodes, once its new ones stand in those from `first` on.
pub fn registers(ends: &[End], first: Reg) -> Vec<Option<Reg>> {
    let register = |end: &End| match *end {
        End::Param(param) => Some(param),
        End::New(number) => Some(first + number),
        End::Port(_) | End::Read => None,
    };
    ends.iter().map(register).collect()
}
