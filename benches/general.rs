//! The general parser: how it scales, what it costs beside PSR, and the forests of series-parallel graphs.
//!
//! The grammars of Bolinas are measured if `HRG_DATA` names the folder that has `bolinas/`.

#![allow(dead_code, missing_docs)]

#[path = "../tests/general/harness.rs"]
mod harness;
#[path = "../tests/general/random.rs"]
mod random;
#[path = "../tests/general/shapes.rs"]
mod shapes;

use criterion::{BenchmarkGroup, Criterion, SamplingMode, Throughput, measurement::WallTime};
use harness::{Plain, Subject};
use hrg_analysis::bolinas;
use random::{Dice, Seeded, member, shuffle};
use std::{fmt::Debug, str::FromStr, time::Duration};

hrg::hr_grammar! { #[parser(general)] grammar flowcharts = "grammars/flowcharts.hrg"; }
hrg::hr_grammar! { #[parser(general)] grammar sierpinski = "grammars/sierpinski.hrg"; }
hrg::hr_grammar! { #[parser(general)] grammar series_parallel = "grammars/series_parallel.hrg"; }

fn group<'a>(criterion: &'a mut Criterion, name: &str) -> BenchmarkGroup<'a, WallTime> {
    let mut group = criterion.benchmark_group(format!("general/{name}"));
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    group.warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1));
    group
}

/// The graph as a generated module has it.
fn typed<G: FromStr<Err: Debug>>(subject: &Subject, graph: &Plain) -> G {
    let edge = |(label, nodes): &(usize, Vec<usize>)| {
        let nodes: Vec<_> = nodes.iter().map(usize::to_string).collect();
        format!("{}({}) ", subject.table.labels[*label].text, nodes.join(", "))
    };
    graph.edges.iter().map(edge).collect::<String>().parse().unwrap()
}

/// Rejected graphs, each with one end of one edge moved to another node.
fn spoilt(subject: &mut Subject, graph: &Plain, dice: &mut Seeded) -> Vec<Plain> {
    let mut spoil = || {
        let mut graph = graph.clone();
        let (edge, node) = (dice.below(graph.edges.len()), dice.below(graph.nodes));
        *graph.edges[edge].1.last_mut().unwrap() = node;
        graph
    };
    std::iter::repeat_with(&mut spoil).filter(|graph| subject.parser.recognize(graph).is_err()).take(3).collect()
}

fn scaling<G: FromStr<Err: Debug>>(
    criterion: &mut Criterion,
    [name, grammar]: [&str; 2],
    make: impl Fn(&Subject, usize) -> Plain,
    recognize: impl Fn(&G) -> Result<(), hrg::ParseError>,
) {
    let (mut group, mut subject, mut dice) = (group(criterion, name), Subject::corpus(grammar), Seeded(1));
    for edges in [1_000, 10_000, 100_000] {
        let mut graph = make(&subject, edges);
        shuffle(&mut graph, &mut dice);
        group.throughput(Throughput::Elements(graph.edges.len() as u64));
        let accepted = typed(&subject, &graph);
        group.bench_function(format!("accept/{edges}"), |b| b.iter(|| recognize(&accepted).unwrap()));
        for (index, graph) in spoilt(&mut subject, &graph, &mut dice).iter().enumerate() {
            let rejected = typed(&subject, graph);
            group.bench_function(format!("reject{index}/{edges}"), |b| b.iter(|| recognize(&rejected).unwrap_err()));
        }
    }
}

/// Compiles each grammar twice, and measures both parsers on one shuffled member.
macro_rules! beside_psr {
    ($criterion:ident: $($file:tt)*) => {$({
        hrg::hr_grammar! { #[parser(psr)] grammar psr = $file; }
        hrg::hr_grammar! { #[parser(general)] grammar general = $file; }
        let name = $file.trim_start_matches("grammars/").trim_end_matches(".hrg");
        let (mut group, subject) = (group($criterion, name), Subject::corpus(name));
        let graph = member(&subject, 100_000, &mut Seeded(1)).unwrap();
        let graphs = (typed(&subject, &graph), typed(&subject, &graph));
        let mut parsers = (psr::Parser::new(), general::Parser::new());
        group.throughput(Throughput::Elements(graph.edges.len() as u64));
        group.bench_function("psr", |b| b.iter(|| parsers.0.recognize(&graphs.0).unwrap()));
        group.bench_function("general", |b| b.iter(|| parsers.1.recognize(&graphs.1).unwrap()));
    })*};
}

fn predictive(criterion: &mut Criterion) {
    beside_psr! { criterion:
        "grammars/anbncn.hrg" "grammars/dyck.hrg" "grammars/expressions.hrg" "grammars/factored_palindromes.hrg"
        "grammars/fan_rim_first.hrg" "grammars/nassi_shneiderman.hrg" "grammars/palindromes.hrg" "grammars/persuade.hrg"
        "grammars/rooted_trees.hrg" "grammars/top_down_trees.hrg" "grammars/trees.hrg" "grammars/two_kinds_layered.hrg"
    }
}

fn ambiguous(criterion: &mut Criterion) {
    let (mut group, subject, mut dice) =
        (group(criterion, "series_parallel"), Subject::corpus("series_parallel"), Seeded(1));
    for edges in [100, 500] {
        let path = typed(&subject, &shapes::path(edges));
        group.bench_function(format!("forest/path/{edges}"), |b| b.iter(|| series_parallel::forest(&path).unwrap()));
    }
    for most in [4, 6, 8] {
        let graphs: Vec<_> = (0..10).map(|_| typed(&subject, &shapes::series_parallel(100, most, &mut dice))).collect();
        group.bench_function(format!("forest/ten_random_of_100/{most}_branches"), |b| {
            b.iter(|| graphs.iter().for_each(|graph| drop(series_parallel::forest(graph).unwrap())));
        });
    }
    let graphs = [
        ("random", shapes::series_parallel(1_000, 8, &mut dice)),
        ("always_8_branches", shapes::bundles(1_000, 8, &mut dice)),
    ];
    for (name, graph) in graphs {
        let graph = typed(&subject, &graph);
        group.bench_function(format!("recognize/{name}/1000"), |b| {
            b.iter(|| series_parallel::recognize(&graph).unwrap())
        });
    }
}

fn learned(criterion: &mut Criterion) {
    let Ok(data) = std::env::var("HRG_DATA") else { return eprintln!("skipped general/bolinas: HRG_DATA is not set") };
    let read = |name: &str| std::fs::read_to_string(format!("{data}/bolinas/{name}")).unwrap();
    let (text, graph) = (read("hrg_2669.hrg"), bolinas::read_graph(&read("test1.graph")).unwrap().unwrap());
    let load = || Subject::new(bolinas::read_grammar(&text).unwrap().0);
    let (mut group, mut subject) = (group(criterion, "bolinas"), load());
    let edges = graph.edges.into_iter().map(|(label, nodes)| (subject.label(&label, nodes.len()), nodes)).collect();
    let graph = Plain { nodes: graph.nodes.len(), edges };
    group.bench_function("load", |b| b.iter(load));
    group.bench_function("derive", |b| b.iter(|| drop(subject.derive(&graph).unwrap())));
}

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    let random = |subject: &Subject, edges| member(subject, edges, &mut Seeded(1)).unwrap();
    scaling(criterion, ["flowcharts", "flowcharts"], random, flowcharts::recognize);
    scaling(criterion, ["straight_line", "flowcharts"], |_, edges| shapes::straight_line(edges), flowcharts::recognize);
    scaling(criterion, ["sierpinski", "sierpinski"], random, sierpinski::recognize);
    predictive(criterion);
    ambiguous(criterion);
    learned(criterion);
    criterion.final_summary();
}
