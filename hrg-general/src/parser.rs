//! The parser as generated code and loaded grammars use it.

use crate::budget::{Budget, Exhausted, Meter};
use crate::contest::{Contest, Winner};
use crate::decode::Decoder;
use crate::forest::{self, Forest, Item, Token};
use crate::incidence::Incidence;
use crate::mismatch;
use crate::options::{Engines, Purpose, Shortcuts};
use crate::search::{Buffers, Search};
use alloc::{boxed::Box, format, sync::Arc, vec, vec::Vec};
use core::mem::take;
use hrg_runtime::derivation::{Part, RuleInfo, Tape};
use hrg_runtime::error::{self, ErrorKind, ParseError, Report};
use hrg_runtime::{Derivation, Input};
use hrg_tables::general::{Plan, Program, Read, Step, Study};

/// The most nodes, edges and tentacles that a forest's 30-bit words can name.
const MAX_SIZE: usize = (1 << 30) - 4;
/// About what a token takes once it is written on a tape.
const BYTES_PER_TOKEN: usize = 32;

/// A general parser, which keeps its buffers from graph to graph.
pub struct Parser {
    program: Arc<Program>,
    /// The limits of each parse.
    pub budget: Budget,
    /// For tests.
    pub engines: Engines,
    /// For tests.
    pub shortcuts: Shortcuts,
    graph: Incidence,
    buffers: Buffers,
}

impl Clone for Parser {
    fn clone(&self) -> Self {
        Self {
            budget: self.budget,
            engines: self.engines,
            shortcuts: self.shortcuts,
            ..Self::new(self.program.clone())
        }
    }
}

impl core::fmt::Debug for Parser {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Parser").field("budget", &self.budget).finish_non_exhaustive()
    }
}

/// A graph that is loaded, with the plans for it.
struct Loaded {
    study: Arc<Study>,
    plan: Arc<Plan>,
}

impl Parser {
    /// A parser with the default budget.
    #[must_use]
    pub fn new(program: Arc<Program>) -> Self {
        Self {
            program,
            budget: Budget::default(),
            engines: Engines::default(),
            shortcuts: Shortcuts::default(),
            graph: Incidence::default(),
            buffers: Buffers::default(),
        }
    }

    /// Stops at the first derivation.
    ///
    /// # Errors
    /// If there is none, or the budget runs out.
    pub fn recognize(&mut self, input: &impl Input) -> Result<(), ParseError> {
        let meter = &mut self.meter(input);
        self.recognize_within(input, meter).map_err(|error| self.look_closer(error, input, meter))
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
        let meter = &mut self.meter(input);
        let (tape, root) = self.derive_within(input, meter).map_err(|error| self.look_closer(error, input, meter))?;
        Ok(tape.finish(root, rules))
    }

    /// All derivations.
    ///
    /// # Errors
    /// If there is none, or the budget runs out.
    pub fn forest<'g, R>(&mut self, input: &impl Input, rules: &'g [RuleInfo]) -> Result<Forest<'g, R>, ParseError> {
        // The forest of a small graph may rightly be large.
        let meter = &mut Meter::new(self.budget, input.edge_count());
        let loaded = self.load(input, meter)?;
        let plan = loaded.plan.clone();
        let root = self.find_all(input, loaded, meter).map_err(|error| self.look_closer(error, input, meter))?;
        let log_weights = plan.log_weights[..].into();
        let program = self.program.clone();
        let graph = self.graph.for_decoding();
        let decode = move |tokens: &[Token]| {
            let mut decoder = Decoder::new(&program, &plan, &graph, true);
            tokens.iter().for_each(|&token| decoder.push(token));
            decoder.finish()
        };
        Ok(forest::new(take(&mut self.buffers.packed), root, log_weights, rules, Box::new(decode)))
    }

    /// The error of the graph that is loaded, or a better one if the ends of a block do not match.
    #[cold]
    fn look_closer(&mut self, error: ParseError, input: &dyn Input, meter: &Meter) -> ParseError {
        /// What all tries together may take.
        const STEPS: u64 = 500_000;
        const STEPS_PER_EDGE: u64 = 2_000;
        if !matches!(error.kind(), ErrorKind::MissingEdge | ErrorKind::LeftOverEdges) {
            return error;
        }
        let meter = &mut meter.part(STEPS + STEPS_PER_EDGE * input.edge_count() as u64);
        let suspects = mismatch::suspects(&self.graph);
        mismatch::explain(&suspects, input, |mended| self.recognize_within(mended, meter).is_ok()).unwrap_or(error)
    }

    pub(crate) fn program(&self) -> &Program {
        &self.program
    }

    pub(crate) fn meter(&self, input: &impl Input) -> Meter {
        Meter::for_graph(self.budget, input.edge_count())
    }

    pub(crate) fn recognize_within(&mut self, input: &impl Input, meter: &mut Meter) -> Result<(), ParseError> {
        let Loaded { study, plan } = self.load(input, meter)?;
        self.decide(input, &study, &plan, Purpose::Verdict, meter).map(drop)
    }

    /// Whether a connected input is a member, if the search finds that out in a few steps an edge.
    pub(crate) fn glance(&mut self, input: &impl Input, meter: &mut Meter) -> Result<Option<bool>, ParseError> {
        const STEPS_PER_EDGE: u64 = 16;
        let Loaded { study, plan } = self.load(input, meter)?;
        let pause = meter.steps() + STEPS_PER_EDGE * input.edge_count() as u64;
        let buffers = take(&mut self.buffers);
        let mut search =
            Search::new(&plan, &study.first_kind, &mut self.graph, buffers, Purpose::Verdict, self.shortcuts);
        let verdict = search.run(meter, pause).map(|has_ended| has_ended.then_some(search.root.is_some()));
        self.buffers = search.into_buffers();
        Ok(verdict?)
    }

    pub(crate) fn derive_within(&mut self, input: &impl Input, meter: &mut Meter) -> Result<(Tape, Part), ParseError> {
        let loaded = self.load(input, meter)?;
        self.write_best(input, loaded, meter)
    }

    fn write_best(&mut self, input: &dyn Input, loaded: Loaded, meter: &mut Meter) -> Result<(Tape, Part), ParseError> {
        let Loaded { study, plan } = loaded;
        let is_weighted = self.program.is_weighted;
        let purpose = if is_weighted { Purpose::Best } else { Purpose::First };
        let winner = self.decide(input, &study, &plan, purpose, meter)?;
        let spelled_by = if let Winner::Search(_) = winner { &plan } else { &study.connected };
        let mut decoder = Decoder::new(&self.program, spelled_by, &self.graph, false);
        // Rules that read nothing can make even the shortest derivation exponential in the grammar.
        let mut write = |token, meter: &mut Meter| {
            decoder.push(token);
            meter.work(1).and_then(|()| meter.memory(2 * decoder.bytes()))
        };
        let packed = &self.buffers.packed;
        match winner {
            Winner::Splitter(mut splitter) => splitter.spell(meter, &mut write)?,
            Winner::Search(root) if is_weighted => {
                forest::best_tokens(packed, item(root), &plan.log_weights).try_for_each(|token| write(token, meter))?;
            }
            Winner::Search(root) => packed.spell_last(item(root)).try_for_each(|token| write(token, meter))?,
        }
        Ok(decoder.finish())
    }

    fn find_all(&mut self, input: &dyn Input, loaded: Loaded, meter: &mut Meter) -> Result<Item, ParseError> {
        let Loaded { study, plan } = loaded;
        let Winner::Search(root) = self.decide(input, &study, &plan, Purpose::All, meter)? else {
            unreachable!("only the search finds all derivations")
        };
        if self.program.can_swell {
            // The forest's methods cannot fail, so make sure now that its best derivation can be written.
            for (count, _) in forest::best_tokens(&self.buffers.packed, item(root), &plan.log_weights).enumerate() {
                meter.work(1)?;
                meter.memory(BYTES_PER_TOKEN * count)?;
            }
        }
        Ok(item(root))
    }

    fn load(&mut self, input: &impl Input, meter: &Meter) -> Result<Loaded, ParseError> {
        let study = self.study(input, meter)?;
        if !self.graph.load(input, &study.numbers, &study.first_kind) {
            return Err(error::malformed(input, &self.program.labels)
                .expect("an edge has a label or a node that does not exist"));
        }
        Ok(Loaded { plan: self.plan(&study), study })
    }

    /// The study for an input that is not too large.
    pub(crate) fn study(&self, input: &dyn Input, meter: &Meter) -> Result<Arc<Study>, ParseError> {
        let labels = &self.program.labels;
        let edges = 0..input.edge_count() as u32;
        let widest = labels.iter().map(|label| label.arity).fold(1, usize::max);
        let tentacles = || edges.clone().map(|edge| input.arity(edge)).sum::<usize>();
        if input.node_count().max(input.edge_count()) > MAX_SIZE
            || (input.edge_count().saturating_mul(widest) > MAX_SIZE && tentacles() > MAX_SIZE)
        {
            let message = format!("the input is too large: the limit is {MAX_SIZE} nodes, edges or ends of edges");
            return Err(Report::new(ErrorKind::TooLarge, message).finish());
        }
        let planner = match &self.program.study {
            Ok(study) => return Ok(study.clone()),
            Err(planner) => planner,
        };
        let mut present = vec![false; labels.len()];
        for edge in edges {
            if let Some(is_present) = present.get_mut(input.label(edge) as usize) {
                *is_present = true;
            }
        }
        let room = meter.byte_limit();
        Ok(Arc::new(planner(&present, room).ok_or(Exhausted::Bytes(room as u64))?))
    }

    /// The plan for the graph that is loaded, which gets a world if it needs one.
    fn plan(&mut self, study: &Study) -> Arc<Plan> {
        if self.graph.components <= 1 {
            return study.connected.clone();
        }
        self.graph.number_components();
        let Some(plan) = study.disconnected.as_ref().map(|deferred| deferred.0()) else {
            return study.connected.clone();
        };
        // A component is best tied to the world by the edge with which the plan starts on it.
        let mut ranks: Vec<u32> = vec![u32::MAX - 1; study.labels.len()];
        for (rank, step) in (0..).zip(&plan.steps) {
            if let Step::Read(Read { label, .. }) = *step {
                ranks[label as usize] = ranks[label as usize].min(rank);
            }
        }
        self.graph.add_world(&study.first_kind, &ranks);
        plan
    }

    fn decide<'t>(
        &mut self,
        input: &dyn Input,
        study: &'t Study,
        plan: &Plan,
        purpose: Purpose,
        meter: &mut Meter,
    ) -> Result<Winner<'t>, ParseError> {
        // A graph with more components than any member is rejected whatever the search finds.
        let purpose = if self.graph.components > 1 && !plan.world { Purpose::Verdict } else { purpose };
        let Self { engines, shortcuts, .. } = *self;
        let mut search =
            Search::new(plan, &study.first_kind, &mut self.graph, take(&mut self.buffers), purpose, shortcuts);
        let winner = Contest { search: &mut search, meter, input, study, plan, purpose, engines, shortcuts }.run();
        self.buffers = search.into_buffers();
        winner
    }
}

fn item(root: forest::Piece) -> Item {
    root.as_item().expect("a search for derivations makes an item of each result")
}
