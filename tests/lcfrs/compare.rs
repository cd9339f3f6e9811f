//! Makes grammars from a source of numbers, and holds each method against the thread automaton on them.

use std::collections::{BTreeMap, BTreeSet};

use hrg::dynamic::Method;
use hrg::dynamic::lcfrs::{Grammar, Options, Parser};
use hrg::{Derivation, ErrorKind};

use super::threads::{self, Rule, Run, Symbol};

/// A grammar of up to four nonterminals, fan-out 3 and rank 4. `pick` gives a number below its argument.
pub fn random_rules(pick: &mut dyn FnMut(usize) -> usize) -> Vec<Rule> {
    let fan_outs: Vec<usize> =
        (0..=pick(4)).map(|index| if index == 0 { 1 } else { 1 + pick(5).div_ceil(3) }).collect();
    let letters = 2 + pick(2);
    let mut rules = Vec::new();
    for (lhs, &fan_out) in fan_outs.iter().enumerate() {
        for number in 0..=pick(3) + usize::from(lhs > 0 && pick(2) == 0) {
            // The first rule leads on to the next nonterminal, so that each is used and productive.
            let daughters: Vec<usize> = match (number, lhs + 1 < fan_outs.len()) {
                (0, true) => (0..=pick(2)).map(|at| lhs + 1 + at * pick(fan_outs.len() - lhs - 1)).collect(),
                (0, false) => Vec::new(),
                _ => (0..[0, 0, 1, 1, 1, 1, 2, 2, 3, 4][pick(10)]).map(|_| pick(fan_outs.len())).collect(),
            };
            let mut symbols = Vec::new();
            for (daughter, &nonterminal) in daughters.iter().enumerate() {
                let mut from = 0;
                for component in 0..fan_outs[nonterminal] {
                    from += pick(symbols.len() - from + 1);
                    symbols.insert(from, Symbol::Variable(daughter, component));
                    from += 1;
                }
            }
            for _ in 0..pick(3).max(fan_out.saturating_sub(symbols.len())) {
                symbols.insert(pick(symbols.len() + 1), Symbol::Word(['a', 'b', 'c'][pick(letters)]));
            }
            let weight = [1.0, 0.5, 0.1, 0.03, 0.7, 0.001, 2.5][pick(7)];
            let mut rule = Rule { lhs, components: vec![symbols], daughters, weight };
            if !rule.is_unit() && pick(5) == 0 {
                let length = rule.components[0].len();
                rule.components[0].swap(pick(length), pick(length));
            }
            for missing in (1..fan_out).rev() {
                let cut = missing + pick(rule.components[0].len() - missing);
                let tail = rule.components[0].split_off(cut);
                rule.components.insert(1, tail);
            }
            rules.push(rule);
        }
    }
    rules
}

pub fn text_of(rules: &[Rule]) -> String {
    let fan_out = |lhs: usize| rules.iter().find(|rule| rule.lhs == lhs).unwrap().components.len();
    let symbol = |symbol: &Symbol| match symbol {
        Symbol::Word(word) => format!("\"{word}\""),
        Symbol::Variable(daughter, component) => format!("x{daughter}_{component}"),
    };
    let line = |rule: &Rule| {
        let left = rule.components.iter().map(|symbols| symbols.iter().map(symbol).collect::<Vec<_>>().join(" "));
        let right = rule.daughters.iter().enumerate().map(|(daughter, &name)| {
            let variables = (0..fan_out(name)).map(|component| symbol(&Symbol::Variable(daughter, component)));
            format!("N{name}({}) ", variables.collect::<Vec<_>>().join(", "))
        });
        let right = if rule.daughters.is_empty() { "()".to_string() } else { right.collect() };
        format!("#[weight({:?})] N{}({}) -> {right};\n", rule.weight, rule.lhs, left.collect::<Vec<_>>().join(", "))
    };
    format!("grammar random;\n{}", rules.iter().map(line).collect::<String>())
}

/// Every word of up to `length` of these letters.
pub fn all_words(letters: &str, length: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    for index in 0.. {
        let word = words[index].clone();
        if word.len() == length {
            break;
        }
        words.extend(letters.chars().map(|letter| format!("{word}{letter}")));
    }
    words
}

pub fn tokens(word: &str) -> Vec<&str> {
    (0..word.len()).map(|at| &word[at..=at]).collect()
}

/// Whether the table has no conflict.
pub fn is_lr(rules: &[Rule]) -> bool {
    let (grammar, _) = hrg_analysis::lcfrs::Grammar::read(&text_of(rules)).unwrap();
    hrg_analysis::lcfrs::plan(&grammar, Method::Lr).unwrap().conflicts.is_empty()
}

/// What one comparison covered.
#[derive(Clone, Copy, Debug, Default)]
pub struct Covered {
    pub members: usize,
    pub ambiguous: usize,
    pub infinite: usize,
    pub disagreements: usize,
}

/// Panics unless every method that takes the grammar agrees with the automaton, on members and near misses.
pub fn compare(rules: &[Rule], gaps: bool) -> Covered {
    let found =
        [3, 5, 6, 8, 10].into_iter().map_while(|length| Some((length, threads::runs(rules, length, 3_000)?))).last();
    let Some((length, mut runs)) = found else { return Covered::default() };
    let has_gaps = |run: &Run| run.threads.iter().all(|(_, bounds)| BTreeSet::from_iter(bounds).len() == bounds.len());
    let words = near_misses(&runs, length);
    runs.values_mut().for_each(|runs| runs.retain(|run| !gaps || has_gaps(run)));

    let text = text_of(rules);
    let mut covered = Covered::default();
    for method in is_lr(rules).then_some(Method::Lr).into_iter().chain([Method::Glr, Method::General]) {
        let grammar = Grammar::load(&text, &Options::new().method(method).gaps(gaps)).unwrap();
        covered = Covered::default();
        let mut parser = grammar.parser();
        for word in &words {
            let context = format!("`{word}` under {method}, gaps: {gaps}\n{text}");
            let runs = runs.get(word).map_or(&[][..], Vec::as_slice);
            match parser.recognize(&tokens(word)) {
                Ok(()) => {
                    assert!(!runs.is_empty(), "accepted {context}");
                    assert!(method != Method::Lr || runs.len() == 1, "ambiguous {context}");
                    compare_derivations(rules, &mut parser, word, runs, &context);
                    covered.members += 1;
                    covered.ambiguous += usize::from(runs.len() > 1);
                    covered.infinite += usize::from(runs.iter().any(|run| run.cyclic));
                }
                Err(error) => {
                    assert!(runs.is_empty() && error.is_rejection(), "{error}: {context}");
                    covered.disagreements += usize::from(error.kind() == ErrorKind::ComponentsDisagree);
                }
            }
        }
    }
    covered
}

/// Short words, some members, and those with a letter dropped, changed or doubled, or with their halves mixed.
fn near_misses(runs: &BTreeMap<String, Vec<Run>>, length: usize) -> BTreeSet<String> {
    let members: Vec<&String> = runs.keys().step_by(1 + runs.len() / 6).collect();
    let mut words = BTreeSet::from_iter(all_words("abc", 2));
    for (index, &member) in members.iter().enumerate() {
        let (front, back) = member.split_at(index % member.len());
        let other = members[(index + 1) % members.len()];
        words.extend(["", "a", "b", &back[..1].repeat(2)].map(|middle| format!("{front}{middle}{}", &back[1..])));
        words.extend([member.clone(), format!("{}{}", &member[..member.len() / 2], &other[other.len() / 2..])]);
    }
    words.retain(|word| word.len() <= length);
    words
}

fn compare_derivations(rules: &[Rule], parser: &mut Parser<'_>, word: &str, runs: &[Run], context: &str) {
    let weigh = |threads: &[(usize, Vec<usize>)]| threads.iter().map(|&(rule, _)| rules[rule].weight.ln()).sum::<f64>();
    let forest = parser.forest(&tokens(word)).unwrap();
    let best = parser.derive(&tokens(word)).unwrap();
    let mut weights: Vec<f64> = runs.iter().map(|run| weigh(&run.threads)).collect();
    weights.sort_by(|a, b| b.total_cmp(a));
    let is_run = |derivation: &Derivation<'_, usize>| runs.iter().any(|run| run.threads == threads_of(derivation));
    for step in best.steps() {
        let written = rules[step.rule()].components.iter().flatten();
        let written = written.filter_map(|symbol| if let Symbol::Word(word) = symbol { Some(*word) } else { None });
        assert!(written.eq(step.edges().map(|edge| char::from(word.as_bytes()[edge.index()]))), "words of {context}");
    }
    assert!(is_run(&best), "best of {context}");
    if forest.best_log_weight().is_finite() {
        assert!((weigh(&threads_of(&best)) - weights[0]).abs() < 1e-9, "best weight of {context}");
    }
    if runs.iter().any(|run| run.cyclic) {
        return assert!(forest.count().is_infinite(), "count of {context}");
    }
    assert_eq!(best, forest.best(), "tie in {context}");
    assert_eq!(forest.count().to_u64(), Some(runs.len() as u64), "count of {context}");
    let mut seen = BTreeSet::new();
    for ((found, derivation), wanted) in forest.ranked().take(6).zip(&weights) {
        assert!((found - wanted).abs() < 1e-9 && (found - weigh(&threads_of(&derivation))).abs() < 1e-9, "{context}");
        assert!(is_run(&derivation) && seen.insert(threads_of(&derivation)), "ranking of {context}");
    }
    assert_eq!(seen.len(), runs.len().min(6), "ranking of {context}");
}

fn threads_of(derivation: &Derivation<'_, usize>) -> Vec<(usize, Vec<usize>)> {
    derivation.steps().map(|step| (step.rule(), step.nodes().map(hrg::NodeId::index).collect())).collect()
}
