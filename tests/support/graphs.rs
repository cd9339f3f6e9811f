//! Graphs in and near a language.

use super::dice::Dice;
use super::model::{Model, Pending, is_terminal};
use std::fmt;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plain {
    pub nodes: usize,
    pub edges: Vec<(String, Vec<usize>)>,
}

/// Graph text that names every node first, so that a reader numbers them the same.
impl fmt::Display for Plain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..self.nodes).try_for_each(|node| write!(f, "{node} "))?;
        self.edges.iter().try_for_each(|(label, nodes)| {
            write!(f, "{label}({}) ", nodes.iter().map(usize::to_string).collect::<Vec<_>>().join(", "))
        })
    }
}

impl Plain {
    /// Reads graph text whose nodes are numbers.
    pub fn new(text: &str) -> Self {
        let mut graph = Self::default();
        let mut names = Vec::new();
        for element in text.replace(", ", ",").split_whitespace() {
            let (label, nodes) = element.trim_end_matches(')').split_once('(').unwrap_or(("", element));
            let nodes = nodes.split_terminator(',').map(|name| {
                names.extend((!names.iter().any(|known| known == name)).then(|| name.to_string()));
                names.iter().position(|known| known == name).unwrap()
            });
            graph.edges.extend(Some((label.to_string(), nodes.collect())).filter(|_| !label.is_empty()));
        }
        Self { nodes: names.len(), ..graph }
    }

    /// A member of about so many edges, shuffled. `None` if its derivation gets too long. The grammar must have
    /// no merges and no references.
    pub fn member(model: &Model, size: usize, dice: &mut impl Dice) -> Option<Self> {
        let mut graph = Self::default();
        let mut form = vec![model.start()];
        for _ in 0..20 * size + 60 {
            if form.is_empty() {
                return Some(graph.shuffled(dice));
            }
            match form.swap_remove(dice.below(form.len())) {
                Pending::Literal(label, mut nodes) if is_terminal(label) => {
                    if model.undirected.iter().any(|other| other == label) && dice.below(2) == 0 {
                        nodes.reverse();
                    }
                    graph.edges.push((label.into(), nodes));
                }
                pending => {
                    let mut ways = model.replacements(&pending, graph.nodes);
                    dice.shuffle(&mut ways);
                    if graph.edges.len() + model.least_size_of(&form) >= size {
                        ways.sort_by_key(|way| model.least_size_of(&way.0));
                    } else if form.iter().all(Pending::is_edge) {
                        // The last chance to grow.
                        ways.sort_by_key(|way| way.0.iter().all(Pending::is_edge));
                    }
                    form.append(&mut ways[0].0);
                    graph.nodes = ways[0].1;
                }
            }
        }
        None
    }

    /// With other numbers for its nodes, and its edges in another order.
    pub fn shuffled(mut self, dice: &mut impl Dice) -> Self {
        let mut names: Vec<usize> = (0..self.nodes).collect();
        dice.shuffle(&mut names);
        dice.shuffle(&mut self.edges);
        self.edges.iter_mut().flat_map(|edge| &mut edge.1).for_each(|node| *node = names[*node]);
        self
    }

    /// With one change, which may or may not take it out of the language.
    pub fn near_miss(mut self, dice: &mut impl Dice) -> Self {
        let count = self.edges.len().max(1);
        let nodes = self.nodes.max(1);
        let [edge, other, from, to] = [count, count, nodes, nodes].map(|bound| dice.below(bound));
        match dice.below(10) {
            _ if self.edges.is_empty() => self.nodes += 1,
            0 => self.nodes += 1,
            1 => drop(self.edges.remove(edge)),
            2 => self.edges.push(self.edges[edge].clone()),
            3 => self.edges[edge].1.reverse(),
            4 | 5 if from != to => {
                for node in self.edges.iter_mut().flat_map(|edge| &mut edge.1) {
                    *node = if *node == from { to } else { *node };
                    *node -= usize::from(*node > from);
                }
                self.nodes -= 1;
            }
            6 if self.edges[edge].1.len() == self.edges[other].1.len() => {
                self.edges[edge].0 = self.edges[other].0.clone()
            }
            // Two copies, perhaps crossed at one edge: every node looks right.
            7 => {
                self.edges.extend_from_within(..);
                self.edges[count..].iter_mut().flat_map(|edge| &mut edge.1).for_each(|node| *node += nodes);
                if !self.edges[edge].1.is_empty() && dice.below(3) > 0 {
                    self.edges[edge].1[0] += nodes;
                    self.edges[count + edge].1[0] -= nodes;
                }
                self.nodes *= 2;
            }
            _ => self.edges[edge].1.iter_mut().rev().skip(other % 2).take(1).for_each(|node| *node = to),
        }
        self.shuffled(dice)
    }
}
