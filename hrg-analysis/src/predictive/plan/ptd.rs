//! Lowers a threaded grammar to a machine: recursive descent, with a frame for each call that is under way.

use super::builder::{Arm, Builder, Reserved, registers};
use super::machine::{BlockId, Event, Exit, FrameId, Op, Reg};
use crate::predictive::control::{Item, StateId, Trigger};
use crate::predictive::decision::Sought;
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
    for (state, (block, callers)) in lowering.returns.into_iter().enumerate() {
        let is_start = state == 0;
        builder.machine.blocks[block].exit =
            if is_start { Exit::End(Some(builder.reserved.record)) } else { Exit::Return(callers) };
    }
}

/// How many parameters an item has.
fn known(item: &Item) -> Reg {
    item.bind.iter().flatten().count() as Reg
}

impl<'a> Lowering<'a, '_> {
    fn state(&mut self, id: StateId) {
        let attempt = self.builder.attempt;
        let state = &attempt.control.states[id];
        let arms = attempt.decisions[id.index()].triggers.iter().filter_map(|tried| {
            let Trigger::Expand(first) = state.triggers[tried.trigger] else { return None };
            let item = &state.items[first];
            let last = first + attempt.reading.grammar.rules[item.rule].literals.len();
            let ops = self.builder.complete(&state.items[last], state.items[last].dot);
            let end = self.builder.block(ops, Exit::Jump(self.returns[id.index()].0));
            let rest = (first + 1..last).rfold(end, |next, index| self.literal(id, index, next));
            let expand = Op::Note(Event::Expand(self.builder.sources[item.rule.index()]), item.bind.to_vec());
            // An alternative that begins with a terminal is chosen by reading it.
            self.read(id, first, Some((&tried.lookups, expand.clone())), rest).or_else(|| {
                let body = if first == last { end } else { self.literal(id, first, rest) };
                Some(Arm::Peek { lookups: &tried.lookups, then: self.builder.block(vec![expand], Exit::Jump(body)) })
            })
        });
        let arms = arms.collect();
        let choice = self.builder.choose(arms);
        self.builder.machine.blocks[Builder::entry(id)].exit = Exit::Jump(choice);
    }

    /// The reading of an item's next literal, if that is a terminal. Where that chooses an alternative, `choice` has
    /// the lookups that tell it from the others, and the note for a trace.
    fn read(
        &mut self,
        id: StateId,
        index: usize,
        choice: Option<(&'a [Sought], Op)>,
        next: BlockId,
    ) -> Option<Arm<'a>> {
        let attempt = self.builder.attempt;
        let shift = attempt.decisions[id.index()].shifts[index].as_ref()?;
        let (lookups, expand) = choice.unzip();
        let lookups = lookups.unwrap_or(std::slice::from_ref(&shift.lookup));
        let Pattern { symbol, ends, .. } = attempt.flow().patterns.get(lookups[0].pattern);
        let item = &attempt.control.states[id].items[index];
        let into = known(item);
        let edge = self.builder.reserved.parts(item.dot).end;
        let notes = expand.into_iter().chain([Op::Note(Event::Read((*symbol)?), registers(ends, into))]);
        let then = self.builder.block(notes.collect(), Exit::Jump(next));
        Some(Arm::Read { lookups, newest_first: shift.newest_first, into, edge, then })
    }

    /// The code for an item's next literal.
    fn literal(&mut self, id: StateId, index: usize, next: BlockId) -> BlockId {
        let state = &self.builder.attempt.control.states[id];
        let Some(call) = state.items[index].transition.map(|transition| &state.transitions[transition]) else {
            let arms = self.read(id, index, None, next).into_iter().collect();
            return self.builder.choose(arms);
        };
        let frame = FrameId::new(self.builder.machine.classes.len());
        let known = known(&state.items[index]);
        self.builder.machine.classes.push(frame.index());
        let reserved @ Reserved { record, rounds, earlier_rounds, .. } = self.builder.reserved;
        let parts = reserved.parts(state.items[index].dot);
        let fields = |count: Reg| (0..known).chain(parts.clone()).chain([count]);
        let resume = vec![
            Op::Pop(frame, fields(earlier_rounds).map(Some).collect()),
            self.builder.receive(&call.pattern.ends, known),
            Op::Move(vec![(parts.end, record)]),
        ];
        let resume = self.builder.block(resume, Exit::Jump(next));
        self.returns[call.target.index()].1.push((frame, resume));
        let arguments = Op::Move((0..).zip(call.sources.iter().copied()).collect());
        let ops = vec![Op::Push(frame, fields(rounds).collect()), arguments];
        self.builder.block(ops, Exit::Jump(Builder::entry(call.target)))
    }
}
