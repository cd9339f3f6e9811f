//! Times as ratios within one run, and counts of instructions.

use crate::workloads::{self, Workload};
use crate::{callgrind, floor};
use std::collections::HashMap;

/// Each job, and the one that it is compared with.
const PAIRS: [(&str, &str); 5] = [
    ("parse", "floor"),
    ("recognize", "floor"),
    ("derive", "recognize"),
    ("dynamic", "recognize"),
    ("ptd", "recognize"),
];

fn workload(name: &str, edges: usize, shuffled: bool) -> Workload {
    crate::versus::workload(name, edges, shuffled).unwrap_or_else(|| workloads::workload(name, edges, shuffled))
}

/// The jobs take turns for several rounds. A figure is the median of those of the rounds, so that neither noise nor a
/// lucky moment favours one job.
pub fn ratios(grammars: &[&str]) {
    println!(
        "{:<40} {:>12} {}",
        "",
        "ns an edge",
        PAIRS.map(|(job, base)| format!("{:>18}", format!("{job}/{base}"))).concat()
    );
    let mut logarithms = PAIRS.map(|_| Vec::new());
    for grammar in grammars {
        for (edges, shuffled) in [(100_000, false), (100_000, true), (1_000_000, false), (1_000_000, true)] {
            let workload = workload(grammar, edges, shuffled);
            let round = || workload.jobs.iter().map(|(name, job)| (*name, floor::time(workload.edges, job))).collect();
            let rounds: Vec<HashMap<_, _>> = std::iter::repeat_with(round).take(5).collect();
            let ratio = |job, base| median(rounds.iter().filter_map(|times| Some(times.get(job)? / times.get(base)?)));
            let ratios = PAIRS.map(|(job, base)| ratio(job, base));
            let time = median(rounds.iter().map(|times| *times.get("recognize").unwrap_or_else(|| &times["parse"])));
            ratios.iter().zip(&mut logarithms).for_each(|(ratio, all)| all.extend(ratio.map(f64::ln)));
            println!("{:<40} {:>12.1} {}", workload.name, time.unwrap_or_default(), ratios.map(cell).concat());
        }
    }
    let means = logarithms.map(|all| (!all.is_empty()).then(|| (all.iter().sum::<f64>() / all.len() as f64).exp()));
    println!("{:<53} {}", "geometric mean", means.map(cell).concat());
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

fn cell(ratio: Option<f64>) -> String {
    format!("{:>18}", ratio.map_or("-".into(), |ratio| format!("{ratio:.2}")))
}

/// Instructions per edge, from callgrind on this same program.
pub fn instructions(grammars: &[&str]) {
    let sizes = [10_000, 100_000, 1_000_000];
    println!("{:<32} {}", "", sizes.map(|edges| format!("{edges:>10}")).concat());
    for (grammar, job) in grammars.iter().flat_map(|grammar| [(grammar, "recognize"), (grammar, "ptd")]) {
        if workload(grammar, 10, true).job(job).is_some() {
            let counts = sizes
                .map(|edges| format!("{:>10.1}", callgrind::count(&[grammar, &edges.to_string(), job]) / edges as f64));
            println!("{:<32} {}", format!("{grammar} {job}"), counts.concat());
        }
    }
}

/// Runs one job on shuffled input, for a profiler to watch.
pub fn once(grammar: &str, edges: usize, job: &str) {
    let workload = workload(grammar, edges, true);
    callgrind::once(&mut workload.job(job).expect("a known job"));
}
