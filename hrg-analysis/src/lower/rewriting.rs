//! What a pass builds: a new grammar, with the way back to the one that it was given.

use crate::grammar::{Grammar, Node, Origin, Rule, RuleId};
use crate::syntax::{Parsed, too_many};
use crate::{Span, limits};
use hrg_tables::recipes::{Pick, Recipe, Restoration};
use std::sync::Arc;

/// A grammar that a pass is making from another.
#[derive(Clone, Debug)]
pub(super) struct Rewriting {
    /// The grammar that the pass was given.
    pub source: Arc<Grammar>,
    /// The new grammar so far. Rules are added by [`add_rule`](Self::add_rule).
    pub grammar: Grammar,
    recipes: Vec<Recipe>,
}

impl Rewriting {
    /// Begins with the source's terminals, and with no nonterminal.
    pub fn new(source: &Arc<Grammar>) -> Self {
        Self { source: source.clone(), grammar: source.without_rules(), recipes: Vec::new() }
    }

    /// The origin of something that stands for a symbol or rule of the source.
    pub fn origin<Id>(&self, id: Id, nodes: impl IntoIterator<Item = Option<Node>>) -> Option<Origin<Id>> {
        Some(Origin { grammar: self.source.clone(), id, nodes: nodes.into_iter().collect() })
    }

    /// Adds a rule, with what its records become in a derivation by the source.
    pub fn add_rule(&mut self, rule: Rule, recipe: Recipe) -> RuleId {
        self.recipes.push(recipe);
        self.grammar.add_rule(rule)
    }

    /// Refuses a grammar that has grown too much. `what` says what the copies are for.
    pub fn check_growth(&self, span: Span, what: &str) -> Parsed<()> {
        if self.grammar.rules.len() > self.source.rules.len() + limits::VARIANTS {
            return Err(too_many(span, limits::VARIANTS, &format!("variants of alternatives for {what}")));
        }
        Ok(())
    }

    /// The new grammar, and what turns its derivations into those of the source.
    pub fn finish(self) -> (Grammar, Restoration) {
        let restoration = Restoration {
            from: self.grammar.rule_infos().into(),
            recipes: self.recipes.into(),
            to: self.source.rule_infos().into(),
        };
        (self.grammar, restoration)
    }
}

/// The recipe for a record of `rule` whose words are these.
pub(super) fn record(rule: RuleId, picks: impl IntoIterator<Item = Pick>) -> Recipe {
    Recipe::Record { rule: rule.0, picks: picks.into_iter().collect() }
}
