//! The context-free view of a grammar, in which each component of each rule is a rule of its own.

use super::system::{Symbol, System};
use super::{NonterminalId, SegmentId, SlotId, WordId};

/// What stands after a dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label {
    /// A terminal.
    Word(WordId),
    /// A component of a nonterminal.
    Slot(SlotId),
}

/// One component of one rule.
#[derive(Clone, Debug)]
pub struct Segment {
    /// The rule's index.
    pub production: usize,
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
    pub firsts: Vec<SegmentId>,
    /// The nonterminal and component of each slot. Slot 0 is the start symbol's.
    pub slots: Vec<(NonterminalId, usize)>,
    /// The segments of each slot.
    pub by_slot: Vec<Vec<SegmentId>>,
}

impl Segments {
    /// Takes the rules of `system` apart.
    pub fn new(system: &System) -> Self {
        let (mut slots, mut first_slots) = (Vec::new(), Vec::new());
        for (nonterminal, &fan_out) in system.fan_outs.iter().enumerate() {
            first_slots.push(slots.len());
            slots.extend((0..fan_out).map(|component| (NonterminalId::new(nonterminal), component)));
        }
        let slot_of = |nonterminal: NonterminalId, component| SlotId::new(first_slots[nonterminal.index()] + component);
        let (mut all, mut firsts, mut by_slot) = (Vec::new(), Vec::new(), vec![Vec::new(); slots.len()]);
        for (production, rule) in system.productions.iter().enumerate() {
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
}

impl std::ops::Index<SegmentId> for Segments {
    type Output = Segment;

    fn index(&self, id: SegmentId) -> &Segment {
        &self.all[id.index()]
    }
}
