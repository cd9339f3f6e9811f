//! Helpers of one rule, which only calls another nonterminal.

use crate::grammar::{Grammar, Literal, Nonterminal, NonterminalId, Role, Rule, Symbol};

/// Makes sure that the start symbol stands on no right side.
pub(super) fn wrap_start(grammar: &mut Grammar) {
    let Some(start) = grammar.rules.first().map(|rule| rule.symbol) else { return };
    let mut literals = grammar.rules.iter().flat_map(|rule| &rule.literals);
    if grammar.nonterminals[start].arity == 0 && literals.any(|literal| literal.callee() == Some(start)) {
        grammar.start = wrap(grammar, start, Role::Start);
    }
}

/// Tells the calls on references from the ordinary calls of the same nonterminal.
pub(super) fn wrap_shared_parts(grammar: &mut Grammar) {
    let mut wrappers = vec![None; grammar.nonterminals.len()];
    for id in grammar.rule_ids() {
        let referrals = grammar.referrals(&grammar.rules[id]);
        for position in 0..grammar.rules[id].literals.len() {
            let literal = &grammar.rules[id].literals[position];
            let is_on_reference = referrals.iter().any(|referral| literal.nodes == [referral.node]);
            let is_shared = |&callee: &NonterminalId| grammar.nonterminals[callee].sharing.is_some();
            if let Some(callee) = literal.callee().filter(|callee| is_on_reference && is_shared(callee)) {
                let wrapper = wrappers[callee.index()].get_or_insert_with(|| wrap(grammar, callee, Role::Shared));
                grammar.rules[id].literals[position].symbol = Symbol::Nonterminal(*wrapper);
            }
        }
    }
}

fn wrap(grammar: &mut Grammar, inner: NonterminalId, role: Role) -> NonterminalId {
    let Nonterminal { name, arity, sharing, rules, .. } = grammar.nonterminals[inner].clone();
    let span = name.span;
    let wrapper = grammar.add_nonterminal(Nonterminal { name, arity, role, sharing, ..Nonterminal::default() });
    let first = &grammar.rules[rules[0]];
    let nodes = first.nodes.iter().take(arity).cloned().collect();
    grammar.add_rule(Rule::new(
        wrapper,
        nodes,
        vec![Literal::passing_on(inner, arity, span)],
        first.name.clone(),
        span,
    ));
    wrapper
}
