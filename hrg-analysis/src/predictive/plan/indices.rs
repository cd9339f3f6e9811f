//! Gives each lookup and each test of a start node the cheapest index that serves it.

use super::builder::Shape;
use super::{Entry, Index, Lookup, Want};
use crate::grammar::{Grammar, TerminalId};
use crate::ports::{Port, PortSet, Ports};
use crate::predictive::start::Determined;
use hashbrown::HashMap;
use hrg_runtime::error::listed;
use hrg_runtime::predictive::{Check, Layout, MANY, ONE, StartNode, ZERO};
use hrg_runtime::text::Name;

pub struct Indices<'a> {
    grammar: &'a Grammar,
    ports: &'a Ports,
    pub layout: Layout,
    pub entries: Vec<Vec<Entry>>,
    /// The columns of slots, each with the ports that share it.
    slots: Vec<(usize, Vec<Port>)>,
    /// The columns of counts.
    counts: HashMap<Vec<Port>, usize>,
    companions: HashMap<Port, PortSet>,
}

fn next(counter: &mut usize) -> usize {
    std::mem::replace(counter, *counter + 1)
}

impl<'a> Indices<'a> {
    pub fn new(grammar: &'a Grammar, ports: &'a Ports) -> Self {
        let (layout, slots, counts, companions) = Default::default();
        Self { grammar, ports, layout, entries: vec![Vec::new(); grammar.terminals.len()], slots, counts, companions }
    }

    pub fn lookup(&mut self, Shape { label, wants, newest_first }: Shape) -> Lookup {
        let keys: Vec<_> = (0..wants.len()).filter(|&port| matches!(wants[port], Want::Key(_))).collect();
        let index = self.slot(label, &keys).unwrap_or_else(|| self.list(label, keys, newest_first));
        Lookup { label, wants, index }
    }

    fn slot(&mut self, label: TerminalId, keys: &[usize]) -> Option<Index> {
        let entries = &mut self.entries[label.index()];
        let is_usable = |entry: &&Entry| matches!(entry.index, Index::Slot { port, .. } if keys.contains(&port));
        if let Some(entry) = entries.iter().find(is_usable) {
            return Some(entry.index.clone());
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
        entries.push(Entry { index: index.clone(), newest_first: false });
        Some(index)
    }

    /// Each shape has lists of its own, because its cursors pass over edges that another shape may want.
    fn list(&mut self, label: TerminalId, ports: Vec<usize>, newest_first: bool) -> Index {
        let entries = &mut self.entries[label.index()];
        let link =
            entries.iter().filter(|entry| !matches!(entry.index, Index::Slot { .. } | Index::Count { .. })).count();
        self.layout.links = self.layout.links.max(link + 1);
        let index = match ports[..] {
            [] => Index::Label { cursor: next(&mut self.layout.cursors), link },
            [port] => Index::List { column: next(&mut self.layout.columns), link, port },
            _ => Index::Table { table: next(&mut self.layout.tables), link, ports },
        };
        entries.push(Entry { index: index.clone(), newest_first });
        index
    }

    fn count(&mut self, ports: Vec<Port>) -> usize {
        *self.counts.entry(ports).or_insert_with_key(|ports| {
            let column = next(&mut self.layout.columns);
            for (label, port) in ports.iter().map(|&port| self.ports.split(port)) {
                self.entries[label.index()].push(Entry { index: Index::Count { column, port }, newest_first: false });
            }
            column
        })
    }

    /// To be called after all lookups, whose slots it uses where it can.
    pub fn start_node(&mut self, node: &Determined) -> StartNode {
        let (mut uncovered, mut empty) = (node.never.clone(), Vec::new());
        for (column, ports) in
            self.slots.iter().filter(|(_, ports)| ports.iter().all(|&port| node.never.contains(port)))
        {
            ports.iter().for_each(|&port| uncovered.set(port, false));
            empty.push((*column, ZERO));
        }
        let uncovered: Vec<_> = uncovered.iter().collect();
        empty.extend((!uncovered.is_empty()).then(|| (self.count(uncovered), ZERO)));
        let (mut checks, uncounted) = (Vec::new(), [Vec::new()]);
        for counts in if node.counts.is_empty() { &uncounted[..] } else { &node.counts } {
            let counted = counts.iter().map(|&(port, allowed)| (self.count(vec![port]), allowed));
            let group: Vec<_> = empty.iter().copied().chain(counted).collect();
            checks.extend((1..).zip(&group).map(|(nth, &(column, allowed))| Check {
                column,
                allowed,
                last: nth == group.len(),
            }));
        }
        StartNode { description: self.describe(node).into(), checks: checks.into() }
    }

    fn describe(&self, node: &Determined) -> String {
        let show = |port: Port| {
            let (label, port) = self.ports.split(port);
            let terminal = &self.grammar.terminals[label];
            let nodes: Vec<_> =
                (0..terminal.arity).map(|other| if other == port { node.name.as_str() } else { "_" }).collect();
            format!("{}({})", Name(&terminal.spelling), nodes.join(", "))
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
