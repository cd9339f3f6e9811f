//! What the actions of a grammar use of a derivation. A predictive parser logs nothing else for `parse`.

use crate::context::Context;
use hrg_analysis::Grammar;
use hrg_analysis::grammar::{Literal, Node, NonterminalId, Role, Rule, RuleId};
use hrg_analysis::lower::Lowered;
use hrg_analysis::predictive::plan::{Need, Needs};
use hrg_analysis::syntax::Sharing;
use hrg_tables::recipes::{Pick, Recipe};
use proc_macro2::{Ident, TokenStream, TokenTree};

/// What the actions need, in the terms of the user's rules. A log cannot give them the edge of a condition.
pub fn needs(context: &Context<'_>) -> Option<Needs> {
    let grammar = context.grammar;
    if grammar.rules.iter().flat_map(Rule::conditions).any(|condition| condition.binding.is_some()) {
        return None;
    }
    let has_values = has_values(grammar);
    let entry = |id: RuleId| {
        let symbol = grammar.rules[id].symbol;
        let has_action_or_value =
            matches!(grammar.nonterminals[symbol].role, Role::Written | Role::Round | Role::Shared);
        let is_forwarded = forwarded(grammar, symbol, &has_values).is_some();
        (has_action_or_value && has_values[symbol.index()] && !is_forwarded).then(|| need(context, id, &has_values))
    };
    Some(Needs { entries: grammar.rule_ids().map(entry).collect(), has_values })
}

/// The parser does not see a node that is referred to, so the entry has the edge that refers to it.
fn need(context: &Context<'_>, id: RuleId, has_values: &[bool]) -> Need {
    let grammar = context.grammar;
    let rule = &grammar.rules[id];
    let mut nodes = if grammar.left_side(id).role == Role::Shared { vec![0] } else { used_nodes(context, rule) };
    let mut literals = Vec::new();
    for (position, literal) in rule.literals.iter().enumerate() {
        let is_used = is_used(grammar, rule, position);
        if is_used && grammar.lending(literal) == Some(Sharing::Acyclic) {
            nodes.push(literal.nodes[0]);
        }
        let is_needed = literal.callee().map_or(is_used, |id| has_values[id.index()] && is_repetition(grammar, id));
        literals.extend(is_needed.then_some(position));
    }
    for referral in grammar.referrals(rule) {
        literals.extend(nodes.contains(&referral.node).then_some(referral.position));
        nodes.retain(|&node| node != referral.node);
    }
    literals.sort_unstable();
    literals.dedup();
    Need { rule: id, nodes, literals }
}

/// The needs by which the parser of a lowered grammar writes the same entries. There are none where nodes are merged,
/// since a step there has no one counterpart.
pub fn of_lowered(needs: &Needs, source: &Grammar, lowered: &Lowered) -> Option<Needs> {
    let recipes = match &lowered.restorations[..] {
        [] => return Some(needs.clone()),
        [restoration] if lowered.references.is_some() => &restoration.recipes,
        _ => return None,
    };
    let grammar = &lowered.grammar;
    let entry = |(rule, recipe): (&Rule, &Recipe)| {
        let Recipe::Record { rule: written, picks } = recipe else { return None };
        let need = needs.entries[*written as usize].as_ref()?;
        let (nodes, literals) = picks.split_at(source.rules[need.rule].nodes.len());
        let own = |pick: Pick| match pick {
            Pick::Own(word) => word,
            _ => unreachable!("an entry has neither a reference nor a call on one"),
        };
        Some(Need {
            rule: need.rule,
            nodes: need.nodes.iter().map(|&node| own(nodes[usize::from(node)])).collect(),
            literals: need.literals.iter().map(|&at| usize::from(own(literals[at])) - rule.nodes.len()).collect(),
        })
    };
    // The nonterminals that the lowering adds are the loops over the shared parts.
    let loop_has_values = |id: usize| {
        let calls =
            grammar.nonterminals[NonterminalId::new(id)].rules.iter().flat_map(|&id| &grammar.rules[id].literals);
        calls.filter_map(Literal::callee).any(|round| needs.has_values.get(round.index()) == Some(&true))
    };
    let loops = (needs.has_values.len()..grammar.nonterminals.len()).map(loop_has_values);
    Some(Needs {
        has_values: needs.has_values.iter().copied().chain(loops).collect(),
        entries: grammar.rules.iter().zip(recipes.iter()).map(entry).collect(),
    })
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
    let has_stack = !matches!(grammar.nonterminals[callee].role, Role::Repetition(_) | Role::Shared);
    (with_values.eq([callee]) && has_stack).then_some(callee)
}

fn is_repetition(grammar: &Grammar, id: NonterminalId) -> bool {
    matches!(grammar.nonterminals[id].role, Role::Repetition(_))
}

/// Whether the value of a rule is made from that of a literal.
fn is_used(grammar: &Grammar, rule: &Rule, position: usize) -> bool {
    match rule.action {
        Some(_) => rule.literals[position].binding.is_some(),
        None => {
            let hands_on = matches!(grammar.nonterminals[rule.symbol].role, Role::Repetition(_) | Role::Shared);
            hands_on || implied_value(grammar, rule) == Some(position)
        }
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
