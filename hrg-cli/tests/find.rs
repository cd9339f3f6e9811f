//! `hrg find`

mod common;

use common::{corpus, hrg, scratch};
use serde_json::{Value, json};

const CHAINS: &str = "grammar g; Z() -> Chain(a, z); Chain(a, z) -> e(a, z) | e(a, m) Chain(m, z);";

#[test]
fn json_has_the_nodes_edges_and_steps_of_each_match() {
    let grammar = scratch("json_chains.hrg", CHAINS);
    let out = hrg(&["find", &grammar, "-", "--part", "Chain", "--json"], "f(c, d) e(b, c) e(a, b);\nf(a, b)").success();
    let lines: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let chain = &lines[0]["matches"][0];
    assert_eq!((&chain["nodes"], &chain["edges"]), (&json!(["a", "c", "b"]), &json!([1, 2])));
    assert_eq!(
        (&chain["derivation"][0]["rule"], &chain["derivation"][1]["rule"]),
        (&json!("Chain1"), &json!("Chain0"))
    );
    assert_eq!((&lines[1]["matches"], &lines[1]["line"]), (&json!([]), &json!(2)));
}

#[test]
fn the_status_is_that_of_grep() {
    let grammar = scratch("status_chains.hrg", CHAINS);
    let find = |input, more: &[&str]| hrg(&[&["find", &grammar, "-", "--part", "Chain"], more].concat(), input);
    assert_eq!(find("f(a); e(a, b)", &[]).code, 0);
    find("f(a); f(b)", &[]).fails(1, "2 graphs: 0 with a match");
    find("e(a, b); e(a", &[]).fails(2, "1 malformed");
    let spent = find("e(a, b) e(b, c) e(c, d)", &["--budget", "1", "--json"]);
    assert!(spent.code == 2 && spent.out.contains("budget_exceeded"), "{spent:#?}");
}

#[test]
fn the_part_must_be_clear() {
    let grammar = scratch("unmarked_chains.hrg", CHAINS);
    hrg(&["find", &grammar, "-"], "").fails(2, "no nonterminal has #[find], so --part must name one: `Z` or `Chain`");
    hrg(&["find", &grammar, "-", "--part", "Chan"], "").fails(2, "no nonterminal `Chan`");
    hrg(&["find", &corpus("task_graph.hrg"), "-", "--part", "Task"], "").fails(2, "cannot be searched for");
    hrg(&["find", &corpus("cross.lcfrs"), "-"], "").fails(2, "only graphs can be searched");
}

#[test]
fn matches_are_drawn_as_boxes_or_folded() {
    let network = "digraph { a -> b -> c -> d -> e; b -> d; c [label=Conv] }";
    let draw =
        |more: &[&str]| hrg(&[&["draw", "matches", &corpus("network.hrg"), "-"], more].concat(), network).success();
    assert_eq!(draw(&[]).matches("subgraph cluster").count(), 1);
    let folded = draw(&["--fold"]);
    assert!(folded.contains("Block") && !folded.contains("Conv") && folded.matches(" -> ").count() == 4, "{folded}");
}
