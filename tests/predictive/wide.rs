//! Guards, twins and undirected edges against the oracle, on random grammars in the style of everyday jobs.

use crate::agreement::{check, check_all, large_members, samples};
use crate::support::{dice::Seeded, graphs::Plain, model::Model, random};
use hrg::dynamic::{Grammar, Graph, Method, Options};
use hrg_analysis::predictive::{passes, survey};

/// The grammars in the style of jobs that are sound, each with its seed.
pub fn jobs() -> impl Iterator<Item = (u64, String, hrg_analysis::Grammar)> {
    (0..).filter_map(|seed| {
        let text = random::job(&mut Seeded(seed));
        let (checked, _) = hrg_analysis::Grammar::read(&text).ok()?;
        Some((seed, text, checked))
    })
}

/// How many grammars are tried. Set `HRG_GRAMMARS` for a longer run.
fn count() -> usize {
    std::env::var("HRG_GRAMMARS").map_or(120, |count| count.parse().unwrap())
}

fn agrees(method: Method, skipped: usize) {
    let mut wide = 0;
    let mut undirected = 0;
    let mut large = 0;
    // A search for another order takes long where it fails, and mostly fails in a long grammar.
    for (seed, text, checked) in jobs().skip(skipped).step_by(2).filter(|job| job.2.rules.len() < 16).take(count()) {
        let analysis = survey(&checked, Some(method), false);
        if analysis.plan.is_none() {
            continue;
        }
        let is_wide = analysis.is_wide;
        let model = Model::new(&text);
        let mut dice = Seeded(seed);
        let mut graphs = samples(&model, 6, &mut dice);
        graphs.extend(large_members(&model, &mut dice));
        check_all(&crate::load(&text, method), &text, &graphs);
        wide += usize::from(is_wide);
        undirected += usize::from(text.contains("undirected"));
        large += usize::from(is_wide && graphs.iter().any(|graph| graph.0.edges.len() > 50));
    }
    assert!(wide > 20 && undirected > 8 && large > 5, "too easy: {wide}, {undirected}, {large}");
}

#[test]
fn psr_agrees_with_the_oracle() {
    agrees(Method::Psr, 0);
}

#[test]
fn ptd_agrees_with_the_oracle() {
    agrees(Method::Ptd, 1);
}

/// Grammars as people first write them, which the papers' analysis refuses.
const FIRST_ATTEMPTS: [&str; 33] = [
    "Z() -> root(x) a(x, y)* (a(x, z) mark(z))*;",
    "Z() -> root(x) (e(x, y) A(y))* (e(x, z) B(z))*; A(x) -> e(x, y) a(y) | e(x, y) A(y); B(x) -> e(x, y) b(y) | e(x, y) B(y);",
    "Z() -> top(x) S(x); S(x) -> section(x) has(x, t) title(t) (has(x, p) para(p))* (has(x, s) S(s))*;",
    "Z() -> Tree(x)+; Tree(x) -> dir(x) (e(x, y) file(y))* (e(x, z) Tree(z))* (e(x, l) link(l))*;",
    "Z() -> root(x) D(x); D(x) -> dir(x) | D(x) child(x, y) file(y) | D(x) child(x, y) D(y);",
    "Z() -> Item(x)*; Item(x) -> point(x) | line(x) end(x, a) end(x, b) point(a) point(b) | poly(x) (end(x, a) point(a))+;",
    "Z() -> start(s) P(s); P(x) -> end(x) | task(x) flow(x, y) P(y) | xor(x) (flow(x, y) P(y))+ flow(x, z) P(z);",
    "#[undirected] terminal w(_, _); Z() -> core(x) S(x); S(x) -> switch(x) (w(x, h) host(h))* (w(x, y) S(y))*;",
    "Z() -> root(x) A(x); A(x) -> a(x, y) B(x) | b(x, y) B(x); B(x) -> A(x) | ();",
    "Z() -> (e(a, b) e(b, a))*;",
    "Z() -> (e(a, b) e(b, c) e(c, a))*;",
    "Z() -> root(x) T(x); T(x) -> () | e(x, a) T(a) | e(x, a) e(x, b) T(a) T(b);",
    "#[undirected] terminal r(_, _); Z() -> c(x) s(x) G(x) G(x); G(x) -> r(x, y) h(y) | r(x, y) r(x, y) o(y) | r(x, y) c(y) G(y) G(y);",
    "Z() -> root(x) T(x); T(x) -> a(x, y) T(y) T(x) | b(x, y) T(y) T(x) | ();",
    "Z() -> ends(a, z) (e(a, m) f(m, z))+;",
    "Z() -> E(x)+; E(x) -> e(x) k(x, y);",
    "Z() -> root(x) T(x); T(x) -> leaf(x) | e(x, a) e(x, b) e(x, c) T(a) T(b) T(c);",
    "Z() -> root(x) T(x); T(x) -> (e(x, a) T(a))? (e(x, b) T(b))?;",
    "Z() -> root(x) T(x); T(x) -> leaf(x) | e(x, a) T(a) (e(x, b) T(b))+;",
    "Z() -> root(x) T(x); T(x) -> T(x) a(x, y) T(y) | T(x) b(x, y) T(y) | ();",
    "Z() -> root(x) T(x); T(x) -> a(x, y) T(x) | b(x, y) T(x) | end(x) | next(x, y) T(y);",
    "Z() -> root(x) L(x); L(x) -> I(x) | I(x) L(x); I(x) -> a(x, y) | b(x, y) L(y);",
    "Z() -> root(x) L(x); L(x) -> I(x) L(x) | (); I(x) -> e(x, y) file(y) | e(x, y) dir(y) L(y) | e(x, y) link(y);",
    "Z() -> menu(m) (has(m, i) E(i))*; E(i) -> item(i) | rule(i) | sub(i) (has(i, j) item(j))+ (has(i, k) sub(k) E(k))?;",
    "Z() -> table(t) (has(t, h) head(h))? (has(t, r) R(r))*; R(r) -> row(r) (has(r, c) cell(c))+;",
    "Z() -> S(x) S(y) S(z)*; S(x) -> dot(x) | line(x, y) dot(y);",
    "Z() -> P(x)*; P(x) -> box(x) label(x, l) | box(x) | frame(x) (holds(x, y) P(y))*;",
    "Z() -> s(a) t(z) e(a, p) e(a, q) task(p) task(q) e(p, z) e(q, z);",
    "Z() -> s(a) B(a, z) t(z); B(a, z) -> e(a, z) | e(a, f) fork(f) R(f, j) R(f, j)+ join(j) e(j, z); R(f, j) -> e(f, t) task(t) B(t, j);",
    "Z() -> root(x) E(x); E(x) -> num(x) | add(x) O(x) O(x) | neg(x) O(x); O(x) -> arg(x, y) E(y) | lit(x, y);",
    "#[undirected] terminal r(_, _); Z() -> r(x, y)*;",
    "#[undirected] terminal r(_, _); Z() -> (r(x, y) plus(x) minus(y))*;",
    "#[undirected] terminal r(_, _); Z() -> root(x) T(x); T(x) -> hub(x) (r(y, x) host(y))* (r(x, z) T(z))*;",
];

#[test]
fn first_attempts_pass_and_are_exact() {
    for rules in FIRST_ATTEMPTS {
        let text = format!("grammar g; {rules}");
        let model = Model::new(&text);
        let mut graphs = samples(&model, 12, &mut Seeded(3));
        graphs.extend(large_members(&model, &mut Seeded(4)));
        let grammar = Grammar::load(&text, &Options::new()).unwrap_or_else(|errors| panic!("{text}\n{errors}"));
        check_all(&grammar, &text, &graphs);
        assert!(Grammar::load(&text, &Options::new().as_written(true)).is_err(), "{text}");
    }
}

/// In each of these something only looks like a twin, and a parser that took it for one would reject members.
#[test]
fn false_twins_are_refused() {
    let deep = "A(x) -> g(x, y) A(y) | g(x, y) a(y); B(x) -> g(x, y) B(y) | g(x, y) b(y);";
    for rules in [
        "Z() -> root(x) e(x, a) e(x, b) A(a) B(b);",
        "Z() -> root(x) e(x, a) A(a) (e(x, b) B(b))*;",
        "Z() -> root(x) T(x); T(x) -> e(x, y) A(y) T(x) | e(x, y) B(y) T(x) | ();",
        "Z() -> root(x) e(x, a) e(x, b) f(a, c) f(b, d) g(c, p) g(d, q) A(p) B(q);",
    ] {
        let text = format!("grammar g; {rules} {deep}");
        let (checked, _) = hrg_analysis::Grammar::read(&text).unwrap();
        assert!(!passes(&checked, Method::Ptd, false), "{text}");
    }
}

#[test]
fn the_papers_analysis_comes_first_under_both_methods() {
    let (only_ptd, _) = hrg_analysis::Grammar::read(&crate::read("tests/grammars/only_top_down.hrg")).unwrap();
    let analysis = survey(&only_ptd, None, false);
    assert!(analysis.plan.is_some() && !analysis.is_wide);
}

#[test]
fn rounds_of_several_kinds_come_in_the_order_of_their_first_edges() {
    let queued = "root(0) c(0, 1) b(1, 2) b(0, 3) a(1, 4) a(0, 5) c(0, 6) b(1, 7) leaf(6) a(0, 8)";
    comes_in_order("a(x, y) | b(x, y) | c(x, y) E(y)", queued);
    // These cannot share a queue, so they are sorted afterwards.
    let sorted = "root(0) c(0, 1) b(2, 1) b(3, 0) a(1, 4) a(0, 5) c(0, 6) b(7, 1) leaf(6) a(0, 8)";
    comes_in_order("a(x, y) | b(y, x) | c(x, y) E(y)", sorted);
}

fn comes_in_order(kinds: &str, graph: &str) {
    let text = &format!("grammar g; Z() -> root(x) E(x); E(x) -> C(x)+ | leaf(x); C(x) -> {kinds};");
    let general = crate::load(text, Method::General);
    let expected = general.derive(&graph.parse::<Graph>().unwrap()).unwrap().to_string();
    for method in [Method::Psr, Method::Ptd] {
        let grammar = crate::load(text, method);
        assert_eq!(check(&grammar, text, &Plain::new(graph), true).unwrap().to_string(), expected);
    }
}

#[test]
fn an_undirected_edge_that_fits_both_ways_is_an_edge_choice() {
    let text = "grammar g; #[undirected] terminal r(_, _); Z() -> (r(x, y) a(x) b(y))*;";
    let errors = Grammar::load(text, &Options::new().as_written(true)).unwrap_err().to_string();
    assert!(errors.contains("cannot tell which end is `x` and which `y`"), "{errors}");
}

#[test]
fn a_rejection_shows_an_edge_that_is_turned_round_or_fails_a_guard() {
    let reject_as = |method, rules: &str, graph: &str| {
        let grammar = crate::load(&format!("grammar g; {rules}"), method);
        grammar.recognize(&graph.parse().unwrap()).unwrap_err().to_string()
    };
    let turned = reject_as(Method::Psr, "#[undirected] terminal r(_, _); Z() -> s(x, y) r(x, z);", "s(a, b) r(b, a)");
    assert!(turned.contains("`r(b, a)` does not fit, because `b` has been read already"), "{turned}");
    let rules = "Z() -> s(x) T(x); T(x) -> (e(x, y) a(y))+ (e(x, z) b(z) T(z))*;";
    let guarded = reject_as(Method::Ptd, rules, "s(n) e(n, q) b(q) e(q, p) a(p)");
    assert!(guarded.contains("`e(n, q)` does not fit, because its nodes do not have the other edges"), "{guarded}");
}
