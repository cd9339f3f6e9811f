//! Puts together all that the general parser needs to know about a grammar.

use super::descriptions::Descriptions;
use super::facts::Facts;
use super::search::Planner;
use super::split;
use super::table::{Excerpt, direct};
use hrg_tables::general::split::SymbolId;
use hrg_tables::general::{DeferredPlan, Pattern, Plan, Program, Rule, Study, Table};
use std::sync::{Arc, LazyLock};

/// A study takes memory in the product of a grammar's size and its kinds of tentacle. With more kinds than this, as
/// in a lexicon, it is made for each input, of the rules whose labels that input has.
const MAX_KINDS: usize = 512;
/// From this factor on, rules without terminals are said to let a derivation swell.
const SWELLING: usize = 4_096;

/// The program for a grammar that is loaded at run time.
pub fn program(table: Table) -> Arc<Program> {
    let is_lexicon = kinds(&table) > MAX_KINDS && !table.is_for_finding;
    Arc::new(assemble(table, is_lexicon))
}

/// The program for generated code, which reads it with [`Program::from_bytes`].
pub fn program_bytes(table: Table) -> Vec<u8> {
    assemble(table, false).to_bytes()
}

fn assemble(mut table: Table, plans_each_input: bool) -> Program {
    let given_rules = table.rules.len();
    direct(&mut table);
    let labels = table.labels.clone();
    let rules = table.rules.clone();
    let can_swell = can_swell(&table);
    let study: Result<_, hrg_tables::general::Planner> = if plans_each_input {
        Err(Box::new(move |present: &[bool], room: usize| {
            let excerpt = Excerpt::new(&table, present);
            (bytes_to_plan(&excerpt.table) <= room).then(|| study(excerpt, given_rules))
        }))
    } else {
        Ok(Arc::new(study(Excerpt::new(&table, &vec![true; labels.len()]), given_rules)))
    };
    let is_weighted = rules.iter().any(|rule| rule.log_weight != 0.0);
    Program { labels, rules, given_rules, is_weighted, can_swell, study }
}

fn kinds(table: &Table) -> usize {
    table.labels.iter().map(|label| label.arity + 1).sum()
}

/// Planning takes about eight sets, of a bit a kind, for each port.
fn bytes_to_plan(table: &Table) -> usize {
    let literals = table.rules.iter().flat_map(|rule| &rule.literals);
    let ports: usize = literals.map(|literal| literal.nodes.len() + 1).sum();
    kinds(table).saturating_mul(kinds(table) + ports)
}

fn can_swell(table: &Table) -> bool {
    let mut widest = vec![1; table.arities.len()];
    for rule in table.rules.iter().filter(|rule| rule.literals.iter().all(|literal| !literal.terminal)) {
        widest[rule.symbol] = rule.literals.len().max(widest[rule.symbol]);
    }
    widest.into_iter().fold(1, usize::saturating_mul) > SWELLING
}

fn study(Excerpt { table, origins, numbers }: Excerpt, given_rules: usize) -> Study {
    let facts = Facts::new(&table);
    let mut is_either = vec![false; table.arities.len()];
    for (rule, &origin) in table.rules.iter().zip(&origins) {
        is_either[rule.symbol] = origin >= given_rules;
    }
    let planner = Planner::new(&facts, &is_either);
    let descriptions = Descriptions::new(&facts);
    let connected = planner.plan(false);
    let split = split::plan(&facts, &connected.readings).ok().map(|outline| outline.plan);
    Study {
        labels: table.labels.clone(),
        numbers,
        first_kind: (0..=table.labels.len()).map(|label| facts.first_kind(label)).collect(),
        descriptions: descriptions.of_new_nodes(),
        surplus: surplus(&facts),
        connected: published(connected, &origins),
        disconnected: (!planner.language_is_connected())
            .then(|| plan_with_world(table.clone(), is_either.clone(), origins)),
        split,
        patterns: if table.is_for_finding { patterns(&descriptions, &planner, &table) } else { Vec::new() },
    }
}

/// A plan whose readings number the rules as the whole grammar does.
fn published(mut plan: Plan, origins: &[usize]) -> Arc<Plan> {
    plan.readings.iter_mut().for_each(|reading| reading.rule = origins[reading.rule]);
    Arc::new(plan)
}

fn plan_with_world(table: Table, is_either: Vec<bool>, origins: Vec<usize>) -> DeferredPlan {
    let plan = LazyLock::new(move || published(Planner::new(&Facts::new(&table), &is_either).plan(true), &origins));
    DeferredPlan(Box::new(move || Arc::clone(&plan)))
}

fn patterns(descriptions: &Descriptions<'_>, planner: &Planner<'_>, table: &Table) -> Vec<Pattern> {
    let pattern = |rule: &Rule| Pattern {
        symbol: SymbolId::new(rule.literals[0].symbol),
        ports: (0..rule.nodes).map(|port| descriptions.of_port(rule.literals[0].symbol, port)).collect(),
        is_connected: planner.is_connected(rule),
    };
    table.rules.iter().filter(|rule| rule.symbol == table.start).map(pattern).collect()
}

/// See [`Study::surplus`]. It is the same for all members if the rules of each nonterminal agree on it.
fn surplus(facts: &Facts<'_>) -> Option<u32> {
    let table = facts.table;
    let mut known: Vec<Option<u32>> = vec![None; table.arities.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for rule in facts.useful_rules().map(|rule| &table.rules[rule]) {
            let new_nodes = (rule.nodes - table.arities[rule.symbol]) as u32;
            let sum = rule.literals.iter().try_fold(new_nodes.wrapping_neg(), |sum, literal| {
                let of_edge = (literal.nodes.len() as u32).wrapping_sub(1);
                Some(sum.wrapping_add(if literal.terminal { of_edge } else { known[literal.symbol]? }))
            });
            let Some(sum) = sum else { continue };
            match known[rule.symbol].replace(sum) {
                Some(other) if other != sum => return None,
                Some(_) => {}
                None => changed = true,
            }
        }
    }
    known[table.start]
}
