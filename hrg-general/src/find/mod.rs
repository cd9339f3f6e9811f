//! Finds the parts of a graph that a nonterminal derives.
//!
//! An *occurrence* is a set of whole bridges at its ports (see [`split`](crate::split)). So the `hunt` takes one edge
//! after another as a *seed*, and lets a `region` grow from it in every way that leaves few enough nodes open. At each
//! such choice of ports the `judge` tells which of the largest `subsets` of the bridges there are derived.
//!
//! Once all occurrences with an edge are known, it is *closed*, and no later region may have it. The `terrain` keeps track
//! of that. Last, the `matches` are chosen from the occurrences.

mod excerpt;
mod hunt;
mod judge;
mod matches;
mod region;
mod subsets;
mod terrain;

use crate::parser::Parser;
use alloc::vec::Vec;
use hrg_runtime::derivation::RuleInfo;
use hrg_runtime::{Derivation, Input, ParseError};
use {hunt::Hunt, judge::Judge, terrain::Terrain};

impl Parser {
    /// The matches of a program that was made for finding, in the order of their earliest edges. They share no edge, none
    /// lies in a larger occurrence, and no other such occurrence could be added.
    ///
    /// # Errors
    /// If the budget runs out, or an edge has a node that does not exist.
    pub fn find<'g, R>(
        &mut self,
        input: &impl Input,
        rules: &'g [RuleInfo],
    ) -> Result<Vec<Derivation<'g, R>>, ParseError> {
        let meter = &mut self.meter(input);
        let study = self.study(input, meter)?;
        let mut terrain = Terrain::new(input, &study)?;
        let mut judge = Judge::new(self, input, &study);
        let mut hunt = Hunt::new(&study, &mut terrain, &mut judge, meter);
        let matches = hunt.run().map_err(|spent| hunt.explain(spent, input))?;
        let derive = |found| judge.derive(found, &terrain, meter).map(|(tape, root)| tape.finish(root, rules));
        matches.iter().map(derive).collect()
    }
}
