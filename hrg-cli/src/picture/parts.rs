//! Chooses the steps of derivations that are worth a box around their part of the graph.

use hrg::{Derivation, NodeId, Step};
use hrg_runtime::Input;
use hrg_runtime::derivation::{info, shared_node, steps_with_depth};
use hrg_runtime::input::nodes_of;

/// A step that lies in this many boxes gets none of its own.
const MAX_DEPTH: usize = 32;

/// Boxes over a graph.
#[derive(Default)]
pub struct Parts {
    /// Each comes after the part that it lies in.
    pub parts: Vec<Part>,
    /// The innermost part of each edge. The list may end early.
    of_edges: Vec<Option<usize>>,
}

pub struct Part {
    pub title: String,
    pub parent: Option<usize>,
    /// The nodes of its nonterminal, by which it hangs in the rest of the graph.
    pub attached: Vec<NodeId>,
    depth: usize,
}

/// What the derivations are of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Roots {
    /// The whole graph, which needs no box.
    Whole,
    /// Matches, each of which has a box.
    Matches,
}

struct Entry<'d> {
    step: Step<'d, usize>,
    /// A shared part lies in none of its users.
    parent: Option<usize>,
    /// How many things it and the steps below it show, and how many its largest child does.
    size: usize,
    largest_child: usize,
    /// How many of its children replace the same nonterminal as it does.
    alike: usize,
}

impl Parts {
    /// `only` names the nonterminals and alternatives to be boxed. If it is empty, the structure decides.
    pub fn new<'d>(
        graph: &dyn Input,
        derivations: impl IntoIterator<Item = &'d Derivation<'d, usize>>,
        roots: Roots,
        only: &[String],
    ) -> Parts {
        let is_thing = things(graph);
        let mut parts = Parts { parts: Vec::new(), of_edges: vec![None; graph.edge_count()] };
        for derivation in derivations {
            let entries = entries(derivation, &is_thing);
            let has_names = entries.iter().any(|entry| is_named(entry.step));
            let mut part_of: Vec<Option<usize>> = Vec::with_capacity(entries.len());
            let trunk = trunk(&entries);
            for (index, entry) in entries.iter().enumerate() {
                let around = entry.parent.and_then(|parent| part_of[parent]);
                let depth = around.map_or(0, |part| parts.parts[part].depth + 1);
                let is_wanted = match only {
                    _ if index == 0 && roots == Roots::Matches => true,
                    [] if has_names => is_named(entry.step) && is_block(entry) && entry.size < entries[0].size,
                    [] => index > trunk && shows_more(entry),
                    _ => only.iter().any(|name| name == entry.step.name() || *name == info(entry.step).symbol),
                };
                let attached = || entry.step.nodes().take(info(entry.step).arity as usize);
                // A choice of many branches may be derived two at a time.
                let widens =
                    |part: &Part| part.title == title(entry.step) && attached().eq(part.attached.iter().copied());
                let is_more = continues(entry, &entries) || around.is_some_and(|part| widens(&parts.parts[part]));
                let is_wanted = is_wanted && !(only.is_empty() && is_more);
                part_of.push(if is_wanted && depth < MAX_DEPTH {
                    let attached = attached().collect();
                    parts.parts.push(Part { title: title(entry.step), parent: around, attached, depth });
                    Some(parts.parts.len() - 1)
                } else {
                    around
                });
                entry.step.edges().for_each(|edge| parts.of_edges[edge.index()] = part_of[index]);
            }
        }
        parts
    }

    /// Only the outermost parts, each with all that lies in it.
    pub fn outermost(self) -> Parts {
        let mut outer = Vec::new();
        let mut numbers: Vec<usize> = Vec::new();
        for part in self.parts {
            numbers.push(part.parent.map_or(outer.len(), |parent| numbers[parent]));
            outer.extend(part.parent.is_none().then_some(part));
        }
        Parts { parts: outer, of_edges: self.of_edges.iter().map(|part| part.map(|part| numbers[part])).collect() }
    }

    pub fn of_edge(&self, edge: u32) -> Option<usize> {
        self.of_edges.get(edge as usize).copied().flatten()
    }

    /// The innermost part that holds both.
    pub fn around(&self, first: Option<usize>, second: Option<usize>) -> Option<usize> {
        let mut pair = [first?, second?];
        while pair[0] != pair[1] {
            let later = usize::from(pair[1] > pair[0]);
            pair[later] = self.parts[pair[later]].parent?;
        }
        Some(pair[0])
    }
}

/// Whether each edge counts towards the size of a part. Where nodes have kinds, the edges between them do not.
fn things(graph: &dyn Input) -> Vec<bool> {
    let edges = 0..graph.edge_count() as u32;
    let mut has_kind = vec![false; graph.node_count()];
    edges.clone().filter(|&edge| graph.arity(edge) == 1).for_each(|edge| has_kind[graph.node(edge, 0) as usize] = true);
    edges.map(|edge| graph.arity(edge) != 2 || nodes_of(graph, edge).all(|node| !has_kind[node as usize])).collect()
}

/// The steps, each before those below it.
fn entries<'d>(derivation: &'d Derivation<'d, usize>, is_thing: &[bool]) -> Vec<Entry<'d>> {
    let mut entries = Vec::new();
    let mut path = Vec::new();
    for (depth, step) in steps_with_depth(derivation) {
        path.truncate(depth);
        let parent = path.last().copied().filter(|_| shared_node(step).is_none());
        path.push(entries.len());
        let size = step.edges().filter(|edge| is_thing[edge.index()]).count();
        entries.push(Entry { step, parent, size, largest_child: 0, alike: 0 });
    }
    for index in (0..entries.len()).rev() {
        let Entry { step, parent: Some(parent), size, .. } = entries[index] else { continue };
        let parent = &mut entries[parent];
        parent.size += size;
        parent.largest_child = parent.largest_child.max(size);
        parent.alike += usize::from(info(parent.step).symbol == info(step).symbol);
    }
    entries
}

/// The first step with several children, or else the last. The steps up to it hold nearly everything, so that their
/// boxes would only frame the picture.
fn trunk(entries: &[Entry<'_>]) -> usize {
    entries.iter().position(|entry| entry.step.children().count() != 1).unwrap_or(0)
}

/// Whether it has several things, and is not just one of its children over again.
fn shows_more(entry: &Entry<'_>) -> bool {
    entry.size > entry.largest_child.max(1)
}

/// Whether it puts things together, if only one beside an empty branch.
fn is_block(entry: &Entry<'_>) -> bool {
    shows_more(entry) || (entry.size > 0 && entry.step.children().nth(1).is_some())
}

/// Whether it is only the rest of its parent's list.
fn continues(entry: &Entry<'_>, entries: &[Entry<'_>]) -> bool {
    entry.parent.map(|parent| &entries[parent]).is_some_and(|parent| {
        let is_next_link = parent.alike == 1 && entry.alike == 1;
        let is_regrouping = parent.step.rule() == entry.step.rule() && parent.step.edges().next().is_none();
        info(parent.step).symbol == info(entry.step).symbol && (is_next_link || is_regrouping)
    })
}

/// Whether the user has named the alternative. Otherwise its name is the nonterminal's with a number.
fn is_named(step: Step<'_, usize>) -> bool {
    step.name().strip_prefix(&*info(step).symbol).is_none_or(|rest| rest.parse::<usize>().is_err())
}

fn title(step: Step<'_, usize>) -> String {
    if is_named(step) { step.name() } else { &info(step).symbol }.to_owned()
}
