//! The general parser. `cargo bench --bench general -- ratios` tells how it scales, what it costs beside PSR, and the
//! least times of forests. `instructions` tells how the instructions for each job grow with its members. Without either word,
//! criterion gives mean times.
//!
//! The grammars of Bolinas are measured if `HRG_DATA` names the folder that has `bolinas/`.

#![allow(dead_code, missing_docs)]

#[path = "../support/callgrind.rs"]
mod callgrind;
#[path = "../../tests/general/harness.rs"]
mod harness;
#[path = "../../tests/general/random.rs"]
mod random;
#[path = "../../tests/general/shapes.rs"]
mod shapes;

mod instructions;
mod ratios;
mod workloads;

use criterion::{BenchmarkGroup, Criterion, SamplingMode, Throughput, measurement::WallTime};
use harness::{Plain, Subject};
use hrg_analysis::bolinas;
use std::time::Duration;
use workloads::FAMILIES;

fn group<'a>(criterion: &'a mut Criterion, name: &str) -> BenchmarkGroup<'a, WallTime> {
    let mut group = criterion.benchmark_group(format!("general/{name}"));
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    group.warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1));
    group
}

fn linear(criterion: &mut Criterion) {
    for family in FAMILIES {
        let mut group = group(criterion, family.name);
        let subject = Subject::corpus(family.grammar);
        for edges in [1_000, 10_000, 100_000] {
            let graph = (family.graph)(&subject, edges);
            let job = (family.recognizer)(&subject, &graph);
            group.throughput(Throughput::Elements(graph.edges.len() as u64));
            group.bench_function(edges.to_string(), |b| b.iter(|| assert!(job())));
        }
    }
}

fn ambiguous(criterion: &mut Criterion) {
    let mut group = group(criterion, "series_parallel");
    for (name, _, job) in workloads::series_parallel() {
        group.bench_function(name, |b| b.iter(|| assert!(job())));
    }
}

fn learned(criterion: &mut Criterion) {
    let Ok(data) = std::env::var("HRG_DATA") else { return eprintln!("skipped general/bolinas: HRG_DATA is not set") };
    let read = |name: &str| std::fs::read_to_string(format!("{data}/bolinas/{name}")).unwrap();
    let text = read("hrg_2669.hrg");
    let graph = bolinas::read_graph(&read("test1.graph")).unwrap().unwrap();
    let load = || Subject::new(bolinas::read_grammar(&text).unwrap().0);
    let mut group = group(criterion, "bolinas");
    let mut subject = load();
    let edges = graph.edges.into_iter().map(|(label, nodes)| (subject.label(&label, nodes.len()), nodes)).collect();
    let graph = Plain { nodes: graph.nodes.len(), edges };
    group.bench_function("load", |b| b.iter(load));
    group.bench_function("derive", |b| b.iter(|| drop(subject.derive(&graph).unwrap())));
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    match &arguments[..] {
        [word] if word == "ratios" => {
            ratios::scaling();
            ratios::ambiguous();
            ratios::beside_psr();
        }
        [word, names @ ..] if word == "instructions" => instructions::jobs(names),
        [word, name, shape, edges] if word == "once" => {
            instructions::once(name, shape.parse().unwrap(), edges.parse().unwrap())
        }
        _ => means(),
    }
}

fn means() {
    let criterion = &mut Criterion::default().configure_from_args();
    linear(criterion);
    ambiguous(criterion);
    learned(criterion);
    criterion.final_summary();
}
