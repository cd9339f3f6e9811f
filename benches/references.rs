//! Graphs with shared parts, beside a hand-coded check with a topological sort.
//!
//! `cargo bench --bench references` prints the ratios of the least times, with the programs taking turns.

#[allow(dead_code, reason = "only the generator is used")]
#[path = "predictive/floor.rs"]
mod floor;

use floor::{NONE, Rng};
use hrg::NodeId;
use std::hint::black_box;
use std::time::Instant;

hrg::hr_grammar! {
    grammar sums;
    terminal num(_): u64;

    Result(): u64 -> result(&x) v:Expr(x) => { *v };
    #[shared] Expr(x): u64 -> n:num(x) => { *n } | add(x, &a, &b) l:Expr(a) r:Expr(b) => { l.wrapping_add(*r) | 1 };
}

hrg::hr_grammar! {
    grammar tasks;

    Plan(): u64 -> ends:Task(_)* => { ends.into_iter().max().unwrap_or(0) };
    #[shared] Task(x): u64 -> task(x) before:(needs(x, &y) d:Task(y))* => { 1 + before.into_iter().max().unwrap_or(&0) };
}

/// Checks an expression by Kahn's sort from its result, and gives its nodes with each before its operands.
fn check_sums(graph: &sums::Graph) -> Option<(Vec<u32>, Vec<u32>)> {
    let mut definitions = vec![NONE; graph.node_count()];
    let mut users = vec![0_u32; graph.node_count()];
    let mut result = None;
    for (index, edge) in (0..).zip(graph.edges()) {
        let node = match *edge {
            sums::Edge::Result(node) => {
                result.replace(node).is_none().then_some(())?;
                continue;
            }
            sums::Edge::Num(node, _) => node,
            sums::Edge::Add(node, left, right) => {
                *users.get_mut(left.index())? += 1;
                *users.get_mut(right.index())? += 1;
                node
            }
        };
        (std::mem::replace(definitions.get_mut(node.index())?, index) == NONE).then_some(())?;
    }
    let mut order = Vec::with_capacity(graph.node_count());
    order.push(result.filter(|node| users.get(node.index()) == Some(&0))?.index() as u32);
    let mut done = 0;
    while let Some(&node) = order.get(done) {
        done += 1;
        if let sums::Edge::Add(_, left, right) = *graph.edges().get(definitions[node as usize] as usize)? {
            for operand in [left.index(), right.index()] {
                users[operand] -= 1;
                order.extend((users[operand] == 0).then_some(operand as u32));
            }
        }
    }
    (done == graph.node_count()).then_some((order, definitions))
}

fn evaluate_sums(graph: &sums::Graph) -> Option<u64> {
    let (order, definitions) = check_sums(graph)?;
    let mut values = vec![0_u64; order.len()];
    for &node in order.iter().rev() {
        values[node as usize] = match graph.edges()[definitions[node as usize] as usize] {
            sums::Edge::Num(_, number) => number,
            sums::Edge::Add(_, left, right) => values[left.index()].wrapping_add(values[right.index()]) | 1,
            sums::Edge::Result(_) => return None,
        };
    }
    Some(values[order[0] as usize])
}

/// Checks a task graph by Kahn's sort, and tells `visit` of each need, those of a task after all that lead to it.
fn check_tasks(graph: &tasks::Graph, mut visit: impl FnMut(usize, usize)) -> Option<()> {
    let mut is_task = vec![false; graph.node_count()];
    let mut users = vec![0_u32; graph.node_count()];
    let mut latest = vec![NONE; graph.node_count()];
    let mut needs = Vec::with_capacity(graph.edge_count());
    for edge in graph.edges() {
        match *edge {
            tasks::Edge::Task(node) => (!std::mem::replace(is_task.get_mut(node.index())?, true)).then_some(())?,
            tasks::Edge::Needs(node, need) => {
                *users.get_mut(need.index())? += 1;
                let earlier = std::mem::replace(latest.get_mut(node.index())?, needs.len() as u32);
                needs.push((need.index() as u32, earlier));
            }
        }
    }
    let mut order: Vec<u32> = (0..users.len() as u32).filter(|&node| users[node as usize] == 0).collect();
    let mut done = 0;
    while let Some(&node) = order.get(done) {
        done += 1;
        let mut next = latest[node as usize];
        while let Some(&(need, earlier)) = needs.get(next as usize) {
            let need = need as usize;
            visit(node as usize, need);
            users[need] -= 1;
            order.extend((users[need] == 0).then_some(need as u32));
            next = earlier;
        }
    }
    (done == graph.node_count() && !is_task.contains(&false)).then_some(())
}

fn longest_chain(graph: &tasks::Graph) -> Option<u64> {
    let mut depths = vec![1; graph.node_count()];
    check_tasks(graph, |node, need| depths[need] = u64::max(depths[need], depths[node] + 1))?;
    depths.into_iter().max()
}

/// A graph with the edges that `edges` makes of its nodes, in order or with both shuffled.
fn graph<E>(nodes: usize, shuffled: bool, edges: impl Fn(&[NodeId], &mut Rng) -> Vec<E>) -> hrg::Graph<E> {
    let mut rng = Rng(0x9E37_79B9_7F4A_7C15);
    let mut graph = hrg::Graph::new();
    let mut nodes: Vec<_> = (0..nodes).map(|_| graph.add_node()).collect();
    if shuffled {
        rng.shuffle(&mut nodes);
    }
    let mut edges = edges(&nodes, &mut rng);
    if shuffled {
        rng.shuffle(&mut edges);
    }
    graph.extend(edges);
    graph
}

/// Each part is used twice by the one before it.
fn chain(nodes: &[NodeId], _: &mut Rng) -> Vec<sums::Edge> {
    let sums = nodes.windows(2).map(|pair| sums::Edge::Add(pair[0], pair[1], pair[1]));
    [sums::Edge::Result(nodes[0])].into_iter().chain(sums).chain([sums::Edge::Num(nodes[nodes.len() - 1], 1)]).collect()
}

/// Each task needs up to four earlier ones.
fn random_tasks(nodes: &[NodeId], rng: &mut Rng) -> Vec<tasks::Edge> {
    let mut edges = Vec::new();
    for (index, &node) in nodes.iter().enumerate() {
        edges.push(tasks::Edge::Task(node));
        let count = if index == 0 { 0 } else { rng.below(5) };
        edges.extend((0..count).map(|_| tasks::Edge::Needs(node, nodes[rng.below(index)])));
    }
    edges
}

/// The jobs are a hand-coded check, `recognize`, a hand-coded evaluation and `parse`.
fn compare(name: &str, edges: usize, jobs: [&dyn Fn() -> Option<u64>; 4]) {
    let values = jobs.map(|job| job().expect("the graph is a member"));
    assert_eq!(values[2], values[3]);
    let mut least = [f64::MAX; 4];
    for _ in 0..9 {
        for (job, least) in jobs.iter().zip(&mut least) {
            let start = Instant::now();
            black_box(job());
            *least = least.min(start.elapsed().as_secs_f64());
        }
    }
    let [check, recognize, evaluate, parse] = least;
    println!(
        "{name:<32} {:>12.1} {:>18.2} {:>18.2}",
        recognize * 1e9 / edges as f64,
        recognize / check,
        parse / evaluate
    );
}

fn main() {
    let nodes = if std::env::args().any(|argument| argument == "--bench") { 1_000_000 } else { 100 };
    println!("{:<32} {:>12} {:>18} {:>18}", "", "recognize ns", "recognize/check", "parse/evaluation");
    for (order, shuffled) in [("in order", false), ("shuffled", true)] {
        let sums = &graph(nodes, shuffled, chain);
        compare(
            &format!("chain, {order}"),
            sums.edge_count(),
            [
                &|| black_box(check_sums(sums)).map(|_| 0),
                &|| sums::recognize(sums).ok().map(|()| 0),
                &|| evaluate_sums(sums),
                &|| sums::parse(sums).ok(),
            ],
        );
        let tasks = &graph(nodes / 3, shuffled, random_tasks);
        compare(
            &format!("task graph, {order}"),
            tasks.edge_count(),
            [
                &|| check_tasks(tasks, |_, _| {}).map(|()| 0),
                &|| tasks::recognize(tasks).ok().map(|()| 0),
                &|| longest_chain(tasks),
                &|| tasks::parse(tasks).ok(),
            ],
        );
    }
}
