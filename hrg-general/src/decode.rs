//! Writes the tape of a derivation that an engine has spelled as readings and edges.
//!
//! The engines keep no nodes in their derivations. They follow from the edges, going up, and for the ports that a
//! nonterminal leaves without an edge from the rules above, going down.

use super::incidence::Incidence;
use crate::forest::Token;
use alloc::vec::Vec;
use hrg_runtime::derivation::{Part, Tape};
use hrg_runtime::ids::NONE;
use hrg_tables::general::{Plan, Program, Reading, Rule};

/// A rule whose last literal is not matched yet.
#[derive(Clone, Copy)]
struct Open {
    reading: u32,
    /// Where its parts start, in the order of the reading.
    parts: u32,
    /// The first edge read since it began.
    first: u32,
}

pub(crate) struct Decoder<'a> {
    program: &'a Program,
    plan: &'a Plan,
    graph: &'a Incidence,
    /// Whether the order of a star's rounds tells derivations apart.
    ordered: bool,
    tape: Tape,
    open: Vec<Open>,
    parts: Vec<Part>,
    /// Whether some node is still unknown.
    blanks: bool,
}

/// Where a record starts.
fn offset(record: Part) -> usize {
    (record.0 ^ Part::record(0).0) as usize
}

impl<'a> Decoder<'a> {
    pub fn new(program: &'a Program, plan: &'a Plan, graph: &'a Incidence, ordered: bool) -> Self {
        Self {
            program,
            plan,
            graph,
            ordered,
            tape: Tape::default(),
            open: Vec::new(),
            parts: Vec::new(),
            blanks: false,
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.tape.words[..]) + size_of_val(&self.open[..]) + size_of_val(&self.parts[..])
    }

    pub fn push(&mut self, token: Token) {
        match token {
            Token::Rule(reading) => self.open.push(Open { reading, parts: self.parts.len() as u32, first: NONE }),
            Token::Word(edge) => {
                self.parts.push(Part::edge(edge));
                self.open.iter_mut().rev().take_while(|open| open.first == NONE).for_each(|open| open.first = edge);
            }
        }
        while let Some(&top) = self.open.last() {
            let reading = self.reading(top);
            if self.parts.len() - (top.parts as usize) < reading.order.len() {
                break;
            }
            self.open.pop();
            self.write(reading, top.parts as usize);
            if !reading.star {
                self.arrange_rounds();
            }
        }
    }

    pub fn finish(mut self) -> (Tape, Part) {
        let mut root = self.parts[0];
        if self.blanks {
            self.fill_blanks(root);
        }
        if self.program.given_rules < self.program.rules.len() {
            root = self.dissolve_turns(root);
        }
        (self.tape, root)
    }

    /// Puts each undirected edge in the place of the record that says which way round it was read.
    fn dissolve_turns(&mut self, root: Part) -> Part {
        let mut old = core::mem::take(&mut self.tape.words);
        let words = &mut self.tape.words;
        let mut record = 0;
        // Children come first. The first word of each old record is overwritten with the part that now stands for it.
        while record < old.len() {
            let rule = &self.program.rules[old[record] as usize];
            let parts = record + 1 + rule.nodes;
            let end = parts + rule.literals.len();
            let mut new = Part(old[end - 1]);
            if (old[record] as usize) < self.program.given_rules {
                new = Part::record(words.len());
                words.extend(&old[record..parts]);
                words.extend(
                    old[parts..end].iter().map(|&part| Part(part).as_edge().unwrap_or_else(|| old[offset(Part(part))])),
                );
            }
            old[record] = new.0;
            record = end;
        }
        Part(old[offset(root)])
    }

    fn reading(&self, open: Open) -> &'a Reading {
        &self.plan.readings[open.reading as usize]
    }

    fn rule(&self, open: Open) -> &'a Rule {
        &self.program.rules[self.reading(open).rule]
    }

    /// Replaces the parts from `start` on by their record.
    fn write(&mut self, reading: &Reading, start: usize) {
        let rule = &self.program.rules[reading.rule];
        let words = &mut self.tape.words;
        let record = words.len();
        words.push(reading.rule as u32);
        words.resize(record + 1 + rule.nodes + rule.literals.len(), NONE);
        for (&index, part) in reading.order.iter().zip(self.parts.drain(start..)) {
            words[record + 1 + rule.nodes + index] = part.0;
            for (port, &node) in rule.literals[index].nodes.iter().enumerate() {
                let found = part
                    .as_edge()
                    .map_or_else(|| words[offset(part) + 1 + port], |edge| self.graph.nodes_of(edge)[port]);
                words[record + 1 + node] = found.min(words[record + 1 + node]);
            }
        }
        self.blanks |= words[record + 1..][..rule.nodes].contains(&NONE);
        self.parts.push(Part::record(record));
    }

    /// If the record just written ends a star, puts the rounds around it in the order of their first edges, as written.
    fn arrange_rounds(&mut self) {
        let end = self.parts.len() - 1;
        let mut bottom = self.open.len();
        let mut start = end;
        while let Some(&open) = self.open[..bottom].last() {
            let reading = self.reading(open);
            if !reading.star || start - (open.parts as usize) + 1 != reading.order.len() {
                break;
            }
            bottom -= 1;
            start = open.parts as usize;
        }
        if self.open.len() - bottom < 2 {
            return;
        }
        let mut rounds = self.open.split_off(bottom);
        let goes_left = |open: Open| self.reading(open).order.last() == Some(&0);
        let repeats = self.rule(rounds[0]).repeats;
        let readings: Vec<u32> = rounds.iter().map(|open| open.reading).collect();
        if repeats || !self.ordered {
            rounds.sort_by_key(|&open| if goes_left(open) { (true, !open.first) } else { (false, open.first) });
        } else if rounds.iter().all(|&open| goes_left(open)) {
            // The search tries the first edge first, for the outermost rule. Reversing maps derivations one to one.
            rounds.reverse();
        }
        let parts = self.parts.split_off(start);
        for (round, place) in rounds.into_iter().zip(readings) {
            // The rounds of a repetition move without their helper rules, of which the first may be another.
            self.open.push(Open {
                reading: if repeats { place } else { round.reading },
                parts: self.parts.len() as u32,
                ..round
            });
            self.parts.extend(&parts[round.parts as usize - start..][..self.reading(round).order.len() - 1]);
        }
        self.parts.push(parts[end - start]);
    }

    /// Gives each new node that has no edge one of the input's, and hands the nodes down to the ports that lack them.
    fn fill_blanks(&mut self, root: Part) {
        let words = &mut self.tape.words;
        let mut isolated = self.graph.isolated_nodes();
        let mut pending = alloc::vec![offset(root)];
        while let Some(record) = pending.pop() {
            let rule = &self.program.rules[words[record] as usize];
            for node in words[record + 1..][..rule.nodes].iter_mut().filter(|node| **node == NONE) {
                *node = isolated.next().unwrap_or(NONE);
            }
            for (index, literal) in rule.literals.iter().enumerate().rev().filter(|(_, literal)| !literal.terminal) {
                let child = offset(Part(words[record + 1 + rule.nodes + index]));
                for (port, &node) in literal.nodes.iter().enumerate() {
                    words[child + 1 + port] = words[record + 1 + node];
                }
                pending.push(child);
            }
        }
    }
}
