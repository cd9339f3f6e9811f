//! The LR automaton with regular addresses (section 4.2).
//!
//! The paper has one edge for each symbol and set of addresses. Where one word of lookahead cannot choose between two
//! such edges they are joined here, with the union of their addresses, so that the choice waits until a reduction.
//! That is what lets every SLR(1) grammar pass, and it leaves the paper's examples as they are.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::addresses::{Call, Closure};
use super::bits::Bits;
use super::lookahead::Lookaheads;
use super::segments::{Label, Segments};
use super::system::{Symbol, System};
use super::{Limit, SegmentId, SlotId, StateId};

/// The most cells that a table may have: states times words and slots.
pub const MAX_CELLS: usize = 1 << 23;

/// The most items that an automaton may have.
pub const MAX_ITEMS: usize = 1 << 21;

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
    from_kernel: bool,
    /// The slots whose items take it.
    from_slots: Vec<SlotId>,
}

/// A predict and resume closure.
#[derive(Clone, Debug)]
pub struct State {
    /// What it is the closure of.
    pub kernel: Kernel,
    /// Its edges.
    pub transitions: Vec<Transition>,
    closure: usize,
}

/// The automaton. State 0 is the first.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// The states, numbered as in Figure 17.
    pub states: Vec<State>,
    /// The segments that items refer to.
    pub segments: Segments,
    /// First and Follow.
    pub lookaheads: Lookaheads,
    closures: Vec<Closure>,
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
        let call = |item: Item| {
            let segment = &segments[item.segment];
            let symbol = system.productions[segment.production].components[segment.component].get(item.dot)?;
            match (*symbol, segment.labels[item.dot]) {
                (Symbol::Variable { child, .. }, Label::Slot(slot)) => Some((child + 1, slot)),
                _ => None,
            }
        };
        let calls = |items: &mut dyn Iterator<Item = Item>| {
            let mut calls: Vec<Call> = items.filter_map(call).collect();
            calls.sort_unstable();
            calls.dedup();
            calls
        };
        let starts = |ids: &Vec<SegmentId>| calls(&mut ids.iter().map(|&segment| Item { segment, dot: 0 }));
        let below: Vec<Vec<Call>> = segments.by_slot.iter().map(starts).collect();

        let lookaheads = Lookaheads::new(&segments, words);
        let (mut states, mut closures) = (Vec::<State>::new(), Vec::new());
        let (mut kernels, mut items, mut entries) = (vec![Kernel::default()], 0, 0);
        let mut state_of: HashMap<Kernel, StateId> = HashMap::new();
        let mut closure_of: HashMap<Vec<Call>, usize> = HashMap::new();
        while let Some(kernel) = kernels.get(states.len()).cloned() {
            let is_first = states.is_empty();
            let called = if is_first { vec![(0, SlotId(0))] } else { calls(&mut kernel.items.iter().copied()) };
            let closure = *closure_of.entry(called).or_insert_with_key(|called| {
                closures.push(Closure::new(called, &below));
                closures.len() - 1
            });
            let edges = edges((&segments, &lookaheads), is_first, &kernel, &closures[closure]);
            items += edges.iter().map(|(_, target)| target.items.len()).sum::<usize>();
            // Conflicts and the lookaheads of gotos take room beyond the cells.
            let reduced = kernel.items.iter().filter(|item| item.dot == segments[item.segment].labels.len());
            entries +=
                reduced.map(|item| lookaheads.follow[segments[item.segment].slot.index()].count()).sum::<usize>();
            entries += edges.iter().map(|(edge, _)| edge.next.0.len()).sum::<usize>();
            let transitions = edges.into_iter().map(|(transition, target)| {
                let target = *state_of.entry(target).or_insert_with_key(|kernel| {
                    kernels.push(kernel.clone());
                    StateId::new(kernels.len() - 1)
                });
                Transition { target, ..transition }
            });
            states.push(State { kernel, transitions: transitions.collect(), closure });
            if items > MAX_ITEMS || entries.max(kernels.len() * columns) > MAX_CELLS {
                return Err(Limit::Table);
            }
        }
        Ok(Self { states: in_depth_first_order(states), segments, lookaheads, closures })
    }

    /// The slots that a state predicts or resumes. Each has an item for each of its segments.
    pub fn predicted(&self, state: &State) -> impl Iterator<Item = SlotId> {
        self.closures[state.closure].slots.iter().map(|&(slot, _)| slot)
    }

    /// The number of items, with `ε : S` and `ε : S•`.
    pub fn item_count(&self) -> usize {
        let predicted = |state| self.predicted(state).map(|slot| self.segments.by_slot[slot.index()].len()).sum();
        let count = |state: &State| state.kernel.items.len() + usize::from(state.kernel.accepts);
        1 + self
            .states
            .iter()
            .map(|state| -> usize { predicted(state) })
            .chain(self.states.iter().map(count))
            .sum::<usize>()
    }

    /// The addresses of the items of a predicted slot, as a regular expression.
    pub fn slot_address(&self, state: &State, slot: SlotId) -> String {
        self.closures[state.closure].address(false, &[slot])
    }

    /// The addresses on an edge out of `state`, as a regular expression.
    pub fn edge_address(&self, state: &State, edge: &Transition) -> String {
        self.closures[state.closure].address(edge.from_kernel, &edge.from_slots)
    }
}

/// Definition 9: the edges out of a state, each with the kernel that it leads to.
fn edges(
    (segments, lookaheads): (&Segments, &Lookaheads),
    is_first: bool,
    kernel: &Kernel,
    closure: &Closure,
) -> Vec<(Transition, Kernel)> {
    let blank = |label| {
        let next = Bits::new(if matches!(label, Label::Slot(_)) { lookaheads.count } else { 0 });
        (Transition { label, target: StateId(0), next, from_kernel: false, from_slots: Vec::new() }, Kernel::default())
    };
    // By label and class of addresses, which for the kernel is `None`.
    let mut groups: BTreeMap<(Label, Option<usize>), (Transition, Kernel)> = BTreeMap::new();
    if is_first {
        let (mut accept, _) = blank(Label::Slot(SlotId(0)));
        accept.from_kernel = true;
        accept.next.insert(lookaheads.count - 1);
        groups.insert((accept.label, None), (accept, Kernel { items: Vec::new(), accepts: true }));
    }
    let predicted = closure.slots.iter().flat_map(|&(slot, class)| {
        segments.by_slot[slot.index()].iter().map(move |&segment| (Item { segment, dot: 0 }, Some(class)))
    });
    for (item, class) in kernel.items.iter().map(|&item| (item, None)).chain(predicted) {
        let segment = &segments[item.segment];
        let Some(&label) = segment.labels.get(item.dot) else { continue };
        let (edge, target) = groups.entry((label, class)).or_insert_with(|| blank(label));
        target.items.push(Item { dot: item.dot + 1, ..item });
        if class.is_none() {
            edge.from_kernel = true;
        } else {
            edge.from_slots.push(segment.slot);
        }
        if let Label::Slot(_) = label {
            lookaheads.add_next(&mut edge.next, segment, item.dot + 1);
        }
    }

    let mut edges: Vec<(Transition, Kernel)> = Vec::new();
    for (mut edge, mut target) in groups.into_values() {
        let same_label = edges.iter().rev().take_while(|(other, _)| other.label == edge.label).count();
        for index in (edges.len() - same_label..edges.len()).rev() {
            if matches!(edge.label, Label::Word(_)) || edges[index].0.next.meets(&edge.next) {
                let (other, other_target) = edges.remove(index);
                edge.next.unite(&other.next);
                edge.from_kernel |= other.from_kernel;
                edge.from_slots.extend(other.from_slots);
                target.items.extend(other_target.items);
                target.accepts |= other_target.accepts;
            }
        }
        target.items.sort_unstable();
        edges.push((edge, target));
    }
    edges.sort_by_key(|(edge, target)| match edge.label {
        Label::Slot(_) if !edge.from_kernel && edge.from_slots.iter().all(|slot| slot.0 > 0) => 0,
        Label::Word(_) => 1,
        Label::Slot(_) => 3 - u8::from(target.accepts),
    });
    edges
}

fn in_depth_first_order(states: Vec<State>) -> Vec<State> {
    let mut numbers = vec![None; states.len()];
    let (mut pending, mut count) = (vec![StateId(0)], 0);
    while let Some(state) = pending.pop() {
        if numbers[state.index()].is_none() {
            numbers[state.index()] = Some(StateId::new(count));
            count += 1;
            pending.extend(states[state.index()].transitions.iter().rev().map(|edge| edge.target));
        }
    }
    let mut numbered: Vec<_> = numbers.iter().zip(states).collect();
    numbered.sort_by_key(|&(number, _)| number);
    for edge in numbered.iter_mut().flat_map(|(_, state)| &mut state.transitions) {
        edge.target = numbers[edge.target.index()].expect("every state was reached from the first");
    }
    numbered.into_iter().map(|(_, state)| state).collect()
}
