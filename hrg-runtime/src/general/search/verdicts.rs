//! Which rules the ports allow. For one port that depends only on the shape of its node and the state of its slot, and a
//! graph of any size has few of those, so the answers are remembered.

use super::Search;
use super::cells::cell;
use super::slot::Slot;
use crate::general::plan::Entry;
use alloc::boxed::Box;

/// How many rules are checked at once.
pub(super) const BATCH: usize = u32::BITS as usize;
const LINE_BITS: u32 = 9;

/// A cache, in which each question has one line.
#[derive(Debug)]
pub(super) struct Verdicts(Box<[Verdict; 1 << LINE_BITS]>);

#[derive(Clone, Copy, Debug)]
struct Verdict {
    /// The shape and the state.
    looks: u64,
    /// The number of the first rule's check of the port.
    check: u32,
    allowed: u32,
}

const UNASKED: Verdict = Verdict { looks: u64::MAX, check: u32::MAX, allowed: u32::MAX };

impl Default for Verdicts {
    fn default() -> Self {
        Self(Box::new([UNASKED; 1 << LINE_BITS]))
    }
}

impl Verdicts {
    pub fn clear(&mut self) {
        self.0.fill(UNASKED);
    }

    #[inline(always)]
    fn line(&mut self, looks: u64, check: u32) -> &mut Verdict {
        let hash = (looks ^ u64::from(check) << 20).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        &mut self.0[(hash >> (u64::BITS - LINE_BITS)) as usize]
    }
}

impl Search<'_> {
    /// A bit for each rule of a batch whose checks the ports pass.
    #[inline(always)]
    pub(super) fn allowed(&mut self, batch: &[Entry]) -> u32 {
        let Some(first) = batch.first() else { return 0 };
        let mut allowed = u32::MAX >> (BATCH - batch.len());
        for (check, number) in first.checks.iter().zip(first.first_check..) {
            let slot = self.slot(check.slot);
            if slot.is_known() {
                let looks = cell(self.shape(slot.place).0, slot.state);
                let verdict = *self.chart.verdicts.line(looks, number);
                let is_known = (verdict.looks, verdict.check) == (looks, number);
                allowed &= if is_known { verdict.allowed } else { self.judge(slot, batch, number) };
            }
        }
        allowed
    }

    /// The rules of a batch that one port allows.
    #[inline(never)]
    fn judge(&mut self, slot: Slot, batch: &[Entry], check: u32) -> u32 {
        let port = (check - batch[0].first_check) as usize;
        let allowed =
            batch.iter().rfold(0, |allowed, entry| allowed << 1 | u32::from(self.fits(slot, &entry.checks[port])));
        self.work += batch.len() as u64 / 8;
        // A hub seldom has the same set twice, and its number is free again if it was made in vain.
        if slot.has_masks() {
            let looks = cell(self.shape(slot.place).0, slot.state);
            *self.chart.verdicts.line(looks, check) = Verdict { looks, check, allowed };
        }
        allowed
    }
}
