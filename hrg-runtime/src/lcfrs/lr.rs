//! The deterministic parser.

use alloc::vec::Vec;

use super::components::{Component, Components};
use super::rules::{NONE, Rules};
use super::table::{Action, Table};

#[derive(Clone, Copy, Debug)]
struct Frame {
    state: u32,
    /// The component that led here, or [`NONE`] for a word.
    component: u32,
    /// The position after it.
    end: u32,
}

/// The stack of a table without conflicts.
#[derive(Clone, Debug, Default)]
pub(super) struct Lr {
    stack: Vec<Frame>,
}

impl Lr {
    /// Builds the tree of components. Gives its root, or the position of the word that has no action.
    pub fn run(&mut self, table: &Table, rules: &Rules, words: &[u32], tree: &mut Components) -> Result<u32, usize> {
        self.read(table, rules, words, tree)?;
        let end = words.len();
        match self.reduce(table, rules, table.end(), end as u32, tree) {
            Some(Action::Accept) => Ok(self.stack[1].component),
            _ => Err(end),
        }
    }

    /// The lookaheads that can follow `words`.
    pub fn expected(&mut self, table: &Table, rules: &Rules, words: &[u32], tree: &mut Components) -> Vec<u32> {
        if self.read(table, rules, words, tree).is_err() {
            return Vec::new();
        }
        (0..table.lookaheads).filter(|&lookahead| self.admits(table, rules, lookahead)).collect()
    }

    fn read(&mut self, table: &Table, rules: &Rules, words: &[u32], tree: &mut Components) -> Result<(), usize> {
        tree.clear();
        self.stack.clear();
        self.stack.push(Frame { state: 0, component: NONE, end: 0 });
        for (position, &word) in words.iter().enumerate() {
            let Some(Action::Shift(state)) = self.reduce(table, rules, word, position as u32, tree) else {
                return Err(position);
            };
            self.stack.push(Frame { state, component: NONE, end: position as u32 + 1 });
        }
        Ok(())
    }

    /// Reduces for as long as the table says so, and gives the action after that.
    #[inline]
    fn reduce(
        &mut self,
        table: &Table,
        rules: &Rules,
        lookahead: u32,
        end: u32,
        tree: &mut Components,
    ) -> Option<Action> {
        let mut state = self.stack.last()?.state;
        loop {
            let action = table.action(state, lookahead);
            let Some(Action::Reduce(segment)) = action else { return action };
            let base = self.stack.len() - rules.symbols.get(segment).len();
            let under = self.stack[base - 1];
            let component = tree.nodes.len() as u32;
            tree.nodes.push(Component { segment, start: under.end, end, below: tree.below.len() as u32 });
            tree.below.extend(self.stack[base..].iter().map(|frame| frame.component));
            state = table.goto(under.state, segment, lookahead)?;
            self.stack.truncate(base + 1);
            self.stack[base] = Frame { state, component, end };
        }
    }

    /// Whether the reductions that `lookahead` calls for end in a shift. Leaves the stack as it is.
    fn admits(&self, table: &Table, rules: &Rules, lookahead: u32) -> bool {
        let mut height = self.stack.len();
        let mut state = self.stack[height - 1].state;
        loop {
            let action = table.action(state, lookahead);
            let Some(Action::Reduce(segment)) = action else { return action.is_some() };
            height -= rules.symbols.get(segment).len() - 1;
            let Some(next) = table.goto(self.stack[height - 2].state, segment, lookahead) else { return false };
            state = next;
        }
    }
}
