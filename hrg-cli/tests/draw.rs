//! `hrg draw`. SVG is read back with an XML parser, and DOT with our own reader.

mod common;

use common::{corpus, hrg, scratch};
use roxmltree::{Document, Node};

const RED: &str = "#cf222e";

fn svg(args: &[&str], input: &str, code: i32) -> String {
    let run = hrg(&[&["draw", "--to", "svg"], args].concat(), input);
    assert_eq!(run.code, code, "{run:#?}");
    run.out
}

/// The texts of a picture, sorted: all of them, or those of one colour.
fn texts(svg: &str, colour: Option<&str>) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    let wanted = |node: &Node| node.has_tag_name("text") && (colour.is_none() || node.attribute("fill") == colour);
    let mut texts: Vec<String> =
        document.descendants().filter(wanted).map(|node| node.text().unwrap_or("").into()).collect();
    texts.sort();
    texts
}

#[test]
fn hyperedges_are_boxes_with_tentacles_and_binary_edges_are_arrows() {
    let graph = "t(a, b, a) e(a, b) l(b, b) n()";
    let picture = svg(&["graph", "-"], graph, 0);
    assert_eq!(texts(&picture, None), ["1", "2", "3", "a", "b", "e", "l", "n", "t"]);
    let count = |pattern: &str| picture.matches(pattern).count();
    assert_eq!((count("<ellipse"), count("<rect x"), count("Z\" fill")), (2, 2, 2));

    let dot = hrg(&["draw", "graph", "-"], graph).success();
    let edges =
        "a(p0_0) b(p0_1) t(p0_2) n(p0_3) 1(p0_0, p0_2) 2(p0_2, p0_1) 3(p0_2, p0_0) e(p0_0, p0_1) l(p0_1, p0_1);\n";
    assert_eq!(hrg(&["convert", "-"], &dot).success(), edges);
    assert_eq!((dot.matches("shape=box").count(), dot.matches("dir=none").count()), (2, 3));
}

#[test]
fn names_stay_text() {
    let graph = r#""</text><b>&amp;"("a\"];", "\\N\\") "{x|y}"("\u{1}\n中")"#;
    let expected = ["</text><b>&amp;", "\\N\\", "\\u{1}", "a\"];", "{x|y}", "中"];
    assert_eq!(texts(&svg(&["graph", "-"], graph, 0), None), expected);
    let dot = hrg(&["draw", "graph", "-"], graph).success();
    assert!(dot.contains(r#"">{x|y} </font><br/>"#) && dot.contains(r#"">\\u{1} </font><br/>"#), "{dot}");
    for label in [r#""a\"];""#, r#""\\N\\""#, r#""</text><b>&amp;amp;""#] {
        assert!(dot.contains(&format!("[label={label}")), "{label} in {dot}");
    }
}

#[test]
fn a_rejection_marks_its_edges_and_has_no_derivation() {
    let grammar = corpus("rooted_trees.hrg");
    let graph = "root(a) e(a, b) e(c, b)";
    let picture = svg(&["graph", "-", "--grammar", &grammar], graph, 1);
    assert_eq!(texts(&picture, Some(RED)), ["1 edge is left over: `e(c, b)`", "b", "c", "e"]);
    assert!(!svg(&["graph", "-", "--grammar", &grammar], "root(a) e(a, b)", 0).contains(RED));
    assert_eq!(svg(&["derivation", &grammar, "-"], graph, 1), "");
}

#[test]
fn a_derivation_shows_its_steps_and_edges() {
    let picture = svg(&["derivation", &corpus("rooted_trees.hrg"), "-", "--nth", "2"], "wrong(a); root(a) e(a, b)", 0);
    let expected = ["T(a)", "T(a)", "T(b)", "Z()", "[T0]", "[T1]", "[T1]", "[Z0]", "e(a, b)", "root(a)"];
    assert_eq!(texts(&picture, None), expected);
    hrg(&["draw", "graph", "-", "--nth", "3"], "a; b").fails(2, "it holds only 2");
    hrg(&["draw", "graph", "-"], "a;\nb").fails(0, "more follows at <stdin>:2:1");
}

#[test]
fn rules_show_repetitions_with_their_rounds() {
    let shown = texts(&svg(&["rules", "-"], "grammar g; Z() -> r(x) T(x); T(x) -> (a(x, y) T(y))*;", 0), None);
    for text in ["Z() -> r(x) T(x)", "(a(x, y) T(y))*", "one round in T0", "a", "y"] {
        assert!(shown.iter().any(|shown| shown == text), "{text} in {shown:?}");
    }
}

#[test]
fn an_automaton_marks_the_states_with_a_conflict() {
    let marked = |name: &str, code| {
        let picture = svg(&["automaton", &corpus(name), "--parser", "psr", "--as-written"], "", code);
        let cards: Vec<&str> = picture.lines().filter(|line| line.starts_with("<rect x")).collect();
        (cards.len(), cards.iter().filter(|card| card.contains(RED)).count())
    };
    assert_eq!(marked("trees.hrg", 0), (4, 0));
    assert_eq!(marked("two_kinds.hrg", 1), (9, 5));
}

#[test]
fn shapes_do_not_overlap_or_leave_the_page() {
    for name in ["flowcharts.hrg", "sierpinski.hrg", "nassi_shneiderman.hrg", "cycles.hrg", "trees.hrg"] {
        let picture = svg(&["graph", "-"], &hrg(&["sample", &corpus(name), "--edges", "60"], "").success(), 0);
        let document = Document::parse(&picture).unwrap();
        let number = |node: Node, name: &str| node.attribute(name).unwrap().parse::<f64>().unwrap();
        let bounds = |node: Node| match node.tag_name().name() {
            "ellipse" => Some(
                [("cx", "rx"), ("cy", "ry")].map(|(c, r)| (number(node, c) - number(node, r), 2.0 * number(node, r))),
            ),
            "rect" if node.has_attribute("x") => {
                Some([("x", "width"), ("y", "height")].map(|(at, size)| (number(node, at), number(node, size))))
            }
            _ => None,
        };
        let shapes: Vec<[(f64, f64); 2]> = document.descendants().filter_map(bounds).collect();
        let page = ["width", "height"].map(|name| number(document.root_element(), name));
        assert!(shapes.len() >= 25, "{name}");
        for (index, a) in shapes.iter().enumerate() {
            assert!((0..2).all(|axis| a[axis].0 > -1.0 && a[axis].0 + a[axis].1 < page[axis]), "{name}");
            for b in &shapes[..index] {
                assert!(
                    (0..2).any(|axis| a[axis].0 >= b[axis].0 + b[axis].1 || b[axis].0 >= a[axis].0 + a[axis].1),
                    "{name}"
                );
            }
        }
    }
}

#[test]
fn the_file_name_chooses_the_kind() {
    for (name, start) in [("picture.SVG", "<svg"), ("picture.gv", "digraph")] {
        let path = scratch(name, "");
        assert_eq!(hrg(&["draw", "graph", "-", "-o", &path], "e(a, b)").success(), "");
        assert!(std::fs::read_to_string(path).unwrap().starts_with(start));
    }
    hrg(&["draw", "graph", "-", "-o", &scratch("picture.png", "")], "a").fails(2, "dot -Tpng");
}

#[test]
fn a_layout_past_its_limit_is_refused() {
    let fan: String = (1..3000).map(|node| format!("e({}, {node}) e(0, {node}) ", node - 1)).collect();
    hrg(&["draw", "graph", "-", "--to", "svg"], &fan).fails(2, "the limit is 2000000");
    assert_eq!(hrg(&["draw", "graph", "-"], &fan).success().matches(" -> ").count(), 2 * 2999);
}
