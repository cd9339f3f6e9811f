//! Turns an unordered flowchart back into structured source code, and says where a chart is not structured.
//!
//! Run with `cargo run --example flowchart`.

use std::fmt::{self, Display};

hrg::hr_grammar! {
    /// Structured flowcharts. A node is a point between boxes, where one or more arrows meet.
    #[parser(general)]
    grammar flowchart;

    /// A box that does something, from the point before it to the point after it.
    terminal act(_, _): &'static str;
    /// A question, with the point before it and the points for yes and for no.
    terminal pred(_, _, _): &'static str;

    Program(): Block -> begin(x) body:Seq(x, y) end(y) => { body };

    Seq(x, y): Block -> first:Stmt(x, y) => { Block(vec![first]) }
        | block:Seq(x, z) last:Stmt(z, y) => { block.then(last) };

    Stmt(x, y): Statement -> action:act(x, y) => { Statement::Do(action) }
        | test:pred(x, z, y) body:Seq(z, x) => { Statement::While(test, body) }
        | test:pred(x, u, v) yes:Seq(u, y) no:Seq(v, y) => { Statement::If(test, yes, no) };
}

struct Block(Vec<Statement>);

enum Statement {
    Do(&'static str),
    While(&'static str, Block),
    If(&'static str, Block, Block),
}

impl Block {
    fn then(mut self, statement: Statement) -> Self {
        self.0.push(statement);
        self
    }
}

/// The format's width is the indentation.
impl Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let indent = " ".repeat(f.width().unwrap_or(0));
        let deeper = f.width().unwrap_or(0) + 4;
        self.0.iter().try_for_each(|statement| match statement {
            Statement::Do(action) => writeln!(f, "{indent}{action};"),
            Statement::While(test, body) => writeln!(f, "{indent}while {test} {{\n{body:deeper$}{indent}}}"),
            Statement::If(test, yes, no) => {
                writeln!(f, "{indent}if {test} {{\n{yes:deeper$}{indent}}} else {{\n{no:deeper$}{indent}}}")
            }
        })
    }
}

/// A box's text and its points: one for `begin` and `end`, two for an action, three for a question.
type Shape = (&'static str, &'static [&'static str]);

/// The source code of a chart, or else the place where it is not structured.
fn decompile(chart: &[Shape]) -> Result<String, String> {
    let (graph, points) = flowchart::Graph::from_edges(chart, |&(text, at), points| {
        match at.iter().map(|&point| points.node(point)).collect::<Vec<_>>()[..] {
            [from, yes, no] => flowchart::Edge::Pred(from, yes, no, text),
            [from, to] => flowchart::Edge::Act(from, to, text),
            [point] if text == "begin" => flowchart::Edge::Begin(point),
            [point] => flowchart::Edge::End(point),
            _ => panic!("the box {text:?} needs one, two or three points"),
        }
    });
    flowchart::parse(&graph).map(|program| program.to_string()).map_err(|error| {
        let mut report = format!("not structured: {error}\n");
        for point in error.nodes().iter().filter_map(|&node| points.key(node)) {
            let boxes: Vec<_> = chart.iter().filter(|(_, at)| at.contains(point)).map(|(text, _)| text).collect();
            report += &format!("    point {point} joins {boxes:?}\n");
        }
        report
    })
}

/// The Collatz program, with its boxes in no particular order.
const COLLATZ: [Shape; 7] = [
    ("n = 3 * n + 1", &["f", "b"]),
    ("end", &["d"]),
    ("n % 2 == 0", &["c", "e", "f"]),
    ("read(n)", &["a", "b"]),
    ("n = n / 2", &["e", "b"]),
    ("n > 1", &["b", "c", "d"]),
    ("begin", &["a"]),
];

/// The same, but the odd branch jumps out of the loop.
fn with_jump() -> [Shape; 7] {
    let mut chart = COLLATZ;
    chart[0].1 = &["f", "d"];
    chart
}

fn main() {
    for chart in [COLLATZ, with_jump()] {
        let (Ok(text) | Err(text)) = decompile(&chart);
        println!("{text}");
    }
}

#[test]
fn recovers_the_program_and_finds_the_jump() {
    let source = "read(n);
while n > 1 {
    if n % 2 == 0 {
        n = n / 2;
    } else {
        n = 3 * n + 1;
    }
}
";
    assert_eq!(decompile(&COLLATZ).unwrap(), source);
    let report = decompile(&with_jump()).unwrap_err();
    assert!(report.contains(r#"point d joins ["n = 3 * n + 1", "end", "n > 1"]"#), "{report}");
}
