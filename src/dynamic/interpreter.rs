//! Runs a plan on the same runtime as the code that the macro makes of it.

use super::graph::Row;
use super::indexing::{ends, index};
use super::labelled::Labelled;
use super::program::{Action, Find, Instruction, NODE_REGISTERS, Programs, REGISTERS, SMALL_FRAME, SPARE, Step};
use core::ops;
use hrg_analysis::predictive::plan::{Event, Index, Plan, Probe, Purpose, Reg, Test, Want};
use hrg_runtime::predictive::{ANY, Buffers, Hold, Marks, NEW, Run, Seek, Stack, Stuck, Tag, Vocabulary, derivation};
use hrg_runtime::{Derivation, Label, ParseError, derivation::RuleInfo};
use std::vec::Vec;

/// One parse.
pub(super) struct Interpreter<'a> {
    pub programs: &'a Programs,
    pub labels: &'a [Label],
    pub input: Labelled<'a>,
    pub buffers: &'a mut Buffers,
}

/// Told of each move, with its nodes as far as they are known.
pub(super) type Observer<'a> = &'a mut dyn FnMut(Event, Vec<Option<u32>>);

/// How a [`Step`] searches.
const STEP: Seek = Seek { undirected: false, take: true, only_front: false };

struct Registers<const N: usize>([u32; N]);

impl<const N: usize> ops::Index<Reg> for Registers<N> {
    type Output = u32;

    #[inline(always)]
    fn index(&self, reg: Reg) -> &u32 {
        &self.0[usize::from(reg) % N]
    }
}

impl<const N: usize> ops::IndexMut<Reg> for Registers<N> {
    #[inline(always)]
    fn index_mut(&mut self, reg: Reg) -> &mut u32 {
        &mut self.0[usize::from(reg) % N]
    }
}

impl Interpreter<'_> {
    pub fn recognize(mut self) -> Result<(), ParseError> {
        let mut stack = Stack::new(&mut self.buffers.frames);
        let verdict = self.parse::<NODE_REGISTERS>(Purpose::Recognize, &mut stack, &mut |_, _| {});
        self.buffers.frames = stack.release();
        verdict.map(drop)
    }

    pub fn record<'g>(
        mut self,
        purpose: Purpose,
        rules: &'g [RuleInfo],
        observer: Observer<'_>,
    ) -> Result<Derivation<'g, usize>, ParseError> {
        let mut stack = Stack::for_derivation(self.input.graph.rows.len());
        let start = self.parse::<REGISTERS>(purpose, &mut stack, observer)?;
        derivation(stack.into_output(), start, rules, &self.programs.plan.unsorted)
    }

    /// Gives the start symbol's record, if it derives.
    #[inline(always)]
    fn parse<const N: usize>(
        &mut self,
        purpose: Purpose,
        stack: &mut Stack,
        observer: Observer<'_>,
    ) -> Result<u32, ParseError> {
        let plan = &self.programs.plan;
        let input = self.input;
        let code = self.programs.get(purpose);
        let mut run = index(plan, input, &mut self.buffers.indices)?;
        let mut registers = Registers([0; N]);
        let mut start_nodes = (0..).zip(&plan.start_nodes);
        let has_started = start_nodes
            .all(|(reg, node)| run.read_start_node(&node.checks).map(|node| registers[reg] = node).is_some());
        // A small frame is popped by looking at a fixed number of words, which the first frame needs below it.
        stack.push([0; SMALL_FRAME]);
        let machine = Machine { plan, input, run: &mut run, stack, registers: &mut registers };
        let stuck = if has_started { machine.execute(code, observer) } else { Stuck::Unstarted };
        run.verdict(&stuck, &input, Vocabulary { labels: self.labels, start_nodes: &plan.start_nodes })?;
        Ok(registers[SPARE])
    }
}

struct Machine<'a, 'r, const N: usize> {
    plan: &'a Plan,
    input: Labelled<'a>,
    run: &'a mut Run<'r>,
    stack: &'a mut Stack,
    registers: &'a mut Registers<N>,
}

impl<const N: usize> Machine<'_, '_, N> {
    /// At the end it leaves the start symbol's record in [`SPARE`].
    #[inline(always)]
    fn execute(mut self, code: &[Instruction], observer: Observer<'_>) -> Stuck {
        let mut at = 0;
        let rows = &self.input.graph.rows[..];
        loop {
            let Instruction { action, next } = &code[at];
            let registers = &mut *self.registers;
            at = *next;
            match action {
                Action::Slot(column, step) => {
                    let fits = fits(step, rows, self.input.terminals, registers);
                    if let Some(Hold { edge, .. }) =
                        self.run.in_slot(*column as usize, Tag::None, registers[step.key], STEP, fits)
                    {
                        at = self.take(step, &rows[edge as usize], edge);
                    }
                }
                Action::List(column, link, step) => {
                    let fits = fits(step, rows, self.input.terminals, registers);
                    if let Some(Hold { edge, .. }) =
                        self.run.in_list(*column as usize, *link as usize, registers[step.key], STEP, fits)
                    {
                        at = self.take(step, &rows[edge as usize], edge);
                    }
                }
                Action::Find(lookup) => {
                    if find(lookup, self.input, self.run, registers).is_some() {
                        at = lookup.found;
                    }
                }
                Action::Copy(moves) => moves.iter().for_each(|&(to, from)| registers[to] = registers[from]),
                Action::PushSmall { words, size, kind } => {
                    registers[SPARE] = *kind;
                    self.stack.push([registers[words[0]], registers[words[1]], registers[words[2]]]);
                    self.stack.discard(SMALL_FRAME - size);
                }
                Action::PopSmall { words, size } => {
                    let values = self.stack.peek::<SMALL_FRAME>();
                    self.stack.discard(*size);
                    words.iter().zip(values).for_each(|(&reg, value)| registers[reg] = value);
                }
                Action::Push { words, kind } => {
                    registers[SPARE] = *kind;
                    words.iter().rev().for_each(|&reg| self.stack.push([registers[reg]]));
                }
                Action::Pop(words) => {
                    self.stack.words().iter().zip(words).for_each(|(&word, &reg)| registers[reg] = word);
                    self.stack.discard(words.len());
                }
                Action::Discard(size) => self.stack.discard(*size),
                Action::DiscardIfEmpty(size, lists) => {
                    let is_empty = |&(column, node): &(usize, Reg)| self.run.is_empty(column, registers[node]);
                    let are_empty = lists.iter().fold(true, |all, list| all & is_empty(list));
                    self.stack.discard_if(are_empty, *size);
                }
                Action::Write { rule, words, terminals, into } => {
                    let record = self.stack.write([*rule], (*terminals).into());
                    words.iter().for_each(|&reg| _ = self.stack.write([registers[reg]], 0));
                    registers[*into] = record;
                }
                Action::Note(event, nodes) => {
                    observer(*event, nodes.iter().map(|reg| reg.map(|reg| registers[reg])).collect())
                }
                Action::IfExhausted(then) if self.run.is_exhausted() => at = *then,
                Action::IfSame(a, b, then) if registers[*a] == registers[*b] => at = *then,
                Action::IfExhausted(_) | Action::IfSame(..) => {}
                Action::Return(first, targets) => at = targets[(self.stack.top() - first) as usize] as usize,
                Action::Missing(probes) => return missing(self.plan, registers, probes),
                Action::End(record) => {
                    registers[SPARE] = registers[*record];
                    return Stuck::Ended;
                }
            }
        }
    }

    /// Reads the edge that a step has found, and gives the next instruction.
    #[inline(always)]
    fn take(&mut self, step: &Step, row: &Row, edge: u32) -> usize {
        self.run.read(edge, []);
        if let Some((port, reg)) = step.new {
            self.run.marks.read_node(row.node(port));
            self.registers[reg] = row.node(port);
        }
        if N > NODE_REGISTERS {
            self.registers[step.edge] = edge;
        }
        step.found as usize
    }
}

#[inline(always)]
fn fits<'a, const N: usize>(
    step: &'a Step,
    rows: &'a [Row],
    terminals: &'a [u32],
    registers: &Registers<N>,
) -> impl Fn(&Marks<'_>, Hold) -> bool + use<'a, N> {
    let known = registers[step.known.1];
    move |marks, Hold { edge, .. }| {
        let Some(row) = rows.get(edge as usize) else { return false };
        terminals[row.kind as usize] == step.label
            && row.node(step.known.0) == known
            && step.new.map_or_else(|| marks.is_unread(edge), |(port, _)| marks.is_new(row.node(port)))
    }
}

#[inline(never)]
fn find<const N: usize>(
    find: &Find,
    Labelled { graph, terminals, .. }: Labelled<'_>,
    run: &mut Run<'_>,
    registers: &mut Registers<N>,
) -> Option<()> {
    let lookup = &find.lookup;
    let arity = lookup.wants.len();
    let key_at = |key: usize| registers[find.keys[key]];
    let fits = |marks: &Marks<'_>, hold: Hold| {
        let own = graph.rows.get(hold.edge as usize).map(|row| terminals[row.kind as usize]);
        if !lookup.labels().any(|label| Some(label.0) == own) {
            return false;
        }
        let node_at = ends(graph, arity, hold);
        lookup.tests.iter().all(|test| match *test {
            Test::Key { port, key } => node_at(port) == key_at(key),
            Test::Same(first, second) => node_at(first) == node_at(second),
            Test::Differ(first, second) => node_at(first) != node_at(second),
            Test::New(port) => marks.is_new(node_at(port)),
            Test::Unread => marks.is_unread(hold.edge),
            Test::Guard { port, ref checks } => marks.has_looks(node_at(port), checks),
        })
    };
    let seek = Seek { undirected: lookup.undirected, take: find.read.is_some(), only_front: lookup.only_front };
    let hold = match lookup.index {
        Index::Slot { column, .. } => run.in_slot(column, Tag::None, key_at(lookup.index_keys[0]), seek, fits),
        Index::List { column, link, .. } => run.in_list(column, link, key_at(lookup.index_keys[0]), seek, fits),
        Index::Label { cursor, link } => run.in_label(cursor, link, seek, fits),
        Index::Table { table, link, ref ports } => {
            let keys = || lookup.index_keys.iter().map(|&key| key_at(key));
            let has_keys = |hold| ports.iter().copied().map(ends(graph, arity, hold)).eq(keys());
            run.in_table(table, link, run.hash(keys()), has_keys, seek, fits)
        }
    }?;
    if let Some(read) = &find.read {
        let node_at = ends(graph, arity, hold);
        run.read(hold.edge, []);
        registers[read.edge.unwrap_or(SPARE)] = hold.edge;
        for (&port, &reg) in lookup.new_ports.iter().zip(&read.nodes) {
            run.marks.read_node(node_at(port));
            registers[reg] = node_at(port);
        }
    }
    Some(())
}

#[cold]
fn missing<const N: usize>(plan: &Plan, registers: &Registers<N>, probes: &[Probe]) -> Stuck {
    let words = probes.iter().flat_map(|probe| {
        let lookup = &plan.lookups[probe.lookup];
        let ports = lookup.wants.iter().map(|want| match *want {
            Want::Key(key) => registers[probe.keys[key]],
            Want::New(nth) => NEW + nth as u32,
            Want::Any => ANY,
        });
        lookup.labels().flat_map(move |label| [label.0 + lookup.traits()].into_iter().chain(ports.clone()))
    });
    Stuck::Missing(words.collect())
}
