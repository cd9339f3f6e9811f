//! `hrg check`, `hrg parse` and `hrg sample`: what they print, and how they exit.

mod common;

use common::{corpus, data, hrg, scratch};
use serde_json::{Value, json};

#[test]
fn help_names_the_commands_the_options_and_the_exit_status() {
    let expected: [(&[&str], &[&str]); 5] = [
        (&["--help"], &["check", "parse", "sample", "draw", "convert", "Exit status"]),
        (&["check", "-h"], &["--parser", "--as-written", "--states", "--json", "--grammar-format"]),
        (&["parse", "-h"], &["--best", "--count", "--trace", "--format", "--budget", "--top", "Exit status"]),
        (&["sample", "-h"], &["--edges", "--seed"]),
        (&["draw", "-h"], &["rules", "automaton", "graph", "derivation", "--output"]),
    ];
    for (args, words) in expected {
        let help = hrg(args, "").success();
        assert!(words.iter().all(|word| help.contains(word)), "{help}");
    }
    assert_eq!(hrg(&["--version"], "").success(), format!("hrg {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn wrong_calls_exit_with_2() {
    let trees = &corpus("trees.hrg");
    let calls: [(&[&str], &str); 11] = [
        (&[], "Usage"),
        (&["parse", trees], "<INPUT>"),
        (&["check", "no-such.hrg"], "cannot read no-such.hrg"),
        (&["check", trees, "--parser", "lalr"], "possible values"),
        (&["check", trees, "--parser", "lr"], "lr is for string grammars"),
        (&["parse", "-", "-"], "only once"),
        (&["parse", trees, "-", "--best", "0"], "--best"),
        (&["parse", trees, "-", "--format", "sentences"], "describes graphs"),
        (&["parse", trees, "-", "--trace", "--parser", "general"], "no moves"),
        (&["parse", &corpus("series_parallel.hrg"), "-"], "`--parser general` takes any grammar"),
        (&["sample", trees, "--edges", "999999999999"], "the limit is 100000000"),
    ];
    for (args, words) in calls {
        let run = hrg(args, "e(a, b)");
        run.fails(2, words);
        assert_eq!(run.out, "");
    }
}

#[test]
fn check_gives_the_expected_verdicts_and_sizes() {
    for row in std::fs::read_to_string(corpus("expected.tsv")).unwrap().lines().skip(1) {
        let row: Vec<&str> = row.split('\t').collect();
        let grammar = corpus(&format!("{}.hrg", row[0]));
        let run = hrg(&["check", &grammar, "--parser", "psr", "--as-written", "--json"], "");
        let mut expected = json!({"ok": row[1] == "yes", "parser": "psr"});
        if row[4] != "-" {
            for (field, count) in ["states", "items", "transitions", "conflicts"].into_iter().zip(&row[4..]) {
                expected[field] = count.parse().unwrap();
            }
            expected["start_nodes"] = row[3].split(' ').filter(|&node| node != "none").collect();
        }
        assert_eq!((run.code, run.json()), (i32::from(row[1] != "yes"), vec![expected]), "{}", row[0]);
    }
}

#[test]
fn check_prints_each_method_and_explains_with_excerpts() {
    let verdicts = "psr:     yes (4 states, 10 items, 4 transitions, start node x)\n\
                    ptd:     no: left recursion\n\
                    general: yes\n\
                    The grammar passes, with psr.\n";
    assert_eq!(hrg(&["check", &corpus("trees.hrg"), "--as-written"], "").success(), verdicts);
    let states = hrg(&["check", &corpus("trees.hrg"), "--states"], "").success();
    assert_eq!(states.lines().filter(|line| line.contains(" go to ")).count(), 4, "{states}");
    assert!(states.contains("Follow* = {"), "{states}");

    let run = hrg(&["check", &corpus("sierpinski.hrg")], "");
    run.fails(1, "5 | D(x, y, z) -> t(x, y, z) | D(x, u, w) D(u, y, v) D(w, v, z);");
    assert!(run.out.contains("psr:     no: conflict") && !run.err.contains('\u{1b}'), "{run:#?}");
    let run = hrg(&["check", "-", "--json"], "grammar g;\nZ() -> é(x;\n");
    run.fails(1, "--> <stdin>:2:");
    assert_eq!(run.json(), [json!({"ok": false, "parser": null})]);
    hrg(&["check", "-"], "").fails(1, "error");
}

#[test]
fn the_cases_of_the_corpus_get_their_verdicts() {
    for (name, parser) in [("nassi_shneiderman", "psr"), ("top_down_trees", "ptd"), ("flowcharts", "general")] {
        let cases = std::fs::read_to_string(corpus(&format!("../tests/cases/{name}.tsv"))).unwrap();
        let (verdicts, graphs): (Vec<&str>, Vec<&str>) = cases.lines().filter_map(|case| case.split_once('\t')).unzip();
        let run =
            hrg(&["parse", &corpus(&format!("{name}.hrg")), "-", "--parser", parser, "--json"], graphs.join(";\n"));
        let verdict = |result: &Value| if result["accepted"] == true { "accept" } else { "reject" };
        assert_eq!((run.code, run.json().iter().map(verdict).collect()), (1, verdicts), "{name}");
    }
}

#[test]
fn parse_prints_derivations_and_reasons() {
    let run = hrg(&["parse", &corpus("rooted_trees.hrg"), "-"], "root(a) e(a, b);\nroot(a) e(b, a);\nroot(a) f(a)");
    let expected = "\
<stdin>:1: accepted
  Z() -> root(a) T(a)  [Z0]
    T(a) -> T(a) e(a, b) T(b)  [T0]
      T(a) -> ()  [T1]
      T(b) -> ()  [T1]
<stdin>:2: rejected: 1 edge is left over: `e(b, a)`
<stdin>:3: rejected: `f(a)` cannot be read: the grammar has no terminal `f`
";
    assert_eq!((run.code, run.out.as_str(), run.err.as_str()), (1, expected, "3 graphs: 1 accepted, 2 rejected\n"));
}

#[test]
fn json_has_flat_derivations_and_errors_with_their_edges() {
    let input = "root(a) e(a, \"b\\\"\");\nroot(a) e(b, a);\n root(a";
    let results = hrg(&["parse", &corpus("rooted_trees.hrg"), "-", "--json"], input).json();
    let edge = |index: usize, label: &str, nodes: &[&str]| json!([{"index": index, "label": label, "nodes": nodes}]);
    let derivation = json!([
        {"rule": "Z0", "symbol": "Z", "nodes": ["a"], "edges": edge(0, "root", &["a"]), "children": [1]},
        {"rule": "T0", "symbol": "T", "nodes": ["a", "b\""], "edges": edge(1, "e", &["a", "b\""]), "children": [2, 3]},
        {"rule": "T1", "symbol": "T", "nodes": ["a"], "edges": [], "children": []},
        {"rule": "T1", "symbol": "T", "nodes": ["b\""], "edges": [], "children": []},
    ]);
    assert_eq!(
        results[0],
        json!({"accepted": true, "derivation": derivation, "file": "<stdin>", "line": 1, "name": null})
    );
    let rejected = &results[1]["error"];
    let malformed = &results[2]["error"];
    assert_eq!((&rejected["kind"], &rejected["edges"]), (&json!("left_over_edges"), &json!([1])));
    assert_eq!(
        (&malformed["kind"], &malformed["line"], &malformed["column"]),
        (&json!("malformed"), &json!(3), &json!(6))
    );
}

fn path(edges: usize) -> String {
    (0..edges).map(|node| format!("e({node}, {}) ", node + 1)).collect()
}

#[test]
fn a_deep_derivation_is_printed_in_linear_space_and_read_by_a_parser_that_limits_depth() {
    let args = ["parse", &corpus("trees.hrg"), "-", "--json"];
    let input = path(20_000);
    assert_eq!(hrg(&args, &input).json()[0]["derivation"].as_array().unwrap().len(), 40_002);
    assert!(hrg(&args[..3], &input).success().lines().all(|line| line.len() < 200));
}

#[test]
fn trace_prints_the_moves_also_of_a_rejection() {
    let results =
        hrg(&["parse", &corpus("rooted_trees.hrg"), "-", "--trace", "--json"], "root(a) e(a, b); root(a) e(b, a)");
    let shifts = |result: &Value| {
        result["trace"].as_array().unwrap().iter().filter(|line| line.as_str().unwrap().contains("shift")).count()
    };
    assert_eq!(results.json().iter().map(shifts).collect::<Vec<_>>(), [2, 1]);
}

#[test]
fn best_and_count_use_the_general_parser() {
    let run = hrg(&["parse", &corpus("series_parallel.hrg"), "-", "--count", "--brief"], path(6));
    assert_eq!(run.success(), "<stdin>:1: accepted, 42 derivations\n");

    let rules = "grammar g; Z() -> A(x); A(x) -> #[weight(0.25)] a(x) | #[weight(0.5)] A(x);";
    let results =
        hrg(&["parse", &scratch("cyclic.hrg", rules), "-", "--best", "3", "--count", "--json"], "a(n); b(n)").json();
    assert_eq!(weights(&results[0]), ["2.500e-1", "1.250e-1", "6.250e-2"]);
    assert_eq!(
        (&results[0]["derivations"], results[0]["runners_up"].as_array().unwrap().len()),
        (&json!("infinite"), 2)
    );
    assert_eq!((&results[1]["derivations"], &results[1]["log_weights"]), (&json!("0"), &json!([])));
}

fn weights(result: &Value) -> Vec<String> {
    result["log_weights"].as_array().unwrap().iter().map(|log| format!("{:.3e}", log.as_f64().unwrap().exp())).collect()
}

#[test]
fn a_spent_budget_is_not_a_rejection() {
    let args = ["parse", &corpus("series_parallel.hrg"), "-", "--count", "--budget", "100", "--json"];
    let run = hrg(&args, path(60));
    run.fails(2, "0 accepted, 0 rejected, 1 undecided");
    let result = &run.json()[0];
    assert_eq!((&result["error"]["kind"], &result["error"]["rejection"]), (&json!("budget_exceeded"), &json!(false)));
    assert_eq!(result.get("derivations"), None);
    assert!(hrg(&args[..6], path(60)).out.starts_with("<stdin>:1: undecided: "));
}

#[test]
fn bolinas_files_are_recognised_by_content() {
    let grammar = scratch("bolinas.hrg", "S -> (. :T$ .);\nT -> (. :a .*); 0.5\n");
    assert_eq!(hrg(&["check", &grammar, "--json"], "").json(), [json!({"ok": true, "parser": "general"})]);
    let results = hrg(&["parse", &grammar, "-", "--best", "2", "--json"], "(. :a .)\n\n(. :b .)\n").json();
    assert_eq!(results.iter().map(weights).collect::<Vec<_>>(), [vec!["5.000e-1"], vec![]]);
    hrg(&["check", &grammar, "--grammar-format", "hrg"], "").fails(1, "error");
}

#[test]
#[ignore = "needs HRG_DATA"]
fn bolinas_own_example_gets_its_weights() {
    let folder = data("bolinas");
    let grammar = format!("{folder}/ambiguity.hrg");
    let graphs = format!("{folder}/ambiguity.graphs");
    let results = hrg(&["parse", &grammar, &graphs, "--best", "9", "--json"], "").json();
    let expected = [vec!["2.400e-1", "4.800e-2", "2.800e-2"], vec!["3.000e-1", "6.000e-2"]];
    assert_eq!(results.iter().map(weights).collect::<Vec<_>>(), expected);
}

#[test]
fn samples_are_members_and_follow_their_seed() {
    let grammar = corpus("flowcharts.hrg");
    let sample = |seed| hrg(&["sample", &grammar, "--edges", "40", "--graphs", "5", "--seed", seed], "").success();
    assert_eq!(sample("1"), sample("1"));
    assert_ne!(sample("1"), sample("2"));
    assert!(sample("1").lines().all(|graph| graph.matches('(').count() == 40));
    hrg(&["parse", &grammar, "-", "--parser", "general"], sample("1")).fails(0, "5 graphs: 5 accepted");

    let run = hrg(&["sample", "-", "--edges", "50", "--json"], "grammar g; Z() -> e(x, y);");
    run.fails(0, "the nearest size that was found is 1, not 50");
    assert_eq!(run.json(), [json!({"graph": "e(0, 1)", "edges": 1})]);
}

#[test]
fn json_lists_a_shared_part_once() {
    let rules = "grammar g; F() -> entry(&x) B(x); #[shared(cyclic)] B(x) -> block(x) (jump(x, &y) B(y))*;";
    let graph = "entry(a) block(a) block(b) jump(a, b) jump(a, b) jump(b, a)";
    let results = hrg(&["parse", &scratch("shared.hrg", rules), "-", "--json"], graph).json();
    let steps = results[0]["derivation"].as_array().unwrap();
    let children: Vec<_> = steps.iter().map(|step| step["children"].clone()).collect();
    assert_eq!(children, [json!([1]), json!([2, 2]), json!([1])]);
}
