//! Rejections, derivations and forests show the user's own edges and rules.

use crate::agreement::methods;
use hrg::ErrorKind;
use hrg::dynamic::Graph;

const EXPRESSIONS: &str = include_str!("../jobs/expression_dag.hrg");
const REACHABLE: &str = include_str!("../jobs/reachable.hrg");
const STATECHART: &str = include_str!("../jobs/statechart.hrg");

#[track_caller]
fn rejects(grammar: &str, graph: &str, kind: ErrorKind, nodes: &[&str], message: &str) {
    let graph: Graph = graph.parse().unwrap();
    for grammar in methods(grammar) {
        let error = grammar.recognize(&graph).unwrap_err();
        let named: Vec<_> = error.nodes().iter().map(|&node| graph.node_name(node).unwrap()).collect();
        assert_eq!((error.kind(), &named[..], &*error.to_string()), (kind, nodes, message), "{}", grammar.method());
    }
}

#[test]
fn a_cycle_is_named() {
    let message = "the `Expr` at `c` leads back to itself, through `neg(c, b)` and `add(b, n, c)`";
    rejects(EXPRESSIONS, "result(a) neg(a, b) add(b, n, c) neg(c, b) num(n)", ErrorKind::Cycle, &["c", "b"], message);
}

#[test]
fn a_cycle_through_parts_that_allow_it_is_still_one_for_the_others() {
    let grammar = "grammar g; Z() -> top(&x) A(x); #[shared] A(x) -> a(x) (c(x, &y) C(y))*;
        #[shared(cyclic)] C(x) -> (c(x, &y) C(y))* (up(x, &z) A(z))*;";
    let message = "the `A` at `x` leads back to itself, through `c(x, y)` and `up(y, x)`";
    rejects(grammar, "top(x) a(x) c(x, y) c(y, y) up(y, x)", ErrorKind::Cycle, &["x", "y"], message);
}

#[test]
fn a_reference_to_nothing_is_named() {
    let message = "`add(a, n, m)` refers to `m`, but nothing makes that node: it has no edge of its own";
    rejects(EXPRESSIONS, "result(a) add(a, n, m) num(n)", ErrorKind::DanglingReference, &["m"], message);
    let message = "`transition(s, t)` refers to `t`, but nothing makes that node: it has no edge of its own";
    rejects(STATECHART, "top(s) state(s) transition(s, t)", ErrorKind::DanglingReference, &["t"], message);
}

#[test]
fn a_failed_condition_is_named() {
    let grammar = "grammar g; Z() -> top(x) (has(x, y) N(y))* (go(x, &a) open(a))* (go(x, &b) last(b))?;
        N(x) -> open(x) | last(x) | shut(x);";
    let message = "`go(s, t)` needs `last(t)` or `open(t)`, which the graph lacks";
    rejects(grammar, "top(s) has(s, t) shut(t) go(s, t)", ErrorKind::MissingEdge, &["t"], message);
}

#[test]
fn parts_out_of_reach_are_named() {
    let graph = "entry(a) block(a) block(b) block(c) jump(b, c) jump(c, b) jump(c, a)";
    rejects(
        REACHABLE,
        graph,
        ErrorKind::LeftOverEdges,
        &["b", "c"],
        "no reference leads from the start to `b` and `c`",
    );
}

#[test]
fn edges_are_shown_with_their_references() {
    let graph: Graph = "result(a) num(a) neg(b, a)".parse().unwrap();
    for grammar in methods(EXPRESSIONS) {
        let error = grammar.recognize(&graph).unwrap_err().to_string();
        assert!(error.contains("`neg(b, a)`") && !error.contains("result(b)"), "{error}");
    }
}

#[test]
fn a_shared_part_stands_once() {
    let graph: Graph = "result(a) add(a, b, b) neg(b, c) num(c)".parse().unwrap();
    let shown = "\
Result() -> result(a) Expr(a)  [Result0]
  Expr(a) -> add(a, b, b) Expr(b) Expr(b)  [Expr2]
    Expr(b) -> neg(b, c) Expr(c)  [Expr1]
      Expr(c) -> num(c)  [Expr0]";
    for grammar in methods(EXPRESSIONS) {
        let derivation = grammar.derive(&graph).unwrap();
        assert_eq!(derivation.display(&graph).to_string(), shown);
        assert_eq!(derivation.steps().map(|step| step.children().count()).collect::<Vec<_>>(), [1, 2, 1, 0]);
        assert_eq!(grammar.forest(&graph).unwrap().best(), derivation);
    }
}

#[test]
fn weights_take_a_shared_part_once() {
    let grammar =
        "grammar g; Z() -> two(&a, &b) A(a) A(b); #[shared] A(x) -> #[weight(0.5)] a(x) | #[weight(0.25)] a(x);";
    let grammar = methods(grammar).remove(0);
    let forest = grammar.forest(&"two(n, n) a(n)".parse().unwrap()).unwrap();
    assert_eq!(forest.count().to_u64(), Some(2));
    assert!((forest.total_log_weight().exp() - 0.75).abs() < 1e-12);
}

#[test]
fn merged_nodes_keep_their_places() {
    let graph: Graph = "head(a) next(a, b) prev(b, a) tail(b)".parse().unwrap();
    let shown = "\
List() -> head(a) Rest(a, b) tail(b)  [List0]
  Rest(a, b) -> next(a, b) prev(b, a) Rest(b, b)  [Rest1]
    Rest(b, b) -> ()  [Rest0]";
    for grammar in methods(include_str!("../jobs/doubly_linked_list.hrg")) {
        assert_eq!(grammar.derive(&graph).unwrap().display(&graph).to_string(), shown);
    }
}
