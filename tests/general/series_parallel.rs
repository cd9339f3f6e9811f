//! Forests that are too large for the enumeration, against a formula.

use super::harness::{Plain, Subject, replay};
use super::random::Seeded;
use super::shapes;

fn catalan(n: usize) -> u128 {
    (0..n as u128).fold(1, |catalan, n| catalan * (4 * n + 2) / (n + 2))
}

/// An edge that stands for so many parts, in series or in parallel, which have so many derivations between them.
#[derive(Clone, Copy)]
struct Part {
    ends: [usize; 2],
    parallel: bool,
    parts: usize,
    inner: u128,
}

impl Part {
    /// The parts can be bracketed in any way, and parallel ones ordered in any way too.
    fn count(self) -> u128 {
        self.inner * catalan(self.parts - 1) * if self.parallel { (1..=self.parts as u128).product() } else { 1 }
    }

    fn joined(self, other: Self, parallel: bool) -> Self {
        let open = |part: Self| if part.parallel == parallel { (part.parts, part.inner) } else { (1, part.count()) };
        let (parts, inner) = open(self);
        let (more, others) = open(other);
        Self { ends: [self.ends[0], other.ends[1]], parallel, parts: parts + more, inner: inner * others }
    }
}

/// The number of derivations of a series-parallel graph, found by contracting it to one edge.
fn count(graph: &Plain) -> u128 {
    let edge = |(_, nodes): &(_, Vec<usize>)| Part { ends: [nodes[0], nodes[1]], parallel: false, parts: 1, inner: 1 };
    let mut parts: Vec<Part> = graph.edges.iter().map(edge).collect();
    while parts.len() > 1 {
        let degree = |node| parts.iter().filter(|part| part.ends.contains(&node)).count();
        let fit = |a: Part, b: Part| a.ends == b.ends || (a.ends[1] == b.ends[0] && degree(a.ends[1]) == 2);
        let mut pairs = (0..parts.len()).flat_map(|a| (0..parts.len()).map(move |b| (a, b)));
        let (a, b) = pairs.find(|&(a, b)| a != b && fit(parts[a], parts[b])).unwrap();
        parts[a] = parts[a].joined(parts[b], parts[a].ends == parts[b].ends);
        parts.swap_remove(b);
    }
    parts[0].count()
}

#[test]
fn a_path_has_a_catalan_number_of_derivations() {
    let mut subject = Subject::corpus("series_parallel");
    let (forest, _) = subject.forest(&shapes::path(60)).unwrap();
    assert_eq!((forest.count().to_string(), forest.count().to_u64()), (catalan(59).to_string(), None));
    assert!((forest.total_log_weight() - (catalan(59) as f64).ln()).abs() < 1e-9);
    assert_eq!(forest.ranked().take(100).count(), 100);
}

#[test]
fn parallel_branches_come_in_every_order_and_bracketing() {
    let mut subject = Subject::corpus("series_parallel");
    let mut dice = Seeded(4);
    let mut graphs = vec![shapes::bundles(10, 10, &mut dice), shapes::bundles(30, 8, &mut dice)];
    graphs.extend((0..20).map(|_| shapes::series_parallel(40, 8, &mut dice)));
    for graph in graphs {
        let (forest, table) = subject.forest(&graph).unwrap();
        assert_eq!(forest.count().to_string(), count(&graph).to_string(), "{graph:?}");
        replay(table, &forest.best(), &graph);
    }
}

/// Of the 4^k pairs of subsets of k branches, 3^k do not overlap.
#[test]
fn overlapping_branches_are_not_tried() {
    let mut subject = Subject::corpus("series_parallel");
    subject.parser.engines = hrg_general::Engines::Search;
    subject.parser.budget = hrg::Budget::default().with_steps(4_u64.pow(11) / 3);
    let graph = shapes::bundles(11, 11, &mut Seeded(1));
    subject.forest(&graph).unwrap();
    subject.parser.shortcuts.ledgers = false;
    assert!(!subject.forest(&graph).unwrap_err().is_rejection());
}
