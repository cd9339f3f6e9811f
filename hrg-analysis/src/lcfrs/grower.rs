//! Small derivations around a given rule, among which `example` looks for a conflict.
//!
//! A derivation takes the shortest way up to the start symbol and down to words, except for a few random detours.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::run::Node;
use super::system::{ProductionId, System, Use};

/// A larger derivation would be no use as an example.
const MAX_NODES: usize = 150;

/// In [`Node::children`]: not grown yet.
const OPEN: usize = usize::MAX;

/// Knuth's linear congruential generator, of whose bits only the high ones are good.
const MULTIPLIER: u64 = 6_364_136_223_846_793_005;
const INCREMENT: u64 = 1_442_695_040_888_963_407;
const LOW_BITS: u32 = 33;

pub(super) struct Grower<'a> {
    system: &'a System,
    by_lhs: Vec<Vec<ProductionId>>,
    uses: Vec<Vec<Use>>,
    /// The rule of each nonterminal's shortest yield.
    down: Vec<ProductionId>,
    /// The use of each nonterminal in the shortest sentence that has it. The start symbol needs none.
    up: Vec<Option<Use>>,
    /// The latest derivation.
    pub nodes: Vec<Node>,
    random: u64,
}

impl<'a> Grower<'a> {
    /// For a system in normal form, where each nonterminal has a yield and is reached.
    pub fn new(system: &'a System) -> Self {
        let mut lengths = Vec::new();
        let mut down = Vec::new();
        for shortest in system.shortest() {
            let (length, production) = shortest.expect("the normal form has only productive rules");
            lengths.push(length);
            down.push(production);
        }
        let by_lhs = system.by_lhs();
        let up = ways_up(system, &by_lhs, &lengths);
        Self { system, by_lhs, uses: system.uses(), down, up, nodes: Vec::new(), random: 1 }
    }

    /// A number below `bound`, from a fixed sequence, so that a grammar always gets the same message.
    pub fn pick(&mut self, bound: usize) -> usize {
        self.random = self.random.wrapping_mul(MULTIPLIER).wrapping_add(INCREMENT);
        (self.random >> LOW_BITS) as usize % bound
    }

    /// Fills `nodes` with a derivation that uses the rule `seed`, and gives its root, unless it grows too large.
    pub fn grow(&mut self, seed: ProductionId, detours: usize) -> Option<usize> {
        self.nodes.clear();
        let above = self.pick(detours + 1);
        let root = self.grow_up(seed, above);
        self.grow_down(detours - above).then_some(root)
    }

    /// Adds the seed and its ancestors, and gives the root.
    fn grow_up(&mut self, seed: ProductionId, mut detours: usize) -> usize {
        let mut top = self.add(seed);
        loop {
            let lhs = self.system.productions[self.nodes[top].production].lhs.index();
            let way = if detours > 0 && !self.uses[lhs].is_empty() {
                detours -= 1;
                let choice = self.pick(self.uses[lhs].len());
                Some(self.uses[lhs][choice])
            } else {
                self.up[lhs]
            };
            let Some(Use { production, place }) = way else { return top };
            let parent = self.add(production);
            self.nodes[parent].children[place] = top;
            top = parent;
        }
    }

    /// Grows every open child, and tells whether that came to an end.
    fn grow_down(&mut self, mut detours: usize) -> bool {
        for id in 0..MAX_NODES {
            let Some(node) = self.nodes.get(id) else { return true };
            for (place, child) in self.system.productions[node.production].children.iter().enumerate() {
                if self.nodes[id].children[place] == OPEN {
                    let lhs = child.nonterminal.index();
                    let choice = self.pick(self.by_lhs[lhs].len());
                    let strays = detours > 0 && self.pick(2) == 0;
                    detours -= usize::from(strays);
                    let production = if strays { self.by_lhs[lhs][choice] } else { self.down[lhs] };
                    self.nodes[id].children[place] = self.add(production);
                }
            }
        }
        false
    }

    fn add(&mut self, production: ProductionId) -> usize {
        let children = vec![OPEN; self.system.productions[production].children.len()];
        self.nodes.push(Node { production, children });
        self.nodes.len() - 1
    }
}

/// Dijkstra's algorithm from the start symbol, where the distance of a nonterminal is the number of words around it.
fn ways_up(system: &System, by_lhs: &[Vec<ProductionId>], lengths: &[usize]) -> Vec<Option<Use>> {
    let mut up = vec![None; lengths.len()];
    let mut settled = vec![false; lengths.len()];
    let mut pending = BinaryHeap::new();
    pending.push(Reverse((0_usize, System::START, None)));
    while let Some(Reverse((around, nonterminal, way))) = pending.pop() {
        if std::mem::replace(&mut settled[nonterminal.index()], true) {
            continue;
        }
        up[nonterminal.index()] = way;
        for &production in &by_lhs[nonterminal.index()] {
            let rule = &system.productions[production];
            let length = |place: usize| lengths[rule.children[place].nonterminal.index()];
            let whole = (0..rule.children.len()).map(length).fold(rule.word_count(), usize::saturating_add);
            for (place, child) in rule.children.iter().enumerate() {
                let around = around.saturating_add(whole - length(place));
                pending.push(Reverse((around, child.nonterminal, Some(Use { production, place }))));
            }
        }
    }
    up
}
