//! A grammar with its plans.

use super::kinds::KindSet;
use super::search::Plan;
use super::split::{SplitPlan, SymbolId};
use super::table::Rule;
use super::wire::{Wire, wired};
use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::{fmt, panic::RefUnwindSafe, panic::UnwindSafe};
use hrg_runtime::Label;

wired! {
    /// Bounds on the tentacles of a node that some rule makes.
    #[derive(Debug, PartialEq, Eq, Hash, Clone)]
    pub struct Description {
        /// The kinds that it can have.
        pub may: KindSet,
        /// The kinds that it always has.
        pub must: Vec<u32>,
        /// The kinds that it can have more than once.
        pub several: KindSet,
        /// The fewest tentacles.
        pub least: u32,
        /// The most, or `u32::MAX`.
        pub most: u32,
    }

    /// A part to find. One whose ports can be merged has a pattern for each way.
    pub struct Pattern {
        /// Its nonterminal.
        pub symbol: SymbolId,
        /// What it puts on each port.
        pub ports: Vec<Description>,
        /// Whether all that it derives is connected, with the ports.
        pub is_connected: bool,
    }

    /// The plans for the rules that use only certain labels, which may be all.
    pub struct Study {
        /// Those labels.
        pub labels: Vec<Label>,
        /// For each label of the whole grammar, its number here.
        pub numbers: Vec<u32>,
        /// The kind of each label's first port, and last the number of kinds. After its ports, each label has one more
        /// kind for the world.
        pub first_kind: Vec<u32>,
        /// Every node of every member fits one of these.
        pub descriptions: Vec<Description>,
        /// How many more tentacles than nodes and edges each member has, if that is the same for all. It tells trees
        /// from rings. A negative number is given as its two's complement.
        pub surplus: Option<u32>,
        /// The search of a connected input.
        pub connected: Arc<Plan>,
        /// The search of a disconnected input, unless every member is connected.
        pub disconnected: Option<DeferredPlan>,
        /// The plan for splitting, unless a rule has too many nodes at once.
        pub split: Option<SplitPlan>,
        /// One for each start rule, if the grammar is for finding.
        pub patterns: Vec<Pattern>,
    }
}

/// A plan that few inputs need, and that may be made only when it is first asked for.
pub struct DeferredPlan(pub Box<dyn Fn() -> Arc<Plan> + Send + Sync + UnwindSafe + RefUnwindSafe>);

impl Wire for DeferredPlan {
    fn write(&self, out: &mut Vec<u8>) {
        self.0().write(out);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        let plan = Arc::<Plan>::read(bytes);
        Self(Box::new(move || plan.clone()))
    }
}

impl Description {
    /// Whether a node with tentacles of these kinds, in rising order, has none too many.
    #[inline]
    pub fn has_room_for(&self, kinds: &[u32]) -> bool {
        let is_allowed = |run: &[u32]| if run.len() == 1 { &self.may } else { &self.several }.has(run[0]);
        kinds.len() <= self.most as usize && kinds.chunk_by(|a, b| a == b).all(is_allowed)
    }

    /// Whether it has none too few either.
    #[inline]
    pub fn fits(&self, kinds: &[u32]) -> bool {
        kinds.len() >= self.least as usize
            && self.must.iter().all(|kind| kinds.binary_search(kind).is_ok())
            && self.has_room_for(kinds)
    }
}

impl Study {
    /// The label of the marker on a pattern's first port. The grammar's own labels are those before it.
    #[inline]
    pub fn first_marker(&self) -> u32 {
        (self.labels.len() - self.patterns.iter().map(|pattern| pattern.ports.len()).fold(0, usize::max)) as u32
    }
}

/// Makes the study for an input that has the labels which are marked, unless that takes more than so many bytes.
pub type Planner = Box<dyn Fn(&[bool], usize) -> Option<Study> + Send + Sync + UnwindSafe + RefUnwindSafe>;

/// A grammar made ready for parsing.
pub struct Program {
    /// The terminals.
    pub labels: Vec<Label>,
    /// The rules, numbered as in derivations.
    pub rules: Vec<Rule>,
    /// The rules after this many are `Either(x, y) -> e(x, y) | e(y, x)` for an undirected `e`. No derivation shows them.
    pub given_rules: usize,
    /// Whether any rule has a weight.
    pub is_weighted: bool,
    /// Whether rules without terminals might make a derivation thousands of times longer than its graph.
    pub can_swell: bool,
    /// The study for all inputs. A lexicon that is loaded at run time has too many labels for that, and has a planner.
    pub study: Result<Arc<Study>, Planner>,
}

impl Program {
    /// The program as generated code holds it.
    ///
    /// # Panics
    /// If it has a planner.
    #[inline]
    pub fn to_bytes(&self) -> Vec<u8> {
        let Ok(study) = &self.study else { panic!("a planner cannot be written down") };
        let mut bytes = Vec::new();
        self.labels.write(&mut bytes);
        self.rules.write(&mut bytes);
        self.given_rules.write(&mut bytes);
        self.is_weighted.write(&mut bytes);
        self.can_swell.write(&mut bytes);
        study.write(&mut bytes);
        bytes
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote.
    pub fn from_bytes(mut bytes: &[u8]) -> Arc<Self> {
        let bytes = &mut bytes;
        Arc::new(Self {
            labels: Wire::read(bytes),
            rules: Wire::read(bytes),
            given_rules: Wire::read(bytes),
            is_weighted: Wire::read(bytes),
            can_swell: Wire::read(bytes),
            study: Ok(Wire::read(bytes)),
        })
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("rules", &self.given_rules).finish_non_exhaustive()
    }
}
