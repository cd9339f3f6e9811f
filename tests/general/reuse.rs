//! A parser that has seen other graphs gives what a new one gives.

use super::agreement::Case;
use super::harness::{Plain, Subject};
use super::random::{self, Dice, Seeded};
use hrg::Budget;
use hrg_general::Parser;

/// All that a parser says about a graph.
fn answers(parser: &mut Parser, subject: &Subject, graph: &Plain) -> impl PartialEq + std::fmt::Debug + use<> {
    let words = |derivation| hrg_runtime::derivation::into_tape::<usize>(derivation).0.words;
    let best = parser.derive(graph, &subject.rules).map(words);
    let all = parser.forest::<usize>(graph, &subject.rules).map(|forest| forest.count().to_string());
    (parser.recognize(graph), best, all)
}

#[test]
fn a_reused_parser_gives_what_a_new_one_gives() {
    let dice = &mut Seeded(8);
    let mut texts: Vec<_> = ["directory", "gateways", "resistors", "shapes"].map(Subject::job).into();
    let mut graphs = 0;
    while graphs < random::cases(100) {
        let text = texts.pop().unwrap_or_else(|| random::grammar(dice));
        let Some(mut subject) = Subject::read(&text) else { continue };
        // Some parses are to end half way.
        subject.parser.budget = Budget::default().with_steps(dice.pick(&[600, 30_000]));
        let mut reused = subject.parser.clone();
        for _ in 0..8 {
            let Some(mut graph) = random::member(&subject, dice.pick(&[1, 4, 12, 60]), dice) else { continue };
            match dice.below(8) {
                0 => graph.edges.push((usize::MAX, Vec::new())),
                1..4 => graph = random::near_miss(graph, dice),
                _ => {}
            }
            let _case = Case(&text, &graph);
            assert_eq!(answers(&mut reused, &subject, &graph), answers(&mut subject.parser.clone(), &subject, &graph));
            graphs += 1;
        }
    }
}
