//! Makes a machine write a log for the actions, instead of a derivation.
//!
//! A log has an entry `[rule, nodes.., literals..]` for each step that concerns an action, with only the words that the
//! action needs, and in the order in which actions run. The word for a terminal is its edge, and that for a repetition
//! its number of rounds. Until their rule is complete, these words are *held* on the stack of parts.

use super::machine::{Log, Machine, Op, Record};
use crate::grammar::{Grammar, Literal, Node, NonterminalId, Role, RuleId, Symbol};

/// What the actions of a grammar need to know of a derivation.
#[derive(Clone, Debug)]
pub struct Needs {
    /// For each nonterminal, whether it has values. One that has none calls none that has.
    pub has_values: Vec<bool>,
    /// For each rule, its entry, if it has one.
    pub entries: Vec<Option<Need>>,
}

/// The words of an entry.
#[derive(Clone, Debug)]
pub struct Need {
    /// The rule whose action takes the entry. For a lowered rule that is one of the source.
    pub rule: RuleId,
    /// Some of the rule's nodes.
    pub nodes: Vec<Node>,
    /// The written positions of some terminals, and of each repetition that has values.
    pub literals: Vec<usize>,
}

impl Need {
    /// How many words the entry has after the rule.
    pub fn words(&self) -> usize {
        self.nodes.len() + self.literals.len()
    }
}

/// Replaces the records of a complete machine. Fails if rules would be completed in another order than actions run in.
pub fn logging(mut machine: Machine, grammar: &Grammar, needs: &Needs) -> Option<Machine> {
    // A shift-reduce parser does not know an edge's rule when it reads it, so the label decides.
    let mut held = vec![false; grammar.terminals.len()];
    for (rule, need) in grammar.rules.iter().zip(&needs.entries) {
        let labels = need.iter().flat_map(|need| &need.literals).filter_map(|&at| rule.literals[at].label());
        labels.for_each(|label| held[label.index()] = true);
    }
    let logger = Logger { grammar, needs, held: &held };
    for block in &mut machine.blocks {
        for op in std::mem::take(&mut block.ops) {
            match op {
                Op::Record(record) if !logger.is_in_order(&record) => return None,
                Op::Record(record) => block.ops.extend(logger.op(&record)),
                other => block.ops.push(other),
            }
        }
    }
    Some(Machine { held, ..machine })
}

struct Logger<'a> {
    grammar: &'a Grammar,
    needs: &'a Needs,
    held: &'a [bool],
}

impl Logger<'_> {
    fn is_counted(&self, id: NonterminalId) -> bool {
        self.needs.has_values[id.index()] && matches!(self.grammar.nonterminals[id].role, Role::Repetition(_))
    }

    /// The place in reading order of each literal that passes a test, in written order.
    fn places(&self, record: &Record, test: impl Fn(&Literal) -> bool) -> Vec<u16> {
        let literals = self.grammar.rules[record.rule].literals.iter().zip(&record.places);
        literals.filter(|(literal, _)| test(literal)).map(|(_, &place)| place).collect()
    }

    fn is_in_order(&self, record: &Record) -> bool {
        self.places(record, |literal| literal.callee().is_some_and(|id| self.needs.has_values[id.index()])).is_sorted()
    }

    fn op(&self, record: &Record) -> Option<Op> {
        let rule = &self.grammar.rules[record.rule];
        if self.is_counted(rule.symbol) {
            return Some(match rule.literals.len() {
                rounds @ (0 | 1) => Op::BeginCount(rounds as u32),
                _ => Op::CountRound,
            });
        }
        let held = self.places(record, |literal| match literal.symbol {
            Symbol::Terminal(label) => self.held[label.index()],
            Symbol::Nonterminal(callee) => self.is_counted(callee),
        });
        let Some(need) = &self.needs.entries[record.rule.index()] else {
            return (!held.is_empty()).then_some(Op::Release(held.len()));
        };
        let rank = |&position: &usize| held.iter().filter(|&&place| place < record.places[position]).count() as u16;
        Some(Op::Log(Log {
            rule: need.rule,
            nodes: need.nodes.iter().map(|&node| record.nodes[usize::from(node)]).collect(),
            held: held.len(),
            places: need.literals.iter().map(rank).collect(),
        }))
    }
}
