//! Lowers references, so that the methods parse a graph without them.
//!
//! A port with `&` is dropped from its terminal, like a payload. The graph that is parsed has one more edge on each
//! node that is referred to as a shared `N`, and each rule of the start symbol begins with `(that_edge(y) N(y))*`. So
//! every shared part is derived once. What is left to check depends on the graph alone: see
//! the crate `hrg-lowered`.

use super::conditions::{self, Demands};
use super::groupings::Effort;
use super::rewriting::{Rewriting, record};
use super::{connected, repetition};
use crate::Grammar;
use crate::grammar::{Literal, Node, Nonterminal, NonterminalId, Referral, Role, Rule, RuleId};
use crate::grammar::{Symbol, Terminal, TerminalId};
use crate::index::Numbering;
use crate::syntax::{Parsed, Repeat, Sharing};
use hrg_tables::recipes::{Pick, Recipe, Target};
use hrg_tables::references::{Condition, Projection, Reference, References, SharedKind, Sort};
use std::sync::Arc;

pub(super) fn is_needed(grammar: &Grammar) -> bool {
    grammar.terminals.iter().any(|terminal| !terminal.references.is_empty())
}

pub(super) fn lower(source: &Arc<Grammar>) -> Parsed<(Rewriting, References)> {
    let rules_of_parts = connected::rules_of_parts(source);
    connected::check(source, &rules_of_parts)?;
    let reached = source.reachable();
    let rules: Vec<_> = source.rule_ids().filter(|&id| reached[source.rules[id].symbol.index()]).collect();
    let mut pass = Pass::new(source);
    pass.sort_edges(&rules)?;
    pass.add_loops(&rules);
    for id in source.rule_ids() {
        if source.left_side(id).role != Role::Shared {
            pass.add_rules(id, reached[source.rules[id].symbol.index()])?;
        }
    }
    let references = pass.references(rules_of_parts.iter().map(|&(rule, _)| rule));
    Ok((pass.out, references))
}

/// A shared nonterminal that is called on a reference.
struct Part {
    /// Its wrapper, which becomes the round of its loop.
    symbol: NonterminalId,
    /// The edge that marks its nodes.
    marker: TerminalId,
    /// The loop.
    list: NonterminalId,
    /// A terminal that refers to it, and the port.
    referrer: (TerminalId, usize),
}

struct Pass<'a> {
    source: &'a Grammar,
    out: Rewriting,
    /// For each terminal of the source, the terminal for each sort of its edges, with what that sort meets.
    sorts: Vec<Vec<(TerminalId, Demands)>>,
    /// The labels that are conditions.
    columns: Numbering<TerminalId>,
    parts: Vec<Part>,
    /// The terminals and ports that call a part, each with its position in `parts`.
    calls: Vec<((TerminalId, usize), usize)>,
}

impl<'a> Pass<'a> {
    fn new(source: &'a Arc<Grammar>) -> Self {
        let mut out = Rewriting::new(source);
        for nonterminal in &source.nonterminals {
            out.grammar.add_nonterminal(Nonterminal { sharing: None, ..nonterminal.clone() });
        }
        Self { source, out, sorts: Vec::new(), columns: Numbering::default(), parts: Vec::new(), calls: Vec::new() }
    }

    /// A terminal with only some ports of one of the source.
    fn narrowed(&self, id: TerminalId, kept: &[usize]) -> Terminal {
        let written = &self.source.terminals[id];
        let ports = (0..written.arity).map(|port| kept.iter().position(|&kept| kept == port).map(|nth| nth as Node));
        let origin = self.out.origin(Symbol::Terminal(id), ports);
        Terminal { arity: kept.len(), references: Vec::new(), origin, ..written.clone() }
    }

    fn add_terminal(&mut self, terminal: Terminal) -> TerminalId {
        self.out.grammar.terminals.push(terminal);
        TerminalId::new(self.out.grammar.terminals.len() - 1)
    }

    fn sort_edges(&mut self, rules: &[RuleId]) -> Parsed<()> {
        let mut uses = vec![Vec::new(); self.source.terminals.len()];
        for rule in rules.iter().map(|&id| &self.source.rules[id]) {
            for Referral { terminal, position, .. } in self.source.referrals(rule) {
                uses[terminal.index()].push((conditions::demands(rule, position), rule.literals[position].span));
            }
        }
        let mut effort = Effort::new("to find the conditions that references can meet");
        for (index, uses) in uses.iter().enumerate() {
            let id = TerminalId::new(index);
            if !self.source.terminals[id].references.is_empty() {
                self.out.grammar.terminals[id] = self.narrowed(id, &kept_ports(&self.source.terminals[id]));
            }
            let mut sorts = Vec::new();
            for demands in conditions::sorts(self.source, uses, &mut effort)? {
                demands.iter().for_each(|&(_, label)| _ = self.columns.number(label));
                // The first sort keeps the terminal's number, so that most edges keep their label.
                let label =
                    if sorts.is_empty() { id } else { self.add_terminal(self.out.grammar.terminals[id].clone()) };
                sorts.push((label, demands));
            }
            self.sorts.push(sorts);
        }
        Ok(())
    }

    fn add_loops(&mut self, rules: &[RuleId]) {
        for rule in rules.iter().map(|&id| &self.source.rules[id]) {
            for Referral { node, terminal, port, .. } in self.source.referrals(rule) {
                let Some(symbol) = rule.literals.iter().find_map(|call| call.callee().filter(|_| call.nodes == [node]))
                else {
                    continue;
                };
                let known = self.parts.iter().position(|part| part.symbol == symbol);
                let part = known.unwrap_or_else(|| self.add_loop(symbol, (terminal, port)));
                if !self.calls.contains(&((terminal, port), part)) {
                    self.calls.push(((terminal, port), part));
                }
            }
        }
    }

    fn add_loop(&mut self, symbol: NonterminalId, referrer: (TerminalId, usize)) -> usize {
        let marker = self.add_terminal(self.narrowed(referrer.0, &[referrer.1]));
        let round = &mut self.out.grammar.nonterminals[symbol];
        round.role = Role::Round;
        round.origin = None;
        let wrapper = self.source.nonterminals[symbol].rules[0];
        let mut body = Rule { origin: None, ..self.source.rules[wrapper].clone() };
        body.literals.insert(0, Literal::new(Symbol::Terminal(marker), vec![0], body.span));
        // The wrapper's node is the round's own, so the round has no ports.
        round.arity = 0;
        let lists = repetition::list(&mut self.out.grammar, &body, Repeat::Any);
        self.parts.push(Part { symbol, marker, list: lists[0].symbol, referrer });
        // The round's words are its node, the marker and the part.
        self.out.add_rule(body, record(wrapper, [Pick::own(0), Pick::own(2)]));
        for rule in lists {
            self.out.add_rule(rule, Recipe::Absorbed);
        }
        self.parts.len() - 1
    }

    /// Adds a copy of a rule for each choice of sorts for its edges.
    fn add_rules(&mut self, id: RuleId, is_used: bool) -> Parsed<()> {
        let rule = &self.source.rules[id];
        let referrals = self.source.referrals(rule);
        let referral = |node: Node| referrals.iter().find(|referral| referral.node == node);
        let mut kept = 0..;
        let nodes: Vec<Option<Node>> = (0..rule.nodes.len() as Node)
            .map(|node| if referral(node).is_none() { kept.next() } else { None })
            .collect();
        let names: Vec<_> =
            rule.nodes.iter().zip(&nodes).filter(|(_, new)| new.is_some()).map(|(name, _)| name.clone()).collect();

        let loops = self.parts.iter().filter(|_| rule.symbol == self.source.start);
        let mut literals: Vec<_> = loops.map(|part| Literal::passing_on(part.list, 0, rule.span)).collect();
        // Where each literal's part stands in the new record, and the sorts that each may have.
        let mut words = Vec::new();
        let mut sorts = Vec::new();
        for (position, literal) in rule.literals.iter().enumerate() {
            words.push((names.len() + literals.len()) as u16);
            if let Some(label) = literal.label().filter(|_| is_used) {
                let asked = conditions::demands(rule, position);
                let fitting = self.sorts[label.index()].iter().filter(|(_, met)| asked.is_subset(met));
                sorts.push((literals.len(), fitting.map(|&(label, _)| label).collect::<Vec<_>>()));
            }
            if self.source.lending(literal).is_none() {
                let ports = literal.nodes.iter().filter_map(|&node| nodes[usize::from(node)]);
                literals.push(Literal { nodes: ports.collect(), ..literal.clone() });
            }
        }

        let target = |node: Node| {
            let Referral { position, terminal, port, .. } = *referral(node).expect("the node is a reference");
            let nth = self.source.terminals[terminal].references.iter().take_while(|&&other| other < port).count();
            Target { edge: words[position], nth: nth as u16 }
        };
        let node_picks = (0..).zip(&nodes).map(|(node, new)| new.map_or_else(|| Pick::Target(target(node)), Pick::Own));
        let part_picks = rule.literals.iter().zip(&words).map(|(literal, &word)| match self.source.lending(literal) {
            Some(_) => Pick::SharedPart(target(literal.nodes[0])),
            None => Pick::Own(word),
        });
        let column = |condition: &Literal| condition.label().and_then(|label| self.columns.get(&label)).unwrap_or(0);
        let condition_picks = rule.conditions().map(|each| Pick::Condition(target(each.nodes[0]), column(each) as u16));
        let recipe = record(id, node_picks.chain(part_picks).chain(condition_picks));

        let origin = self.out.origin(id, nodes);
        let mut copy = Rule { nodes: names, literals, asides: Vec::new(), origin, ..rule.clone() };
        // Counts through the choices, the first literal's fastest.
        let mut chosen = vec![0; sorts.len()];
        loop {
            for ((position, labels), &nth) in sorts.iter().zip(&chosen) {
                copy.literals[*position].symbol = Symbol::Terminal(labels[nth]);
            }
            self.out.add_rule(copy.clone(), recipe.clone());
            self.out.check_growth(rule.span, "the conditions that references meet")?;
            let Some(next) = (0..sorts.len()).find(|&nth| chosen[nth] + 1 < sorts[nth].1.len()) else { return Ok(()) };
            chosen[..next].fill(0);
            chosen[next] += 1;
        }
    }

    /// The tables for the runtime.
    fn references(&self, rules_of_parts: impl Iterator<Item = RuleId>) -> References {
        let mut is_in_part = vec![false; self.source.terminals.len()];
        for label in rules_of_parts.flat_map(|id| &self.source.rules[id].literals).filter_map(Literal::label) {
            is_in_part[label.index()] = true;
        }
        let projection = |(index, terminal): (usize, &Terminal)| {
            let id = TerminalId::new(index);
            let reference = |&port: &usize| {
                let call = self.calls.iter().find(|call| call.0 == (id, port));
                Reference { port, shared: call.map(|call| call.1 as u32) }
            };
            let sort = |(label, demands): &(TerminalId, Demands)| {
                let condition = |(port, label): &(usize, TerminalId)| Condition {
                    port: *port,
                    column: self.columns.get(label).expect("each condition has a column"),
                };
                Sort { label: label.0, conditions: demands.iter().map(condition).collect() }
            };
            let kept = kept_ports(terminal);
            Projection {
                joins: is_in_part[index] && kept.len() > 1,
                kept: kept.into(),
                references: terminal.references.iter().map(reference).collect(),
                sorts: self.sorts[index].iter().map(sort).collect(),
                column: self.columns.get(&id),
            }
        };
        let kind = |part: &Part| SharedKind {
            name: self.source.nonterminals[part.symbol].name.text.clone().into(),
            marker: part.marker.0,
            cyclic: self.source.nonterminals[part.symbol].sharing == Some(Sharing::Cyclic),
            referrer: (part.referrer.0.0, part.referrer.1),
        };
        References {
            labels: self.source.labels().into(),
            projections: self.source.terminals.iter().enumerate().map(projection).collect(),
            columns: self.columns.values.len(),
            shared: self.parts.iter().map(kind).collect(),
        }
    }
}

fn kept_ports(terminal: &Terminal) -> Vec<usize> {
    (0..terminal.arity).filter(|port| !terminal.references.contains(port)).collect()
}
