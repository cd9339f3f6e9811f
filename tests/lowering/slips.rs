//! After one slip in a member, the error points at the place.

use crate::jobs::jobs;
use crate::support::dice::{Dice, Seeded};
use crate::support::{graphs::Plain, slips};
use hrg::dynamic::{Grammar, Graph, Method, Options, Sampler};
use hrg::{ErrorKind, hr_grammar};

/// How many rejections point at their slip, and how many there are.
fn share(grammar: &Grammar, dice: &mut impl Dice) -> (usize, usize) {
    let mut sampler = Sampler::new(grammar, 5);
    let mut counts = (0, 0);
    for _ in 0..10 {
        let member = Plain::new(&sampler.sample(20 + dice.below(20)).unwrap().to_string()).shuffled(dice);
        for _ in 0..6 {
            let (slipped, place) = slips::slip(&member, dice);
            let graph: Graph = slipped.to_string().parse().unwrap();
            let Err(error) = grammar.parser().with_budget(hrg::Budget::default().with_steps(200_000)).recognize(&graph)
            else {
                continue;
            };
            counts.0 += usize::from(slips::points_at(&error, &slipped, &place));
            counts.1 += 1;
        }
    }
    counts
}

#[test]
fn nine_in_ten_errors_name_the_place() {
    let dice = &mut Seeded(1);
    // The predictive methods, and the general one.
    let mut totals = [(0, 0); 2];
    for (text, _) in jobs() {
        for options in [Options::new(), Options::new().method(Method::General)] {
            let grammar = Grammar::load(&text, &options).unwrap();
            let is_general = grammar.method() == Method::General;
            if is_general && options == Options::new() {
                continue;
            }
            let (named, rejected) = share(&grammar, dice);
            let name = text.lines().find(|line| line.starts_with("grammar")).unwrap();
            println!("{name:<32} {:<8} {named:>3} of {rejected}", grammar.method());
            totals[usize::from(is_general)].0 += named;
            totals[usize::from(is_general)].1 += rejected;
        }
    }
    println!("{totals:?}");
    assert!(totals.iter().all(|&(named, rejected)| rejected > 300 && named * 10 >= rejected * 9), "{totals:?}");
}

hr_grammar! {
    grammar line;

    Line() -> start(a) Steps(a);
    Steps(a) -> flow(a, b) end(b) | flow(a, b) task(b) Steps(b) | flow(a, b) wait(b) Steps(b);
}

#[test]
fn every_faulty_node_is_given() {
    let text = "flow(s, a) task(a) flow(a, b) flow(b, c) task(c) flow(c, d) flow(d, e) end(e) start(s)";
    let graph: line::Graph = text.parse().unwrap();
    let error = line::recognize(&graph).unwrap_err();
    let named: Vec<_> = error.nodes().iter().map(|&node| graph.node_name(node).unwrap()).collect();
    assert!(named.contains(&"b") && named.contains(&"d"), "{named:?}");
}

#[test]
fn a_fault_far_from_where_the_parser_stops_is_said_in_a_sentence() {
    let grammar =
        Grammar::load("grammar g; Z() -> Top(x); Top(x) -> dir(x) (holds(x, y) Top(y))* | file(x);", &Options::new());
    let grammar = grammar.unwrap();
    let reject =
        |text: &str| grammar.recognize(&text.parse().unwrap()).map_err(|error| (error.kind(), error.to_string()));
    let ring = "dir(a) holds(a, b) dir(b) holds(b, a) holds(b, c)";
    let lacking = "`c` has `holds(b, c)` but no `dir(c)` or `file(c)`";
    assert_eq!(reject(ring), Err((ErrorKind::MissingEdge, lacking.to_string())));
    let extra = "`c` has `file(c)` but also `holds(c, d)`";
    assert_eq!(
        reject(&format!("{ring} file(c) holds(c, d) file(d)")),
        Err((ErrorKind::LeftOverEdges, extra.to_string()))
    );
}
