//! The plan interpreter against the oracle, on random grammars that the analysis has certified.

use crate::agreement::{check_all, samples};
use crate::support::{dice::Seeded, model::Model, random};
use hrg::dynamic::{Grammar, Method, Options};

/// The grammars that are sound and use all their rules, each with its seed.
pub fn sound_grammars() -> impl Iterator<Item = (u64, String, hrg_analysis::Grammar)> {
    (0..).filter_map(|seed| {
        let text = random::grammar(&mut Seeded(seed));
        let (checked, warnings) = hrg_analysis::Grammar::read(&text).ok()?;
        warnings.is_empty().then_some((seed, text, checked))
    })
}

pub fn is_recursive(grammar: &hrg_analysis::Grammar) -> bool {
    grammar
        .rules
        .iter()
        .any(|rule| rule.literals.iter().any(|literal| literal.callee().is_some_and(|callee| callee <= rule.symbol)))
}

fn agrees(method: Method) {
    let mut certified = 0;
    let mut recursive = 0;
    let mut verdicts = [0; 2];
    for (seed, text, checked) in sound_grammars() {
        // A grammar without recursion nearly always passes, and would crowd out the others.
        if !(is_recursive(&checked) || seed % 16 == 0) || !hrg_analysis::predictive::passes(&checked, method, true) {
            continue;
        }
        let grammar = Grammar::load(&text, &Options::new().method(method).as_written(true)).unwrap();
        let graphs = samples(&Model::new(&text), 6, &mut Seeded(seed));
        check_all(&grammar, &text, &graphs);
        graphs.iter().for_each(|&(_, is_member)| verdicts[usize::from(is_member)] += 1);
        certified += 1;
        recursive += usize::from(graphs.iter().any(|(graph, _)| graph.edges.len() > 8));
        if certified == 300 {
            break;
        }
    }
    assert!(recursive > 75 && verdicts.iter().all(|&count| count > 1300), "too easy: {recursive}, {verdicts:?}");
}

#[test]
fn psr_agrees_with_the_oracle() {
    agrees(Method::Psr);
}

#[test]
fn ptd_agrees_with_the_oracle() {
    agrees(Method::Ptd);
}

#[test]
fn reordered_parsers_agree_with_the_oracle() {
    for method in [Method::Psr, Method::Ptd] {
        let passes = |checked: &_, as_written| hrg_analysis::predictive::passes(checked, method, as_written);
        for (seed, text, _) in
            sound_grammars().filter(|(_, _, checked)| !passes(checked, true) && passes(checked, false)).take(3)
        {
            let grammar = crate::load(&text, method);
            check_all(&grammar, &text, &samples(&Model::new(&text), 6, &mut Seeded(seed)));
        }
    }
}
