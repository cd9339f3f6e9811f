//! What a parse is for, and the switches by which tests take the parser apart.

/// What a parse is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Purpose {
    /// Whether there is a derivation.
    Verdict,
    /// The first derivation found.
    First,
    /// A derivation of the greatest weight.
    Best,
    /// All derivations.
    All,
}

/// Which engine answers. A forest is always the search's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engines {
    /// The search, and the splitter if that stalls.
    #[default]
    Both,
    /// The search alone.
    Search,
    /// The splitter, wherever it can.
    Splitter,
}

/// Devices that only save time. With any of them switched off, verdicts, weights and counts are the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(clippy::struct_excessive_bools)]
pub struct Shortcuts {
    /// The search works out a call that is empty or one edge on the spot.
    pub leaves: bool,
    /// It follows a rule's first edges before it starts the rule.
    pub probes: bool,
    /// It remembers which rules each shape of node allows.
    pub verdicts: bool,
    /// It indexes long lists of waiters and results.
    pub ledgers: bool,
    /// It forgets the waiter of a call that can have no second result, and does not look up results that keep growing.
    pub stages: bool,
    /// The splitter cuts a chain only where the plan says, and gives up on what is not series-parallel.
    pub chains: bool,
    /// It looks for a faulty link before it tries every cut of a chain.
    pub audits: bool,
    /// It first tries with one outcome for each goal.
    pub haste: bool,
    /// When parts are found, the search has a short try at all the bridges at some ports.
    pub glances: bool,
}

impl Shortcuts {
    /// Each on or off, in the order of the fields, as the function says.
    pub fn new(mut is_on: impl FnMut() -> bool) -> Self {
        Self {
            leaves: is_on(),
            probes: is_on(),
            verdicts: is_on(),
            ledgers: is_on(),
            stages: is_on(),
            chains: is_on(),
            audits: is_on(),
            haste: is_on(),
            glances: is_on(),
        }
    }
}

impl Default for Shortcuts {
    fn default() -> Self {
        Self::new(|| true)
    }
}
