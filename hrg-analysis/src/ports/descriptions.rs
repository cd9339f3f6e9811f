//! The descriptions that each node of each rule can have in a member of the language.
//!
//! They are what the rule and the symbols that it calls put on the node, plus what its callers add from outside. Every
//! set here may be too large but is never too small. So a node whose description is not in a set cannot play that part.

use super::boxes::{Boxes, Counts, WIDTH};
use super::tentacles::{Port, PortSet, Ports, RuleNode, Tentacle};
use crate::work::{Spent, Work};

/// The most boxes in one set of [`Descriptions`].
const MOST_BOXES: usize = 32;
/// The steps that it takes to add one box to a set.
const STEPS_PER_BOX: usize = 3;

/// A condition on a node: ports, each with the counts that are allowed there, as in [`Counts::at`].
pub type Counted = Vec<(Port, u8)>;

/// The port for each bit of a box, in rising order. Leaving ports out loses precision and nothing else.
#[derive(Clone, Debug)]
pub struct Tracked(pub Vec<Port>);

impl Tracked {
    /// The description of a node that stands once at a port.
    pub fn one_edge(&self, port: Port) -> Counts {
        self.0.binary_search(&port).map_or(Counts::NO_EDGES, Counts::one_edge)
    }

    /// A condition on few ports that holds in a box and in none of the others, unless it meets one of them.
    pub fn separate(&self, own: Counts, others: &[Counts]) -> Option<Counted> {
        let mut remaining: Vec<u128> = others.iter().map(|&other| own.separating(other)).collect();
        let mut condition = Vec::new();
        while let Some(&first) = remaining.first() {
            let bits = (0..self.0.len()).filter(|bit| first >> bit & 1 == 1);
            let best = bits.max_by_key(|bit| remaining.iter().filter(|&ports| ports >> bit & 1 == 1).count())?;
            remaining.retain(|ports| ports >> best & 1 == 0);
            condition.push((self.0[best], own.at(best)));
        }
        Some(condition)
    }
}

/// What each tentacle puts on its node.
#[derive(Clone, Debug)]
pub struct Inside {
    /// The ports that the boxes tell about.
    pub tracked: Tracked,
    boxes: Vec<Boxes>,
    most_boxes: usize,
}

impl Inside {
    /// Covers only the derivations that give the node no other ports than the `allowed` ones.
    pub fn new(ports: &Ports, allowed: &PortSet, most_boxes: usize, work: &Work) -> Result<Self, Spent> {
        let tracked = Tracked(allowed.iter().take(WIDTH).collect());
        let mut boxes = vec![Boxes::default(); ports.tentacle_count()];
        allowed.iter().for_each(|port| boxes[port].0.push(tracked.one_edge(port)));
        let mut inside = Self { tracked, boxes, most_boxes };
        let mut outcome = Ok(());
        ports.settle(|node, external| match inside.sum(&node.tentacles, work) {
            Ok(found) => inside.boxes[external].absorb(&found, most_boxes),
            Err(spent) => {
                outcome = Err(spent);
                false
            }
        });
        outcome.map(|()| inside)
    }

    /// What a node gets from all these tentacles together.
    pub fn sum(&self, tentacles: &[Tentacle], work: &Work) -> Result<Boxes, Spent> {
        tentacles.iter().try_fold(no_edges(), |sum, &tentacle| self.plus(&sum, &self.boxes[tentacle], work))
    }

    fn plus(&self, first: &Boxes, second: &Boxes, work: &Work) -> Result<Boxes, Spent> {
        work.spend(1 + STEPS_PER_BOX * first.0.len() * second.0.len())?;
        Ok(first.plus(second, self.most_boxes))
    }

    /// For each port of a nonterminal that a node stands at, what the rest of its rule puts on it.
    fn beside(&self, ports: &Ports, node: &RuleNode, work: &Work) -> Result<Vec<(Tentacle, Boxes)>, Spent> {
        let mut beside: Vec<(Tentacle, Boxes)> = Vec::new();
        for (at, &tentacle) in node.tentacles.iter().enumerate() {
            if tentacle >= ports.count() && beside.iter().all(|known| known.0 != tentacle) {
                let others = [&node.tentacles[..at], &node.tentacles[at + 1..]].concat();
                beside.push((tentacle, self.sum(&others, work)?));
            }
        }
        Ok(beside)
    }

    /// For each port of a nonterminal, what the rest of a member puts on the node there.
    fn outside(&self, ports: &Ports, work: &Work) -> Result<Vec<Boxes>, Spent> {
        let beside = ports.nodes.iter().map(|node| self.beside(ports, node, work)).collect::<Result<Vec<_>, _>>()?;
        let mut outside = vec![Boxes::default(); ports.tentacle_count()];
        let mut outcome = Ok(());
        ports.settle_downwards(|index| {
            let inherited = ports.nodes[index].external.map_or_else(no_edges, |external| outside[external].clone());
            let mut changed = Vec::new();
            for (tentacle, rest) in &beside[index] {
                match self.plus(&inherited, rest, work) {
                    Ok(found) if outside[*tentacle].absorb(&found, self.most_boxes) => changed.push(*tentacle),
                    Ok(_) => {}
                    Err(spent) => outcome = Err(spent),
                }
            }
            changed
        });
        outcome.map(|()| outside)
    }
}

fn no_edges() -> Boxes {
    Boxes(vec![Counts::NO_EDGES])
}

/// The descriptions of nodes in whole members.
#[derive(Clone, Debug)]
pub struct Descriptions {
    /// The ports that the boxes tell about.
    pub tracked: Tracked,
    /// The set for each of [`Ports::nodes`].
    pub nodes: Vec<Boxes>,
}

impl Descriptions {
    /// Works them out, unless that takes more than the work left.
    pub fn new(ports: &Ports, work: &Work) -> Result<Self, Spent> {
        let inside = Inside::new(ports, &ports.all().collect(), MOST_BOXES, work)?;
        let outside = inside.outside(ports, work)?;
        let describe = |node: &RuleNode| {
            let own = inside.sum(&node.tentacles, work)?;
            let Some(external) = node.external else { return Ok(own) };
            inside.plus(&own, &outside[external], work)
        };
        let nodes = ports.nodes.iter().map(describe).collect::<Result<_, _>>()?;
        Ok(Self { tracked: inside.tracked, nodes })
    }

    /// The nodes that rules create, each with its set. Every node of every member has a description in one of them.
    pub fn created<'a>(&'a self, ports: &'a Ports) -> impl Iterator<Item = (&'a RuleNode, &'a Boxes)> {
        ports.nodes.iter().zip(&self.nodes).filter(|(node, _)| node.external.is_none())
    }
}
