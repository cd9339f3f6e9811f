//! What the general parser says about a graph that it does not accept, and about a grammar that can be slow.

use super::harness::Subject;
use hrg::dynamic::{Grammar, Graph, Method, Options};
use hrg::{Budget, ErrorKind};

fn load(text: &str) -> Grammar {
    Grammar::load(text, &Options::new().method(Method::General)).unwrap()
}

#[test]
fn an_edge_that_is_there_is_not_expected() {
    let grammar = load("grammar g; Z() -> start(a) S(a); S(a) -> end(a) | task(a) flow(a, b) S(b);");
    let message = grammar.recognize(&"start(a) task(a)".parse().unwrap()).unwrap_err().to_string();
    assert!(message.contains("`flow(a, _)`") && !message.contains("expected `task(a)`"), "{message}");
}

#[test]
fn both_ends_of_a_block_are_named_if_they_do_not_match() {
    let grammar = load(&Subject::job("gateways"));
    let block = |n: usize, [open, close]: [&str; 2]| {
        let branches = format!("flow(a{n}, t{n}) task(t{n}) flow(t{n}, j{n}) flow(a{n}, j{n})");
        format!("{open}(a{n}) {branches} {close}(j{n}) flow(j{n}, a{}) ", n + 1)
    };
    for wrong in [["xor", "and"], ["and", "xor"]] {
        for (blocks, faults) in [(1, &[0][..]), (30, &[17]), (30, &[3, 20])] {
            let row = (0..blocks).map(|n| block(n, if faults.contains(&n) { wrong } else { [wrong[n % 2]; 2] }));
            let text = format!("start(s) flow(s, a0) {} end(a{blocks})", row.collect::<String>());
            let graph: Graph = text.parse().unwrap();
            let error = grammar.recognize(&graph).unwrap_err();
            let mut named: Vec<_> = error.nodes().iter().map(|&node| graph.node_name(node).unwrap()).collect();
            let sentence = format!("`{}({})` and `{}({})` are the two ends", wrong[0], named[0], wrong[1], named[1]);
            assert!(error.to_string().starts_with(&sentence), "{error}");
            let mut ends: Vec<_> = faults.iter().flat_map(|n| [format!("a{n}"), format!("j{n}")]).collect();
            named.sort_unstable();
            ends.sort_unstable();
            assert_eq!(named, ends);
        }
    }
}

/// Which edges of `x` go to `A`, and which to `B`, shows only in rules that the splitter does not take.
const STEEP: &str = "grammar g;
    Z() -> root(x) A(x) B(x);
    A(x) -> #[name(Pair)] e(x, y) Far(y, x, z) A(x) mark(z) | ();
    B(x) -> e(x, y) Far(y, x, z) B(x) mark(z) | e(x, y) odd(y);
    Far(y, x, z) -> f(y, z) | f(y, z) g(x, z) | h(y) h(z) g(x, z);";

#[test]
fn a_cliff_is_named_by_its_rule_and_node() {
    let cliffs = hrg_analysis::general::cliffs(&Subject::read(STEEP).unwrap().grammar);
    let first = cliffs[0].to_string();
    assert!(first.starts_with("`Z0` can take time exponential in the number of edges at its node `x`"), "{first}");
}

#[test]
fn a_spent_budget_names_the_node() {
    let rounds: String = (0..40).map(|n| format!("e(hub, y{n}) f(y{n}, z{n}) mark(z{n}) ")).collect();
    let graph: Graph = format!("{rounds} root(hub)").parse().unwrap();
    let error = load(STEEP).parser().with_budget(Budget::default().with_steps(100_000)).recognize(&graph).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::BudgetExceeded);
    assert!(error.to_string().ends_with("The search grew at node `hub`, which has 41 edges"), "{error}");
}
