//! Writes the steps of one rule in one procedure.

use super::build::{Builder, Omit, Signature, has, port_set};
use super::order::{Move, moves};
use super::probe::Probe;
use super::{Argument, Check, Entry, Pass, Read, Reading, Scan, Site, Step};
use crate::kinds::Kinds;
use crate::table::Rule;
use crate::usage::{MANY, Usage};
use alloc::{vec, vec::Vec};

/// A rule whose steps are written from the last to the first, and what lies ahead of the step in hand.
struct Ahead<'a> {
    signature: Signature,
    rule: &'a Rule,
    /// The nodes that a guess may leave unknown.
    doubtful: Vec<usize>,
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
        let crowded: Vec<bool> =
            self.usages.of(rule, 0..rule.literals.len()).iter().map(|usage| usage.most == MANY).collect();
        let moves = moves(rule, arity, self.routes.tails[index], &self.routes, known.clone(), &crowded);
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
            doubtful: moves
                .iter()
                .filter_map(|&step| match step {
                    Move::Guess { node, only_if_few: true } => Some(node),
                    _ => None,
                })
                .collect(),
            later: vec![Usage::nothing(kinds); rule.nodes + 1],
            round: vec![Kinds::none(kinds); rule.nodes + 1],
            mentioned: vec![false; rule.nodes + 1],
        };
        let mut steps =
            if jump.is_some() { Vec::new() } else { vec![Step::Finish { ports: arity + usize::from(world) }] };
        for (&step, (known, merge)) in moves.iter().zip(before).rev() {
            let literal = match step {
                Move::Match(literal) => literal,
                Move::Guess { node, only_if_few } => {
                    let scan = Scan { list: self.plan.lists, connected };
                    self.plan.lists += 1;
                    steps.push(Step::Guess { check: self.check(&ahead, node), only_if_few, scan });
                    continue;
                }
            };
            steps.push(if Some(literal) == jump {
                self.jump(&ahead, literal, &known)
            } else {
                let omit = if star.is_some() && table.is_star(rule, literal) {
                    Omit::Stars
                } else if rule.is_associative() && order[1] == literal {
                    Omit::Rule(index)
                } else {
                    Omit::Nothing
                };
                self.matching(&ahead, literal, &known, omit, connected)
            });
            steps.extend(merge.then(|| Step::Merge { kept: self.kept(&ahead, &known) }));
            for (port, node) in rule.ports(literal) {
                let usage = self.usages.at(&rule.literals[literal], port);
                let later = core::mem::replace(&mut ahead.later[node], usage.clone());
                ahead.later[node].add(&later);
                ahead.mentioned[node] = true;
                if Some(literal) != star {
                    ahead.round[node].absorb(&usage.may);
                }
            }
        }

        let ports = (0..arity).chain(world.then_some(rule.nodes));
        let checks: Vec<_> = ports.map(|node| self.check(&ahead, node)).collect();
        let unmentioned = (0..rule.nodes).filter(|&node| !ahead.mentioned[node]).map(|node| self.check(&ahead, node));
        let known = (0..arity).filter(|&port| has(signature.known, port)).map(|port| checks[port].slot);
        let entry = Entry {
            probe: Probe::new(steps.iter().rev(), &known.collect::<Vec<_>>()),
            unmentioned: unmentioned.filter(|check| check.closes).collect(),
            checks,
            first_check: self.checks,
            slots: self.slots(&ahead),
            step: self.plan.steps.len() as u32,
            reading: self.plan.readings.len() as u32,
        };
        if let [Step::Finish { ports }, Step::Call(last), ..] = &mut steps[..] {
            last.finishes = Some(*ports).filter(|_| !last.round);
            let slots = last.arguments.iter().map(|argument| argument.after.slot);
            last.is_parallel = last.finishes == Some(2) && last.kept == 2 && slots.eq(0..2);
        }
        self.checks += entry.checks.len() as u32;
        self.plan.steps.extend(steps.into_iter().rev());
        self.plan.readings.push(Reading { rule: index, order, star: star.is_some() });
        entry
    }

    fn slots(&self, ahead: &Ahead<'_>) -> usize {
        ahead.rule.nodes + usize::from(self.plan.world) + ahead.signature.moved.count_ones() as usize
    }

    /// The number of slots up to the last whose node has been met.
    fn kept(&self, ahead: &Ahead<'_>, known: &[bool]) -> usize {
        let unmet = known[self.table.arities[ahead.signature.symbol]..].iter().rev().take_while(|&&known| !known);
        self.slots(ahead) - unmet.count()
    }

    fn check(&mut self, ahead: &Ahead<'_>, node: usize) -> Check {
        let (signature, later) = (ahead.signature, &ahead.later[node]);
        let slot = self.slot(signature, ahead.rule.nodes, node);
        let is_port = slot < self.table.arities[signature.symbol] + usize::from(self.plan.world);
        let sets = &mut self.plan.sets;
        let allowed = if is_port {
            let (inside, outside) =
                (&self.usages.inside[signature.symbol][slot], &self.usages.outside[signature.symbol][slot]);
            [later.may.or(outside), later.may.or(&outside.without(&inside.may))]
        } else {
            [later.may.clone(), later.may.clone()]
        };
        Check {
            slot,
            later: sets.intern(&later.may),
            first: sets.intern(&later.first),
            least: later.least,
            most: if later.most < MANY { later.most } else { u32::MAX },
            round: sets.intern(&ahead.round[node]),
            forbidden: allowed.map(|allowed| sets.intern(&allowed.complement())),
            closes: !is_port && !ahead.mentioned[node],
        }
    }

    fn matching(&mut self, ahead: &Ahead<'_>, index: usize, known: &[bool], omit: Omit, connected: [bool; 2]) -> Step {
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
            let is_pair = !self.plan.world && matches!(literal.nodes[..], [from, to] if from != to);
            return Step::Read(Read {
                label: symbol as u32,
                arity,
                is_pair,
                arguments,
                scan: Scan { list: symbol, connected },
            });
        }
        let told = |port: usize| passes[port] != Pass::Nothing;
        let key = (0..arity)
            .find(|&port| known[literal.nodes[port]] && !told(port) && self.usages.at(literal, port).least > 0);
        let expected: Vec<usize> = (0..arity).filter(|&port| known[literal.nodes[port]] && told(port)).collect();
        let doubtful: Vec<usize> =
            expected.iter().copied().filter(|&port| ahead.doubtful.contains(&literal.nodes[port])).collect();
        let procedures = [&[][..], &doubtful].map(|unknown| {
            let known = port_set((0..arity).map(|port| expected.contains(&port) && !unknown.contains(&port)));
            [Omit::Nothing, omit].map(|omit| self.procedure(Signature { symbol, known, moved: 0, omit }))
        });
        self.keys.extend(
            key.into_iter().flat_map(|key| procedures.as_flattened().iter().map(move |&procedure| (procedure, key))),
        );
        Step::Call(Site {
            procedures,
            doubtful,
            arguments,
            round: rule.repeats,
            slots: self.slots(ahead),
            kept: self.kept(ahead, known),
            finishes: None,
            is_parallel: false,
        })
    }

    fn jump(&mut self, ahead: &Ahead<'_>, index: usize, known: &[bool]) -> Step {
        let (rule, literal) = (ahead.rule, &ahead.rule.literals[index]);
        let moved =
            ahead.signature.moved | port_set(literal.nodes.iter().enumerate().map(|(port, &node)| node != port));
        let sources = literal.nodes.iter().enumerate().filter(|&(port, _)| has(moved, port));
        let sources = sources.map(|(_, &node)| self.slot(ahead.signature, rule.nodes, node)).collect();
        let known = port_set(literal.nodes.iter().map(|&node| known[node]));
        let procedure = self.procedure(Signature { symbol: literal.symbol, known, moved, omit: Omit::Nothing });
        Step::Jump { procedure, sources, advances: rule.literals.iter().any(|literal| literal.terminal) }
    }
}
