//! Lowers a threaded grammar to a machine: recursive descent, with a frame for each call that is under way.

use super::builder::{Arm, Builder, registers};
use super::{BlockId, Event, Exit, FrameId, Op, Reg};
use crate::predictive::control::{Item, StateId, Trigger};
use crate::predictive::pattern::Pattern;

struct Lowering<'a, 'b> {
    builder: &'b mut Builder<'a>,
    /// For each state, the block that goes back to its caller, and the callers.
    returns: Vec<(BlockId, Vec<(FrameId, BlockId)>)>,
}

pub fn lower(builder: &mut Builder<'_>) {
    let control = &builder.attempt.control;
    let returns = control.states.iter().map(|_| (builder.reserve(), Vec::new())).collect();
    let mut lowering = Lowering { builder, returns };
    control.state_ids().for_each(|id| lowering.state(id));
    // The start symbol has no caller, so its block stays the end.
    for (block, callers) in lowering.returns.into_iter().skip(1) {
        builder.machine.blocks[block].exit = Exit::Return(callers);
    }
}

/// How many registers an item uses.
fn known(item: &Item) -> Reg {
    item.bind.iter().flatten().count() as Reg
}

impl Lowering<'_, '_> {
    fn state(&mut self, id: StateId) {
        let attempt = self.builder.attempt;
        let state = &attempt.control.states[id];
        let arms = attempt.decisions[id.index()].triggers.iter().filter_map(|guarded| {
            let Trigger::Expand(first) = state.triggers[guarded.trigger] else { return None };
            let item = &state.items[first];
            let last = first + attempt.reading.grammar.rules[item.rule].literals.len();
            let ops = self.builder.complete(&state.items[last]);
            let end = self.builder.block(ops, Exit::Jump(self.returns[id.index()].0));
            let rest = (first + 1..last).rfold(end, |next, index| self.literal(id, index, next));
            let expand = Op::Note(Event::Expand(item.rule), item.bind.to_vec());
            // An alternative that begins with a terminal is chosen by reading it.
            self.read(id, first, Some(expand.clone()), rest).or_else(|| {
                let body = if first == last { end } else { self.literal(id, first, rest) };
                Some(Arm::Guard {
                    lookups: guarded.lookups.clone(),
                    then: self.builder.block(vec![expand], Exit::Jump(body)),
                })
            })
        });
        let arms = arms.collect();
        let choice = self.builder.choose(arms);
        self.builder.machine.blocks[Builder::entry(id)].exit = Exit::Jump(choice);
    }

    /// The reading of an item's next literal, if that is a terminal.
    fn read(&mut self, id: StateId, index: usize, before: Option<Op>, next: BlockId) -> Option<Arm> {
        let attempt = self.builder.attempt;
        let (lookup, newest_first) = attempt.decisions[id.index()].shifts[index]?;
        let (Pattern { symbol, ends }, into) =
            (attempt.flow().patterns.get(lookup), known(&attempt.control.states[id].items[index]));
        let notes = before.into_iter().chain([Op::Note(Event::Read((*symbol)?), registers(ends, into))]);
        Some(Arm::Read { lookup, newest_first, into, then: self.builder.block(notes.collect(), Exit::Jump(next)) })
    }

    /// The code for an item's next literal.
    fn literal(&mut self, id: StateId, index: usize, next: BlockId) -> BlockId {
        let state = &self.builder.attempt.control.states[id];
        let Some(call) = state.items[index].transition.map(|transition| &state.transitions[transition]) else {
            let arms = self.read(id, index, None, next).into_iter().collect();
            return self.builder.choose(arms);
        };
        let (frame, known) = (FrameId::new(self.builder.machine.classes.len()), known(&state.items[index]));
        self.builder.machine.classes.push(frame.index());
        let resume =
            vec![Op::Pop(frame, (0..known).map(Some).collect()), self.builder.receive(&call.pattern.ends, known)];
        let resume = self.builder.block(resume, Exit::Jump(next));
        self.returns[call.target.index()].1.push((frame, resume));
        let ops =
            vec![Op::Push(frame, (0..known).collect()), Op::Move((0..).zip(call.sources.iter().copied()).collect())];
        self.builder.block(ops, Exit::Jump(Builder::entry(call.target)))
    }
}
