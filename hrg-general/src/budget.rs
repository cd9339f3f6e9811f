//! Limits on the work and memory of a parse that may take exponential time.

use alloc::{format, string::String, string::ToString};
use hrg_runtime::error::{ErrorKind, ParseError, Report};

/// The default budget. An item is an edge or a token of the input.
const STEPS: u64 = 500_000_000;
const STEPS_PER_ITEM: u64 = 1_000;
const SMALL_GRAPH_STEPS: u64 = 50_000_000;
const SMALL_GRAPH_STEPS_PER_EDGE: u64 = 50_000;
const BYTES: u64 = 1 << 30;
const BYTES_PER_ITEM: u64 = 2_048;

/// How much work and memory one parse may use before it gives up.
///
/// Some graph languages are NP-complete, so the general parser cannot promise an answer. When the budget runs out it
/// returns an error of its own kind, which says nothing about whether the input is in the language.
///
/// The default is 500 million steps and 1 GiB, plus 1,000 steps and 2 KiB for each edge or token of the input. Unless a
/// forest is wanted, a graph gets no more than 50 million steps plus 50,000 for each edge. A limit that you set is absolute.
///
/// ```
/// let budget = hrg::Budget::default().with_steps(1_000_000).with_bytes(64 << 20);
/// assert_ne!(budget, hrg::Budget::unlimited());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Budget {
    steps: Option<u64>,
    bytes: Option<u64>,
}

impl Budget {
    /// A budget that ends a parse only when its tables would outgrow their 32-bit indices.
    ///
    /// ```
    /// let memory_only = hrg::Budget::unlimited().with_bytes(1 << 30);
    /// ```
    #[must_use]
    pub const fn unlimited() -> Self {
        Self { steps: Some(u64::MAX), bytes: Some(u64::MAX) }
    }

    /// Limits the work. A step is one attempt to extend a partial derivation, and is the same on every machine.
    ///
    /// ```
    /// let quick = hrg::Budget::default().with_steps(100_000);
    /// ```
    #[must_use]
    pub const fn with_steps(self, steps: u64) -> Self {
        Self { steps: Some(steps), ..self }
    }

    /// Limits the bytes that the parser's tables hold. The allocator may reserve up to twice as much.
    ///
    /// ```
    /// let small = hrg::Budget::default().with_bytes(16 << 20);
    /// ```
    #[must_use]
    pub const fn with_bytes(self, bytes: u64) -> Self {
        Self { bytes: Some(bytes), ..self }
    }
}

/// The limit that a parse ran into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exhausted {
    /// It needed more than this many steps.
    Steps(u64),
    /// It needed more than this many bytes.
    Bytes(u64),
}

impl Exhausted {
    fn limit(self) -> String {
        match self {
            Self::Steps(limit) => format!("{limit} steps"),
            Self::Bytes(limit) => format!("{limit} bytes"),
        }
    }

    /// What to say if it ends a search for parts.
    pub(crate) fn of_finding(self) -> String {
        format!("the search for parts gave up at its budget of {}", self.limit())
    }
}

impl core::fmt::Display for Exhausted {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "the parser gave up at its budget of {}; the input may or may not be in the language", self.limit())
    }
}

impl From<Exhausted> for ParseError {
    #[cold]
    fn from(exhausted: Exhausted) -> Self {
        Report::new(ErrorKind::BudgetExceeded, exhausted.to_string()).finish()
    }
}

/// Counts one parse's use of a [`Budget`].
#[derive(Clone, Debug)]
pub struct Meter {
    steps: u64,
    step_limit: u64,
    byte_limit: u64,
}

impl Meter {
    /// Below this, no table of entries of 12 bytes or more can reach 2^31 entries.
    const ADDRESSABLE: u64 = 16 << 30;

    /// Starts a parse of an input with `size` edges or tokens.
    #[must_use]
    pub fn new(budget: Budget, size: usize) -> Self {
        let size = size as u64;
        Self {
            steps: 0,
            step_limit: budget.steps.unwrap_or(STEPS + STEPS_PER_ITEM * size),
            byte_limit: budget.bytes.unwrap_or(BYTES + BYTES_PER_ITEM * size).min(Self::ADDRESSABLE),
        }
    }

    /// The same for a graph. Its default has fewer steps if it is small, so that a hopeless parse ends in seconds.
    pub(crate) fn for_graph(budget: Budget, edges: usize) -> Self {
        let mut meter = Self::new(budget, edges);
        if budget.steps.is_none() {
            meter.step_limit = meter.step_limit.min(SMALL_GRAPH_STEPS + SMALL_GRAPH_STEPS_PER_EDGE * edges as u64);
        }
        meter
    }

    /// A meter that has counted nothing, and allows no more than so many of the steps that are left.
    pub(crate) fn part(&self, steps: u64) -> Self {
        Self { steps: 0, step_limit: steps.min(self.steps_left()), ..*self }
    }

    /// Charges for work.
    ///
    /// # Errors
    /// When the total passes the limit.
    #[inline]
    pub fn work(&mut self, steps: u64) -> Result<(), Exhausted> {
        self.steps += steps;
        if self.steps > self.step_limit { Err(Exhausted::Steps(self.step_limit)) } else { Ok(()) }
    }

    /// Checks the number of bytes that the parse holds now.
    ///
    /// # Errors
    /// When it is above the limit.
    #[inline]
    pub fn memory(&self, bytes: usize) -> Result<(), Exhausted> {
        if bytes as u64 > self.byte_limit { Err(Exhausted::Bytes(self.byte_limit)) } else { Ok(()) }
    }

    /// The work that may still be charged.
    pub(crate) fn steps_left(&self) -> u64 {
        self.step_limit.saturating_sub(self.steps)
    }

    /// Which limit it was, after one has been passed.
    pub(crate) fn limit_reached(&self) -> Exhausted {
        if self.steps > self.step_limit { Exhausted::Steps(self.step_limit) } else { Exhausted::Bytes(self.byte_limit) }
    }

    /// The most bytes that the parse may hold.
    pub(crate) fn byte_limit(&self) -> usize {
        usize::try_from(self.byte_limit).unwrap_or(usize::MAX)
    }

    /// The work charged so far.
    #[must_use]
    pub fn steps(&self) -> u64 {
        self.steps
    }
}
