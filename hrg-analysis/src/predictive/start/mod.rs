//! Start nodes: nodes of the start symbol's rules that the edges around them tell from every other node.
//!
//! Most other nodes give themselves away by a port that the candidate never has. That test is exact for any number
//! of labels. Only the nodes that it lets through are described by [`boxes`].

mod boxes;

use super::ports::{Port, PortSet, Ports, RuleNode, union};
use super::work::Work;
use crate::grammar::{Grammar, Node, RuleId};
use boxes::{Boxes, Counts, WIDTH};

/// Ports, each with the counts that are allowed there.
pub type Counted = Vec<(Port, u8)>;

/// A node that one scan of the input finds.
#[derive(Clone, Debug)]
pub struct Determined {
    pub name: String,
    /// Which node it is in each of the start symbol's rules, where it has the same name.
    pub nodes: Vec<Node>,
    /// It has none of these ports.
    pub never: PortSet,
    /// Unless this is empty, it also has the counts of one of these lists at their ports.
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
        work.spend(ports.nodes.len() + ports.possible.len()).ok()?;
        let created = ports.nodes.iter().filter(|node| node.external.is_none());
        let (own, others) =
            created.partition(|node| rules.binary_search(&node.rule).is_ok_and(|at| nodes[at] == node.node));
        let (never, counts) = Candidate { ports, own, others }.test(work)?;
        Some(Determined {
            name: name.text.clone(),
            nodes: nodes.into_iter().map(|node| node as Node).collect(),
            never,
            counts,
        })
    });
    found.collect()
}

impl Candidate<'_> {
    fn test(&self, work: &Work) -> Option<(PortSet, Vec<Counted>)> {
        let tentacles: Vec<_> = self.own.iter().flat_map(|node| &node.tentacles).copied().collect();
        let possible = union(&self.ports.possible, &tentacles);
        let mut never: PortSet = (0..self.ports.count()).filter(|&port| !possible.contains(port)).collect();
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
        let mut avoids: Vec<_> =
            (0..self.ports.possible.len()).map(|port| port < self.ports.count() && !never.contains(port)).collect();
        self.ports.settle(|node, external| {
            let is_news = !avoids[external] && node.tentacles.iter().all(|&tentacle| avoids[tentacle]);
            avoids[external] |= is_news;
            is_news
        });
        self.others.iter().any(|node| node.tentacles.iter().all(|&tentacle| avoids[tentacle]))
    }

    /// Counts that tell the candidate from the other nodes that have only ports that it may have too.
    fn counts(&self, possible: &PortSet, work: &Work) -> Option<Vec<Counted>> {
        let tracked: Vec<Port> = possible.iter().take(WIDTH).collect();
        let mut boxes = vec![Boxes::default(); self.ports.possible.len()];
        for (bit, port) in possible.iter().enumerate() {
            boxes[port].insert(if bit < WIDTH { Counts::one_edge(bit) } else { Counts::NO_EDGES });
        }
        let describe = |boxes: &[Boxes], node: &RuleNode| {
            node.tentacles.iter().try_fold(Boxes(vec![Counts::NO_EDGES]), |sum, &tentacle| {
                work.spend(1 + 3 * sum.0.len() * boxes[tentacle].0.len()).ok().map(|()| sum.plus(&boxes[tentacle]))
            })
        };
        self.ports.settle(|node, external| {
            let found = describe(&boxes, node).unwrap_or_default();
            found.0.into_iter().fold(false, |grew, counts| grew | boxes[external].insert(counts))
        });
        let all = |nodes: &[&RuleNode]| {
            let each: Vec<Boxes> = nodes.iter().map(|node| describe(&boxes, node)).collect::<Option<_>>()?;
            Some(each.into_iter().flat_map(|boxes| boxes.0).collect::<Vec<_>>())
        };
        let (own, others) = (all(&self.own)?, all(&self.others)?);
        // Without work left, the boxes may have stopped short of all descriptions.
        work.spend(1 + own.len() * others.len()).ok()?;
        let mut tests = own.iter().map(|&own| separate(own, &others, &tracked)).collect::<Option<Vec<_>>>()?;
        tests.sort();
        tests.dedup();
        Some(tests)
    }
}

/// Few ports whose counts tell a box from all others, if there are any.
fn separate(own: Counts, others: &[Counts], tracked: &[Port]) -> Option<Counted> {
    let (mut remaining, mut test): (Vec<u128>, _) =
        (others.iter().map(|&other| own.separating(other)).collect(), Vec::new());
    while let Some(&first) = remaining.first() {
        let bits = (0..tracked.len()).filter(|bit| first >> bit & 1 == 1);
        let best = bits.max_by_key(|bit| remaining.iter().filter(|&ports| ports >> bit & 1 == 1).count())?;
        remaining.retain(|ports| ports >> best & 1 == 0);
        test.push((tracked[best], own.at(best)));
    }
    Some(test)
}
