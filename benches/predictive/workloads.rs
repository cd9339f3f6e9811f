//! Graphs of any size for some grammars of the corpus, and the parsers to run on them.

use crate::floor::{self, Rng};
use hrg::__private::graph::FromParts;
use hrg::dynamic::{Grammar, Method, Options};
use hrg::{Graph, NodeId};
use std::rc::Rc;

/// A parser with its input, which tells whether it accepted.
pub type Job = Box<dyn Fn() -> bool>;

/// One graph, and what can be run on it.
pub struct Workload {
    pub name: String,
    pub edges: usize,
    pub jobs: Vec<(&'static str, Job)>,
}

impl Workload {
    pub fn job(&self, name: &str) -> Option<&Job> {
        self.jobs.iter().find(|job| job.0 == name).map(|job| &job.1)
    }
}

#[derive(Default)]
struct Plain {
    nodes: u32,
    edges: Vec<(&'static str, Vec<u32>)>,
}

impl Plain {
    fn new_nodes<const N: usize>(&mut self) -> [u32; N] {
        self.nodes += N as u32;
        std::array::from_fn(|nth| self.nodes - 1 - nth as u32)
    }

    fn add(&mut self, label: &'static str, nodes: &[u32]) {
        self.edges.push((label, nodes.to_vec()));
    }

    fn shuffle(mut self, shuffled: bool) -> Self {
        let mut rng = Rng(7);
        let mut names = (0..self.nodes).collect::<Vec<_>>();
        if shuffled {
            rng.shuffle(&mut names);
            rng.shuffle(&mut self.edges);
            self.edges.iter_mut().flat_map(|edge| &mut edge.1).for_each(|node| *node = names[*node as usize]);
        }
        self
    }

    fn edges(&self) -> impl Iterator<Item = (&'static str, Vec<NodeId>)> {
        self.edges.iter().map(|(label, nodes)| (*label, nodes.iter().map(|&node| NodeId::new(node as usize)).collect()))
    }

    fn typed<E: FromParts>(&self) -> Rc<Graph<E>> {
        let mut graph = Graph::with_capacity(self.nodes as usize, self.edges.len());
        (0..self.nodes).for_each(|_| _ = graph.add_node());
        let number = |label| E::LABELS.iter().position(|known| known.text == label).unwrap() as u32;
        graph.extend(self.edges().map(|(label, nodes)| E::from_parts(number(label), &nodes).unwrap()));
        Rc::new(graph)
    }

    fn interpreted(&self, text: &str) -> Job {
        let grammar = Grammar::load(text, &Options::new().method(Method::Psr)).unwrap();
        let mut graph = hrg::dynamic::Graph::new();
        (0..self.nodes).for_each(|_| _ = graph.add_node());
        self.edges().for_each(|(label, nodes)| _ = graph.add_edge(label, &nodes));
        Box::new(move || grammar.recognize(&graph).is_ok())
    }
}

/// Declares a grammar's parsers, and a function that gives their jobs for a graph.
macro_rules! parsers {
    ($name:ident = $path:literal $(, $ptd:ident)?) => {
        hrg::hr_grammar! { #[parser(psr)] pub grammar $name = $path; }
        $(hrg::hr_grammar! { #[parser(ptd)] pub grammar $ptd = $path; })?

        fn $name(plain: &Plain) -> Vec<(&'static str, Job)> {
            let (graph, again) = Some(plain.typed()).map(|graph| (graph.clone(), graph)).unwrap();
            vec![
                ("recognize", Box::new(move || $name::recognize(&graph).is_ok())),
                ("derive", Box::new(move || $name::derive(&again).is_ok())),
                ("dynamic", plain.interpreted(include_str!(concat!("../../", $path)))),
                $(("ptd", Box::new({ let graph = plain.typed(); move || $ptd::recognize(&graph).is_ok() })),)?
            ]
        }
    };
}

parsers!(rooted_trees = "grammars/rooted_trees.hrg", rooted_trees_ptd);
parsers!(palindromes = "grammars/palindromes.hrg");
parsers!(factored_palindromes = "grammars/factored_palindromes.hrg", factored_palindromes_ptd);
parsers!(top_down_trees = "grammars/top_down_trees.hrg", top_down_trees_ptd);
parsers!(nassi_shneiderman = "grammars/nassi_shneiderman.hrg");
parsers!(persuade = "grammars/persuade.hrg");
parsers!(fan_rim_first = "grammars/fan_rim_first.hrg", fan_rim_first_ptd);

/// Those that have a hand-coded recogniser come first.
pub const GRAMMARS: [&str; 7] = [
    "rooted_trees",
    "palindromes",
    "top_down_trees",
    "factored_palindromes",
    "nassi_shneiderman",
    "persuade",
    "fan_rim_first",
];

/// A member of about that many edges.
pub fn workload(grammar: &str, edges: usize, shuffled: bool) -> Workload {
    let (plain, floor) = match grammar {
        "rooted_trees" | "top_down_trees" => tree(edges, shuffled),
        "palindromes" | "factored_palindromes" => palindrome(edges, shuffled),
        "nassi_shneiderman" => (diagram(edges).shuffle(shuffled), None),
        "persuade" => (meaning(edges).shuffle(shuffled), None),
        _ => (fan(edges).shuffle(shuffled), None),
    };
    let parsers =
        [rooted_trees, palindromes, top_down_trees, factored_palindromes, nassi_shneiderman, persuade, fan_rim_first];
    let jobs = parsers[GRAMMARS.iter().position(|name| *name == grammar).expect("a known grammar")](&plain);
    let name = format!("{grammar}/{edges}/{}", if shuffled { "shuffled" } else { "in order" });
    Workload {
        name,
        edges: plain.edges.len(),
        jobs: floor.map(|floor| ("floor", floor)).into_iter().chain(jobs).collect(),
    }
}

fn tree(size: usize, shuffled: bool) -> (Plain, Option<Job>) {
    let (root, edges) = floor::tree(size, shuffled);
    let all = [("root", vec![root])].into_iter().chain(edges.iter().map(|&(from, to)| ("e", vec![from, to])));
    (
        Plain { nodes: size as u32 + 1, edges: all.collect() },
        Some(Box::new(move || floor::is_tree(size + 1, root, &edges))),
    )
}

fn palindrome(size: usize, shuffled: bool) -> (Plain, Option<Job>) {
    let edges = floor::palindrome(size, shuffled);
    let all = edges.iter().map(|&(is_a, from, to)| (if is_a { "a" } else { "b" }, vec![from, to]));
    (
        Plain { nodes: size as u32 + 1, edges: all.collect() },
        Some(Box::new(move || floor::is_palindrome(size + 1, &edges))),
    )
}

/// A random diagram. Each region is its corners and how many edges it is to have.
fn diagram(size: usize) -> Plain {
    let mut plain = Plain::default();
    let mut rng = Rng(11);
    let mut regions = vec![(plain.new_nodes(), size)];
    while let Some(([a, b, mut c, mut d], size)) = regions.pop() {
        let own = if rng.below(2) == 0 { 1 } else { 1 + rng.below(size) };
        if own < size {
            let [e, f] = plain.new_nodes();
            regions.push(([e, f, c, d], size - own));
            (c, d) = (e, f);
        }
        if own == 1 {
            plain.add("stmt", &[a, b, c, d]);
        } else if own == 2 || rng.below(2) == 0 {
            let [e, f, g] = plain.new_nodes();
            plain.add("while", &[a, b, e, f, c, g]);
            regions.push(([e, f, g, d], own - 1));
        } else {
            let [e, f, m, n] = plain.new_nodes();
            let left = 1 + rng.below(own - 2);
            plain.add("cond", &[a, b, e, f]);
            regions.extend([([m, f, n, d], own - 1 - left), ([e, m, c, n], left)]);
        }
    }
    plain
}

fn meaning(size: usize) -> Plain {
    let mut plain = Plain::default();
    let mut rng = Rng(13);
    let [mut root, mut subject] = plain.new_nodes();
    for remaining in (0..size).rev() {
        let [next] = plain.new_nodes();
        match if remaining == 0 { 2 } else { rng.below(4) } {
            0 => {
                let [object] = plain.new_nodes();
                plain.add("per", &[root, subject, object, next]);
                subject = object;
            }
            1 => plain.add("try", &[root, subject, next]),
            2 => plain.add("bel", &[root, subject, next]),
            _ => {
                plain.add("bel", &[root, subject, next]);
                [subject] = plain.new_nodes();
            }
        }
        root = next;
    }
    plain
}

fn fan(size: usize) -> Plain {
    let mut plain = Plain::default();
    let [hub, mut last] = plain.new_nodes();
    plain.add("hub", &[hub, last]);
    for _ in 0..size / 2 {
        let [next] = plain.new_nodes();
        plain.add("rim", &[last, next]);
        plain.add("spoke", &[hub, next]);
        last = next;
    }
    plain
}
