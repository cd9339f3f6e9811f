//! How the instructions for each job grow with its members.

use crate::callgrind;
use crate::harness::{Plain, Subject};
use crate::random::{Pump, Seeded, member};

const SIZES: [usize; 3] = [1_000, 10_000, 100_000];
/// Each pump makes members that are wide, long or deep. One more shape is random.
const PUMPS: usize = 4;

/// A shuffled member of about so many edges.
fn graph(subject: &Subject, shape: usize, edges: usize) -> Option<Plain> {
    let dice = &mut Seeded(1);
    let graph = match shape {
        PUMPS => member(subject, edges, dice),
        _ => Pump::some(subject, PUMPS, dice).get(shape)?.member_of_size(subject, edges, dice),
    };
    graph.filter(|graph| graph.edges.len() >= edges / 2)
}

/// For the jobs that are named, or else for all.
pub fn jobs(names: &[String]) {
    println!("{:<24}{:>6}{:>32}{:>24}", "", "shape", "instructions an edge", "for ten times the edges");
    for name in Subject::jobs().iter().filter(|name| names.is_empty() || names.contains(name)) {
        let subject = Subject::read(&Subject::job(name)).unwrap();
        for shape in 0..=PUMPS {
            let per_edge = |edges: usize| {
                let size = graph(&subject, shape, edges)?.edges.len();
                Some(callgrind::count(&[name, &shape.to_string(), &edges.to_string()]) / size as f64)
            };
            let Some(counts) = SIZES.into_iter().map(per_edge).collect::<Option<Vec<_>>>() else { continue };
            let steps: Vec<_> = counts.windows(2).map(|pair| 10.0 * pair[1] / pair[0]).collect();
            println!("{name:<24}{shape:>6}{:>32}{:>24}", format!("{counts:.0?}"), format!("{steps:.1?}"));
        }
    }
}

/// Recognises one member, for a profiler to watch.
pub fn once(name: &str, shape: usize, edges: usize) {
    let mut subject = Subject::read(&Subject::job(name)).unwrap();
    let graph = graph(&subject, shape, edges).unwrap();
    callgrind::once(&mut || subject.parser.recognize(&graph).is_ok());
}
