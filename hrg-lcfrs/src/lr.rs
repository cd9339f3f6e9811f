//! The deterministic parser.
//!
//! It is an ordinary LR parser over segments. It only notes the components that it completes, and whether those of one
//! nonterminal belong together is left to [`Components::check`].

use alloc::vec::Vec;

use hrg_tables::lcfrs::{Action, FIRST_STATE, Rules, Table};

use super::components::{Component, Components};

/// Room that spares a short sentence any growing, and does not assume that a long one nests deeply.
const USUAL_DEPTH: usize = 64;

/// A symbol on the stack.
#[derive(Clone, Copy, Debug)]
struct Frame {
    /// The state under it.
    under: u32,
    /// How many components were complete when it began.
    first: u32,
}

/// The parser for a table without conflicts.
#[derive(Clone, Debug, Default)]
pub(super) struct Lr {
    stack: Vec<Frame>,
    /// What the last run has built.
    pub tree: Components,
}

impl Lr {
    /// Builds the tree of components, or gives the position of the word that has no action.
    pub fn run(&mut self, table: &Table, rules: &Rules, words: &[u32]) -> Result<(), usize> {
        let state = self.read(table, rules, words)?;
        match self.reduce(table, rules, state, table.end()) {
            Some((_, Action::Accept)) => Ok(()),
            _ => Err(words.len()),
        }
    }

    /// The lookaheads that can follow `words`.
    pub fn expected(&mut self, table: &Table, rules: &Rules, words: &[u32]) -> Vec<u32> {
        let Ok(state) = self.read(table, rules, words) else { return Vec::new() };
        (0..table.lookaheads).filter(|&lookahead| self.admits(table, rules, state, lookahead)).collect()
    }

    /// Gives the state after the last shift.
    fn read(&mut self, table: &Table, rules: &Rules, words: &[u32]) -> Result<u32, usize> {
        self.stack.clear();
        self.stack.reserve(words.len().min(USUAL_DEPTH));
        self.tree.nodes.clear();
        self.tree.nodes.reserve(words.len() + 1);
        let mut state = FIRST_STATE;
        for (position, &word) in words.iter().enumerate() {
            let Some((under, Action::Shift(target))) = self.reduce(table, rules, state, word) else {
                return Err(position);
            };
            self.stack.push(Frame { under, first: self.tree.nodes.len() as u32 });
            state = target;
        }
        Ok(state)
    }

    /// Reduces for as long as the table says so, and gives the state and the action after that.
    #[inline(always)]
    fn reduce(&mut self, table: &Table, rules: &Rules, mut state: u32, lookahead: u32) -> Option<(u32, Action)> {
        loop {
            let action = table.action(state, lookahead)?;
            let Action::Reduce(segment) = action else { return Some((state, action)) };
            // The frame of the first symbol becomes that of the component.
            let base = self.stack.len() - rules.length(segment);
            let Frame { under, first } = self.stack[base];
            self.stack.truncate(base + 1);
            self.tree.nodes.push(Component { segment, first });
            state = table.goto(under, segment, lookahead)?;
        }
    }

    /// Whether the reductions that `lookahead` calls for end in a shift. Leaves the stack as it is.
    fn admits(&self, table: &Table, rules: &Rules, mut state: u32, lookahead: u32) -> bool {
        let mut height = self.stack.len();
        loop {
            let action = table.action(state, lookahead);
            let Some(Action::Reduce(segment)) = action else { return action.is_some() };
            height -= rules.length(segment) - 1;
            let Some(next) = table.goto(self.stack[height - 1].under, segment, lookahead) else { return false };
            state = next;
        }
    }
}
