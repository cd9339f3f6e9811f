//! Start nodes: nodes of the start symbol's rules that the edges around them tell from every other node.
//!
//! Most other nodes give themselves away by a port that the candidate never has. That test is exact for any number
//! of labels. Only the nodes that it lets through are described by their counts.

use crate::grammar::{Grammar, Node, RuleId};
use crate::ports::{Counted, Inside, PortSet, Ports, RuleNode};
use crate::work::Work;

/// The most boxes in the descriptions of one node.
const MOST_BOXES: usize = 16;

/// A node that one scan of the input finds.
#[derive(Clone, Debug)]
pub struct Determined {
    pub name: String,
    /// Which node it is in each of the start symbol's rules, where it has the same name.
    pub nodes: Vec<Node>,
    /// It has none of these ports.
    pub never: PortSet,
    /// Unless this is empty, it also meets one of these conditions.
    pub counts: Vec<Counted>,
}

struct Candidate<'a> {
    ports: &'a Ports,
    own: Vec<&'a RuleNode>,
    others: Vec<&'a RuleNode>,
}

/// The determined nodes, in order of first mention. One that would take more than the work left is not found.
pub fn determined(grammar: &Grammar, ports: &Ports, work: &Work) -> Vec<Determined> {
    let rules = &grammar.nonterminals[grammar.start].rules;
    let found = grammar.rules[rules[0]].nodes.iter().enumerate().filter_map(|(first, name)| {
        let namesake = |&rule: &RuleId| grammar.rules[rule].nodes.iter().position(|other| other.text == name.text);
        let nodes = std::iter::once(Some(first)).chain(rules[1..].iter().map(namesake)).collect::<Option<Vec<_>>>()?;
        work.spend(ports.nodes.len() + ports.tentacle_count()).ok()?;
        let is_own = |node: &&RuleNode| rules.binary_search(&node.rule).is_ok_and(|at| nodes[at] == node.node);
        let (own, others) = ports.nodes.iter().filter(|node| node.external.is_none()).partition(is_own);
        let (never, counts) = Candidate { ports, own, others }.test(work)?;
        let nodes = nodes.into_iter().map(|node| node as Node).collect();
        Some(Determined { name: name.text.clone(), nodes, never, counts })
    });
    found.collect()
}

impl Candidate<'_> {
    fn test(&self, work: &Work) -> Option<(PortSet, Vec<Counted>)> {
        let tentacles: Vec<_> = self.own.iter().flat_map(|node| &node.tentacles).copied().collect();
        let possible = self.ports.reach(&tentacles);
        let mut never: PortSet = self.ports.all().filter(|&port| !possible.contains(port)).collect();
        if self.another_avoids(&never) {
            return Some((never, self.counts(&possible, work)?));
        }
        // The fewer ports the test has, the fewer edges the parser has to count.
        for port in never.clone().iter().take_while(|_| work.spend(self.ports.nodes.len()).is_ok()) {
            never.set(port, false);
            never.set(port, self.another_avoids(&never));
        }
        Some((never, Vec::new()))
    }

    /// Whether some other node can be without all these ports.
    fn another_avoids(&self, never: &PortSet) -> bool {
        let is_other_port = |tentacle| tentacle < self.ports.count() && !never.contains(tentacle);
        let mut avoids: Vec<_> = (0..self.ports.tentacle_count()).map(is_other_port).collect();
        self.ports.settle(|node, external| {
            let is_news = !avoids[external] && node.tentacles.iter().all(|&tentacle| avoids[tentacle]);
            avoids[external] |= is_news;
            is_news
        });
        self.others.iter().any(|node| node.tentacles.iter().all(|&tentacle| avoids[tentacle]))
    }

    /// Counts that tell the candidate from the other nodes that have only ports that it may have too.
    fn counts(&self, possible: &PortSet, work: &Work) -> Option<Vec<Counted>> {
        let inside = Inside::new(self.ports, possible, MOST_BOXES, work).ok()?;
        let boxes_of = |nodes: &[&RuleNode]| {
            let mut all = Vec::new();
            for node in nodes {
                all.extend(inside.sum(&node.tentacles, work).ok()?.0);
            }
            Some(all)
        };
        let own = boxes_of(&self.own)?;
        let others = boxes_of(&self.others)?;
        work.spend(1 + own.len() * others.len()).ok()?;
        let mut tests = own.iter().map(|&own| inside.tracked.separate(own, &others)).collect::<Option<Vec<_>>>()?;
        tests.sort();
        tests.dedup();
        Some(tests)
    }
}
