//! Gives the references of a derivation their nodes.
//!
//! While the derivation grows, each reference has a node of its own. A call on it either derives a new shared part
//! there, or is left to take an earlier one. A part is *closed* once all that it leads to is derived, and only closed
//! parts are taken again unless every shared nonterminal allows cycles. So no cycle arises that is not allowed.

use super::graph::Sample;
use super::random::Random;
use crate::grammar::{Grammar, Literal, NonterminalId, Role, Rule, TerminalId};
use crate::syntax::Sharing;
use hashbrown::{HashMap, HashSet};

/// A position in [`Linker::parts`]. The first is what the start symbol derives.
pub(super) type PartId = usize;

struct Part {
    /// Its wrapper and its node, unless it is the start symbol's.
    root: Option<(NonterminalId, u32)>,
    /// When it was closed, as a position in [`Linker::closed`].
    closed_at: usize,
    /// Its references, as positions in [`Linker::references`].
    references: Vec<usize>,
}

struct Reference {
    node: u32,
    conditions: Vec<TerminalId>,
    /// The wrapper that is called on it.
    call: Option<NonterminalId>,
    /// The part that was derived for it.
    part: Option<PartId>,
    /// How many parts were closed when its call was reached.
    closed: usize,
}

/// The shared parts and the references of one derivation.
pub(super) struct Linker<'g> {
    grammar: &'g Grammar,
    allows_all_cycles: bool,
    parts: Vec<Part>,
    /// The parts that are not closed, each with the height of the stack of pending nonterminals below it.
    open: Vec<(PartId, usize)>,
    closed: Vec<PartId>,
    /// The wrappers of which a part can be taken again.
    available: HashSet<NonterminalId>,
    /// The wrappers of which a part was derived only because none could be taken.
    forced: HashSet<NonterminalId>,
    references: Vec<Reference>,
    /// The reference at each node whose call has not been reached.
    waiting: HashMap<u32, usize>,
    node_owners: Vec<PartId>,
    edge_owners: Vec<PartId>,
}

impl<'g> Linker<'g> {
    /// None is needed for a grammar without references.
    pub fn new(grammar: &'g Grammar) -> Option<Self> {
        let mut wrappers = grammar.nonterminals.iter().filter(|nonterminal| nonterminal.role == Role::Shared);
        grammar.terminals.iter().any(|terminal| !terminal.references.is_empty()).then(|| Self {
            grammar,
            allows_all_cycles: wrappers.all(|wrapper| wrapper.sharing == Some(Sharing::Cyclic)),
            parts: vec![Part { root: None, closed_at: usize::MAX, references: Vec::new() }],
            open: vec![(0, 0)],
            closed: Vec::new(),
            available: HashSet::new(),
            forced: HashSet::new(),
            references: Vec::new(),
            waiting: HashMap::new(),
            node_owners: Vec::new(),
            edge_owners: Vec::new(),
        })
    }

    fn current(&self) -> PartId {
        self.open[self.open.len() - 1].0
    }

    /// Closes the parts that have nothing left on a stack of this height.
    pub fn close_down_to(&mut self, height: usize) {
        while let Some((part, _)) = self.open.pop_if(|&mut (part, below)| part != 0 && below >= height) {
            self.parts[part].closed_at = self.closed.len();
            self.closed.push(part);
            self.available.extend(self.parts[part].root.map(|(wrapper, _)| wrapper));
        }
    }

    /// Notes that a rule has been applied with these nodes, which has brought the sample to its present size.
    pub fn applied(&mut self, rule: &Rule, nodes: &[u32], sample: &Sample) {
        let owner = self.current();
        self.node_owners.resize(sample.nodes as usize, owner);
        self.edge_owners.resize(sample.labels.len(), owner);
        for referral in self.grammar.referrals(rule) {
            let is_on_it = |literal: &&Literal| literal.nodes == [referral.node];
            let call = rule.literals.iter().filter(is_on_it).find_map(Literal::callee);
            let conditions = rule.conditions().filter(is_on_it).filter_map(Literal::label).collect();
            let node = nodes[usize::from(referral.node)];
            self.waiting.extend(call.map(|_| (node, self.references.len())));
            self.parts[owner].references.push(self.references.len());
            self.references.push(Reference { node, conditions, call, part: None, closed: 0 });
        }
    }

    /// Reaches the call of a wrapper, with `height` nonterminals pending below it. Tells whether a new part is to be
    /// derived, which it is if that is wanted or if no other can be taken.
    pub fn call(&mut self, wrapper: NonterminalId, node: u32, height: usize, wants_new: bool) -> bool {
        let Some(reference) = self.waiting.remove(&node) else { return false };
        self.references[reference].closed = self.closed.len();
        let may_loop = self.grammar.nonterminals[wrapper].sharing == Some(Sharing::Cyclic)
            && self.parts[self.current()].root.is_some_and(|(own, _)| own == wrapper);
        // A smallest part that needs another of its kind would do so for ever. Its reference then finds no node.
        if !wants_new && (may_loop || self.available.contains(&wrapper) || !self.forced.insert(wrapper)) {
            return false;
        }
        let part = self.parts.len();
        self.parts.push(Part { root: Some((wrapper, node)), closed_at: usize::MAX, references: Vec::new() });
        self.open.push((part, height));
        self.available.extend(self.allows_all_cycles.then_some(wrapper));
        self.references[reference].part = Some(part);
        self.node_owners[node as usize] = part;
        true
    }

    /// The sample with each reference at a node that meets its conditions, and without the parts that nothing then
    /// leads to. None if there is no such node.
    pub fn link(mut self, sample: &Sample, random: &mut Random) -> Option<Sample> {
        self.close_down_to(0);
        let unary =
            edges(self.grammar, sample).filter_map(|(label, nodes)| Some((label, <[u32; 1]>::try_from(nodes).ok()?)));
        let has: HashSet<_> = unary.collect();
        let meets =
            |node: u32, conditions: &[TerminalId]| conditions.iter().all(|&label| has.contains(&(label, [node])));
        let mut targets: Vec<u32> = (0..sample.nodes).collect();
        let is_live = self.link_calls(&meets, &mut targets, random)?;

        let mut is_kept: Vec<_> = self.node_owners.iter().map(|&owner| is_live[owner]).collect();
        self.references.iter().filter(|each| each.part.is_none()).for_each(|each| is_kept[each.node as usize] = false);
        let kept: Vec<u32> = (0..sample.nodes).filter(|&node| is_kept[node as usize]).collect();
        let mut fitting = HashMap::new();
        let live =
            self.parts.iter().zip(&is_live).filter(|(_, is_live)| **is_live).flat_map(|(part, _)| &part.references);
        for Reference { node, conditions, .. } in
            live.map(|&each| &self.references[each]).filter(|each| each.call.is_none())
        {
            let nodes: &mut Vec<_> = fitting
                .entry(conditions)
                .or_insert_with(|| kept.iter().copied().filter(|&node| meets(node, conditions)).collect());
            targets[*node as usize] = pick(nodes, random)?;
        }

        let mut numbers = vec![0; sample.nodes as usize];
        (0..).zip(&kept).for_each(|(number, &node)| numbers[node as usize] = number);
        let mut linked = Sample { nodes: kept.len() as u32, ..Sample::default() };
        for ((label, nodes), _) in
            edges(self.grammar, sample).zip(&self.edge_owners).filter(|(_, owner)| is_live[**owner])
        {
            let references = &self.grammar.terminals[label].references;
            let node =
                |(port, &node): (usize, &u32)| if references.contains(&port) { targets[node as usize] } else { node };
            linked.labels.push(label);
            linked.ports.extend(nodes.iter().enumerate().map(|end| numbers[node(end) as usize]));
        }
        Some(linked)
    }

    /// Gives each call that the start symbol leads to its part, and tells which parts those are.
    fn link_calls(
        &self,
        meets: &impl Fn(u32, &[TerminalId]) -> bool,
        targets: &mut [u32],
        random: &mut Random,
    ) -> Option<Vec<bool>> {
        let mut is_live = vec![false; self.parts.len()];
        let mut fitting = HashMap::new();
        let mut pending = vec![0];
        while let Some(owner) = pending.pop() {
            if std::mem::replace(&mut is_live[owner], true) {
                continue;
            }
            for reference in self.parts[owner].references.iter().map(|&each| &self.references[each]) {
                let Reference { node, conditions, call: Some(call), part, closed } = reference else { continue };
                let fits = |part: &PartId| {
                    self.parts[*part].root.is_some_and(|(wrapper, node)| wrapper == *call && meets(node, conditions))
                };
                let part = part.filter(fits).or_else(|| {
                    let all: &mut Vec<_> = fitting
                        .entry((call, conditions))
                        .or_insert_with(|| self.closed.iter().copied().filter(fits).collect());
                    let early =
                        all.partition_point(|&part| self.allows_all_cycles || self.parts[part].closed_at < *closed);
                    let may_loop = self.grammar.nonterminals[*call].sharing == Some(Sharing::Cyclic);
                    pick(&all[..early], random).or(Some(owner).filter(|owner| may_loop && fits(owner)))
                })?;
                targets[*node as usize] = self.parts[part].root?.1;
                pending.push(part);
            }
        }
        Some(is_live)
    }
}

fn pick<T: Copy>(items: &[T], random: &mut Random) -> Option<T> {
    Some(items[random.up_to(items.len().checked_sub(1)? as u64) as usize])
}

fn edges<'a>(grammar: &'a Grammar, sample: &'a Sample) -> impl Iterator<Item = (TerminalId, &'a [u32])> {
    let mut rest = &sample.ports[..];
    sample.labels.iter().map_while(move |&label| Some((label, rest.split_off(..grammar.terminals[label].arity)?)))
}
