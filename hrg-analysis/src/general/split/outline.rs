//! The whole plan for the splitter.

use super::clusters::{Cutter, Origin};
use super::{attachments, chains, factors};
use crate::general::facts::Facts;
use hrg_tables::general::Reading;
use hrg_tables::general::split::{Alternative, Child, Empty, SplitPlan, Symbol, SymbolId};

pub(in crate::general) struct Outline {
    pub plan: SplitPlan,
    /// Each cluster of a rule, with where it comes from.
    pub clusters: Vec<(SymbolId, Origin)>,
}

/// Why the splitter cannot take a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::general) enum Obstacle {
    /// A rule needs too many nodes at once.
    TooWide,
    /// See [`is_detached`].
    Detached,
}

/// Plans the useful rules, each of which has one of the `readings`.
pub(in crate::general) fn plan(facts: &Facts<'_>, readings: &[Reading]) -> Result<Outline, Obstacle> {
    let mut cutter = Cutter::new(facts);
    let mut first_reading = vec![None; facts.table.rules.len()];
    for (id, reading) in readings.iter().enumerate().rev() {
        first_reading[reading.rule] = Some(id);
    }
    for id in first_reading.into_iter().flatten() {
        cutter.add_rule(id, &readings[id]).ok_or(Obstacle::TooWide)?;
    }
    let root = cutter.add_root();
    let Cutter { mut symbols, clusters, .. } = cutter;
    find_lists(&mut symbols);
    factors::factor(&mut symbols);
    let ties = attachments::find(&mut symbols);
    if symbols.iter().any(is_detached) {
        return Err(Obstacle::Detached);
    }
    chains::measure(&mut symbols, &ties);
    find_empty(&mut symbols);
    find_recursive(&mut symbols);
    let is_narrow = symbols.iter().all(|symbol| symbol.ports.len() <= 2);
    Ok(Outline { plan: SplitPlan { symbols, root, is_narrow }, clusters })
}

/// Whether a cluster may leave loose ends at a port to which its own bridge is not attached. The splitter could then meet
/// the bridges for those ends in a scene that does not hold the cluster's, and would find nothing to derive them.
fn is_detached(symbol: &Symbol) -> bool {
    let Some(cluster) = symbol.cluster() else { return false };
    let is_untied = |port: usize| cluster.tied >> port & 1 == 0 && symbol.ports[port].may != 0;
    cluster.has_loose_ends && (0..symbol.ports.len()).any(is_untied)
}

/// Marks the nonterminals whose every rule has that nonterminal again on the same nodes, or is empty at no cost.
fn find_lists(symbols: &mut [Symbol]) {
    for (index, symbol) in symbols.iter_mut().enumerate() {
        let is_again =
            |child: &Child| child.symbol.index() == index && (0..).zip(&child.nodes).all(|(port, &node)| port == node);
        let is_end = |rule: &Alternative| rule.children.is_empty() && rule.log_weight == 0.0;
        let rules = symbol.alternatives();
        symbol.is_list =
            rules.iter().any(is_end) && rules.iter().all(|rule| is_end(rule) || rule.children.iter().any(is_again));
    }
}

/// Finds the best empty derivations. A symbol that leads to a cycle which gains weight has no best, and keeps the first
/// that was found.
fn find_empty(symbols: &mut [Symbol]) {
    while improve_empty(symbols, |_| None) {}
    let first: Vec<_> = symbols.iter().map(|symbol| symbol.empty).collect();
    let rounds = first.iter().flatten().count();
    if (0..=rounds).all(|_| improve_empty(symbols, Some)) {
        while improve_empty(symbols, |_| Some(f64::INFINITY)) {}
        let is_boundless = |symbol: &Symbol| symbol.empty.is_some_and(|empty| empty.log_weight == f64::INFINITY);
        symbols
            .iter_mut()
            .zip(first)
            .filter(|(symbol, _)| is_boundless(symbol))
            .for_each(|(symbol, empty)| symbol.empty = empty);
    }
}

/// One round over all rules, which tells whether it changed anything. Where a rule beats the empty derivation that its
/// symbol has, `replacement` gives the weight with which it takes over, if it does.
fn improve_empty(symbols: &mut [Symbol], replacement: impl Fn(f64) -> Option<f64>) -> bool {
    /// What rounding can add to a cycle whose weights multiply to one.
    const NOISE: f64 = 1e-9;
    let mut changed = false;
    for index in 0..symbols.len() {
        for alternative in 0..symbols[index].alternatives().len() {
            let rule = &symbols[index].alternatives()[alternative];
            let weights = rule.children.iter().map(|child| Some(symbols[child.symbol.index()].empty?.log_weight));
            let Some(log_weight) = weights.sum::<Option<f64>>().map(|sum| sum + rule.log_weight) else { continue };
            let replace = |old: Empty| replacement(log_weight).filter(|_| log_weight > old.log_weight + NOISE);
            if let Some(log_weight) = symbols[index].empty.map_or(Some(log_weight), replace) {
                symbols[index].empty = Some(Empty { alternative, log_weight });
                changed = true;
            }
        }
    }
    changed
}

/// Marks the nonterminals that lie on a cycle of children, or between two. It peels off the others from both ends.
fn find_recursive(symbols: &mut [Symbol]) {
    let mut callees = vec![Vec::new(); symbols.len()];
    let mut callers = vec![Vec::new(); symbols.len()];
    for (index, symbol) in symbols.iter().enumerate() {
        for child in symbol.alternatives().iter().flat_map(|alternative| &alternative.children) {
            callees[index].push(child.symbol.index());
            callers[child.symbol.index()].push(index);
        }
    }
    let mut calls: Vec<_> = callees.iter().map(Vec::len).collect();
    let mut uses: Vec<_> = callers.iter().map(Vec::len).collect();
    symbols.iter_mut().for_each(|symbol| symbol.is_recursive = true);
    let mut pending: Vec<_> = (0..symbols.len()).collect();
    while let Some(index) = pending.pop() {
        if (calls[index] == 0 || uses[index] == 0) && std::mem::take(&mut symbols[index].is_recursive) {
            callees[index].iter().for_each(|&callee| uses[callee] -= 1);
            callers[index].iter().for_each(|&caller| calls[caller] -= 1);
            pending.extend(callees[index].iter().chain(&callers[index]));
        }
    }
}
