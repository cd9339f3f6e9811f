//! Builds the procedures that the start symbol needs.

use super::cohesion::Cohesion;
use super::draft::{Draft, Omit, PortBits, Signature, without};
use super::entry::{Context, entry};
use super::routes::Routes;
use crate::general::facts::Facts;
use crate::general::table::{is_associative, is_star};
use crate::ports::Usage;
use hrg_tables::general::{Entry, Literal, Pivot, Plan, Procedure, Rule};

pub(in crate::general) struct Planner<'a> {
    context: Context<'a>,
    /// The useful rules of each nonterminal.
    rules: Vec<Vec<usize>>,
}

impl<'a> Planner<'a> {
    /// `is_either` marks the nonterminals that stand for an undirected edge.
    pub fn new(facts: &'a Facts<'a>, is_either: &'a [bool]) -> Self {
        let table = facts.table;
        let mut rules = vec![Vec::new(); table.arities.len()];
        facts.useful_rules().for_each(|rule| rules[table.rules[rule].symbol].push(rule));
        Self {
            context: Context { facts, is_either, cohesion: Cohesion::new(table), routes: Routes::new(table) },
            rules,
        }
    }

    pub fn language_is_connected(&self) -> bool {
        self.context.cohesion.language_is_connected(self.context.facts.table)
    }

    /// Whether all that a rule derives is connected.
    pub fn is_connected(&self, rule: &Rule) -> bool {
        self.context.cohesion.is_connected(rule, None)
    }

    /// The plan with a `world` or without. Its readings number the rules as the table does.
    pub fn plan(&self, world: bool) -> Plan {
        let table = self.context.facts.table;
        let mut draft = Draft::new(table, world);
        let none = PortBits::default();
        draft.procedure(Signature { symbol: table.start, known: none, moved: none, omit: Omit::Nothing });
        while let Some(&signature) = draft.signatures.get(draft.plan.procedures.len()) {
            let procedure = self.build(&mut draft, signature);
            draft.plan.procedures.push(procedure);
        }
        for &(procedure, key) in &draft.keys {
            draft.plan.procedures[procedure.index()].key.get_or_insert(key);
        }
        let log_weights = draft.plan.readings.iter().map(|reading| table.rules[reading.rule].log_weight).collect();
        Plan { log_weights, sets: draft.sets(), ..draft.plan }
    }

    fn build(&self, draft: &mut Draft<'_>, signature: Signature) -> Procedure {
        let all = &self.context.facts.table.rules;
        let rules = self.rules[signature.symbol].iter().filter(|&&rule| match signature.omit {
            Omit::Nothing => true,
            Omit::Stars => !(0..all[rule].literals.len()).any(|literal| is_star(&all[rule], literal)),
            Omit::Rule(omitted) => rule != omitted,
        });
        let rules: Vec<usize> = rules.copied().collect();
        let entries: Vec<Entry> = rules.iter().map(|&rule| entry(&self.context, draft, signature, rule)).collect();
        let mut stars = Vec::new();
        let mut ends = Vec::new();
        for (&rule, entry) in rules.iter().zip(&entries) {
            if draft.plan.readings[entry.reading.index()].star { &mut stars } else { &mut ends }.push(rule);
        }
        if let [star] = stars[..] {
            ends.retain(|&end| !is_round_of(&all[end], &all[star]));
        }
        let ports = draft.ports(signature.symbol);
        let has_leaves = !draft.plan.world && entries.len() <= u32::BITS as usize;
        let leaves = PortBits::new(rules.iter().map(|&rule| has_leaves && is_leaf(&all[rule], ports)));
        Procedure {
            leaves: leaves.0 as u32,
            ports,
            slots: ports + signature.moved.count(),
            key: None,
            entries,
            pivots: if stars.is_empty() { Vec::new() } else { self.pivots(draft, signature, &ends) },
            repeats: stars.iter().any(|&rule| all[rule].repeats),
        }
    }

    /// The pivots of a procedure whose stars are ended by the rules `ends`, those without a spare first.
    fn pivots(&self, draft: &mut Draft<'_>, signature: Signature, ends: &[usize]) -> Vec<Pivot> {
        let facts = self.context.facts;
        let arity = facts.table.arities[signature.symbol];
        let mut endings = vec![Usage::default(); draft.ports(signature.symbol)];
        for &end in ends {
            let nodes = facts.of_rule(end);
            for (port, ending) in endings.iter_mut().enumerate() {
                let usage = &nodes[if port == arity { nodes.len() - 1 } else { port }];
                ending.may.absorb(&usage.may);
                ending.most = ending.most.max(usage.most);
            }
        }
        let mut pivots = Vec::new();
        for (port, ending) in endings.iter().enumerate() {
            let slot = draft.slot(signature, arity, port);
            let only_in_rounds = without(&facts.inside(signature.symbol, port).may, &ending.may);
            pivots.push(Pivot { slot, kinds: draft.set(&only_in_rounds), spare: 0 });
            if (1..Usage::MANY).contains(&ending.most) {
                pivots.push(Pivot { slot, kinds: draft.set(&ending.may), spare: ending.most });
            }
        }
        pivots.sort_by_key(|pivot| pivot.spare);
        pivots
    }
}

/// Whether what `end` derives could be a round of `star`, and any such round could be derived in its place.
fn is_round_of(end: &Rule, star: &Rule) -> bool {
    let round = (0..star.literals.len()).filter(|&literal| !is_star(star, literal));
    let round: Vec<_> = round.map(|literal| &star.literals[literal]).collect();
    match star.literals.len() - round.len() {
        1 => end.nodes == star.nodes && end.literals.iter().eq(round),
        _ => is_associative(star),
    }
}

/// Whether the rule has no new node, and is empty or one edge that has each of its nodes once.
fn is_leaf(rule: &Rule, arity: usize) -> bool {
    let has_each =
        |literal: &Literal| literal.nodes.len() == arity && (0..arity).all(|node| literal.nodes.contains(&node));
    rule.nodes == arity
        && rule.literals.len() <= 1
        && rule.literals.iter().all(|literal| literal.terminal && has_each(literal))
}
