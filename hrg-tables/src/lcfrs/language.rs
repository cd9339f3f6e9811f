//! A grammar as plain data, which the macro writes as a constant and the run-time loader owns.

use alloc::borrow::Cow;

use super::cover::Cover;
use super::rules::{Lists, Rules};
use super::table::Table;

/// All that a parser needs to know of a grammar, as plain data.
#[derive(Clone, Debug)]
pub struct Language {
    /// The terminals.
    pub words: Cow<'static, [Cow<'static, str>]>,
    /// The left side of each written rule, for messages.
    pub heads: Cow<'static, [Cow<'static, str>]>,
    /// The [`shape`](super::shape::shape) of each written rule.
    pub written: Lists,
    /// The rules that the engine reads: monotone, and for the chart of at most two children.
    pub rules: Rules,
    /// The logarithm of the weight of each of `rules`.
    pub log_weights: Cow<'static, [f64]>,
    /// Whether a word must stand between the components of a nonterminal.
    pub gaps: bool,
    /// The method, with its tables.
    pub engine: Engine,
}

/// A method, with its tables.
#[derive(Clone, Debug)]
pub enum Engine {
    /// A table without conflicts.
    Lr(Table),
    /// Any table.
    Glr(Table),
    /// The chart.
    Chart(Cover),
}
