//! Random grammars with references, merges and undirected edges, against the oracle.

use crate::agreement::{check, methods, replay};
use crate::support::dice::{Dice, Seeded};
use crate::support::{graphs::Plain, model::Model, oracle, real};
use hrg::dynamic::{Graph, Sampler};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// What a run has covered.
#[derive(Debug, Default)]
pub struct Tally {
    predictive: usize,
    members: usize,
    others: usize,
    counted: usize,
    ambiguous: usize,
}

const PATIENCE: usize = 3_000;

pub fn try_grammar(dice: &mut impl Dice, tally: &mut Tally) {
    let text = real::grammar(dice);
    let methods = methods(&text);
    let Some(general) = methods.first().filter(|general| general.warnings().is_empty()) else { return };
    let model = Model::new(&text);
    let mut sampler = Sampler::new(general, dice.below(256) as u64);
    tally.predictive += usize::from(methods.len() > 1);
    for _ in 0..4 {
        let Ok(sample) = sampler.sample(1 + dice.below(8)) else { return };
        let member = Plain::new(&sample.to_string()).shuffled(dice);
        if member.edges.len() > 10 {
            return;
        }
        assert_ne!(oracle::decide_within(&model, &member, PATIENCE), Some(false), "{member}\n{text}");
        for plain in [member.clone().near_miss(dice), member.clone().near_miss(dice), member] {
            let Some(is_member) = oracle::decide_within(&model, &plain, PATIENCE) else { continue };
            check(&text, &methods, &plain, is_member);
            *if is_member { &mut tally.members } else { &mut tally.others } += 1;
            let Some(count) = is_member.then(|| oracle::count(&model, &plain, PATIENCE)).flatten() else { continue };
            let graph: Graph = plain.to_string().parse().unwrap();
            let forest = general.forest(&graph).unwrap();
            let context = format!("{plain}\n{text}");
            assert_eq!(forest.count().to_u64(), Some(count), "{context}");
            forest.ranked().take(3).for_each(|(_, derivation)| replay(general, &graph, &derivation, &context));
            tally.counted += 1;
            tally.ambiguous += usize::from(count > 1);
        }
    }
}

/// `HRG_GRAMMARS` asks for a longer run.
#[test]
fn every_method_agrees_with_the_oracle() {
    let grammars = std::env::var("HRG_GRAMMARS").map_or(200, |count| count.parse().unwrap());
    let mut tally = Tally::default();
    for seed in 0..grammars {
        let outcome = catch_unwind(AssertUnwindSafe(|| try_grammar(&mut Seeded(seed), &mut tally)));
        assert!(outcome.is_ok(), "seed {seed}: {}", real::grammar(&mut Seeded(seed)));
    }
    println!("{tally:?}");
    let Tally { predictive, members, others, counted, ambiguous } = tally;
    assert!(predictive > 8 && members > 150 && others > 150 && counted > 75 && ambiguous > 6, "{tally:?}");
}
