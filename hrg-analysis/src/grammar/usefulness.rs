//! Which rules can take part in a derivation.

use super::model::{Grammar, Literal, NonterminalId, Role, RuleId};
use crate::diagnostic::Kind;
use crate::syntax::Sharing;
use crate::{Diagnostic, limits};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// For each nonterminal, the fewest edges that it derives and a rule that begins such a derivation, or nothing if it
/// derives no graph. Following those rules always ends.
pub fn least_sizes(grammar: &Grammar) -> Vec<Option<(u64, RuleId)>> {
    let rules = grammar.rules.iter().map(|rule| {
        // A part that may lead back to itself can be one that exists already.
        let needed = rule.literals.iter().filter(|literal| grammar.lending(literal) != Some(Sharing::Cyclic));
        let callees: Vec<_> = needed.filter_map(Literal::callee).map(NonterminalId::index).collect();
        (rule.symbol.index(), rule.literals.iter().filter_map(Literal::label).count() as u64, callees)
    });
    let least = smallest_trees(grammar.nonterminals.len(), rules).into_iter();
    least.map(|least| least.map(|(size, rule)| (size, RuleId::new(rule)))).collect()
}

/// Knuth's algorithm. Each rule is its symbol, its own size and the symbols of its children. Gives for each symbol
/// the size of its smallest tree and the rule at the top of that.
pub(crate) fn smallest_trees(
    symbols: usize,
    rules: impl Iterator<Item = (usize, u64, Vec<usize>)>,
) -> Vec<Option<(u64, usize)>> {
    let mut callers = vec![Vec::new(); symbols];
    let mut waiting = Vec::new();
    let mut ready = BinaryHeap::new();
    for (rule, (symbol, size, children)) in rules.enumerate() {
        children.iter().for_each(|&child| callers[child].push(rule));
        waiting.push((symbol, size, children.len()));
        ready.extend(children.is_empty().then_some(Reverse((size, rule))));
    }
    let mut least = vec![None; symbols];
    while let Some(Reverse((size, rule))) = ready.pop() {
        let symbol = waiting[rule].0;
        if least[symbol].is_some() {
            continue;
        }
        least[symbol] = Some((size, rule));
        for &caller in &callers[symbol] {
            let (_, sum, missing) = &mut waiting[caller];
            *sum = sum.saturating_add(size);
            *missing -= 1;
            ready.extend((*missing == 0).then_some(Reverse((*sum, caller))));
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
        self.reachable_from([self.start])
    }

    /// Which nonterminals these lead to.
    pub fn reachable_from(&self, roots: impl IntoIterator<Item = NonterminalId>) -> Vec<bool> {
        let mut reached = vec![false; self.nonterminals.len()];
        let mut pending = Vec::from_iter(roots);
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
    let unused = grammar.nonterminals.iter().zip(grammar.reachable_from(grammar.sought().chain([grammar.start])));
    let unused = unused.filter(|(nonterminal, reached)| !reached && nonterminal.role == Role::Written);
    let warnings = unused.map(|(nonterminal, _)| {
        let message =
            format!("`{}` is never used: the start symbol `{start}` does not lead to it", nonterminal.name.text);
        Diagnostic::new(Kind::Unreachable, nonterminal.name.span, message)
    });
    warnings.take(limits::ERRORS).collect()
}

/// An error if a nonterminal takes too many steps to derive nothing. Rules such as `A -> B B; B -> C C` double them,
/// and a parser without a budget would make every one.
pub(crate) fn check_empty_derivations(grammar: &Grammar) -> Option<Diagnostic> {
    let without_terminals = grammar.rules.iter().filter_map(|rule| {
        let callees = rule.literals.iter().map(|literal| literal.callee().map(NonterminalId::index));
        Some((rule.symbol.index(), 1, callees.collect::<Option<_>>()?))
    });
    let steps = smallest_trees(grammar.nonterminals.len(), without_terminals).into_iter().zip(grammar.reachable());
    let steps = steps
        .zip(&grammar.nonterminals)
        .filter_map(|((least, is_used), symbol)| Some((least.filter(|_| is_used)?.0, symbol)));
    let (_, culprit) = steps.filter(|&(steps, _)| steps > limits::EMPTY_STEPS).min_by_key(|&(steps, _)| steps)?;
    let message =
        format!("`{}` takes too long to derive no edge: the limit is {} steps", culprit.name.text, limits::EMPTY_STEPS);
    Some(Diagnostic::new(Kind::Limit, culprit.name.span, message))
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
    let mut seen = vec![false; least.len()];
    let mut cause = None;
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
