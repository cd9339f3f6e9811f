//! Queues: one list at a node for the edges of several labels, where it does not matter which of them is read first.
//!
//! That is so for children of several kinds. The parser then looks at the front of one list instead of trying a list
//! for each kind, and reads the children in the order of their edges.
//!
//! Moves share a queue if they are neighbours in the order of trying, none must precede another, and none would need a
//! guard in any order. Each can then be put first without harm, so the edge at the front may choose which is.

use super::attempt::Attempt;
use super::decision::{Sought, Tried};
use super::pattern::{End, Pattern};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::ports::Ports;
use hashbrown::HashMap;

/// Joins the lookups of an attempt that has its guards. The papers' analysis has no queues.
pub fn add(attempt: &mut Attempt<'_>, ports: &Ports) {
    let Attempt { reading, futures: Some(futures), decisions, .. } = attempt else { return };
    let mut queuing = Queuing { grammar: reading.grammar, ports, has_list: HashMap::new() };
    let pattern = |lookup: &Sought| futures.flow.patterns.get(lookup.pattern);
    for decision in decisions.iter_mut().filter(|_| reading.looks.is_some()) {
        // Of the lookups that show a move to be right, any will do.
        for tried in decision.triggers.iter_mut().filter(|tried| !tried.reads) {
            let patterns: Vec<_> = tried.lookups.iter().map(pattern).collect();
            if tried.lookups.iter().all(|lookup| lookup.guard.is_empty())
                && let Some(labels) = queuing.labels(&patterns)
            {
                tried.lookups.truncate(1);
                tried.lookups[0].queue = labels;
            }
        }
        let mut rest = &mut decision.triggers[..];
        while !rest.is_empty() {
            let mut labels = |members: &[Tried]| {
                let patterns: Vec<_> = members.iter().flat_map(|member| &member.lookups).map(pattern).collect();
                let (last, others) = members.split_last()?;
                let is_free = [&members[0], last].iter().all(|member| member.is_plain && member.lookups.len() == 1)
                    && others.iter().all(|other| !other.precedes.contains(&last.trigger));
                queuing.labels(&patterns).filter(|_| is_free)
            };
            let queue = (2..=rest.len()).map_while(|count| labels(&rest[..count])).last().unwrap_or_default();
            let (members, later) = rest.split_at_mut(queue.len().max(1));
            for member in members.iter_mut().filter(|_| !queue.is_empty()) {
                member.lookups[0].queue.clone_from(&queue);
            }
            rest = later;
        }
    }
}

struct Queuing<'a> {
    grammar: &'a Grammar,
    ports: &'a Ports,
    /// For a label and a port, whether a node can have several such edges. If not, a slot serves better than a queue.
    has_list: HashMap<(TerminalId, usize), bool>,
}

impl Queuing<'_> {
    /// The labels of a queue for several patterns, if they differ in their labels alone and are sought by one node.
    fn labels(&mut self, patterns: &[&Pattern]) -> Option<Vec<TerminalId>> {
        let [first, _, ..] = patterns else { return None };
        let key =
            first.ends.iter().position(|end| matches!(end, End::Param(_))).filter(|_| first.keys().count() == 1)?;
        let mut labels = Vec::new();
        for pattern in patterns {
            let Some(Symbol::Terminal(label)) = pattern.symbol else { return None };
            if pattern.ends != first.ends || self.grammar.terminals[label].undirected || labels.contains(&label) {
                return None;
            }
            let port = self.ports.port(label, key);
            let has_list =
                self.has_list.entry((label, key)).or_insert_with(|| self.ports.companions(port).contains(port));
            labels.push(Some(label).filter(|_| *has_list)?);
        }
        labels.sort_unstable();
        Some(labels)
    }
}
