//! Rules out a rule before it starts, by following its first edges from one port to see whether they reach another.
//!
//! The end of a recursion between two known nodes is such a rule, and would otherwise be tried in every round.

use super::Search;
use super::slot::Slot;
use crate::plan::Probe;
use crate::rejection::Miss;

impl Search<'_> {
    /// Whether the rule is sure to fail, which is then noted.
    #[inline(never)]
    pub(super) fn falls_short(&mut self, probe: &Probe) -> bool {
        let (mut here, end) = (self.slot(probe.from), self.slot(probe.to));
        for (read, hop) in (0..).zip(&probe.hops) {
            let candidates = if here.has_masks() && end.is_known() { self.unused(here, hop.kinds) } else { u32::MAX };
            if candidates & candidates.wrapping_sub(1) != 0 {
                return false;
            }
            let is_last = read as usize + 1 == probe.hops.len();
            if candidates == 0 {
                if is_last {
                    self.misses
                        .note(self.progress().wrapping_add(read), Miss::Lacks { place: here.place, kinds: hop.kinds });
                }
                return is_last;
            }
            let next = self.tentacle(here, candidates.trailing_zeros()).next.place;
            if is_last && next != end.place {
                let places = if hop.backwards { [end.place, here.place] } else { [here.place, end.place] };
                self.misses.note_edge(self.progress().wrapping_add(read), hop.label, places.into_iter());
                return true;
            }
            here = self.with_place(Slot::NEW, next);
        }
        false
    }
}
