//! A tree of components, and the check that takes the place of the paper's addresses.
//!
//! The table reads each component on its own. The paper keeps a regular expression on the stack to say that the
//! components of one daughter come from one rule application, which costs quadratic time. One walk down the finished
//! tree says the same.

use alloc::vec::Vec;
use core::ops::Range;

use super::rules::{NONE, Rules};

/// One segment, read over a stretch of the sentence.
#[derive(Clone, Copy, Debug)]
pub(super) struct Component {
    pub segment: u32,
    pub start: u32,
    pub end: u32,
    /// Where its entries in [`Components::below`] begin: one for each symbol of the segment.
    pub below: u32,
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
    pub nodes: Vec<Component>,
    pub below: Vec<u32>,
    /// The components of the rule applications still to check, end to end.
    pending: Vec<u32>,
    current: Vec<u32>,
}

impl Components {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.below.clear();
    }

    /// Checks that the tree is a derivation, and calls `visit` with each rule: parents first, last child first.
    pub fn check(&mut self, rules: &Rules, gaps: bool, root: u32, mut visit: impl FnMut(u32)) -> Result<(), Clash> {
        let Self { nodes, below, pending, current } = self;
        pending.clear();
        pending.push(root);
        while let Some(&last) = pending.last() {
            let rule = rules.rule[nodes[last as usize].segment as usize];
            let base = pending.len() - rules.segments(rule).len();
            current.clear();
            current.extend(pending.drain(base..));
            for pair in current.windows(2) {
                agree(rules, gaps, &nodes[pair[0] as usize], &nodes[pair[1] as usize])?;
            }
            visit(rule);
            pending.resize(base + rules.variable_count(rule), NONE);
            for &id in current.iter() {
                let node = &nodes[id as usize];
                for (&variable, &child) in rules.symbols.get(node.segment).iter().zip(&below[node.below as usize..]) {
                    if variable != NONE {
                        pending[base + variable as usize] = child;
                    }
                }
            }
        }
        Ok(())
    }
}

#[inline]
fn agree(rules: &Rules, gaps: bool, left: &Component, right: &Component) -> Result<(), Clash> {
    let origin = |node: &Component| rules.origin[rules.rule[node.segment as usize] as usize];
    if left.segment + 1 != right.segment {
        Err(Clash::Rules([left, right].map(|node| (origin(node), node.start..node.end))))
    } else if gaps && left.end == right.start && origin(left) != NONE {
        Err(Clash::NoGap(origin(left), [left.start..left.end, right.start..right.end]))
    } else {
        Ok(())
    }
}
