//! Finds a short sentence of the language on which the parser meets a conflict.
//!
//! A path through the automaton is not enough, since it need not extend to a sentence whose components agree. So this
//! grows small derivations around the rules in conflict, and replays them.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use hashbrown::HashMap;
use hrg_lcfrs::{Action, Table};

use super::automaton::Automaton;
use super::run::{self, Move, Node};
use super::segments::{Label, Segments};
use super::system::System;
use super::table::Conflict;
use super::{Plan, StateId, WordId};

const ATTEMPTS: usize = 1_500;
const MAX_NODES: usize = 150;

/// Where a conflict shows.
#[derive(Clone, Debug)]
pub struct Example {
    /// The conflict.
    pub conflict: Conflict,
    /// A sentence, or if there is no `right` action, the symbols that lead to the conflict's state.
    pub labels: Vec<Label>,
    /// How many of them are read when the parser must choose.
    pub position: usize,
    /// The action that leads to acceptance, if a sentence was found. There may be none if only the coarseness of
    /// Follow makes the conflict.
    pub right: Option<Action>,
}

/// The shortest example found for any conflict of a plan that has some.
pub fn example(plan: &Plan, automaton: &Automaton, table: &Table) -> Example {
    let (system, conflicts) = (&plan.normal.system, &plan.conflicts);
    let mut grower = Grower::new(system);
    let mut best: Option<(Vec<WordId>, usize, Conflict, Action)> = None;
    for attempt in 0..ATTEMPTS {
        let Conflict { state, lookahead } = conflicts[grower.pick(conflicts.len())];
        let kernel = &automaton.states[state.index()].kernel.items;
        let reduced = table.all_actions(state.0, lookahead).filter_map(|action| match action {
            Action::Reduce(segment) => Some(segment as usize),
            _ => None,
        });
        let seeds: Vec<usize> = reduced.chain(kernel.iter().map(|item| item.segment.index())).collect();
        let seed = automaton.segments.all[seeds[grower.pick(seeds.len())]].production;
        let Some(root) = grower.grow(seed, attempt % 8) else { continue };
        let moves = run::moves(system, &automaton.segments, &grower.nodes, root);
        if plan.language.gaps && !has_gaps(&automaton.segments, &moves) {
            continue;
        }
        let played = run::replay((table, &automaton.segments), &moves);
        let last = played.last().map(|step| Conflict { state: step.target, lookahead: table.end() });
        let cells = played.iter().map(|step| Conflict { state: step.state, lookahead: step.lookahead }).chain(last);
        if let Some((step, conflict)) = cells.enumerate().find(|(_, cell)| conflicts.binary_search(cell).is_ok()) {
            let position = moves[..step].iter().filter(|step| matches!(step, Move::Shift(_))).count();
            let right = played.get(step).map_or(Action::Accept, |played| match played.step {
                Move::Shift(_) => Action::Shift(played.target.0),
                Move::Reduce(segment, _) => Action::Reduce(segment.0),
            });
            let found = (run::sentence(&moves), position, conflict, right);
            if best.as_ref().is_none_or(|best| (found.0.len(), &found) < (best.0.len(), best)) {
                best = Some(found);
            }
        }
    }
    if let Some((words, position, conflict, right)) = best {
        return Example {
            conflict,
            labels: words.into_iter().map(Label::Word).collect(),
            position,
            right: Some(right),
        };
    }
    let labels = path_to(automaton, conflicts[0].state);
    Example { conflict: conflicts[0], position: labels.len(), labels, right: None }
}

/// Whether a word stands between any two components of a node.
fn has_gaps(segments: &Segments, moves: &[Move]) -> bool {
    // Where each symbol on the stack starts, and where the latest component of each node ends.
    let (mut starts, mut ends, mut position) = (Vec::new(), HashMap::new(), 0);
    moves.iter().all(|step| {
        let Move::Reduce(segment, node) = *step else {
            starts.push(position);
            position += 1;
            return true;
        };
        starts.truncate(starts.len() + 1 - segments[segment].labels.len());
        ends.insert(node, position) != starts.last().copied()
    })
}

/// The labels on a shortest path to `goal`.
fn path_to(automaton: &Automaton, goal: StateId) -> Vec<Label> {
    let mut came_from = vec![None; automaton.states.len()];
    let mut pending = VecDeque::from([StateId(0)]);
    while let Some(state) = pending.pop_front() {
        for edge in &automaton.states[state.index()].transitions {
            if came_from[edge.target.index()].is_none() {
                came_from[edge.target.index()] = Some((state, edge.label));
                pending.push_back(edge.target);
            }
        }
    }
    let back = std::iter::successors(came_from[goal.index()], |(state, _)| came_from[state.index()]);
    let mut labels: Vec<Label> = back.map(|(_, label)| label).collect();
    labels.reverse();
    labels
}

/// Grows derivations that take the shortest way except at a few random places.
struct Grower<'a> {
    system: &'a System,
    by_lhs: Vec<Vec<usize>>,
    uses: Vec<Vec<(usize, usize)>>,
    /// The rule of each nonterminal's shortest yield.
    down: Vec<usize>,
    /// The use of each nonterminal in the shortest sentence that has it. The start symbol needs none.
    up: Vec<Option<(usize, usize)>>,
    nodes: Vec<Node>,
    random: u64,
}

impl<'a> Grower<'a> {
    fn new(system: &'a System) -> Self {
        let (lengths, down): (Vec<usize>, _) = system.shortest().into_iter().map(Option::unwrap_or_default).unzip();
        let by_lhs = system.by_lhs();
        let (mut up, mut settled) = (vec![None; lengths.len()], vec![false; lengths.len()]);
        let mut pending = BinaryHeap::from([Reverse((0_usize, System::START, None))]);
        while let Some(Reverse((around, nonterminal, way))) = pending.pop() {
            if std::mem::replace(&mut settled[nonterminal.index()], true) {
                continue;
            }
            up[nonterminal.index()] = way;
            for &index in &by_lhs[nonterminal.index()] {
                let rule = &system.productions[index];
                let length = |place: usize| lengths[rule.children[place].nonterminal.index()];
                let whole = (0..rule.children.len()).map(length).fold(rule.word_count(), usize::saturating_add);
                for (place, child) in rule.children.iter().enumerate() {
                    let around = around.saturating_add(whole - length(place));
                    pending.push(Reverse((around, child.nonterminal, Some((index, place)))));
                }
            }
        }
        Self { system, by_lhs, uses: system.uses(), down, up, nodes: Vec::new(), random: 1 }
    }

    /// A number below `bound`, from a fixed sequence, so that a grammar always gets the same message.
    fn pick(&mut self, bound: usize) -> usize {
        self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.random >> 33) as usize % bound
    }

    /// Whether to spend one of the `detours` left.
    fn strays(&mut self, detours: &mut usize) -> bool {
        let strays = *detours > 0 && self.pick(2) == 0;
        *detours -= usize::from(strays);
        strays
    }

    fn add(&mut self, production: usize) -> usize {
        let children = vec![usize::MAX; self.system.productions[production].children.len()];
        self.nodes.push(Node { production, children });
        self.nodes.len() - 1
    }

    /// Fills `nodes` with a derivation that uses the rule `seed`, and gives its root, unless it grows too large.
    fn grow(&mut self, seed: usize, detours: usize) -> Option<usize> {
        self.nodes.clear();
        let mut above = self.pick(detours + 1);
        let mut below = detours - above;
        let mut root = self.add(seed);
        loop {
            let lhs = self.system.productions[self.nodes[root].production].lhs.index();
            let way = if above > 0 && !self.uses[lhs].is_empty() {
                above -= 1;
                let choice = self.pick(self.uses[lhs].len());
                Some(self.uses[lhs][choice])
            } else {
                self.up[lhs]
            };
            let Some((production, place)) = way else { break };
            let parent = self.add(production);
            self.nodes[parent].children[place] = std::mem::replace(&mut root, parent);
        }
        for id in 0..MAX_NODES {
            let Some(node) = self.nodes.get(id) else { return Some(root) };
            for (place, child) in self.system.productions[node.production].children.iter().enumerate() {
                if self.nodes[id].children[place] == usize::MAX {
                    let lhs = child.nonterminal.index();
                    let choice = self.pick(self.by_lhs[lhs].len());
                    let production = if self.strays(&mut below) { self.by_lhs[lhs][choice] } else { self.down[lhs] };
                    self.nodes[id].children[place] = self.add(production);
                }
            }
        }
        None
    }
}
