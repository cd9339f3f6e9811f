//! What a search for a part gives.

use alloc::vec::Vec;
use hrg_runtime::derivation::{Part, info, postorder};
use hrg_runtime::{Derivation, EdgeId, NodeId, ids};

/// An occurrence of a nonterminal in a graph. `R` names the rules, and `V` is the nonterminal's value.
///
/// ```
/// hrg::hr_grammar! {
///     grammar chains;
///     #[find] Chain(a, z): usize -> e(a, z) => { 1 } | e(a, m) rest:Chain(m, z) => { 1 + rest };
/// }
///
/// let found = chains::find_chain(&"e(a, b) e(b, c) e(c, d) e(c, f)".parse()?)?;
/// assert_eq!(found.iter().map(|chain| chain.value).collect::<Vec<_>>(), [2, 1, 1]);
/// assert_eq!(found[0].nodes, [0, 2, 1].map(hrg::NodeId::new));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Match<'g, R, V = ()> {
    /// The nonterminal's nodes as the rule orders them, and then the inner nodes in ascending order.
    pub nodes: Vec<NodeId>,
    /// Its edges in ascending order.
    pub edges: Vec<EdgeId>,
    /// How the nonterminal makes them.
    pub derivation: Derivation<'g, R>,
    /// What the actions make of that.
    pub value: V,
}

/// The match with this derivation, whose root is the part.
pub fn matched<R, V>(derivation: Derivation<'_, R>, value: V) -> Match<'_, R, V> {
    let root = derivation.root();
    let mut nodes: Vec<NodeId> = root.nodes().take(info(root).arity as usize).collect();
    let mut inner = Vec::new();
    let mut edges = Vec::new();
    for record in postorder(&derivation) {
        inner.extend(record.nodes.iter().map(|&node| ids::node(node)).filter(|node| !nodes.contains(node)));
        edges.extend(record.parts.iter().filter_map(|&part| Part(part).as_edge()).map(ids::edge));
    }
    inner.sort_unstable();
    inner.dedup();
    nodes.append(&mut inner);
    edges.sort_unstable();
    Match { nodes, edges, derivation, value }
}
