//! Helpers of one rule, which only calls another nonterminal.

use crate::grammar::{Grammar, Literal, Nonterminal, NonterminalId, Role, Rule, Symbol};

/// Makes sure that the start symbol has no nodes, and stands on no right side.
pub(super) fn wrap_start(grammar: &mut Grammar) {
    let start = grammar.written_start();
    let Some(written) = grammar.nonterminals.get(start.index()) else { return };
    let mut literals = grammar.rules.iter().flat_map(|rule| &rule.literals);
    let needs_wrapper =
        if written.arity == 0 { literals.any(|literal| literal.callee() == Some(start)) } else { written.is_sought };
    grammar.start = if needs_wrapper { add_wrapper(grammar, start, Role::Start) } else { start };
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
                let wrapper =
                    wrappers[callee.index()].get_or_insert_with(|| add_wrapper(grammar, callee, Role::Shared));
                grammar.rules[id].literals[position].symbol = Symbol::Nonterminal(*wrapper);
            }
        }
    }
}

fn add_wrapper(grammar: &mut Grammar, inner: NonterminalId, role: Role) -> NonterminalId {
    let rule = wrap(grammar, inner, role);
    let wrapper = rule.symbol;
    grammar.add_rule(rule);
    wrapper
}

/// Adds a wrapper, and gives its rule for the caller to add. That of a start symbol makes the nodes of `inner`.
pub(super) fn wrap(grammar: &mut Grammar, inner: NonterminalId, role: Role) -> Rule {
    let Nonterminal { name, arity: ports, sharing, rules, .. } = grammar.nonterminals[inner].clone();
    let span = name.span;
    let (arity, sharing) = if role == Role::Start { (0, None) } else { (ports, sharing) };
    let wrapper = grammar.add_nonterminal(Nonterminal { name, arity, role, sharing, ..Nonterminal::default() });
    let first = &grammar.rules[rules[0]];
    let nodes = first.nodes.iter().take(ports).cloned().collect();
    Rule::new(wrapper, nodes, vec![Literal::passing_on(inner, ports, span)], first.name.clone(), span)
}
