//! `lr` takes every SLR(1) grammar, as the textbook construction defines them.

use std::collections::BTreeSet;

use super::compare::{is_lr, random_rules};
use super::random::numbers;
use super::threads::{Rule, Symbol};

/// A nonterminal is its digit. Rule 0 is `^ -> 0`, and `$` ends the input.
type Rules = Vec<(char, Vec<char>)>;
type State = BTreeSet<(usize, usize)>;

fn context_free(rules: &[Rule]) -> Rules {
    let digit = |nonterminal: usize| char::from(b'0' + nonterminal as u8);
    let convert = |rule: &Rule| {
        let symbols = rule.components[0].iter().map(|symbol| match *symbol {
            Symbol::Word(word) => word,
            Symbol::Variable(daughter, _) => digit(rule.daughters[daughter]),
        });
        (digit(rule.lhs), symbols.collect())
    };
    [('^', vec!['0'])].into_iter().chain(rules.iter().map(convert)).collect()
}

/// Adds what `more` finds until it finds nothing new.
fn saturate<T: Ord>(mut set: BTreeSet<T>, more: impl Fn(&T) -> Vec<T>) -> BTreeSet<T> {
    loop {
        let size = set.len();
        set.extend(set.iter().flat_map(&more).collect::<Vec<_>>());
        if set.len() == size {
            return set;
        }
    }
}

fn is_slr(rules: &Rules) -> bool {
    let of = |lhs: char| (0..rules.len()).filter(move |&rule| rules[rule].0 == lhs);
    let next = |&(rule, dot): &(usize, usize)| rules[rule].1.get(dot).copied();
    // The pairs of symbols that can stand side by side, which for a terminal on the right is Follow.
    let pairs = rules.iter().flat_map(|(_, symbols)| symbols.windows(2).map(|pair| (pair[0], pair[1])));
    let pairs = saturate(pairs.chain([('^', '$')]).collect(), |&(left, right)| {
        let lasts = of(left).map(|rule| (*rules[rule].1.last().unwrap(), right));
        lasts.chain(of(right).map(|rule| (left, rules[rule].1[0]))).collect()
    });
    let close =
        |kernel: State| saturate(kernel, |item| next(item).into_iter().flat_map(of).map(|rule| (rule, 0)).collect());
    let states = saturate([close([(0, 0)].into())].into(), |state: &State| {
        let moved = |symbol| {
            state.iter().filter(|item| next(item) == Some(symbol)).map(|&(rule, dot)| (rule, dot + 1)).collect()
        };
        state.iter().filter_map(next).collect::<BTreeSet<_>>().into_iter().map(moved).map(close).collect()
    });
    let actions = |state: &State, word: char| {
        let reduces = |item: &&(usize, usize)| next(item).is_none() && pairs.contains(&(rules[item.0].0, word));
        state.iter().filter(reduces).count() + usize::from(state.iter().any(|item| next(item) == Some(word)))
    };
    states.iter().all(|state| "abc$".chars().all(|word| actions(state, word) < 2))
}

#[test]
fn lr_takes_every_slr_grammar() {
    let mut pick = numbers(4);
    let grammars = (0..12_000).map(|_| random_rules(&mut pick));
    let grammars =
        grammars.filter(|rules| (3..6).contains(&rules.len()) && rules.iter().all(|rule| rule.components.len() == 1));
    let slr: Vec<_> = grammars.filter(|rules| is_slr(&context_free(rules))).collect();
    assert!(slr.len() >= 100, "{}", slr.len());
    slr.iter().for_each(|rules| assert!(is_lr(rules), "{rules:?}"));
}
