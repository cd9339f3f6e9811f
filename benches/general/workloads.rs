//! The graphs on which the general parser is compared with itself and with PSR.

use crate::harness::{Plain, Subject};
use crate::random::{Dice, Seeded, member, shuffle};
use crate::shapes;
use hrg_runtime::derivation::{Part, postorder, record};
use std::{fmt::Debug, str::FromStr};

/// Parses with a new parser each time, and tells whether it accepted.
pub type Job = Box<dyn Fn() -> bool>;

/// Makes the job of recognising a graph.
pub type Recognizer = fn(&Subject, &Plain) -> Job;

/// The graph as a generated module has it.
fn typed<G: FromStr<Err: Debug>>(subject: &Subject, graph: &Plain) -> G {
    let edge = |(label, nodes): &(usize, Vec<usize>)| {
        let nodes: Vec<_> = nodes.iter().map(usize::to_string).collect();
        format!("{}({}) ", subject.table.labels[*label].text, nodes.join(", "))
    };
    graph.edges.iter().map(edge).collect::<String>().parse().unwrap()
}

macro_rules! recognizer {
    ($method:ident, $file:tt) => {{
        hrg::hr_grammar! { #[parser($method)] grammar subject = $file; }
        |subject, graph| {
            let graph = typed(subject, graph);
            Box::new(move || subject::recognize(&graph).is_ok())
        }
    }};
}

macro_rules! predictive {
    ($($file:tt)*) => { [$(($file, recognizer!(psr, $file), recognizer!(general, $file))),*] };
}

/// Each file with its PSR parser and its general parser.
pub const PREDICTIVE: [(&str, Recognizer, Recognizer); 12] = predictive! {
    "grammars/anbncn.hrg" "grammars/dyck.hrg" "grammars/expressions.hrg" "grammars/factored_palindromes.hrg"
    "grammars/fan_rim_first.hrg" "grammars/nassi_shneiderman.hrg" "grammars/palindromes.hrg" "grammars/persuade.hrg"
    "grammars/rooted_trees.hrg" "grammars/top_down_trees.hrg" "grammars/trees.hrg" "grammars/two_kinds_layered.hrg"
};

const FLOWCHARTS: Recognizer = recognizer!(general, "grammars/flowcharts.hrg");

/// Graphs of any size for a grammar that is not predictive.
pub struct Family {
    pub name: &'static str,
    pub grammar: &'static str,
    pub graph: fn(&Subject, usize) -> Plain,
    pub recognizer: Recognizer,
}

pub const FAMILIES: [Family; 3] = [
    Family { name: "flowcharts", grammar: "flowcharts", graph: random, recognizer: FLOWCHARTS },
    Family { name: "straight_line", grammar: "flowcharts", graph: straight_line, recognizer: FLOWCHARTS },
    Family {
        name: "sierpinski",
        grammar: "sierpinski",
        graph: random,
        recognizer: recognizer!(general, "grammars/sierpinski.hrg"),
    },
];

/// Each job on series-parallel graphs, with its name and how many graphs it parses.
pub fn series_parallel() -> Vec<(String, usize, Job)> {
    hrg::hr_grammar! { #[parser(general)] grammar circuits = "grammars/series_parallel.hrg"; }
    let subject = Subject::corpus("series_parallel");
    let mut dice = Seeded(1);
    let mut jobs = Vec::new();
    let mut add = |name: String, graphs: Vec<Plain>, parse: fn(&circuits::Graph) -> bool| {
        let graphs: Vec<_> = graphs.iter().map(|graph| typed(&subject, graph)).collect();
        jobs.push((name, graphs.len(), Box::new(move || graphs.iter().all(parse)) as Job));
    };
    let forest = |graph: &_| circuits::forest(graph).is_ok();
    for edges in [100, 500] {
        add(format!("forest/path/{edges}"), vec![shapes::path(edges)], forest);
    }
    for most in [4, 6, 8] {
        let graphs = (0..10).map(|_| shapes::series_parallel(100, most, &mut dice)).collect();
        add(format!("forest/ten_random_of_100/{most}_branches"), graphs, forest);
    }
    let recognize = |graph: &_| circuits::recognize(graph).is_ok();
    add("recognize/random/1000".into(), vec![shapes::series_parallel(1_000, 8, &mut dice)], recognize);
    add("recognize/always_8_branches/1000".into(), vec![shapes::bundles(1_000, 8, &mut dice)], recognize);
    jobs
}

/// A shuffled member.
pub fn random(subject: &Subject, edges: usize) -> Plain {
    member(subject, edges, &mut Seeded(1)).unwrap()
}

fn straight_line(_: &Subject, edges: usize) -> Plain {
    let mut graph = shapes::straight_line(edges);
    shuffle(&mut graph, &mut Seeded(1));
    graph
}

/// A member with its edges in the written order of its derivation, which is the best case for PSR.
pub fn in_order(subject: &mut Subject, graph: &Plain) -> Plain {
    let (derivation, table) = subject.derive(graph).unwrap();
    let parts = |rule: u32, parts: &[u32]| -> Vec<_> {
        table.rules[rule as usize].literals.iter().map(|literal| literal.terminal).zip(parts.to_vec()).rev().collect()
    };
    let root = postorder(&derivation).last().unwrap();
    let mut edges = Vec::new();
    let mut pending = parts(root.rule, root.parts);
    while let Some((terminal, part)) = pending.pop() {
        if terminal {
            edges.push(graph.edges[part as usize].clone());
        } else {
            let child = record(&derivation, Part(part));
            pending.extend(parts(child.rule, child.parts));
        }
    }
    // `typed` numbers the nodes as it meets them.
    Plain { nodes: graph.nodes, edges }
}

/// The members of a predictive grammar that are all of one pattern, in order.
pub fn extremes(grammar: &str, subject: &Subject, size: usize) -> Vec<(&'static str, Plain)> {
    let word = |length: usize, letter: &dyn Fn(usize) -> &'static str| Plain {
        nodes: length + 1,
        edges: (0..length).map(|at| (subject.label(letter(at), 2), vec![at, at + 1])).collect(),
    };
    let bracket = |opens: bool| if opens { "open" } else { "close" };
    let trees = |label| {
        let mut trees = vec![("path", word(size, &|_| label)), ("star", shapes::star(subject.label(label, 2), size))];
        let root = (grammar != "trees").then(|| (subject.label("root", 1), vec![0]));
        trees.iter_mut().for_each(|(_, tree)| drop(tree.edges.splice(..0, root.clone())));
        trees
    };
    match grammar {
        "dyck" => vec![
            ("nested", word(size, &|at| bracket(at < size / 2))),
            ("flat", word(size, &|at| bracket(at == 0 || (at % 2 == 1 && at + 1 < size)))),
        ],
        "expressions" => vec![("sum", word(size + 1, &|at| ["num", "plus"][at % 2]))],
        "palindromes" | "factored_palindromes" => vec![("one letter", word(size, &|_| "a"))],
        "nassi_shneiderman" => {
            let edges = (0..size).map(|at| (subject.label("stmt", 4), (2 * at..2 * at + 4).collect()));
            vec![("column", Plain { nodes: 2 * size + 2, edges: edges.collect() })]
        }
        "rooted_trees" | "top_down_trees" | "trees" => trees("e"),
        "two_kinds_layered" => trees("a"),
        _ => Vec::new(),
    }
}

/// Rejected graphs, each with one end of one edge moved to another node.
pub fn spoilt(subject: &mut Subject, graph: &Plain, count: usize) -> Vec<Plain> {
    let mut dice = Seeded(2);
    let mut spoil = || {
        let mut graph = graph.clone();
        let edge = dice.below(graph.edges.len());
        let node = dice.below(graph.nodes);
        *graph.edges[edge].1.last_mut().unwrap() = node;
        graph
    };
    std::iter::repeat_with(&mut spoil).filter(|graph| subject.parser.recognize(graph).is_err()).take(count).collect()
}
