//! The check that a shared nonterminal derives only connected graphs.
//!
//! A shared part meets the rest of the graph only through references. So if it is connected, it is exactly the
//! component of its node once references are left out, and which part an edge belongs to needs no derivation.

use super::groupings::{Effort, Grouping, Groupings};
use crate::Diagnostic;
use crate::grammar::{Grammar, Node, NonterminalId, Role, Rule, RuleId};
use crate::syntax::Parsed;

/// The rules that shared parts are made of, each with a shared nonterminal that leads to it.
pub(super) fn rules_of_parts(grammar: &Grammar) -> Vec<(RuleId, NonterminalId)> {
    let reached = grammar.reachable();
    let is_part =
        |&symbol: &NonterminalId| reached[symbol.index()] && grammar.nonterminals[symbol].role == Role::Shared;
    let parts = (0..reached.len()).map(NonterminalId::new).filter(is_part);
    let mut pending: Vec<_> = parts.map(|part| (part, part)).collect();
    let mut seen = vec![false; reached.len()];
    let mut rules = Vec::new();
    while let Some((symbol, part)) = pending.pop() {
        if !std::mem::replace(&mut seen[symbol.index()], true) {
            rules.extend(grammar.nonterminals[symbol].rules.iter().map(|&rule| (rule, part)));
            let own = grammar.callees(symbol).filter(|&callee| grammar.nonterminals[callee].role != Role::Shared);
            pending.extend(own.map(|callee| (callee, part)));
        }
    }
    rules.sort_unstable();
    rules
}

/// Refuses a rule of a shared part that can leave a node or an edge without a path to its left side.
pub(super) fn check(grammar: &Grammar, rules: &[(RuleId, NonterminalId)]) -> Parsed<()> {
    let mut effort = Effort::new("to check that shared parts are connected");
    let own = |rule: &Rule| joined_by_edges(grammar, rule);
    let groupings = Groupings::new(grammar, rules.iter().map(|&(rule, _)| rule).collect(), own, &mut effort)?;
    for &(id, part) in rules {
        let rule = &grammar.rules[id];
        let refuse = |span, loose: String| {
            let part = &grammar.nonterminals[part].name.text;
            let message = format!("what the shared `{part}` derives must be connected, but {loose}");
            let error = Diagnostic::invalid(span, message).note("a reference does not count as a connection");
            Err(Box::new(error.help("attach it by an edge, or move it to a rule outside the shared part")))
        };
        let references: Vec<_> = grammar.referrals(rule).iter().map(|referral| referral.node).collect();
        let mut edges = rule.literals.iter().filter(|literal| literal.label().is_some());
        if let Some(edge) = edges.find(|edge| edge.nodes.iter().all(|node| references.contains(node))) {
            return refuse(
                edge.span,
                format!("this `{}` is attached to none of its nodes", grammar.symbol_name(edge.symbol)),
            );
        }
        for grouping in groupings.of_rule(rule, own(rule), &mut effort)? {
            let attached = grouping.front(grammar.left_side(id).arity).groups();
            let is_loose = |node: &Node| usize::from(grouping.of(*node)) >= attached && !references.contains(node);
            if let Some(node) = (0..rule.nodes.len() as Node).find(is_loose) {
                let name = &rule.nodes[usize::from(node)];
                return refuse(name.span, format!("`{}` can be cut off from the rest", name.text));
            }
        }
    }
    Ok(())
}

fn joined_by_edges(grammar: &Grammar, rule: &Rule) -> Grouping {
    let mut pairs = Vec::new();
    for (literal, label) in rule.literals.iter().filter_map(|literal| Some((literal, literal.label()?))) {
        let ports = (0..literal.nodes.len()).filter(|port| !grammar.terminals[label].references.contains(port));
        let nodes: Vec<_> = ports.map(|port| literal.nodes[port]).collect();
        pairs.extend(nodes.iter().map(|&node| [nodes[0], node]));
    }
    Grouping::apart(rule.nodes.len()).with_pairs(pairs.into_iter())
}
