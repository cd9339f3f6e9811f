//! Runs a plan on the same runtime as the code that the macro makes of it.

use super::graph::Labelled;
use super::program::{Find, Instruction, Programs};
use super::{Derivation, Graph};
use crate::ParseError;
use hrg_analysis::predictive::plan::{Event, Index, Plan, Probe, Purpose, Reg, Want};
use hrg_runtime::predictive::{ANY, Buffers, Indices, Marks, NEW, Recorder, Run, Stack, Stuck, Vocabulary};
use hrg_runtime::{Label, derivation::RuleInfo, error::check_size, ids::NONE};
use std::vec::Vec;

#[derive(Debug, Default)]
pub(super) struct Memory {
    buffers: Buffers,
    registers: Vec<u32>,
}

/// One parse.
pub(super) struct Interpreter<'a> {
    pub programs: &'a Programs,
    pub labels: &'a [Label],
    pub input: Labelled<'a>,
    pub memory: &'a mut Memory,
}

/// Told of each move, with its nodes as far as they are known.
pub(super) type Observer<'a> = &'a mut dyn FnMut(Event, Vec<Option<u32>>);

impl Interpreter<'_> {
    pub fn recognize(mut self) -> Result<(), ParseError> {
        self.parse(Purpose::Recognize, None, &mut |_, _| {})
    }

    pub fn derive(self, rules: &[RuleInfo]) -> Result<Derivation<'_>, ParseError> {
        self.record(Purpose::Derive, rules, &mut |_, _| {})
    }

    pub fn record<'g>(
        mut self,
        purpose: Purpose,
        rules: &'g [RuleInfo],
        observer: Observer<'_>,
    ) -> Result<Derivation<'g>, ParseError> {
        let mut recorder = Recorder::new(&mut self.memory.buffers.parts, self.input.graph.rows.len());
        let verdict = self.parse(purpose, Some(&mut recorder), observer);
        recorder.finish(verdict, &mut self.memory.buffers.parts, rules)
    }

    fn parse(
        &mut self,
        purpose: Purpose,
        recorder: Option<&mut Recorder>,
        observer: Observer<'_>,
    ) -> Result<(), ParseError> {
        let (plan, program, Memory { buffers, registers }) =
            (&self.programs.plan, self.programs.get(purpose), &mut *self.memory);
        let mut run = index(plan, self.input, &mut buffers.indices)?;
        let mut stack = Stack::new(&mut buffers.frames);
        registers.clear();
        registers.extend(plan.start_nodes.iter().map_while(|node| run.read_start_node(&node.checks)));
        let has_started = registers.len() == plan.start_nodes.len();
        registers.resize(program.registers, 0);
        let machine = Machine { plan, input: self.input, run: &mut run, stack: &mut stack, registers, recorder };
        let stuck = if has_started { machine.execute(&program.code, observer) } else { Stuck::Unstarted };
        stack.release(&mut buffers.frames);
        run.verdict(&stuck, &self.input, Vocabulary { labels: self.labels, start_nodes: &plan.start_nodes })
    }
}

fn index<'a>(
    plan: &Plan,
    Labelled { graph, terminals }: Labelled<'_>,
    indices: &'a mut Indices,
) -> Result<Run<'a>, ParseError> {
    check_size(graph.node_count(), graph.rows.len())?;
    let mut run = Run::new(indices, plan.layout, graph.node_count(), graph.rows.len());
    let mut has_newest_first = false;
    for (kind, &terminal) in (0..).zip(terminals).filter(|&(_, &terminal)| terminal != NONE) {
        for entry in &plan.entries[terminal as usize] {
            has_newest_first |= entry.newest_first;
            if let Index::Table { table, .. } = entry.index {
                run.prepare_table(table, graph.rows.iter().filter(|row| row.kind == kind).count());
            }
        }
    }
    let mut enter = |edge: usize, newest_first: bool| {
        let row = &graph.rows[edge];
        let Some(entries) = plan.entries.get(terminals[row.kind as usize] as usize) else { return };
        let nodes = graph.numbers(row, graph.kinds[row.kind as usize].1);
        for entry in entries.iter().filter(|entry| entry.newest_first == newest_first) {
            add(&mut run, graph, &entry.index, nodes, edge as u32);
        }
    };
    (0..graph.rows.len()).rev().for_each(|edge| enter(edge, false));
    (0..graph.rows.len()).take_while(|_| has_newest_first).for_each(|edge| enter(edge, true));
    Ok(run)
}

#[inline(always)]
fn add(run: &mut Run<'_>, graph: &Graph, index: &Index, nodes: &[u32], edge: u32) {
    match *index {
        Index::Slot { column, port } => run.add_to_slot(column, nodes[port], edge),
        Index::Count { column, port } => run.add_to_count(column, nodes[port]),
        Index::List { column, link, port } => run.add_to_list(column, link, nodes[port], edge),
        Index::Label { cursor, link } => run.add_to_label(cursor, link, edge),
        Index::Table { table, link, ref ports } => {
            let has_key = |other: u32| {
                let other = graph.numbers(&graph.rows[other as usize], nodes.len());
                ports.iter().all(|&port| other[port] == nodes[port])
            };
            run.add_to_table(table, link, run.hash(ports.iter().map(|&port| nodes[port])), has_key, edge);
        }
    }
}

struct Machine<'a, 'r> {
    plan: &'a Plan,
    input: Labelled<'a>,
    run: &'a mut Run<'r>,
    stack: &'a mut Stack,
    registers: &'a mut [u32],
    recorder: Option<&'a mut Recorder>,
}

impl Machine<'_, '_> {
    #[inline(always)]
    fn execute(mut self, code: &[Instruction], observer: Observer<'_>) -> Stuck {
        let mut at = 0;
        loop {
            at += 1;
            let value = |reg: Reg| self.registers[usize::from(reg)];
            match &code[at - 1] {
                Instruction::Find(find) => at = if self.find(find) { find.targets[0] } else { find.targets[1] },
                Instruction::Copy { to, from } => self.registers[*to] = self.registers[*from],
                Instruction::Push { fields, size, kind } => {
                    let words = self.stack.push_blank(*size);
                    words[size - 1] = *kind;
                    words.iter_mut().zip(fields).for_each(|(word, &reg)| *word = value(reg));
                }
                Instruction::Pop { fields, size } => {
                    let words = self.stack.pop_slice(*size);
                    fields.iter().for_each(|&(word, reg)| self.registers[usize::from(reg)] = words[word]);
                }
                Instruction::Record { rule, nodes, terminals } => {
                    if let Some(recorder) = &mut self.recorder {
                        recorder.reduce(
                            rule.0,
                            nodes.iter().map(|&reg| value(reg)),
                            &self.plan.reading[rule.index()],
                            *terminals,
                        );
                    }
                }
                Instruction::Note(event, nodes) => observer(*event, nodes.iter().map(|reg| reg.map(value)).collect()),
                Instruction::Jump(target) => at = *target,
                Instruction::IfExhausted(targets) => at = targets[usize::from(!self.run.is_exhausted())],
                Instruction::IfSame(a, b, targets) => {
                    at = targets[usize::from(self.registers[*a] != self.registers[*b])]
                }
                Instruction::Return(cases) => at = cases[cases.partition_point(|case| case.0 < self.stack.top())].1,
                Instruction::Missing(probes) => return missing(self.plan, self.registers, probes),
                Instruction::End => return Stuck::Ended,
            }
        }
    }

    #[inline(always)]
    fn find(&mut self, find: &Find) -> bool {
        let (Labelled { graph, terminals }, registers) = (self.input, &*self.registers);
        let has_keys = |nodes: &[u32]| find.keys.iter().all(|&(port, reg)| nodes[port] == registers[reg]);
        let fits = |marks: &Marks<'_>, edge: u32| {
            let row = graph.rows.get(edge as usize).filter(|row| terminals[row.kind as usize] == find.label)?;
            let nodes = graph.numbers(row, find.arity);
            let fits = has_keys(nodes)
                && find.new.iter().all(|&(port, _)| marks.is_new(nodes[port]))
                && find.pairs.iter().all(|&(a, b, same)| (nodes[a] == nodes[b]) == same)
                && (!find.new.is_empty() || marks.is_unread(edge));
            fits.then_some(nodes)
        };
        let found = match find.index {
            Index::Slot { column, .. } | Index::Count { column, .. } => {
                self.run.in_slot(column, registers[find.key], fits)
            }
            Index::List { column, link, .. } => self.run.in_list(column, link, registers[find.key], find.take, fits),
            Index::Label { cursor, link } => self.run.in_label(cursor, link, find.take, fits),
            Index::Table { table, link, .. } => {
                let hash = self.run.hash(find.keys.iter().map(|&(_, reg)| registers[reg]));
                let has_key = |edge: u32| has_keys(graph.numbers(&graph.rows[edge as usize], find.arity));
                self.run.in_table(table, link, hash, has_key, find.take, fits)
            }
        };
        if let (Some((edge, nodes)), true) = (found, find.take) {
            self.run.read(edge, []);
            for &(port, reg) in &find.new {
                self.run.marks.read_node(nodes[port]);
                self.registers[reg] = nodes[port];
            }
            if let Some(recorder) = &mut self.recorder {
                recorder.parts.push([edge]);
            }
        }
        found.is_some()
    }
}

#[cold]
fn missing(plan: &Plan, registers: &[u32], probes: &[Probe]) -> Stuck {
    let words = probes.iter().flat_map(|probe| {
        let lookup = &plan.lookups[probe.lookup];
        [lookup.label.0].into_iter().chain(lookup.wants.iter().map(|want| match *want {
            Want::Key(key) => registers[usize::from(probe.keys[key])],
            Want::New(nth) => NEW + nth as u32,
            Want::Any => ANY,
        }))
    });
    Stuck::Missing(words.collect())
}
