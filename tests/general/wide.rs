//! Wide nodes, long rows and deep nests, made by going round a cycle of rules again and again.

use super::agreement::{self, Case, Tally};
use super::harness::{Plain, Subject, replay};
use super::random::{self, Dice, Pump, Seeded};
use hrg::Budget;
use hrg_general::{Engines, Shortcuts};

const STEPS_PER_EDGE: u64 = 1_500;

#[test]
fn every_job_takes_linear_work() {
    let dice = &mut Seeded(1);
    for name in Subject::jobs() {
        let mut subject = Subject::read(&Subject::job(&name)).unwrap();
        assert_eq!(hrg_analysis::general::cliffs(&subject.grammar), [], "{name}");
        for pump in Pump::some(&subject, 2, dice) {
            let Some(graph) = pump.member_of_size(&subject, 300, dice) else { continue };
            subject.parser.budget = Budget::default().with_steps(STEPS_PER_EDGE * graph.edges.len() as u64);
            let (derivation, table) = subject.derive(&graph).unwrap_or_else(|error| panic!("{name} {pump:?}: {error}"));
            replay(table, &derivation, &graph);
            for _ in 0..2 {
                let verdict = subject.parser.recognize(&random::near_miss(graph.clone(), dice));
                assert!(verdict.err().is_none_or(|error| error.is_rejection()), "{name} {pump:?}");
            }
        }
    }
}

/// Two functions of Lua 5.4 (MIT; Lua.org, PUC-Rio), each with a wide switch.
#[test]
fn real_functions_are_decided_at_once() {
    let mut subject = Subject::read(&Subject::job("control_flow")).unwrap();
    subject.parser.budget = Budget::default().with_steps(100_000);
    for line in include_str!("lua_functions.graphs").lines() {
        let graph = subject.graph(line);
        let (derivation, table) = subject.derive(&graph).unwrap();
        replay(table, &derivation, &graph);
    }
}

#[test]
fn a_wide_switch_takes_linear_work_wherever_it_stands() {
    let mut subject = Subject::read(&Subject::job("control_flow")).unwrap();
    let cases = |case: fn(usize) -> String| (0..500).map(case).collect::<String>();
    let plain = cases(|n| format!("e(a, {n}) e({n}, j) "));
    let with_loops =
        cases(|n| format!("e(a, {n}) e({n}, j) {}", ["e(a, a) ", &format!("e(a, b{n}) e(b{n}, a) "), ""][n % 3]));
    for around in ["e(s, a) e(j, z)", "e(s, h) e(h, a) e(j, h) e(h, z)", "e(s, a) e(j, a) e(j, z)"] {
        for (cases, extra) in [(&plain, ""), (&with_loops, ""), (&plain, "e(1, 2)"), (&with_loops, "e(3, 3) e(3, 3)")] {
            let mut graph = subject.graph(&format!("entry(s) {around} {cases} {extra} exit(z)"));
            random::shuffle(&mut graph, &mut Seeded(1));
            subject.parser.budget = Budget::default().with_steps(STEPS_PER_EDGE * graph.edges.len() as u64);
            let verdict = subject.derive(&graph).map(|(derivation, table)| _ = replay(table, &derivation, &graph));
            assert_eq!(
                verdict.map_err(|error| error.is_rejection()),
                if extra.is_empty() { Ok(()) } else { Err(true) }
            );
        }
    }
}

/// The best weight, or `None` for a rejection. It is not known if the budget runs out.
fn outcome(subject: &mut Subject, graph: &Plain, engines: Engines, shortcuts: Shortcuts) -> Option<Option<f64>> {
    subject.parser.engines = engines;
    subject.parser.shortcuts = shortcuts;
    match subject.derive(graph) {
        Ok((derivation, table)) => Some(Some(replay(table, &derivation, graph))),
        Err(error) => error.is_rejection().then_some(None),
    }
}

/// A few rounds are held against the enumeration. With more, a member must be accepted, and the engines must agree.
#[test]
fn the_engines_agree_on_random_grammars() {
    let wanted = random::cases(30);
    let dice = &mut Seeded(2);
    let mut tally = Tally::default();
    let mut agreed = [0; 2];
    while agreed[1] < wanted {
        let text = random::grammar(dice).replace("1.5", "0.9");
        let Some(mut subject) = Subject::read(&text) else { continue };
        let Some(pump) = Pump::new(&subject, dice) else { continue };
        for rounds in [3, 5, 9, 30] {
            let Some(member) = pump.member(&subject, rounds, dice) else { continue };
            for (is_member, graph) in [(false, random::near_miss(member.clone(), dice)), (true, member)] {
                let _case = Case(&text, &graph);
                if graph.edges.len() <= 5 && graph.nodes <= 6 {
                    subject.parser.budget = Budget::default();
                    agreement::compare(&mut subject, &graph, &mut tally);
                    continue;
                }
                subject.parser.budget = Budget::default().with_steps(20_000);
                let shortcuts = Shortcuts::new(|| dice.below(4) > 0);
                let both = [Engines::Search, Engines::Splitter]
                    .map(|engines| outcome(&mut subject, &graph, engines, shortcuts));
                assert!(!is_member || !both.contains(&Some(None)));
                if let [Some(first), Some(second)] = both {
                    assert!(first.zip(second).map_or(first == second, |(a, b)| (a - b).abs() < 1e-6), "{both:?}");
                    agreed[usize::from(first.is_some())] += 1;
                }
            }
        }
    }
    println!("{tally:?} {agreed:?}");
    assert!(agreed[0] > wanted / 4 && tally.accepted > wanted / 8);
}
