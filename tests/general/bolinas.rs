//! The files of Bolinas.

use super::harness::{Plain, Subject};
use hrg_analysis::bolinas::{NodeLabels, Weights, looks_like_grammar, read_grammar, read_grammar_with, read_graph};
use hrg_analysis::diagnostic::Kind;

/// The weights of all derivations of a graph, best first, to four digits.
fn weights(grammar: &str, graph: &str, most: usize) -> Vec<f64> {
    let mut subject = Subject::new(read_grammar(grammar).unwrap().0);
    let graph = read_graph(graph).unwrap().unwrap();
    let edges = graph.edges.into_iter().map(|(label, nodes)| (subject.label(&label, nodes.len()), nodes)).collect();
    match subject.forest(&Plain { nodes: graph.nodes.len(), edges }) {
        Ok((forest, _)) => {
            forest.ranked().take(most).map(|(log, _)| format!("{:.3e}", log.exp()).parse().unwrap()).collect()
        }
        Err(error) => {
            assert!(error.is_rejection());
            Vec::new()
        }
    }
}

fn accepts(grammar: &str, graph: &str) -> bool {
    !weights(grammar, graph, 1).is_empty()
}

#[test]
#[ignore = "needs HRG_DATA"]
fn reproduces_the_results_of_bolinas() {
    let data = std::env::var("HRG_DATA").expect("HRG_DATA names the folder of outside data");
    let read = |name: &str| std::fs::read_to_string(format!("{data}/bolinas/{name}")).unwrap();
    let results = |grammar: &str, graphs: &str, most: usize| -> Vec<Vec<f64>> {
        assert!(looks_like_grammar(&read(grammar)));
        read(graphs).lines().map(|graph| weights(&read(grammar), graph, most)).collect()
    };
    assert_eq!(results("ambiguity.hrg", "ambiguity.graphs", 9), [&[0.24, 0.048, 0.028][..], &[0.3, 0.06]]);
    assert_eq!(results("basic_boygirl.hrg", "basic_boygirl.graph", 9), [[1.0], [1.0]]);
    assert_eq!(results("test1.hrg", "test1.graph", 1), [[1.0]]);
    assert_eq!(results("test1b.hrg", "test1.graph", 1), [[1.0]]);
    assert_eq!(results("hrg_100.hrg", "test1.graph", 1), [[0.0; 0]]);
    assert_eq!(results("hrg_300.hrg", "test1.graph", 1), [[9.408e-21]]);
    assert_eq!(results("hrg_2669.hrg", "test1.graph", 1)[0].len(), 1);
}

#[test]
fn different_nodes_never_fall_together() {
    let grammar = "S -> (. :l (. :L$) :r .); L -> (. :leaf);";
    assert!(accepts(grammar, "(. :l (x. :leaf) :r y.)"));
    assert!(!accepts(grammar, "(. :l (x. :leaf) :r x.)"));
}

#[test]
fn a_nonterminal_may_have_one_node_twice() {
    let grammar = "S -> (x. :A$ x.); A -> (. :a .*);";
    assert!(accepts(grammar, "(x. :a x.)"));
    assert!(!accepts(grammar, "(x. :a y.)"));
}

#[test]
fn external_nodes_go_by_their_numbers_and_arities_make_symbols() {
    let grammar = "S -> (. :P$ (. :one) (. :two)); P -> (. :a .*70 :b .*8); 0.5\nP -> (. :a .*); 0.25";
    assert_eq!(weights(grammar, "(. :b (. :one) :a (. :two))", 9), [0.5]);
    assert!(!accepts(grammar, "(. :a (. :one) :b (. :two))"));
}

#[test]
fn node_labels_match_exactly() {
    let grammar = r#"S -> (want :arg0 b.boy :arg1 (go :G$ b.)); G -> (.go :arg0 boy* :to ."New \"York\", (NY); #1");"#;
    let graph = |goer: &str| format!(r#"(w.want :arg0 b. :arg1 (go :to "New \"York\", (NY); #1" :arg0 b.{goer}))"#);
    assert!(accepts(grammar, &graph("boy")));
    assert!(!accepts(grammar, &graph("girl")) && !accepts(grammar, &graph("")));
    assert!(!accepts("S -> (. :a .);", "(. :a boy)") && !accepts("S -> (. :a boy);", "(. :a (. :boy))"));
    assert!(!accepts("S -> (. :a (boy :B$)); B -> (. :b);", "(. :a (boy :b))"));
    assert!(accepts("S -> (NP the (N boy));", "(NP (the) (N boy))") && !accepts("S -> (NP the boy);", "(NP boy the)"));
}

#[test]
fn takes_what_makes_bolinas_crash_or_drop_a_rule() {
    let grammar = "\u{feff}# Lists.\r\n\r\nS->( :next\r\n  (. :S$1)) ; 5e-1 # again\r\nS -> (. :S$); .5\r\n\r\nS -> ;\r\nS -> (. :last)";
    assert!(looks_like_grammar(grammar));
    assert_eq!(weights(grammar, "(. :next .)", 3), [0.5, 0.25, 0.25]);
    assert!(accepts(grammar, "(. :last) # comment") && accepts(grammar, "."));
    assert_eq!(read_graph("  # nothing"), Ok(None));
    assert!(
        !looks_like_grammar("// a -> b\ngrammar g;") && !looks_like_grammar("#[parser(psr)]\ngrammar g; Z() -> ();")
    );
}

#[test]
fn a_synchronous_rule_gives_its_graph_and_a_warning() {
    for (grammar, side) in [
        ("S -> (. :sees (. :N$)) | it sees N$ , \"so ( ; 0.5\nN -> (. :cat) | a cat;", "before"),
        ("S -> it sees N$ | (. :sees (. :N$)); 0.5\nN -> . cat | (. :cat);", "after"),
    ] {
        assert_eq!(weights(grammar, "(. :sees (. :cat))", 9), [0.5]);
        let message = format!("the grammar is synchronous: only the graph side of each rule, {side} the `|`, is used");
        assert!(read_grammar(grammar).unwrap().1.iter().map(|warning| &warning.message).eq([&message]));
    }
}

#[test]
fn mistakes_are_named_at_their_places() {
    for (text, place, cause) in [
        ("", "", "no rules"),
        ("S -> (. :a (. :b .);", "(. :a (. :b .);", "never closed"),
        ("S -> (. :a .));", ");", "closes nothing"),
        ("S -> (. :a x., y.);", ", y.);", "separated by spaces"),
        ("S -> (. :a \"b);\nS -> .;", "\"b);\nS -> .;", "quote is not closed"),
        ("S -> (. :a .)\nT -> (. :b);", "T -> (. :b);", "expected `;`"),
        ("S -> (. :a .) | a\nT -> (. :b) | b;", "-> (. :b) | b;", "expected `;`"),
        ("S -> .; 0,5", "0,5", "expected a weight"),
        ("S -> .; -2.3", "-2.3", "above 0"),
        ("S -> .;\n0.5\nS -> .;", "0.5\nS -> .;", "same line"),
        ("S (. :a);", "(. :a);", "expected `->`"),
        ("S -> (. :a .* .*1);", "* .*1);", "or none"),
        ("S -> (. :a .*1 .*1);", "*1);", "have the number 1"),
        ("S -> (.* :a);", "* :a);", "root"),
        ("S -> (x.a :b x.c);", "x.c);", "already has the label `a`"),
    ] {
        let error = &read_grammar(text).unwrap_err()[0];
        assert!(&text[error.span.start..] == place && error.message.contains(cause), "{text}: {error:?}");
    }
    assert!(read_graph("(. :a) (. :b)").unwrap_err().message.contains("end of the line"));
    assert!(read_grammar("S -> (. :T$ .);").unwrap().1[0].message.contains("`T` has no rule for 2 nodes"));
}

/// Asserts that the grammar loads with just these warnings, each as the text at its place and the start of its message.
#[track_caller]
fn warns(text: &str, wanted: &[(&str, &str)]) {
    let found = read_grammar(text).unwrap().1;
    assert_eq!(found.len(), wanted.len(), "{found:?}");
    for (warning, (place, message)) in found.iter().zip(wanted) {
        assert!(!warning.is_error() && warning.message.starts_with(message), "{warning:?}");
        assert_eq!(&text[warning.span.range()], *place);
    }
}

#[test]
fn a_nonterminal_that_is_never_used_is_a_warning() {
    let used = "S -> (. :a :A$);\nA -> (. :b);\n";
    warns(used, &[]);
    warns(&format!("{used}]A -> (. :c);"), &[("]A", "`]A` is never used")]);
    warns(&format!("{used}B -> (. :C$); C -> (. :c);"), &[("B", "`B` is never used"), (":C$", "`C` is never used")]);
    warns(&format!("{used}A -> (. :c .*);"), &[("A", "`A` for 2 nodes without labels is never used")]);
    warns(&format!("{used}A -> (boy :c);"), &[("A", "`A` for 1 node with these labels is never used")]);
    // A derivation may start with any nonterminal of the first name.
    warns(&format!("{used}S -> (boy :c .*);"), &[]);
}

#[test]
fn a_nonterminal_that_derives_nothing_is_a_warning() {
    warns("S -> (. :a :S$);", &[("S", "`S` derives no graph")]);
    warns("S -> (. :T$);", &[(":T$", "`T` has no rule"), ("S", "`S` derives no graph")]);
    let partly = "S -> (. :a); S -> (. :A$); A -> (. :a :B$); B -> (. :b :A$);";
    warns(partly, &[(":A$", "`A` derives no graph"), (":B$", "`B` derives no graph")]);
    assert!(accepts(partly, "(. :a)"));
}

#[test]
fn weights_may_be_logarithms() {
    let text = "S -> (. :a); -0.69\nS -> (. :b); 0\nS -> (. :c);\nS -> (. :d); 2.5\nS -> (. :e); -7e2";
    let grammar = read_grammar_with(text, Weights::Logarithms).unwrap().0;
    for (rule, logarithm) in grammar.rules.iter().zip([-0.69, 0.0, 0.0, 2.5, -700.0]) {
        assert!((rule.weight.ln() - logarithm).abs() < 1e-12, "{rule:?}");
    }
    for weight in ["-0.69", "0", "-0.0"] {
        assert!(read_grammar(&format!("S -> .; {weight}")).unwrap_err()[0].help[0].contains("`--log-weights`"));
    }
    for (weight, kind) in
        [("-1e100", Kind::Limit), ("710", Kind::Limit), ("-inf", Kind::Syntax), ("-0,5", Kind::Syntax)]
    {
        assert_eq!(read_grammar_with(&format!("S -> .; {weight}"), Weights::Logarithms).unwrap_err()[0].kind, kind);
    }
}

#[test]
fn the_grammar_decides_what_is_the_label_of_a_node() {
    let labels = NodeLabels::of(&read_grammar("S -> (.sleep :name .name :ARG0 (. :cat));").unwrap().0);
    let edges = [("sleep", 1), ("name", 1), ("name", 2), ("cat", 1), ("dog", 1)];
    assert_eq!(edges.map(|(label, arity)| labels.respell(label, arity)), [".sleep", ".name", "name", "cat", "dog"]);
    assert!(!labels.is_empty() && NodeLabels::of(&read_grammar("S -> (. :sleep);").unwrap().0).is_empty());
}

#[test]
fn a_deep_graph_is_read_without_recursion() {
    let text = "(. :e ".repeat(100_000) + "_1." + &")".repeat(100_000);
    let graph = read_graph(&text).unwrap().unwrap();
    assert_eq!((graph.edges.len(), &*graph.nodes[0], &*graph.nodes[100_000]), (100_000, "_2", "_1"));
}
