//! Finds copies of a block: literals that can trade all that they derive with the ones about to be read.
//!
//! In `e(x, a) e(x, b) T(a) T(b)`, the block `e(x, b) T(b)` is a copy of `e(x, a) T(a)`. Each node of a block either
//! *stays*, and is the very same node in the copy, or *moves*: it is created by its rule, has not been read, and has
//! all its literals in the block. Swapping the moving nodes, with all that is derived on them, turns a derivation
//! into another one of the same graph, and changes nothing that has been read.

use super::pattern::is_undirected;
use super::reading::{Reading, Site};
use crate::grammar::{Grammar, Literal, Node, NonterminalId, RuleId, Symbol};
use std::cell::Cell;

/// The most pairs of literals that are tried for one copy, and of nonterminals for one pair of literals.
const MOST_TRIES: usize = 200;

/// The literal that is about to be read, as the first of a block.
pub struct Leader<'a> {
    grammar: &'a Grammar,
    rule: RuleId,
    position: usize,
    /// For each node of the rule, whether it may move.
    may_move: Vec<bool>,
    /// Steps that have not been charged for.
    pub steps: Cell<usize>,
}

/// A literal that may be the first of a copy.
#[derive(Clone, Copy)]
pub struct Candidate<'a> {
    pub rule: RuleId,
    /// Its written position.
    pub position: usize,
    /// Whether it is undirected and taken the other way round.
    pub turned: bool,
    /// Where it is, unless it stands beside the leader.
    pub below: Option<Below<'a>>,
}

/// A rule that is applied somewhere below a literal of the leader's rule.
#[derive(Clone, Copy)]
pub struct Below<'a> {
    /// The written position of that literal.
    pub position: usize,
    /// The nodes of the leader's rule that its left side has.
    pub nodes: &'a [Node],
}

/// Each pair is something of the block and what it is in the copy.
#[derive(Clone, Default)]
struct Pairs {
    staying: Vec<(Node, Node)>,
    moving: Vec<(Node, Node)>,
    literals: Vec<(usize, usize)>,
}

impl<'a> Leader<'a> {
    pub fn new(reading: &Reading<'a>, (rule, dot): Site) -> Self {
        let grammar = reading.grammar;
        let mut may_move = vec![true; grammar.rules[rule].nodes.len()];
        may_move[..grammar.left_side(rule).arity].fill(false);
        for (_, literal) in reading.rest(rule, 0).take(dot) {
            literal.nodes.iter().for_each(|&node| may_move[usize::from(node)] = false);
        }
        Self { grammar, rule, position: reading.position(rule, dot), may_move, steps: Cell::new(1 + dot) }
    }

    fn literal(&self) -> &'a Literal {
        &self.grammar.rules[self.rule].literals[self.position]
    }

    /// Whether a copy can be derived from a nonterminal with these nodes.
    pub fn fits_below(&self, nodes: &[Node]) -> bool {
        self.literal().nodes.iter().all(|node| self.may_move[usize::from(*node)] || nodes.contains(node))
    }

    /// Whether the leader is an undirected edge, and its rule is the same with the edge's ends swapped.
    pub fn is_symmetric(&self) -> bool {
        self.has_copy(Candidate { rule: self.rule, position: self.position, turned: true, below: None })
    }

    /// Whether the candidate is to a copy what the leader is to its block.
    pub fn has_copy(&self, candidate: Candidate<'_>) -> bool {
        let mut search = Search { leader: self, candidate, tries: 0 };
        let first = search.pair(&Pairs::default(), self.position, candidate.position, candidate.turned);
        let is_found = first.is_some_and(|pairs| search.complete(&pairs));
        self.steps.set(self.steps.get() + search.tries);
        is_found
    }
}

struct Search<'a> {
    leader: &'a Leader<'a>,
    candidate: Candidate<'a>,
    tries: usize,
}

impl Search<'_> {
    /// Extends the pairs by two literals, if they agree with them.
    fn pair(&mut self, pairs: &Pairs, own: usize, other: usize, turned: bool) -> Option<Pairs> {
        let grammar = self.leader.grammar;
        let own_literal = &grammar.rules[self.leader.rule].literals[own];
        let other_literal = &grammar.rules[self.candidate.rule].literals[other];
        self.tries += 1;
        if turned && !is_undirected(grammar, own_literal.symbol)
            || !derive_alike(grammar, own_literal.symbol, other_literal.symbol)
        {
            return None;
        }
        let mut pairs = pairs.clone();
        pairs.literals.push((own, other));
        for (port, &node) in own_literal.nodes.iter().enumerate() {
            let image = other_literal.nodes[port ^ usize::from(turned)];
            match pairs.staying.iter().chain(&pairs.moving).find(|pair| pair.0 == node || pair.1 == image) {
                Some(&known) if known == (node, image) => {}
                Some(_) => return None,
                None if self.outer_node(image) == Some(node) => pairs.staying.push((node, image)),
                None if self.leader.may_move[usize::from(node)] && self.may_move(image) => {
                    pairs.moving.push((node, image));
                }
                None => return None,
            }
        }
        Some(pairs)
    }

    /// Which node of the leader's rule a node of the candidate's rule is.
    fn outer_node(&self, node: Node) -> Option<Node> {
        self.candidate.below.map_or(Some(node), |below| below.nodes.get(usize::from(node)).copied())
    }

    fn may_move(&self, node: Node) -> bool {
        match self.candidate.below {
            Some(below) => usize::from(node) >= below.nodes.len(),
            None => self.leader.may_move[usize::from(node)],
        }
    }

    /// Whether the literals on the moving nodes can all be paired.
    fn complete(&mut self, pairs: &Pairs) -> bool {
        let own_literals = &self.leader.grammar.rules[self.leader.rule].literals;
        let other_literals = &self.leader.grammar.rules[self.candidate.rule].literals;
        let is_own_open = |&position: &usize| {
            pairs.moving.iter().any(|pair| own_literals[position].nodes.contains(&pair.0))
                && pairs.literals.iter().all(|pair| pair.0 != position)
        };
        let is_other_open = |&position: &usize| {
            pairs.moving.iter().any(|pair| other_literals[position].nodes.contains(&pair.1))
                && pairs.literals.iter().all(|pair| pair.1 != position)
        };
        self.tries += (own_literals.len() + other_literals.len()) / 8;
        let mut others = (0..other_literals.len()).filter(is_other_open);
        let Some(own) = (0..own_literals.len()).find(is_own_open) else {
            return others.next().is_none() && self.can_swap(pairs);
        };
        others.flat_map(|other| [(other, false), (other, true)]).any(|(other, turned)| {
            self.tries < MOST_TRIES && self.pair(pairs, own, other, turned).is_some_and(|pairs| self.complete(&pairs))
        })
    }

    /// A block cannot trade places with a part of itself. It can with all of itself, which is a symmetry of its rule.
    fn can_swap(&self, pairs: &Pairs) -> bool {
        let is_in_block = |position: usize| pairs.literals.iter().any(|pair| pair.0 == position);
        if let Some(below) = self.candidate.below {
            return !is_in_block(below.position);
        }
        let shared = pairs.literals.iter().filter(|pair| is_in_block(pair.1)).count();
        shared == 0 || shared == pairs.literals.len()
    }
}

/// Whether two symbols are the same, or have the same rules but for the names of nonterminals.
pub fn derive_alike(grammar: &Grammar, first: Symbol, second: Symbol) -> bool {
    let mut assumed: Vec<(NonterminalId, NonterminalId)> = Vec::new();
    let mut pending = vec![(first, second)];
    while let Some(pair) = pending.pop() {
        match pair {
            (first, second) if first == second => {}
            (Symbol::Nonterminal(first), Symbol::Nonterminal(second)) if assumed.contains(&(first, second)) => {}
            (Symbol::Nonterminal(first), Symbol::Nonterminal(second)) if assumed.len() < MOST_TRIES => {
                assumed.push((first, second));
                let first = &grammar.nonterminals[first];
                let second = &grammar.nonterminals[second];
                if first.arity != second.arity || first.rules.len() != second.rules.len() {
                    return false;
                }
                for (&own, &other) in first.rules.iter().zip(&second.rules) {
                    let own = &grammar.rules[own].literals;
                    let other = &grammar.rules[other].literals;
                    if own.len() != other.len() || own.iter().zip(other).any(|(own, other)| own.nodes != other.nodes) {
                        return false;
                    }
                    pending.extend(own.iter().zip(other).map(|(own, other)| (own.symbol, other.symbol)));
                }
            }
            _ => return false,
        }
    }
    true
}
