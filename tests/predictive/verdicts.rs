//! What the analysis says of the corpus, and how that compares with the papers.

use crate::{load, read, text_of};
use hrg::dynamic::{Graph, Method};
use hrg_analysis::predictive::{Analysis, describe};

fn analyse(text: &str, method: Option<Method>, as_written: bool) -> Analysis {
    describe(&hrg_analysis::Grammar::read(text).unwrap().0, method, as_written)
}

fn verdict(analysis: &Analysis) -> String {
    let kinds: Vec<_> = analysis.kinds.iter().map(|kind| kind.name()).collect();
    if analysis.plan.is_some() { "yes".into() } else { kinds.join("+") }
}

#[test]
fn every_grammar_gets_its_row() {
    let expected = read("grammars/expected.tsv");
    let rows = expected.lines().skip(1).map(|row| {
        let name = row.split('\t').next().unwrap();
        let [psr, ptd] = [Method::Psr, Method::Ptd].map(|method| analyse(&text_of(name), Some(method), true));
        let start = if psr.start_nodes.is_empty() { "none".into() } else { psr.start_nodes.join(" ") };
        let sizes = psr.automaton.as_ref().map_or("-\t-\t-\t-\t-".into(), |size| {
            format!("{start}\t{}\t{}\t{}\t{}", size.states, size.items, size.transitions, size.conflicts.len())
        });
        (format!("{name}\t{}\t{}\t{sizes}", verdict(&psr), verdict(&ptd)), row)
    });
    assert_eq!(rows.filter(|(found, row)| found != row).collect::<Vec<_>>(), []);
    assert_eq!(expected.lines().count(), 19);
}

#[test]
fn the_moves_are_those_of_figure_15() {
    let grammar = load(&text_of("rooted_trees"), Method::Psr);
    let mut stacks = Vec::new();
    let tree: Graph = "root(1) e(1, 2) e(1, 3) e(2, 4)".parse().unwrap();
    hrg::__private::loading::trace(&grammar, &tree, |line| stacks.push(line.rsplit("| ").next().unwrap().to_string()))
        .unwrap();
    let bottom = "Q0 root(1) Q1(1) T(1) Q2(1)";
    let expected = [
        "Q0".to_string(),
        "Q0 root(1) Q1(1)".to_string(),
        bottom.to_string(),
        format!("{bottom} e(1, 2) Q3(1, 2)"),
        format!("{bottom} e(1, 2) Q3(1, 2) T(2) Q4(1, 2)"),
        format!("{bottom} e(1, 2) Q3(1, 2) T(2) Q4(1, 2) e(2, 4) Q3(2, 4)"),
        format!("{bottom} e(1, 2) Q3(1, 2) T(2) Q4(1, 2) e(2, 4) Q3(2, 4) T(4) Q4(2, 4)"),
        format!("{bottom} e(1, 2) Q3(1, 2) T(2) Q4(1, 2)"),
        bottom.to_string(),
        format!("{bottom} e(1, 3) Q3(1, 3)"),
        format!("{bottom} e(1, 3) Q3(1, 3) T(3) Q4(1, 3)"),
        bottom.to_string(),
        "Q0 Z()".to_string(),
        "accept".to_string(),
    ];
    assert_eq!(stacks, expected);
}

/// The paper leaves `e(a, -)` out of the shift's Follow*, but further children of `a` do come after it.
#[test]
fn the_lookahead_sets_are_those_of_examples_9_1_and_9_2() {
    let analysis = analyse(&text_of("rooted_trees"), Some(Method::Psr), true);
    let [shift, reduce] = &analysis.states[4].moves[..] else { panic!("Q4 has two triggers") };
    assert_eq!(shift.follow, ["e(b, -)"]);
    assert_eq!(shift.follow_star, ["e(-, -)", "e(a, -)", "e(b, -)", "e(•, -)"]);
    assert_eq!(reduce.follow, ["$", "e(a, -)", "e(•, -)"]);
    assert_eq!(reduce.follow_star, ["$", "e(-, -)", "e(a, -)", "e(•, -)"]);
}

#[test]
fn reordering_mends_what_the_written_order_cannot() {
    let fan = analyse(&text_of("fan_spoke_first"), Some(Method::Psr), false);
    assert_eq!((fan.reordered, fan.start_nodes), (vec!["F(h, p) -> rim(p, q) spoke(h, q) F(h, q)".into()], vec![]));
    let trees = analyse(&text_of("rooted_trees"), Some(Method::Ptd), false);
    assert_eq!(trees.reordered, ["T(y) -> e(y, z) T(z) T(y)"]);
}

#[test]
fn without_a_method_it_is_psr_and_else_ptd() {
    assert_eq!(analyse(&text_of("top_down_trees"), None, false).method, Method::Psr);
    let only_ptd = analyse(&read("tests/grammars/only_top_down.hrg"), None, true);
    assert_eq!((only_ptd.method, verdict(&only_ptd).as_str()), (Method::Ptd, "yes"));
}

#[test]
fn a_start_node_is_found_among_many_labels_and_across_alternatives() {
    let letters: Vec<_> = (0..100).map(|label| format!("l{label}(x, y) | l{label}(x, u) W(u, y)")).collect();
    let words = analyse(&format!("grammar g; Z() -> W(x, y); W(x, y) -> {};", letters.join(" | ")), None, true);
    assert_eq!((verdict(&words), words.start_nodes), ("yes".into(), vec!["x".into(), "y".into()]));
    let either = "grammar g; Z() -> a(x, y) A(y) | b(x, y) B(y); A(x) -> a(x, y) A(y) | (); B(x) -> b(x, y) B(y) | ();";
    let either = analyse(either, None, true);
    assert_eq!((verdict(&either), either.start_nodes), ("yes".into(), vec!["x".into()]));
}
