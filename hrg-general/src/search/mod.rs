//! The search: top-down, depth first, with every call made once and its results shared.
//!
//! A match knows only the boundary of what it has read: for each node of its rule, which tentacles are used. That is
//! enough to be exact. A rule's new node is closed only when each tentacle of its image has been read exactly once, so a
//! finished derivation *covers* the input, in the sense of topology: it lies over each component a whole number of
//! times. It is the input itself if that number is one, which for a connected input follows from the number of edges,
//! and otherwise from the world's one tentacle for each component.
//!
//! The loop is here. Its steps are in `rules`, `reading`, `scans`, `calls` and `results`, and `offers` and `joins` carry
//! results back to callers. `ambiguity`, `leaves`, `ledgers`, `probes` and `verdicts` are short cuts, without which the
//! search would find the same.

mod ambiguity;
mod bits;
mod calls;
mod cells;
mod checks;
mod hubs;
mod joins;
mod leaves;
mod ledgers;
mod memo;
mod nodes;
mod offers;
mod pivots;
mod probes;
mod reading;
mod results;
mod rules;
mod scans;
mod shapes;
mod slot;
mod stack;
mod state;
mod verdicts;

pub(super) use state::Chart;

use super::incidence::{Incidence, Place};
use super::plan::{Check, Plan, Step};
use super::rejection::Misses;
use crate::budget::{Exhausted, Meter};
use crate::forest::Piece;
use alloc::vec::Vec;
use hrg_runtime::ids::NONE;
use ledgers::Ledgers;
use slot::Slot;
use state::{Call, Head, Task};
use verdicts::Verdicts;

/// What a search is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Goal {
    /// Whether there is a derivation.
    Verdict,
    /// The first derivation found.
    First,
    /// All derivations, but for the order of a star's rounds and the bracketing of an associative rule.
    Best,
    /// All derivations.
    All,
}

/// Memory is measured after this much work.
const AUDIT_INTERVAL: u64 = 256;

/// A method that moves the match in hand returns whether it goes on. If not, it has failed or waits.
pub(super) struct Search<'a> {
    pub plan: &'a Plan,
    first_kind: &'a [u32],
    pub graph: &'a mut Incidence,
    pub chart: Chart,
    ledgers: Ledgers,
    verdicts: Verdicts,
    goal: Goal,
    /// What the graph says of itself, kept at hand.
    edges: u32,
    isolated: u32,
    void: Place,
    world: Place,
    /// The match in hand, where its slots start on the stack, and whether it goes on after a pause.
    head: Head,
    base: u32,
    going: bool,
    /// Counts the steps at which matches can meet. One that fails before such a step leaves no trace.
    traces: u32,
    /// The latest group that a waiter made.
    awaited: u32,
    /// Work that is not charged to the meter yet.
    work: u64,
    /// The derivations of the whole input.
    pub root: Option<Piece>,
    misses: Misses,
    /// The failed checks among the misses, which are put into words only if the search fails.
    failed: Vec<(u32, Slot, &'a Check)>,
}

impl<'a> Search<'a> {
    pub fn new(plan: &'a Plan, first_kind: &'a [u32], graph: &'a mut Incidence, mut chart: Chart, goal: Goal) -> Self {
        chart.reset(plan.lists);
        chart.shapes.find(graph, &plan.sets);
        let mut search = Self {
            plan,
            first_kind,
            edges: graph.edge_count(),
            isolated: graph.isolated,
            void: graph.void(),
            world: graph.world(),
            graph,
            chart,
            ledgers: Ledgers::default(),
            verdicts: Verdicts::default(),
            goal,
            head: Head::start(0),
            base: 0,
            going: false,
            traces: 0,
            awaited: NONE,
            work: 0,
            root: None,
            misses: Misses::default(),
            failed: Vec::new(),
        };
        search.going = search.call_root();
        search
    }

    /// Searches until it is done, and then returns true, or until the meter passes `pause` steps.
    pub fn run(&mut self, meter: &mut Meter, pause: u64) -> Result<bool, Exhausted> {
        let mut going = self.going;
        loop {
            self.work += 1;
            if self.work >= AUDIT_INTERVAL {
                self.audit(meter)?;
                if meter.steps() > pause {
                    self.going = going;
                    return Ok(false);
                }
            }
            going = if going {
                self.step(0)
            } else {
                match self.chart.tasks.pop() {
                    Some(Task::Rules { origin, rules, traces }) => self.resume_rules(origin, rules, traces),
                    Some(Task::Step { from, traces }) => {
                        self.restore();
                        self.resume_after(traces);
                        self.step(from)
                    }
                    Some(Task::Results { waiter, result, group }) => self.offer_results(waiter, result, group),
                    Some(Task::Waiters { waiter, result, group }) => self.offer_to_waiters(waiter, result, group),
                    None => return self.audit(meter).map(|()| true),
                }
            };
        }
    }

    #[inline(never)]
    fn audit(&mut self, meter: &mut Meter) -> Result<(), Exhausted> {
        meter.work(core::mem::take(&mut self.work))?;
        self.chart.make_room(self.edges as usize, meter.byte_limit());
        meter.memory(self.chart.bytes() + self.ledgers.bytes() + self.graph.bytes())
    }

    /// Takes the next step, with its candidates from `from` on.
    #[inline(always)]
    fn step(&mut self, from: u32) -> bool {
        let plan = self.plan;
        match &plan.steps[self.head.step as usize] {
            Step::Read(read) => self.read(read, from),
            Step::Call(site) => self.call(site),
            Step::Guess { check, only_if_few, scan } => self.guess(check, *only_if_few, *scan, from),
            Step::Merge { kept } => {
                self.head.step += 1;
                self.visit(self.head.step - 1, *kept).is_some()
            }
            Step::Jump { procedure, sources, advances } => self.jump(*procedure as u32, sources, *advances),
            Step::Finish { ports } => self.finish(*ports),
        }
    }

    /// Leaves the step's candidates from this one on for later.
    fn put_off_step(&mut self, from: u32) {
        self.save();
        self.chart.tasks.push(Task::Step { from, traces: self.traces });
        self.head.forked = true;
    }

    #[inline]
    fn leave_trace(&mut self) {
        self.traces = self.traces.wrapping_add(1);
    }

    /// Appends to the tokens of the match in hand.
    #[inline]
    fn spell(&mut self, piece: Piece) {
        if self.goal > Goal::Verdict {
            self.head.trace = [self.chart.packed.join(self.head.trace), piece];
        }
    }

    /// Makes the tokens of the match in hand the first alternative of a new item.
    #[inline]
    fn new_item(&mut self) -> Piece {
        if self.goal == Goal::Verdict {
            return Piece::NOTHING;
        }
        let item = self.chart.packed.item();
        self.chart.packed.add_pair(item, self.head.trace);
        Piece::item(item)
    }

    /// Makes them a further alternative of an item.
    #[inline]
    fn add_to_item(&mut self, piece: u32) {
        if let Some(item) = Piece::from_bits(piece).as_item().filter(|_| self.goal >= Goal::Best) {
            self.chart.packed.add_pair(item, self.head.trace);
        }
    }

    /// How many edges the match in hand and its first callers have read.
    #[inline]
    fn progress(&self) -> u32 {
        self.chart.table.get::<Call>(self.head.call).before.wrapping_add(self.head.edges)
    }
}
