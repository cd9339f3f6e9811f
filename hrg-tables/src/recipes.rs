//! How the records of a lowered grammar become those of the grammar that it was lowered from.

use alloc::borrow::Cow;
use hrg_runtime::derivation::RuleInfo;

/// The way back from one lowering.
#[derive(Clone, Debug)]
pub struct Restoration {
    /// The lowered rules.
    pub from: Cow<'static, [RuleInfo]>,
    /// A recipe for each of them.
    pub recipes: Cow<'static, [Recipe]>,
    /// The rules of the source.
    pub to: Cow<'static, [RuleInfo]>,
}

/// What the records of a lowered rule become.
#[derive(Clone, Debug)]
pub enum Recipe {
    /// Nothing. No pick takes them. At the root, their one part takes their place.
    Absorbed,
    /// A record of a rule of the source.
    Record {
        /// That rule.
        rule: u32,
        /// Its nodes, parts and conditions.
        picks: Cow<'static, [Pick]>,
    },
    /// One list with the rounds of all the lists that are their parts, in the order of the rounds' first edges.
    Rounds {
        /// The rule for the first round.
        first: u32,
        /// The rule for each further round.
        more: u32,
        /// The rule that ends the list.
        end: u32,
        /// The nodes of each of these.
        nodes: Cow<'static, [Pick]>,
    },
}

/// One word of a restored record. The words of the lowered record are counted from its first node.
#[derive(Clone, Copy, Debug)]
pub enum Pick {
    /// This node or part of the lowered record.
    Own(u16),
    /// A node that is referred to.
    Target(Target),
    /// The shared part at such a node.
    SharedPart(Target),
    /// The edge that such a node has with the label that has this number among the conditions.
    Condition(Target, u16),
}

impl Pick {
    /// [`Pick::Own`], for a position that the limits on a rule's size keep small.
    pub const fn own(word: usize) -> Self {
        Self::Own(word as u16)
    }
}

/// A node that an edge of the lowered record refers to.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    /// The word that holds the edge.
    pub edge: u16,
    /// Which of its references.
    pub nth: u16,
}
