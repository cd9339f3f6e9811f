//! What a match knows about one node of its rule, in one cell.

use super::cells::{Cell, cell};
use crate::incidence::Place;

/// The greatest degree at which a slot has a bit for each tentacle. Nodes with more are hubs.
pub(super) const SMALL: u32 = 25;

/// The tentacles that are read, a bit each.
pub(super) const USED: u32 = (1 << SMALL) - 1;
/// The pivot plus one.
const PIVOT: u32 = 31 << SMALL;
const OWED: u32 = 1 << 30;
/// The node is unknown or a hub. In place of `USED` and `PIVOT`, a hub has the number of a set.
const NO_MASKS: u32 = 1 << 31;
const SET: u32 = USED | PIVOT;

hrg_tables::ids! {
    /// A node with more than [`SMALL`] tentacles.
    HubId;
    /// A set of a hub's tentacles, perhaps with a pivot.
    SubsetId;
}

impl SubsetId {
    /// The empty set of every hub.
    pub const EMPTY: Self = Self(0);
}

/// How the tentacles of a node are kept: by a row of masks, or as those of a hub.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape(pub u32);

impl Shape {
    pub fn of_row(row: usize) -> Self {
        Self(row as u32)
    }

    pub fn of_hub(hub: HubId) -> Self {
        Self(NO_MASKS | hub.0)
    }

    /// Where the masks start.
    #[inline(always)]
    pub fn row(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub fn hub(self) -> HubId {
        HubId(self.0 ^ NO_MASKS)
    }
}

/// A slot has a node or none yet, the node's tentacles that are read, whether it is owed, and perhaps a *pivot*. That is
/// a tentacle that must be read: by the next round of a star if the slot is owed, else by the end of the call.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    /// [`Place::NONE`] while the node is unknown.
    pub place: Place,
    /// From the lowest bit up: [`USED`], [`PIVOT`], [`OWED`] and [`NO_MASKS`]. Only this file takes it apart.
    pub state: u32,
}

impl Slot {
    pub const UNKNOWN: Self = Self { place: Place::NONE, state: NO_MASKS };
    /// A new node of a rule, before it is found.
    pub const NEW: Self = Self { state: NO_MASKS | OWED, ..Self::UNKNOWN };

    #[inline(always)]
    pub fn from_cell(cell: Cell) -> Self {
        Self { place: Place(cell as u32), state: (cell >> 32) as u32 }
    }

    #[inline(always)]
    pub fn cell(self) -> Cell {
        cell(self.place.0, self.state)
    }

    #[inline(always)]
    pub fn is_known(self) -> bool {
        self.place != Place::NONE
    }

    #[inline(always)]
    pub fn has_masks(self) -> bool {
        self.state & NO_MASKS == 0
    }

    #[inline(always)]
    pub fn is_hub(self) -> bool {
        !self.has_masks() && self.is_known()
    }

    /// Whether the match must read every tentacle here of a kind that it can read. Then those that are read include what
    /// the callers have read. A slot that is not owed knows nothing of them, and so its results serve any caller.
    #[inline(always)]
    pub fn is_owed(self) -> bool {
        self.state & OWED != 0
    }

    /// An unknown slot, given its node.
    #[inline(always)]
    pub fn at(self, place: Place, shape: Shape) -> Self {
        Self { place, state: shape.0 & NO_MASKS | self.state & OWED }
    }

    /// A caller's slot with what a result has read at its port, if the slot is unknown, or else both have masks for one
    /// node and do not clash.
    #[inline(always)]
    pub fn joined(self, port: Self) -> Option<Self> {
        if !self.is_known() {
            return Some(Self { state: port.state & !OWED | self.state & OWED, ..port });
        }
        let clash = !port.is_owed() && self.used() & port.used() != 0;
        (self.place == port.place && self.has_masks() && !clash).then(|| self.with_used(port.used()))
    }

    /// The same node, with nothing read and nothing owed.
    #[inline(always)]
    pub fn fresh(self) -> Self {
        Self { state: self.state & NO_MASKS, ..self }
    }

    /// A hub's slot as if the node had masks, with these tentacles read.
    #[inline(always)]
    pub fn with_masks(self, used: u32) -> Self {
        Self { state: self.state & OWED | used, ..self }
    }

    /// For a hub: its set, which also has the pivot.
    #[inline(always)]
    pub fn set(self) -> SubsetId {
        SubsetId(self.state & SET)
    }

    #[inline(always)]
    pub fn with_set(self, set: SubsetId) -> Self {
        Self { state: self.state & !SET | set.0, ..self }
    }
}

/// For slots with masks.
impl Slot {
    #[inline(always)]
    pub fn used(self) -> u32 {
        self.state & USED
    }

    /// Those of some tentacles that are not read.
    #[inline(always)]
    pub fn unused(self, mask: u32) -> u32 {
        mask & !self.state
    }

    #[inline(always)]
    pub fn pivot(self) -> Option<u32> {
        let bits = self.state & PIVOT;
        (bits != 0).then(|| (bits >> SMALL) - 1)
    }

    #[inline(always)]
    pub fn with_pivot(self, pivot: Option<u32>) -> Self {
        Self { state: self.state & !PIVOT | pivot.map_or(0, |pivot| (pivot + 1) << SMALL), ..self }
    }

    /// The slot with these tentacles read as well.
    #[inline(always)]
    pub fn with_used(self, used: u32) -> Self {
        let slot = Self { state: self.state | used, ..self };
        if self.pivot().is_some_and(|pivot| used >> pivot & 1 != 0) { slot.with_pivot(None) } else { slot }
    }
}
