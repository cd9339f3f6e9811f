//! Likely slips in a grammar that is sound as it stands.
//!
//! They are for `hrg check`, and for explaining a grammar that is refused. The macro must not give them as warnings,
//! since its users deny warnings.

use crate::diagnostic::{Kind, is_one_slip_from};
use crate::grammar::{Grammar, Literal, Node, Role, Rule, RuleId, Symbol};
use crate::{Diagnostic, limits};
use hrg_runtime::text::patterns::{Pick, Test};

/// Beyond this many terminals, their names are not compared with one another.
const COMPARED_LABELS: usize = 1_000;

/// A warning for each slip, in written order. `text` is the grammar's text.
pub fn slips(grammar: &Grammar, text: &str) -> Vec<Diagnostic> {
    let mut uses = vec![0_usize; grammar.terminals.len()];
    let literals = grammar.rules.iter().flat_map(|rule| rule.literals.iter().chain(rule.conditions()));
    literals.filter_map(Literal::label).for_each(|label| uses[label.index()] += 1);
    let nodes = grammar.rule_ids().flat_map(|rule| lone_nodes(grammar, rule, text));
    let all = unused_terminals(grammar, &uses).chain(close_labels(grammar, &uses)).chain(nodes);
    let mut warnings: Vec<_> = all.take(limits::ERRORS).collect();
    warnings.sort_by_key(|warning| warning.span);
    warnings
}

fn unused_terminals(grammar: &Grammar, uses: &[usize]) -> impl Iterator<Item = Diagnostic> {
    // The graph around a part has edges that no rule needs.
    let is_searched = grammar.sought().next().is_some();
    // A terminal that picks by attributes needs no rule to be of use: it keeps those elements from other terminals.
    let by_attributes = grammar.header.patterns.iter().filter(|pattern| matches!(pattern.test, Test::Attributes(_)));
    let excluding: Vec<Pick> = by_attributes.map(|pattern| pattern.pick).collect();
    let is_idle = move |number: u32| uses[number as usize] == 0 && !excluding.contains(&Pick::Terminal(number));
    (0..).zip(&grammar.terminals).filter(move |&(number, _)| !is_searched && is_idle(number)).map(|(_, terminal)| {
        let message = format!("the terminal `{}` is declared, but no rule uses it", terminal.name.text);
        Diagnostic::new(Kind::Slip, terminal.name.span, message).help("a graph that has such an edge is rejected")
    })
}

/// Of two labels that are one slip apart, the one that is used less is taken for the slip.
fn close_labels(grammar: &Grammar, uses: &[usize]) -> impl Iterator<Item = Diagnostic> {
    let terminals = &grammar.terminals[..grammar.terminals.len().min(COMPARED_LABELS)];
    terminals.iter().enumerate().filter_map(move |(index, terminal)| {
        let is_likelier =
            |other: usize| uses[index] > 0 && (uses[other] == 0 || (uses[other], index) > (uses[index], other));
        let mut others = terminals.iter().enumerate().filter(|&(other, _)| is_likelier(other));
        let (_, meant) = others.find(|(_, other)| is_one_slip_from(&terminal.name.text, &other.name.text))?;
        let name = &meant.name.text;
        let message = format!("the label `{}` is one slip away from `{name}`", terminal.name.text);
        let warning =
            Diagnostic::new(Kind::Slip, terminal.name.span, message).label(meant.name.span, "the other label");
        Some(warning.help(format!("did you mean `{name}`?")))
    })
}

fn lone_nodes(grammar: &Grammar, id: RuleId, text: &str) -> Vec<Diagnostic> {
    let rule = &grammar.rules[id];
    let mut mentions = vec![0_usize; rule.nodes.len()];
    let merged = rule.merges().flat_map(|(nodes, _)| nodes);
    let attached = rule.literals.iter().chain(rule.conditions()).flat_map(|literal| literal.nodes.iter().copied());
    attached.chain(merged).for_each(|node| mentions[usize::from(node)] += 1);
    let action = rule.action.and_then(|span| text.get(span.range())).unwrap_or_default();
    let referrals = grammar.referrals(rule);
    let new = grammar.left_side(id).arity..rule.nodes.len();
    let lone = new.filter(|&node| mentions[node] == 1).filter_map(|node| {
        let name = &rule.nodes[node].text;
        let literal = rule.literals.iter().find(|literal| literal.nodes.contains(&(node as Node)))?;
        let is_meant = name.starts_with('_')
            || referrals.iter().any(|referral| usize::from(referral.node) == node)
            || action.split(|letter: char| !letter.is_alphanumeric() && letter != '_').any(|word| word == name)
            || (introduces_the_graph(grammar, id, literal) && meant_node(rule, node).is_none());
        (!is_meant).then(|| lone_node(grammar, rule, node, literal))
    });
    lone.collect()
}

/// As in `Start() -> Tree(x)` and `Start() -> Shape(x)*`, where the callee gives the node all its edges.
fn introduces_the_graph(grammar: &Grammar, rule: RuleId, literal: &Literal) -> bool {
    let left = grammar.left_side(rule);
    literal.callee().is_some() && left.arity == 0 && matches!(left.role, Role::Written | Role::Round)
}

/// Another node of the rule whose name is one slip away.
fn meant_node(rule: &Rule, node: usize) -> Option<&str> {
    rule.nodes.iter().map(|other| other.text.as_str()).find(|other| is_one_slip_from(&rule.nodes[node].text, other))
}

fn lone_node(grammar: &Grammar, rule: &Rule, node: usize, literal: &Literal) -> Diagnostic {
    let name = &rule.nodes[node].text;
    let message = format!("the node `{name}` stands only once, so it is a new node that nothing else in the rule has");
    let mut warning = Diagnostic::new(Kind::Slip, rule.nodes[node].span, message);
    warning.help.extend(meant_node(rule, node).map(|other| format!("did you mean `{other}`?")));
    if matches!(literal.symbol, Symbol::Terminal(label) if !grammar.terminals[label].undirected) {
        warning.help.push(format!("write `&{name}` to point at a node that another rule makes"));
    }
    warning.help("write `_` if a new node is meant")
}
