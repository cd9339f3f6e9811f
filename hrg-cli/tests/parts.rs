//! `hrg draw parts` and `hrg draw matches`: boxes over a graph.

mod common;

use common::{hrg, scratch};
use roxmltree::{Document, Node};

const PROCESS: &str = "#[parser(general)] grammar process;
    Process() -> start(s) Steps(s, e) end(e);
    Steps(a, z) -> flow(a, z) | flow(a, b) Step(b, c) Steps(c, z);
    Step(a, b) -> task(a) a = b
        | #[name(Choice)] xor(a) Steps(a, b) Steps(a, b)+ xor(b)
        | #[name(Loop)] xor(a) Steps(a, b) xor(b) Steps(b, a);";

const ORDER: &str = "start(s) flow(s, t) task(t) flow(t, x) xor(x) flow(x, y) xor(y) flow(y, e) end(e)
    flow(x, l) xor(l) flow(l, u) task(u) flow(u, m) xor(m) flow(m, l) flow(m, y)";

/// A rectangle or the bounds of an ellipse, with the texts that follow it.
#[derive(Debug)]
struct Figure {
    sides: [(f64, f64); 2],
    is_group: bool,
    texts: Vec<String>,
}

impl Figure {
    fn holds(&self, other: &Figure) -> bool {
        self.sides.iter().zip(other.sides).all(|(own, other)| own.0 < other.0 && other.1 < own.1)
    }

    fn is_clear_of(&self, other: &Figure) -> bool {
        self.sides.iter().zip(other.sides).any(|(own, other)| own.1 <= other.0 || other.1 <= own.0)
    }
}

fn figures(args: &[&str], input: &str) -> Vec<Figure> {
    let svg = hrg(&[&["draw", "--to", "svg"], args].concat(), input).success();
    assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    let document = Document::parse(&svg).unwrap();
    let figure = |node: Node| {
        let number = |name: &str| Some(node.attribute(name)?.parse::<f64>().unwrap());
        let side = |[corner, length, centre, radius]: [&str; 4]| match node.tag_name().name() {
            "ellipse" => Some((number(centre)? - number(radius)?, number(centre)? + number(radius)?)),
            _ => Some((number(corner)?, number(corner)? + number(length)?)),
        };
        let sides = [side(["x", "width", "cx", "rx"])?, side(["y", "height", "cy", "ry"])?];
        let following = node.next_siblings().skip(1).filter(Node::is_element);
        let texts = following.map_while(|node| node.has_tag_name("text").then(|| node.text().unwrap().to_owned()));
        Some(Figure { sides, is_group: node.attribute("stroke-width") == Some("0.8"), texts: texts.collect() })
    };
    document.descendants().filter_map(figure).collect()
}

/// Each box as its title and the last lines of the shapes in it.
fn boxes(figures: &[Figure]) -> Vec<String> {
    let show = |group: &Figure| {
        let inside = figures.iter().filter(|shape| !shape.is_group && group.holds(shape));
        let mut names: Vec<&str> = inside.map(|shape| shape.texts.last().unwrap().as_str()).collect();
        names.sort_unstable();
        format!("{}: {}", group.texts[0], names.join(" "))
    };
    figures.iter().filter(|figure| figure.is_group).map(show).collect()
}

fn texts(figures: &[Figure]) -> Vec<String> {
    figures.iter().map(|figure| figure.texts.join("/")).collect()
}

#[test]
fn blocks_are_nested_boxes_and_lists_are_not() {
    let grammar = scratch("nested.hrg", PROCESS);
    assert_eq!(boxes(&figures(&["parts", &grammar, "-"], ORDER)), ["Choice: l m u x y", "Loop: l m u"]);
    assert_eq!(boxes(&figures(&["parts", &grammar, "-", "--only", "Loop"], ORDER)), ["Loop: l m u"]);
    hrg(&["draw", "parts", &grammar, "-", "--only", "Loop,Lop"], ORDER).fails(2, "--only names `Lop`");

    let dot = hrg(&["draw", "parts", &grammar, "-"], ORDER).success();
    assert!(dot.contains("\n  subgraph cluster_0_0 {") && dot.contains("\n    subgraph cluster_0_1 {"), "{dot}");
    assert_eq!(hrg(&["convert", "-"], &dot).success().matches(", p0_").count(), 9);
}

#[test]
fn a_folded_part_is_one_node() {
    let folded = figures(&["parts", &scratch("folded.hrg", PROCESS), "-", "--fold"], ORDER);
    assert_eq!(texts(&folded), ["Choice/5 nodes", "start/s", "task/t", "end/e"]);
}

#[test]
fn a_part_that_is_only_edges_holds_them() {
    let grammar = "#[parser(general)] grammar g; Z() -> Pair(a, b) Pair(b, c); Pair(a, b) -> r(a, b) s(a, b);";
    let drawn = figures(&["parts", &scratch("pairs.hrg", grammar), "-"], "r(a, b) s(a, b) r(b, c) s(b, c)");
    assert_eq!(boxes(&drawn), ["Pair: r s", "Pair: r s"]);
}

#[test]
fn a_node_shows_its_kind_and_the_name_in_the_file() {
    let dot = r#"digraph { a [label=task, name="Check\r\nthe <order>"]; b [label=end]; a -> b }"#;
    let dot = dot.replace("\\r\\n", "\r\n");
    assert_eq!(texts(&figures(&["graph", "-"], &dot)), ["task/Check the <order>", "end/b"]);
}

#[test]
fn a_rejected_graph_is_drawn_with_its_fault() {
    let faulty = ORDER.replace("task(u)", "");
    let run = hrg(&["draw", "parts", &scratch("faulty.hrg", PROCESS), "-"], &faulty);
    let marked: Vec<&str> = run.out.lines().filter(|line| line.contains("#ffebe9")).collect();
    assert!(run.code == 1 && marked.len() == 1 && marked[0].contains("label=\"u\""), "{run:#?}");
}

#[test]
fn boxes_nest_or_stand_apart() {
    let process = scratch("sampled.hrg", PROCESS);
    let jobs = ["resistors", "expression_dag", "directory", "statechart"];
    let jobs = jobs.map(|job| format!("{}/../tests/jobs/{job}.hrg", env!("CARGO_MANIFEST_DIR")));
    let mut groups = 0;
    for grammar in jobs.iter().chain([&process]) {
        let sample = hrg(&["sample", grammar, "--edges", "80"], "").success();
        let drawn = figures(&["parts", grammar, "-"], &sample);
        groups += drawn.iter().filter(|figure| figure.is_group).count();
        for (index, later) in drawn.iter().enumerate() {
            let fits = |earlier: &Figure| earlier.is_clear_of(later) || earlier.is_group && earlier.holds(later);
            assert!(drawn[..index].iter().all(fits), "{grammar}: {later:?}");
        }
    }
    assert!(groups > 30, "{groups}");
}

#[test]
fn nesting_ends_at_its_limit() {
    let grammar = scratch("deep.hrg", "grammar g; Z() -> top(x) T(x); T(x) -> (e(x, y) T(y))?;");
    let path: String = (0..5_000).map(|node| format!("e({node}, {}) ", node + 1)).collect();
    let drawn = figures(&["parts", &grammar, "-", "--only", "T"], &format!("top(0) {path}"));
    assert_eq!(drawn.iter().filter(|figure| figure.is_group).count(), 32);
}
