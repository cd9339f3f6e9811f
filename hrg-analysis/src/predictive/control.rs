//! The finite control of a parser, in one form for both methods.
//!
//! For PSR a state is one of the deterministic automaton (PSR paper, Definition 7.4). For PTD it is a nonterminal
//! with a profile (PTD paper, Definition 8), and holds an item for every position of every threaded rule.

use super::pattern::{End, Param, Pattern};
use super::reading::Reading;
use crate::grammar::{RuleId, Symbol};
use crate::index::index;
use std::rc::Rc;

index! {
    /// A state.
    StateId for State
}

index! {
    /// Stands for all that may be read once an item's rule is complete. Items that were called alike share it.
    ContextId for
}

/// The parameter for each node of a rule that has been read.
pub type Mapping = Rc<[Option<Param>]>;

/// A rule with a dot, and its parameter mapping (Definition 7.1).
#[derive(Clone, Debug)]
pub struct Item {
    pub rule: RuleId,
    /// How many literals have been read.
    pub dot: usize,
    pub bind: Mapping,
    pub context: ContextId,
    /// The transition for the literal after the dot. With PTD, only a nonterminal has one.
    pub transition: Option<usize>,
}

/// With PSR, the step over a literal. With PTD, a call.
#[derive(Clone, Debug)]
pub struct Transition {
    pub symbol: Symbol,
    /// The literal as the source sees it. Its new nodes are numbered on from the source's parameters.
    pub pattern: Pattern,
    pub target: StateId,
    /// Where each parameter of the target comes from.
    pub sources: Vec<Param>,
    /// With PSR, each item that takes the step, and what it becomes in the target.
    pub items: Vec<(usize, usize)>,
    /// For a nonterminal, the context of the rules that are called.
    pub callee: Option<ContextId>,
}

impl Transition {
    /// What the target makes of the source's first `count` parameters.
    pub fn renaming(&self, count: usize) -> Vec<End> {
        let mut renaming = vec![End::Read; count];
        for (param, &source) in (0..).zip(&self.sources) {
            if let Some(end) = renaming.get_mut(usize::from(source)) {
                *end = End::Param(param);
            }
        }
        renaming
    }
}

/// One move among which a state chooses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Trigger {
    /// Read an edge by this transition.
    Shift(usize),
    /// Complete this item.
    Reduce(usize),
    /// Take the alternative that this item begins.
    Expand(usize),
}

/// A state.
#[derive(Clone, Debug, Default)]
pub struct State {
    pub params: usize,
    pub items: Vec<Item>,
    pub transitions: Vec<Transition>,
    pub triggers: Vec<Trigger>,
}

impl State {
    /// The items for which a trigger is the right move.
    pub fn items_of(&self, trigger: &Trigger) -> Vec<usize> {
        match *trigger {
            Trigger::Shift(transition) => self.transitions[transition].items.iter().map(|&(item, _)| item).collect(),
            Trigger::Reduce(item) | Trigger::Expand(item) => vec![item],
        }
    }
}

/// All states. The first is the initial one, and the first context is that of the start symbol.
#[derive(Clone, Debug, Default)]
pub struct Control {
    pub states: Vec<State>,
    pub contexts: usize,
    /// Whether it is that of a top-down parser.
    pub top_down: bool,
}

impl Control {
    pub fn new_context(&mut self) -> ContextId {
        self.contexts += 1;
        ContextId::new(self.contexts - 1)
    }

    pub fn state_ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }
}

/// The start symbol's rules, each with its start nodes bound.
pub fn start_bindings(reading: &Reading<'_>) -> Vec<(RuleId, Vec<Option<Param>>)> {
    let grammar = reading.grammar;
    let bindings = grammar.nonterminals[grammar.start].rules.iter().enumerate().map(|(alternative, &rule)| {
        let mut bind = vec![None; grammar.rules[rule].nodes.len()];
        (0..).zip(&reading.start_nodes).for_each(|(param, nodes)| bind[usize::from(nodes[alternative])] = Some(param));
        (rule, bind)
    });
    bindings.collect()
}

/// The rules of a called nonterminal, each with the known ports bound.
pub fn call_bindings(reading: &Reading<'_>, call: &Pattern) -> Vec<(RuleId, Vec<Option<Param>>)> {
    let Some(Symbol::Nonterminal(callee)) = call.symbol else { return Vec::new() };
    let known = || call.ends.iter().map(|end| if let End::Param(param) = *end { Some(param) } else { None });
    let bindings = reading.grammar.nonterminals[callee].rules.iter().map(|&rule| {
        (rule, known().chain(std::iter::repeat(None)).take(reading.grammar.rules[rule].nodes.len()).collect())
    });
    bindings.collect()
}
