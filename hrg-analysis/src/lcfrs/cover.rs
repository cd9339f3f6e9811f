//! Prepares the grammar that the chart reads first.
//!
//! Each segment becomes a context-free rule, cut into steps of at most two symbols. The symbols are the slots, and
//! then the rests of segments. For one word of lookahead, the words are grouped into classes that begin the same symbols.

use hrg_runtime::ids::NONE;
use hrg_tables::lcfrs::{Cover, Step, Steps};

use super::bits::Bits;
use super::limit::{Limit, MAX_LOOKAHEAD_WORK};
use super::segments::{Label, Segments, SlotId};
use super::system::{Symbol, System};
use crate::index::Numbering;

/// Any cost may be lowered, and this keeps a weight of zero finite.
const MAX_COST: f64 = 1e3;

/// The cover of a system of at most two children a rule, over `words` terminals.
pub(super) fn cover(system: &System, words: usize) -> Result<Cover, Limit> {
    let (symbols, steps) = cut_into_steps(&Segments::new(system));
    let mut by_first = vec![Vec::new(); symbols + words];
    let mut graph = Neighbours::new(symbols);
    for (first, step) in steps {
        match first {
            Label::Word(word) => by_first[symbols + word.index()].push(step),
            Label::Slot(slot) => by_first[slot.index()].push(step),
        }
        graph.add(first, step);
    }
    graph.deduplicate();

    // A class is the symbols that its words are first in.
    let mut classes = Numbering::default();
    let mut class = Vec::new();
    for steps in &by_first[symbols..] {
        let mut parents: Vec<u32> = steps.iter().map(|step| step.parent).collect();
        sort_unique(&mut parents);
        class.push(classes.number(parents) as u32);
    }
    if classes.values.len().saturating_mul(graph.size()) > MAX_LOOKAHEAD_WORK {
        return Err(Limit::Lookaheads);
    }
    let mut begins = Vec::new();
    let mut precedes = Vec::new();
    for parents in classes.values {
        let begun = closure(parents, &graph.parents);
        let mut before = Vec::new();
        for rest in begun.iter() {
            before.extend_from_slice(&graph.before[rest]);
        }
        precedes.push(closure(before, &graph.lasts).0);
        begins.push(begun.0);
    }
    // The end of the sentence is a class of its own. It begins nothing, and follows the start symbol.
    class.push(begins.len() as u32);
    begins.push(Bits::new(symbols).0);
    precedes.push(closure(vec![SlotId::START.0], &graph.lasts).0);

    Ok(Cover {
        symbols: symbols as u32,
        units: grouped(&by_first, |step| step.rest == NONE),
        pairs: grouped(&by_first, |step| step.rest != NONE),
        corners: graph.corners.into_iter().collect(),
        costs: shares(system).unwrap_or_default().into(),
        class: class.into(),
        begins: begins.into_iter().collect(),
        precedes: precedes.into_iter().collect(),
    })
}

/// The number of symbols, and each step with its first symbol. Equal rests of segments share a symbol.
fn cut_into_steps(segments: &Segments) -> (usize, Vec<(Label, Step)>) {
    let slots = segments.slots.len();
    let mut rests = Numbering::<(Label, u32)>::default();
    let mut steps = Vec::new();
    for (id, segment) in (0..).zip(&segments.all) {
        let mut rest = NONE;
        for &label in segment.labels[1..].iter().rev() {
            if let Label::Slot(slot) = label
                && rest == NONE
            {
                rest = slot.0;
                continue;
            }
            let known = rests.values.len();
            let number = rests.number((label, rest));
            let parent = (slots + number) as u32;
            if number == known {
                steps.push((label, Step { parent, rest, segment: NONE }));
            }
            rest = parent;
        }
        steps.push((segment.labels[0], Step { parent: segment.slot.0, rest, segment: id }));
    }
    (slots + rests.values.len(), steps)
}

fn grouped(by_first: &[Vec<Step>], keep: fn(&Step) -> bool) -> Steps {
    let mut offsets = vec![0];
    let mut steps = Vec::new();
    for group in by_first {
        steps.extend(group.iter().copied().filter(keep));
        offsets.push(steps.len() as u32);
    }
    Steps { offsets: offsets.into(), steps: steps.into() }
}

/// Splits the cost of each rule among its components. A lone variable may be part of a cycle, so it takes no share of
/// a negative cost. If a rule has no other component to take it, there are no estimates.
fn shares(system: &System) -> Option<Vec<f64>> {
    let mut shares = Vec::new();
    for rule in &system.productions {
        let cost = (-rule.log_weight).min(MAX_COST);
        let takes = |component: &Vec<Symbol>| cost >= 0.0 || !matches!(component[..], [Symbol::Variable { .. }]);
        let takers = rule.components.iter().filter(|component| takes(component)).count();
        if takers == 0 {
            return None;
        }
        shares.extend(rule.components.iter().map(|part| if takes(part) { cost / takers as f64 } else { 0.0 }));
    }
    Some(shares)
}

/// For each symbol, the symbols next to it in some step.
struct Neighbours {
    /// Those that it is first in.
    parents: Vec<Vec<u32>>,
    /// Those that are first in it.
    corners: Vec<Vec<u32>>,
    /// Those that are last in it.
    lasts: Vec<Vec<u32>>,
    /// Those that come right before it.
    before: Vec<Vec<u32>>,
}

impl Neighbours {
    fn new(symbols: usize) -> Self {
        let lists = || vec![Vec::new(); symbols];
        Self { parents: lists(), corners: lists(), lasts: lists(), before: lists() }
    }

    fn add(&mut self, first: Label, Step { parent, rest, .. }: Step) {
        if rest != NONE {
            self.lasts[parent as usize].push(rest);
        }
        if let Label::Slot(first) = first {
            self.parents[first.index()].push(parent);
            self.corners[parent as usize].push(first.0);
            let list = if rest == NONE { &mut self.lasts[parent as usize] } else { &mut self.before[rest as usize] };
            list.push(first.0);
        }
    }

    fn deduplicate(&mut self) {
        for lists in [&mut self.parents, &mut self.corners, &mut self.lasts, &mut self.before] {
            lists.iter_mut().for_each(sort_unique);
        }
    }

    fn size(&self) -> usize {
        let entries = |lists: &[Vec<u32>]| lists.iter().map(Vec::len).sum::<usize>();
        self.lasts.len() + entries(&self.parents) + entries(&self.lasts) + entries(&self.before)
    }
}

fn sort_unique(numbers: &mut Vec<u32>) {
    numbers.sort_unstable();
    numbers.dedup();
}

/// The symbols that `pending` reaches along `edges`, itself included.
fn closure(mut pending: Vec<u32>, edges: &[Vec<u32>]) -> Bits {
    let mut reached = Bits::new(edges.len());
    pending.retain(|&symbol| reached.insert(symbol as usize));
    while let Some(symbol) = pending.pop() {
        pending.extend(edges[symbol as usize].iter().filter(|&&next| reached.insert(next as usize)));
    }
    reached
}
