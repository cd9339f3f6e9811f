//! Makes a machine write a log for the actions, instead of a derivation.
//!
//! A log has an entry `[rule, nodes.., literals..]` for each step that concerns an action, with only the words that the
//! action needs, and in the order in which actions run. The word for a terminal is its edge, and that for a repetition
//! its number of rounds.
//!
//! One register counts the rounds whose repetitions have not been collected, as the actions will stack their values. The
//! part of a call is that count from before the call, so a repetition has had as many rounds as the count has grown by
//! since. Its own rules then have nothing to do, and become a loop.

use super::builder::Reserved;
use super::machine::{Choice, Machine, Op, Reg, Write};
use crate::grammar::{Grammar, Node, NonterminalId, Role, Rule, RuleId};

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
pub fn logging(mut machine: Machine, reserved: Reserved, grammar: &Grammar, needs: &Needs) -> Option<Machine> {
    let mut logger = Logger { grammar, needs, reserved, is_round: vec![false; grammar.nonterminals.len()] };
    for rule in &grammar.rules {
        if let Some(round) = rule.literals.first().and_then(|first| first.callee()) {
            logger.is_round[round.index()] |= logger.is_counted(rule.symbol);
        }
    }
    for block in &mut machine.blocks {
        for mut op in std::mem::take(&mut block.ops) {
            if let Op::Write(Write { rule: Choice::Rule(rule), words, .. }) = &op {
                block.ops.extend(logger.completion(*rule, words)?);
                continue;
            }
            for source in op.sources().into_iter().filter(|source| **source == reserved.record) {
                *source = reserved.earlier_rounds;
            }
            block.ops.push(op);
        }
    }
    Some(machine)
}

struct Logger<'a> {
    grammar: &'a Grammar,
    needs: &'a Needs,
    reserved: Reserved,
    /// For each nonterminal, whether it is the round of a repetition that is counted.
    is_round: Vec<bool>,
}

impl Logger<'_> {
    fn is_counted(&self, id: NonterminalId) -> bool {
        self.needs.has_values[id.index()] && matches!(self.grammar.nonterminals[id].role, Role::Repetition(_))
    }

    /// What stands for a record with these words.
    fn completion(&self, id: RuleId, words: &[Reg]) -> Option<Vec<Op>> {
        let rule = &self.grammar.rules[id];
        let (nodes, parts) = words.split_at(words.len() - rule.literals.len());
        // The registers of the parts are in reading order.
        if !calls(rule, parts, |callee| self.needs.has_values[callee.index()]).is_sorted() {
            return None;
        }
        let Reserved { rounds, record: spare, .. } = self.reserved;
        let mut ops = Vec::new();
        let counts = calls(rule, parts, |callee| self.is_counted(callee) && !self.is_counted(rule.symbol));
        if let Some(&first) = counts.first() {
            ops.push(Op::Move(vec![(spare, first)]));
            for (nth, &count) in counts.iter().enumerate() {
                ops.push(Op::Subtract(count, counts.get(nth + 1).copied().unwrap_or(rounds), count));
            }
            ops.push(Op::Move(vec![(rounds, spare)]));
        }
        if let Some(need) = &self.needs.entries[id.index()] {
            let mut words: Vec<_> = need.nodes.iter().map(|&node| nodes[usize::from(node)]).collect();
            words.extend(need.literals.iter().map(|&position| parts[position]));
            ops.push(Op::Write(Write { rule: Choice::Rule(need.rule), words, terminals: 0, into: None }));
        }
        ops.extend(self.is_round[rule.symbol.index()].then_some(Op::Increment(rounds, rounds)));
        Some(ops)
    }
}

/// The parts of a rule's calls whose callees pass a test, in written order.
fn calls(rule: &Rule, parts: &[Reg], test: impl Fn(NonterminalId) -> bool) -> Vec<Reg> {
    let literals = rule.literals.iter().zip(parts);
    literals.filter(|(literal, _)| literal.callee().is_some_and(&test)).map(|(_, &part)| part).collect()
}
