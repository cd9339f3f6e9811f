//! Writes the steps of one rule in one procedure.

use super::build::{Builder, Signature, has, port_set};
use super::order::{Move, moves};
use super::{Argument, Check, Entry, Pass, Reading, Scan, Step};
use crate::general::kinds::Kinds;
use crate::general::table::Rule;
use crate::general::usage::{MANY, Usage};
use alloc::{vec, vec::Vec};

/// A rule whose steps are written from the last to the first, and what lies ahead of the step in hand.
struct Ahead<'a> {
    signature: Signature,
    rule: &'a Rule,
    /// By node, what the later literals put on it, the same without a star, and whether any of them has it.
    later: Vec<Usage>,
    round: Vec<Kinds>,
    mentioned: Vec<bool>,
}

impl Builder<'_> {
    pub fn entry(&mut self, signature: Signature, index: usize) -> Entry {
        let (table, world) = (self.table, self.plan.world);
        let (rule, arity) = (&table.rules[index], table.arities[signature.symbol]);
        let mut known: Vec<bool> = (0..rule.nodes).map(|node| node < arity && has(signature.known, node)).collect();
        let moves = moves(rule, arity, self.routes.tails[index], &self.routes, known.clone());
        let order: Vec<usize> =
            moves.iter().filter_map(|&m| if let Move::Match(l) = m { Some(l) } else { None }).collect();
        let tail = self.routes.tails[index].filter(|tail| order.last() == Some(tail));
        let star = tail.filter(|&tail| table.is_star(rule, tail));
        let jump = tail.filter(|_| star.is_some() || self.has_room(rule.symbol));
        let connected = [None, star].map(|except| world && self.cohesion.is_connected(rule, except));

        // Forwards: which nodes are known at each move, and whether different matches may have met by then.
        let mut forks = 0;
        let before = moves.iter().map(|&step| {
            let known_before = known.clone();
            let Move::Match(index) = step else {
                if let Move::Guess { node, .. } = step {
                    known[node] = true;
                }
                return (known_before, false);
            };
            let literal = &rule.literals[index];
            literal.nodes.iter().for_each(|&node| known[node] = true);
            let twins = rule.literals.iter().filter(|other| other.terminal && other.symbol == literal.symbol).count();
            let forking = Some(index) != jump && (!literal.terminal || twins > 2);
            let merge = forking && forks > 1;
            forks += usize::from(forking);
            (known_before, merge)
        });
        let before: Vec<_> = before.collect();

        let kinds = self.usages.kinds();
        let mut ahead = Ahead {
            signature,
            rule,
            later: vec![Usage::nothing(kinds); rule.nodes + 1],
            round: vec![Kinds::none(kinds); rule.nodes + 1],
            mentioned: vec![false; rule.nodes + 1],
        };
        let mut steps = if jump.is_some() { Vec::new() } else { vec![Step::Finish] };
        for (&step, (known, merge)) in moves.iter().zip(before).rev() {
            let literal = match step {
                Move::Match(literal) => literal,
                Move::Guess { node, only_if_unique } => {
                    let scan = Scan { list: self.plan.lists, connected };
                    self.plan.lists += 1;
                    steps.push(Step::Guess { check: self.check(&ahead, node), only_if_unique, scan });
                    continue;
                }
            };
            steps.push(if Some(literal) == jump {
                self.jump(&ahead, literal, &known)
            } else {
                self.matching(&ahead, literal, &known, star.is_some(), connected)
            });
            steps.extend(merge.then_some(Step::Merge));
            for (port, node) in rule.ports(literal) {
                let usage = self.usages.at(&rule.literals[literal], port);
                ahead.later[node].add(usage);
                ahead.mentioned[node] = true;
                if Some(literal) != star {
                    ahead.round[node].absorb(&usage.may);
                }
            }
        }

        let checked = (0..rule.nodes).filter(|&node| node < arity || !ahead.mentioned[node]);
        let entry = Entry {
            checks: checked.chain(world.then_some(rule.nodes)).map(|node| self.check(&ahead, node)).collect(),
            slots: rule.nodes + usize::from(world) + signature.moved.count_ones() as usize,
            step: self.plan.steps.len() as u32,
            reading: self.plan.readings.len() as u32,
        };
        self.plan.steps.extend(steps.into_iter().rev());
        self.plan.readings.push(Reading { rule: index, order, star: star.is_some() });
        entry
    }

    fn check(&mut self, ahead: &Ahead<'_>, node: usize) -> Check {
        let (signature, later) = (ahead.signature, &ahead.later[node]);
        let slot = self.slot(signature, ahead.rule.nodes, node);
        let is_port = slot < self.table.arities[signature.symbol] + usize::from(self.plan.world);
        let sets = &mut self.plan.sets;
        let later_id = sets.intern(&later.may);
        let allowed = if is_port {
            let (inside, outside) =
                (&self.usages.inside[signature.symbol][slot], &self.usages.outside[signature.symbol][slot]);
            [sets.intern(&later.may.or(outside)), sets.intern(&later.may.or(&outside.without(&inside.may)))]
        } else {
            [later_id; 2]
        };
        Check {
            slot,
            later: later_id,
            least: later.least,
            most: if later.most < MANY { later.most } else { u32::MAX },
            round: sets.intern(&ahead.round[node]),
            allowed,
            closes: !is_port && !ahead.mentioned[node],
        }
    }

    fn matching(&mut self, ahead: &Ahead<'_>, index: usize, known: &[bool], star: bool, connected: [bool; 2]) -> Step {
        let (rule, literal) = (ahead.rule, &ahead.rule.literals[index]);
        let (symbol, arity) = (literal.symbol, literal.nodes.len());
        let passes = if literal.terminal { Vec::new() } else { self.routes.passes(literal, known) };
        let arguments = rule.ports(index).take(arity + usize::from(self.plan.world)).map(|(port, node)| {
            let may = &self.usages.at(literal, port).may;
            let mut after = self.check(ahead, node);
            // A loop has its node twice, and closes it once.
            after.closes &= !literal.nodes[arity.min(port + 1)..].contains(&node);
            Argument {
                after,
                pass: passes.get(port).copied().unwrap_or(Pass::Duty),
                may: self.plan.sets.intern(may),
                contested: self.plan.sets.intern(&may.and(&ahead.later[node].may)),
            }
        });
        let arguments = arguments.collect();
        if literal.terminal {
            return Step::Read { label: symbol as u32, arity, arguments, scan: Scan { list: symbol, connected } };
        }
        let known =
            port_set(literal.nodes.iter().zip(passes).map(|(&node, pass)| known[node] && pass != Pass::Nothing));
        // In `A -> A A`, the rounds of the first `A` may as well be rounds of the second.
        let procedures = [false, star && self.table.is_star(rule, index)]
            .map(|starless| self.procedure(Signature { symbol, known, moved: 0, starless }));
        Step::Call { procedures, arguments, round: rule.repeats }
    }

    fn jump(&mut self, ahead: &Ahead<'_>, index: usize, known: &[bool]) -> Step {
        let (rule, literal) = (ahead.rule, &ahead.rule.literals[index]);
        let moved =
            ahead.signature.moved | port_set(literal.nodes.iter().enumerate().map(|(port, &node)| node != port));
        let sources = literal.nodes.iter().enumerate().filter(|&(port, _)| has(moved, port));
        let sources = sources.map(|(_, &node)| self.slot(ahead.signature, rule.nodes, node)).collect();
        let known = port_set(literal.nodes.iter().map(|&node| known[node]));
        let procedure = self.procedure(Signature { symbol: literal.symbol, known, moved, starless: false });
        Step::Jump { procedure, sources }
    }
}
