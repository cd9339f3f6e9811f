//! The flat form of a derivation, which every method writes and actions fold over.

use alloc::{borrow::Cow, vec::Vec};
use core::marker::PhantomData;

/// How a grammar makes a graph: a tree of [`Step`](crate::Step)s. Each grammar's module has it as `Derivation`, with `R` its `Rule`.
///
/// A shared part stands once, and is a child of every step that refers to it. With `#[shared(cyclic)]`, following
/// children may therefore never end, while [`steps`](Self::steps) does.
///
/// The tree is stored flat, so no depth overflows the stack when it is walked, printed, compared or dropped.
/// A sentence counts as a path: edge `i` is token `i`, and node `i` stands just before it.
///
/// ```
/// hrg::hr_grammar! {
///     grammar tree;
///     Tree() -> root(x) Below(x);
///     Below(x) -> #[name(Child)] e(x, y) Below(y) Below(x) | #[name(Done)] ();
/// }
///
/// let graph: tree::Graph = "root(a) e(a, b)".parse()?;
/// let derivation = tree::derive(&graph)?;
/// let rules: Vec<_> = derivation.steps().map(|step| step.rule()).collect();
/// assert_eq!(rules, [tree::Rule::Tree0, tree::Rule::Child, tree::Rule::Done, tree::Rule::Done]);
/// assert_eq!(derivation.display(&graph).to_string().lines().next(), Some("Tree() -> root(a) Below(a)  [Tree0]"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Derivation<'g, R> {
    pub(super) words: Vec<u32>,
    /// As [`Tape::shared`].
    shared: Vec<Part>,
    pub(super) root: Part,
    pub(super) rules: &'g [RuleInfo],
    names: PhantomData<fn() -> R>,
}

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
    /// How many conditions it has on its references.
    pub conditions: u32,
    /// Whether the user did not write the rule. Its parts then count as parts of the step above.
    pub helper: bool,
    /// Whether it is the helper above a shared part, which has one node and one part. Only such a record can be a
    /// part of several.
    pub shared: bool,
}

impl RuleInfo {
    /// The short form for generated code.
    pub const fn new(name: &'static str, symbol: &'static str, [arity, nodes, parts]: [u32; 3], helper: bool) -> Self {
        let name = Cow::Borrowed(name);
        Self { name, symbol: Cow::Borrowed(symbol), arity, nodes, parts, conditions: 0, helper, shared: false }
    }

    /// Adds what concerns references.
    #[must_use]
    pub const fn referring(mut self, conditions: u32, shared: bool) -> Self {
        self.conditions = conditions;
        self.shared = shared;
        self
    }

    /// How many words its records have after the rule.
    #[inline]
    pub const fn words(&self) -> usize {
        (self.nodes + self.parts + self.conditions) as usize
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

/// What stands for one literal of a right side: an edge, or another record.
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

    /// The record's offset, unless this is an edge.
    #[inline]
    pub const fn as_offset(self) -> Option<usize> {
        if self.0 & Self::RECORD == 0 { None } else { Some((self.0 & !Self::RECORD) as usize) }
    }

    /// The edge, unless this is a record.
    #[inline]
    pub const fn as_edge(self) -> Option<u32> {
        if self.0 & Self::RECORD == 0 { Some(self.0) } else { None }
    }
}

/// Records of the form `[rule, nodes.., parts.., conditions..]`, one after another without a gap, with the parts in written order.
/// It holds at most [`MAX_IDS`](crate::ids::MAX_IDS) words.
#[derive(Clone, Debug, Default)]
pub struct Tape {
    /// The records.
    pub words: Vec<u32>,
    /// The helper above each shared part, in the order in which their actions run.
    pub shared: Vec<Part>,
}

impl Tape {
    /// Records without shared parts.
    pub const fn new(words: Vec<u32>) -> Self {
        Self { words, shared: Vec::new() }
    }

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
        Derivation { words: self.words, shared: self.shared, root, rules, names: PhantomData }
    }
}

/// A derivation's tape, and the record of its start symbol.
pub fn into_tape<R>(derivation: Derivation<'_, R>) -> (Tape, Part) {
    (Tape { words: derivation.words, shared: derivation.shared }, derivation.root)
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
    /// The rest of the tape, which begins with the edge for each condition.
    pub conditions: &'a [u32],
}

/// The record that a part stands for, which must not be an edge.
#[inline]
pub fn record<'a, R>(derivation: &'a Derivation<'_, R>, part: Part) -> Record<'a> {
    let offset = (part.0 & !Part::RECORD) as usize;
    let rule = derivation.words[offset];
    let info = &derivation.rules[rule as usize];
    let (nodes, rest) = derivation.words[offset + 1..].split_at(info.nodes as usize);
    let (parts, conditions) = rest.split_at(info.parts as usize);
    Record { rule, nodes, parts, conditions }
}

/// Every record after its children, and those in written order: the order in which actions run. The shared parts come
/// first, each once.
pub fn postorder<'a, R>(derivation: &'a Derivation<'_, R>) -> impl Iterator<Item = Record<'a>> {
    let mut roots = derivation.shared.iter().chain([&derivation.root]);
    // Room for a small derivation, whose fold would otherwise spend most of its time on growing this.
    let mut pending = Vec::with_capacity(32);
    core::iter::from_fn(move || {
        loop {
            let is_root = pending.is_empty();
            let (part, opened) = pending.pop().or_else(|| Some((*roots.next()?, false)))?;
            let record = record(derivation, part);
            if opened {
                return Some(record);
            }
            if derivation.rules[record.rule as usize].shared && !is_root {
                continue;
            }
            pending.push((part, true));
            let children = record.parts.iter().map(|&part| Part(part)).filter(|part| part.as_edge().is_none());
            pending.extend(children.rev().map(|child| (child, false)));
        }
    })
}
