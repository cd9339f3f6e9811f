//! Sorts the edges of a terminal by the conditions that their references meet.
//!
//! Uses of one terminal may ask different things: `(link(x, &a) task(a))* (link(x, &b) event(b))*`. Whether an edge
//! meets a condition depends on the graph alone, so the parser is given it as a label: each *sort* of edge is a
//! terminal of its own, and a use takes the sorts that meet what it asks. Only sorts that a member can have are made,
//! so uses that exclude each other stay apart for the predictive methods.

use super::groupings::{Effort, settle};
use crate::grammar::{Grammar, Node, Rule, Symbol, TerminalId};
use crate::syntax::{Parsed, too_many};
use crate::{Diagnostic, Span, limits};
use hrg_runtime::error::listed;
use std::collections::BTreeSet;

/// Labels that nodes must have, each with the port at which the node stands.
pub(super) type Demands = BTreeSet<(usize, TerminalId)>;

/// What a rule asks of the references of its literal at a position.
pub(super) fn demands(rule: &Rule, position: usize) -> Demands {
    let ports = &rule.literals[position].nodes;
    let demands = rule
        .conditions()
        .filter_map(|condition| Some((ports.iter().position(|&node| node == condition.nodes[0])?, condition.label()?)));
    demands.collect()
}

/// The sorts of a terminal's edges, each as what it meets, given what its uses ask. An edge is of the first sort whose
/// demands it meets: those that ask more come first.
pub(super) fn sorts(grammar: &Grammar, uses: &[(Demands, Span)], effort: &mut Effort) -> Parsed<Vec<Demands>> {
    let asked: Demands = uses.iter().flat_map(|(demands, _)| demands).copied().collect();
    let Some(&(_, span)) = uses.first().filter(|_| !asked.is_empty()) else { return Ok(vec![Demands::new()]) };
    let labels = Vec::from_iter(asked.iter().map(|&(_, label)| label).collect::<BTreeSet<_>>());
    if labels.len() > limits::CONDITIONS {
        return Err(too_many(span, limits::CONDITIONS, "labels that are conditions on one terminal's references"));
    }
    let nodes = label_sets(grammar, &labels, effort)?;
    let mut edges = BTreeSet::from([Demands::new()]);
    for port in asked.iter().map(|&(port, _)| port).collect::<BTreeSet<_>>() {
        let mut longer = BTreeSet::new();
        for (edge, node) in edges.iter().flat_map(|edge| nodes.iter().map(move |node| (edge, node))) {
            effort.spend(edge.len() + labels.len(), span)?;
            let has = labels.iter().enumerate().filter(|&(nth, _)| node.has(nth)).map(|(_, &label)| (port, label));
            longer.insert(has.filter(|demand| asked.contains(demand)).chain(edge.iter().copied()).collect());
        }
        edges = longer;
    }
    let mut sorts = BTreeSet::new();
    for edge in &edges {
        effort.spend(uses.len(), span)?;
        let met: Vec<_> = uses.iter().map(|(demands, _)| demands).filter(|demands| demands.is_subset(edge)).collect();
        if !met.is_empty() {
            sorts.insert(met.into_iter().flatten().copied().collect::<Demands>());
        }
    }
    if let Some((demands, span)) = uses.iter().find(|(demands, _)| !sorts.iter().any(|sort| demands.is_subset(sort))) {
        return Err(Box::new(never_met(grammar, demands, *span)));
    }
    let mut sorts = Vec::from_iter(sorts);
    sorts.sort_by_key(|sort| std::cmp::Reverse(sort.len()));
    Ok(sorts)
}

fn never_met(grammar: &Grammar, demands: &Demands, span: Span) -> Diagnostic {
    let labels: BTreeSet<_> = demands.iter().map(|&(_, label)| grammar.symbol_name(Symbol::Terminal(label))).collect();
    let message = format!("no node can meet what is asked of this reference: {}", listed(labels.iter(), "and"));
    let error =
        Diagnostic::invalid(span, message).note("a condition only looks at an edge, which another rule must make");
    error.help("check the spelling, or add the edge to the rule that makes the node")
}

/// A set of the labels in question, by their positions in a list.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct LabelSet(u64);

impl LabelSet {
    fn has(self, nth: usize) -> bool {
        self.0 >> nth & 1 == 1
    }
}

/// Each set of these unary labels that a node of a member may have.
fn label_sets(grammar: &Grammar, labels: &[TerminalId], effort: &mut Effort) -> Parsed<BTreeSet<LabelSet>> {
    let mut ports: Vec<_> = grammar.nonterminals.iter().map(|symbol| vec![BTreeSet::new(); symbol.arity]).collect();
    let mut made = BTreeSet::new();
    let reached = grammar.reachable();
    let rules = grammar.rule_ids().filter(|&id| reached[grammar.rules[id].symbol.index()]);
    settle(grammar, rules.collect(), |id| {
        let rule = &grammar.rules[id];
        let mut has_grown = false;
        for node in 0..rule.nodes.len() {
            let sets = label_sets_at(rule, node as Node, labels, &ports, effort)?;
            // A reference counts as made here, as the call on it says which labels the node of a shared part can have.
            let is_port = node < grammar.left_side(id).arity;
            let known = if is_port { &mut ports[rule.symbol.index()][node] } else { &mut made };
            let before = known.len();
            if is_port || !is_plain_reference(grammar, rule, node as Node) {
                known.extend(sets);
            }
            has_grown |= is_port && known.len() > before;
        }
        Ok(has_grown)
    })?;
    Ok(made)
}

fn is_plain_reference(grammar: &Grammar, rule: &Rule, node: Node) -> bool {
    let mut uses = rule.literals.iter().filter(|literal| literal.nodes.contains(&node));
    let (Some(only), None) = (uses.next(), uses.next()) else { return false };
    only.label().is_some_and(|label| grammar.terminals[label].references.iter().any(|&port| only.nodes[port] == node))
}

/// The sets that a right side can put on one of its nodes, given those of each port of each nonterminal.
fn label_sets_at(
    rule: &Rule,
    node: Node,
    labels: &[TerminalId],
    ports: &[Vec<BTreeSet<LabelSet>>],
    effort: &mut Effort,
) -> Parsed<BTreeSet<LabelSet>> {
    effort.spend(rule.literals.len(), rule.span)?;
    let mut sets = BTreeSet::from([LabelSet::default()]);
    for literal in &rule.literals {
        let Some(port) = literal.nodes.iter().position(|&other| other == node) else { continue };
        let own = labels.iter().position(|&label| literal.label() == Some(label)).map_or(0, |nth| 1 << nth);
        let own = BTreeSet::from([LabelSet(own)]);
        let added = literal.callee().map_or(&own, |callee| &ports[callee.index()][port]);
        effort.spend(sets.len() * added.len(), rule.span)?;
        sets = sets.iter().flat_map(|set| added.iter().map(|more| LabelSet(set.0 | more.0))).collect();
    }
    Ok(sets)
}
