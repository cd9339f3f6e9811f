//! The grammar by which a part is found: the rules that it leads to, below a start symbol that only calls it.

use super::rewriting::{Rewriting, record};
use super::wrappers::wrap;
use crate::Grammar;
use crate::grammar::{NonterminalId, Role, RuleId, Symbol, node_names};
use crate::syntax::{Parsed, error};
use hrg_tables::recipes::{Pick, Recipe};
use std::sync::Arc;

pub(super) fn lower(source: &Arc<Grammar>, part: NonterminalId) -> Parsed<Rewriting> {
    let reached = source.reachable_from([part]);
    let rules: Vec<RuleId> = source.rule_ids().filter(|&id| reached[source.rules[id].symbol.index()]).collect();
    rules.iter().try_for_each(|&rule| refuse_references(source, part, rule))?;

    let mut out = Rewriting::new(source);
    // No rule that is left uses such a terminal.
    out.grammar.terminals.iter_mut().for_each(|terminal| terminal.references.clear());
    let copies: Vec<Option<NonterminalId>> = (source.nonterminals.iter().zip(reached))
        .map(|(nonterminal, is_reached)| is_reached.then(|| out.grammar.add_nonterminal(nonterminal.clone())))
        .collect();
    let copy_of = |symbol: NonterminalId| copies[symbol.index()].expect("the part leads to it");
    for id in rules {
        let mut rule = source.rules[id].clone();
        rule.symbol = copy_of(rule.symbol);
        for literal in &mut rule.literals {
            literal.symbol = literal.callee().map_or(literal.symbol, |callee| Symbol::Nonterminal(copy_of(callee)));
        }
        let words = 0..rule.nodes.len() + rule.literals.len();
        out.add_rule(rule, record(id, words.map(Pick::own)));
    }
    let start = wrap(&mut out.grammar, copy_of(part), Role::Start);
    out.grammar.start = start.symbol;
    out.add_rule(start, Recipe::Absorbed);
    Ok(out)
}

/// A match stands by itself, so nothing could make the node that it refers to.
fn refuse_references(source: &Grammar, part: NonterminalId, id: RuleId) -> Parsed<()> {
    let rule = &source.rules[id];
    let Some(referral) = source.referrals(rule).first().copied() else { return Ok(()) };
    let literal = &rule.literals[referral.position];
    let name = &source.nonterminals[part].name;
    let shown = source.show_literal(literal, &node_names(rule));
    let refusal = error(literal.span, format!("`{}` cannot be searched for, because it has `{shown}`", name.text));
    let reason = "a match must make all its nodes itself, so it can have no references and no shared parts";
    Err(Box::new(refusal.label(name.span, "the part to find").help(reason)))
}
