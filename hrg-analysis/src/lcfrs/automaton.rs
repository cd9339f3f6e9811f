//! The LR automaton with regular addresses (section 4.2).
//!
//! The paper has one edge for each symbol and set of addresses. Where one word of lookahead cannot choose between two
//! such edges they are joined here, with the union of their addresses, so that the choice waits until a reduction.
//! That is what lets every SLR(1) grammar pass, and it leaves the paper's examples as they are.

use super::addresses::{Call, Closure};
use super::bits::Bits;
use super::limit::{Limit, MAX_CELLS, MAX_ITEMS};
use super::lookahead::Lookaheads;
use super::order::{pair, sort};
use super::segments::{Label, SegmentId, Segments, SlotId};
use super::system::{Symbol, System};
use crate::index::{Numbering, index};

index! {
    /// A state of the automaton.
    StateId for State
}

impl StateId {
    /// The state in which parsing begins. No edge leads to it.
    pub const FIRST: Self = Self(0);
}

/// A computation point: a segment with a dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// The segment.
    pub segment: SegmentId,
    /// How many of its symbols are read.
    pub dot: usize,
}

/// The items of a state whose address is ε, apart from the first state's.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Kernel {
    /// The items, in ascending order.
    pub items: Vec<Item>,
    /// Whether it has the paper's `ε : S•`.
    pub accepts: bool,
}

/// An edge.
#[derive(Clone, Debug)]
pub struct Transition {
    /// What it reads.
    pub label: Label,
    /// Where it leads.
    pub target: StateId,
    /// For a slot, the lookaheads under which it is taken.
    pub next: Bits,
    /// Whether an item of the kernel takes it.
    pub(super) from_kernel: bool,
    /// The slots whose items take it.
    pub(super) from_slots: Vec<SlotId>,
}

/// A predict and resume closure.
#[derive(Clone, Debug)]
pub struct State {
    /// What it is the closure of.
    pub kernel: Kernel,
    /// Its edges.
    pub transitions: Vec<Transition>,
    /// Its place in [`Automaton::closures`].
    #[cfg_attr(not(feature = "loading"), expect(dead_code, reason = "only listings look into closures"))]
    pub(super) closure: usize,
}

/// The automaton.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// The states, numbered as in Figure 17.
    pub states: Vec<State>,
    /// The segments that items refer to.
    pub segments: Segments,
    /// First and Follow.
    pub lookaheads: Lookaheads,
    /// States whose kernels make the same calls share one.
    #[cfg_attr(not(feature = "loading"), expect(dead_code, reason = "only listings look into closures"))]
    pub(super) closures: Vec<Closure>,
}

impl Automaton {
    /// Builds the automaton of a system in normal form, over `words` terminals.
    pub(super) fn new(system: &System, words: usize) -> Result<Self, Limit> {
        let segments = Segments::new(system);
        let columns = words + 1 + segments.slots.len();
        // Each slot is read on an edge into a state of its own.
        if columns.saturating_mul(segments.slots.len()) > MAX_CELLS {
            return Err(Limit::Table);
        }
        let mut below = Vec::new();
        for of_slot in &segments.by_slot {
            let starts: Vec<Item> = of_slot.iter().map(|&segment| Item { segment, dot: 0 }).collect();
            below.push(calls(system, &segments, &starts));
        }
        let lookaheads = Lookaheads::new(&segments, words);

        // The kernels past the last state are those still to be closed.
        let mut kernels = Numbering::default();
        kernels.number(Kernel::default());
        let mut states: Vec<State> = Vec::new();
        let mut call_sets = Numbering::default();
        let mut closures = Vec::new();
        let mut item_count = 0;
        // Conflicts and the lookaheads of gotos take room beyond the cells.
        let mut extra_entries = 0;
        while let Some(kernel) = kernels.values.get(states.len()).cloned() {
            let is_first = states.is_empty();
            let closure =
                call_sets.number(if is_first { vec![Call::START] } else { calls(system, &segments, &kernel.items) });
            if closure == closures.len() {
                closures.push(Closure::new(&call_sets.values[closure], &below));
            }
            for item in &kernel.items {
                let segment = &segments[item.segment];
                if item.dot == segment.labels.len() {
                    extra_entries += lookaheads.follow[segment.slot.index()].count();
                }
            }
            let mut transitions = Vec::new();
            let readers = readers(&segments, is_first, &kernel, &closures[closure]);
            for Edge { transition, kernel } in edges(&segments, &lookaheads, &readers) {
                item_count += kernel.items.len();
                extra_entries += transition.next.0.len();
                transitions.push(Transition { target: StateId::new(kernels.number(kernel)), ..transition });
            }
            states.push(State { kernel, transitions, closure });
            if item_count > MAX_ITEMS || extra_entries.max(kernels.values.len() * columns) > MAX_CELLS {
                return Err(Limit::Table);
            }
        }
        number_depth_first(&mut states);
        Ok(Self { states, segments, lookaheads, closures })
    }
}

/// The slots that stand after the dots of some items.
fn calls(system: &System, segments: &Segments, items: &[Item]) -> Vec<Call> {
    let mut calls = Vec::new();
    for item in items {
        let segment = &segments[item.segment];
        let symbols = &system.productions[segment.production].components[segment.component];
        if let Some(&Symbol::Variable { child, .. }) = symbols.get(item.dot)
            && let Label::Slot(slot) = segment.labels[item.dot]
        {
            calls.push(Call { daughter: child + 1, slot });
        }
    }
    Call::make_set(&mut calls);
    calls
}

/// An item that has a symbol after its dot.
struct Reader {
    label: Label,
    /// The class of its addresses, unless it is in the kernel.
    class: Option<usize>,
    /// `None` is the paper's `ε : •S`.
    item: Option<Item>,
}

/// Those of a state, by label and class.
fn readers(segments: &Segments, is_first: bool, kernel: &Kernel, closure: &Closure) -> Vec<Reader> {
    let mut readers = Vec::new();
    if is_first {
        readers.push(Reader { label: Label::Slot(SlotId::START), class: None, item: None });
    }
    let mut add = |item: Item, class| {
        if let Some(&label) = segments[item.segment].labels.get(item.dot) {
            readers.push(Reader { label, class, item: Some(item) });
        }
    };
    for &item in &kernel.items {
        add(item, None);
    }
    for &(slot, class) in &closure.slots {
        for &segment in &segments.by_slot[slot.index()] {
            add(Item { segment, dot: 0 }, Some(class));
        }
    }
    sort(&mut readers, |reader| pair(reader.label.rank(), reader.class.map_or(0, |class| class + 1)));
    readers
}

/// A transition whose target is still a kernel, and has no number.
struct Edge {
    transition: Transition,
    kernel: Kernel,
}

/// The order of a state's edges, which gives states the numbers that they have in the paper.
enum Turn {
    PredictedSlot,
    Word,
    Accept,
    OtherSlot,
}

impl Edge {
    /// The edge that some readers of one label and class take.
    fn new(segments: &Segments, lookaheads: &Lookaheads, readers: &[Reader]) -> Self {
        let Reader { label, class, .. } = readers[0];
        let is_goto = matches!(label, Label::Slot(_));
        let mut next = Bits::new(if is_goto { lookaheads.count } else { 0 });
        let mut from_slots = Vec::new();
        let mut kernel = Kernel::default();
        for reader in readers {
            let Some(item) = reader.item else {
                kernel.accepts = true;
                next.insert(lookaheads.end());
                continue;
            };
            let segment = &segments[item.segment];
            kernel.items.push(Item { dot: item.dot + 1, ..item });
            if class.is_some() {
                from_slots.push(segment.slot);
            }
            if is_goto {
                lookaheads.add_next(&mut next, segment, item.dot + 1);
            }
        }
        let transition = Transition { label, target: StateId::FIRST, next, from_kernel: class.is_none(), from_slots };
        Self { transition, kernel }
    }

    /// Whether the next word can choose between this and another edge of its label. Shifts look no further.
    fn differs_from(&self, other: &Self) -> bool {
        matches!(self.transition.label, Label::Slot(_)) && !self.transition.next.meets(&other.transition.next)
    }

    fn join(&mut self, mut other: Self) {
        self.transition.next.unite(&other.transition.next);
        self.transition.from_kernel |= other.transition.from_kernel;
        self.transition.from_slots.append(&mut other.transition.from_slots);
        self.kernel.items.append(&mut other.kernel.items);
        self.kernel.accepts |= other.kernel.accepts;
    }

    fn turn(&self) -> Turn {
        let Transition { label, from_kernel, from_slots, .. } = &self.transition;
        match label {
            Label::Word(_) => Turn::Word,
            Label::Slot(_) if !from_kernel && !from_slots.contains(&SlotId::START) => Turn::PredictedSlot,
            Label::Slot(_) if self.kernel.accepts => Turn::Accept,
            Label::Slot(_) => Turn::OtherSlot,
        }
    }
}

/// Definition 9: the edges out of a state.
fn edges(segments: &Segments, lookaheads: &Lookaheads, readers: &[Reader]) -> Vec<Edge> {
    let mut edges: Vec<Edge> = Vec::new();
    for of_label in readers.chunk_by(|a, b| a.label == b.label) {
        // The edges from `first` on have no lookahead in common, so one pass finds all that a new edge must join.
        let first = edges.len();
        for of_class in of_label.chunk_by(|a, b| a.class == b.class) {
            let mut edge = Edge::new(segments, lookaheads, of_class);
            for earlier in (first..edges.len()).rev() {
                if !edge.differs_from(&edges[earlier]) {
                    edge.join(edges.remove(earlier));
                }
            }
            edges.push(edge);
        }
    }
    for edge in &mut edges {
        sort(&mut edge.kernel.items, |item| pair(item.segment.index(), item.dot));
    }
    sort(&mut edges, |edge| edge.turn() as u64);
    edges
}

fn number_depth_first(states: &mut Vec<State>) {
    let mut numbers = vec![None; states.len()];
    let mut unplaced: Vec<Option<State>> = states.drain(..).map(Some).collect();
    let mut pending = vec![StateId::FIRST];
    while let Some(id) = pending.pop() {
        if let Some(state) = unplaced[id.index()].take() {
            numbers[id.index()] = Some(StateId::new(states.len()));
            pending.extend(state.transitions.iter().rev().map(|edge| edge.target));
            states.push(state);
        }
    }
    for state in states {
        for edge in &mut state.transitions {
            edge.target = numbers[edge.target.index()].expect("the search follows every edge");
        }
    }
}
