//! The predictive parsers under criterion, each beside the hand-coded recogniser where there is one.

#[allow(dead_code, reason = "the figures use the rest")]
#[rustfmt::skip]
mod floor;
#[allow(dead_code, reason = "the figures use the rest")]
mod workloads;

use criterion::{Criterion, SamplingMode, Throughput};
use std::time::Duration;

fn main() {
    let criterion = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200));
    let mut criterion = criterion.measurement_time(Duration::from_millis(600)).configure_from_args();
    for grammar in workloads::GRAMMARS {
        for (edges, shuffled) in [(100_000, false), (100_000, true), (1_000_000, false), (1_000_000, true)] {
            let workload = workloads::workload(grammar, edges, shuffled);
            let mut group = criterion.benchmark_group(&workload.name);
            group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(workload.edges as u64));
            for (name, job) in &workload.jobs {
                group.bench_function(*name, |bencher| bencher.iter(|| assert!(job())));
            }
        }
    }
    criterion.final_summary();
}
