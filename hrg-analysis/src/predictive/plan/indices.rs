//! Gives each lookup, each guard and each test of a start node the cheapest index that serves it.

use super::builder::Shape;
use super::lookup::{Entry, Index, Lookup, Pass, Table, Test, Want};
use crate::grammar::{Grammar, TerminalId};
use crate::ports::{Counted, Port, PortSet, Ports};
use crate::predictive::start::Determined;
use crate::predictive::written::spell_edge;
use hashbrown::HashMap;
use hrg_runtime::error::listed;
use hrg_runtime::predictive::{Check, Layout, MANY, ONE, StartNode, ZERO};

pub struct Indices<'a> {
    grammar: &'a Grammar,
    ports: &'a Ports,
    layout: Layout,
    tables: Vec<Table>,
    /// The pass for the indices that give the oldest edge first, and that for the others.
    passes: [Pass; 2],
    /// For each terminal, how many words of each edge its lists use.
    links: Vec<usize>,
    /// The columns of slots, each with the ports that share it.
    slots: Vec<(usize, Vec<Port>)>,
    /// The columns of counts.
    counts: HashMap<Vec<Port>, usize>,
    companions: HashMap<Port, PortSet>,
    queues: HashMap<(Vec<TerminalId>, Vec<Want>), Index>,
}

fn next(counter: &mut usize) -> usize {
    std::mem::replace(counter, *counter + 1)
}

impl<'a> Indices<'a> {
    pub fn new(grammar: &'a Grammar, ports: &'a Ports) -> Self {
        let pass = |backwards| Pass { backwards, entries: vec![Vec::new(); grammar.terminals.len()] };
        Self {
            grammar,
            ports,
            layout: Layout::default(),
            tables: Vec::new(),
            passes: [pass(true), pass(false)],
            links: vec![0; grammar.terminals.len()],
            slots: Vec::new(),
            counts: HashMap::new(),
            companions: HashMap::new(),
            queues: HashMap::new(),
        }
    }

    /// What has been set aside, and the passes that have something to do.
    pub fn finish(self) -> (Layout, Vec<Table>, Vec<Pass>) {
        let passes = self.passes.into_iter().filter(|pass| pass.entries.iter().any(|entries| !entries.is_empty()));
        (self.layout, self.tables, passes.collect())
    }

    pub fn lookup(&mut self, shape: Shape) -> Lookup {
        let Shape { label, wants, guard, newest_first, queue, only_front } = shape;
        let keys: Vec<_> = (0..wants.len()).filter(|&port| matches!(wants[port], Want::Key(_))).collect();
        if !queue.is_empty() {
            let index = self.queue(&queue, &wants, keys[0]);
            let other_labels = if only_front { Vec::new() } else { queue[1..].to_vec() };
            return Lookup { other_labels, only_front, ..Lookup::new(label, false, wants, index, Vec::new()) };
        }
        let index = self.slot(label, &keys).unwrap_or_else(|| self.list(label, keys, newest_first));
        let guards =
            guard.iter().map(|(port, conditions)| Test::Guard { port: *port, checks: self.checks(&[], conditions) });
        let guards = guards.collect();
        Lookup::new(label, self.grammar.terminals[label].undirected, wants, index, guards)
    }

    /// How many ways round an edge is held.
    fn ways(&self, label: TerminalId) -> usize {
        1 + usize::from(self.grammar.terminals[label].undirected)
    }

    fn enter(&mut self, label: TerminalId, index: &Index, newest_first: bool) {
        let entries = &mut self.passes[usize::from(newest_first)].entries[label.index()];
        // The edge as it was added goes in last, so it is found first where both ways fit.
        if self.grammar.terminals[label].undirected {
            entries.push(Entry::AddTurned(index.clone()));
        }
        entries.push(Entry::Add(index.clone()));
    }

    fn slot(&mut self, label: TerminalId, keys: &[usize]) -> Option<Index> {
        for entry in &self.passes[0].entries[label.index()] {
            if let Entry::Add(index @ Index::Slot { port, .. }) = entry
                && keys.contains(port)
            {
                return Some(index.clone());
            }
        }
        let (port, global) = keys.iter().map(|&port| (port, self.ports.port(label, port))).find(|&(_, global)| {
            !self.companions.entry(global).or_insert_with(|| self.ports.companions(global)).contains(global)
        })?;
        let companions = &self.companions[&global];
        let shared = self.slots.iter().position(|(_, ports)| !ports.iter().any(|&other| companions.contains(other)));
        let slot = shared.unwrap_or_else(|| {
            self.slots.push((next(&mut self.layout.columns), Vec::new()));
            self.slots.len() - 1
        });
        self.slots[slot].1.push(global);
        let index = Index::Slot { column: self.slots[slot].0, port };
        self.enter(label, &index, false);
        Some(index)
    }

    /// Each shape has lists of its own, because its cursors pass over edges that another shape may want.
    fn list(&mut self, label: TerminalId, ports: Vec<usize>, newest_first: bool) -> Index {
        let link = self.links[label.index()];
        self.links[label.index()] += self.ways(label);
        self.layout.links = self.layout.links.max(self.links[label.index()]);
        let index = match ports[..] {
            [] => Index::Label { cursor: next(&mut self.layout.cursors), link },
            [port] => Index::List { column: next(&mut self.layout.columns), link, port },
            _ => {
                self.tables.push(Table { label, keys_per_edge: self.ways(label) });
                Index::Table { table: self.tables.len() - 1, link, ports }
            }
        };
        self.enter(label, &index, newest_first);
        index
    }

    /// One list for several labels, which all lookups that want the same of them share.
    fn queue(&mut self, labels: &[TerminalId], wants: &[Want], port: usize) -> Index {
        let key = (labels.to_vec(), wants.to_vec());
        if let Some(index) = self.queues.get(&key) {
            return index.clone();
        }
        let link = labels.iter().map(|label| self.links[label.index()]).max().unwrap_or(0);
        let index = Index::List { column: next(&mut self.layout.columns), link, port };
        self.layout.links = self.layout.links.max(link + 1);
        for &label in labels {
            self.links[label.index()] = link + 1;
            self.enter(label, &index, false);
        }
        self.queues.insert(key, index.clone());
        index
    }

    /// The column that counts a node's edges at all these ports together.
    fn count(&mut self, ports: Vec<Port>) -> usize {
        if let Some(&column) = self.counts.get(&ports) {
            return column;
        }
        let column = next(&mut self.layout.columns);
        for (label, first) in ports.iter().map(|&port| self.ports.split(port)) {
            let ends = first..first + self.ways(label);
            self.passes[0].entries[label.index()].extend(ends.map(|port| Entry::Count { column, port }));
        }
        self.counts.insert(ports, column);
        column
    }

    /// The checks that some columns are `empty`, and that one of the conditions holds.
    fn checks(&mut self, empty: &[usize], conditions: &[Counted]) -> Vec<Check> {
        let mut checks = Vec::new();
        for condition in conditions {
            checks.extend(empty.iter().map(|&column| Check { column, allowed: ZERO, last: false }));
            for &(port, allowed) in condition {
                checks.push(Check { column: self.count(vec![port]), allowed, last: false });
            }
            checks.last_mut().into_iter().for_each(|check| check.last = true);
        }
        checks
    }

    /// To be called after all lookups, whose slots it uses where it can.
    pub fn start_node(&mut self, node: &Determined) -> StartNode {
        let mut uncovered = node.never.clone();
        let mut empty = Vec::new();
        for (column, ports) in
            self.slots.iter().filter(|(_, ports)| ports.iter().all(|&port| node.never.contains(port)))
        {
            ports.iter().for_each(|&port| uncovered.set(port, false));
            empty.push(*column);
        }
        let uncovered: Vec<_> = uncovered.iter().collect();
        empty.extend((!uncovered.is_empty()).then(|| self.count(uncovered)));
        let unconditional = [Counted::new()];
        let checks = self.checks(&empty, if node.counts.is_empty() { &unconditional } else { &node.counts });
        StartNode { description: self.describe(node).into(), checks: checks.into() }
    }

    /// A node by its edges, or if that would be a long list, by its place in the grammar.
    fn describe(&self, node: &Determined) -> String {
        const MOST_EDGES: usize = 3;
        if node.never.iter().count() + node.counts.iter().map(Vec::len).sum::<usize>() > MOST_EDGES {
            let start = &self.grammar.nonterminals[self.grammar.start].name.text;
            return format!("node that looks like `{}` in `{start}`", node.name);
        }
        let show = |port: Port| {
            let (label, port) = self.ports.split(port);
            let name = |other| if other == port { node.name.clone() } else { "_".to_string() };
            spell_edge(self.grammar, label, &(0..self.grammar.terminals[label].arity).map(name).collect::<Vec<_>>())
        };
        let count = |&(port, allowed): &(Port, u8)| {
            let words =
                [(ZERO, "no"), (ONE, "one"), (MANY, "several")].into_iter().filter(|word| word.0 & allowed != 0);
            format!("{} `{}`", words.map(|word| word.1).collect::<Vec<_>>().join(" or "), show(port))
        };
        let never: Vec<_> = node.never.iter().map(show).collect();
        let groups: Vec<_> =
            node.counts.iter().map(|group| group.iter().map(count).collect::<Vec<_>>().join(" and ")).collect();
        let mut parts: Vec<_> = (!groups.is_empty()).then(|| groups.join(", or ")).into_iter().collect();
        parts.extend((!never.is_empty()).then(|| format!("no {}", listed(never.iter(), "or"))));
        let with = if parts.is_empty() { String::new() } else { format!(" with {}", parts.join(", and ")) };
        format!("node `{}`{with}", node.name)
    }
}
