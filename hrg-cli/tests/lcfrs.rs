//! String grammars on the command line.

mod common;

use common::{corpus, data, gzip, hrg, scratch};
use serde_json::json;

/// The lines, with two or more spaces as ` | `.
fn rows(text: &str) -> Vec<String> {
    let cells =
        |line: &str| line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join(" | ");
    text.lines().map(cells).collect()
}

fn table(grammar: &str) -> Vec<String> {
    let rows = rows(&hrg(&["check", &corpus(grammar)], "").success());
    rows.into_iter().skip_while(|row| !row.starts_with("state")).take_while(|row| !row.is_empty()).collect()
}

#[test]
fn the_table_of_wrap_is_figure_14() {
    // The paper's states 0 to 8 are 0, 1, 4, 2, 5, 6, 7, 8 and 3 here. It leaves out the reduction in state 1.
    let figure = [
        r#"state | "a" | "b" | reduce | S₁ | A₁ | A₂"#,
        r#"0 | s(1, 1) | ⟨ε, 3⟩ | ⟨ε, 4⟩"#,
        r#"1 | s(1, 1) | r(A1, 1) on "b" | ⟨ε, 2⟩"#,
        r#"2 | r(A0, 1) on "b""#,
        r#"3 | acc"#,
        r#"4 | s(1+, 7) | ⟨1+, 5⟩ on "a", ⟨ε, 8⟩ on $"#,
        r#"5 | s(ε, 6)"#,
        r#"6 | r(A0, 2) on "a" $"#,
        r#"7 | r(A1, 2) on "a" $"#,
        r#"8 | r(S0, 1) on $"#,
    ];
    assert_eq!(table("wrap.lcfrs"), figure);
}

#[test]
fn the_table_of_cross_is_figure_18() {
    // The figure has 2+ for 21*, but by Definition 7 the B under a B is daughter 1.
    let figure = [
        r#"state | "a" | "b" | reduce | S₁ | A₁ | A₂ | B₁ | B₂"#,
        r#"0 | s(1+, 3) | ⟨ε, 4⟩ | ⟨1+, 1⟩ on "a", ⟨ε, 5⟩ on "b""#,
        r#"1 | s(ε, 2)"#,
        r#"2 | r(A0, 1) on "a" "b""#,
        r#"3 | r(A1, 1) on "a" "b""#,
        r#"4 | acc"#,
        r#"5 | s(21*, 8) | ⟨21*, 6⟩ on "b", ⟨ε, 9⟩ on "a""#,
        r#"6 | s(ε, 7)"#,
        r#"7 | r(B0, 1) on "a" "b""#,
        r#"8 | r(B1, 1) on "a" "b""#,
        r#"9 | s(1+, 12) | ⟨1+, 10⟩ on "a", ⟨ε, 13⟩ on "b""#,
        r#"10 | s(ε, 11)"#,
        r#"11 | r(A0, 2) on "a" "b""#,
        r#"12 | r(A1, 2) on "a" "b""#,
        r#"13 | s(21*, 16) | ⟨21*, 14⟩ on "b", ⟨ε, 17⟩ on $"#,
        r#"14 | s(ε, 15)"#,
        r#"15 | r(B0, 2) on "b" $"#,
        r#"16 | r(B1, 2) on "b" $"#,
        r#"17 | r(S0, 1) on $"#,
    ];
    assert_eq!(table("cross.lcfrs"), figure);
}

fn trace(grammar: &str, method: &str, sentence: &str) -> Vec<String> {
    let run = hrg(&["parse", &corpus(grammar), "-", "--parser", method, "--trace", "--brief", "--json"], sentence);
    run.json()[0]["trace"].as_array().unwrap()[1..].iter().flat_map(|line| rows(line.as_str().unwrap())).collect()
}

#[test]
fn the_run_on_aaba_is_figure_15() {
    let figure = [
        "ε q0 | - | a a b a | initial state",
        "ε q0 a 1 q1 | - | a b a | shift a, 1",
        "ε q0 a 1 q1 a 11 q1 | - | b a | shift a, 1",
        "ε q0 a 1 q1 [0]₁ 1 q2 | 11 [0] A1₁ | b a | reduce A1₁",
        "ε q0 [1]₁ ε q4 | 1 [1] A0₁, 11 [0] A1₁ | b a | reduce A0₁",
        "ε q0 [1]₁ ε q4 b 1+ q7 | 1 [1] A0₁, 11 [0] A1₁ | a | shift b, 1+",
        "ε q0 [1]₁ ε q4 [0]₂ 1+ q5 | 1 [1] A0₁, 11 [0] A1₂ | a | reduce A1₂",
        "ε q0 [1]₁ ε q4 [0]₂ 1+ q5 a 1+ q6 | 1 [1] A0₁, 11 [0] A1₂ | ε | shift a, ε",
        "ε q0 [1]₁ ε q4 [1]₂ ε q8 | 1 [1] A0₂ | ε | reduce A0₂",
        "ε q0 [2]₁ ε q3 | ε [2] S0₁ | ε | reduce S0₁",
    ];
    assert_eq!(trace("wrap.lcfrs", "lr", "a a b a"), figure);
    assert_eq!(trace("wrap.lcfrs", "glr", "a a b a"), figure);
}

#[test]
fn the_run_on_aabaab_is_figure_19() {
    let figure = [
        "ε q0 | - | a a b a a b | initial state",
        "ε q0 a 1+ q3 | - | a b a a b | shift a, 1+",
        "ε q0 [0]₁ 1+ q1 | 1+ [0] A1₁ | a b a a b | reduce A1₁",
        "ε q0 [0]₁ 1+ q1 a 1+ q2 | 1+ [0] A1₁ | b a a b | shift a, ε",
        "ε q0 [1]₁ ε q5 | 1+ [1] A0₁, 1+1 [0] A1₁ | b a a b | reduce A0₁",
        "ε q0 [1]₁ ε q5 b 21* q8 | 1+ [1] A0₁, 1+1 [0] A1₁ | a a b | shift b, 21*",
        "ε q0 [1]₁ ε q5 [2]₁ ε q9 | 1+ [1] A0₁, 1+1 [0] A1₁, 21* [2] B1₁ | a a b | reduce B1₁",
        "ε q0 [1]₁ ε q5 [2]₁ ε q9 a 1+ q12 | 1+ [1] A0₁, 1+1 [0] A1₁, 21* [2] B1₁ | a b | shift a, 1+",
        "ε q0 [1]₁ ε q5 [2]₁ ε q9 [0]₂ 1+ q10 | 1+ [1] A0₁, 1+1 [0] A1₂, 21* [2] B1₁ | a b | reduce A1₂",
        "ε q0 [1]₁ ε q5 [2]₁ ε q9 [0]₂ 1+ q10 a 1+ q11 | 1+ [1] A0₁, 1+1 [0] A1₂, 21* [2] B1₁ | b | shift a, ε",
        "ε q0 [1]₁ ε q5 [2]₁ ε q9 [1]₂ ε q13 | 1+ [1] A0₂, 21* [2] B1₁ | b | reduce A0₂",
        "ε q0 [1]₁ ε q5 [2]₁ ε q9 [1]₂ ε q13 b 21* q16 | 1+ [1] A0₂, 21* [2] B1₁ | ε | shift b, 21*",
        "ε q0 [1]₁ ε q5 [2]₁ ε q9 [1]₂ ε q13 [2]₂ ε q17 | 1+ [1] A0₂, 21* [2] B1₂ | ε | reduce B1₂",
        "ε q0 [3]₁ ε q4 | ε [3] S0₁ | ε | reduce S0₁",
    ];
    assert_eq!(trace("cross.lcfrs", "glr", "a a b a a b"), figure);
}

#[test]
fn a_trace_ends_where_the_run_does() {
    assert_eq!(trace("wrap.lcfrs", "lr", "a x").last().unwrap(), "ε q0 a 1 q1 | - | x | shift a, 1");
    assert!(trace("copy.lcfrs", "glr", "a b b").last().unwrap().starts_with("the run splits in 2"));
    assert_eq!(trace("cross.lcfrs", "lr", &"a ".repeat(2_000)).last().unwrap(), "a trace shows the first 500 moves");
    hrg(&["parse", &corpus("copy.lcfrs"), "-", "--trace", "--parser", "general"], "a a").fails(2, "--parser glr");
}

#[test]
fn check_gives_each_grammar_its_verdict() {
    for (name, states, conflicts) in [("wrap", 9, 0), ("cross", 18, 0), ("nested", 10, 0), ("copy", 12, 2)] {
        // On standard input, only the content can tell the format.
        let run = hrg(&["check", "-", "--json"], std::fs::read(corpus(&format!("{name}.lcfrs"))).unwrap());
        let found = ["ok", "parser", "states", "conflicts"].map(|field| run.json()[0][field].clone());
        assert_eq!(found, [json!(conflicts == 0), json!("lr"), json!(states), json!(conflicts)]);
        assert_eq!(run.code, i32::from(conflicts > 0));
    }
    let copy = corpus("copy.lcfrs");
    hrg(&["check", &copy], "").fails(1, "the sentence `a a`");
    assert_eq!(hrg(&["check", &copy, "--parser", "glr", "--json"], "").json()[0]["ok"], true);
    assert_eq!(
        hrg(&["check", &copy, "--parser", "general", "--json"], "").json(),
        [json!({"ok": true, "parser": "general"})]
    );
    hrg(&["check", &copy, "--parser", "psr"], "").fails(2, "choose lr, glr or general");
    hrg(&["check", "-"], "grammar g;\nS(x x) -> A(x);\nA(\"a\") -> ();").fails(1, "<stdin>:2:5");
    hrg(&["check", &scratch("unclosed.lcfrs", "grammar g; S(\"a) -> ();")], "").fails(1, "never closed");
    let states = hrg(&["check", &corpus("wrap.lcfrs"), "--states"], "").success();
    assert!(states.contains(r#"1+ : A("a" x, • y "a") -> A(x, y)"#));
}

#[test]
fn parse_answers_each_line() {
    let run = hrg(&["parse", &corpus("cross.lcfrs"), "-", "--json", "--count"], "a b\ta  b\r\n\na b z\na a b a b");
    let lines = run.json();
    assert_eq!((run.code, lines.len()), (1, 3));
    assert_eq!((&lines[0]["tree"], &lines[0]["derivations"]), (&json!("(S (A 0=a 2=a) (B 1=b 3=b))"), &json!("1")));
    let step = json!({"rule": "A1", "symbol": "A", "spans": [[0, 1], [2, 3]], "tokens": [0, 2], "children": []});
    assert_eq!(lines[0]["derivation"][1], step);
    assert_eq!((&lines[1]["error"]["position"], &lines[1]["line"]), (&json!(2), &json!(3)));
    assert_eq!(lines[2]["error"]["kind"], "components_disagree");
    hrg(&["parse", &corpus("copy.lcfrs"), "-"], "a a").fails(2, "conflict");
}

#[test]
fn counts_rankings_and_budgets() {
    let grammar = scratch("pairs.lcfrs", r#"grammar g; #[weight(0.5)] S(x y) -> S(x) S(y); S("a") -> ();"#);
    let found = &hrg(&["parse", &grammar, "-", "--json", "--count", "--best", "3"], "a a a").json()[0];
    assert_eq!(found["derivations"], "2");
    let weights = found["log_weights"].as_array().unwrap();
    assert!(weights.len() == 2 && weights.iter().all(|weight| (weight.as_f64().unwrap().exp() - 0.25).abs() < 1e-12));
    let run = hrg(&["parse", &grammar, "-", "--parser", "glr", "--budget", "100"], "a ".repeat(50));
    assert!(run.code == 2 && run.out.contains("undecided"), "{run:?}");
}

const RULES: &str = "ROOT\tVP_2\tN\t010\t1\nROOT\tVP_2\t00\t1\nVP_2\tV\tP\t0,1\t1\n";
const LEXICON: &str = "wake\tV 1\nher\tN 1\nup\tP 1\n";

#[test]
fn disco_dop_finds_its_lexicon() {
    let tree = "(ROOT (VP_2 (V 0=wake) (P 2=up)) (N 1=her))";
    let parse = |rules: &str, more: &[&str]| hrg(&[&["parse", rules, "-"], more].concat(), "wake her up");
    let plain = scratch("plain.v1.rules", RULES);
    let lexicon = scratch("plain.v1.lex", LEXICON);
    scratch("packed.lex.gz", gzip(LEXICON.as_bytes()));
    assert!(parse(&plain, &[]).success().contains(tree));
    assert!(parse(&scratch("packed.rules.gz", gzip(RULES.as_bytes())), &[]).success().contains(tree));
    assert!(parse(&scratch("packed.rules", RULES), &[]).success().contains(tree));
    let alone = scratch("alone.txt", RULES);
    parse(&alone, &[]).fails(2, "alone.lex: name it with --lexicon");
    assert!(parse(&alone, &["--lexicon", &lexicon]).success().contains(tree));
    parse(&alone, &["--lexicon", &scratch("broken.lex", "wake\tV 1\nher\tN one\n")]).fails(2, "broken.lex:2:7");
    parse(&plain, &["--start", "ROT"]).fails(2, "did you mean `ROOT`?");
    assert_eq!(hrg(&["parse", &plain, "-"], "wake up").code, 1);
    assert_eq!(hrg(&["parse", &plain, "-", "--no-gaps"], "wake up").code, 0);
    assert_eq!(hrg(&["parse", &corpus("wrap.lcfrs"), "-", "--gaps"], "a b").code, 1);
}

#[test]
#[ignore = "needs HRG_DATA"]
fn the_treebank_grammar_gives_disco_dops_scores() {
    let folder = data("dutch");
    let read = |name: &str| std::fs::read_to_string(format!("{folder}/{name}")).unwrap();
    let sentences = read("nl.sents.txt").lines().step_by(2).take(20).collect::<Vec<_>>().join("\n");
    let found = hrg(&["parse", &format!("{folder}/nl.rules"), "-", "--best", "2", "--json"], sentences).json();
    assert_eq!(found.len(), 20);
    for (found, row) in found.iter().zip(read("nl.expected.tsv").lines().skip(1)) {
        let cost: f64 = row.split('\t').nth(1).unwrap().parse().unwrap();
        assert!((found["log_weights"][0].as_f64().unwrap() + cost).abs() < 1e-6, "{row}");
    }
}

#[test]
fn pictures_mark_conflicts_and_keep_words_as_text() {
    let automaton = hrg(&["draw", "automaton", &corpus("copy.lcfrs"), "--parser", "glr"], "").success();
    assert_eq!(automaton.matches("conflict on").count(), 2);
    let grammar = scratch("markup.lcfrs", r#"grammar g; S(x y) -> A(x, y); A("<b>", "&\"") -> ();"#);
    for args in [&["rules", &grammar][..], &["automaton", &grammar], &["derivation", &grammar, "-"]] {
        let svg = hrg(&[&["draw", "--to", "svg"], args].concat(), "<b> &\"").success();
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(document.descendants().any(|node| node.text().is_some_and(|text| text.contains("<b>"))));
    }
}
