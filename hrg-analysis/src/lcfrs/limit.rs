//! The limits that keep the analysis of a string grammar short, and the errors for passing them.

use crate::syntax::too_many;
use crate::{Diagnostic, Method, Span};

/// How many symbols the copies of the normal form may add to a grammar.
pub(super) const MAX_COPIED_SYMBOLS: usize = 200_000;

/// The most cells that a table may have: states times words and slots.
pub(super) const MAX_CELLS: usize = 1 << 23;

/// The most items that an automaton may have.
pub(super) const MAX_ITEMS: usize = 1 << 21;

/// The most that the children times the symbols of each long rule may add up to.
pub(super) const MAX_CUTTING_WORK: usize = 1 << 22;

/// The most that the number of word classes times the size of the grammar may be.
pub(super) const MAX_LOOKAHEAD_WORK: usize = 1 << 30;

/// A limit that a grammar passes.
#[derive(Clone, Copy, Debug)]
pub(super) enum Limit {
    /// Too many copies of rules with their components reordered.
    Copies,
    /// Too many cells or items.
    Table,
    /// Too many long rules to cut down for the chart.
    Cutting,
    /// Too many classes of words for the chart's lookahead.
    Lookaheads,
}

impl Limit {
    pub fn error(self, span: Span, method: Method) -> Box<Diagnostic> {
        let error = match self {
            Self::Copies => {
                too_many(span, MAX_COPIED_SYMBOLS, "symbols in the copies of rules whose components are reordered")
                    .help("use the variables of each nonterminal in the order in which it has them")
            }
            Self::Table => {
                too_many(span, MAX_CELLS, &format!("cells and {MAX_ITEMS} items in the table of `{method}`"))
                    .help("the method `general` needs no table")
            }
            Self::Cutting => {
                too_many(span, MAX_CUTTING_WORK, "for the children times the symbols of all rules with more than two")
                    .help("split the longest rules")
            }
            Self::Lookaheads => {
                *too_many(span, MAX_LOOKAHEAD_WORK, "for the kinds of word times the size of the rules")
            }
        };
        Box::new(error)
    }
}
