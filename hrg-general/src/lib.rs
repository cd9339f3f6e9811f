//! The parser for any graph grammar.
//!
//! A [`Table`] is studied (`study`, `usage`, `cohesion`) and turned into a `plan`, which the `search` follows over the
//! input's `incidence` lists. What it finds goes to `decode`, and what stops it to `rejection`.
//!
//! This crate is a part of `hrg` and has no stable interface of its own. Depend on `hrg` instead.

#![no_std]

extern crate alloc;

pub mod budget;
mod cohesion;
mod decode;
pub mod forest;
mod incidence;
mod kinds;
mod plan;
mod rejection;
mod search;
mod study;
mod table;
mod usage;

pub use table::{Literal, Row, Rule, Table};

use crate::budget::{Budget, Meter};
use crate::forest::{Forest, Item, Piece, Token};
use alloc::{boxed::Box, format, sync::Arc, vec::Vec};
use decode::Decoder;
use hrg_runtime::derivation::RuleInfo;
use hrg_runtime::error::{self, ErrorKind, ParseError, Report};
use hrg_runtime::{Derivation, Input};
use incidence::Incidence;
use plan::{Plan, Read, Step};
use rejection::Explainer;
use search::{Chart, Goal, Search};
use study::Study;

/// The most nodes, edges and tentacles that a forest's 30-bit words can name.
const MAX_SIZE: usize = (1 << 30) - 4;

/// A grammar made ready for parsing.
#[derive(Debug)]
pub struct Program {
    table: Table,
    /// The rules after these turn undirected edges round.
    given_rules: usize,
    study: Option<Arc<Study>>,
    /// Whether any rule has a weight.
    weighted: bool,
    can_swell: bool,
}

impl Program {
    /// Studies a grammar.
    #[must_use]
    pub fn new(mut table: Table) -> Arc<Self> {
        let given_rules = table.rules.len();
        table.direct();
        let weighted = table.rules.iter().any(|rule| rule.log_weight != 0.0);
        Arc::new(Self {
            study: Study::of_grammar(&table).map(Arc::new),
            weighted,
            can_swell: table.can_swell(),
            table,
            given_rules,
        })
    }
}

/// A general parser, which keeps its buffers from graph to graph.
pub struct Parser {
    program: Arc<Program>,
    /// The plan for disconnected inputs, once there has been one.
    world_plan: Option<Arc<Plan>>,
    /// The limits of each parse.
    pub budget: Budget,
    graph: Incidence,
    chart: Chart,
}

impl Clone for Parser {
    fn clone(&self) -> Self {
        Self { budget: self.budget, world_plan: self.world_plan.clone(), ..Self::new(self.program.clone()) }
    }
}

impl core::fmt::Debug for Parser {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Parser").field("budget", &self.budget).finish_non_exhaustive()
    }
}

/// A search that has accepted.
struct Found {
    plan: Arc<Plan>,
    /// Meaningless if only the verdict was asked for.
    root: Item,
    meter: Meter,
}

impl Parser {
    /// A parser with the default budget.
    #[must_use]
    pub fn new(program: Arc<Program>) -> Self {
        Self {
            program,
            world_plan: None,
            budget: Budget::default(),
            graph: Incidence::default(),
            chart: Chart::default(),
        }
    }

    /// Stops at the first derivation.
    ///
    /// # Errors
    /// If there is none, or the budget runs out.
    pub fn recognize(&mut self, input: &impl Input) -> Result<(), ParseError> {
        self.search(input, Goal::Verdict).map(drop)
    }

    /// The best derivation. Where no rule has a weight, that is the first one found.
    ///
    /// # Errors
    /// If there is none, or the budget runs out.
    pub fn derive<'g, R>(
        &mut self,
        input: &impl Input,
        rules: &'g [RuleInfo],
    ) -> Result<Derivation<'g, R>, ParseError> {
        let weighted = self.program.weighted;
        let Found { plan, root, mut meter } = self.search(input, if weighted { Goal::Best } else { Goal::First })?;
        let mut decoder = Decoder::new(&self.program.table, &plan, &self.graph, false);
        // Rules that read nothing can make even the shortest derivation exponential in the grammar.
        let write = |token| {
            decoder.push(token);
            meter.work(1).and_then(|()| meter.memory(2 * decoder.bytes()))
        };
        if weighted {
            forest::best_tokens(&self.chart.packed, root, &plan.log_weights).try_for_each(write)?;
        } else {
            self.chart.packed.spell_last(root).try_for_each(write)?;
        }
        let (tape, root) = decoder.finish(self.program.given_rules);
        Ok(tape.finish(root, rules))
    }

    /// All derivations.
    ///
    /// # Errors
    /// If there is none, or the budget runs out.
    pub fn forest<'g, R>(&mut self, input: &impl Input, rules: &'g [RuleInfo]) -> Result<Forest<'g, R>, ParseError> {
        let Found { plan, root, mut meter } = self.search(input, Goal::All)?;
        if self.program.can_swell {
            // The forest's methods cannot fail, so make sure now that its best derivation can be written.
            let mut tokens = forest::best_tokens(&self.chart.packed, root, &plan.log_weights).enumerate();
            tokens.try_for_each(|(count, _)| meter.work(1).and_then(|()| meter.memory(32 * count)))?;
        }
        let (program, graph, log_weights) = (self.program.clone(), self.graph.for_decoding(), plan.log_weights.clone());
        let decode = move |tokens: &[Token]| {
            let mut decoder = Decoder::new(&program.table, &plan, &graph, true);
            tokens.iter().for_each(|&token| decoder.push(token));
            decoder.finish(program.given_rules)
        };
        Ok(forest::new(core::mem::take(&mut self.chart.packed), root, log_weights, rules, Box::new(decode)))
    }

    fn load(&mut self, input: &impl Input, meter: &Meter) -> Result<Arc<Study>, ParseError> {
        let table = &self.program.table;
        let widest = table.labels.iter().map(|label| label.arity).fold(1, usize::max);
        let tentacles = || (0..input.edge_count() as u32).map(|edge| input.arity(edge)).sum::<usize>();
        if input.node_count().max(input.edge_count()) > MAX_SIZE
            || (input.edge_count().saturating_mul(widest) > MAX_SIZE && tentacles() > MAX_SIZE)
        {
            let message = format!("the input is too large: the limit is {MAX_SIZE} nodes, edges or ends of edges");
            return Err(Report::new(ErrorKind::TooLarge, message).finish());
        }
        let study = match &self.program.study {
            Some(study) => study.clone(),
            None => {
                self.world_plan = None;
                Arc::new(Study::of_input(table, input, meter)?)
            }
        };
        if self.graph.load(input, &study.labels, &study.usages.first_kind) {
            return Ok(study);
        }
        Err(error::malformed(input, &table.labels).expect("an edge has a label or a node that does not exist"))
    }

    /// The plan for the graph that is loaded, which gets a world if it needs one.
    fn plan(&mut self, study: &Study) -> Arc<Plan> {
        let Study { table, usages, cohesion, plan, .. } = study;
        if self.graph.components <= 1 || cohesion.language_is_connected(table) {
            return plan.clone();
        }
        let plan = self.world_plan.get_or_insert_with(|| Arc::new(study.world_plan()));
        // A component is best tied to the world by the edge with which the plan starts on it.
        let mut ranks: Vec<u32> = alloc::vec![u32::MAX - 1; table.labels.len()];
        for (rank, step) in (0..).zip(&plan.steps) {
            if let Step::Read(Read { label, .. }) = *step {
                ranks[label as usize] = ranks[label as usize].min(rank);
            }
        }
        self.graph.number_components();
        self.graph.add_world(&usages.first_kind, &ranks);
        plan.clone()
    }

    fn search(&mut self, input: &impl Input, goal: Goal) -> Result<Found, ParseError> {
        let meter = Meter::new(self.budget, input.edge_count());
        let study = self.load(input, &meter)?;
        self.search_loaded(input, &study, goal, meter)
    }

    fn search_loaded(
        &mut self,
        input: &dyn Input,
        study: &Study,
        goal: Goal,
        mut meter: Meter,
    ) -> Result<Found, ParseError> {
        let plan = self.plan(study);
        // Such a graph is rejected whatever the search finds, which then only serves to say where.
        let falls_apart = self.graph.components > 1 && !plan.world;
        if falls_apart {
            self.graph.number_components();
        }
        let goal = if falls_apart { Goal::Verdict } else { goal };
        let chart = core::mem::take(&mut self.chart);
        let mut search = Search::new(&plan, &study.usages.first_kind, &mut self.graph, chart, goal);
        let root = conclude(&mut search, &mut meter, study, input, falls_apart);
        self.chart = search.chart;
        Ok(Found { root: root?.as_item().unwrap_or(Item(0)), plan, meter })
    }
}

/// Runs a search to its verdict. One that takes more than a few steps an edge pauses for two quick tests.
fn conclude(
    search: &mut Search<'_>,
    meter: &mut Meter,
    study: &Study,
    input: &dyn Input,
    falls_apart: bool,
) -> Result<Piece, ParseError> {
    let patience = 10_000 + 30 * u64::from(search.graph.edge_count() + search.graph.node_count());
    let first_try = search.run(meter, patience);
    if first_try != Ok(true) {
        let explainer = Explainer::new(study, search.plan, search.graph, input);
        let apart = || falls_apart.then(|| explainer.other_components(u32::MAX));
        if let Some(report) = explainer.impossible_node().or_else(apart) {
            return Err(report.finish());
        }
        first_try?;
        search.run(meter, u64::MAX)?;
    }
    let found = search.root.ok_or_else(|| search.take_misses());
    let explainer = Explainer::new(study, search.plan, search.graph, input);
    match found {
        Ok(_) if falls_apart => Err(explainer.other_components(u32::MAX).finish()),
        found => found.map_err(|misses| explainer.explain(&misses).finish()),
    }
}
