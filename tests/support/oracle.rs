//! Decides membership by trying every derivation that is not yet larger than the graph.
//!
//! It follows the definitions. A derivation makes nodes and merges some, and what is left must be the graph's nodes,
//! each once. A reference makes none. A shared part is derived when its node is first referred to.

use super::graphs::Plain;
use super::model::{Model, Pending, is_terminal};

/// The search gives up after this many forms.
const PATIENCE: usize = 3_000_000;

/// A literal that is still to be derived.
#[derive(Clone)]
struct Task<'a> {
    pending: Pending<'a>,
    /// The graph's node at which its shared part is, if it is in one.
    part: Option<usize>,
    /// For a repetition, how many rounds it has had.
    rounds: usize,
}

/// A derivation that is under way.
#[derive(Clone, Default)]
struct Form<'a> {
    tasks: Vec<Task<'a>>,
    /// The graph's node for each node of the derivation, where an edge has shown it.
    images: Vec<Option<usize>>,
    references: Vec<usize>,
    merges: Vec<[usize; 2]>,
    unread: Vec<usize>,
    /// The shared parts: their nonterminals and their nodes in the graph.
    parts: Vec<(&'a str, usize)>,
    /// Which part refers to which.
    arcs: Vec<[usize; 2]>,
    /// How many orders of its rounds give the same derivation.
    orders: f64,
}

struct Search<'a> {
    model: &'a Model,
    graph: &'a Plain,
    /// Whether to go on after the first derivation.
    counts: bool,
    found: f64,
    /// Whether a derivation was given up for its length alone.
    was_cut: bool,
    patience: usize,
}

/// Whether the graph is in the language. `None` if derivations that add no edges kept the search from ending.
pub fn decide(model: &Model, graph: &Plain) -> Option<bool> {
    decide_within(model, graph, PATIENCE)
}

/// The same, but `None` also after so many forms.
pub fn decide_within(model: &Model, graph: &Plain, mut patience: usize) -> Option<bool> {
    for steps in [4, 6, 8, 10, 12, 14, 17, 20, 30, 60, 400] {
        let search = Search::run(model, graph, false, steps, patience);
        if search.found > 0.0 || !search.was_cut {
            return Some(search.found > 0.0);
        }
        patience = search.patience;
    }
    None
}

/// The number of derivations, for a grammar in which every round reads an edge. `None` if the search does not end.
pub fn count(model: &Model, graph: &Plain, patience: usize) -> Option<u64> {
    let search = Search::run(model, graph, true, 60, patience);
    (!search.was_cut).then_some(search.found.round() as u64)
}

impl<'a> Search<'a> {
    fn run(model: &'a Model, graph: &'a Plain, counts: bool, steps: usize, patience: usize) -> Self {
        let mut search = Self { model, graph, counts, found: 0.0, was_cut: false, patience };
        let tasks = vec![Task { pending: model.start(), part: None, rounds: 0 }];
        search.derive(Form { tasks, unread: (0..graph.edges.len()).collect(), orders: 1.0, ..Form::default() }, steps);
        search
    }

    fn derive(&mut self, mut form: Form<'a>, steps: usize) {
        let least = self.model.least_size_of(form.tasks.iter().map(|task| &task.pending));
        if least > form.unread.len() || (self.found > 0.0 && !self.counts) {
            return;
        }
        if self.patience == 0 {
            self.was_cut = true;
            return;
        }
        self.patience -= 1;
        // Edges come first, so that the nodes of a rule's references are known when something is asked of them.
        let edge = form.tasks.iter().position(|task| task.pending.is_edge());
        let demand = || form.tasks.iter().position(|task| matches!(task.pending, Pending::Ask(..)));
        if form.tasks.is_empty() {
            if form.unread.is_empty() && self.makes_the_nodes(&form) && self.has_no_forbidden_cycle(&form) {
                self.found += 1.0 / form.orders;
            }
            return;
        }
        let task = form.tasks.remove(edge.or_else(demand).unwrap_or(0));
        match task.pending {
            Pending::Literal(label, ref nodes) if edge.is_some() => self.read(&form, label, nodes, steps),
            Pending::Ask(symbol, node) => self.ask(form, symbol, node, task.part, steps),
            _ if steps == 0 => self.was_cut = true,
            _ => self.replace(&form, &task, steps - 1),
        }
    }

    fn read(&mut self, form: &Form<'a>, label: &str, nodes: &[usize], steps: usize) {
        for (choice, &edge) in form.unread.iter().enumerate() {
            let edge = &self.graph.edges[edge];
            let is_copy = form.unread[..choice].iter().any(|&other| self.graph.edges[other] == *edge);
            if edge.0 != label || (is_copy && !self.counts) {
                continue;
            }
            let turned: Vec<_> = edge.1.iter().rev().copied().collect();
            let turned = (self.model.undirected.contains(&edge.0) && turned != edge.1).then_some(&turned);
            for targets in [&edge.1].into_iter().chain(turned) {
                if let Some(images) = self.extend(form, nodes, targets) {
                    let mut next = Form { images, ..form.clone() };
                    next.unread.remove(choice);
                    self.derive(next, steps);
                }
            }
        }
    }

    /// Maps the nodes to the targets. Without merges, two nodes that are made never have one image.
    fn extend(&self, form: &Form<'a>, nodes: &[usize], targets: &[usize]) -> Option<Vec<Option<usize>>> {
        let mut images = form.images.clone();
        let is_made = |node: usize| !form.references.contains(&node);
        for (&node, &target) in nodes.iter().zip(targets) {
            let is_taken = || (0..images.len()).any(|other| is_made(other) && images[other] == Some(target));
            if images[node]
                .map_or_else(|| !self.model.has_merges && is_made(node) && is_taken(), |image| image != target)
            {
                return None;
            }
            images[node] = Some(target);
        }
        (nodes.len() == targets.len()).then_some(images)
    }

    fn ask(&mut self, mut form: Form<'a>, symbol: &'a str, node: usize, from: Option<usize>, steps: usize) {
        let target = form.images[node].expect("the edge with the reference has been read");
        if is_terminal(symbol) {
            if self.graph.edges.contains(&(symbol.to_string(), vec![target])) {
                self.derive(form, steps);
            }
            return;
        }
        form.arcs.extend(from.map(|from| [from, target]));
        if !form.parts.contains(&(symbol, target)) {
            form.parts.push((symbol, target));
            let pending = Pending::Literal(symbol, vec![form.images.len()]);
            form.tasks.push(Task { pending, part: Some(target), rounds: 0 });
            form.images.push(Some(target));
        }
        self.derive(form, steps);
    }

    fn replace(&mut self, form: &Form<'a>, task: &Task<'a>, steps: usize) {
        for (body, nodes) in self.model.replacements(&task.pending, form.images.len()) {
            let mut next = form.clone();
            next.images.resize(nodes, None);
            let mut tasks: Vec<_> =
                body.into_iter().map(|pending| Task { pending, part: task.part, rounds: 0 }).collect();
            if let (Pending::Repeat(_, '*' | '+', _), Some(rest)) = (&task.pending, tasks.last_mut()) {
                rest.rounds = task.rounds + 1;
                next.orders *= rest.rounds as f64;
            }
            tasks.retain(|task| {
                match task.pending {
                    Pending::Merge(nodes) => next.merges.push(nodes),
                    Pending::Reference(node) => next.references.push(node),
                    _ => return true,
                }
                false
            });
            next.tasks.splice(..0, tasks);
            if next.images.len() - next.references.len() <= self.graph.nodes || self.model.has_merges {
                self.derive(next, steps);
            }
        }
    }

    fn makes_the_nodes(&self, form: &Form<'a>) -> bool {
        let mut classes: Vec<_> = (0..form.images.len()).collect();
        for &[a, b] in &form.merges {
            let [from, to] = [classes[a], classes[b]];
            classes.iter_mut().filter(|class| **class == from).for_each(|class| *class = to);
        }
        let made = || (0..classes.len()).filter(|node| !form.references.contains(node));
        let agree = |a: usize, b: usize| match (form.images[a], form.images[b]) {
            (Some(x), Some(y)) => (x == y) == (classes[a] == classes[b]),
            _ => true,
        };
        made().filter(|&node| classes[node] == node).count() == self.graph.nodes
            && made().all(|a| made().all(|b| agree(a, b)))
    }

    fn has_no_forbidden_cycle(&self, form: &Form<'a>) -> bool {
        form.parts.iter().filter(|(symbol, _)| !self.model.cyclic.iter().any(|other| other == symbol)).all(
            |&(_, start)| {
                let mut reached = Vec::new();
                for &[from, to] in form.arcs.iter().cycle().take(form.arcs.len().pow(2)) {
                    if (from == start || reached.contains(&from)) && !reached.contains(&to) {
                        reached.push(to);
                    }
                }
                !reached.contains(&start)
            },
        )
    }
}
