//! Joins repetitions whose rounds begin with the same label, for a recogniser.
//!
//! `(child(x, y) file(y))* (child(x, z) Dir(z))*` makes a parser walk the children of `x` twice, with a guard on each.
//! The order of a right side means nothing for its graphs, so one loop with both rounds has the same language. Its parser
//! reads each child once and then looks at what it is. Its derivations are others, so it serves only for the verdict.

use super::twins::goes_on;
use crate::grammar::{Grammar, Literal, NonterminalId, Rule, Symbol, TerminalId};
use crate::index::Numbering;

/// The grammar with such loops joined, if it has any. It has the same terminals.
pub fn joined(source: &Grammar) -> Option<Grammar> {
    // Each new nonterminal stands for one of the source, or for several loops.
    let mut symbols = Numbering::<Vec<NonterminalId>>::default();
    let mut grammar =
        Grammar { start: NonterminalId::new(symbols.number(vec![source.start])), ..source.without_rules() };
    while let Some(members) = symbols.values.get(grammar.nonterminals.len()).cloned() {
        let symbol = grammar.add_nonterminal(source.nonterminals[members[0]].clone());
        for (nth, &member) in members.iter().enumerate() {
            for &id in &source.nonterminals[member].rules {
                let rule = &source.rules[id];
                let mut literals = Vec::new();
                for (mut literal, mut callees) in grouped(source, rule) {
                    if members.len() > 1 && goes_on(source, id, &literal) {
                        callees.clone_from(&members);
                    }
                    if !callees.is_empty() {
                        literal.symbol = Symbol::Nonterminal(NonterminalId::new(symbols.number(callees)));
                    }
                    literals.push(literal);
                }
                // Joined loops need only one way to end.
                if nth == 0 || !literals.is_empty() {
                    grammar.add_rule(Rule { symbol, literals, ..rule.clone() });
                }
            }
        }
    }
    symbols.values.iter().any(|members| members.len() > 1).then_some(grammar)
}

/// The literals of a rule with their callees. Of loops that can be joined, the first stands for all.
fn grouped(grammar: &Grammar, rule: &Rule) -> Vec<(Literal, Vec<NonterminalId>)> {
    let mut groups: Vec<(Literal, Vec<NonterminalId>)> = Vec::new();
    for literal in &rule.literals {
        let label = first_label(grammar, literal);
        let joins = |(first, callees): &&mut (Literal, Vec<NonterminalId>)| {
            first.nodes == literal.nodes
                && first_label(grammar, first) == label
                && callees.iter().all(|&callee| Some(callee) != literal.callee())
        };
        match label.and_then(|_| groups.iter_mut().find(joins)) {
            Some((_, callees)) => callees.extend(literal.callee()),
            None => groups.push((literal.clone(), Vec::from_iter(literal.callee()))),
        }
    }
    groups
}

/// If a literal calls `Many -> Round Many | ()`, the label that the round begins with.
fn first_label(grammar: &Grammar, call: &Literal) -> Option<TerminalId> {
    let [again, end] = grammar.nonterminals[call.callee()?].rules[..] else { return None };
    let [round, rest] = &grammar.rules[again].literals[..] else { return None };
    let is_loop =
        round.callee() != call.callee() && goes_on(grammar, again, rest) && grammar.rules[end].literals.is_empty();
    let first = match round.callee() {
        Some(round) => grammar.rules[*grammar.nonterminals[round].rules.first()?].literals.first()?,
        None => round,
    };
    first.label().filter(|_| is_loop)
}
