//! Changes to a grammar that are known to help.

use crate::grammar::{Grammar, Literal, Node, NonterminalId, Role, Rule, RuleId, node_names};
use crate::predictive::control::Item;
use crate::predictive::pattern::Pattern;
use crate::predictive::reading::Reading;

/// For a nonterminal whose alternatives each add something and go on with the same nodes, or stop.
pub fn repetition(grammar: &Grammar, symbol: NonterminalId) -> Option<String> {
    let nonterminal = &grammar.nonterminals[symbol];
    let goes_on = |literal: &Literal| {
        literal.callee() == Some(symbol) && literal.nodes.iter().copied().eq(0..nonterminal.arity as Node)
    };
    let (loops, ends): (Vec<&Rule>, Vec<&Rule>) =
        nonterminal.rules.iter().map(|&rule| &grammar.rules[rule]).partition(|rule| rule.literals.iter().any(goes_on));
    let ([end], [_, _, ..], Role::Written) = (&ends[..], &loops[..], nonterminal.role) else { return None };
    let left = &node_names(end)[..nonterminal.arity];
    // A round's own nodes must not be taken for those that the last alternative names.
    let own = |name: String| if end.nodes.iter().any(|node| node.text == name) { name + "_" } else { name };
    let mut parts: Vec<_> = (!end.literals.is_empty())
        .then(|| grammar.show_literals(&end.literals, &node_names(end)))
        .into_iter()
        .collect();
    for rule in loops {
        let body: Vec<_> = rule.literals.iter().filter(|literal| !goes_on(literal)).cloned().collect();
        if body.is_empty() || body.len() + 1 != rule.literals.len() {
            return None;
        }
        let names: Vec<_> =
            left.iter().cloned().chain(node_names(rule).into_iter().skip(left.len()).map(own)).collect();
        parts.push(format!("({})*", grammar.show_literals(&body, &names)));
    }
    let rule = format!("{}({}) -> {}", nonterminal.name.text, left.join(", "), parts.join(" "));
    Some(format!("edges have no order, so the grammar must say which kind comes first. Repetition does:\n{rule}"))
}

/// For a literal none of whose nodes is known.
pub fn marker(reading: &Reading<'_>, item: &Item) -> Option<String> {
    let grammar = reading.grammar;
    let (first, names) =
        (grammar.nonterminals[grammar.written_start()].rules[0], node_names(&grammar.rules[item.rule]));
    let rule: &Rule = &grammar.rules[first];
    let node = if item.rule == first {
        &names[usize::from(*reading.literal(item.rule, item.dot)?.nodes.first()?)]
    } else {
        &rule.nodes.first()?.text
    };
    let label = ["start", "begin", "marker", "first"]
        .into_iter()
        .find(|label| grammar.terminals.iter().all(|used| used.name.text != *label))?;
    let (left, right) = (grammar.show_left_side(first, &[]), grammar.show_literals(&rule.literals, &node_names(rule)));
    Some(format!("give the graph a marker edge that says where to begin:\n{left} -> {label}({node}) {right}"))
}

/// For two alternatives that a top-down parser cannot tell apart because they begin alike.
pub fn factoring(reading: &Reading<'_>, items: [&Item; 2]) -> Option<String> {
    let grammar = reading.grammar;
    let first = |item: &Item| {
        reading.literal(item.rule, 0).map(|literal| Pattern::of(literal.symbol, &literal.nodes, &item.bind))
    };
    let (shared, arity) = (reading.literal(items[0].rule, 0)?, grammar.left_side(items[0].rule).arity);
    let externals = |item: &Item| {
        reading
            .literal(item.rule, 0)
            .map(|literal| literal.nodes.iter().map(|&node| usize::from(node).min(arity)).collect::<Vec<_>>())
    };
    if first(items[0]) != first(items[1])
        || externals(items[0]) != externals(items[1])
        || grammar.is_helper(items[0].rule)
    {
        return None;
    }
    // Both alternatives in the first one's names, as far as their left sides and first literals go.
    let model = node_names(&grammar.rules[items[0].rule]);
    let tails = items.map(|item| {
        let distinct =
            |name: String| if item.rule != items[0].rule && model.contains(&name) { name + "_" } else { name };
        let mut names: Vec<_> = node_names(&grammar.rules[item.rule]).into_iter().map(distinct).collect();
        names[..arity].clone_from_slice(&model[..arity]);
        for (&own, &theirs) in
            reading.literal(item.rule, 0).iter().flat_map(|literal| &literal.nodes).zip(&shared.nodes)
        {
            names[usize::from(own)].clone_from(&model[usize::from(theirs)]);
        }
        (reading.rest(item.rule, 1).map(|(_, literal)| literal.clone()).collect::<Vec<_>>(), names)
    });
    let is_used = |name: &String| {
        tails.iter().any(|(tail, names)| {
            tail.iter().flat_map(|literal| &literal.nodes).any(|&node| names[usize::from(node)] == *name)
        })
    };
    let is_known = |node: usize| node < arity || shared.nodes.contains(&(node as Node));
    let passed: Vec<_> = model
        .iter()
        .enumerate()
        .filter(|&(node, name)| is_known(node) && is_used(name))
        .map(|(_, name)| name.as_str())
        .collect();
    let rest = format!("{}Rest({})", grammar.left_side(items[0].rule).name.text, passed.join(", "));
    let (left, start) = (grammar.show_left_side(items[0].rule, &model), grammar.show_literal(shared, &model));
    let [a, b] = tails.map(|(tail, names)| grammar.show_literals(&tail, &names));
    Some(format!(
        "factor out the beginning that they share, so that the choice comes after it:\n{left} -> {start} {rest}\n{rest} -> {a} | {b}"
    ))
}

/// For a cycle of calls with nothing read.
pub fn left_recursion(grammar: &Grammar, rules: &[RuleId]) -> String {
    if rules.iter().all(|&rule| matches!(grammar.left_side(rule).role, Role::Repetition(_))) {
        return "make every round of the repetition read at least one edge".to_string();
    }
    "begin the alternative with a terminal, or write the recursion as a repetition with `*`".to_string()
}
