//! `parse`, and `recognize` under the wider analysis, each beside a hand-coded program on the same graph.

use crate::by_hand::{self, List, Page, prepend};
use crate::floor::Rng;
use crate::values::{self, Disk, Expr};
use crate::workloads::{Job, Workload};
use hrg::{Graph, NodeId};

hrg::hr_grammar! {
    grammar disk;
    terminal file(_): u64;
    Disk(): u64 -> root(x) total:Entry(x) => { total };
    Entry(x): u64 -> size:file(x) => { *size }
        | dir(x) sizes:(holds(x, y) size:Entry(y))* => { 1 + sizes.into_iter().sum::<u64>() };
}

hrg::hr_grammar! {
    grammar expression;
    terminal num(_): u64;
    Result(): u64 -> result(x) v:Expr(x) => { v };
    Expr(x): u64 -> n:num(x) => { *n }
        | add(x, a, b) l:Expr(a) r:Expr(b) => { l.wrapping_add(r) }
        | mul(x, a, b) l:Expr(a) r:Expr(b) => { l.wrapping_mul(r) };
}

hrg::hr_grammar! {
    grammar list;
    terminal next(_, _): u64;
    Number(): u64 -> head(x) value:Digits(x) => { value };
    Digits(x): u64 -> () => { 0 } | digit:next(x, y) rest:Digits(y) => { prepend(*digit, rest) };
}

hrg::hr_grammar!("tests/jobs/directory.hrg");
hrg::hr_grammar!("tests/jobs/mixed_children.hrg");
hrg::hr_grammar!("tests/jobs/fork_join.hrg");

/// The workloads whose job is `parse`.
pub const PARSED: [&str; 3] = ["disk", "expression", "list"];
/// Those whose job is `recognize`.
pub const RECOGNIZED: [&str; 2] = ["directory", "mixed_children"];
/// Those in which one node has nearly half of all edges, or more.
pub const WIDE: [&str; 3] = ["flat_directory", "flat_mixed_children", "fork_join"];

fn node(number: u32) -> NodeId {
    NodeId::new(number as usize)
}

fn graph<E>(nodes: usize, edges: impl Iterator<Item = E>) -> Graph<E> {
    let mut graph = Graph::with_capacity(nodes, edges.size_hint().0);
    (0..nodes).for_each(|_| _ = graph.add_node());
    graph.extend(edges);
    graph
}

/// A member of about that many edges, if the name is one of the above.
pub fn workload(name: &str, edges: usize, shuffled: bool) -> Option<Workload> {
    let jobs = match name {
        "disk" => disk(edges / 2, shuffled),
        "expression" => expression(edges | 1, shuffled),
        "list" => list(edges, shuffled),
        "directory" => directory(values::disk(edges / 2, shuffled)),
        "flat_directory" => directory(flat_disk(edges / 2, shuffled)),
        "mixed_children" => page(edges, false, shuffled),
        "flat_mixed_children" => page(edges, true, shuffled),
        "fork_join" => stage(edges / 3, shuffled),
        _ => return None,
    };
    Some(Workload { name: format!("{name}/{edges}/{}", if shuffled { "shuffled" } else { "in order" }), edges, jobs })
}

type Jobs = Vec<(&'static str, Job)>;

/// Both must come to the same value.
fn parsed(by_hand: impl Fn() -> Option<u64> + 'static, parse: impl Fn() -> Option<u64> + 'static) -> Jobs {
    let expected = Some(by_hand().expect("a member"));
    vec![("floor", Box::new(move || by_hand() == expected)), ("parse", Box::new(move || parse() == expected))]
}

/// Items of another size get another order, so that edges are not shuffled as their nodes were.
fn shuffle<T>(mut items: Vec<T>, shuffled: bool) -> Vec<T> {
    if shuffled {
        Rng(0x9E37_79B9 + size_of::<T>() as u64).shuffle(&mut items);
    }
    items
}

fn disk(nodes: usize, shuffled: bool) -> Jobs {
    let edges = values::disk(nodes, shuffled);
    let typed = edges.iter().map(|edge| match *edge {
        Disk::Root(x) => disk::Edge::Root(node(x)),
        Disk::Dir(x) => disk::Edge::Dir(node(x)),
        Disk::File(x, size) => disk::Edge::File(node(x), size),
        Disk::Holds(x, y) => disk::Edge::Holds(node(x), node(y)),
    });
    let graph = graph(nodes, typed);
    parsed(move || values::disk_usage(nodes, &edges), move || disk::parse(&graph).ok())
}

fn expression(nodes: usize, shuffled: bool) -> Jobs {
    let edges = values::expression(nodes, shuffled);
    let typed = edges.iter().map(|edge| match *edge {
        Expr::Result(x) => expression::Edge::Result(node(x)),
        Expr::Num(x, value) => expression::Edge::Num(node(x), value),
        Expr::Add(x, a, b) => expression::Edge::Add(node(x), node(a), node(b)),
        Expr::Mul(x, a, b) => expression::Edge::Mul(node(x), node(a), node(b)),
    });
    let graph = graph(nodes, typed);
    parsed(move || values::evaluate(nodes, &edges), move || expression::parse(&graph).ok())
}

fn list(nodes: usize, shuffled: bool) -> Jobs {
    let names = shuffle((0..nodes as u32).collect(), shuffled);
    let steps = names.windows(2).map(|pair| List::Next(pair[0], pair[1], u64::from(pair[0] % 10)));
    let edges = shuffle([List::Head(names[0])].into_iter().chain(steps).collect(), shuffled);

    let typed = edges.iter().map(|edge| match *edge {
        List::Head(x) => list::Edge::Head(node(x)),
        List::Next(x, y, digit) => list::Edge::Next(node(x), node(y), digit),
    });
    let graph = graph(nodes, typed);
    parsed(move || by_hand::list_value(nodes, &edges), move || list::parse(&graph).ok())
}

/// One folder that holds all others and all files.
fn flat_disk(nodes: usize, shuffled: bool) -> Vec<Disk> {
    let entry = |x: u32| [Disk::Holds(0, x), if x.is_multiple_of(4) { Disk::Dir(x) } else { Disk::File(x, 0) }];
    shuffle([Disk::Root(0), Disk::Dir(0)].into_iter().chain((1..nodes as u32).flat_map(entry)).collect(), shuffled)
}

fn directory(edges: Vec<Disk>) -> Jobs {
    let nodes = edges.len() / 2;
    let typed = edges.iter().map(|edge| match *edge {
        Disk::Root(x) => directory::Edge::Root(node(x)),
        Disk::Dir(x) => directory::Edge::Dir(node(x)),
        Disk::File(x, _) => directory::Edge::File(node(x)),
        Disk::Holds(x, y) => directory::Edge::Child(node(x), node(y)),
    });
    let graph = graph(nodes, typed);
    let edges: Vec<_> = edges.into_iter().map(by_hand::Entry::from).collect();
    vec![
        ("floor", Box::new(move || by_hand::is_directory(nodes, &edges))),
        ("recognize", Box::new(move || directory::recognize(&graph).is_ok())),
    ]
}

fn page(nodes: usize, is_flat: bool, shuffled: bool) -> Jobs {
    let names = shuffle((0..nodes as u32).collect(), shuffled);
    let mut rng = Rng(19);
    let mut path = vec![names[0]];
    let mut edges = vec![Page::Root(names[0])];
    for &child in &names[1..] {
        while path.len() > 1 && (is_flat || rng.below(4) == 0) {
            path.pop();
        }
        let edge = [Page::Attribute, Page::Text, Page::Element][rng.below(3)](path[path.len() - 1], child);
        path.extend(matches!(edge, Page::Element(..)).then_some(child));
        edges.push(edge);
    }
    let edges = shuffle(edges, shuffled);
    let typed = edges.iter().map(|edge| match *edge {
        Page::Root(x) => mixed_children::Edge::Root(node(x)),
        Page::Attribute(x, y) => mixed_children::Edge::Attribute(node(x), node(y)),
        Page::Text(x, y) => mixed_children::Edge::Text(node(x), node(y)),
        Page::Element(x, y) => mixed_children::Edge::Element(node(x), node(y)),
    });
    let graph = graph(nodes, typed);
    vec![
        ("floor", Box::new(move || by_hand::is_page(nodes, &edges))),
        ("recognize", Box::new(move || mixed_children::recognize(&graph).is_ok())),
    ]
}

fn stage(tasks: usize, shuffled: bool) -> Jobs {
    use fork_join::Edge::{Flow, Join, Split, Task};
    let [split, join] = [0, 1].map(node);
    let branches = (2..tasks as u32 + 2).map(node).flat_map(|task| [Flow(split, task), Task(task), Flow(task, join)]);
    let edges = shuffle([Split(split), Join(join)].into_iter().chain(branches).collect(), shuffled);
    let graph = graph(tasks + 2, edges.into_iter());
    vec![("recognize", Box::new(move || fork_join::recognize(&graph).is_ok()))]
}
