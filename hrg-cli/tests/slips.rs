//! After one slip in a real process, the error points at the place.

#[path = "common/mod.rs"]
mod common;
#[path = "../../tests/support/mod.rs"]
mod support;

use hrg::EdgeId;
use hrg::dynamic::{Grammar, Graph, Options};
use support::dice::Seeded;
use support::graphs::Plain;
use support::slips::{points_at, slip};

fn plain(graph: &Graph) -> Plain {
    let edge = |edge| (graph.label(edge).unwrap().to_owned(), graph.nodes(edge).map(|node| node.index()).collect());
    Plain { nodes: graph.node_count(), edges: (0..graph.edge_count()).map(EdgeId::new).map(edge).collect() }
}

#[test]
#[ignore = "needs HRG_DATA"]
fn nine_in_ten_errors_name_the_place() {
    let grammar = Grammar::load(include_str!("../../grammars/bpmn.hrg"), &Options::new()).unwrap();
    let mut parser = grammar.parser();
    let dice = &mut Seeded(1);
    let mut rejected = 0;
    let mut named = 0;
    for file in common::unpacked("bpmn/drawn.tar.xz", "drawn-slips", ".bpmn") {
        for document in hrg::formats::open(file).unwrap() {
            let member = plain(&grammar.select(&document.unwrap()));
            let mut verdict = |graph: &Plain| parser.recognize(&graph.to_string().parse().unwrap());
            if verdict(&member).is_err() {
                continue;
            }
            let (slipped, place) = slip(&member, dice);
            let Err(error) = verdict(&slipped) else { continue };
            rejected += 1;
            named += usize::from(points_at(&error, &slipped, &place));
        }
    }
    println!("{named} of {rejected}");
    assert!(rejected > 450 && named * 10 >= rejected * 9, "{named} of {rejected}");
}
