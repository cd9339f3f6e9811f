//! Graphs of a given shape. Labels are numbered as in the grammar named, in order of first use.

use super::harness::Plain;
use super::random::{Dice, shuffle};

const BEGIN: usize = 0;
const END: usize = 1;
const ACT: usize = 2;
const PRED: usize = 3;

impl Plain {
    /// A flowchart from node 0 to node 1, which has yet to get its statements.
    fn chart() -> Self {
        Self { nodes: 2, edges: vec![(BEGIN, vec![0]), (END, vec![1])] }
    }

    /// So many statements one after another.
    fn sequence(&mut self, mut from: usize, to: usize, length: usize, statement: impl Fn(&mut Self, usize, usize)) {
        for rest in (0..length).rev() {
            let next = if rest == 0 { to } else { self.fresh() };
            statement(self, std::mem::replace(&mut from, next), next);
        }
    }
}

/// `flowcharts`: nothing but actions.
pub fn straight_line(edges: usize) -> Plain {
    let mut graph = Plain::chart();
    graph.sequence(0, 1, edges - 2, |graph, from, to| graph.edges.push((ACT, vec![from, to])));
    graph
}

/// `flowcharts`: two long branches of loops, each of whose heads looks like the place where the branches meet.
pub fn branches_of_loops(edges: usize) -> Plain {
    let mut graph = Plain::chart();
    let starts = [graph.fresh(), graph.fresh()];
    graph.edges.push((PRED, vec![0, starts[0], starts[1]]));
    for start in starts {
        graph.sequence(start, 1, edges / 4, |graph, from, to| {
            let body = graph.fresh();
            graph.edges.extend([(PRED, vec![from, body, to]), (ACT, vec![body, from])]);
        });
    }
    graph
}

/// `flowcharts`: `if … else if … else if …`, so that all branches meet at one node.
pub fn nested_branches(edges: usize) -> Plain {
    let mut graph = Plain::chart();
    let mut from = 0;
    for _ in 0..edges / 2 {
        let then = graph.fresh();
        let otherwise = graph.fresh();
        graph.edges.extend([(PRED, vec![from, then, otherwise]), (ACT, vec![then, 1])]);
        from = otherwise;
    }
    graph.edges.push((ACT, vec![from, 1]));
    graph
}

/// Edges from node 0 to each of the others.
pub fn star(label: usize, edges: usize) -> Plain {
    Plain { nodes: edges + 1, edges: (1..=edges).map(|child| (label, vec![0, child])).collect() }
}

/// `series_parallel`: a path.
pub fn path(edges: usize) -> Plain {
    Plain { nodes: edges + 1, edges: (0..edges).map(|node| (0, vec![node, node + 1])).collect() }
}

/// `series_parallel`: each part is split in two at random, in series or in parallel, while there are no more than
/// `most` branches between two nodes.
pub fn series_parallel(edges: usize, most: usize, dice: &mut impl Dice) -> Plain {
    let mut graph = Plain { nodes: 2, edges: Vec::new() };
    let mut pending = vec![(0, 1, edges, 0)];
    let mut branches = vec![1];
    while let Some((from, to, size, bundle)) = pending.pop() {
        if size == 1 {
            graph.edges.push((0, vec![from, to]));
            continue;
        }
        let first = 1 + dice.below(size - 1);
        if dice.below(2) == 0 && branches[bundle] < most {
            branches[bundle] += 1;
            pending.extend([(from, to, first, bundle), (from, to, size - first, bundle)]);
        } else {
            let middle = graph.fresh();
            pending.extend([(from, middle, first, branches.len()), (middle, to, size - first, branches.len() + 1)]);
            branches.extend([1, 1]);
        }
    }
    shuffle(&mut graph, dice);
    graph
}

/// `series_parallel`: every parallel composition has `width` branches, as far as the edges go.
pub fn bundles(edges: usize, width: usize, dice: &mut impl Dice) -> Plain {
    let mut graph = Plain { nodes: 2, edges: Vec::new() };
    let mut pending = vec![(0, 1, edges)];
    while let Some((from, to, size)) = pending.pop() {
        let mut branches = vec![1; width.min(size)];
        (branches.len()..size).for_each(|_| branches[dice.below(width)] += 1);
        for size in branches {
            if size == 1 {
                graph.edges.push((0, vec![from, to]));
            } else {
                let middle = graph.fresh();
                let first = 1 + dice.below(size - 1);
                pending.extend([(from, middle, first), (middle, to, size - first)]);
            }
        }
    }
    shuffle(&mut graph, dice);
    graph
}
