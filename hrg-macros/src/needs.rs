//! What the actions of a grammar use of a derivation. A predictive parser logs nothing else for `parse`.

use crate::context::Context;
use hrg_analysis::Grammar;
use hrg_analysis::grammar::{Literal, Node, NonterminalId, Role, Rule};
use hrg_analysis::predictive::plan::{Need, Needs};
use proc_macro2::{Ident, TokenStream, TokenTree};

/// For a grammar without references.
pub fn needs(context: &Context<'_>) -> Needs {
    let grammar = context.grammar;
    let has_values = has_values(grammar);
    let entry = |rule: &Rule| {
        let has_action_or_value = matches!(grammar.nonterminals[rule.symbol].role, Role::Written | Role::Round);
        let is_forwarded = forwarded(grammar, rule.symbol, &has_values).is_some();
        if !has_action_or_value || !has_values[rule.symbol.index()] || is_forwarded {
            return None;
        }
        let is_needed = |&position: &usize| match rule.literals[position].callee() {
            Some(callee) => has_values[callee.index()] && is_repetition(grammar, callee),
            None => is_used(grammar, rule, position),
        };
        let literals = (0..rule.literals.len()).filter(is_needed).collect();
        Some(Need { nodes: used_nodes(context, rule), literals })
    };
    Needs { entries: grammar.rules.iter().map(entry).collect(), has_values }
}

/// A round without an action has the value of its only literal, or of the only one with a binding.
/// Conditions are counted after the other literals.
pub fn implied_value(grammar: &Grammar, rule: &Rule) -> Option<usize> {
    let is_alone = rule.literals.len() == 1 && rule.asides.is_empty();
    let counts = |(_, literal): &(usize, &Literal)| is_alone || literal.binding.is_some();
    let mut candidates =
        rule.literals.iter().chain(rule.conditions()).enumerate().filter(counts).map(|(position, _)| position);
    let is_implied = grammar.nonterminals[rule.symbol].role == Role::Round && rule.action.is_none();
    candidates.next().filter(|_| is_implied && candidates.next().is_none())
}

/// If a round does nothing but hand on the value of a call, the callee. The value then stays on the callee's stack.
pub fn forwarded(grammar: &Grammar, round: NonterminalId, has_values: &[bool]) -> Option<NonterminalId> {
    let rule = &grammar.rules[*grammar.nonterminals[round].rules.first()?];
    let callee = rule.literals.get(implied_value(grammar, rule)?)?.callee()?;
    let with_values = rule.literals.iter().filter_map(Literal::callee).filter(|id| has_values[id.index()]);
    (with_values.eq([callee]) && !is_repetition(grammar, callee)).then_some(callee)
}

fn is_repetition(grammar: &Grammar, id: NonterminalId) -> bool {
    matches!(grammar.nonterminals[id].role, Role::Repetition(_))
}

/// Whether the value of a rule is made from that of a literal.
fn is_used(grammar: &Grammar, rule: &Rule, position: usize) -> bool {
    match rule.action {
        Some(_) => rule.literals[position].binding.is_some(),
        None => is_repetition(grammar, rule.symbol) || implied_value(grammar, rule) == Some(position),
    }
}

/// The nonterminals with a type or an action, all that call one with values, and all whose values one of those uses.
fn has_values(grammar: &Grammar) -> Vec<bool> {
    let mut consequences = vec![Vec::new(); grammar.nonterminals.len()];
    let mut pending = Vec::new();
    for rule in &grammar.rules {
        if rule.action.is_some() || grammar.nonterminals[rule.symbol].value.is_some() {
            pending.push(rule.symbol);
        }
        for (position, literal) in rule.literals.iter().enumerate() {
            let Some(callee) = literal.callee() else { continue };
            consequences[callee.index()].push(rule.symbol);
            consequences[rule.symbol.index()].extend(is_used(grammar, rule, position).then_some(callee));
        }
    }
    let mut has_values = vec![false; grammar.nonterminals.len()];
    while let Some(id) = pending.pop() {
        has_values[id.index()] = true;
        pending.append(&mut consequences[id.index()]);
    }
    has_values
}

fn used_nodes(context: &Context<'_>, rule: &Rule) -> Vec<Node> {
    let Some(action) = rule.action.map(|action| context.source.tokens(action)) else { return Vec::new() };
    let names = rule.nodes.iter().map(|node| context.source.ident(&node.text, node.span));
    let used = (0..).zip(names).filter(|(_, name)| name.as_ref().is_some_and(|name| may_name(action.clone(), name)));
    used.map(|(node, _)| node).collect()
}

/// Code with a macro or an attribute in it may name anything, as `format!("{x}")` does.
fn may_name(code: TokenStream, name: &Ident) -> bool {
    let plain = |name: &Ident| name.to_string().trim_start_matches("r#").to_string();
    let mut pending = vec![code];
    while let Some(code) = pending.pop() {
        let mut follows_sign = false;
        for token in code {
            match &token {
                TokenTree::Group(_) if follows_sign => return true,
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(ident) if plain(ident) == plain(name) => return true,
                _ => {}
            }
            follows_sign = matches!(token, TokenTree::Punct(sign) if matches!(sign.as_char(), '!' | '#'));
        }
    }
    false
}
