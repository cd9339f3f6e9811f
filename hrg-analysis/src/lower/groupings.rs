//! The ways in which derivations can group the nodes of a nonterminal.
//!
//! Merging groups nodes, and so does being connected. For both, what a rule groups is the join of what it groups itself
//! and what each callee does, so one fixpoint serves.

use crate::grammar::{Grammar, Node, NonterminalId, Role, Rule, RuleId};
use crate::partition::Partition;
use crate::syntax::{Parsed, too_many};
use crate::{Span, limits};
use std::collections::BTreeSet;

/// A partition of nodes or ports: the group of each, numbered in order of first appearance.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Grouping(pub Vec<Node>);

impl Grouping {
    /// Each on its own.
    pub fn apart(count: usize) -> Self {
        Self((0..count as Node).collect())
    }

    pub fn is_apart(&self) -> bool {
        self.groups() == self.0.len()
    }

    pub fn groups(&self) -> usize {
        self.0.iter().max().map_or(0, |&last| usize::from(last) + 1)
    }

    pub fn of(&self, node: Node) -> Node {
        self.0[usize::from(node)]
    }

    /// The first member of each group.
    pub fn firsts(&self) -> Vec<usize> {
        let mut firsts = Vec::new();
        for (member, &group) in self.0.iter().enumerate() {
            if usize::from(group) == firsts.len() {
                firsts.push(member);
            }
        }
        firsts
    }

    fn numbered(keys: impl Iterator<Item = usize>, bound: usize) -> Self {
        let mut numbers = vec![None; bound];
        let mut next = 0..;
        Self(keys.map(|key| *numbers[key].get_or_insert_with(|| next.next().unwrap_or_default())).collect())
    }

    /// The grouping of the ports at which these nodes stand.
    pub fn at(&self, nodes: &[Node]) -> Self {
        Self::numbered(nodes.iter().map(|&node| self.of(node).into()), self.0.len())
    }

    /// The grouping of the first nodes, which are those of a rule's left side.
    pub fn front(&self, arity: usize) -> Self {
        Self(self.0[..arity].to_vec())
    }

    /// With the two nodes of each pair in one group.
    pub fn with_pairs(&self, pairs: impl Iterator<Item = [Node; 2]>) -> Self {
        let mut groups = Partition::new(self.0.len());
        pairs.for_each(|[a, b]| groups.join(self.of(a).into(), self.of(b).into()));
        Self::numbered(self.0.iter().map(|&group| groups.find(group.into())), self.0.len())
    }

    /// With these nodes grouped as the ports at which they stand are.
    pub fn with(&self, nodes: &[Node], ports: &Self) -> Self {
        let firsts = ports.firsts();
        self.with_pairs(nodes.iter().zip(&ports.0).map(|(&node, &group)| [node, nodes[firsts[usize::from(group)]]]))
    }

    /// With the first nodes grouped as the ports of the left side are.
    pub fn with_front(&self, ports: &Self) -> Self {
        self.with(&Self::apart(ports.0.len()).0, ports)
    }
}

/// Counts the steps of a pass whose work can be exponential in the grammar.
pub(super) struct Effort {
    steps: usize,
    /// What the steps are for.
    purpose: &'static str,
}

impl Effort {
    pub fn new(purpose: &'static str) -> Self {
        Self { steps: 0, purpose }
    }

    /// Charges for handling so many nodes of the rule at `span`.
    pub fn spend(&mut self, nodes: usize, span: Span) -> Parsed<()> {
        self.steps += nodes + 1;
        if self.steps > limits::LOWERING_STEPS {
            return Err(too_many(span, limits::LOWERING_STEPS, &format!("steps {}", self.purpose)));
        }
        Ok(())
    }
}

/// For each nonterminal, every grouping of its ports that a derivation makes.
pub(super) struct Groupings(Vec<BTreeSet<Grouping>>);

impl Groupings {
    /// Looks only at `rules`. `own` gives what a rule groups before its calls are counted.
    pub fn new(
        grammar: &Grammar,
        rules: Vec<RuleId>,
        own: impl Fn(&Rule) -> Grouping,
        effort: &mut Effort,
    ) -> Parsed<Self> {
        // A shared part has one node, and may be derived from nothing but itself.
        let known = |role| BTreeSet::from_iter((role == Role::Shared).then(|| Grouping::apart(1)));
        let mut found = Self(grammar.nonterminals.iter().map(|nonterminal| known(nonterminal.role)).collect());
        settle(grammar, rules, |id| {
            let rule = &grammar.rules[id];
            let whole = found.of_rule(rule, own(rule), effort)?;
            let ports = &mut found.0[rule.symbol.index()];
            let before = ports.len();
            ports.extend(whole.iter().map(|grouping| grouping.front(grammar.left_side(id).arity)));
            Ok(ports.len() > before)
        })?;
        Ok(found)
    }

    pub fn of(&self, symbol: NonterminalId) -> &BTreeSet<Grouping> {
        &self.0[symbol.index()]
    }

    /// Every grouping of all a rule's nodes.
    pub fn of_rule(&self, rule: &Rule, own: Grouping, effort: &mut Effort) -> Parsed<BTreeSet<Grouping>> {
        let mut so_far = BTreeSet::from([own]);
        for (literal, callee) in rule.literals.iter().filter_map(|literal| Some((literal, literal.callee()?))) {
            let mut next = BTreeSet::new();
            for grouping in &so_far {
                for below in self.of(callee) {
                    effort.spend(rule.nodes.len(), rule.span)?;
                    next.insert(grouping.with(&literal.nodes, below));
                }
            }
            so_far = next;
        }
        Ok(so_far)
    }
}

/// Visits each of the rules, and its callers again whenever `visit` says that it has learnt more of the left side.
pub(super) fn settle(
    grammar: &Grammar,
    mut pending: Vec<RuleId>,
    mut visit: impl FnMut(RuleId) -> Parsed<bool>,
) -> Parsed<()> {
    let mut callers = vec![Vec::new(); grammar.nonterminals.len()];
    let mut is_pending = vec![false; grammar.rules.len()];
    for &id in &pending {
        is_pending[id.index()] = true;
        let callees = grammar.rules[id].literals.iter().filter_map(|literal| literal.callee());
        callees.for_each(|callee| callers[callee.index()].push(id));
    }
    while let Some(id) = pending.pop() {
        is_pending[id.index()] = false;
        if visit(id)? {
            let callers = callers[grammar.rules[id].symbol.index()].iter();
            pending.extend(callers.filter(|caller| !std::mem::replace(&mut is_pending[caller.index()], true)));
        }
    }
    Ok(())
}
