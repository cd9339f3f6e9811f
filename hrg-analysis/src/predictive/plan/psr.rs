//! Lowers a shift-reduce automaton to a machine.
//!
//! The paper's parser pushes every state. But a reduction only ever exposes a state that has *opened* a rule, by a
//! transition over the rule's first literal, so only such transitions push a frame. Its kind says which state that
//! was and which gotos can follow. A reduction discards the frames since, whose number of words must not depend on
//! the path. So states that can stand at the same depth in a rule are entered with frames of one class.

use super::builder::{Arm, Builder, registers};
use super::machine::{Block, BlockId, Event, Exit, FrameId, Op, Reg};
use crate::grammar::Symbol;
use crate::index::Numbering;
use crate::partition::Partition;
use crate::predictive::control::{State, StateId, Transition, Trigger};
use crate::predictive::pattern::End;

/// A state whose triggers all open a rule pushes its frame before it chooses. Then the code of the choice is the same
/// as in other states that call the same nonterminal. That push is wasted on an empty rule, so a state that has one
/// does this only if it has this many triggers.
const MANY_TRIGGERS: usize = 5;

/// A kind of frame: a state, and those of its gotos that can follow. Without any it is mere padding.
type Frame = (StateId, Vec<usize>);

struct Lowering<'a, 'b> {
    builder: &'b mut Builder<'a>,
    states: &'a [State],
    frames: Numbering<Frame>,
    /// For each state, the frame that it pushes before it chooses.
    early: Vec<Option<FrameId>>,
    /// For each state and transition, the frame that it needs.
    needed: Vec<Vec<Option<FrameId>>>,
    /// For each state, the push that its only way in leaves to it, because a reduction may make it needless.
    late: Vec<Option<Op>>,
    /// For each state, of how many of the latest literals it has the parts: at most one more than the state before.
    parts: Vec<usize>,
    predecessors: Vec<Vec<usize>>,
    /// Of states, by the frames with which they are entered.
    classes: Partition,
    /// For each class, one of its frames.
    samples: Vec<Option<FrameId>>,
    /// For each nonterminal, the block that goes on once it is complete.
    returns: Vec<BlockId>,
}

pub fn lower(builder: &mut Builder<'_>) {
    let states = &builder.attempt.control.states[..];
    let returns = builder.attempt.reading.grammar.nonterminals.iter().map(|_| builder.reserve()).collect();
    let mut lowering = Lowering {
        builder,
        states,
        frames: Numbering::default(),
        early: Vec::new(),
        needed: Vec::new(),
        late: Vec::new(),
        parts: states.iter().map(farthest_dot).collect(),
        predecessors: vec![Vec::new(); states.len()],
        classes: Partition::new(states.len()),
        samples: vec![None; states.len()],
        returns,
    };
    let ids = || (0..states.len()).map(StateId::new);
    ids().for_each(|id| lowering.find_frames(id));
    lowering.find_classes();
    lowering.late = ids().map(|id| lowering.late_push(id)).collect();
    ids().for_each(|id| lowering.state(id));
    lowering.returns();
}

fn farthest_dot(state: &State) -> usize {
    state.items.iter().map(|item| item.dot).max().unwrap_or(0)
}

/// The gotos that follow when those of the items that have just been called are complete.
fn gotos(state: &State, items: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut contexts: Vec<_> = items
        .into_iter()
        .map(|item| &state.items[item])
        .filter(|item| item.dot == 0)
        .map(|item| item.context)
        .collect();
    contexts.sort_unstable();
    contexts.dedup();
    let goto = |context| state.transitions.iter().position(|transition| transition.callee == Some(context));
    contexts.into_iter().filter_map(goto).collect()
}

impl Lowering<'_, '_> {
    fn frame(&mut self, id: StateId, gotos: Vec<usize>) -> Option<FrameId> {
        (!gotos.is_empty()).then(|| FrameId::new(self.frames.number((id, gotos))))
    }

    /// The registers that a state's frames keep.
    fn fields(&self, id: StateId) -> Vec<Reg> {
        let reserved = self.builder.reserved;
        let params = 0..self.states[id.index()].params as Reg;
        params.chain(reserved.parts(self.parts[id.index()])).chain([reserved.earlier_rounds]).collect()
    }

    fn find_frames(&mut self, id: StateId) {
        let state = &self.states[id.index()];
        let items: Vec<_> = state.triggers.iter().flat_map(|trigger| state.items_of(trigger)).collect();
        let all_open = id != StateId(0) && items.iter().all(|&item| state.items[item].dot == 0);
        let only_shifts = state.triggers.iter().all(|trigger| matches!(trigger, Trigger::Shift(_)));
        let is_early = all_open && (only_shifts || state.triggers.len() >= MANY_TRIGGERS);
        let early = is_early.then(|| self.frame(id, gotos(state, items))).flatten();
        let needed = state.transitions.iter().map(|transition| {
            self.predecessors[transition.target.index()].push(id.index());
            let shared = early.filter(|_| transition.callee.is_none());
            shared.or_else(|| self.frame(id, gotos(state, transition.items.iter().map(|&(item, _)| item))))
        });
        let needed = needed.collect();
        self.needed.push(needed);
        self.early.push(early);
    }

    fn find_classes(&mut self) {
        for (index, state) in self.states.iter().enumerate() {
            let mut level = vec![index];
            for _ in 2..farthest_dot(state) {
                level = level.iter().flat_map(|&state| &self.predecessors[state]).copied().collect();
                level.sort_unstable();
                level.dedup();
                level.iter().for_each(|&other| self.classes.join(level[0], other));
            }
        }
        // An early frame of a state that only reduces enters no state, and has a class of its own.
        let mut targets = vec![None; self.frames.values.len()];
        for (state, needed) in self.states.iter().zip(&self.needed) {
            for (transition, frame) in state.transitions.iter().zip(needed) {
                if let Some(frame) = frame {
                    self.classes.join(
                        *targets[frame.index()].get_or_insert(transition.target.index()),
                        transition.target.index(),
                    );
                }
            }
        }
        for (frame, target) in targets.into_iter().enumerate() {
            let class = target.map_or(self.states.len() + frame, |target| self.classes.find(target));
            self.builder.machine.classes.push(class);
            if let Some(sample) = self.samples.get_mut(class) {
                *sample = Some(FrameId::new(frame));
            }
        }
    }

    /// After `A -> x A ·`, left recursion opens `A -> A · y` on the chance that `y` follows. Putting that push off
    /// until it does makes such a state a plain loop.
    fn late_push(&mut self, id: StateId) -> Option<Op> {
        let (state, [before]) = (&self.states[id.index()], &self.predecessors[id.index()][..]) else { return None };
        let source = &self.states[*before];
        let is_terminal = |transition: &Transition| transition.callee.is_none();
        let index = source.transitions.iter().position(|transition| transition.target == id)?;
        let reduces_more = |trigger: &Trigger| matches!(*trigger, Trigger::Reduce(item) if state.items[item].dot > 1);
        if is_terminal(&source.transitions[index])
            || !state.transitions.iter().all(is_terminal)
            || !state.triggers.iter().any(reduces_more)
        {
            return None;
        }
        let renaming = source.transitions[index].renaming(source.params);
        let mut fields: Vec<_> = registers(&renaming, 0).into_iter().collect::<Option<_>>()?;
        let frame = self.needed[*before][index]?;
        // The state keeps all parts of the one before. In a log, the only reader of the last field, that field is the
        // same as the part of the call.
        self.parts[id.index()] = self.parts[*before] + 1;
        fields.extend(self.builder.reserved.parts(self.parts[id.index()]));
        Some(Op::Push(frame, fields))
    }

    fn state(&mut self, id: StateId) {
        let state = &self.states[id.index()];
        let decision = &self.builder.attempt.decisions[id.index()];
        let arms = decision.triggers.iter().map(|tried| match state.triggers[tried.trigger] {
            Trigger::Shift(index) => {
                let mut items =
                    state.transitions[index].items.iter().filter_map(|&(item, _)| decision.shifts[item].as_ref());
                let newest_first = items.any(|shift| shift.newest_first);
                let then = self.transition(id, index);
                let edge = self.builder.reserved.edge;
                Arm::Read { lookups: &tried.lookups, newest_first, into: state.params as Reg, edge, then }
            }
            Trigger::Reduce(item) | Trigger::Expand(item) => {
                Arm::Peek { lookups: &tried.lookups, then: self.reduction(id, item) }
            }
        });
        let arms = arms.collect();
        let mut ops = vec![Op::Note(Event::Enter(id.index()), (0..state.params as Reg).map(Some).collect())];
        ops.extend(self.early[id.index()].map(|frame| Op::Push(frame, self.fields(id))));
        let exit = Exit::Jump(self.builder.choose(arms));
        self.builder.machine.blocks[Builder::entry(id)] = Block { ops, exit };
    }

    /// Follows a transition whose new nodes stand in the registers after the state's parameters.
    fn transition(&mut self, id: StateId, index: usize) -> BlockId {
        let params = self.states[id.index()].params as Reg;
        let Transition { symbol, pattern, target, sources, callee, .. } = &self.states[id.index()].transitions[index];
        let mut ops = Vec::from_iter(self.late[id.index()].clone());
        if callee.is_none() {
            ops.push(Op::Note(Event::Read(*symbol), registers(&pattern.ends, params)));
        }
        let class = self.classes.find(target.index());
        match self.needed[id.index()][index] {
            frame @ Some(_) if callee.is_none() && frame == self.early[id.index()] => {}
            Some(_) if self.late[target.index()].is_some() => {}
            Some(frame) => ops.push(Op::Push(frame, self.fields(id))),
            None if self.samples[class].is_some() => {
                let padding = FrameId::new(self.frames.number((StateId::new(class), Vec::new())));
                self.builder.machine.classes.resize(self.frames.values.len(), class);
                ops.push(Op::Push(padding, Vec::new()));
            }
            None => {}
        }
        let reserved = self.builder.reserved;
        let latest = if callee.is_none() { reserved.edge } else { reserved.record };
        let parts = reserved.parts(self.parts[id.index()]).chain([latest]);
        let mut moves: Vec<_> = (0..).zip(sources.iter().copied()).collect();
        moves.extend(reserved.parts(self.parts[target.index()]).rev().zip(parts.rev()));
        moves.push((reserved.earlier_rounds, reserved.rounds));
        ops.push(Op::Move(moves));
        self.builder.block(ops, Exit::Jump(Builder::entry(*target)))
    }

    fn reduction(&mut self, id: StateId, index: usize) -> BlockId {
        let state = &self.states[id.index()];
        let grammar = self.builder.attempt.reading.grammar;
        let item = &state.items[index];
        let symbol = grammar.rules[item.rule].symbol;
        let late = self.late[id.index()].clone();
        let mut ops = Vec::from_iter(late.clone().filter(|_| item.dot == 1));
        ops.push(Op::Note(Event::Reduce(self.builder.sources[item.rule.index()]), item.bind.to_vec()));
        ops.extend(self.builder.complete(item, self.parts[id.index()]));
        if symbol == grammar.start {
            return self.builder.block(ops, Exit::End(Some(self.builder.reserved.record)));
        }
        if item.dot == 0 && self.early[id.index()].is_none() {
            let next = self.goto(id, &gotos(state, [index]));
            return self.builder.block(ops, Exit::Jump(next));
        }
        let entered = std::iter::successors(Some(id.index()), |&state| self.predecessors[state].first().copied());
        let entered: Vec<_> = entered.take(item.dot.saturating_sub(1)).skip(usize::from(late.is_some())).collect();
        ops.push(Op::Discard(entered.into_iter().filter_map(|state| self.samples[self.classes.find(state)]).collect()));
        self.builder.block(ops, Exit::Jump(self.returns[symbol.index()]))
    }

    /// Takes whichever of a state's gotos over one nonterminal fits the nodes that were handed back.
    fn goto(&mut self, id: StateId, candidates: &[usize]) -> BlockId {
        let state = &self.states[id.index()];
        let mut candidates = candidates.to_vec();
        // A candidate fits if its parameters do. Of those that fit, the one with the most parameters is meant.
        candidates.sort_by_key(|&index| state.transitions[index].pattern.keys().count());
        let mut otherwise = None;
        for &index in &candidates {
            let ends = &state.transitions[index].pattern.ends;
            let follow = self.transition(id, index);
            let mut block =
                self.builder.block(vec![self.builder.receive(ends, state.params as Reg)], Exit::Jump(follow));
            for (port, end) in ends.iter().enumerate() {
                let is_telling = candidates.iter().any(|&other| state.transitions[other].pattern.ends[port] != *end);
                if let (End::Param(param), Some(otherwise), true) = (*end, otherwise, is_telling) {
                    let result = self.builder.reserved.results + port as Reg;
                    block = self.builder.block(Vec::new(), Exit::IfSame(result, param, [block, otherwise]));
                }
            }
            otherwise = Some(block);
        }
        otherwise.expect("a rule that was called has a goto")
    }

    fn returns(&mut self) {
        let mut cases = vec![Vec::new(); self.returns.len()];
        for (frame, (id, mut gotos)) in self.frames.values.clone().into_iter().enumerate() {
            let frame = FrameId::new(frame);
            let state = &self.states[id.index()];
            gotos.sort_by_key(|&goto| state.transitions[goto].symbol);
            for alike in gotos.chunk_by(|&a, &b| state.transitions[a].symbol == state.transitions[b].symbol) {
                let Symbol::Nonterminal(symbol) = state.transitions[alike[0]].symbol else { continue };
                let pop = Op::Pop(frame, self.fields(id).into_iter().map(Some).collect());
                let next = self.goto(id, alike);
                cases[symbol.index()].push((frame, self.builder.block(vec![pop], Exit::Jump(next))));
            }
        }
        for (&block, cases) in self.returns.iter().zip(cases) {
            self.builder.machine.blocks[block].exit = Exit::Return(cases);
        }
    }
}
