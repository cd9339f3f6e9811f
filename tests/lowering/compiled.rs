//! The macro's parsers for the new notation, and the values of their actions.

use crate::jobs::cases;
use hrg::dynamic::{Grammar, Options};
use hrg::{ErrorKind, hr_grammar};

/// Each compiled parser must agree with the marks, and give the derivations and errors of the loaded one.
macro_rules! jobs {
    ($($name:ident $method:ident $path:literal;)*) => {$(
        #[test]
        fn $name() {
            hr_grammar! { #[parser($method)] grammar job = $path; }
            let method = hrg::dynamic::Method::from_name(stringify!($method)).unwrap();
            let loaded = Grammar::load(&std::fs::read_to_string($path).unwrap(), &Options::new().method(method)).unwrap();
            let mut parser = job::Parser::new();
            for (plain, is_member) in cases($path.as_ref()) {
                let graph: job::Graph = plain.to_string().parse().unwrap();
                assert_eq!(parser.recognize(&graph).is_ok(), is_member, "{plain}");
                let expected = loaded.derive(&plain.to_string().parse().unwrap()).map(|found| found.to_string());
                assert_eq!(parser.derive(&graph).map(|found| found.to_string()), expected, "{plain}");
            }
        }
    )*};
}

jobs! {
    expressions_by_psr psr "tests/jobs/expression_dag.hrg";
    expressions_by_ptd ptd "tests/jobs/expression_dag.hrg";
    reachable_by_psr psr "tests/jobs/reachable.hrg";
    statecharts_by_ptd ptd "tests/jobs/statechart.hrg";
    lists_by_psr psr "tests/jobs/doubly_linked_list.hrg";
    rings_by_general general "tests/jobs/cyclic_list.hrg";
    entities_by_general general "tests/jobs/entity_relationship.hrg";
}

hr_grammar! {
    grammar sums(actions: &mut usize);
    terminal num(_): u64;

    Result(): u64 -> result(&x) v:Expr(x) => { *v };
    #[shared]
    Expr(x): u64 -> n:num(x) => { *actions += 1; *n }
        | add(x, &a, &b) l:Expr(a) r:Expr(b) => { *actions += 1; l.wrapping_add(*r) | 1 };
}

#[test]
fn a_long_chain_of_shared_parts_runs_each_action_once_on_a_small_stack() {
    const PARTS: usize = 100_000;
    let run = || {
        let mut graph = sums::Graph::new();
        let nodes: Vec<_> = (0..PARTS).map(|_| graph.add_node()).collect();
        graph.extend(nodes.windows(2).map(|pair| sums::Edge::Add(pair[0], pair[1], pair[1])));
        graph.extend([sums::Edge::Result(nodes[0]), sums::Edge::Num(nodes[PARTS - 1], 1)]);
        let mut actions = 0;
        assert_eq!(sums::parse(&graph, &mut actions), Ok(u64::MAX));
        assert_eq!(actions, PARTS);
        assert_eq!(sums::derive(&graph).unwrap().steps().count(), PARTS + 1);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn a_reference_out_of_range_is_an_error() {
    let mut graph = sums::Graph::new();
    graph.add_edge(sums::Edge::Result(hrg::NodeId::new(7)));
    assert_eq!(sums::recognize(&graph).unwrap_err().kind(), ErrorKind::NodeOutOfRange);
}

hr_grammar! {
    #[parser(general)]
    grammar links<T>(visited: &mut Vec<hrg::NodeId>) where T: Copy;
    terminal title(_): T;

    Site(): Vec<T> -> home(&h) Page(h) titles:(menu(&p) t:title(p) => { *t })* => { titles };
    #[shared(cyclic)]
    Page(p) -> title(p) (link(p, &q) Page(q))* => { visited.push(p) };
}

#[test]
fn conditions_are_bound_and_cyclic_parts_run_once() {
    use links::Edge::{Home, Link, Menu, Title};
    let mut graph = links::Graph::new();
    let [a, b] = ["a", "b"].map(|name| graph.node(name));
    graph.extend([Home(a), Title(a, 'A'), Title(b, 'B'), Link(a, b), Link(b, a), Menu(b), Menu(a), Menu(b)]);
    let mut visited = Vec::new();
    assert_eq!(links::parse(&graph, &mut visited), Ok(vec!['B', 'A', 'B']));
    assert_eq!(visited, [b, a]);
    let forest = links::Parser::new().with_budget(hrg::Budget::default()).forest(&graph).unwrap();
    assert_eq!(forest.count().to_u64(), Some(1));
    assert_eq!(forest.best(), links::derive(&graph).unwrap());
}

hr_grammar! {
    grammar depths;

    Top(): Vec<usize> -> top(t) all:(has(t, &x) depth:Part(x))* => { all.into_iter().copied().collect() };
    #[shared]
    Part(x): usize -> part(x) below:(uses(x, &y) depth:Part(y))* => { 1 + below.into_iter().max().unwrap_or(&0) };
}

#[test]
fn a_repetition_holds_lent_values() {
    let graph = "top(t) has(t, b) has(t, a) part(a) part(b) part(c) uses(a, b) uses(b, c) uses(a, c)".parse().unwrap();
    assert_eq!(depths::parse(&graph), Ok(vec![2, 3]));
}

hr_grammar! {
    #[parser(general)]
    grammar shorts;

    Z(): Vec<bool> -> left(a) right(b) all:(wire(a, m) short:Wire(m, a, b))+ => { all };
    Wire(m, a, b): bool -> open(m) => { false } | closed(m) a = b => { true };
}

#[test]
fn rounds_that_merge_keep_their_order_and_count_once() {
    let graph = "left(n) right(n) wire(n, 1) wire(n, 2) wire(n, 3) closed(1) open(2) closed(3)".parse().unwrap();
    assert_eq!(shorts::parse(&graph), Ok(vec![true, false, true]));
    assert_eq!(shorts::forest(&graph).unwrap().count().to_u64(), Some(1));
    assert!(shorts::recognize(&"left(n) right(n) wire(n, 1) open(1)".parse().unwrap()).is_err());
}
