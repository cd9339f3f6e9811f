//! What the lowering of both methods has in common.

use super::lookup::{LookupId, Want};
use super::machine::{Block, BlockId, Exit, Machine, Op, Probe, Record, Reg};
use crate::grammar::{RuleId, Symbol, TerminalId};
use crate::index::Numbering;
use crate::predictive::attempt::Attempt;
use crate::predictive::control::{Item, StateId};
use crate::predictive::decision::{Guard, Sought};
use crate::predictive::pattern::End;
use hashbrown::HashMap;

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
    /// Read an edge by any of the lookups, taking the newest if so told, into registers from the given one on.
    Read { lookups: &'a [Sought], newest_first: bool, into: Reg, then: BlockId },
    /// Go on if any of the lookups succeeds.
    Peek { lookups: &'a [Sought], then: BlockId },
}

/// A machine under construction. A state's parameters are the registers of the same numbers.
pub struct Builder<'a> {
    pub attempt: &'a Attempt<'a>,
    pub machine: Machine,
    /// The first of the registers in which a completed nonterminal hands back its nodes.
    pub results: Reg,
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
        let machine = Machine {
            blocks: vec![Block::default(); states.len()],
            registers: params + 2 * arity,
            held: vec![true; grammar.terminals.len()],
            ..Machine::default()
        };
        Self {
            attempt,
            machine,
            results: (params + arity) as Reg,
            shapes: Numbering::default(),
            sources,
            known: HashMap::new(),
        }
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
                Arm::Read { lookups, newest_first, into, then } => lookups.iter().rfold(next, |next, lookup| {
                    let new = (into..).take(self.attempt.flow().patterns.get(lookup.pattern).new_nodes()).collect();
                    self.test(lookup, newest_first, Some(new), [then, next])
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

    fn test(&mut self, lookup: &Sought, newest_first: bool, new: Option<Vec<Reg>>, targets: [BlockId; 2]) -> BlockId {
        let exit = self
            .probe(lookup, newest_first, new.is_some())
            .map_or(Exit::IfExhausted(targets), |probe| Exit::Find(probe, new, targets));
        self.block(Vec::new(), exit)
    }

    /// Records a complete item, and hands the nodes of its left side back.
    pub fn complete(&self, item: &Item) -> Vec<Op> {
        let nodes: Vec<Reg> = item.bind.iter().flatten().copied().collect();
        let left = nodes[..self.attempt.reading.grammar.left_side(item.rule).arity].iter().copied();
        let results = Op::Move((self.results..).zip(left).collect());
        let order = &self.attempt.reading.orders[item.rule.index()];
        let mut places = order.clone();
        (0..).zip(order).for_each(|(place, &position)| places[usize::from(position)] = place);
        let terminals =
            self.attempt.reading.rest(item.rule, 0).filter(|(_, literal)| literal.callee().is_none()).count();
        vec![Op::Record(Record { rule: self.sources[item.rule.index()], nodes, places, terminals }), results]
    }

    /// Moves the nodes that a call has found into the registers from `first` on.
    pub fn receive(&self, call: &[End], first: Reg) -> Op {
        let new = (self.results..).zip(call).filter(|(_, end)| matches!(end, End::New(_)));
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
