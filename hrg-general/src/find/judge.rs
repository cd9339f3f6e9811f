//! Tells which sets of bridges a part derives.
//!
//! The splitter does that best, since it sorts the bridges and keeps its answers from one choice of ports to the next.
//! Where it cannot, and for the derivation of a match, the edges are parsed as a graph of their own in which a *marker*
//! sits on each port. The start rules of a grammar for finding have those markers.

use super::excerpt::{Excerpt, Selection};
use super::matches::Occurrence;
use super::subsets;
use super::terrain::Terrain;
use crate::budget::{Exhausted, Meter};
use crate::options::{Engines, Purpose};
use crate::parser::Parser;
use crate::split::{Splitter, Stop};
use alloc::{vec, vec::Vec};
use hrg_runtime::derivation::{Part, Tape};
use hrg_runtime::error::{ErrorKind, Report};
use hrg_runtime::{Input, ParseError};
use hrg_tables::general::split::SplitPlan;
use hrg_tables::general::{Pattern, Study};

/// What it costs to begin a parse.
const STEPS_PER_PARSE: u64 = 60;

pub(super) struct Judge<'a> {
    parser: &'a mut Parser,
    input: &'a dyn Input,
    study: &'a Study,
    /// The splitter's plan, while it takes part. It is made when it is first needed.
    plan: Option<&'a SplitPlan>,
    splitter: Option<Splitter<'a>>,
    selection: Selection,
}

impl<'a> Judge<'a> {
    pub fn new(parser: &'a mut Parser, input: &'a dyn Input, study: &'a Study) -> Self {
        let plan = study.split.as_ref().filter(|_| parser.engines != Engines::Search);
        Self { parser, input, study, plan, splitter: None, selection: Selection::default() }
    }

    /// The largest occurrences that are made of some of these bridges, each of which is given by its edges.
    pub fn occurrences(
        &mut self,
        pattern: &Pattern,
        ports: &[u32],
        bridges: &[&[u32]],
        terrain: &Terrain,
        meter: &mut Meter,
    ) -> Result<Vec<Occurrence>, Exhausted> {
        let occurrence = |set: &[usize]| {
            let mut edges: Vec<u32> = set.iter().flat_map(|&bridge| bridges[bridge]).copied().collect();
            edges.sort_unstable();
            Occurrence { edges, ports: ports.to_vec() }
        };
        let is_one_piece = pattern.is_connected && !ports.is_empty();
        if is_one_piece && self.parser.shortcuts.glances {
            let whole = occurrence(&(0..bridges.len()).collect::<Vec<_>>());
            match self.parse(&whole, terrain, meter, |parser, graph, meter| parser.glance(graph, meter))?.flatten() {
                Some(true) => return Ok(vec![whole]),
                Some(false) if bridges.len() == 1 => return Ok(Vec::new()),
                _ => {}
            }
        }
        let new = |plan| {
            let shortcuts = self.parser.shortcuts;
            Splitter::new(plan, &terrain.graph, &self.study.first_kind, Purpose::Verdict, shortcuts).for_parts()
        };
        let sets = match self.plan.filter(|_| is_one_piece) {
            Some(plan) => {
                let splitter = self.splitter.get_or_insert_with(|| new(plan));
                splitter.menu(pattern.symbol, ports, bridges, meter).and_then(|mut menu| {
                    subsets::largest(&menu.sorts(), meter, |set, meter| splitter.derives(&mut menu, set, meter))
                })
            }
            None => {
                let sorts: Vec<_> = (0..bridges.len()).map(|bridge| vec![bridge]).collect();
                subsets::largest(&sorts, meter, |set, meter| {
                    let verdict = self.parse(&occurrence(set), terrain, meter, |parser, graph, meter| {
                        parser.recognize_within(graph, meter)
                    });
                    Ok(verdict?.is_some())
                })
            }
        };
        match sets {
            Ok(sets) => Ok(sets.iter().map(|set| occurrence(set)).collect()),
            Err(Stop::Spent(spent)) => Err(spent),
            Err(Stop::TooManyWays) => {
                self.plan = None;
                self.occurrences(pattern, ports, bridges, terrain, meter)
            }
        }
    }

    /// The best derivation of an occurrence, in terms of the input and without the markers.
    pub fn derive(
        &mut self,
        found: &Occurrence,
        terrain: &Terrain,
        meter: &mut Meter,
    ) -> Result<(Tape, Part), ParseError> {
        let derived = self.parse(found, terrain, meter, |parser, graph, meter| parser.derive_within(graph, meter));
        let (mut tape, root) = derived
            .map_err(|spent| Report::new(ErrorKind::BudgetExceeded, spent.of_finding()).finish())?
            .expect("an occurrence has a derivation");
        // The start rule's record is the last, and its markers are its last parts.
        tape.words.truncate(tape.words.len() - found.ports.len());
        let mut rest = &mut tape.words[..];
        while let [rule, words @ ..] = rest {
            let rule = &self.parser.program().rules[*rule as usize];
            let (nodes, words) = words.split_at_mut(rule.nodes);
            let (parts, words) = words.split_at_mut(rule.literals.len().min(words.len()));
            nodes.iter_mut().for_each(|node| *node = self.selection.nodes[*node as usize]);
            for part in parts {
                *part = Part(*part).as_edge().map_or(*part, |edge| self.selection.edges[edge as usize]);
            }
            rest = words;
        }
        Ok((tape, root))
    }

    /// Parses some edges, with as few nodes that have no edge as it takes. Gives `None` if they are rejected.
    fn parse<T>(
        &mut self,
        Occurrence { edges, ports }: &Occurrence,
        terrain: &Terrain,
        meter: &mut Meter,
        parse: impl Fn(&mut Parser, &Excerpt<'_>, &mut Meter) -> Result<T, ParseError>,
    ) -> Result<Option<T>, Exhausted> {
        let makes_isolated = self.study.descriptions.iter().any(|description| description.fits(&[]));
        let isolated = if makes_isolated { &terrain.isolated[..] } else { &[] };
        let first = self.study.first_marker();
        for count in 0..=isolated.len() {
            meter.work(STEPS_PER_PARSE + (edges.len() + count) as u64)?;
            let originals = edges.iter().map(|&edge| terrain.originals[edge as usize]);
            self.selection.select(self.input, ports.iter().chain(&isolated[..count]).copied(), originals);
            match parse(self.parser, &self.selection.excerpt(self.input, first..first + ports.len() as u32), meter) {
                Ok(result) => return Ok(Some(result)),
                Err(error) if error.is_rejection() => {}
                Err(_) => return Err(meter.limit_reached()),
            }
        }
        Ok(None)
    }
}
