//! The general parser.

mod agreement;
mod bolinas;
mod enumeration;
mod finding;
mod generated;
mod harness;
mod hubs;
mod messages;
mod random;
mod reuse;
mod scale;
mod series_parallel;
mod shapes;
mod wide;

use agreement::Tally;
use harness::{Subject, replay};
use random::Seeded;

#[test]
fn agrees_with_enumeration_on_random_grammars() {
    let count = random::cases(100);
    let mut dice = Seeded(5);
    let mut tally = Tally::default();
    while tally.grammars < count {
        agreement::compare_at_random(&mut dice, 4, 5, &mut tally);
    }
    println!("{tally:?}");
    assert!(tally.rejected > count && tally.ambiguous > count / 2 && tally.infinite > count / 8);
    assert!(tally.skipped < count / 10);
}

/// The shapes of rule for which the search takes a short cut, which random grammars seldom have.
#[test]
fn agrees_with_enumeration_where_it_cuts_corners() {
    let grammars = [
        "Z() -> G(x, y); G(x, y) -> e(x, y) | #[weight(0.5)] f(y, x) | G(x, y) G(x, y) | #[weight(0.3)] G(x, z) G(z, y);",
        "Z() -> end(y) G(x, y); G(x, y) -> e(x, y) | #[weight(0.5)] () | #[weight(0.3)] G(z, y) G(x, z);",
        "Z() -> G(x, y, h); G(x, y, h) -> t(x, y, h) | #[weight(0.9)] G(x, z, h) G(z, y, h);",
        "Z() -> G(x, y); G(x, y) -> e(x, y) | G(x, z) G(y, z);",
        "Z() -> T(x); T(x) -> #[weight(0.5)] T(x) T(x) | e(x, y) T(y) | #[weight(0.2)] ();",
        "Z() -> T(x); T(x) -> e(x, y) | e(x, y) e(x, z) | #[weight(0.5)] e(x, y) T(y) T(x);",
        "Z() -> T(x); T(x) -> #[weight(0.3)] e(x, y) L(y) | e(x, y) L(y) T(x) | u(x); L(x) -> T(x) | ();",
        "Z() -> T(x) Z() | (); T(x) -> T(x) e(x, y) T(y) | ();",
        "Z() -> (r(x) T(x))* o()+ s(y)*; T(x) -> (e(x, y) T(y)?)*;",
        "Z() -> a(x, y) (e(x, z) e(z, y))* e(x, u)* e(v, y)+;",
        "Z() -> N(x); N(x) -> t(x, x, x) N(x) | t(x, y, x) N(x) | t(y, z, x);",
        "Z() -> l(x) l(y) P(x, y); P(x, y) -> e(y, x) | e(x, u) e(y, u) | e(u, x) f(u, y) | e(x, u) P(u, y);",
        "Z() -> r(x) T(x); T(x) -> L(x, y) T(x) | U(x); L(x, y) -> e(y, x) | f(x, y) U(y); U(x) -> u(x) | ();",
        "Z() -> S(a, z)+; S(a, z) -> #[weight(0.5)] e(a, z) | e(a, a) e(a, z) | e(a, b) S(b, a) e(a, z) | e(a, z) u(z);",
        "Z() -> S(a, z); S(a, z) -> S(a, m) S(m, z) | #[weight(0.3)] T(a, z) | #[weight(0.5)] u(a) T(a, z); T(a, z) -> e(a, z)*;",
        "Z() -> P(a, z); P(a, z) -> B(a, z) B(a, z)+; B(a, z) -> #[weight(0.5)] P(a, z) | e(a, z) | e(a, m) B(m, z);",
        "Z() -> L(x, y, z) L(z, x, y)*; L(x, y, z) -> t(z, x, y) | e(x, y) e(y, z);",
        // A nonterminal that is never used may have more nodes than the splitter can hold.
        "Z() -> r(x) T(x); T(x) -> (e(x, y) T(y))*; W(a, b, c, d, f, g, h, i, j) -> e(a, j);",
        // A cycle that gains weight leaves the other nonterminals their best empty derivations.
        "Z() -> r(x) E(x) e(x, y)* | s(x) C(x); E(x) -> #[weight(0.5)] () | (); C(x) -> #[weight(1.5)] C(x) | ();",
    ];
    // More rules than are checked at once, with an ambiguity across the batches.
    let many: String = (0..70).map(|n| format!("| e{}(x, z) W(z, y)", n % 40)).collect();
    let many = format!("Z() -> W(x, y); W(x, y) -> e0(x, y) {many};");
    for rules in grammars.into_iter().chain([&*many]) {
        let mut tally = Tally::default();
        agreement::compare_on(&format!("grammar g; {rules}"), &mut Seeded(7), random::cases(12), 5, &mut tally);
        assert!(tally.accepted > 3 && tally.rejected > 0, "{rules} {tally:?}");
    }
}

fn corpus() -> Vec<String> {
    let cases = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap();
    let mut names: Vec<String> =
        cases.map(|file| file.unwrap().path().file_stem().unwrap().to_str().unwrap().into()).collect();
    names.sort();
    assert!(names.len() >= 18);
    names
}

#[test]
fn agrees_with_the_cases() {
    for name in corpus() {
        let mut subject = Subject::corpus(&name);
        let cases = std::fs::read_to_string(format!("{}/tests/cases/{name}.tsv", env!("CARGO_MANIFEST_DIR"))).unwrap();
        for line in cases.lines() {
            let (verdict, text) = line.split_once('\t').unwrap();
            let graph = subject.graph(text);
            let expected = if verdict == "accept" { Ok(()) } else { Err(true) };
            let recognized = subject.parser.recognize(&graph);
            let derived = subject.derive(&graph).map(|(derivation, table)| _ = replay(table, &derivation, &graph));
            let listed = subject.forest(&graph).map(|(forest, table)| _ = replay(table, &forest.best(), &graph));
            for outcome in [recognized, derived, listed] {
                assert_eq!(outcome.map_err(|error| error.is_rejection()), expected, "{name}: {line}");
            }
        }
    }
}
