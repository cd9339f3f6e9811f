//! From a checked grammar to the tables of one method.

use hrg_lcfrs::{Engine, Job, Language, Table};
use hrg_runtime::derivation::RuleInfo;

use super::automaton::{Automaton, MAX_CELLS, MAX_ITEMS};
use super::binary::{MAX_CUTTING_WORK, binarise};
use super::cover::{MAX_LOOKAHEAD_WORK, cover};
use super::normal::{MAX_COPIED_SYMBOLS, Normal, normalise};
use super::system::Production;
use super::table::{Conflict, table};
use super::{Grammar, Limit, RuleId, StateId, conflict};
use crate::syntax::too_many;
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
    if !super::METHODS.contains(&method) {
        let message = format!("`{method}` parses graphs: for a string grammar choose `lr`, `glr` or `general`");
        return Err(Box::new(super::grammar::invalid(span, message)));
    }
    build(grammar, method).map_err(|limit| match limit {
        Limit::Copies => Box::new(
            too_many(span, MAX_COPIED_SYMBOLS, "symbols in the copies of rules whose components are reordered")
                .help("use the variables of each nonterminal in the order in which it has them"),
        ),
        Limit::Table => Box::new(
            too_many(span, MAX_CELLS, &format!("cells and {MAX_ITEMS} items in the table of `{method}`"))
                .help("the method `general` needs no table"),
        ),
        Limit::Cutting => Box::new(
            too_many(span, MAX_CUTTING_WORK, "for the children times the symbols of all rules with more than two")
                .help("split the longest rules"),
        ),
        Limit::Lookaheads => too_many(span, MAX_LOOKAHEAD_WORK, "for the kinds of word times the size of the rules"),
    })
}

fn build(grammar: &Grammar, method: Method) -> Result<Plan, Limit> {
    let words = grammar.outline.terminals.len();
    let normal = normalise(&grammar.system)?;
    let binary = (method == Method::General).then(|| binarise(&normal.system)).transpose()?;
    let (engine, automaton, conflicts) = if let Some(binary) = &binary {
        (Engine::Chart(cover(binary, words)?), None, Vec::new())
    } else {
        let automaton = Automaton::new(&normal.system, words)?;
        let (table, conflicts) = table(&automaton);
        (if method == Method::Lr { Engine::Lr(table) } else { Engine::Glr(table) }, Some(automaton), conflicts)
    };
    let system = binary.as_ref().unwrap_or(&normal.system);
    let language = Language {
        words: grammar.outline.terminals.iter().map(|word| word.spelling.clone().into()).collect(),
        heads: (0..grammar.system.productions.len()).map(|id| grammar.show_head(RuleId::new(id)).into()).collect(),
        written: grammar.system.productions.iter().map(Production::shape).collect(),
        rules: system.flatten(),
        log_weights: system.productions.iter().map(|rule| rule.log_weight).collect(),
        gaps: grammar.gaps,
        engine,
    };
    Ok(Plan { method, language, normal, automaton, conflicts })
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

    /// The error for the conflicts, if the method allows none.
    pub fn refusal(&self, grammar: &Grammar) -> Option<Diagnostic> {
        let tables = self.tables().filter(|_| self.method == Method::Lr && !self.conflicts.is_empty())?;
        Some(conflict::explain(grammar, self, tables))
    }
}

impl Grammar {
    /// What the runtime needs to parse `tokens` by this grammar's plan. `infos` are those of its outline.
    pub fn job<'g, 's, S>(
        &'g self,
        plan: &'g Plan,
        infos: &'g [RuleInfo],
        tokens: &'s [S],
    ) -> Job<'g, 's, S, impl Fn(&str) -> Option<u32>> {
        Job { language: &plan.language, infos, number: |token: &str| Some(self.find_word(token)?.0), tokens }
    }
}
