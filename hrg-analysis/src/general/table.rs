//! The table of a grammar, and the changes that it goes through before it is planned.

use crate::Grammar;
use crate::grammar::{self, Role, Symbol};
use crate::syntax::Repeat;
use hrg_runtime::ids::NONE;
use hrg_tables::general::{Literal, Rule, Table};

/// The grammar without its names, types and actions.
pub fn rules(grammar: &Grammar) -> Table {
    let literal = |literal: &grammar::Literal| Literal {
        terminal: literal.callee().is_none(),
        symbol: match literal.symbol {
            Symbol::Terminal(id) => id.index(),
            Symbol::Nonterminal(id) => id.index(),
        },
        nodes: literal.nodes.iter().map(|&node| node.into()).collect(),
    };
    let rule = |rule: &grammar::Rule| {
        let role = grammar.nonterminals[rule.symbol].role;
        // A repetition's helpers are copies of its round, whose weight counts once.
        let weight = if matches!(role, Role::Repetition(_) | Role::Start) { 1.0 } else { rule.weight };
        Rule {
            symbol: rule.symbol.index(),
            nodes: rule.nodes.len(),
            literals: rule.literals.iter().map(literal).collect(),
            log_weight: weight.ln(),
            repeats: matches!(role, Role::Repetition(Repeat::Any | Repeat::AtLeastOnce)) && !rule.literals.is_empty(),
        }
    };
    Table {
        labels: grammar.labels(),
        undirected: (0..grammar.terminals.len()).filter(|&label| grammar.terminals[label].undirected).collect(),
        arities: grammar.nonterminals.iter().map(|nonterminal| nonterminal.arity).collect(),
        start: grammar.start.index(),
        rules: grammar.rules.iter().map(rule).collect(),
        is_for_finding: false,
    }
}

/// Replaces each undirected literal by a call of `Either(x, y) -> e(x, y) | e(y, x)`. A loop stays, and so fits once.
pub(super) fn direct(table: &mut Table) {
    for label in std::mem::take(&mut table.undirected) {
        let either = table.arities.len();
        table.arities.push(2);
        for literal in table.rules.iter_mut().flat_map(|rule| &mut rule.literals) {
            if literal.terminal && literal.symbol == label && literal.nodes[0] != literal.nodes[1] {
                literal.terminal = false;
                literal.symbol = either;
            }
        }
        for nodes in [[0, 1], [1, 0]] {
            let literals = vec![Literal { terminal: true, symbol: label, nodes: nodes.into() }];
            table.rules.push(Rule { symbol: either, nodes: 2, literals, log_weight: 0.0, repeats: false });
        }
    }
}

/// The part of a table that serves inputs with certain labels.
pub(super) struct Excerpt {
    /// Each nonterminal's rules come after those of the ones that it calls, so facts that flow upwards settle quickly.
    pub table: Table,
    /// For each rule here, its number in the whole table.
    pub origins: Vec<usize>,
    /// For each label of the whole table, its number here.
    pub numbers: Vec<u32>,
}

impl Excerpt {
    pub fn new(whole: &Table, present: &[bool]) -> Self {
        let mut table = Table { is_for_finding: whole.is_for_finding, ..Table::default() };
        let mut numbers = vec![NONE; present.len()];
        for label in (0..present.len()).filter(|&label| present[label]) {
            numbers[label] = table.labels.len() as u32;
            table.labels.push(whole.labels[label].clone());
        }
        let mut symbols = vec![None; whole.arities.len()];
        let mut renumber = |symbol: usize| {
            *symbols[symbol].get_or_insert_with(|| {
                table.arities.push(whole.arities[symbol]);
                table.arities.len() - 1
            })
        };
        table.start = renumber(whole.start);
        let origins = bottom_up(whole, present);
        for &origin in &origins {
            let mut rule = whole.rules[origin].clone();
            for literal in &mut rule.literals {
                literal.symbol =
                    if literal.terminal { numbers[literal.symbol] as usize } else { renumber(literal.symbol) };
            }
            rule.symbol = renumber(rule.symbol);
            table.rules.push(rule);
        }
        Self { table, origins, numbers }
    }
}

/// The rules with only these labels that the start symbol leads to, in the order in which a depth-first search leaves
/// their nonterminals.
fn bottom_up(table: &Table, present: &[bool]) -> Vec<usize> {
    let mut rules = vec![Vec::new(); table.arities.len()];
    for (index, rule) in table.rules.iter().enumerate() {
        if rule.literals.iter().all(|literal| !literal.terminal || present[literal.symbol]) {
            rules[rule.symbol].push(index);
        }
    }
    let mut order = Vec::new();
    let mut seen = vec![false; rules.len()];
    let mut pending = vec![(table.start, false)];
    while let Some((symbol, is_leaving)) = pending.pop() {
        if is_leaving {
            order.extend(&rules[symbol]);
        } else if !std::mem::replace(&mut seen[symbol], true) {
            pending.push((symbol, true));
            let literals = rules[symbol].iter().flat_map(|&rule| &table.rules[rule].literals);
            pending.extend(literals.filter(|literal| !literal.terminal).map(|literal| (literal.symbol, false)));
        }
    }
    order
}

/// Whether the literal is the left side once more, so that the rest of the rule is a round that can change places with
/// other such rounds.
pub(super) fn is_star(rule: &Rule, literal: usize) -> bool {
    if rule.repeats {
        return literal == 1;
    }
    let Literal { terminal, symbol, nodes } = &rule.literals[literal];
    !terminal && *symbol == rule.symbol && nodes.iter().copied().eq(0..nodes.len())
}

/// Whether the rule only joins two of its own nonterminal end to end, like `P(x, y) -> P(x, z) P(z, y)`, or side by
/// side, so that both ways to bracket three parts give the same graph.
pub(super) fn is_associative(rule: &Rule) -> bool {
    let [left, right] = &rule.literals[..] else { return false };
    let arity = left.nodes.len();
    let in_place = |port: usize| match (left.nodes[port], right.nodes[port]) {
        (a, b) if a == port => b == port || (b >= arity && left.nodes.contains(&b)),
        (a, b) => b == port && a >= arity && right.nodes.contains(&a),
    };
    let nodes = arity + left.nodes.iter().filter(|&&node| node >= arity).count();
    [left, right].iter().all(|literal| !literal.terminal && literal.symbol == rule.symbol)
        && (0..arity).all(in_place)
        && nodes == rule.nodes
}
