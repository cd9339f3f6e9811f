//! Spells a witness out as a graph.

use super::witness::Witness;
use crate::grammar::{RuleId, Symbol, TerminalId};
use crate::index::Numbering;
use crate::predictive::reading::Reading;
use crate::predictive::written::{shared_loop, spell_edge};

/// Larger examples teach nothing.
const MOST_STEPS: usize = 400;

/// A member of the language, split where its parser comes to an item. Nodes are numbered from 1 as they are read.
pub struct Split {
    /// The edges in reading order, as graph text. One that only the lowering of references adds has none.
    pub edges: Vec<Option<String>>,
    /// How many have been read.
    pub read: usize,
    /// The edge that the witness leads to.
    pub found: Option<usize>,
    /// The start nodes that have no edge.
    pub lone: Vec<String>,
}

#[derive(Clone, Copy)]
enum Guide {
    Smallest,
    Spine(usize),
    Branch(usize),
}

struct Expansion {
    rule: RuleId,
    dot: usize,
    nodes: Vec<usize>,
    guide: Guide,
}

pub fn spell(reading: &Reading<'_>, witness: &Witness) -> Option<Split> {
    let grammar = reading.grammar;
    let mut fresh = 0..;
    let mut expand = |rule: RuleId, known: Vec<usize>, guide| {
        let nodes = known.into_iter().chain(&mut fresh).take(grammar.rules[rule].nodes.len()).collect();
        Expansion { rule, dot: 0, nodes, guide }
    };
    let mut open = vec![expand(witness.spine[0].0, Vec::new(), Guide::Spine(0))];
    let top = open[0].nodes.clone();
    let mut edges = Vec::new();
    let mut read = 0;
    let mut found = None;
    for _ in 0..MOST_STEPS {
        let Some(Expansion { rule, dot, nodes, guide }) = open.last_mut() else {
            return Some(name(reading, &edges, &top, read, found));
        };
        if matches!(*guide, Guide::Spine(level) if level + 1 == witness.spine.len() && witness.spine[level].1 == *dot) {
            read = edges.len();
        }
        let Some(literal) = reading.literal(*rule, *dot) else {
            open.pop();
            continue;
        };
        let below = guide_below(witness, *guide, *dot);
        let nodes = literal.nodes.iter().map(|&node| nodes[usize::from(node)]).collect();
        *dot += 1;
        match (literal.symbol, below) {
            (Symbol::Terminal(label), _) => {
                found = if matches!(below, Guide::Branch(_)) { Some(edges.len()) } else { found };
                edges.push((shared_loop(grammar, *rule).is_none().then_some(label), nodes));
            }
            (Symbol::Nonterminal(callee), Guide::Smallest) => {
                open.push(expand(reading.least[callee.index()].1, nodes, below))
            }
            (_, Guide::Spine(level)) => open.push(expand(witness.spine[level].0, nodes, below)),
            (_, Guide::Branch(level)) => open.push(expand(witness.branch.as_ref()?.2[level].0, nodes, below)),
        }
    }
    None
}

/// What guides the literal after a dot.
fn guide_below(Witness { spine, branch, .. }: &Witness, guide: Guide, dot: usize) -> Guide {
    match (guide, branch) {
        (Guide::Spine(level), _) if spine[level].1 == dot && level + 1 < spine.len() => Guide::Spine(level + 1),
        (Guide::Spine(level), Some((fork, at, _))) if (level, dot) == (*fork, *at) => Guide::Branch(0),
        (Guide::Branch(level), Some((_, _, below))) if below[level].1 == dot => Guide::Branch(level + 1),
        _ => Guide::Smallest,
    }
}

fn name(
    reading: &Reading<'_>,
    edges: &[(Option<TerminalId>, Vec<usize>)],
    top: &[usize],
    read: usize,
    found: Option<usize>,
) -> Split {
    let mut numbers = Numbering::default();
    let edges = edges.iter().map(|(label, nodes)| {
        let nodes: Vec<_> = nodes.iter().map(|&node| (numbers.number(node) + 1).to_string()).collect();
        label.map(|label| spell_edge(reading.grammar, label, &nodes))
    });
    let edges = edges.collect();
    let lone = (numbers.values.len() + 1..).take(top.iter().filter(|node| numbers.get(node).is_none()).count());
    Split { edges, read, found, lone: lone.map(|number| number.to_string()).collect() }
}
