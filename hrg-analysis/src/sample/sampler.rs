//! Makes derivations until one has about the wanted size.

use super::graph::{MAX_SIZE, Sample};
use super::growth::Grower;
use super::random::Random;
use super::sizes::Sizes;
use crate::{Grammar, lower};
use std::borrow::Cow;

/// Samples that miss the wanted size are made again, up to this many edges in all.
const RETRY_EDGES: u64 = 4096;

/// How many derivations in a row may have a reference that no node can meet.
const UNMET_REFERENCES: usize = 32;

/// Makes samples of one grammar.
#[derive(Clone, Debug)]
pub struct Sampler<'g> {
    /// The grammar without merges and its sizes, or the limit that stands in the way.
    prepared: Result<(Cow<'g, Grammar>, Sizes), String>,
    random: Random,
}

impl<'g> Sampler<'g> {
    /// The same seed gives the same series of samples.
    pub fn new(grammar: &'g Grammar, seed: u64) -> Self {
        let prepared = lower::without_merges(grammar).map_err(|error| error.message).map(|grammar| {
            let sizes = Sizes::new(&grammar);
            (grammar, sizes)
        });
        Self { prepared, random: Random(seed) }
    }

    /// A member with about so many edges, or the limit that stands in the way.
    pub fn sample(&mut self, edges: usize) -> Result<Sample, String> {
        let (grammar, sizes) = self.prepared.as_ref()?;
        let bounds = sizes.nonterminals[grammar.start.index()];
        if sizes.endings[grammar.start.index()].is_none() {
            return Err("the grammar derives no graph".into());
        }
        let wanted = (edges as u64).min(bounds.most).max(bounds.least);
        if wanted > MAX_SIZE as u64 {
            return Err(format!("the sample would have {wanted} edges or more, and the limit is {MAX_SIZE}"));
        }
        let mut grower = Grower { grammar, sizes, random: &mut self.random };
        let miss = |sample: &Sample| (sample.labels.len() as u64).abs_diff(wanted);
        let mut best = member(&mut grower, wanted)?;
        for attempt in 0..(RETRY_EDGES / (wanted + 1)).clamp(3, 64) {
            if miss(&best) <= wanted / RETRY_EDGES {
                break;
            }
            // Samples tend to fall short, so every other attempt aims higher.
            let aim = wanted + if attempt % 2 == 1 { grower.random.up_to(miss(&best)) } else { 0 };
            if let Some(sample) = grower.derive(aim.min(MAX_SIZE as u64))? {
                best = std::cmp::min_by_key(best, sample, miss);
            }
        }
        Ok(best)
    }
}

fn member(grower: &mut Grower<'_>, wanted: u64) -> Result<Sample, String> {
    for attempt in 0..UNMET_REFERENCES as u64 {
        // A graph that is too small may have no node of the kind that a reference asks for.
        if let Some(sample) = grower.derive((wanted + attempt / 2).min(grower.most()))? {
            return Ok(sample);
        }
    }
    Err(format!("in {UNMET_REFERENCES} derivations, the limit, some reference found no node that meets its conditions"))
}
