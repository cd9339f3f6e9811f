//! Finds the repetitions whose rounds are not read in the order of their first edges.
//!
//! A lookup takes the oldest edge. But where twins let a round begin with one of several lookups, the parser reads
//! all rounds of one kind first, unless the lookups share a queue. The derivation then has to be put in order.

use super::builder::Shape;
use crate::grammar::{Grammar, NonterminalId, Role, RuleId, Symbol};
use crate::predictive::copies::derive_alike;
use crate::predictive::flow::FIRST;
use crate::predictive::future::place_of_symbol;
use crate::predictive::stages::Outcome;
use crate::predictive::twins::goes_on;

/// Their rules that are not empty, as those of the given grammar, in rising order.
pub fn unsorted(outcome: &Outcome<'_>, shapes: &[Shape]) -> Vec<u32> {
    let attempt = &outcome.attempt;
    let grammar = attempt.reading.grammar;
    let has_several_beginnings = |round: NonterminalId| {
        let facts = &attempt.flow().places[place_of_symbol(grammar, Symbol::Nonterminal(round))].facts;
        let firsts = facts.iter().filter(|fact| fact.flags & FIRST != 0);
        let mut symbols: Vec<_> = firsts.map(|fact| attempt.flow().patterns.get(fact.pattern).symbol).collect();
        symbols.sort_unstable();
        let mut uses = shapes.iter().filter(|shape| symbols.contains(&Some(Symbol::Terminal(shape.label))));
        let is_in_one_queue = uses.clone().next().is_some_and(|first| {
            first.queue.iter().map(|&label| Some(Symbol::Terminal(label))).eq(symbols.iter().copied())
                && uses.all(|shape| shape.queue == first.queue && shape.wants == first.wants)
        });
        symbols.len() > 1 && !is_in_one_queue
    };
    if attempt.reading.looks.is_none() {
        return Vec::new();
    }
    let mut is_unsorted = vec![false; grammar.rules.len()];
    for rule in grammar.rule_ids() {
        if let Some((round, next)) = link(grammar, rule)
            && has_several_beginnings(round)
        {
            for rule in [rule, next] {
                is_unsorted[outcome.search.sources[rule.index()].index()] = true;
            }
        }
    }
    (0..).zip(is_unsorted).filter_map(|(rule, is_unsorted)| is_unsorted.then_some(rule)).collect()
}

/// If a rule is one round and then a loop of the same rounds on the same nodes: the round, and the loop's rule.
fn link(grammar: &Grammar, id: RuleId) -> Option<(NonterminalId, RuleId)> {
    let [round, rest] = &grammar.rules[id].literals[..] else { return None };
    let [again, end] = grammar.nonterminals[rest.callee()?].rules[..] else { return None };
    let [next_round, next_rest] = &grammar.rules[again].literals[..] else { return None };
    let round_symbol = round.callee()?;
    let is_link = matches!(grammar.left_side(id).role, Role::Repetition(_))
        && grammar.rules[end].literals.is_empty()
        && goes_on(grammar, again, next_rest)
        && [round, rest, next_round].iter().all(|literal| literal.nodes == next_rest.nodes)
        && derive_alike(grammar, round.symbol, next_round.symbol);
    is_link.then_some((round_symbol, again))
}
