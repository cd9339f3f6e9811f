//! A tree of components, and the check that takes the place of the paper's addresses.
//!
//! The table reads each component on its own. The paper keeps a regular expression on the stack to say that the
//! components of one daughter come from one rule application, which costs quadratic time. One walk down the finished
//! tree says the same.

use alloc::vec::Vec;
use core::ops::Range;

use hrg_runtime::ids::NONE;
use hrg_tables::lcfrs::Rules;

/// One segment that was read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Component {
    pub segment: u32,
    /// The first of the components that make it up, or itself if there are none.
    pub first: u32,
}

/// Two components of one nonterminal that cannot belong together.
#[derive(Clone, Debug)]
pub(super) enum Clash {
    /// They were read with these two written rules.
    Rules([(u32, Range<u32>); 2]),
    /// This written rule's components touch, and the grammar wants a gap.
    NoGap(u32, [Range<u32>; 2]),
}

/// A derivation in the context-free grammar of the segments.
#[derive(Clone, Debug, Default)]
pub(super) struct Components {
    /// Each after its children, so the root is last. Positions are left out, since few parses need them.
    pub nodes: Vec<Component>,
    /// The components of the rule applications still to check, end to end.
    pending: Vec<u32>,
}

impl Components {
    /// Appends a component whose children were appended last.
    pub fn push(&mut self, rules: &Rules, segment: u32) {
        let children = rules.symbols.get(segment).iter().filter(|&&symbol| symbol != NONE);
        let first = children.fold(self.nodes.len() as u32, |next, _| self.nodes[next as usize - 1].first);
        self.nodes.push(Component { segment, first });
    }

    /// Checks that the tree is a derivation, and calls `visit` with each rule: parents first, last child first.
    pub fn check(&mut self, rules: &Rules, gaps: bool, mut visit: impl FnMut(u32)) -> Result<(), Clash> {
        let Self { nodes, pending } = self;
        let spans = if gaps { spans(rules, nodes) } else { Vec::new() };
        pending.clear();
        pending.push(nodes.len() as u32 - 1);
        while let Some(&last) = pending.last() {
            let rule = rules.rule[nodes[last as usize].segment as usize];
            let top = pending.len();
            let base = top - rules.segments(rule).len();
            // Segments are numbered rule by rule, so two components are of one rule just if theirs are neighbours.
            for pair in pending[base..].windows(2) {
                let left = pair[0] as usize;
                let right = pair[1] as usize;
                let lacks_gap = gaps && spans[left].end == spans[right].start && rules.origin[rule as usize] != NONE;
                if nodes[left].segment + 1 != nodes[right].segment || lacks_gap {
                    return Err(clash(rules, nodes, [left, right]));
                }
            }
            visit(rule);

            // The children's components are gathered above the rule's own, and then take their place.
            let count = rules.variable_count(rule);
            pending.resize(top + count, NONE);
            let pending_now = &mut pending[base..];
            for index in 0..top - base {
                let id = pending_now[index];
                let symbols = rules.symbols.get(nodes[id as usize].segment);
                for_children(nodes, symbols, id, |variable, child| pending_now[top - base + variable as usize] = child);
            }
            for index in 0..count {
                pending_now[index] = pending_now[top - base + index];
            }
            pending.truncate(base + count);
        }
        Ok(())
    }
}

/// Calls `visit` with each variable of a component and the child that it stands for, from the right.
#[inline]
fn for_children(nodes: &[Component], symbols: &[u32], id: u32, mut visit: impl FnMut(u32, u32)) {
    let mut next = id;
    for &variable in symbols.iter().rev().filter(|&&symbol| symbol != NONE) {
        visit(variable, next - 1);
        next = nodes[next as usize - 1].first;
    }
}

/// The stretch of the sentence that each component covers.
fn spans(rules: &Rules, nodes: &[Component]) -> Vec<Range<u32>> {
    // First each span is `0..length`, children before parents. Then parents move their children into place.
    let mut spans: Vec<Range<u32>> = Vec::with_capacity(nodes.len());
    for (id, node) in (0..).zip(nodes) {
        let symbols = rules.symbols.get(node.segment);
        let mut length = symbols.len() as u32;
        for_children(nodes, symbols, id, |_, child| length += spans[child as usize].end - 1);
        spans.push(0..length);
    }
    for (id, node) in nodes.iter().enumerate().rev() {
        let mut end = spans[id].end;
        let mut next = id;
        for &symbol in rules.symbols.get(node.segment).iter().rev() {
            if symbol == NONE {
                end -= 1;
            } else {
                spans[next - 1] = end - spans[next - 1].end..end;
                end = spans[next - 1].start;
                next = nodes[next - 1].first as usize;
            }
        }
    }
    spans
}

#[cold]
fn clash(rules: &Rules, nodes: &[Component], pair: [usize; 2]) -> Clash {
    let spans = spans(rules, nodes);
    let [left, right] =
        pair.map(|id| (rules.origin[rules.rule[nodes[id].segment as usize] as usize], spans[id].clone()));
    if left.0 == right.0 { Clash::NoGap(left.0, [left.1, right.1]) } else { Clash::Rules([left, right]) }
}
