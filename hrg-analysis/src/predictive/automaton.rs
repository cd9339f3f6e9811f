//! The deterministic characteristic automaton (PSR paper, Algorithm 1).

use super::canonical::{KernelItem, canonical};
use super::control::{
    ContextId, Control, Item, Mapping, State, StateId, Transition, Trigger, call_bindings, start_bindings,
};
use super::looks::LookId;
use super::pattern::{Param, Pattern};
use super::problem::Problem;
use super::reading::Reading;
use crate::grammar::{RuleId, Symbol};
use crate::index::slot;
use crate::work::Work;
use crate::{index::Numbering, limits};
use std::collections::BinaryHeap;
use std::rc::Rc;

/// An item without its place in a state, and the number of the literal after its dot.
type Seed = (RuleId, usize, Mapping, Option<usize>);

struct Builder<'a> {
    reading: &'a Reading<'a>,
    work: &'a Work,
    control: Control,
    kernels: Numbering<Vec<KernelItem>>,
    literals: Numbering<Pattern>,
    /// For each nonterminal among `literals`, the items that it calls.
    called: Vec<Option<Rc<[Seed]>>>,
}

/// Builds the automaton, whose first state is the closure of the start symbol's rules.
pub fn build(reading: &Reading<'_>, work: &Work) -> Result<Control, Problem> {
    let mut builder = Builder {
        reading,
        work,
        control: Control::default(),
        kernels: Numbering::default(),
        literals: Numbering::default(),
        called: Vec::new(),
    };
    let most_params =
        reading.grammar.rules.iter().map(|rule| rule.nodes.len()).max().unwrap_or(0) + limits::EXTRA_PARAMETERS;
    let first = start_bindings(reading).into_iter().map(|(rule, bind)| KernelItem { rule, dot: 0, bind });
    builder.kernels.number(first.collect());
    builder.control.states.push(State { params: reading.start_nodes.len(), ..State::default() });
    // The state with the most parameters comes next, which is the short way to the limit if there is no end.
    let mut pending = BinaryHeap::from([(0, StateId(0))]);
    while let Some((params, id)) = pending.pop() {
        if params > most_params {
            return Err(Problem::Infinite(repeated_rules(&builder.kernels.values[id.index()])));
        }
        let known = builder.control.states.len();
        builder.fill(id)?;
        if builder.control.states.len() > limits::STATES {
            return Err(Problem::TooManyStates);
        }
        pending.extend(
            (known..).zip(&builder.control.states[known..]).map(|(id, state)| (state.params, StateId::new(id))),
        );
    }
    Ok(breadth_first(builder.control))
}

/// The rules that a kernel has at least half as often as any, the most frequent first.
fn repeated_rules(kernel: &[KernelItem]) -> Vec<RuleId> {
    let mut rules: Vec<_> = kernel.iter().map(|item| item.rule).collect();
    rules.sort_unstable();
    let mut runs: Vec<_> = rules.chunk_by(|a, b| a == b).collect();
    runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
    runs.iter().take_while(|run| 2 * run.len() >= runs[0].len()).map(|run| run[0]).collect()
}

impl Builder<'_> {
    fn seed(&mut self, rule: RuleId, dot: usize, bind: Vec<Option<Param>>) -> Seed {
        // Items share a transition whatever their looks, so that the choice between them can wait.
        let next = self.reading.pattern(rule, dot, &bind).map(|pattern| Pattern { look: LookId::ANY, ..pattern });
        (rule, dot, bind.into(), next.map(|pattern| self.literals.number(pattern)))
    }

    fn called_by(&mut self, literal: usize) -> Rc<[Seed]> {
        if let Some(seeds) = slot(&mut self.called, literal) {
            return seeds.clone();
        }
        let bindings = call_bindings(self.reading, &self.literals.values[literal]);
        let seeds: Rc<[Seed]> = bindings.into_iter().map(|(rule, bind)| self.seed(rule, 0, bind)).collect();
        self.called[literal].insert(seeds).clone()
    }

    /// Closes a state's kernel (Definition 7.2), and finds its transitions.
    fn fill(&mut self, id: StateId) -> Result<(), Problem> {
        let mut state = State { params: self.control.states[id].params, ..State::default() };
        let mut seeds = Vec::new();
        for KernelItem { rule, dot, bind } in self.kernels.values[id.index()].clone() {
            let shares_first = id == StateId(0) && !seeds.is_empty();
            let context = if shares_first { ContextId(0) } else { self.control.new_context() };
            seeds.push((self.seed(rule, dot, bind), context));
        }
        let mut transition_of: Vec<Option<usize>> = Vec::new();
        while let Some(((rule, dot, bind, next), context)) = seeds.get(state.items.len()).cloned() {
            let item = state.items.len();
            let mut transition = None;
            if let Some(literal) = next {
                let index = *slot(&mut transition_of, literal).get_or_insert(state.transitions.len());
                if index == state.transitions.len() {
                    state.transitions.push(self.transition(literal));
                    match state.transitions[index].callee {
                        Some(callee) => seeds.extend(self.called_by(literal).iter().map(|seed| (seed.clone(), callee))),
                        None => state.triggers.push(Trigger::Shift(index)),
                    }
                }
                state.transitions[index].items.push((item, 0));
                transition = Some(index);
            } else {
                state.triggers.push(Trigger::Reduce(item));
            }
            self.work.spend(6 + bind.len())?;
            state.items.push(Item { rule, dot, bind, context, transition });
        }
        self.work.spend(20 + transition_of.len() / 32)?;
        for transition in &mut state.transitions {
            self.connect(state.params, &state.items, transition)?;
        }
        self.control.states[id] = state;
        Ok(())
    }

    /// A transition that has no items or target yet.
    fn transition(&mut self, literal: usize) -> Transition {
        let pattern = self.literals.values[literal].clone();
        let symbol = pattern.symbol.expect("a literal has a symbol");
        let callee = matches!(symbol, Symbol::Nonterminal(_)).then(|| self.control.new_context());
        Transition { symbol, pattern, target: StateId(0), sources: Vec::new(), items: Vec::new(), callee }
    }

    /// Moves the dots of a transition's items, and finds or makes the state that has them.
    fn connect(&mut self, params: usize, items: &[Item], transition: &mut Transition) -> Result<(), Problem> {
        let mut moved = Vec::new();
        for &(index, _) in &transition.items {
            let Item { rule, dot, ref bind, .. } = items[index];
            let mut bind = bind.to_vec();
            let nodes = self.reading.literal(rule, dot).map_or(&[][..], |literal| &literal.nodes);
            // The pattern numbers its new nodes in the same order.
            let mut unused = params as Param..;
            for &node in nodes {
                bind[usize::from(node)] = bind[usize::from(node)].or_else(|| unused.next());
            }
            moved.push((KernelItem { rule, dot: dot + 1, bind }, index));
        }
        let kernel = canonical(moved, params + transition.pattern.new_nodes());
        self.work.spend(8 + kernel.steps)?;
        transition.target = StateId::new(self.kernels.number(kernel.items));
        if transition.target.index() == self.control.states.len() {
            self.control.states.push(State { params: kernel.sources.len(), ..State::default() });
        }
        transition.items = kernel.tags.into_iter().zip(0..).collect();
        transition.sources = kernel.sources;
        Ok(())
    }
}

/// Numbers the states as the paper does.
fn breadth_first(mut control: Control) -> Control {
    let mut order = Numbering::default();
    let mut states = Vec::new();
    order.number(StateId(0));
    while let Some(&old) = order.values.get(states.len()) {
        let mut state = std::mem::take(&mut control.states[old]);
        state
            .transitions
            .iter_mut()
            .for_each(|transition| transition.target = StateId::new(order.number(transition.target)));
        states.push(state);
    }
    Control { states, ..control }
}
