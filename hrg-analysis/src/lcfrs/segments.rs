//! The context-free view of a grammar, in which each component of each rule is a rule of its own.

use super::system::{ProductionId, Symbol, System};
use super::{NonterminalId, WordId};
use crate::index::index;

index! {
    /// A component of a nonterminal, such as the paper's A₁.
    SlotId for
}
index! {
    /// A component of a rule's left side.
    SegmentId for Segment
}

impl SlotId {
    /// The one component of the start symbol.
    pub const START: Self = Self(0);
}

/// What stands after a dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label {
    /// A terminal.
    Word(WordId),
    /// A component of a nonterminal.
    Slot(SlotId),
}

impl Label {
    /// A number of 32 bits that sorts as labels do.
    pub(super) fn rank(self) -> usize {
        const AFTER_ALL_WORDS: usize = 1 << 31;
        match self {
            Self::Word(word) => word.index(),
            Self::Slot(slot) => AFTER_ALL_WORDS + slot.index(),
        }
    }
}

/// One component of one rule.
#[derive(Clone, Debug)]
pub struct Segment {
    /// The rule.
    pub production: ProductionId,
    /// The component's index in the rule.
    pub component: usize,
    /// The component of the rule's nonterminal that it makes.
    pub slot: SlotId,
    /// Its symbols.
    pub labels: Vec<Label>,
}

/// The segments of a system, numbered rule by rule as in the runtime.
#[derive(Clone, Debug)]
pub struct Segments {
    /// Every segment.
    pub all: Vec<Segment>,
    /// The first segment of each rule.
    firsts: Vec<SegmentId>,
    /// The nonterminal and component of each slot.
    pub slots: Vec<(NonterminalId, usize)>,
    /// The segments of each slot.
    pub by_slot: Vec<Vec<SegmentId>>,
}

impl Segments {
    /// Takes the rules of `system` apart.
    pub fn new(system: &System) -> Self {
        let mut slots = Vec::new();
        let mut first_slots = Vec::new();
        for (nonterminal, &fan_out) in system.fan_outs.iter().enumerate() {
            first_slots.push(slots.len());
            slots.extend((0..fan_out).map(|component| (NonterminalId::new(nonterminal), component)));
        }
        let slot_of = |nonterminal: NonterminalId, component| SlotId::new(first_slots[nonterminal.index()] + component);
        let mut all = Vec::new();
        let mut firsts = Vec::new();
        let mut by_slot = vec![Vec::new(); slots.len()];
        for (production, rule) in system.rules() {
            firsts.push(SegmentId::new(all.len()));
            let label = |symbol: &Symbol| match *symbol {
                Symbol::Word(word) => Label::Word(word),
                Symbol::Variable { child, component } => {
                    Label::Slot(slot_of(rule.children[child].nonterminal, component))
                }
            };
            for (component, symbols) in rule.components.iter().enumerate() {
                let slot = slot_of(rule.lhs, component);
                by_slot[slot.index()].push(SegmentId::new(all.len()));
                all.push(Segment { production, component, slot, labels: symbols.iter().map(label).collect() });
            }
        }
        Self { all, firsts, slots, by_slot }
    }

    /// The segment that is this component of a rule.
    pub(super) fn id(&self, production: ProductionId, component: usize) -> SegmentId {
        SegmentId::new(self.firsts[production.index()].index() + component)
    }
}

impl std::ops::Index<SegmentId> for Segments {
    type Output = Segment;

    fn index(&self, id: SegmentId) -> &Segment {
        &self.all[id]
    }
}
