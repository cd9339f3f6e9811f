//! One method on one reading of a grammar: states, futures, and then the checks.

use super::automaton;
use super::choice::{self, Choice};
use super::control::{Control, StateId};
use super::decision::{Decision, Shift};
use super::flow::Flow;
use super::future::Futures;
use super::problem::Problem;
use super::reading::Reading;
use super::threaded;
use super::triggers;
use crate::Method;
use crate::work::Work;

/// The outcome. The grammar passes if there are no problems, and then there is a decision for every state.
#[derive(Debug)]
pub struct Attempt<'a> {
    pub reading: Reading<'a>,
    /// It has no states if building them failed.
    pub control: Control,
    pub futures: Option<Futures>,
    pub decisions: Vec<Decision>,
    pub problems: Vec<Problem>,
}

impl<'a> Attempt<'a> {
    /// Analyses a reading. Unless it is to be `thorough`, it stops at the first state that has a problem.
    pub fn new(reading: Reading<'a>, method: Method, thorough: bool, work: &Work) -> Self {
        let mut attempt =
            Self { reading, control: Control::default(), futures: None, decisions: Vec::new(), problems: Vec::new() };
        if let Err(problem) = attempt.run(method, thorough, work)
            && attempt.problems.is_empty()
        {
            attempt.problems.push(problem);
        }
        attempt
    }

    pub fn passes(&self) -> bool {
        self.problems.is_empty()
    }

    /// The flow of an attempt that got as far as the checks.
    pub fn flow(&self) -> &Flow {
        &self.futures.as_ref().expect("the checks had futures").flow
    }

    fn run(&mut self, method: Method, thorough: bool, work: &Work) -> Result<(), Problem> {
        let reading = &self.reading;
        work.spend(20 + 3 * reading.grammar.rules.len())?;
        self.control =
            if method == Method::Ptd { threaded::build(reading, work) } else { automaton::build(reading, work) }?;
        let futures = self.futures.insert(Futures::new(reading, &self.control, work)?);
        for id in self.control.state_ids() {
            self.decisions.push(decide(reading, futures, &self.control, id, &mut self.problems));
            futures.flow.charge(work)?;
            if !thorough && !self.problems.is_empty() {
                break;
            }
        }
        Ok(())
    }
}

fn decide(
    reading: &Reading<'_>,
    futures: &mut Futures,
    control: &Control,
    id: StateId,
    problems: &mut Vec<Problem>,
) -> Decision {
    let state = &control.states[id];
    let triggers = triggers::order(reading, futures, state).unwrap_or_else(|cycle| {
        problems.push(Problem::Conflict(id, cycle));
        Vec::new()
    });
    let mut shifts = vec![None; state.items.len()];
    let mut of_transitions = vec![None; state.transitions.len()];
    for (index, item) in state.items.iter().enumerate() {
        let Some(literal) = reading.literal(item.rule, item.dot) else {
            problems.extend(
                item.bind.iter().position(Option::is_none).map(|node| Problem::Unbound(id, index, node as u16)),
            );
            continue;
        };
        if literal.callee().is_some() {
            continue;
        }
        let lookups = match item.transition {
            Some(index) => {
                of_transitions[index].get_or_insert_with(|| triggers::shifted(reading, futures, state, index)).clone()
            }
            None => Vec::from_iter(
                reading.pattern(item.rule, item.dot, &item.bind).map(|own| futures.flow.patterns.add(own)),
            ),
        };
        match choice::judge(reading, futures, item, &lookups) {
            Choice::Matters(lookup, rival) => problems.push(Problem::Choice { state: id, item: index, lookup, rival }),
            Choice::Turned(lookup) => problems.push(Problem::Turned { state: id, item: index, lookup }),
            choice => shifts[index] = Some(Shift { lookup: lookups[0].into(), newest_first: choice == Choice::Newest }),
        }
    }
    Decision { triggers, shifts }
}
