//! DOT is read as Graphviz reads it, and PENMAN fits the grammars of other tools.

mod common;

use common::{converts, corpus, data, hrg, names, refuses, scratch, unpacked, verdicts, with_files};

#[test]
fn a_graph_may_state_its_charset() {
    converts(b"digraph { graph [charset=latin1]; a [label=\"\xE9\"] }", "é(a);");
    converts(b"digraph { \xE9 -> b; \"charset\" = \"ISO-8859-1\" }\ndigraph { \xC3\xA9 }", "e(é, b);\né;");
    converts(b"digraph { charset=big5; \"\xA4\xA4\" }", "中;");
    converts("\u{feff}digraph { charset=latin1; é }", "é;");
    converts("digraph { charset=\"UTF-8\"; é }", "é;");
    refuses(b"digraph { a [label=\"charset=latin1 \xE9\"] }", "1:36: byte 0xE9", "");
    refuses(b"digraph { charset=l1; \xE9\xA9 -> ] }", "1:29: expected a node", "");
}

#[test]
fn the_same_key_is_the_same_edge() {
    converts("digraph { a -> b [key=k, label=x]; a -> b [key=k, label=y] }", "y(a, b);");
    converts(
        "digraph { a -> b [key=k label=x]; a -> b [key=k]; a -> b [key=l]; b -> a [key=k] }",
        "x(a, b) e(a, b) e(b, a);",
    );
    converts(
        "graph { a -- b [key=0]; b -- a [key=0 label=y]; edge [key=z]; c -- d; c -- d }",
        "y(a, b) e(c, d) e(c, d);",
    );
}

#[test]
fn a_string_may_hold_what_looks_like_the_next_graph() {
    converts("digraph { a [label=\"}\ngraph\"] }", "\"}\\ngraph\"(a);");
    converts("digraph { a [label=\"}\ndigraph g {\n\", x=1] }\ndigraph { b }", "\"}\\ndigraph g {\\n\"(a);\nb;");
    converts("digraph { a [label=<}\ngraph {>] /* }\ndigraph { old */ }", "\"}\\ngraph {\"(a);");
    refuses("digraph { a -> \"b }\ndigraph { c [label=\"x\"] }", "1:16: this quote is never closed", "x(c);");
}

#[test]
fn labels_are_what_graphviz_shows() {
    converts(
        r#"digraph { a [label="caf&eacute;"]; b [label="\{x\}"]; a -> b [label="\T"] }"#,
        r#"café(a) "{x}"(b) a(a, b);"#,
    );
    converts(r#"graph G { edge [label="\E \H \G \N"]; a -- b -- c }"#, r#""a--b b G N"(a, b) "b--c c G N"(b, c);"#);
    converts(r#"digraph { a [label="&#65;&#x42; &amp;lt; a&b &no; \\N\T"] }"#, r#""AB &lt; a&b &no; \\NT"(a);"#);
    converts(r#"digraph { a [label=<&amp;\N>]; "&lt;" }"#, r#""&amp;\\N"(a) "&lt;";"#);
}

#[test]
fn any_name_may_be_joined() {
    let joined = "digraph \"a\" + \"b\" + \"c\" { subgraph \"s\" + \"t\" { x } -> y [\"la\" + \"bel\" = l] }";
    converts(joined, "l(x, y);");
    assert_eq!(names(&format!("strict {joined}\ngraph {{}}"), &[]), ["abc:1", "-:2"]);
}

#[test]
fn each_top_level_cluster_is_a_graph() {
    let text = "digraph whole { node [label=n]
        subgraph cluster_f { a -> b; subgraph cluster_loop { c } }
        subgraph plain { subgraph \"cluster g\" { node [label=m]; d } }
        { cluster=true; x }
        b -> c; subgraph cluster_f { c -> a [label=back] }
    }";
    let run = hrg(&["convert", "--clusters", "-"], text);
    assert_eq!((&*run.out, &*run.err), ("n(a) n(b) n(c) e(a, b) e(b, c) back(c, a);\nm(d);\nn(x);\n", ""));
    assert_eq!(names(text, &["--clusters"]), ["cluster_f:2", "cluster g:3", "-:4"]);

    let run = hrg(&["convert", "--clusters", "-"], "digraph { subgraph cluster_0 { a }\n a -> z }");
    run.fails(0, "warning: <stdin>:2:2: what lies in no cluster is left out: 1 node and 1 edge");
    let run = hrg(&["convert", "--clusters", "-"], "digraph { a -> b }");
    run.fails(0, "has no cluster");
    assert_eq!(run.out, "e(a, b);\n");

    let second = hrg(&["draw", "graph", "-", "--clusters", "--nth", "2"], text).success();
    assert!(second.contains(">d <") && !second.contains(">a <"), "{second}");
}

#[test]
fn a_rejection_names_its_lines() {
    let text = "digraph {\n a [label=root]\n a -> b\n  c -> a [name=\"stray\n one\"]\n}";
    let run = hrg(&["parse", &corpus("rooted_trees.hrg"), "-"], text);
    assert!(run.out.contains("\n  <stdin>:4:3: `e(c, a)` \"stray one\"\n"), "{run:#?}");
    let results = hrg(&["parse", &corpus("rooted_trees.hrg"), "-", "--json"], text).json();
    let places = results[0]["error"]["places"].as_array().unwrap();
    assert!(places.iter().any(|place| place["line"] == 4 && place["name"] == "stray\n one"), "{places:?}");
}

#[test]
fn the_marker_of_the_top_can_be_chosen() {
    let text = "(h / hill :part (t / top))";
    let run = hrg(&["convert", "--top", "-"], text);
    run.fails(0, "warning: <stdin>:1:22: this `top` looks like the marker");
    assert!(run.err.contains("--top=LABEL"));
    hrg(&["convert", "--top=x", "-"], "(h / hill :name \"x\")").fails(0, "--top=LABEL");
    let run = hrg(&["convert", "--top=ROOT", "-"], text);
    assert_eq!((&*run.out, &*run.err), ("ROOT(h) hill(h) part(h, t) top(t);\n", ""));
}

#[test]
fn a_concept_is_a_node_label_of_bolinas() {
    for (name, rule) in [("labels.hrg", "S -> (.sleep :ARG0 .cat);"), ("edges.hrg", "S -> (. :sleep :ARG0 (. :cat));")]
    {
        let grammar = scratch(name, rule);
        let graphs = "(s / sleep :ARG0 (c / cat))\n(s / cat :ARG0 (c / sleep))\n";
        hrg(&["parse", &grammar, "-"], graphs).fails(1, "1 accepted, 1 rejected");
    }
}

#[test]
fn a_word_may_be_a_concept_and_a_role() {
    let rules = r#"grammar g; terminal concept(_) = "name"; terminal role(_, _) = "name";
        S() -> city(c) role(c, n) concept(n);"#;
    let graphs = "(c / city :name (n / name))\n(c / name :name (n / city))";
    assert_eq!(verdicts(&[&scratch("two-arities.hrg", rules)], graphs), [true, false]);
}

#[test]
fn a_nonterminal_of_bolinas_may_be_a_loop() {
    let grammar = scratch("loop.hrg", "S -> (x. :A$ x.); A -> (. :a .*);");
    assert_eq!(verdicts(&[&grammar], "(x. :a x.)\n(x. :a y.)"), [true, false]);
}

#[test]
fn weights_of_bolinas_may_be_logarithms() {
    hrg(&["check", "-"], "S -> (. :a); -0.69").fails(1, "--log-weights");
    hrg(&["check", "-", "--log-weights"], "S -> (. :a); -0.69").success();
    hrg(&["check", "-", "--log-weights"], "grammar g; Z() -> a(x);").fails(2, "Bolinas only");
}

#[test]
#[ignore = "needs HRG_DATA"]
fn gccs_functions_have_their_sizes() {
    let files = unpacked("control-flow/zlib.tar.xz", "zlib-sizes", ".dot");
    let run = hrg(&with_files(&["convert", "--clusters"], &files), "");
    let size = |graph: &str| {
        let edges = graph.matches(" e(fn_").count();
        // One edge is the invisible one.
        format!("{}\t{}", graph.matches("(fn_").count() - edges, edges - 1)
    };
    let table = std::fs::read_to_string(data("control-flow/zlib.tsv")).unwrap();
    let expected: Vec<&str> = table.lines().skip(1).map(|row| row.splitn(3, '\t').last().unwrap()).collect();
    assert_eq!(run.err, "");
    assert_eq!(run.out.lines().map(size).collect::<Vec<_>>(), expected);
}
