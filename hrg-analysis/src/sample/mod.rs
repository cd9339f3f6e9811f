//! Random members of a grammar's language, of about a wanted size.
//!
//! A derivation is made from the top. Each nonterminal gets a share of the wanted edges, takes a rule that can have
//! that size, and deals what the rule does not need among the rule's nonterminals. What one cannot use goes to the next.

mod random;
mod sizes;

use crate::grammar::{Grammar, Literal, NonterminalId, RuleId, Symbol, TerminalId};
use random::Random;
use sizes::{Sizes, UNBOUNDED};

/// The most edges of a sample. It may have twice as many nodes.
pub const MAX_SIZE: usize = 100_000_000;

/// Samples that miss the wanted size are made again, up to this many edges in all.
const RETRY_EDGES: u64 = 4096;

/// After so many choices that led nowhere, weights are ignored, since they may all but forbid the way on.
const PATIENCE: usize = 16;

/// How many steps in a row may make no edge, beyond a few for each wanted edge.
const MAX_EMPTY_STEPS: u64 = 10_000_000;

/// A graph over a grammar's terminals.
#[derive(Clone, Debug, Default)]
pub struct Sample {
    /// How many nodes it has.
    pub nodes: u32,
    /// The label of each edge.
    pub labels: Vec<TerminalId>,
    /// The nodes of all edges, one edge after another.
    pub ports: Vec<u32>,
}

/// Makes samples of one grammar.
#[derive(Clone, Debug)]
pub struct Sampler<'g> {
    grammar: &'g Grammar,
    sizes: Sizes,
    random: Random,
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

impl<'g> Sampler<'g> {
    /// The same seed gives the same series of samples.
    pub fn new(grammar: &'g Grammar, seed: u64) -> Self {
        Self { grammar, sizes: Sizes::new(grammar), random: Random(seed) }
    }

    /// A member with about so many edges, or the limit that stands in the way.
    pub fn sample(&mut self, edges: usize) -> Result<Sample, String> {
        let bounds = self.sizes.nonterminals[self.grammar.start.index()];
        if self.sizes.endings[self.grammar.start.index()].is_none() {
            return Err("the grammar derives no graph".into());
        }
        let wanted = (edges as u64).min(bounds.most).max(bounds.least);
        if wanted > MAX_SIZE as u64 {
            return Err(format!("the sample would have {wanted} edges or more, and the limit is {MAX_SIZE}"));
        }
        let miss = |sample: &Sample| (sample.labels.len() as u64).abs_diff(wanted);
        let mut best = self.derive(wanted)?;
        for attempt in 0..(RETRY_EDGES / (wanted + 1)).clamp(3, 64) {
            if miss(&best) <= wanted / RETRY_EDGES {
                break;
            }
            // Samples tend to fall short, so every other attempt aims higher.
            let aim = wanted + if attempt % 2 == 1 { self.random.up_to(miss(&best)) } else { 0 };
            best = std::cmp::min_by_key(best, self.derive(aim.min(MAX_SIZE as u64))?, miss);
        }
        Ok(best)
    }

    fn derive(&mut self, wanted: u64) -> Result<Sample, String> {
        let mut growth = Growth { divisions: 8 * (wanted + 8), ..Growth::default() };
        let symbol = self.grammar.start;
        let extra = wanted - self.sizes.nonterminals[symbol.index()].least;
        growth.growable = usize::from(self.room(symbol) > 0);
        growth.pending.push(Pending { symbol, extra, empty_depth: 0 });
        let (mut nodes, mut empty_steps) = (Vec::new(), 0);
        while let Some(mut next) = growth.pending.pop() {
            let edges = growth.sample.labels.len();
            if growth.pending.len() < growth.fresh {
                (growth.idle, growth.fresh) = (0, growth.pending.len());
            }
            growth.growable -= usize::from(self.room(next.symbol) > 0);
            next.extra += std::mem::take(&mut growth.carried);
            let rule = self.choose(&next, &mut growth);
            self.apply(rule, &next, &mut growth, &mut nodes);
            empty_steps = if growth.sample.labels.len() > edges { 0 } else { empty_steps + 1 };
            if empty_steps > MAX_EMPTY_STEPS + 64 * wanted {
                return Err(format!("the derivation passes the limit of {MAX_EMPTY_STEPS} steps that make no edge"));
            }
            if growth.sample.nodes as usize > 2 * MAX_SIZE {
                return Err(format!("the sample has more than the limit of {} nodes", 2 * MAX_SIZE));
            }
        }
        Ok(growth.sample)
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
        let (mut chosen, mut nearest, mut total) = (ending, UNBOUNDED, 0.0);
        for &rule in usable {
            let bounds = self.sizes.rules[rule.index()];
            // Too few edges can be made up for later, so only the last chance may take too many.
            if bounds.least > share && (growth.growable > 0 || bounds.least > MAX_SIZE as u64) {
                continue;
            }
            let distance = share.abs_diff(share.min(bounds.most).max(bounds.least));
            if distance < nearest {
                (nearest, total) = (distance, 0.0);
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
        let (rule, sample) = (&self.grammar.rules[id], &mut growth.sample);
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
            (growth.idle, growth.fresh) = (0, growth.pending.len());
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
