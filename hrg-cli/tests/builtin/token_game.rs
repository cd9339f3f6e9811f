//! Plays every run of a BPMN process, by the standard's rules for tokens. It knows nothing of blocks or grammars.

use std::collections::{HashMap, HashSet};

/// A set of flows, each of which holds a token.
type Marking = u128;

#[derive(Clone, Debug, Default)]
pub struct Process {
    /// The id and the tag of each flow node.
    pub nodes: Vec<(String, String)>,
    /// Each `sequenceFlow`, `conditionalFlow` and `attachedTo`, with its two ends.
    pub links: Vec<(String, [String; 2])>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
    Deadlock,
    TwoTokens,
    /// Some run cannot be finished, although it can go on.
    Livelock,
    DeadFlow,
}

impl Process {
    /// Reads graph text that has no quotes.
    pub fn from_text(text: &str) -> Process {
        let mut process = Process::default();
        for (label, ends) in text.split(')').filter_map(|edge| edge.trim().split_once('(')) {
            match ends.split_once(", ") {
                Some((from, to)) => process.links.push((label.into(), [from.into(), to.into()])),
                None => process.nodes.push((ends.into(), label.into())),
            }
        }
        process
    }

    pub fn from_xml(process: roxmltree::Node<'_, '_>) -> Process {
        let mut read = Process::default();
        for child in process.children().filter(|child| child.has_attribute("id")) {
            let value = |name: &str| child.attribute(name).unwrap().to_owned();
            let tag = child.tag_name().name();
            if tag == "sequenceFlow" {
                let is_conditional = child.children().any(|inner| inner.has_tag_name("conditionExpression"));
                let label = if is_conditional { "conditionalFlow" } else { tag };
                read.links.push((label.into(), [value("sourceRef"), value("targetRef")]));
                continue;
            }
            if tag == "boundaryEvent" {
                read.links.push(("attachedTo".into(), [value("id"), value("attachedToRef")]));
            }
            read.nodes.push((value("id"), tag.into()));
        }
        read
    }

    pub fn to_text(&self) -> String {
        let nodes = self.nodes.iter().map(|(id, tag)| format!("{tag}({id}) "));
        let links = self.links.iter().map(|(label, [from, to])| format!("{label}({from}, {to}) "));
        nodes.chain(links).collect::<String>() + ";\n"
    }

    /// The first fault of any run from any one start event.
    pub fn play(&self) -> Result<(), Fault> {
        assert!(self.links.len() <= Marking::BITS as usize);
        let game = Game::new(self);
        let starts = game.nodes.iter().filter(|node| node.tag == "startEvent");
        let mut waiting: Vec<Marking> = starts.flat_map(Node::outcomes).collect();
        let mut earlier: HashMap<Marking, Vec<Marking>> = waiting.iter().map(|&start| (start, Vec::new())).collect();
        while let Some(marking) = waiting.pop() {
            let moves = game.moves(marking)?;
            if moves.is_empty() && marking != 0 {
                return Err(Fault::Deadlock);
            }
            for next in moves {
                waiting.extend((!earlier.contains_key(&next)).then_some(next));
                earlier.entry(next).or_default().push(marking);
            }
        }
        let mut finishing = HashSet::new();
        waiting.push(0);
        while let Some(marking) = waiting.pop() {
            if finishing.insert(marking) {
                waiting.extend(earlier.get(&marking).ok_or(Fault::Livelock)?);
            }
        }
        if finishing.len() < earlier.len() {
            return Err(Fault::Livelock);
        }
        let all_flows = game.nodes.iter().fold(0, |all, node| all | node.incoming);
        if finishing.iter().fold(0, |used, marking| used | marking) == all_flows {
            Ok(())
        } else {
            Err(Fault::DeadFlow)
        }
    }
}

struct Node<'p> {
    tag: &'p str,
    incoming: Marking,
    outgoing: Marking,
    /// Those of the outgoing flows that have a condition.
    conditional: Marking,
    /// The positions of the boundary events that may interrupt it.
    boundaries: Vec<usize>,
}

impl Node<'_> {
    /// The sets of flows on which it may put a token.
    fn outcomes(&self) -> Vec<Marking> {
        match self.tag {
            "exclusiveGateway" | "eventBasedGateway" => singles(self.outgoing).collect(),
            "inclusiveGateway" => subsets(self.outgoing).split_off(1),
            _ => subsets(self.conditional).into_iter().map(|unmet| self.outgoing & !unmet).collect(),
        }
    }
}

struct Game<'p> {
    nodes: Vec<Node<'p>>,
}

impl<'p> Game<'p> {
    fn new(process: &'p Process) -> Game<'p> {
        let new = |tag| Node { tag, incoming: 0, outgoing: 0, conditional: 0, boundaries: Vec::new() };
        let mut nodes: Vec<Node<'p>> = process.nodes.iter().map(|(_, tag)| new(tag.as_str())).collect();
        for (number, (label, ends)) in process.links.iter().enumerate() {
            let [from, to] = ends.each_ref().map(|end| process.nodes.iter().position(|(id, _)| id == end).unwrap());
            if label == "attachedTo" {
                nodes[to].boundaries.push(from);
                continue;
            }
            nodes[from].outgoing |= 1 << number;
            nodes[from].conditional |= Marking::from(label == "conditionalFlow") << number;
            nodes[to].incoming |= 1 << number;
        }
        Game { nodes }
    }

    /// The markings that one move leads to.
    fn moves(&self, marking: Marking) -> Result<Vec<Marking>, Fault> {
        let mut results = Vec::new();
        for node in self.nodes.iter().filter(|node| node.incoming & marking != 0) {
            let arrived = node.incoming & marking;
            let takes: Vec<Marking> = match node.tag {
                "parallelGateway" if arrived != node.incoming => continue,
                "inclusiveGateway" if self.must_wait(node, marking) => continue,
                "parallelGateway" | "inclusiveGateway" => vec![arrived],
                _ => singles(arrived).collect(),
            };
            let interruptions = node.boundaries.iter().flat_map(|&boundary| self.nodes[boundary].outcomes());
            for put in node.outcomes().into_iter().chain(interruptions) {
                for left in takes.iter().map(|taken| marking & !taken) {
                    if left & put != 0 {
                        return Err(Fault::TwoTokens);
                    }
                    results.push(left | put);
                }
            }
        }
        Ok(results)
    }

    /// An inclusive gateway waits for a token that can reach an empty incoming flow, but no full one.
    fn must_wait(&self, gateway: &Node<'_>, marking: Marking) -> bool {
        let upstream = |mut flows: Marking| {
            loop {
                let leads_there = |node: &&Node<'_>| {
                    let interruptions = node.boundaries.iter().map(|&boundary| self.nodes[boundary].outgoing);
                    !std::ptr::eq(*node, gateway) && interruptions.chain([node.outgoing]).any(|out| out & flows != 0)
                };
                let more = self.nodes.iter().filter(leads_there).fold(flows, |all, node| all | node.incoming);
                if more == flows {
                    return flows;
                }
                flows = more;
            }
        };
        marking & upstream(gateway.incoming & !marking) & !upstream(gateway.incoming & marking) != 0
    }
}

fn singles(flows: Marking) -> impl Iterator<Item = Marking> {
    let rests = std::iter::successors(Some(flows), |rest| Some(rest & rest.checked_sub(1)?));
    rests.take_while(|&rest| rest != 0).map(|rest| 1 << rest.trailing_zeros())
}

/// The empty set comes first.
fn subsets(flows: Marking) -> Vec<Marking> {
    singles(flows).fold(vec![0], |sets, flow| sets.iter().flat_map(|&set| [set, set | flow]).collect())
}
