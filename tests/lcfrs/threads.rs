//! The thread automaton of Kallmeyer and Maier (section 2.2, with the steps of Figure 20), as an oracle.
//!
//! It shares nothing with the parsers. Its scan step takes whichever word the rule has, so one search finds every run
//! on every input up to some length.

use std::collections::BTreeMap;

/// A symbol of a left side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    Word(char),
    /// A daughter, and one of its components.
    Variable(usize, usize),
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// Nonterminal 0 is the start symbol.
    pub lhs: usize,
    pub components: Vec<Vec<Symbol>>,
    pub daughters: Vec<usize>,
    pub weight: f64,
}

impl Rule {
    pub fn words(&self) -> usize {
        self.components.iter().flatten().filter(|symbol| matches!(symbol, Symbol::Word(_))).count()
    }

    pub fn is_unit(&self) -> bool {
        self.daughters.len() == 1 && self.words() == 0
    }
}

/// An accepting run.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    /// By address, each thread's rule and the start and end of each of its components.
    pub threads: Vec<(usize, Vec<usize>)>,
    /// Whether it goes round a cycle of unit rules, so that there are infinitely many like it.
    pub cyclic: bool,
}

struct Thread {
    rule: usize,
    mother: Option<usize>,
    daughters: Vec<Option<usize>>,
    /// The computation point.
    component: usize,
    dot: usize,
    bounds: Vec<usize>,
}

struct Search<'a> {
    rules: &'a [Rule],
    store: Vec<Thread>,
    input: String,
    /// The words that the threads so far do not yet need, counting one for each daughter not called.
    spare: usize,
    cycles: usize,
    steps_left: usize,
    runs: BTreeMap<String, Vec<Run>>,
}

/// The runs on every input of up to `length` words that go round no cycle of unit rules twice. Gives nothing if the
/// search takes more than `steps`. Unit rules must be monotone.
pub fn runs(rules: &[Rule], length: usize, steps: usize) -> Option<BTreeMap<String, Vec<Run>>> {
    let (store, input, runs) = Default::default();
    let mut search = Search { rules, store, input, spare: length - 1, cycles: 0, steps_left: steps, runs };
    search.predict(None, 0, 0);
    (search.steps_left > 0).then_some(search.runs)
}

impl Search<'_> {
    /// Call and Predict: starts a thread for each rule of `nonterminal`, as a daughter of a mother.
    fn predict(&mut self, place: Option<(usize, usize)>, nonterminal: usize, component: usize) {
        let mother = place.map(|(mother, _)| mother);
        let above = std::iter::successors(mother, |&thread| self.store[thread].mother);
        let chain = above.map(|thread| &self.rules[self.store[thread].rule]).take_while(|rule| rule.is_unit());
        let rounds = chain.filter(|rule| rule.lhs == nonterminal).count();
        for (index, rule) in self.rules.iter().enumerate() {
            let needs = rule.words() + rule.daughters.len() - 1;
            if rule.lhs != nonterminal || needs > self.spare || rounds > 1 {
                continue;
            }
            let daughters = vec![None; rule.daughters.len()];
            let bounds = vec![0; 2 * rule.components.len()];
            let thread = self.store.len();
            self.store.push(Thread { rule: index, mother, daughters, component, dot: 0, bounds });
            place.inspect(|&(mother, daughter)| self.store[mother].daughters[daughter] = Some(thread));
            self.spare -= needs;
            self.cycles += rounds;
            self.resume(thread, component);
            self.spare += needs;
            self.cycles -= rounds;
            place.inspect(|&(mother, daughter)| self.store[mother].daughters[daughter] = None);
            self.store.pop();
        }
    }

    /// Resume: moves a thread to the front of a component.
    fn resume(&mut self, active: usize, component: usize) {
        let thread = &mut self.store[active];
        let before = (thread.component, thread.dot);
        thread.component = component;
        thread.dot = 0;
        thread.bounds[2 * component] = self.input.len();
        self.step(active);
        (self.store[active].component, self.store[active].dot) = before;
    }

    /// Moves a thread's dot over one symbol, and goes on with that thread.
    fn advance(&mut self, active: usize) {
        self.store[active].dot += 1;
        self.step(active);
        self.store[active].dot -= 1;
    }

    fn step(&mut self, active: usize) {
        let Some(left) = self.steps_left.checked_sub(1) else { return };
        self.steps_left = left;
        let thread = &mut self.store[active];
        let rule = &self.rules[thread.rule];
        match rule.components[thread.component].get(thread.dot) {
            // Scan.
            Some(&Symbol::Word(word)) => {
                self.input.push(word);
                self.advance(active);
                self.input.pop();
            }
            Some(&Symbol::Variable(daughter, component)) => match thread.daughters[daughter] {
                Some(suspended) => self.resume(suspended, component),
                None => self.predict(Some((active, daughter)), rule.daughters[daughter], component),
            },
            // Suspend, or at the root the goal.
            None => {
                thread.bounds[2 * thread.component + 1] = self.input.len();
                match thread.mother {
                    Some(mother) => self.advance(mother),
                    None => self.accept(),
                }
            }
        }
    }

    fn accept(&mut self) {
        let mut threads = Vec::new();
        let mut pending = vec![0];
        while let Some(thread) = pending.pop() {
            let thread: &Thread = &self.store[thread];
            threads.push((thread.rule, thread.bounds.clone()));
            pending.extend(thread.daughters.iter().rev().flatten());
        }
        self.runs.entry(self.input.clone()).or_default().push(Run { threads, cyclic: self.cycles > 0 });
    }
}
