//! Lowers `x = y`, and calls that name a node twice, to variants in which different names are different nodes.
//!
//! A variant of a nonterminal is for the derivations that merge its ports in one way, in a graph where they end up
//! merged in another, coarser way. It has one port for each group of the latter. Every derivation fixes both groupings
//! at each of its steps, so derivations correspond one to one, and weights and counts stay as they are.

use super::groupings::{Effort, Grouping, Groupings};
use super::repetition;
use super::rewriting::{Rewriting, record};
use crate::Grammar;
use crate::grammar::{Aside, Demand, Literal, Nonterminal, NonterminalId, Role, Rule, RuleId, Symbol};
use crate::syntax::{Parsed, Repeat};
use hashbrown::HashMap;
use hrg_tables::recipes::{Pick, Recipe};
use std::sync::Arc;

const PURPOSE: &str = "merged nodes";

pub(super) fn is_needed(grammar: &Grammar) -> bool {
    let names_twice = |literal: &Literal| {
        let nodes = &literal.nodes;
        literal.callee().is_some() && (1..nodes.len()).any(|port| nodes[..port].contains(&nodes[port]))
    };
    grammar.rules.iter().any(|rule| rule.merges().next().is_some() || rule.literals.iter().any(names_twice))
}

pub(super) fn lower(source: &Arc<Grammar>) -> Parsed<Rewriting> {
    let mut effort = Effort::new("to find the ways in which nodes are merged");
    let groupings = Groupings::new(source, source.rule_ids().collect(), own_merges, &mut effort)?;
    let mut pass = Pass {
        source,
        groupings: &groupings,
        effort,
        out: Rewriting::new(source),
        numbers: HashMap::new(),
        pending: Vec::new(),
    };
    let none = Grouping::apart(0);
    pass.out.grammar.start = pass.variant(Variant { symbol: source.start, below: none.clone(), finally: none });
    let mut done = 0;
    while let Some((id, variant)) = pass.pending.get(done).cloned() {
        pass.define(id, &variant)?;
        done += 1;
    }
    Ok(pass.out)
}

fn own_merges(rule: &Rule) -> Grouping {
    Grouping::apart(rule.nodes.len()).with_pairs(rule.merges().map(|(nodes, _)| nodes))
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Variant {
    symbol: NonterminalId,
    /// The ports that its own derivation merges.
    below: Grouping,
    /// The ports that are one node in the graph.
    finally: Grouping,
}

/// One way for a rule's callees to merge their ports.
#[derive(Clone)]
struct Choice<'a> {
    /// What the rule then merges.
    merged: Grouping,
    /// What each callee merges.
    below: Vec<&'a Grouping>,
}

struct Pass<'a> {
    source: &'a Grammar,
    groupings: &'a Groupings,
    effort: Effort,
    out: Rewriting,
    numbers: HashMap<Variant, NonterminalId>,
    /// Every variant that is called, in order of first call.
    pending: Vec<(NonterminalId, Variant)>,
}

impl<'a> Pass<'a> {
    fn variant(&mut self, variant: Variant) -> NonterminalId {
        if let Some(&id) = self.numbers.get(&variant) {
            return id;
        }
        let origin = self.out.origin(Symbol::Nonterminal(variant.symbol), variant.finally.0.iter().copied().map(Some));
        let written = self.source.nonterminals[variant.symbol].clone();
        let id = self.out.grammar.add_nonterminal(Nonterminal { arity: variant.finally.groups(), origin, ..written });
        self.numbers.insert(variant.clone(), id);
        self.pending.push((id, variant));
        id
    }

    fn define(&mut self, id: NonterminalId, variant: &Variant) -> Parsed<()> {
        let written = &self.source.nonterminals[variant.symbol];
        let is_list = matches!(written.role, Role::Repetition(Repeat::Any | Repeat::AtLeastOnce));
        if is_list && !variant.below.is_apart() {
            self.out.grammar.nonterminals[id].role = Role::Round;
            return self.define_merging_list(id, variant);
        }
        for &rule in &written.rules {
            for choice in self.choices(rule, &variant.below)? {
                self.add_rule(id, rule, &choice, &variant.finally);
                self.out.check_growth(self.source.rules[rule].span, PURPOSE)?;
            }
        }
        // Methods rely on the form of a repetition, which one that has lost an alternative no longer has.
        let nonterminal = &mut self.out.grammar.nonterminals[id];
        if matches!(written.role, Role::Repetition(_)) && nonterminal.rules.len() != written.rules.len() {
            nonterminal.role = Role::Round;
        }
        Ok(())
    }

    /// The ways in which a rule merges the ports of its left side exactly as wanted.
    fn choices(&mut self, id: RuleId, wanted: &Grouping) -> Parsed<Vec<Choice<'a>>> {
        let rule = &self.source.rules[id];
        let ports = |merged: &Grouping| merged.front(wanted.0.len());
        let mut choices = vec![Choice { merged: own_merges(rule), below: Vec::new() }];
        for (literal, callee) in rule.literals.iter().filter_map(|literal| Some((literal, literal.callee()?))) {
            let mut longer = Vec::new();
            for choice in &choices {
                for below in self.groupings.of(callee) {
                    self.effort.spend(rule.nodes.len() + choice.below.len(), rule.span)?;
                    let merged = choice.merged.with(&literal.nodes, below);
                    if wanted.with_front(&ports(&merged)) == *wanted {
                        longer.push(Choice { merged, below: [&choice.below[..], &[below]].concat() });
                    }
                }
            }
            choices = longer;
        }
        choices.retain(|choice| ports(&choice.merged) == *wanted);
        Ok(choices)
    }

    fn add_rule(&mut self, symbol: NonterminalId, id: RuleId, choice: &Choice<'_>, ports: &Grouping) {
        let rule = &self.source.rules[id];
        // Groups are numbered in order of first appearance, so those of the left side come first, as a rule's nodes do.
        let merged = choice.merged.with_front(ports);
        let renamed = |literal: &Literal| Literal {
            nodes: literal.nodes.iter().map(|&node| merged.of(node)).collect(),
            ..literal.clone()
        };
        let mut literals: Vec<_> = rule.literals.iter().map(renamed).collect();
        let calls = literals.iter_mut().zip(&rule.literals).filter_map(|(new, old)| Some((new, old, old.callee()?)));
        for ((call, written, callee), &below) in calls.zip(&choice.below) {
            let finally = merged.at(&written.nodes);
            call.nodes = finally.firsts().into_iter().map(|port| call.nodes[port]).collect();
            call.symbol = Symbol::Nonterminal(self.variant(Variant { symbol: callee, below: below.clone(), finally }));
        }
        let asides: Vec<_> = (rule.asides.iter())
            .filter_map(|aside| match &aside.demand {
                Demand::Condition(literal) => Some(Aside { demand: Demand::Condition(renamed(literal)), ..*aside }),
                Demand::Merge(..) => None,
            })
            .collect();
        let nodes: Vec<_> = merged.firsts().into_iter().map(|node| rule.nodes[node].clone()).collect();
        let words =
            merged.0.iter().map(|&node| usize::from(node)).chain((nodes.len()..).take(literals.len() + asides.len()));
        let recipe = record(id, words.map(Pick::own));
        let origin = self.out.origin(id, merged.0.iter().copied().map(Some));
        self.out.add_rule(Rule { symbol, nodes, literals, asides, origin, ..rule.clone() }, recipe);
    }

    /// A repetition whose rounds merge its ports. Rounds have no order, so a derivation must not tell where in the list
    /// a merging round stands. Each alternative therefore has one list for each kind of round that occurs.
    fn define_merging_list(&mut self, id: NonterminalId, variant: &Variant) -> Parsed<()> {
        let first = self.source.nonterminals[variant.symbol].rules[0];
        let rule = &self.source.rules[first];
        let [round, many] = [0, 1].map(|position| rule.literals[position].callee().expect("a list calls twice"));
        let fits = |kind: &&Grouping| variant.below.with_front(kind) == variant.below;
        let mut sets = vec![(Grouping::apart(rule.nodes.len()), Vec::new())];
        for kind in self.groupings.of(round).iter().filter(fits) {
            let round = self.variant(Variant { symbol: round, below: kind.clone(), finally: variant.finally.clone() });
            let list = self.add_list(id, round, rule, if kind.is_apart() { Repeat::Any } else { Repeat::AtLeastOnce });
            let mut with_kind = Vec::new();
            for (merged, lists) in &sets {
                self.effort.spend(rule.nodes.len() + lists.len(), rule.span)?;
                with_kind.push((merged.with_front(kind), [&lists[..], &[list]].concat()));
            }
            if kind.is_apart() {
                sets.clear();
            }
            sets.append(&mut with_kind);
        }
        let nodes: Vec<_> = variant.finally.firsts().into_iter().map(|port| rule.nodes[port].clone()).collect();
        let [more, end] = [0, 1].map(|nth| self.source.nonterminals[many].rules[nth].0);
        let picks = variant.finally.0.iter().map(|&node| Pick::own(node.into())).collect();
        let recipe = Recipe::Rounds { first: first.0, more, end, nodes: picks };
        let origin = self.out.origin(first, variant.finally.0.iter().copied().map(Some));
        for (_, lists) in sets.into_iter().filter(|(merged, _)| *merged == variant.below) {
            let literals = lists.into_iter().map(|list| Literal::passing_on(list, nodes.len(), rule.span)).collect();
            let copy = Rule { symbol: id, nodes: nodes.clone(), literals, origin: origin.clone(), ..rule.clone() };
            self.out.add_rule(copy, recipe.clone());
            self.out.check_growth(rule.span, PURPOSE)?;
        }
        Ok(())
    }

    /// A list of one kind of round, for the repetition `whole`.
    fn add_list(&mut self, whole: NonterminalId, round: NonterminalId, like: &Rule, repeat: Repeat) -> NonterminalId {
        let mut list = whole;
        for rule in repetition::list(&mut self.out.grammar, &Rule { symbol: round, ..like.clone() }, repeat) {
            list = rule.symbol;
            self.out.add_rule(rule, Recipe::Absorbed);
        }
        list
    }
}
