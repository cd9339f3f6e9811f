//! Decides membership by trying every derivation that is not yet larger than the graph.

use super::graphs::Plain;
use super::model::{Model, Pending};

struct Search<'a> {
    model: &'a Model,
    graph: &'a Plain,
    /// Whether a derivation was given up for its length alone.
    was_cut: bool,
}

/// Whether the graph is in the language. `None` if derivations that add no edges kept the search from ending.
pub fn decide(model: &Model, graph: &Plain) -> Option<bool> {
    for steps in [4, 6, 8, 10, 12, 14, 17, 20, 30, 60, 400] {
        let mut search = Search { model, graph, was_cut: false };
        let unread: Vec<_> = (0..graph.edges.len()).collect();
        let found = search.derive(vec![model.start()], Vec::new(), &unread, steps);
        if found || !search.was_cut {
            return Some(found);
        }
    }
    None
}

impl<'a> Search<'a> {
    /// `images` has the graph's node for each node of the sentential form, where an edge has shown it.
    fn derive(
        &mut self,
        mut form: Vec<Pending<'a>>,
        images: Vec<Option<usize>>,
        unread: &[usize],
        steps: usize,
    ) -> bool {
        if images.len() > self.graph.nodes || self.model.least_size_of(&form) > unread.len() {
            return false;
        }
        if form.is_empty() {
            return unread.is_empty() && images.len() == self.graph.nodes;
        }
        let terminal = form.iter().position(Pending::is_edge);
        match form.remove(terminal.unwrap_or(0)) {
            Pending::Literal(label, nodes) if terminal.is_some() => (0..unread.len()).any(|choice| {
                let (edge, rest) =
                    (&self.graph.edges[unread[choice]], [&unread[..choice], &unread[choice + 1..]].concat());
                let is_first_copy = unread[..choice].iter().all(|&other| self.graph.edges[other] != *edge);
                let images =
                    (is_first_copy && edge.0 == label).then(|| extend(images.clone(), &nodes, &edge.1)).flatten();
                images.is_some_and(|images| self.derive(form.clone(), images, &rest, steps))
            }),
            _ if steps == 0 => {
                self.was_cut = true;
                false
            }
            pending => self.model.replacements(&pending, images.len()).into_iter().any(|(mut body, nodes)| {
                let mut images = images.clone();
                images.resize(nodes, None);
                body.extend_from_slice(&form);
                self.derive(body, images, unread, steps - 1)
            }),
        }
    }
}

/// Maps the nodes to the targets, if the map stays a one-to-one function.
fn extend(mut images: Vec<Option<usize>>, nodes: &[usize], targets: &[usize]) -> Option<Vec<Option<usize>>> {
    for (&node, &target) in nodes.iter().zip(targets) {
        if images[node].map_or(images.contains(&Some(target)), |image| image != target) {
            return None;
        }
        images[node] = Some(target);
    }
    (nodes.len() == targets.len()).then_some(images)
}
