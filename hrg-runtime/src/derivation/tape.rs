//! The flat form of a derivation, which every method writes and actions fold over.

use super::Derivation;
use alloc::{borrow::Cow, vec::Vec};
use core::marker::PhantomData;

/// What a derivation needs to know about a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleInfo {
    /// The variant in `Rule`.
    pub name: Cow<'static, str>,
    /// The nonterminal on the left side.
    pub symbol: Cow<'static, str>,
    /// How many nodes the left side has.
    pub arity: u32,
    /// How many nodes the rule has. Those of the left side come first.
    pub nodes: u32,
    /// How many literals the right side has.
    pub parts: u32,
    /// Whether the user did not write the rule. Its parts then count as parts of the step above.
    pub helper: bool,
}

impl RuleInfo {
    /// The short form for generated code.
    pub const fn new(name: &'static str, symbol: &'static str, [arity, nodes, parts]: [u32; 3], helper: bool) -> Self {
        Self { name: Cow::Borrowed(name), symbol: Cow::Borrowed(symbol), arity, nodes, parts, helper }
    }
}

/// The type by which a derivation names the rules that the user wrote.
pub trait RuleSet: Copy {
    /// The rule at an index that is not a helper's.
    fn from_index(index: u32) -> Self;
}

impl RuleSet for usize {
    fn from_index(index: u32) -> Self {
        index as usize
    }
}

/// What stands for one literal of a right side: an edge, or an earlier record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Part(pub u32);

impl Part {
    const RECORD: u32 = 1 << 31;

    /// The part for a terminal.
    #[inline]
    pub const fn edge(edge: u32) -> Self {
        Self(edge)
    }

    /// The part for the record at an offset.
    #[inline]
    pub const fn record(offset: usize) -> Self {
        Self(offset as u32 | Self::RECORD)
    }

    /// The edge, unless this is a record.
    #[inline]
    pub const fn as_edge(self) -> Option<u32> {
        if self.0 & Self::RECORD == 0 { Some(self.0) } else { None }
    }
}

/// Records of the form `[rule, nodes.., parts..]`, one after another, with the parts in written order.
/// It holds at most [`MAX_IDS`](crate::ids::MAX_IDS) words.
#[derive(Clone, Debug, Default)]
pub struct Tape {
    /// The records.
    pub words: Vec<u32>,
}

impl Tape {
    /// Appends the record of one rule application.
    #[inline]
    pub fn record(
        &mut self,
        rule: u32,
        nodes: impl IntoIterator<Item = u32>,
        parts: impl IntoIterator<Item = Part>,
    ) -> Part {
        let record = Part::record(self.words.len());
        self.words.push(rule);
        self.words.extend(nodes);
        self.words.extend(parts.into_iter().map(|part| part.0));
        record
    }

    /// The derivation whose start symbol is the record `root`.
    pub fn finish<R>(self, root: Part, rules: &[RuleInfo]) -> Derivation<'_, R> {
        Derivation { words: self.words, root, rules, names: PhantomData }
    }
}

/// One rule application, a helper's too.
#[derive(Clone, Copy, Debug)]
pub struct Record<'a> {
    /// The rule's index.
    pub rule: u32,
    /// The graph's node for each node of the rule.
    pub nodes: &'a [u32],
    /// The number of a [`Part`] for each literal, which for a terminal is its edge.
    pub parts: &'a [u32],
}

/// The record that a part stands for, which must not be an edge.
#[inline]
pub fn record<'a, R>(derivation: &'a Derivation<'_, R>, part: Part) -> Record<'a> {
    let offset = (part.0 & !Part::RECORD) as usize;
    let rule = derivation.words[offset];
    let info = &derivation.rules[rule as usize];
    let (nodes, rest) = derivation.words[offset + 1..].split_at(info.nodes as usize);
    Record { rule, nodes, parts: &rest[..info.parts as usize] }
}

/// Every record after its children, and those in written order: the order in which actions run.
pub fn postorder<'a, R>(derivation: &'a Derivation<'_, R>) -> impl Iterator<Item = Record<'a>> {
    // Room for a small derivation, whose fold would otherwise spend most of its time on growing this.
    let mut pending = Vec::with_capacity(32);
    pending.push((derivation.root, false));
    core::iter::from_fn(move || {
        loop {
            let (part, opened) = pending.pop()?;
            let record = record(derivation, part);
            if opened {
                return Some(record);
            }
            pending.push((part, true));
            let children = record.parts.iter().map(|&part| Part(part)).filter(|part| part.as_edge().is_none());
            pending.extend(children.rev().map(|child| (child, false)));
        }
    })
}
