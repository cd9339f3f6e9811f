//! Looks for an order of the right sides that passes, when the written one does not.
//!
//! The search is best first. It goes on from the orders with the fewest problems, and changes one rule at a time:
//! first those that have a part in a problem, and first to orders that read literals with known nodes early.

use super::attempt::Attempt;
use super::reading::{Orders, Reading};
use crate::grammar::{Grammar, Role, Rule, RuleId};
use crate::work::Work;
use crate::{Method, limits};
use hashbrown::HashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Right sides up to this length are tried in every order.
const SHORT: usize = 4;

/// An attempt that passes, with the start nodes of the one that failed.
pub fn search<'a>(failed: &Attempt<'a>, method: Method, work: &Work) -> Option<Attempt<'a>> {
    let grammar = failed.reading.grammar;
    let mut search = Search { bases: Vec::new(), queue: BinaryHeap::new() };
    let mut seen: HashSet<Orders> = HashSet::from([failed.reading.orders.clone()]);
    search.expand(failed, work);
    let mut next = Some(greedy_orders(&failed.reading));
    while let Some(orders) = next.take().or_else(|| search.pop()) {
        work.spend(grammar.rules.len()).ok().filter(|()| seen.len() <= limits::ORDERS)?;
        if seen.insert(orders.clone()) {
            let attempt = Attempt::new(Reading { orders, ..failed.reading.clone() }, method, true, work);
            if attempt.passes() {
                return Some(attempt);
            }
            search.expand(&attempt, work);
        }
    }
    None
}

struct Search {
    /// The orders that have been tried.
    bases: Vec<Orders>,
    queue: BinaryHeap<Reverse<Change>>,
}

/// Another order for one rule. The lowest is tried first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Change {
    priority: usize,
    /// The position of the orders that it changes.
    base: usize,
    rule: RuleId,
    order: Vec<u16>,
}

impl Search {
    fn pop(&mut self) -> Option<Orders> {
        let Reverse(Change { base, rule, order, .. }) = self.queue.pop()?;
        let mut orders = self.bases[base].clone();
        orders[rule.index()] = order;
        Some(orders)
    }

    fn expand(&mut self, attempt: &Attempt<'_>, work: &Work) {
        let grammar = attempt.reading.grammar;
        let involved: HashSet<RuleId> =
            attempt.problems.iter().flat_map(|problem| problem.rules(&attempt.control)).collect();
        let badness =
            involved.len() + if attempt.futures.is_none() { 2 } else { 0 } + attempt.problems.len().ilog2() as usize;
        let symbols: HashSet<_> = involved.iter().map(|&rule| grammar.rules[rule].symbol).collect();
        let known = known_nodes(&attempt.reading);
        for id in grammar.rule_ids().filter(|&id| may_reorder(grammar, id)) {
            let (Some(known), rule) = (&known[id.index()], &grammar.rules[id]) else { continue };
            let is_near =
                rule.literals.iter().any(|literal| literal.callee().is_some_and(|callee| symbols.contains(&callee)));
            let distance = match (involved.contains(&id), is_near || symbols.contains(&rule.symbol)) {
                (true, _) => 0,
                (_, true) => 3,
                _ if grammar.rules.len() > 20 => continue,
                _ => 8,
            };
            let orders = candidates(rule, known);
            if work.spend(orders.len() * rule.literals.len() * rule.literals.len().max(SHORT) / 2).is_err() {
                break;
            }
            for (rank, order) in orders.into_iter().enumerate() {
                let priority = 4 * badness + distance + rank;
                let base = self.bases.len();
                self.queue.push(Reverse(Change { priority, base, rule: id, order }));
            }
        }
        self.bases.push(attempt.reading.orders.clone());
    }
}

/// A repetition reads its round first, or its values would not come in input order.
fn may_reorder(grammar: &Grammar, rule: RuleId) -> bool {
    grammar.rules[rule].literals.len() > 1 && !matches!(grammar.left_side(rule).role, Role::Repetition(_))
}

/// Walks the rules from the start symbol on, each once, with the nodes that are known when it is first called.
/// `choose` gives its order.
fn walk(reading: &Reading<'_>, mut choose: impl FnMut(RuleId, &[bool]) -> Vec<u16>) {
    let grammar = reading.grammar;
    let start = super::control::start_bindings(reading).into_iter();
    let mut pending: Vec<(RuleId, Vec<bool>)> =
        start.map(|(rule, bind)| (rule, bind.iter().map(Option::is_some).collect())).collect();
    let mut seen = vec![false; grammar.nonterminals.len()];
    while let Some((rule, mut known)) = pending.pop() {
        known.resize(grammar.rules[rule].nodes.len(), false);
        for position in choose(rule, &known) {
            let literal = &grammar.rules[rule].literals[usize::from(position)];
            let ports: Vec<_> =
                literal.nodes.iter().map(|&node| std::mem::replace(&mut known[usize::from(node)], true)).collect();
            if let Some(callee) = literal.callee().filter(|callee| !std::mem::replace(&mut seen[callee.index()], true))
            {
                pending.extend(grammar.nonterminals[callee].rules.iter().map(|&rule| (rule, ports.clone())));
            }
        }
    }
}

fn known_nodes(reading: &Reading<'_>) -> Vec<Option<Vec<bool>>> {
    let mut all = vec![None; reading.orders.len()];
    walk(reading, |rule, known| {
        all[rule.index()] = Some(known.to_vec());
        reading.orders[rule.index()].clone()
    });
    all
}

/// Every rule in its greedy order at once, which mends a grammar that has the same fault in many places.
fn greedy_orders(reading: &Reading<'_>) -> Orders {
    let mut orders = reading.orders.clone();
    walk(reading, |rule, known| {
        orders[rule.index()] = greedy_order(reading.grammar, rule, known);
        orders[rule.index()].clone()
    });
    orders
}

/// The order that always reads the most promising literal next, when these nodes are known at first.
pub fn greedy_order(grammar: &Grammar, id: RuleId, known: &[bool]) -> Vec<u16> {
    let rule = &grammar.rules[id];
    if may_reorder(grammar, id) { greedy(rule, known, None) } else { (0..rule.literals.len() as u16).collect() }
}

/// How unpromising it is to read a literal next.
fn penalty(rule: &Rule, position: u16, known: &[bool]) -> usize {
    let literal = &rule.literals[usize::from(position)];
    let unknown = literal.nodes.iter().filter(|&&node| !known[usize::from(node)]).count();
    let is_adrift = unknown > 0 && unknown == literal.nodes.len();
    // Going on with the same nodes is best done last, where it is a loop.
    let goes_on =
        literal.callee() == Some(rule.symbol) && literal.nodes.iter().zip(0..).all(|(&node, port)| node == port);
    usize::from(goes_on)
        + usize::from(unknown > 0)
        + if is_adrift { 4 } else { 0 }
        + if literal.callee().is_some() { 2 } else { 0 }
}

fn learn(rule: &Rule, position: u16, known: &mut [bool]) {
    rule.literals[usize::from(position)].nodes.iter().for_each(|&node| known[usize::from(node)] = true);
}

fn greedy(rule: &Rule, known: &[bool], mut first: Option<usize>) -> Vec<u16> {
    let mut known = known.to_vec();
    let mut order = Vec::new();
    let mut remaining = (0..rule.literals.len() as u16).collect::<Vec<_>>();
    while let Some(best) =
        first.take().or_else(|| (0..remaining.len()).min_by_key(|&at| penalty(rule, remaining[at], &known)))
    {
        learn(rule, remaining[best], &mut known);
        order.push(remaining.remove(best));
    }
    order
}

/// Orders of one rule, the most promising first.
fn candidates(rule: &Rule, known: &[bool]) -> Vec<Vec<u16>> {
    let length = rule.literals.len();
    let mut orders = vec![Vec::new()];
    if length > SHORT {
        // Fewer for a long rule, each of whose greedy orders takes quadratic time.
        orders = (0..length.min(1 + 4096 / (length * length))).map(|first| greedy(rule, known, Some(first))).collect();
    } else {
        for position in 0..length as u16 {
            let inserted = |order: &Vec<u16>, at| [&order[..at], &[position], &order[at..]].concat();
            orders =
                orders.iter().flat_map(|order| (0..=order.len()).rev().map(move |at| inserted(order, at))).collect();
        }
    }
    orders.sort_by_cached_key(|order| {
        let mut known = known.to_vec();
        let penalties = order.iter().zip((1..=length).rev()).map(|(&position, weight)| {
            let penalty = penalty(rule, position, &known);
            learn(rule, position, &mut known);
            penalty * weight
        });
        penalties.sum::<usize>()
    });
    orders
}
