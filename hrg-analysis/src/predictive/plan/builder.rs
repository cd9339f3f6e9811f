//! What the lowering of both methods has in common.

use super::{Block, BlockId, Exit, LookupId, Machine, Op, Probe, Reg, Want};
use crate::grammar::{Symbol, TerminalId};
use crate::index::Numbering;
use crate::predictive::attempt::Attempt;
use crate::predictive::control::{Item, StateId};
use crate::predictive::pattern::{End, PatternId};
use hashbrown::HashMap;

/// A lookup that has no index yet.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    pub label: TerminalId,
    pub wants: Vec<Want>,
    pub newest_first: bool,
}

/// One way out of a choice.
pub enum Arm {
    /// Read an edge, taking the newest if so told, into registers from the given one on.
    Read { lookup: PatternId, newest_first: bool, into: Reg, then: BlockId },
    /// Go on if any of the lookups succeeds.
    Guard { lookups: Vec<PatternId>, then: BlockId },
}

/// A machine under construction. A state's parameters are the registers of the same numbers.
pub struct Builder<'a> {
    pub attempt: &'a Attempt<'a>,
    pub machine: Machine,
    /// The first of the registers in which a completed nonterminal hands back its nodes.
    pub results: Reg,
    shapes: Numbering<Shape>,
    probes: HashMap<(PatternId, bool), Option<Probe>>,
    known: HashMap<Block, BlockId>,
}

impl<'a> Builder<'a> {
    /// Sets a block aside for each state, with the state's number.
    pub fn new(attempt: &'a Attempt<'a>) -> Self {
        let (grammar, states) = (attempt.reading.grammar, &attempt.control.states);
        let arities =
            grammar.terminals.iter().map(|each| each.arity).chain(grammar.nonterminals.iter().map(|each| each.arity));
        let params = states.iter().map(|state| state.params).chain(grammar.rules.iter().map(|rule| rule.nodes.len()));
        let (arity, params) = (arities.max().unwrap_or(0), params.max().unwrap_or(0));
        let machine = Machine {
            blocks: vec![Block::default(); states.len()],
            registers: params + 2 * arity,
            ..Machine::default()
        };
        let (shapes, probes, known) = Default::default();
        Self { attempt, machine, results: (params + arity) as Reg, shapes, probes, known }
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

    /// The end of the input has no probe.
    fn probe(&mut self, lookup: PatternId, newest_first: bool) -> Option<Probe> {
        let pattern = self.attempt.flow().patterns.get(lookup);
        let probe = self.probes.entry((lookup, newest_first)).or_insert_with(|| {
            let (Some(Symbol::Terminal(label)), mut keys) = (pattern.symbol, 0..) else { return None };
            let wants = pattern.ends.iter().map(|end| match *end {
                End::Param(_) => keys.next().map_or(Want::Any, Want::Key),
                End::New(number) => Want::New(usize::from(number)),
                End::Port(_) | End::Read => Want::Any,
            });
            let lookup = LookupId::new(self.shapes.number(Shape { label, wants: wants.collect(), newest_first }));
            Some(Probe { lookup, keys: pattern.keys().collect(), among: None })
        });
        probe.clone()
    }

    /// Tries the arms in order. A guard that comes last is not tested: if it is wrong, a later move fails.
    pub fn choose(&mut self, mut arms: Vec<Arm>) -> BlockId {
        let mut next = if let Some(&Arm::Guard { then, .. }) = arms.last() {
            arms.pop();
            then
        } else {
            let expected = arms.iter().flat_map(|arm| match arm {
                Arm::Read { lookup, newest_first, .. } => vec![(*lookup, *newest_first)],
                Arm::Guard { lookups, .. } => lookups.iter().map(|&lookup| (lookup, false)).collect(),
            });
            let expected = expected.filter_map(|(lookup, newest_first)| self.probe(lookup, newest_first)).collect();
            self.block(Vec::new(), Exit::Missing(expected))
        };
        for arm in arms.into_iter().rev() {
            next = match arm {
                Arm::Read { lookup, newest_first, into, then } => {
                    let new = (into..).take(self.attempt.flow().patterns.get(lookup).new_nodes()).collect();
                    self.test(lookup, newest_first, Some(new), [then, next])
                }
                Arm::Guard { lookups, then } => {
                    lookups.into_iter().rfold(next, |next, lookup| self.test(lookup, false, None, [then, next]))
                }
            };
        }
        next
    }

    fn test(&mut self, lookup: PatternId, newest_first: bool, new: Option<Vec<Reg>>, targets: [BlockId; 2]) -> BlockId {
        let exit = self
            .probe(lookup, newest_first)
            .map_or(Exit::IfExhausted(targets), |probe| Exit::Find(probe, new, targets));
        self.block(Vec::new(), exit)
    }

    /// Records a complete item, and hands the nodes of its left side back.
    pub fn complete(&self, item: &Item) -> Vec<Op> {
        let nodes: Vec<Reg> = item.bind.iter().flatten().copied().collect();
        let left = nodes[..self.attempt.reading.grammar.left_side(item.rule).arity].iter().copied();
        let results = Op::Move((self.results..).zip(left).collect());
        vec![Op::Record(item.rule, nodes), results]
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
