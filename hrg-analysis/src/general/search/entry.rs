//! Writes the steps of one rule in one procedure. They are written from the last to the first, since each step's checks
//! say what the later ones can still read.

use super::cohesion::Cohesion;
use super::draft::{Draft, Omit, PortBits, Signature, without};
use super::order::{Move, moves};
use super::probe::probe;
use super::routes::Routes;
use crate::general::facts::{Facts, most};
use crate::general::table::{is_associative, is_star};
use crate::ports::{PortSet, Usage};
use hrg_tables::general::{
    Argument, Check, Entry, Guess, Jump, Pass, Read, Reading, ReadingId, Rule, Scan, Site, Step, StepId,
};

/// What is known about the whole table.
pub(super) struct Context<'a> {
    pub facts: &'a Facts<'a>,
    pub is_either: &'a [bool],
    pub cohesion: Cohesion,
    pub routes: Routes,
}

/// What the later steps put on one node.
#[derive(Clone, Default)]
struct Ahead {
    usage: Usage,
    /// The kinds that they can read without the star.
    round: PortSet,
    is_mentioned: bool,
}

/// The state of a match before a move.
struct Before {
    known: Vec<bool>,
    /// Whether different matches may have met by then.
    merges: bool,
}

struct Writer<'a, 'd> {
    context: &'a Context<'a>,
    draft: &'a mut Draft<'d>,
    signature: Signature,
    rule: &'a Rule,
    /// See [`Scan::connected`].
    connected: [bool; 2],
    /// The nodes that a guess may leave unknown.
    doubtful: Vec<usize>,
    /// By node, and last for the world.
    ahead: Vec<Ahead>,
}

pub(super) fn entry(context: &Context<'_>, draft: &mut Draft<'_>, signature: Signature, index: usize) -> Entry {
    let table = context.facts.table;
    let rule = &table.rules[index];
    let arity = table.arities[signature.symbol];
    let world = draft.plan.world;
    let known: Vec<bool> = (0..rule.nodes).map(|node| node < arity && signature.known.has(node)).collect();
    let crowded: Vec<bool> = context.facts.of_rule(index).iter().map(|usage| usage.most == Usage::MANY).collect();
    let tail = context.routes.tails[index];
    let moves = moves(rule, arity, tail, &context.routes, known.clone(), &crowded, context.is_either);
    let order: Vec<usize> = moves.iter().filter_map(|step| step.literal()).collect();
    let tail = tail.filter(|tail| order.last() == Some(tail));
    let star = tail.filter(|&tail| is_star(rule, tail));
    let jump = tail.filter(|_| star.is_some() || draft.has_room(rule.symbol));

    let mut steps = if jump.is_some() { Vec::new() } else { vec![Step::Finish(draft.ports(rule.symbol))] };
    let mut writer = Writer {
        context,
        draft,
        signature,
        rule,
        connected: [None, star].map(|except| world && context.cohesion.is_connected(rule, except)),
        doubtful: moves.iter().filter_map(|step| step.doubtful_node()).collect(),
        ahead: vec![Ahead::default(); rule.nodes + 1],
    };
    for (&step, before) in moves.iter().zip(go_forwards(rule, &moves, jump, known)).rev() {
        let literal = match step {
            Move::Match(literal) => literal,
            Move::Guess { node, only_if_few } => {
                steps.push(writer.guess(node, only_if_few));
                continue;
            }
        };
        steps.push(if Some(literal) == jump {
            writer.jump(literal, &before.known)
        } else if rule.literals[literal].terminal {
            writer.read(literal)
        } else if star.is_some() && is_star(rule, literal) {
            writer.call(literal, &before.known, Omit::Stars)
        } else if is_associative(rule) && order[1] == literal {
            writer.call(literal, &before.known, Omit::Rule(index))
        } else {
            writer.call(literal, &before.known, Omit::Nothing)
        });
        if before.merges {
            steps.push(Step::Merge(writer.kept(&before.known)));
        }
        writer.move_before(literal, Some(literal) == star);
    }
    steps.reverse();
    writer.finish(steps, Reading { rule: index, order, star: star.is_some() })
}

fn go_forwards(rule: &Rule, moves: &[Move], jump: Option<usize>, mut known: Vec<bool>) -> Vec<Before> {
    let mut forks = 0;
    let mut states = Vec::new();
    for &step in moves {
        let mut before = Before { known: known.clone(), merges: false };
        match step {
            Move::Guess { node, .. } => known[node] = true,
            Move::Match(index) => {
                let literal = &rule.literals[index];
                literal.nodes.iter().for_each(|&node| known[node] = true);
                let twins = rule.literals.iter().filter(|other| other.terminal && other.symbol == literal.symbol);
                let is_fork = Some(index) != jump && (!literal.terminal || twins.count() > 2);
                before.merges = is_fork && forks > 1;
                forks += usize::from(is_fork);
            }
        }
        states.push(before);
    }
    states
}

impl Writer<'_, '_> {
    /// A literal's ports with their nodes, and last the world's.
    fn ports(&self, literal: usize) -> Vec<(usize, usize)> {
        self.rule.literals[literal].nodes.iter().copied().chain([self.rule.nodes]).enumerate().collect()
    }

    fn move_before(&mut self, literal: usize, is_star: bool) {
        for (port, node) in self.ports(literal) {
            let usage = self.context.facts.at(&self.rule.literals[literal], port);
            let ahead = &mut self.ahead[node];
            let later = std::mem::replace(&mut ahead.usage, usage.clone());
            ahead.usage.add(&later);
            ahead.is_mentioned = true;
            if !is_star {
                ahead.round.absorb(&usage.may);
            }
        }
    }

    fn finish(mut self, steps: Vec<Step>, reading: Reading) -> Entry {
        let arity = self.context.facts.table.arities[self.rule.symbol];
        let ports = (0..arity).chain(self.draft.plan.world.then_some(self.rule.nodes));
        let checks: Vec<_> = ports.map(|node| self.check(node)).collect();
        let unmentioned: Vec<_> = (0..self.rule.nodes).filter(|&node| !self.ahead[node].is_mentioned).collect();
        let known = (0..arity).filter(|&port| self.signature.known.has(port));
        let known: Vec<_> = known.map(|port| checks[port].slot).collect();
        let entry = Entry {
            probe: probe(&steps, &known),
            unmentioned: unmentioned.into_iter().map(|node| self.check(node)).filter(|check| check.closes).collect(),
            checks,
            first_check: self.draft.checks,
            slots: self.slots(),
            step: StepId::new(self.draft.plan.steps.len()),
            reading: ReadingId::new(self.draft.plan.readings.len()),
        };
        self.draft.checks += entry.checks.len() as u32;
        self.draft.plan.steps.extend(steps);
        self.draft.plan.readings.push(reading);
        entry
    }

    fn slots(&self) -> usize {
        self.rule.nodes + usize::from(self.draft.plan.world) + self.signature.moved.count()
    }

    /// The number of slots up to the last whose node has been met.
    fn kept(&self, known: &[bool]) -> usize {
        let new = &known[self.context.facts.table.arities[self.rule.symbol]..];
        self.slots() - new.iter().rev().take_while(|&&known| !known).count()
    }

    fn check(&mut self, node: usize) -> Check {
        let symbol = self.rule.symbol;
        let Ahead { usage, round, is_mentioned } = &self.ahead[node];
        let slot = self.draft.slot(self.signature, self.rule.nodes, node);
        let is_port = slot < self.draft.ports(symbol);
        let mut allowed = [usage.may.clone(), usage.may.clone()];
        if is_port {
            let outside = self.context.facts.outside(symbol, slot);
            allowed[0].absorb(outside);
            allowed[1].absorb(&without(outside, &self.context.facts.inside(symbol, slot).may));
        }
        Check {
            slot,
            later: self.draft.set(&usage.may),
            first: self.draft.set(&usage.first),
            least: usage.least,
            most: most(usage),
            round: self.draft.set(round),
            forbidden: allowed.map(|allowed| self.draft.all_but(&allowed)),
            closes: !is_port && !is_mentioned,
        }
    }

    fn guess(&mut self, node: usize, only_if_few: bool) -> Step {
        let scan = Scan { list: self.draft.plan.lists, connected: self.connected };
        self.draft.plan.lists += 1;
        Step::Guess(Guess { check: self.check(node), only_if_few, scan })
    }

    fn arguments(&mut self, index: usize, passes: &[Pass]) -> Vec<Argument> {
        let literal = &self.rule.literals[index];
        let count = literal.nodes.len() + usize::from(self.draft.plan.world);
        let mut arguments = Vec::new();
        for (port, node) in self.ports(index).into_iter().take(count) {
            let may = &self.context.facts.at(literal, port).may;
            let mut contested = may.clone();
            contested.restrict(&self.ahead[node].usage.may);
            let mut after = self.check(node);
            // A loop has its node twice, and closes it once.
            after.closes &= !literal.nodes.iter().skip(port + 1).any(|&other| other == node);
            let pass = passes.get(port).copied().unwrap_or(Pass::Duty);
            arguments.push(Argument { after, pass, may: self.draft.set(may), contested: self.draft.set(&contested) });
        }
        arguments
    }

    fn read(&mut self, index: usize) -> Step {
        let literal = &self.rule.literals[index];
        Step::Read(Read {
            label: literal.symbol as u32,
            arity: literal.nodes.len(),
            is_pair: !self.draft.plan.world && matches!(literal.nodes[..], [from, to] if from != to),
            arguments: self.arguments(index, &[]),
            scan: Scan { list: literal.symbol, connected: self.connected },
        })
    }

    fn call(&mut self, index: usize, known: &[bool], omit: Omit) -> Step {
        let literal = &self.rule.literals[index];
        let ports = 0..literal.nodes.len();
        let passes = self.context.routes.passes(literal, known);
        let known_ports = ports.clone().filter(|&port| known[literal.nodes[port]]);
        let (told, untold): (Vec<_>, Vec<_>) = known_ports.partition(|&port| passes[port] != Pass::Nothing);
        let key = untold.into_iter().find(|&port| self.context.facts.at(literal, port).least > 0);
        let doubtful: Vec<_> =
            told.iter().copied().filter(|&port| self.doubtful.contains(&literal.nodes[port])).collect();
        let procedures = [&[][..], &doubtful].map(|unknown| {
            let known = PortBits::new(ports.clone().map(|port| told.contains(&port) && !unknown.contains(&port)));
            let signature = Signature { symbol: literal.symbol, known, moved: PortBits::default(), omit };
            [Omit::Nothing, omit].map(|omit| self.draft.procedure(Signature { omit, ..signature }))
        });
        if let Some(key) = key {
            self.draft.keys.extend(procedures.as_flattened().iter().map(|&procedure| (procedure, key)));
        }
        let arguments = self.arguments(index, &passes);
        let round = self.rule.repeats;
        Step::Call(Site { procedures, doubtful, arguments, round, slots: self.slots(), kept: self.kept(known) })
    }

    fn jump(&mut self, index: usize, known: &[bool]) -> Step {
        let literal = &self.rule.literals[index];
        let ports = literal.nodes.iter().copied().enumerate();
        let moved = PortBits::new(ports.clone().map(|(port, node)| node != port || self.signature.moved.has(port)));
        let sources = ports.filter(|&(port, _)| moved.has(port));
        let sources = sources.map(|(_, node)| self.draft.slot(self.signature, self.rule.nodes, node)).collect();
        let known = PortBits::new(literal.nodes.iter().map(|&node| known[node]));
        let procedure = self.draft.procedure(Signature { symbol: literal.symbol, known, moved, omit: Omit::Nothing });
        Step::Jump(Jump { procedure, sources, advances: self.rule.literals.iter().any(|literal| literal.terminal) })
    }
}
