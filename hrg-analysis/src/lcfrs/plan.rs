//! From a checked grammar to the tables of one method.

use hrg_tables::lcfrs::{Engine, Language, Table};

use super::RuleId;
use super::automaton::{Automaton, StateId};
use super::binary::binarise;
use super::cover::cover;
use super::grammar::{Grammar, invalid};
use super::limit::Limit;
use super::normal::{Normal, normalise};
use super::notation::METHODS;
use super::system::{Production, System};
use super::table::{Conflict, table};
use crate::{Diagnostic, Method};

/// A parser as data, and how it was arrived at.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The method.
    pub method: Method,
    /// What the runtime needs. Under `lr` it may only be run if [`Plan::refusal`] finds nothing.
    pub language: Language,
    /// The rules that the automaton is built from.
    pub normal: Normal,
    /// The automaton, except under `general`.
    pub automaton: Option<Automaton>,
    /// The cells of the table with several actions, in ascending order.
    pub conflicts: Vec<Conflict>,
}

/// The plan for `lr`, `glr` or `general`, unless the grammar passes a limit.
pub fn plan(grammar: &Grammar, method: Method) -> Result<Plan, Box<Diagnostic>> {
    let span = grammar.outline.header.name.span;
    if !METHODS.contains(&method) {
        let message = format!("`{method}` parses graphs: for a string grammar choose `lr`, `glr` or `general`");
        return Err(Box::new(invalid(span, message)));
    }
    build(grammar, method).map_err(|limit| limit.error(span, method))
}

fn build(grammar: &Grammar, method: Method) -> Result<Plan, Limit> {
    let words = grammar.outline.terminals.len();
    let normal = normalise(&grammar.system)?;
    if method == Method::General {
        let binary = binarise(&normal.system)?;
        let language = language(grammar, &binary, Engine::Chart(cover(&binary, words)?));
        return Ok(Plan { method, language, normal, automaton: None, conflicts: Vec::new() });
    }
    let automaton = Automaton::new(&normal.system, words)?;
    let (table, conflicts) = table(&automaton);
    let engine = if method == Method::Lr { Engine::Lr(table) } else { Engine::Glr(table) };
    let language = language(grammar, &normal.system, engine);
    Ok(Plan { method, language, normal, automaton: Some(automaton), conflicts })
}

/// The runtime's data, for an engine that was made from `system`.
fn language(grammar: &Grammar, system: &System, engine: Engine) -> Language {
    Language {
        words: grammar.outline.terminals.iter().map(|word| word.spelling.clone().into()).collect(),
        heads: (0..grammar.system.productions.len()).map(|id| grammar.show_head(RuleId::new(id)).into()).collect(),
        written: grammar.system.productions.iter().map(Production::shape).collect(),
        rules: system.flatten(),
        log_weights: system.productions.iter().map(|rule| rule.log_weight).collect(),
        gaps: grammar.gaps,
        engine,
    }
}

impl Plan {
    /// The automaton with its table, except under `general`.
    pub fn tables(&self) -> Option<(&Automaton, &Table)> {
        match &self.language.engine {
            Engine::Lr(table) | Engine::Glr(table) => Some((self.automaton.as_ref()?, table)),
            Engine::Chart(_) => None,
        }
    }

    /// The states that have a conflict, in ascending order.
    pub fn conflicting_states(&self) -> Vec<StateId> {
        self.conflicts.chunk_by(|a, b| a.state == b.state).map(|cells| cells[0].state).collect()
    }
}

#[cfg(feature = "loading")]
impl Grammar {
    /// What the runtime needs to parse `tokens` by this grammar's plan. `infos` are those of its outline.
    pub fn job<'g, 's, S>(
        &'g self,
        plan: &'g Plan,
        infos: &'g [hrg_runtime::derivation::RuleInfo],
        tokens: &'s [S],
    ) -> hrg_lcfrs::Job<'g, 's, S, impl Fn(&str) -> Option<u32>> {
        hrg_lcfrs::Job { language: &plan.language, infos, number: |token: &str| Some(self.find_word(token)?.0), tokens }
    }
}
