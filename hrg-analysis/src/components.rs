//! The cycles of a directed graph whose vertices are numbers.

/// The strongly connected components, each after those that it leads to (Kosaraju's algorithm).
pub fn components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    for (from, targets) in successors.iter().enumerate() {
        targets.iter().for_each(|&to| predecessors[to].push(from));
    }
    let mut seen = vec![false; successors.len()];
    let mut finished = Vec::new();
    let mut stack: Vec<(usize, bool)> = (0..successors.len()).map(|vertex| (vertex, false)).collect();
    while let Some((vertex, opened)) = stack.pop() {
        if opened {
            finished.push(vertex);
        } else if !std::mem::replace(&mut seen[vertex], true) {
            stack.push((vertex, true));
            stack.extend(predecessors[vertex].iter().map(|&next| (next, false)));
        }
    }
    let mut components = Vec::new();
    for root in finished.into_iter().rev() {
        let mut component = Vec::new();
        let mut pending = vec![root];
        while let Some(vertex) = pending.pop() {
            if std::mem::take(&mut seen[vertex]) {
                component.push(vertex);
                pending.extend(&successors[vertex]);
            }
        }
        components.push(component);
    }
    components
}
