//! Least times, and their ratios within one run.

use crate::harness::Subject;
use crate::workloads::{FAMILIES, Job, PREDICTIVE, extremes, in_order, random, series_parallel, spoilt};
use std::time::{Duration, Instant};

const SIZES: [usize; 3] = [1_000, 10_000, 100_000];

/// The least time of each job, in seconds. The jobs take turns, so that each gets the same share of quiet moments.
fn race(jobs: &[Job]) -> Vec<f64> {
    let mut least = vec![f64::MAX; jobs.len()];
    for _ in 0..12 {
        for (job, least) in jobs.iter().zip(&mut least) {
            let turn = Instant::now();
            while turn.elapsed() < Duration::from_millis(40) {
                let start = Instant::now();
                std::hint::black_box(job());
                *least = least.min(start.elapsed().as_secs_f64());
            }
        }
    }
    least
}

pub fn scaling() {
    println!("{:<16}{:>34}{:>20}{:>30}", "", "ms for 1,000, 10,000, 100,000", "steps", "worst of 8 rejections");
    for family in FAMILIES {
        let mut subject = Subject::corpus(family.grammar);
        let graphs = SIZES.map(|edges| (family.graph)(&subject, edges));
        let jobs = graphs.each_ref().map(|graph| (family.recognizer)(&subject, graph));
        assert!(jobs.iter().all(|job| job()));
        let times = race(&jobs);
        let rejections = graphs.map(|graph| {
            let graphs = [spoilt(&mut subject, &graph, 8), vec![graph]].concat();
            let mut times = race(&graphs.iter().map(|graph| (family.recognizer)(&subject, graph)).collect::<Vec<_>>());
            let accepting = times.pop().unwrap();
            times.into_iter().fold(0.0, f64::max) / accepting
        });
        let steps: Vec<_> = times.windows(2).map(|pair| pair[1] / pair[0]).collect();
        let times: Vec<_> = times.iter().map(|seconds| 1e3 * seconds).collect();
        let cells = [format!("{times:.2?}"), format!("{steps:.1?}"), format!("{rejections:.1?}")];
        println!("{:<16}{:>34}{:>20}{:>30}", family.name, cells[0], cells[1], cells[2]);
    }
}

pub fn ambiguous() {
    println!("{:<44}{:>12}", "series_parallel", "ms a graph");
    let (cases, jobs): (Vec<_>, Vec<_>) =
        series_parallel().into_iter().map(|(name, count, job)| ((name, count), job)).unzip();
    assert!(jobs.iter().all(|job| job()));
    for ((name, graphs), seconds) in cases.into_iter().zip(race(&jobs)) {
        println!("{name:<44}{:>12.2}", 1e3 * seconds / graphs as f64);
    }
}

pub fn beside_psr() {
    println!("{:<36}{:>16}{:>10}{:>10}", "100,000 edges", "PSR, ns an edge", "general", "ratio");
    for (file, psr, general) in PREDICTIVE {
        let name = file.trim_start_matches("grammars/").trim_end_matches(".hrg");
        let mut subject = Subject::corpus(name);
        let shuffled = random(&subject, SIZES[2]);
        let members = [("in order", in_order(&mut subject, &shuffled)), ("shuffled", shuffled)];
        for (shape, graph) in members.into_iter().chain(extremes(name, &subject, SIZES[2])) {
            let jobs = [psr(&subject, &graph), general(&subject, &graph)];
            assert!(jobs.iter().all(|job| job()));
            let times: Vec<_> = race(&jobs).iter().map(|seconds| 1e9 * seconds / graph.edges.len() as f64).collect();
            println!("{name:<24}{shape:<12}{:>16.1}{:>10.0}{:>10.1}", times[0], times[1], times[1] / times[0]);
        }
    }
}
