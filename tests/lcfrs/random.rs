//! The three methods against the thread automaton, on random grammars.

use super::compare::{Covered, compare, is_lr, random_rules};
use super::dice::{Dice, Seeded};
use super::threads::Rule;

/// A fixed sequence of numbers, each below the bound that it is asked with.
pub fn numbers(seed: u64) -> impl FnMut(usize) -> usize {
    let mut dice = Seeded(seed);
    move |bound| dice.below(bound)
}

/// Compares on `count` grammars from a fixed seed that are `wanted` and have at least two short members.
fn survey(seed: u64, gaps: bool, count: usize, wanted: impl Fn(&[Rule]) -> bool) -> Vec<Covered> {
    let mut pick = numbers(seed);
    let grammars = (0..100 * count).map(|_| random_rules(&mut pick)).filter(|rules| wanted(rules));
    let found = grammars.map(|rules| compare(&rules, gaps)).filter(|covered| covered.members > 1);
    let found: Vec<_> = found.take(count).collect();
    assert_eq!(found.len(), count);
    found
}

fn count(found: &[Covered], has: impl Fn(&Covered) -> usize) -> usize {
    found.iter().filter(|covered| has(covered) > 0).count()
}

#[test]
fn all_three_methods_agree_with_the_thread_automaton() {
    // Larger grammars are seldom deterministic, and those of one nonterminal have no gaps.
    let found = survey(1, false, 500, |rules| rules.len() < 7 && rules[rules.len() - 1].lhs > 0 && is_lr(rules));
    assert!(count(&found, |covered| covered.disagreements) >= 50);
}

#[test]
fn glr_and_general_agree_with_it_where_lr_has_conflicts() {
    let found = survey(2, false, 500, |rules| !is_lr(rules));
    assert!(count(&found, |covered| covered.ambiguous) >= 100);
    assert!(count(&found, |covered| covered.infinite) >= 20);
}

#[test]
fn they_agree_when_components_need_gaps() {
    let found = survey(3, true, 150, |_| true);
    assert!(count(&found, |covered| covered.disagreements) >= 20);
}
