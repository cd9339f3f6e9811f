//! The search: top-down, depth first, with every call made once and its results shared.
//!
//! A match knows only the boundary of what it has read: for each node of its rule, which tentacles are used. That is
//! enough to be exact. A rule's new node is closed only when each tentacle of its image has been read exactly once, so a
//! finished derivation *covers* the input, in the sense of topology: it lies over each component a whole number of
//! times. It is the input itself if that number is one, which for a connected input follows from the number of edges,
//! and otherwise from the world's one tentacle for each component.

mod calls;
mod checks;
mod joins;
mod memo;
mod reading;
mod rules;
mod shapes;
mod state;
mod subsets;

pub(super) use state::Chart;

use super::incidence::Incidence;
use super::plan::{Check, Plan, Step};
use super::rejection::Misses;
use crate::budget::{Exhausted, Meter};
use crate::forest::Piece;
use alloc::vec::Vec;
use state::{Head, Resume, Slot, Task};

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

pub(super) struct Search<'a> {
    plan: &'a Plan,
    first_kind: &'a [u32],
    graph: &'a Incidence,
    pub chart: Chart,
    goal: Goal,
    /// The match in hand.
    head: Head,
    slots: Vec<Slot>,
    /// The ports of the next call or jump.
    scratch: Vec<Slot>,
    /// Work that is not charged to the meter yet.
    work: u64,
    /// The derivations of the whole input.
    pub root: Option<Piece>,
    misses: Misses,
    /// The failed checks among the misses, which are put into words only if the search fails.
    failed: Vec<(u32, Slot, &'a Check)>,
}

/// What the match in hand does next.
#[derive(Clone, Copy)]
enum Next {
    Go(Resume),
    /// It has failed, or waits.
    Stop,
}

impl<'a> Search<'a> {
    pub fn new(plan: &'a Plan, first_kind: &'a [u32], graph: &'a Incidence, mut chart: Chart, goal: Goal) -> Self {
        chart.reset(graph.edge_count() as usize, plan.lists);
        chart.shapes.find(graph, &plan.sets);
        let (head, (slots, scratch, misses, failed)) = (Head::start(0, 0), Default::default());
        let mut search =
            Self { plan, first_kind, graph, chart, goal, head, slots, scratch, work: 0, root: None, misses, failed };
        let world = search.with_node(Slot::NEW, graph.world());
        search.scratch.extend(plan.world.then_some(world));
        search.find_call(0);
        // No waiter made this call, so there is none to release.
        search.chart.calls[0].tasks = u32::MAX;
        if let Next::Go(resume) = search.begin(0, 0) {
            search.save(resume);
        }
        search
    }

    /// Searches until it is done, and then returns true, or until the meter passes `pause` steps.
    pub fn run(&mut self, meter: &mut Meter, pause: u64) -> Result<bool, Exhausted> {
        let mut next = Next::Stop;
        loop {
            self.work += 1;
            if self.work >= AUDIT_INTERVAL {
                self.audit(meter)?;
                if meter.steps() > pause {
                    if let Next::Go(resume) = next {
                        self.save(resume);
                    }
                    return Ok(false);
                }
            }
            next = match next {
                Next::Go(Resume::Step { from }) => self.step(from),
                Next::Go(Resume::Rules { procedure, from }) => self.enter(procedure, from),
                Next::Stop => match self.chart.tasks.pop() {
                    Some(Task::Saved(resume)) => self.restore(resume),
                    Some(Task::Results { waiter, result, grouped }) => self.offer_results(waiter, result, grouped),
                    Some(Task::Waiters { waiter, result }) => self.offer_to_waiters(waiter, result),
                    None => return self.audit(meter).map(|()| true),
                },
            };
        }
    }

    fn audit(&mut self, meter: &mut Meter) -> Result<(), Exhausted> {
        meter.work(core::mem::take(&mut self.work))?;
        meter.memory(self.chart.bytes() + self.graph.bytes())
    }

    #[inline]
    fn step(&mut self, from: u32) -> Next {
        let plan = self.plan;
        match &plan.steps[self.head.step as usize] {
            Step::Read { label, arity, arguments, scan } => self.read(*label, arguments, *arity, *scan, from),
            Step::Call(site) => self.call(site),
            Step::Guess { check, only_if_few, scan } => self.guess(check, *only_if_few, *scan, from),
            Step::Merge => {
                let fresh = self.visit(self.head.step);
                self.proceed_if(fresh)
            }
            Step::Jump { procedure, sources, advances } => self.jump(*procedure, sources, *advances),
            Step::Finish => self.finish(),
        }
    }

    #[inline]
    fn proceed_if(&mut self, condition: bool) -> Next {
        self.head.step += 1;
        if condition { Next::Go(Resume::Step { from: 0 }) } else { Next::Stop }
    }

    /// Leaves a copy of the match in hand to be resumed later.
    #[inline]
    fn save(&mut self, resume: Resume) {
        self.head.forked = true;
        self.chart.tasks.push(Task::Saved(resume));
        self.chart.saved.push((self.head, self.chart.saved_slots.len() as u32));
        self.chart.saved_slots.extend_from_slice(&self.slots);
    }

    #[inline]
    fn restore(&mut self, resume: Resume) -> Next {
        let Some((head, start)) = self.chart.saved.pop() else { return Next::Stop };
        self.head = head;
        self.slots.clear();
        self.slots.extend_from_slice(&self.chart.saved_slots[start as usize..]);
        self.chart.saved_slots.truncate(start as usize);
        Next::Go(resume)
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
    fn add_to_item(&mut self, piece: Piece) {
        if let Some(item) = piece.as_item().filter(|_| self.goal >= Goal::Best) {
            self.chart.packed.add_pair(item, self.head.trace);
        }
    }

    /// How many edges the match in hand and its first callers have read.
    #[inline]
    fn progress(&self) -> u32 {
        self.head.before.wrapping_add(self.head.extent.edges)
    }
}
