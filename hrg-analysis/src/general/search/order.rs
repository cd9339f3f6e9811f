//! The order in which to match the literals of a rule.

use super::routes::Routes;
use hrg_tables::general::{Pass, Rule};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Move {
    Match(usize),
    /// Try every node of the input that looks right for a new node of the rule, or do so only if there are few.
    Guess {
        node: usize,
        only_if_few: bool,
    },
}

impl Move {
    pub fn literal(self) -> Option<usize> {
        if let Self::Match(literal) = self { Some(literal) } else { None }
    }

    /// The node, if this guess may leave it unknown.
    pub fn doubtful_node(self) -> Option<usize> {
        if let Self::Guess { node, only_if_few: true } = self { Some(node) } else { None }
    }
}

/// Goes outwards from the known nodes, terminals first and the tail last. A `crowded` node may have any number
/// of edges, so it is a poor place to look for one.
pub(super) fn moves(
    rule: &Rule,
    arity: usize,
    tail: Option<usize>,
    routes: &Routes,
    mut known: Vec<bool>,
    crowded: &[bool],
    is_either: &[bool],
) -> Vec<Move> {
    let pinned = tail.filter(|_| rule.repeats || arity == 0);
    let mut rest: Vec<usize> = (0..rule.literals.len()).filter(|&index| Some(index) != pinned).collect();
    let mut moves = Vec::new();
    while let Some(place) = (0..rest.len()).min_by_key(|&place| {
        let literal = &rule.literals[rest[place]];
        let anchored = literal.nodes.iter().any(|&node| known[node]);
        let settled = anchored && literal.nodes.iter().all(|&node| known[node]);
        let is_edge = literal.terminal || is_either[literal.symbol];
        let many = is_edge && !settled && literal.nodes.iter().all(|&node| !known[node] || crowded[node]);
        let is_tail = Some(rest[place]) == tail;
        (!anchored, is_tail, !is_edge, !(is_edge && settled), many, routes.entry(literal, &known).is_none())
    }) {
        let index = rest.remove(place);
        let literal = &rule.literals[index];
        let is_jump = Some(index) == tail && rest.is_empty();
        if !literal.terminal && !is_jump && !literal.nodes.iter().any(|&node| known[node]) {
            let new: Vec<bool> = (0..rule.nodes).map(|node| node >= arity).collect();
            let first = routes.entry(literal, &new).or_else(|| literal.nodes.iter().position(|&node| new[node]));
            if let Some(first) = first.map(|port| literal.nodes[port]) {
                moves.push(Move::Guess { node: first, only_if_few: false });
                known[first] = true;
                for (&node, pass) in literal.nodes.iter().zip(routes.passes(literal, &known)) {
                    if new[node] && node != first && pass != Pass::Nothing {
                        moves.push(Move::Guess { node, only_if_few: true });
                    }
                }
            }
        }
        literal.nodes.iter().for_each(|&node| known[node] = true);
        moves.push(Move::Match(index));
    }
    moves.extend(pinned.map(Move::Match));
    moves
}
