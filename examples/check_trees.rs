//! Checks that each graph in a file is a tree with a marked root.
//!
//! `cargo run --example check_trees -- FILE` reads graph text with a `;` after each graph. Without a file it
//! checks a few graphs of its own.

use std::process::ExitCode;

hrg::hr_grammar! {
    grammar tree;

    Tree() -> root(x) Below(x);
    Below(x) -> (e(x, y) Below(y))*;
}

const SAMPLE: &str = "root(s) e(s, np) e(s, vp) e(vp, v); root(a) e(a, b) e(b, c) e(c, a); root(a) e(a b);";

fn main() -> ExitCode {
    let path = std::env::args_os().nth(1);
    let text = match path.as_ref().map_or(Ok(SAMPLE.to_string()), std::fs::read_to_string) {
        Ok(text) => text,
        Err(error) => {
            eprintln!("cannot read {}: {error}", path.unwrap_or_default().display());
            return ExitCode::from(2);
        }
    };
    // One parser for all graphs, so that its memory is allocated once.
    let (mut parser, mut graphs, mut trees) = (tree::Parser::new(), 0, 0);
    for graph in tree::Graph::read_all(&text) {
        graphs += 1;
        match graph.map(|graph| parser.recognize(&graph)) {
            Ok(Ok(())) => trees += 1,
            Ok(Err(rejection)) => println!("graph {graphs} is no tree: {rejection}"),
            Err(malformed) => println!("graph {graphs} cannot be read: {malformed}"),
        }
    }
    println!("{trees} of {graphs} graphs are trees");
    if trees == graphs || path.is_none() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
