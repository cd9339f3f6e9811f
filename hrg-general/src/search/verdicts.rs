//! Which rules the ports allow. For one port that depends only on the shape of its node and the state of its slot, and a
//! graph of any size has few of those. So as a short cut, the answers are remembered.

use super::cells::cell;
use super::hand::Hand;
use super::nodes::Nodes;
use super::slot::Slot;
use hrg_tables::general::Entry;

/// How many rules are checked at once.
pub(super) const BATCH: usize = u32::BITS as usize;
const LINE_BITS: u32 = 8;
const CHECKS_PER_STEP: usize = 8;

/// A cache, in which each question has one line.
pub(super) struct Verdicts([Verdict; 1 << LINE_BITS]);

#[derive(Clone, Copy)]
struct Verdict {
    /// The row and the state, which for a hub are those of its likeness.
    looks: u64,
    /// The number of the first rule's check of the port.
    check: u32,
    allowed: u32,
}

const UNASKED: Verdict = Verdict { looks: u64::MAX, check: u32::MAX, allowed: u32::MAX };

impl Default for Verdicts {
    fn default() -> Self {
        Self([UNASKED; 1 << LINE_BITS])
    }
}

/// A bit for each rule of a batch that is not empty.
#[inline(always)]
pub(super) fn every(batch: &[Entry]) -> u32 {
    u32::MAX >> (BATCH - batch.len())
}

#[inline(always)]
fn looks(nodes: &Nodes<'_>, slot: Slot) -> u64 {
    let like = if slot.has_masks() { Some((nodes.shape(slot.place), slot)) } else { nodes.likeness(slot) };
    like.map_or(UNASKED.looks, |(row, slot)| cell(row.0, slot.state))
}

impl Verdicts {
    #[inline(always)]
    fn line(&mut self, looks: u64, check: u32) -> &mut Verdict {
        /// Moves the check's number past the bits that rows mostly have.
        const CHECK_SHIFT: u32 = 20;
        const FACTOR: u64 = 0xBF58_476D_1CE4_E5B9;
        let hash = (looks ^ u64::from(check) << CHECK_SHIFT).wrapping_mul(FACTOR);
        &mut self.0[(hash >> (u64::BITS - LINE_BITS)) as usize]
    }

    /// A bit for each rule of a batch whose checks the match in hand passes.
    #[inline(always)]
    pub fn allowed(&mut self, hand: &mut Hand<'_>, batch: &[Entry]) -> u32 {
        let Some(first) = batch.first() else { return 0 };
        let mut allowed = every(batch);
        for (port, check) in first.checks.iter().enumerate() {
            allowed &= self.allowed_by(hand, hand.slot(check.slot), port, batch);
        }
        allowed
    }

    /// The same for one port, of a batch that is not empty. An unknown port sets all bits.
    #[inline(always)]
    pub fn allowed_by(&mut self, hand: &mut Hand<'_>, slot: Slot, port: usize, batch: &[Entry]) -> u32 {
        if !slot.is_known() {
            return u32::MAX;
        }
        let looks = looks(&hand.nodes, slot);
        let check = batch[0].first_check + port as u32;
        let verdict = *self.line(looks, check);
        if verdict.looks == looks && verdict.check == check {
            verdict.allowed
        } else {
            self.judge(hand, slot, batch, check)
        }
    }

    /// The rules of a batch that one port allows.
    #[inline(never)]
    fn judge(&mut self, hand: &mut Hand<'_>, slot: Slot, batch: &[Entry], check: u32) -> u32 {
        let port = (check - batch[0].first_check) as usize;
        let allowed = batch
            .iter()
            .rfold(0, |allowed, entry| allowed << 1 | u32::from(hand.nodes.fits(slot, &entry.checks[port])));
        hand.work += (batch.len() / CHECKS_PER_STEP) as u64;
        let counts = |entry: &Entry| entry.checks[port].counts(slot.is_owed());
        let looks = looks(&hand.nodes, slot);
        let follows_from_looks = slot.has_masks() || (looks != UNASKED.looks && !batch.iter().any(counts));
        if follows_from_looks && hand.shortcuts.verdicts {
            *self.line(looks, check) = Verdict { looks, check, allowed };
        }
        allowed
    }
}
