//! Which rules can take part in a derivation.

use super::{Grammar, Literal, NonterminalId, Role, RuleId};
use crate::diagnostic::Kind;
use crate::{Diagnostic, limits};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// For each nonterminal, the fewest edges that it derives and a rule that begins such a derivation, or nothing if it
/// derives no graph. Following those rules always ends.
pub fn least_sizes(grammar: &Grammar) -> Vec<Option<(u64, RuleId)>> {
    let mut callers = vec![Vec::new(); grammar.nonterminals.len()];
    let (mut waiting, mut ready) = (Vec::new(), BinaryHeap::new());
    for id in grammar.rule_ids() {
        let literals = &grammar.rules[id].literals;
        let calls = literals.iter().filter_map(Literal::callee).map(|callee| callers[callee.index()].push(id)).count();
        let edges = (literals.len() - calls) as u64;
        waiting.push((calls, edges));
        ready.extend((calls == 0).then_some(Reverse((edges, id))));
    }
    let mut least = vec![None; grammar.nonterminals.len()];
    while let Some(Reverse((size, rule))) = ready.pop() {
        let symbol = grammar.rules[rule].symbol.index();
        if least[symbol].is_some() {
            continue;
        }
        least[symbol] = Some((size, rule));
        for &caller in &callers[symbol] {
            let (calls, edges) = &mut waiting[caller.index()];
            (*calls, *edges) = (*calls - 1, edges.saturating_add(size));
            ready.extend((*calls == 0).then_some(Reverse((*edges, caller))));
        }
    }
    least
}

impl Grammar {
    /// The nonterminals on the right sides of a nonterminal's rules.
    pub fn callees(&self, caller: NonterminalId) -> impl Iterator<Item = NonterminalId> {
        self.nonterminals[caller].rules.iter().flat_map(|&rule| &self.rules[rule].literals).filter_map(Literal::callee)
    }

    /// Which nonterminals the start symbol leads to.
    pub fn reachable(&self) -> Vec<bool> {
        let (mut reached, mut pending) = (vec![false; self.nonterminals.len()], vec![self.start]);
        while let Some(symbol) = pending.pop() {
            if !std::mem::replace(&mut reached[symbol.index()], true) {
                pending.extend(self.callees(symbol));
            }
        }
        reached
    }
}

/// An error for a nonterminal that derives no graph, or else a warning for each that is never used.
pub fn check_usefulness(grammar: &Grammar) -> Vec<Diagnostic> {
    if let Some(error) = unproductive(grammar) {
        return vec![error];
    }
    let start = &grammar.nonterminals[grammar.start].name.text;
    let unused = grammar.nonterminals.iter().zip(grammar.reachable());
    let unused = unused.filter(|(nonterminal, reached)| !reached && nonterminal.role == Role::Written);
    let warnings = unused.map(|(nonterminal, _)| {
        let message =
            format!("`{}` is never used: the start symbol `{start}` does not lead to it", nonterminal.name.text);
        Diagnostic::new(Kind::Unreachable, nonterminal.name.span, message)
    });
    warnings.take(limits::ERRORS).collect()
}

/// Blames the cycle that is the cause, and not the nonterminals that merely depend on it.
fn unproductive(grammar: &Grammar) -> Option<Diagnostic> {
    let least = least_sizes(grammar);
    // In a depth-first search of the reversed graph, the last to finish lies in a cycle that depends on no other.
    let stuck: Vec<_> = (0..least.len()).filter(|&symbol| least[symbol].is_none()).collect();
    let mut callers = vec![Vec::new(); least.len()];
    for &caller in &stuck {
        grammar.callees(NonterminalId::new(caller)).for_each(|callee| callers[callee.index()].push(caller));
    }
    let (mut seen, mut cause) = (vec![false; least.len()], None);
    for root in stuck {
        cause = if seen[root] { cause } else { Some(root) };
        let mut pending = vec![root];
        while let Some(symbol) = pending.pop() {
            if !std::mem::replace(&mut seen[symbol], true) {
                pending.extend(&callers[symbol]);
            }
        }
    }
    let name = &grammar.nonterminals[cause?].name;
    let message =
        format!("`{0}` derives no graph: each of its alternatives leads back to `{0}` or never ends", name.text);
    Some(
        Diagnostic::new(Kind::Invalid, name.span, message)
            .help("add an alternative that ends the recursion, such as `| ()`"),
    )
}
