//! How a pass ends without a derivation, and the charge for work that can end it.

use hrg_general::budget::{Exhausted, Meter};

use super::components::Clash;

/// Why a pass found no derivation.
#[derive(Debug)]
pub(super) enum Stop {
    /// No reading goes on at this position.
    Stuck(usize),
    /// A reading of the whole sentence has this fault, and none is free of faults.
    Clash {
        clash: Clash,
        /// Whether there is no other reading.
        sole: bool,
    },
    Exhausted(Exhausted),
}

impl From<Exhausted> for Stop {
    fn from(exhausted: Exhausted) -> Self {
        Self::Exhausted(exhausted)
    }
}

/// Charges for `steps` of work, with `bytes` of memory held.
#[inline]
pub(super) fn charge(meter: &mut Meter, steps: usize, bytes: usize) -> Result<(), Exhausted> {
    meter.work(steps as u64)?;
    meter.memory(bytes)
}
