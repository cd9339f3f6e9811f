//! One random derivation.
//!
//! A derivation is made from the top. Each nonterminal gets a share of the wanted edges, takes a rule that can have
//! that size, and deals what the rule does not need among the rule's nonterminals. What one cannot use goes to the next.

use super::graph::{MAX_SIZE, Sample};
use super::random::Random;
use super::references::Linker;
use super::sizes::{Sizes, UNBOUNDED};
use crate::grammar::{Grammar, Literal, NonterminalId, Role, RuleId, Symbol};

/// How often a call on a reference takes an earlier part, where other nonterminals can use its share.
const SHARING: f64 = 0.25;

/// After so many choices that led nowhere, weights are ignored, since they may all but forbid the way on.
const PATIENCE: usize = 16;

/// How many steps in a row may make no edge, beyond a few for each wanted edge.
const MAX_EMPTY_STEPS: u64 = 10_000_000;

/// Makes derivations by a grammar without merges.
pub(super) struct Grower<'g> {
    pub grammar: &'g Grammar,
    pub sizes: &'g Sizes,
    pub random: &'g mut Random,
}

/// A nonterminal that is still to be replaced.
struct Pending {
    symbol: NonterminalId,
    /// How many edges it is to have beyond its fewest.
    extra: u64,
    /// How many steps above it were to make no edge.
    empty_depth: u8,
}

/// The state of one derivation.
#[derive(Default)]
struct Growth {
    sample: Sample,
    /// How many edges it is to have.
    wanted: u64,
    pending: Vec<Pending>,
    /// The nodes of the pending nonterminals.
    arguments: Vec<u32>,
    /// How many of the pending nonterminals could have more than their fewest edges.
    growable: usize,
    /// Edges that an earlier nonterminal could not use.
    carried: u64,
    /// How many choices have led nowhere since the last that did not.
    idle: usize,
    /// The pending nonterminals below this height are older than those choices, and start afresh.
    fresh: usize,
    /// How many more times dividing a share counts as leading somewhere. Carried edges could be divided for ever.
    divisions: u64,
}

impl Growth {
    fn start_afresh(&mut self) {
        self.idle = 0;
        self.fresh = self.pending.len();
    }
}

impl<'g> Grower<'g> {
    /// The most edges that a derivation can have.
    pub fn most(&self) -> u64 {
        self.sizes.nonterminals[self.grammar.start.index()].most
    }

    /// A member of about so many edges, unless one of its references finds no node.
    pub fn derive(&mut self, wanted: u64) -> Result<Option<Sample>, String> {
        let mut growth = Growth { wanted, divisions: 8 * (wanted + 8), ..Growth::default() };
        let symbol = self.grammar.start;
        let extra = wanted - self.sizes.nonterminals[symbol.index()].least;
        growth.growable = usize::from(self.room(symbol) > 0);
        growth.pending.push(Pending { symbol, extra, empty_depth: 0 });
        let mut linker = Linker::new(self.grammar);
        let mut nodes = Vec::new();
        let mut empty_steps = 0;
        while let Some(mut next) = growth.pending.pop() {
            let edges = growth.sample.labels.len();
            if growth.pending.len() < growth.fresh {
                growth.start_afresh();
            }
            growth.growable -= usize::from(self.room(next.symbol) > 0);
            next.extra += std::mem::take(&mut growth.carried);
            if linker.as_mut().is_some_and(|linker| self.takes_earlier_part(linker, &next, &mut growth)) {
                continue;
            }
            let rule = self.choose(&next, &mut growth);
            self.apply(rule, &next, &mut growth, &mut nodes);
            if let Some(linker) = &mut linker {
                linker.applied(&self.grammar.rules[rule], &nodes, &growth.sample);
            }
            empty_steps = if growth.sample.labels.len() > edges { 0 } else { empty_steps + 1 };
            if empty_steps > MAX_EMPTY_STEPS + 64 * wanted {
                return Err(format!("the derivation passes the limit of {MAX_EMPTY_STEPS} steps that make no edge"));
            }
            if growth.sample.nodes as usize > 2 * MAX_SIZE {
                return Err(format!("the sample has more than the limit of {} nodes", 2 * MAX_SIZE));
            }
        }
        Ok(match linker {
            Some(linker) => linker.link(&growth.sample, self.random),
            None => Some(growth.sample),
        })
    }

    /// Whether the next nonterminal is called on a reference, and leaves its share to others.
    fn takes_earlier_part(&mut self, linker: &mut Linker<'_>, next: &Pending, growth: &mut Growth) -> bool {
        linker.close_down_to(growth.pending.len() + 1);
        if self.grammar.nonterminals[next.symbol].role != Role::Shared {
            return false;
        }
        let node = growth.arguments[growth.arguments.len() - 1];
        let wants_new = next.extra > 0 && (growth.growable == 0 || self.random.fraction() >= SHARING);
        if linker.call(next.symbol, node, growth.pending.len(), wants_new) {
            return false;
        }
        growth.arguments.pop();
        // The last chance to grow may have overdrawn its share. To hand that back would pay for one more call, for ever.
        let missing = growth.wanted.saturating_sub(growth.sample.labels.len() as u64);
        growth.carried = missing.min(next.extra + self.sizes.nonterminals[next.symbol.index()].least);
        true
    }

    fn room(&self, symbol: NonterminalId) -> u64 {
        self.sizes.nonterminals[symbol.index()].room()
    }

    /// One of the rules whose sizes come nearest to the share, by weight.
    fn choose(&mut self, next: &Pending, growth: &mut Growth) -> RuleId {
        let symbol = next.symbol.index();
        let usable = &self.sizes.usable[symbol];
        let ending = self.sizes.endings[symbol].unwrap_or(usable[0]);
        // Cycles of unit rules and of empty rules could go on for ever.
        if next.empty_depth > 2 || growth.idle > 4 * PATIENCE + 2 * self.sizes.usable.len() {
            return ending;
        }
        let share = self.sizes.nonterminals[symbol].least + next.extra;
        // An ending is too large only by its cyclic parts, which need no edges where earlier ones are taken.
        if next.extra == 0 && self.sizes.rules[ending.index()].least > share {
            return ending;
        }
        let mut chosen = ending;
        let mut nearest = UNBOUNDED;
        let mut total = 0.0;
        for &rule in usable {
            let bounds = self.sizes.rules[rule.index()];
            // Too few edges can be made up for later, so only the last chance may take too many.
            if bounds.least > share && (growth.growable > 0 || bounds.least > MAX_SIZE as u64) {
                continue;
            }
            let distance = share.abs_diff(share.min(bounds.most).max(bounds.least));
            if distance < nearest {
                nearest = distance;
                total = 0.0;
            }
            if distance == nearest {
                let weight = if growth.idle > PATIENCE { 1.0 } else { self.grammar.rules[rule].weight };
                total += weight;
                if self.random.fraction() * total <= weight {
                    chosen = rule;
                }
            }
        }
        growth.idle += usize::from(chosen != ending && share > 0);
        chosen
    }

    fn apply(&mut self, id: RuleId, next: &Pending, growth: &mut Growth, nodes: &mut Vec<u32>) {
        let rule = &self.grammar.rules[id];
        let sample = &mut growth.sample;
        nodes.clear();
        nodes.extend(growth.arguments.drain(growth.arguments.len() - self.grammar.left_side(id).arity..));
        let new = (rule.nodes.len() - nodes.len()) as u32;
        nodes.extend(sample.nodes..sample.nodes + new);
        sample.nodes += new;
        let nodes_of = |literal: &'g Literal| literal.nodes.iter().map(|&node| nodes[usize::from(node)]);

        let least = self.sizes.nonterminals[next.symbol.index()].least;
        let cost = self.sizes.rules[id.index()].least - least;
        for literal in &rule.literals {
            if let Symbol::Terminal(label) = literal.symbol {
                sample.labels.push(label);
                sample.ports.extend(nodes_of(literal));
                if self.grammar.terminals[label].undirected && self.random.up_to(1) == 1 {
                    let last = sample.ports.len() - 1;
                    sample.ports.swap(last - 1, last);
                }
            }
        }
        let first = growth.pending.len();
        let empty_depth = if least + next.extra == 0 { next.empty_depth.saturating_add(1) } else { 0 };
        for literal in rule.literals.iter().rev() {
            if let Some(symbol) = literal.callee() {
                growth.arguments.extend(nodes_of(literal));
                growth.growable += usize::from(self.room(symbol) > 0);
                growth.pending.push(Pending { symbol, extra: 0, empty_depth });
            }
        }
        growth.carried = self.deal(next.extra.saturating_sub(cost), &mut growth.pending[first..]);

        let children = &growth.pending[first..];
        let divides = growth.divisions > 0 && children.iter().filter(|child| child.extra > 0).count() > 1;
        growth.divisions -= u64::from(divides);
        if divides || cost > 0 || children.len() < rule.literals.len() {
            growth.start_afresh();
        }
    }

    /// Deals edges among nonterminals, and returns how many none has room for.
    fn deal(&mut self, mut edges: u64, children: &mut [Pending]) -> u64 {
        let unbounded = children.iter().filter(|child| self.room(child.symbol) == UNBOUNDED).count();
        let mut room_later = children.iter().map(|child| u128::from(self.room(child.symbol))).sum::<u128>();
        for child in children.iter_mut() {
            let room = self.room(child.symbol);
            if room != UNBOUNDED {
                room_later -= u128::from(room);
                let most = room.min(edges);
                let least = (u128::from(edges).saturating_sub(room_later) as u64).min(most);
                child.extra = least + self.random.up_to(most - least);
                edges -= child.extra;
            }
        }
        // The rest is cut at random points.
        let mut cuts: Vec<u64> = (1..unbounded).map(|_| self.random.up_to(edges)).collect();
        cuts.sort_unstable();
        for child in children.iter_mut().filter(|child| self.room(child.symbol) == UNBOUNDED) {
            child.extra = edges - cuts.pop().unwrap_or(0);
            edges -= child.extra;
        }
        edges
    }
}
