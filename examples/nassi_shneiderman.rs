//! Turns a Nassi-Shneiderman diagram into a syntax tree, and prints that as a program.
//!
//! A diagram is a heap of boxes in no order. Each box is an edge, and its corners are nodes that it shares with
//! its neighbours. Here a corner is known by its coordinates.
//!
//! ```text
//!    0    1             4             8
//!  0 +--------------------------------+
//!    | read n                         |
//!  1 +--------------------------------+
//!    | while n > 1                    |
//!  2 |    +---------------------------+
//!    |    |        n is even?         |
//!  3 |    +-------------+-------------+
//!    |    | n = n / 2   | n = 3n + 1  |
//!  4 |    +-------------+-------------+
//!    |    | print n                   |
//!  5 +----+---------------------------+
//! ```

#[derive(Debug)]
enum Statement<'a> {
    Simple(&'a str),
    If(&'a str, Block<'a>, Block<'a>),
    While(&'a str, Block<'a>),
}

type Block<'a> = std::collections::VecDeque<Statement<'a>>;

hrg::hr_grammar! {
    /// The four nodes of a part are its corners: top left, top right, bottom left, bottom right.
    grammar diagram;

    terminal stmt(_, _, _, _): &'static str;
    terminal cond(_, _, _, _): &'static str;
    terminal while(_, _, _, _, _, _): &'static str;

    Diagram(): Block<'graph> -> block:Sequence(a, b, c, d) => { block };

    Sequence(a, b, c, d): Block<'graph> -> only:Part(a, b, c, d) => { [only].into() }
        | first:Part(a, b, e, f) mut rest:Sequence(e, f, c, d) => { rest.push_front(first); rest };

    Part(a, b, c, d): Statement<'graph> -> text:stmt(a, b, c, d) => { Statement::Simple(text) }
        | test:cond(a, b, e, f) yes:Sequence(e, m, c, n) no:Sequence(m, f, n, d) => { Statement::If(test, yes, no) }
        | test:while(a, b, e, f, c, g) body:Sequence(e, f, g, d) => { Statement::While(test, body) };
}

fn print(block: &Block<'_>, depth: usize) {
    let indent = "    ".repeat(depth);
    for statement in block {
        match statement {
            Statement::Simple(text) => println!("{indent}{text}"),
            Statement::If(test, yes, no) => {
                println!("{indent}if {test}:");
                print(yes, depth + 1);
                println!("{indent}else:");
                print(no, depth + 1);
            }
            Statement::While(test, body) => {
                println!("{indent}while {test}:");
                print(body, depth + 1);
            }
        }
    }
}

enum Shape {
    /// Left, top, right, bottom.
    Action([u8; 4]),
    Choice([u8; 4]),
    /// The outline, and the top left corner of the body.
    Loop([u8; 4], [u8; 2]),
}

fn graph(shapes: &[(Shape, &'static str)]) -> diagram::Graph {
    let (graph, _corners) = diagram::Graph::from_edges(shapes, |&(ref shape, text), corners| {
        let mut at = |x: u8, y: u8| corners.node((x, y));
        match *shape {
            Shape::Action([l, t, r, b]) => diagram::Edge::Stmt(at(l, t), at(r, t), at(l, b), at(r, b), text),
            Shape::Choice([l, t, r, b]) => diagram::Edge::Cond(at(l, t), at(r, t), at(l, b), at(r, b), text),
            Shape::Loop([l, t, r, b], [x, y]) => {
                diagram::Edge::While(at(l, t), at(r, t), at(x, y), at(r, y), at(l, b), at(x, b), text)
            }
        }
    });
    graph
}

fn main() -> Result<(), hrg::ParseError> {
    let mut shapes = vec![
        (Shape::Action([4, 3, 8, 4]), "n = 3 * n + 1"),
        (Shape::Loop([0, 1, 8, 5], [1, 2]), "n > 1"),
        (Shape::Action([1, 3, 4, 4]), "n = n / 2"),
        (Shape::Action([0, 0, 8, 1]), "read n"),
        (Shape::Choice([1, 2, 8, 3]), "n is even"),
        (Shape::Action([1, 4, 8, 5]), "print n"),
    ];
    print(&diagram::parse(&graph(&shapes))?, 0);

    shapes.remove(0);
    if let Err(error) = diagram::recognize(&graph(&shapes)) {
        println!("\nWithout the else branch: {error}");
    }
    Ok(())
}
