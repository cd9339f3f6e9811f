//! Peaks of memory and counts of allocations. A vector that grows counts with its old and its new size at once.

use crate::floor;
use crate::workloads::rooted_trees::{self, Graph, Parser};
use allocation_counter::measure;
use hrg::NodeId;
use std::time::Instant;

hrg::hr_grammar! {
    grammar sizes;
    Z(): usize -> root(x) size:T(x) => { size };
    T(y): usize -> own:T(y) e(y, z) below:T(z) => { own + below } | () => { 1 };
}

fn graph(root: u32, edges: &[(u32, u32)]) -> sizes::Graph {
    let mut graph = sizes::Graph::with_capacity(edges.len() + 1, edges.len() + 1);
    let node = |number: u32| NodeId::new(number as usize);
    (0..=edges.len()).for_each(|_| _ = graph.add_node());
    graph.add_edge(sizes::Edge::Root(node(root)));
    graph.extend(edges.iter().map(|&(from, to)| sizes::Edge::E(node(from), node(to))));
    graph
}

/// Prints the peak of each job with the graph, and its time without the graph's building.
fn report(name: &str, (root, edges): &(u32, Vec<(u32, u32)>)) {
    for job in ["recognize", "parse", "derive"] {
        let mut seconds = 0.0;
        let memory = measure(|| {
            let graph = graph(*root, edges);
            let start = Instant::now();
            assert!(match job {
                "recognize" => sizes::recognize(&graph).is_ok(),
                "parse" => sizes::parse(&graph) == Ok(edges.len() + 1),
                _ => sizes::derive(&graph).is_ok(),
            });
            seconds = start.elapsed().as_secs_f64();
        });
        let bytes = memory.bytes_max as f64 / edges.len() as f64;
        println!("{name:<12} {:>9} edges  {job:<9} {bytes:>5.1} bytes an edge  {seconds:.3} s", edges.len());
    }
}

pub fn trees() {
    for edges in [100_000, 1_000_000] {
        report("in order", &floor::tree(edges, false));
        report("shuffled", &floor::tree(edges, true));
        report("star", &(0, (1..=edges as u32).map(|leaf| (0, leaf)).collect()));
        report("path", &(0, (0..edges as u32).map(|node| (node, node + 1)).collect()));
    }
}

pub fn huge() {
    report("in order", &floor::tree(50_000_000, false));
    report("shuffled", &floor::tree(50_000_000, true));
}

/// Many small graphs through one parser.
pub fn dutch() {
    let Some(data) = std::env::var_os("HRG_DATA") else {
        return println!("HRG_DATA is not set, so there are no Dutch trees");
    };
    let text = std::fs::read_to_string(std::path::Path::new(&data).join("dutch/trees.graphs")).unwrap();
    let graphs = Graph::read_all(&text).map(Result::unwrap).collect::<Vec<_>>();
    let mut parser = Parser::new();
    let edges = graphs.iter().map(Graph::edge_count).sum();
    let mut reused = || graphs.iter().all(|graph| parser.recognize(graph).is_ok());
    let time = floor::time(edges, &mut reused);
    let allocations = measure(|| assert!(reused())).count_total;
    let fresh = floor::time(edges, || graphs.iter().all(|graph| rooted_trees::recognize(graph).is_ok()));
    println!(
        "{} trees, {edges} edges: {time:.1} ns an edge and {allocations} allocations with a warm parser, {fresh:.1} ns without",
        graphs.len()
    );
}
