//! Gives a nonterminal a copy of its rules for each *profile*: each set of ports that are known when it is called.
//!
//! A node's descriptions hold for all calls of its rule at once. In `Drawing() -> Shape(x)*`, where a `Shape` can also
//! be held by a group, they would not say that the loose ones are held by nothing. The copies keep that apart.
//! They derive just what the original does, so this is exact whichever order is read in the end.

use super::reorder::greedy_order;
use super::twins::goes_on;
use crate::grammar::{Grammar, Nonterminal, NonterminalId, Rule, RuleId, Symbol};

/// The most profiles of one nonterminal. Further calls go to the original.
const MOST_PROFILES: usize = 4;

/// A grammar with copies. Its first nonterminals and rules are those of the source.
pub struct Split {
    pub grammar: Grammar,
    /// For each rule, the one that it is a copy of.
    pub sources: Vec<RuleId>,
}

/// The grammar with copies, unless each nonterminal has just one profile.
pub fn split(source: &Grammar) -> Option<Split> {
    let mut split = Split { grammar: source.clone(), sources: source.rule_ids().collect() };
    let mut profiles: Vec<Vec<(Vec<bool>, NonterminalId)>> = vec![Vec::new(); source.nonterminals.len()];
    let mut pending = std::collections::VecDeque::from([(source.start, Vec::new())]);
    while let Some((symbol, profile)) = pending.pop_front() {
        for id in split.grammar.nonterminals[symbol].rules.clone() {
            let original = split.sources[id.index()];
            let rule = &source.rules[original];
            let mut known = profile.clone();
            known.resize(rule.nodes.len(), false);
            for position in greedy_order(source, original, &known).into_iter().map(usize::from) {
                let literal = &rule.literals[position];
                let learn = |&node: &u16| std::mem::replace(&mut known[usize::from(node)], true);
                let called: Vec<bool> = literal.nodes.iter().map(learn).collect();
                let Some(callee) = literal.callee() else { continue };
                let profiles = &mut profiles[callee.index()];
                let copy = match profiles.iter().find(|known| known.0 == called) {
                    // A loop stays one, or its rounds would be no twins.
                    _ if goes_on(source, original, literal) => symbol,
                    Some(&(_, copy)) => copy,
                    None if profiles.len() == MOST_PROFILES => callee,
                    None => {
                        let copy = if profiles.is_empty() { callee } else { split.copy(source, callee) };
                        profiles.push((called.clone(), copy));
                        pending.push_back((copy, called));
                        copy
                    }
                };
                split.grammar.rules[id].literals[position].symbol = Symbol::Nonterminal(copy);
            }
        }
    }
    (split.sources.len() > source.rules.len()).then_some(split)
}

impl Split {
    fn copy(&mut self, source: &Grammar, original: NonterminalId) -> NonterminalId {
        let symbol = NonterminalId::new(self.grammar.nonterminals.len());
        let mut rules = Vec::new();
        for &rule in &source.nonterminals[original].rules {
            rules.push(RuleId::new(self.sources.len()));
            self.sources.push(rule);
            self.grammar.rules.push(Rule { symbol, ..source.rules[rule].clone() });
        }
        self.grammar.nonterminals.push(Nonterminal { rules, ..source.nonterminals[original].clone() });
        symbol
    }
}
