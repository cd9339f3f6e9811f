//! Holds the parser against the enumeration.

use super::enumeration::Enumeration;
use super::harness::{Plain, Subject, replay};
use super::random::{self, Dice, Seeded};
use hrg_general::{Engines, Shortcuts};

const RANKS: usize = 6;

/// How many graphs of each sort were compared.
#[derive(Debug, Default)]
pub struct Tally {
    pub grammars: usize,
    pub accepted: usize,
    pub rejected: usize,
    pub ambiguous: usize,
    pub infinite: usize,
    /// Too much for the enumeration.
    pub skipped: usize,
}

fn close(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() < 1e-6
}

/// Compares each engine, with all short cuts and with some.
pub fn compare(subject: &mut Subject, graph: &Plain, tally: &mut Tally) {
    let Some(expected) = Enumeration::new(&subject.table, graph, 5_000) else { return tally.skipped += 1 };
    if expected.accepts() {
        let count = expected.count();
        tally.accepted += 1;
        tally.infinite += usize::from(count.is_none());
        tally.ambiguous += usize::from(count > Some(1));
    } else {
        tally.rejected += 1;
    }
    let mut dice = Seeded((tally.accepted + tally.rejected) as u64);
    let some = Shortcuts::new(|| dice.below(2) == 0);
    for engines in [Engines::Search, Engines::Splitter] {
        for shortcuts in [Shortcuts::default(), some] {
            subject.parser.engines = engines;
            subject.parser.shortcuts = shortcuts;
            compare_once(subject, graph, &expected);
        }
    }
}

fn compare_once(subject: &mut Subject, graph: &Plain, expected: &Enumeration) {
    if !expected.accepts() {
        assert!(subject.parser.recognize(graph).is_err_and(|error| error.is_rejection()));
        assert!(subject.derive(graph).is_err_and(|error| error.is_rejection()));
        assert!(subject.forest(graph).is_err_and(|error| error.is_rejection()));
        return;
    }
    let best = expected.best(RANKS);
    subject.parser.recognize(graph).unwrap();
    let (derivation, table) = subject.derive(graph).unwrap();
    let derived = replay(table, &derivation, graph);
    assert!(best.as_ref().is_none_or(|best| close(derived, best[0].ln())), "{derived} for {best:?}");
    if subject.parser.engines == Engines::Splitter {
        return;
    }
    let count = expected.count();
    let (forest, table) = subject.forest(graph).unwrap();
    assert_eq!(forest.count().to_string(), count.map_or("infinite".into(), |count| count.to_string()));

    let ranked: Vec<_> = forest.ranked().take(RANKS).collect();
    assert_eq!(ranked.len() as u128, count.unwrap_or(u128::MAX).min(RANKS as u128));
    assert!(ranked[0].1 == forest.best());
    for (rank, (log_weight, derivation)) in ranked.iter().enumerate() {
        assert!(close(replay(table, derivation, graph), *log_weight));
        assert!(ranked[..rank].iter().all(|(_, earlier)| earlier != derivation), "rank {rank} comes twice");
    }
    if let Some(best) = best {
        assert!(close(forest.best_log_weight(), best[0].ln()));
        assert!(ranked.iter().zip(&best).all(|((found, _), weight)| close(*found, weight.ln())), "{best:?}");
    }
    let (total, settled) = expected.total();
    let found = forest.total_log_weight();
    assert!(close(found, total.ln()) || (!settled && found > total.ln()), "{found} for ln {total}");
}

/// Names the case if a comparison panics.
pub struct Case<'a>(pub &'a str, pub &'a Plain);

impl Drop for Case<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}{:?}", self.0, self.1);
        }
    }
}

/// Compares on one random grammar, with so many members and a near miss of each.
pub fn compare_at_random(dice: &mut impl Dice, members: usize, most_edges: usize, tally: &mut Tally) {
    compare_on(&random::grammar(dice), dice, members, most_edges, tally);
}

/// The same on a given grammar.
pub fn compare_on(text: &str, dice: &mut impl Dice, members: usize, most_edges: usize, tally: &mut Tally) {
    let Some(mut subject) = Subject::read(text) else { return };
    let before = tally.accepted;
    for _ in 0..members {
        let Some(member) = random::member(&subject, 1 + dice.below(most_edges), dice) else { continue };
        for graph in [random::near_miss(member.clone(), dice), member] {
            if graph.edges.len() <= most_edges && graph.nodes <= most_edges + 1 {
                let _case = Case(text, &graph);
                compare(&mut subject, &graph, tally);
            }
        }
    }
    tally.grammars += usize::from(tally.accepted > before);
}
