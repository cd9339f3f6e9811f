//! How DOT and PENMAN become hypergraphs, and how each format's mistakes are reported.

mod common;

use common::{converts, data, hrg};
use serde_json::Value;

/// Each faulty graph, between two good ones, gives one error at its place, and both others are still read.
#[track_caller]
fn reports(good: &str, faults: &[(&str, &str)]) {
    for (faulty, error) in faults {
        let run = hrg(&["convert", "-"], format!("{good}\n{faulty}\n{good}\n"));
        run.fails(2, &format!("error: <stdin>:{error}"));
        assert_eq!((run.out.as_str(), run.err.lines().count()), ("e(a, b);\ne(a, b);\n", 1), "{faulty}: {run:#?}");
    }
}

#[test]
fn graph_text_ends_at_semicolons_outside_strings_and_comments() {
    converts("e(\"a;\", b) // x;\n# y;\n f(b); ; lone", "e(\"a;\", b) f(b);\n;\nlone;");
    converts("graph(a) digraph strict", "graph(a) digraph strict;");
    converts("e(a, b);\n\n// the end\n\u{a0}", "e(a, b);");
    converts("", ";");
    hrg(&["convert", "-"], "// nothing\n").fails(0, "has nothing in it");
    reports(
        "e(a, b);",
        &[
            ("e(\"a, b);", "2:3: this quote is not closed"),
            ("e(a, b));", "2:8: expected an edge or a node, found `)`"),
            ("é(a, b)\n  e(ü, b;", "3:4: this `(` is never closed"),
        ],
    );
    let run = hrg(&["convert", "-"], "e(\"a); f(b); g(c);");
    assert_eq!((run.code, run.out.as_str()), (2, "f(b);\ng(c);\n"));
}

#[test]
fn dot_labels_become_edges() {
    converts("digraph { a [label=root]; a -> b [color=red, label=\"holds\"]; c }", "root(a) holds(a, b) c;");
    converts("digraph G { a -> b -> c }; graph { x -- y }", "e(a, b) e(b, c);\ne(x, y);");
    converts("DiGraph { node [label=\"\\N\"]; label=title; graph [label=t]; a:p:n -> 1.5 }", "e(a, 1.5);");
    converts(
        "digraph { a; node [label=n] edge [label=f]; a -> b; b -> c [label=g] c [label=\"\"] }",
        "n(b) f(a, b) g(b, c);",
    );
    converts("strict digraph { a -> b [label=x]; a -> b [label=y]; a -> b; b -> a }", "y(a, b) e(b, a);");
    converts("strict graph { a -- b; b -- a }", "e(a, b);");
    converts("/* c */ digraph {\n# line\n a -> b // d\n }", "e(a, b);");
}

#[test]
fn dot_subgraphs_scope_defaults_and_stand_for_their_nodes() {
    converts("digraph { {a b} -> {c {d c}} }", "e(a, c) e(a, d) e(b, c) e(b, d);");
    converts("digraph { a, b -> c }", "e(a, c) e(b, c);");
    converts("digraph { x -> { edge [label=i]; a -> b } ; c -> d }", "i(a, b) e(x, a) e(x, b) e(c, d);");
    converts("digraph { subgraph s { node [label=n]; a } c subgraph s { b } -> c }", "n(a) n(b) e(a, c) e(b, c);");
}

#[test]
fn dot_strings_keep_their_text() {
    converts(r#"digraph { "a}\"" -> "é" + "x" [label="p\\q\nr"] }"#, r#""p\\q\nr"("a}\"", éx);"#);
    converts("digraph { \"a\\\nb\" [label=<<b>x</b>>]; c [label=\"is \\N\"] }", "\"<b>x</b>\"(ab) \"is c\"(c);");
}

#[test]
fn dot_mistakes_are_reported_at_their_place() {
    reports(
        "digraph { a -> b }",
        &[
            ("digraph { a -> \"b }", "2:16: this quote is never closed"),
            ("digraph {\na [label=\"x];\nb [label=\"y\"];\n}", "3:10: this quote is never closed"),
            ("digraph { a -> b", "2:9: this `{` is never closed"),
            ("digraph { a [label=<x] }", "2:20: this `<` is never closed"),
            ("digraph { a /* b }", "2:13: this comment is never closed"),
            ("digraph { a -> ] }", "2:16: expected a node or a subgraph, found `]`"),
            ("digraph { a -- b }", "2:13: expected `->` in a digraph"),
            ("digraph { a [label] }", "2:19: expected `=`"),
            ("digraph { node -> b }", "2:16: expected `[` after this keyword"),
            ("}", "2:1: expected `digraph` or `graph`, found `}`"),
        ],
    );
}

#[test]
fn dot_that_expands_without_measure_is_refused() {
    let nodes: String = (0..3000).map(|node| format!("n{node} ")).collect();
    hrg(&["convert", "-"], format!("digraph {{ {{{nodes}}} -> {{{nodes}}} }}")).fails(2, "limit of 4000000 edges");
    let label = "x".repeat(100_000);
    hrg(&["convert", "-"], format!("digraph {{ node [label={label}] {nodes} }}")).fails(2, "limit of 4000000 edges");
}

#[test]
fn penman_concepts_roles_and_constants_become_edges() {
    converts("(d / drive-01 :ARG0 (h / he))", "drive-01(d) ARG0(d, h) he(h);");
    converts("# ::snt x (\n(a / x~e.1 :r-of (b / y) :s b :t c :u (c))", "x(a) r(b, a) y(b) s(a, b) t(a, c) u(a, c);");
    converts(
        "(_1 / i :p - :p - :n \"A \\\"b\\\"\")",
        "i(_1) p(_1, _2) -(_2) p(_1, _3) -(_3) n(_1, _4) \"A \\\"b\\\"\"(_4);",
    );
    converts("(i / i :r \"i\" :s-of 5)", "i(i) r(i, _1) i(_1) s-of(i, _2) 5(_2);");
    converts("(a / x)(b)\n(s1.c / z\n  # why\n  :r ())", "x(a);\nb;\nz(s1.c) r(s1.c, _1);");
    assert_eq!(hrg(&["convert", "--top", "-"], "(d / go)").success(), "top(d) go(d);\n");
}

#[test]
fn penman_mistakes_are_reported_at_their_place() {
    reports(
        "(a :e (b))",
        &[
            ("(a / x\n  :r (b / y)", "2:1: this `(` is never closed"),
            ("(a / x))", "2:8: this `)` closes nothing"),
            ("(a / x\n  :r (b))\n  :s (c))", "4:3: expected nothing after the `)`"),
            ("(a :r \"x :s \"y\")", "2:15: this quote is not closed"),
            ("(a b)", "2:4: expected a role"),
            ("(a / x~y)", "2:7: expected an alignment"),
            ("(a :r #tag\n :s b)", "2:7: `#` begins a comment"),
            ("stray", "2:1: expected `(` to begin a graph"),
        ],
    );
}

#[test]
fn formats_are_told_apart_or_named() {
    converts("(a. :e b.)", "e(a, b);");
    assert_eq!(hrg(&["convert", "--format", "penman", "-"], "(a. :e (b.))").success(), "e(a., b.);\n");
    hrg(&["convert", "--format", "dot", "-"], "e(a, b)").fails(2, "1:1: expected `digraph` or `graph`");
    hrg(&["convert", "--format", "dot", "-"], "// nothing").fails(2, "it holds no graph");
}

#[test]
fn depth_does_not_overflow_the_stack() {
    let depth = 100_000;
    converts(format!("digraph {{ x -> {}a{} }}", "{".repeat(depth), "}".repeat(depth)), "e(x, a);");
    let chain: String = (0..depth).map(|node| format!("(n{node} :e ")).collect();
    let text = hrg(&["convert", "-"], format!("{chain}(last){}", ")".repeat(depth))).success();
    assert!(text.ends_with(&format!(" e(n{}, last);\n", depth - 1)));
    assert_eq!(text.matches("e(").count(), depth);
}

/// The edges that the documented reading makes of the reference's triples.
fn edges_of(top: &Value, triples: &[Value]) -> String {
    let variables: Vec<&Value> = triples.iter().filter(|t| t[1] == ":instance").map(|t| &t[0]).collect();
    // A bracket without a variable is named first, and then the constants.
    let node = |variable: &Value| variable.as_str().unwrap_or("_1").to_owned();
    let mut unnamed = (1..).map(|n| format!("_{n}")).filter(|name| variables.iter().all(|v| node(v) != *name));
    let label = |text: &str| format!("\"{}\"", text.trim_matches('"'));
    let mut edges = vec![format!("top({})", node(top))];
    for triple in triples {
        let source = node(&triple[0]);
        let role = &triple[1].as_str().unwrap()[1..];
        let target = triple[2].as_str();
        if role == "instance" {
            edges.extend(target.map(|concept| format!("{}({source})", label(concept))));
        } else if variables.contains(&&triple[2]) {
            edges.push(format!("{}({source}, {})", label(role), node(&triple[2])));
        } else {
            let holder = unnamed.next().unwrap();
            edges.push(format!("{}({source}, {holder})", label(role)));
            edges.extend(target.map(|constant| format!("{}({holder})", label(constant))));
        }
    }
    edges.join(" ")
}

#[test]
#[ignore = "needs HRG_DATA"]
fn penman_agrees_with_the_reference_implementation() {
    let path = data("penman/cases.jsonl");
    let mut same = 0;
    let mut stricter = Vec::new();
    for line in std::fs::read_to_string(path).unwrap().lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let input = case["input"].as_str().unwrap();
        let run = hrg(&["convert", "--top", "-"], input);
        match case["triples"].as_array() {
            None => assert_eq!((run.code, run.out.as_str()), (2, ""), "{input}"),
            Some(_) if run.code == 2 => {
                stricter.push(run.err);
                continue;
            }
            Some(triples) => {
                let expected = hrg(&["convert", "-"], edges_of(&case["top"], triples)).success();
                assert_eq!(run.out.lines().next(), expected.lines().next(), "{input}");
            }
        }
        same += 1;
    }
    assert_eq!(same, 110);
    assert_eq!(stricter, ["error: <stdin>:1:26: this `)` closes nothing\n"]);
}
