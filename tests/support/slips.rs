//! The slips that people make in a graph, and whether an error finds them.

use super::dice::Dice;
use super::graphs::Plain;

/// The graph with an edge dropped or turned round, or a node's kind lost or wrong. With it, the nodes of that edge.
pub fn slip(graph: &Plain, dice: &mut impl Dice) -> (Plain, Vec<usize>) {
    let mut slipped = graph.clone();
    let edge = dice.below(graph.edges.len());
    let (label, nodes) = &graph.edges[edge];
    let other_kinds: Vec<_> = graph.edges.iter().filter(|other| other.1.len() == 1 && other.0 != *label).collect();
    match (dice.below(2), nodes.len()) {
        (0, 1) if !other_kinds.is_empty() => slipped.edges[edge].0 = dice.pick(&other_kinds).0.clone(),
        (0, 2..) => slipped.edges[edge].1.reverse(),
        _ => drop(slipped.edges.remove(edge)),
    }
    (slipped, nodes.clone())
}

/// Whether the error names at most four nodes, of which one is at the place or next to it. An error without nodes names
/// the ends of its edges.
pub fn points_at(error: &hrg::ParseError, graph: &Plain, place: &[usize]) -> bool {
    let mut named: Vec<_> = error.nodes().iter().map(|node| node.index()).collect();
    if named.is_empty() {
        named.extend(error.edges().iter().flat_map(|edge| &graph.edges[edge.index()].1));
    }
    named.sort_unstable();
    named.dedup();
    let at_place = graph.edges.iter().filter(|edge| edge.1.iter().any(|node| place.contains(node)));
    named.len() <= 4 && at_place.flat_map(|edge| &edge.1).chain(place).any(|node| named.contains(node))
}
