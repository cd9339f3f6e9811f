//! The loop of the search: a step of the match in hand while that goes on, and else the latest task.

use super::backlog::{Backlog, Task};
use super::cells::Cells;
use super::chart::Chart;
use super::hand::Hand;
use super::ledgers::Ledgers;
use super::nodes::Nodes;
use super::records::Point;
use super::scans::Scans;
use super::shapes::Shapes;
use super::stack::Stack;
use super::verdicts::Verdicts;
use super::{calls, joins, reading, results, rules};
use crate::budget::{Exhausted, Meter};
use crate::forest::{Packed, Piece};
use crate::incidence::{Incidence, Place};
use crate::misses::Misses;
use crate::options::{Purpose, Shortcuts};
use alloc::vec::Vec;
use core::mem::take;
use hrg_tables::general::{Plan, Step};

/// Memory is measured after this much work.
const AUDIT_INTERVAL: u64 = 256;
/// A search with more bytes than these, in all and for each edge, mostly waits for memory. Its steps count so many times.
const BLOAT: usize = 16 << 20;
const BLOAT_PER_EDGE: usize = 16 << 10;
const BLOATED_STEP: u64 = 5;
/// The cells that a typical search needs for each edge.
const CHART_CELLS: usize = 40;
const STACK_CELLS: usize = 20;

/// The memory that one search hands on to the next.
#[derive(Default)]
pub(crate) struct Buffers {
    shapes: Shapes,
    stack: Cells,
    backlog: Backlog,
    chart: Chart,
    /// The derivations that the latest search has found.
    pub packed: Packed,
}

pub(crate) struct Search<'a> {
    hand: Hand<'a>,
    scans: Scans,
    verdicts: Verdicts,
    ledgers: Ledgers,
    /// Whether the match in hand goes on after a pause.
    going: bool,
    /// The most edges that a match was seen to have read, and the meter's steps at that time.
    pub furthest: u32,
    pub furthest_at: u64,
    /// The derivations of the whole input.
    pub root: Option<Piece>,
}

impl<'a> Search<'a> {
    pub fn new(
        plan: &'a Plan,
        first_kind: &'a [u32],
        graph: &'a mut Incidence,
        buffers: Buffers,
        purpose: Purpose,
        shortcuts: Shortcuts,
    ) -> Self {
        let Buffers { shapes, stack, mut backlog, mut chart, mut packed } = buffers;
        backlog.clear();
        chart.clear();
        packed.clear();
        let mut hand = Hand {
            plan,
            first_kind,
            purpose,
            shortcuts,
            nodes: Nodes::new(graph, &plan.sets, shapes),
            stack: Stack::new(stack),
            backlog,
            chart,
            packed,
            misses: Misses::default(),
            failed: Vec::new(),
            work: 0,
        };
        let mut verdicts = Verdicts::default();
        let going = calls::call_root(&mut hand, &mut verdicts);
        Self {
            hand,
            scans: Scans::new(plan.lists),
            verdicts,
            ledgers: Ledgers::default(),
            going,
            furthest: 0,
            furthest_at: 0,
            root: None,
        }
    }

    pub fn into_buffers(self) -> Buffers {
        let Hand { nodes, stack, backlog, chart, packed, .. } = self.hand;
        Buffers { shapes: nodes.shapes, stack: stack.cells, backlog, chart, packed }
    }

    pub fn graph(&self) -> &Incidence {
        self.hand.nodes.graph
    }

    /// The nodes at which it is working, among other places.
    pub fn places_in_hand(&self) -> impl Iterator<Item = Place> {
        self.hand.stack.slots().map(|slot| slot.place)
    }

    /// Searches until it is done, and then returns true, or until the meter passes `pause` steps.
    pub fn run(&mut self, meter: &mut Meter, pause: u64) -> Result<bool, Exhausted> {
        let mut going = self.going;
        loop {
            self.hand.work += 1;
            if self.hand.work >= AUDIT_INTERVAL {
                self.audit(meter)?;
                if meter.steps() > pause {
                    self.going = going;
                    return Ok(false);
                }
            }
            if going {
                going = self.step(0);
                continue;
            }
            let hand = &mut self.hand;
            going = match hand.backlog.tasks.pop() {
                Some(Task::Rules { origin, rules, traces }) => {
                    rules::resume(hand, &mut self.verdicts, origin, rules, traces)
                }
                Some(Task::Step { from, traces }) => {
                    hand.backlog.restore(&mut hand.stack);
                    hand.resume_after(traces);
                    self.step(from)
                }
                Some(Task::Results { waiter, result, group }) => {
                    joins::offer_results(hand, &mut self.ledgers, waiter, result, group)
                }
                Some(Task::Waiters { waiter, result, group }) => {
                    joins::offer_to_waiters(hand, &mut self.ledgers, waiter, result, group)
                }
                None => return self.audit(meter).map(|()| true),
            };
        }
    }

    /// What stopped the matches that came furthest.
    pub fn take_misses(&mut self) -> Misses {
        let hand = &mut self.hand;
        calls::note_lonely_groups(hand);
        for (progress, slot, check) in take(&mut hand.failed) {
            if let Some(miss) = hand.nodes.misfit(slot, check) {
                hand.misses.note(progress, miss);
            }
        }
        take(&mut hand.misses)
    }

    /// Takes the next step, with its candidates from `from` on.
    #[inline(always)]
    fn step(&mut self, from: u32) -> bool {
        let hand = &mut self.hand;
        let at = hand.stack.head.step;
        match &hand.plan.steps[at.index()] {
            Step::Read(read) => reading::read(hand, &mut self.scans, read, from),
            Step::Call(site) => calls::call(hand, &mut self.verdicts, &mut self.ledgers, site),
            Step::Guess(guess) => self.scans.guess(hand, guess, from),
            Step::Merge(kept) => {
                hand.stack.head.advance();
                rules::visit(hand, Point::merge(at), *kept).is_some()
            }
            Step::Jump(jump) => rules::jump(hand, &mut self.verdicts, jump),
            Step::Finish(ports) => results::finish(hand, &mut self.ledgers, *ports, &mut self.root),
        }
    }

    #[inline(never)]
    fn audit(&mut self, meter: &mut Meter) -> Result<(), Exhausted> {
        let hand = &mut self.hand;
        let edges = hand.nodes.edges;
        let matches = hand.chart.bytes() + hand.stack.cells.bytes() + hand.backlog.bytes() + self.ledgers.bytes();
        let bytes = matches + hand.packed.bytes() + hand.nodes.shapes.bytes() + hand.nodes.graph.bytes();
        let is_bloated =
            hand.purpose < Purpose::All && bytes > BLOAT_PER_EDGE.saturating_mul(edges as usize).max(BLOAT);
        meter.work(take(&mut hand.work) * if is_bloated { BLOATED_STEP } else { 1 })?;
        let progress = hand.progress().min(edges);
        if progress > self.furthest {
            self.furthest = progress;
            self.furthest_at = meter.steps();
        }
        hand.chart.table.make_room(CHART_CELLS, edges as usize, meter.byte_limit() / 2);
        hand.stack.cells.make_room(STACK_CELLS, edges as usize, meter.byte_limit() / 2);
        meter.memory(bytes)
    }
}
