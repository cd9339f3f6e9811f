//! Decides which engine answers.
//!
//! The search goes first, for as long as it gets on at a steady pace. If it stalls, three quick tests look for a plain
//! fault. Then the two engines take ever longer turns, so the answer costs a few times what the better one needs alone.

use crate::budget::{Exhausted, Meter};
use crate::forest::Piece;
use crate::options::{Engines, Purpose, Shortcuts};
use crate::rejection::{self, Explainer};
use crate::search::Search;
use crate::split::{Answer, Splitter, Stop};
use alloc::{boxed::Box, string::ToString};
use hrg_runtime::error::Report;
use hrg_runtime::{Input, ParseError};
use hrg_tables::general::{Plan, Study};

/// The search has stalled when it has taken more steps than these together: at all, for each node and edge of the input,
/// and for each edge that it has come past.
const PATIENCE: u64 = 30_000;
const PATIENCE_PER_ITEM: u64 = 6;
const PATIENCE_PER_PROGRESS: u64 = 60;
/// With a narrow plan the splitter nearly always wins, and a search that takes more steps an edge than these is slower.
/// [`PATIENCE`] is then only the least that the search gets, and is not added.
const NARROW_PATIENCE_PER_PROGRESS: u64 = 32;
/// The search has then also stalled when it has taken this many times the steps after which it last came further, and a
/// few more.
const DOUBT: u64 = 3;
const DOUBT_STEPS: u64 = 10_000;
/// Its turns are then shorter by this factor.
const HANDICAP: u64 = 16;

/// The engine that has accepted, with what it found.
pub(crate) enum Winner<'a> {
    Search(Piece),
    Splitter(Box<Splitter<'a>>),
}

pub(crate) struct Contest<'a, 's, 't> {
    pub search: &'a mut Search<'s>,
    pub meter: &'a mut Meter,
    pub input: &'a dyn Input,
    pub study: &'t Study,
    pub plan: &'s Plan,
    pub purpose: Purpose,
    pub engines: Engines,
    pub shortcuts: Shortcuts,
}

impl<'t> Contest<'_, '_, 't> {
    pub fn run(&mut self) -> Result<Winner<'t>, ParseError> {
        let start = self.meter.steps();
        let first_try = self.run_while_steady();
        if first_try == Ok(true) {
            return self.conclude_search();
        }
        if let Some(report) = self.plain_fault() {
            return Err(report.finish());
        }
        // An engine that runs out of memory drops out, and the other may still do.
        let mut dropout = first_try.err();
        let mut splitter = self.splitter(self.purpose);
        let handicap = if self.is_narrow() { HANDICAP } else { 1 };
        let mut turn = (self.meter.steps() - start).max(PATIENCE);
        loop {
            if let Some(engine) = &mut splitter {
                let is_alone = dropout.is_some() || self.engines == Engines::Splitter;
                match engine.run(self.meter, if is_alone { u64::MAX } else { self.meter.steps().saturating_add(turn) })
                {
                    Ok(None) => {}
                    Ok(Some(Answer::Rejected(nodes))) => return Err(self.unfit(&nodes).finish()),
                    Ok(Some(Answer::Accepted)) if self.purpose < Purpose::All => {
                        return Ok(Winner::Splitter(splitter.expect("it has just answered")));
                    }
                    Err(Stop::Spent(spent)) if dropout.is_some() || matches!(spent, Exhausted::Steps(_)) => {
                        return Err(self.spent(spent, Some(engine)));
                    }
                    Ok(Some(Answer::Accepted)) | Err(_) => splitter = None,
                }
            }
            let pause = if splitter.is_some() { self.meter.steps().saturating_add(turn / handicap) } else { u64::MAX };
            match dropout.map_or_else(|| self.search.run(self.meter, pause), Err) {
                Ok(true) => return self.conclude_search(),
                Ok(false) => {}
                Err(spent @ Exhausted::Bytes(_)) if splitter.is_some() => dropout = Some(spent),
                Err(spent) => return Err(self.spent(spent, splitter.as_deref())),
            }
            turn = turn.saturating_mul(2);
        }
    }

    fn is_narrow(&self) -> bool {
        self.study.split.as_ref().is_some_and(|plan| plan.is_narrow)
    }

    /// Tells whether the search has ended.
    fn run_while_steady(&mut self) -> Result<bool, Exhausted> {
        if self.engines == Engines::Splitter {
            return Ok(false);
        }
        let graph = self.search.graph();
        let items = u64::from(graph.edge_count() + graph.node_count());
        let has_doubts = self.is_narrow() && self.purpose < Purpose::All;
        let start = self.meter.steps();
        loop {
            let earned = |per_progress| PATIENCE_PER_ITEM * items + per_progress * u64::from(self.search.furthest);
            let patience = if has_doubts {
                let needed = self.search.furthest_at.saturating_sub(start).max(items);
                PATIENCE.max(earned(NARROW_PATIENCE_PER_PROGRESS)).min(DOUBT * needed + DOUBT_STEPS)
            } else {
                PATIENCE + earned(PATIENCE_PER_PROGRESS)
            };
            let pause = start + patience;
            if self.meter.steps() > pause {
                return Ok(false);
            }
            if self.search.run(self.meter, pause)? {
                return Ok(true);
            }
        }
    }

    /// The splitter, if it takes part. For a forest it can only tell that there is none.
    fn splitter(&self, purpose: Purpose) -> Option<Box<Splitter<'t>>> {
        let plan = self.study.split.as_ref().filter(|_| self.engines != Engines::Search)?;
        let purpose = if purpose == Purpose::All { Purpose::Verdict } else { purpose };
        Some(Box::new(Splitter::new(plan, self.search.graph(), &self.study.first_kind, purpose, self.shortcuts)))
    }

    /// Either engine may just be in a small part beside the node that holds it up, so both are asked where they are.
    fn spent(&self, spent: Exhausted, splitter: Option<&Splitter<'_>>) -> ParseError {
        let mut nodes = splitter.map(Splitter::nodes_in_hand).unwrap_or_default();
        nodes.extend(self.search.places_in_hand().filter_map(|place| self.search.graph().node(place)));
        rejection::spent(spent.to_string(), nodes, self.search.graph(), self.input).finish()
    }

    fn explainer(&self) -> Explainer<'_> {
        Explainer { study: self.study, sets: &self.plan.sets, graph: self.search.graph(), input: self.input }
    }

    /// Whether the input has several components, although no member has. The search then only serves to say where.
    fn falls_apart(&self) -> bool {
        self.search.graph().components > 1 && !self.plan.world
    }

    fn plain_fault(&mut self) -> Option<Report> {
        let apart = || self.falls_apart().then(|| self.explainer().other_components(None));
        let found = self.explainer().impossible_node().or_else(apart);
        let has_wrong_surplus = self.study.surplus.is_some_and(|surplus| surplus != self.search.graph().surplus());
        found.or_else(|| has_wrong_surplus.then(|| self.what_stopped_the_search()))
    }

    fn what_stopped_the_search(&mut self) -> Report {
        let misses = self.search.take_misses();
        self.explainer().explain(&misses)
    }

    fn unfit(&mut self, nodes: &[u32]) -> Report {
        self.explainer().unfit(nodes).unwrap_or_else(|| self.what_stopped_the_search())
    }

    fn conclude_search(&mut self) -> Result<Winner<'t>, ParseError> {
        let report = match self.search.root {
            Some(_) if self.falls_apart() => self.explainer().other_components(None),
            Some(root) => return Ok(Winner::Search(root)),
            None => self.what_stopped_the_search(),
        };
        Err(report.finish())
    }
}
