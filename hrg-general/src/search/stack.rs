//! The match in hand, and below it the waiters.
//!
//! A match that calls stays where it is as a waiter, and the call starts above it. If the call settles, the waiter is
//! on top again. Any other result wakes a copy.

use super::cells::{Address, Cell, Cells};
use super::records::{CallId, Gate, Waiter, WaiterId};
use super::slot::Slot;
use crate::forest::Piece;
use hrg_runtime::ids::NONE;
use hrg_tables::general::{Plan, Site, Step, StepId};

/// A match without its slots.
#[derive(Clone, Copy, Debug)]
pub(super) struct Head {
    pub call: CallId,
    pub step: StepId,
    /// What it has derived, beyond what its slots say: how many edges, and how many nodes without one.
    pub edges: u32,
    pub isolated: u32,
    /// The least of those edges, or [`NONE`].
    pub least: u32,
    /// In a repetition, the next round without a pivot may have no edge below this.
    pub floor: u32,
    /// The tokens so far.
    pub trace: [Piece; 2],
    /// Whether another match may have parted from this one since it was last compared with the others.
    pub forked: bool,
}

impl Head {
    #[inline]
    pub fn start(call: CallId) -> Self {
        let trace = [Piece::NOTHING; 2];
        Self { call, step: StepId(0), edges: 0, isolated: 0, least: NONE, floor: 0, trace, forked: false }
    }

    #[inline(always)]
    pub fn advance(&mut self) {
        self.step.0 += 1;
    }
}

pub(super) struct Stack {
    pub cells: Cells,
    /// Where the slots of the match in hand start. They reach to the top.
    base: u32,
    pub head: Head,
}

impl Stack {
    pub fn new(mut cells: Cells) -> Self {
        cells.cut(0);
        Self { cells, base: 0, head: Head::start(CallId::ROOT) }
    }

    #[inline(always)]
    pub fn slot(&self, index: usize) -> Slot {
        Slot::from_cell(self.cells.0[self.base as usize + index])
    }

    #[inline(always)]
    pub fn set_slot(&mut self, index: usize, slot: Slot) {
        self.cells.0[self.base as usize + index] = slot.cell();
    }

    #[inline(always)]
    pub fn slots(&self) -> impl DoubleEndedIterator<Item = Slot> {
        self.all().iter().map(|&cell| Slot::from_cell(cell))
    }

    /// The slots as cells.
    #[inline(always)]
    pub fn all(&self) -> &[Cell] {
        self.cells.from(self.base)
    }

    #[inline(always)]
    pub fn first(&self, count: usize) -> &[Cell] {
        self.cells.run(self.base, count)
    }

    /// Takes another match in hand.
    #[inline(always)]
    pub fn replace(&mut self, head: Head, slots: &[Cell]) {
        self.head = head;
        self.cells.cut(self.base);
        self.cells.extend(slots);
    }

    /// Adds new slots to the match in hand until it has so many.
    #[inline(always)]
    pub fn widen(&mut self, slots: usize) {
        while self.cells.0.len() < self.base as usize + slots {
            self.cells.0.push(Slot::NEW.cell());
        }
    }

    /// Keeps so many slots, of which the last come from the slots `sources`.
    #[inline(always)]
    pub fn shift(&mut self, slots: usize, sources: &[usize]) {
        let base = self.base as usize;
        let end = base + slots;
        let cells = &mut self.cells.0;
        match *sources {
            [] => {}
            [first] => cells[end - 1] = cells[base + first],
            [first, second] => [cells[end - 2], cells[end - 1]] = [cells[base + first], cells[base + second]],
            _ => {
                // A source may be the slot of another moved port, so they all go by way of the top.
                let top = cells.len();
                sources.iter().for_each(|&source| cells.push(cells[base + source]));
                cells.copy_within(top.., end - sources.len());
            }
        }
        cells.truncate(end);
    }

    /// The name that the match in hand will have as a waiter.
    #[inline(always)]
    pub fn next_waiter(&self, site: &Site) -> WaiterId {
        WaiterId(self.base + site.kept as u32 + u32::from(site.round))
    }

    /// Makes the match in hand a waiter.
    #[inline(always)]
    pub fn wait(&mut self, site: &Site, gate: Gate, earlier: WaiterId) {
        let Head { call, step, edges, isolated, least, floor, trace, forked } = self.head;
        self.cells.cut(self.base + site.kept as u32);
        if site.round {
            self.cells.0.push(floor.into());
        }
        self.cells.push(Waiter {
            call,
            step,
            edges,
            isolated,
            least,
            piece: trace[0],
            gate: gate.with_fork(forked),
            earlier,
        });
        self.base = self.cells.top();
    }

    /// Whether a waiter is the last on the stack, and the only one of its call.
    #[inline(always)]
    pub fn is_alone(&self, waiter: WaiterId) -> bool {
        self.base == waiter.end() && self.cells.get(waiter).earlier == WaiterId::NONE
    }

    /// Makes a waiter's head that of the match in hand. Gives the call at which it stands, and where its slots start.
    #[inline(always)]
    fn wake_head<'a>(&mut self, waiter: WaiterId, plan: &'a Plan) -> (&'a Site, u32) {
        let waiting @ Waiter { call, step, edges, isolated, least, piece, gate, .. } = self.cells.get(waiter);
        let site = site(waiting, plan);
        let end = waiter.0 - u32::from(site.round);
        let floor = if site.round { self.cells.0[end as usize] as u32 } else { 0 };
        self.head =
            Head { call, step, edges, isolated, least, floor, trace: [piece, Piece::NOTHING], forked: gate.has_fork() };
        (site, end - site.kept as u32)
    }

    /// Makes a copy of a waiter the match in hand.
    #[inline(always)]
    pub fn wake<'a>(&mut self, waiter: WaiterId, plan: &'a Plan) -> &'a Site {
        let (site, start) = self.wake_head(waiter, plan);
        self.cells.cut(self.base);
        for at in start as usize..start as usize + site.kept {
            self.cells.0.push(self.cells.0[at]);
        }
        self.widen(site.slots);
        site
    }

    /// Makes the last waiter itself the match in hand.
    #[inline(always)]
    pub fn release<'a>(&mut self, waiter: WaiterId, plan: &'a Plan) -> &'a Site {
        let (site, start) = self.wake_head(waiter, plan);
        self.base = start;
        self.cells.cut(start + site.kept as u32);
        self.widen(site.slots);
        site
    }
}

/// The call at which a waiter stands.
#[inline(always)]
fn site(waiter: Waiter, plan: &Plan) -> &Site {
    let Step::Call(site) = &plan.steps[waiter.step.index()] else { unreachable!("a waiter stands at a call") };
    site
}
