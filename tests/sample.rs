//! The sampler makes members of the wanted size, and all of them.

mod support;

use hrg::dynamic::{Grammar, Method, Options, Sampler};
use std::collections::BTreeSet;
use support::{dice::Seeded, graphs::Plain, model::Model, oracle, random};

fn load(text: &str) -> Grammar {
    Grammar::load(text, &Options::new().method(Method::General)).unwrap()
}

fn sizes<const N: usize>(rules: &str, wanted: [usize; N]) -> [usize; N] {
    let grammar = load(&format!("grammar g; {rules}"));
    let mut sampler = Sampler::new(&grammar, 1);
    wanted.map(|edges| sampler.sample(edges).unwrap().edge_count())
}

#[test]
fn samples_of_the_corpus_are_members_of_about_the_wanted_size() {
    let mut grammars = 0;
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/grammars")).unwrap() {
        let path = file.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "hrg") {
            continue;
        }
        let grammar = load(&std::fs::read_to_string(&path).unwrap());
        let mut sampler = Sampler::new(&grammar, 5);
        for edges in [3, 4, 7, 12, 25, 5_000] {
            let graph = sampler.sample(edges).unwrap();
            assert!(graph.edge_count().abs_diff(edges) <= 2, "{path:?}: {} for {edges}", graph.edge_count());
            assert!(edges > 25 || grammar.recognize(&graph).is_ok(), "{path:?}: {graph}");
        }
        grammars += 1;
    }
    assert!(grammars >= 18);
}

#[test]
fn the_oracle_accepts_samples_of_random_grammars() {
    let mut decided = 0;
    for seed in 0..300 {
        let text = random::grammar(&mut Seeded(seed));
        let Ok(grammar) = Grammar::load(&text, &Options::new().method(Method::General)) else { continue };
        let graph = Sampler::new(&grammar, seed).sample(4).unwrap();
        if graph.edge_count() <= 5 && graph.node_count() <= 6 {
            let verdict = oracle::decide(&Model::new(&text), &Plain::new(&graph.to_string()));
            assert_ne!(verdict, Some(false), "{text}\n{graph}");
            decided += usize::from(verdict.is_some());
        }
    }
    assert!(decided > 100, "{decided}");
}

#[test]
fn the_nearest_size_is_taken() {
    assert_eq!(sizes("Z() -> e(x, y) e(y, z) | e(x, x);", [0, 1, 2, 1000, usize::MAX]), [1, 1, 2, 2, 2]);
    assert_eq!(sizes("Z() -> (a(x) a(x) a(x) a(x) a(x))*;", [2, 3, 10, 14, 1001]), [0, 5, 10, 15, 1000]);
    assert_eq!(sizes("Z() -> Z() Z() | a(x) a(x) a(x) a(x) a(x) | ();", [1, 2, 10]), [0, 0, 10]);
    assert_eq!(sizes("Z() -> A() A() A(); A() -> a(x)? b(y)?;", [0, 1, 5, 6, 7]), [0, 1, 5, 6, 6]);
}

#[test]
fn cycles_and_weights_do_not_keep_it_from_the_size() {
    for rules in [
        "Z() -> Z() Z() Z() | a(x) | ();",
        "Z() -> Z() Z() | a(x) a(x) | ();",
        "Z() -> a(x) Z() | A(); A() -> B() | b(x); B() -> A() | ();",
        "Z() -> #[weight(1e-30)] a(x) Z() | #[weight(1e30)] Z() | #[weight(1e30)] ();",
        "Z() -> Z() B() | (); B() -> b(x) b(x) | ();",
    ] {
        let [even, odd, large] = sizes(rules, [8, 9, 3000]);
        assert!(even == 8 && odd.abs_diff(9) <= 1 && large.abs_diff(3000) <= 1, "{rules}: {even} {odd} {large}");
    }
}

#[test]
fn every_derivation_of_a_size_occurs() {
    let grammar = load("grammar g; Z() -> root(x) T(x); T(x) -> e(x, y) T(y) T(x) | ();");
    let mut sampler = Sampler::new(&grammar, 2);
    let trees: BTreeSet<String> = (0..500).map(|_| sampler.sample(5).unwrap().to_string()).collect();
    assert_eq!(trees.len(), 14, "the ordered trees with four edges");
}

#[test]
fn weights_set_the_odds() {
    let grammar = load("grammar g; Z() -> A()*; A() -> #[weight(3)] a(x) | B(); B() -> b(x) | A();");
    let text = Sampler::new(&grammar, 3).sample(7000).unwrap().to_string();
    // The chance p of a `b` is 1/8 + p/8.
    assert!(text.matches("b(").count().abs_diff(1000) < 100);
}

#[test]
fn a_deep_derivation_needs_no_stack() {
    assert_eq!(sizes("Z() -> P(x); P(x) -> P(y) e(x, y) | ();", [100_000]), [100_000]);
}

#[test]
fn a_smallest_member_past_the_limit_is_refused() {
    let doubling: String = (0..70).map(|level| format!("A{level}() -> A{0}() A{0}();", level + 1)).collect();
    let grammar = load(&format!("grammar g; {doubling} A70() -> a(x);"));
    let error = Sampler::new(&grammar, 0).sample(5).unwrap_err();
    assert!(error.to_string().ends_with("the limit is 100000000"), "{error}");
}
