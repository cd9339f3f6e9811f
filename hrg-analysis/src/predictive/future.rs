//! What may still be read from each item on: Follow and Follow* (PSR paper, section 9).
//!
//! There is a place for each symbol, with the edges that it derives in terms of its ports, and one for each context,
//! with the edges that come after it in terms of its state's parameters.

use super::control::{ContextId, Control, Item, Mapping, State, Transition};
use super::flow::{END, FIRST, Fact, Flow, Link, Origin, PlaceId, Reason, Site, WRITTEN_AFTER, WRITTEN_BEFORE};
use super::pattern::{End, Pattern, View, ViewId, bound_or_new};
use super::reading::Reading;
use crate::grammar::{Grammar, Literal, Node, RuleId, Symbol, TerminalId};
use crate::work::{Spent, Work};
use hashbrown::HashMap;
use std::rc::Rc;

/// The solved flow of a parser.
#[derive(Debug)]
pub struct Futures {
    pub flow: Flow,
    suffixes: HashMap<(Site, Mapping), Suffix>,
    /// For each context, the view that was last asked for and what it showed.
    afters: Vec<Option<(Mapping, Rc<[Fact]>)>>,
}

/// What the rest of a right side derives.
#[derive(Clone, Debug)]
pub struct Suffix {
    /// Each fact with the dot before the literal that derives it.
    pub facts: Rc<[(usize, Fact)]>,
    pub nullable: bool,
}

pub fn place_of_symbol(grammar: &Grammar, symbol: Symbol) -> PlaceId {
    match symbol {
        Symbol::Terminal(id) => PlaceId(id.0),
        Symbol::Nonterminal(id) => PlaceId::new(grammar.terminals.len() + id.index()),
    }
}

pub fn place_of_context(grammar: &Grammar, context: ContextId) -> PlaceId {
    PlaceId::new(grammar.terminals.len() + grammar.nonterminals.len() + context.index())
}

/// The literals from `from` on, each with the flags and site for its facts as seen from the literal at `origin`.
fn later<'a>(reading: &Reading<'a>, (rule, origin): Site, from: usize) -> Vec<(usize, &'a Literal, u8, Option<Site>)> {
    let mut first = FIRST;
    let later = reading.rest(rule, from).map(|(dot, literal)| {
        let is_before = reading.position(rule, dot) < reading.position(rule, origin);
        let flags = first | if is_before { WRITTEN_BEFORE } else { WRITTEN_AFTER };
        first = if reading.is_nullable(literal) { first } else { 0 };
        (dot, literal, flags, literal.callee().is_none().then_some((rule, dot)))
    });
    later.collect()
}

impl Futures {
    pub fn new(reading: &Reading<'_>, control: &Control, work: &Work) -> Result<Self, Spent> {
        let grammar = reading.grammar;
        let flow = Flow::new(place_of_context(grammar, ContextId::new(control.contexts)).index());
        let mut futures = Self { flow, suffixes: HashMap::new(), afters: vec![None; control.contexts] };
        let reachable = grammar.reachable();
        for rule in grammar.rule_ids().filter(|&rule| reachable[grammar.rules[rule].symbol.index()]) {
            futures.link_inside(reading, rule);
            futures.flow.charge(work)?;
        }
        for state in &control.states {
            futures.link_state(reading, control, state);
            futures.flow.charge(work)?;
        }
        let mut flow = futures.flow;
        for (index, terminal) in grammar.terminals.iter().enumerate() {
            let symbol = Symbol::Terminal(TerminalId::new(index));
            let pattern =
                flow.patterns.add(Pattern::new(Some(symbol), (0..terminal.arity as u16).map(End::Port).collect()));
            flow.insert(place_of_symbol(grammar, symbol), Fact { pattern, origin: Origin::Open, flags: FIRST });
        }
        flow.insert(place_of_context(grammar, ContextId(0)), Fact { pattern: END, origin: Origin::Many, flags: FIRST });
        flow.solve(work)?;
        Ok(Self { flow, ..futures })
    }

    /// The view in which a symbol's ports are whatever `see` makes of a literal's nodes.
    pub fn view_of(&mut self, literal: &Literal, see: impl Fn(Node) -> End) -> ViewId {
        self.flow.cost += 40;
        self.flow.patterns.view(View { params: None, ports: literal.nodes.iter().map(|&node| see(node)).collect() })
    }

    fn link_inside(&mut self, reading: &Reading<'_>, rule: RuleId) {
        let grammar = reading.grammar;
        let (to, arity) =
            (place_of_symbol(grammar, Symbol::Nonterminal(grammar.rules[rule].symbol)), grammar.left_side(rule).arity);
        for (dot, literal, flags, site) in later(reading, (rule, 0), 0) {
            let view =
                self.view_of(literal, |node| if usize::from(node) < arity { End::Port(node) } else { End::New(node) });
            let link = Link { to, view, flags: flags & FIRST, site, reason: Reason::Inside((rule, dot)) };
            self.flow.places[place_of_symbol(grammar, literal.symbol)].links.push(link);
        }
    }

    fn link_state(&mut self, reading: &Reading<'_>, control: &Control, state: &State) {
        for item in &state.items {
            if let Some(transition @ Transition { callee: Some(callee), .. }) =
                item.transition.map(|index| &state.transitions[index])
            {
                // A top-down callee has parameters of its own. With PSR it shares the caller's state.
                let renaming = control.top_down.then(|| transition.renaming(item.bind.len()));
                self.link_call(reading, item, *callee, renaming);
            }
        }
        for transition in &state.transitions {
            let mut last: Option<(Vec<End>, ViewId)> = None;
            for &(from, to) in &transition.items {
                let (before, after) = (&state.items[from], &control.states[transition.target].items[to]);
                let ports = (0..).zip(&after.bind[..reading.grammar.left_side(after.rule).arity]);
                let ports: Vec<_> = ports.map(|(port, param)| param.map_or(End::Port(port), End::Param)).collect();
                if last.as_ref().is_none_or(|(known, _)| *known != ports) {
                    let view = View { params: Some(transition.renaming(state.params)), ports: ports.clone() };
                    last = Some((ports, self.flow.patterns.view(view)));
                    self.flow.cost += 50;
                }
                let (to, view) =
                    (place_of_context(reading.grammar, after.context), last.as_ref().map_or(ViewId(0), |last| last.1));
                let link = Link { to, view, flags: FIRST, site: None, reason: Reason::Move };
                self.flow.places[place_of_context(reading.grammar, before.context)].links.push(link);
            }
        }
    }

    fn link_call(&mut self, reading: &Reading<'_>, item: &Item, callee: ContextId, renaming: Option<Vec<End>>) {
        let (grammar, call) = (reading.grammar, (item.rule, item.dot));
        let (from, to) = (place_of_context(grammar, item.context), place_of_context(grammar, callee));
        let passed = reading.literal(item.rule, item.dot).map_or(&[][..], |literal| &literal.nodes);
        let see = |node: Node| match (item.bind[usize::from(node)], &renaming) {
            (Some(param), Some(renaming)) => renaming[usize::from(param)],
            (Some(param), None) => End::Param(param),
            (None, _) => {
                passed.iter().position(|&other| other == node).map_or(End::New(node), |port| End::Port(port as u16))
            }
        };
        let mut flags = FIRST;
        for (dot, literal, sibling_flags, site) in later(reading, call, item.dot + 1) {
            let link = Link {
                to,
                view: self.view_of(literal, see),
                flags: sibling_flags,
                site,
                reason: Reason::Sibling(call, dot, from),
            };
            self.flow.places[place_of_symbol(grammar, literal.symbol)].links.push(link);
            flags = if reading.is_nullable(literal) { flags } else { 0 };
        }
        let ports = (0..grammar.left_side(item.rule).arity as Node).map(see).collect();
        let view = self.flow.patterns.view(View { params: renaming, ports });
        self.flow.cost += 60;
        self.flow.places[from].links.push(Link { to, view, flags, site: None, reason: Reason::Call(call) });
    }

    /// What the literals after an item's dot derive, as the item sees it.
    pub fn suffix(&mut self, reading: &Reading<'_>, item: &Item) -> Suffix {
        let key = ((item.rule, item.dot), item.bind.clone());
        self.flow.cost += 30;
        if let Some(suffix) = self.suffixes.get(&key) {
            return suffix.clone();
        }
        let (mut facts, mut nullable) = (Vec::new(), true);
        for (dot, literal, flags, site) in later(reading, key.0, item.dot) {
            let view = self.view_of(literal, |node| bound_or_new(&item.bind, node));
            for fact in self.flow.places[place_of_symbol(reading.grammar, literal.symbol)].facts.clone() {
                facts.extend(self.flow.carry(fact, view, flags, site).map(|fact| (dot, fact)));
            }
            nullable &= reading.is_nullable(literal);
        }
        self.suffixes.entry(key).or_insert(Suffix { facts: facts.into(), nullable }).clone()
    }

    /// The view from an item of its context.
    pub fn view_after(&mut self, reading: &Reading<'_>, item: &Item) -> ViewId {
        let ports = (0..reading.grammar.left_side(item.rule).arity as Node).map(|port| bound_or_new(&item.bind, port));
        self.flow.cost += 40;
        self.flow.patterns.view(View { params: None, ports: ports.collect() })
    }

    /// What comes after an item's rule, as the item sees it. [`FIRST`] holds from the end of the rule.
    pub fn after(&mut self, reading: &Reading<'_>, item: &Item) -> Rc<[Fact]> {
        let arity = reading.grammar.left_side(item.rule).arity;
        if let Some((bind, facts)) = &self.afters[item.context.index()]
            && bind[..arity] == item.bind[..arity]
        {
            return facts.clone();
        }
        let view = self.view_after(reading, item);
        let facts = self.flow.places[place_of_context(reading.grammar, item.context)].facts.clone();
        let facts: Rc<[Fact]> = facts.into_iter().filter_map(|fact| self.flow.carry(fact, view, FIRST, None)).collect();
        self.afters[item.context.index()] = Some((item.bind.clone(), facts.clone()));
        facts
    }

    /// Calls `visit` with each edge that may be read from an item on, and the dot before its literal if that is in the item's rule.
    pub fn each(&mut self, reading: &Reading<'_>, item: &Item, mut visit: impl FnMut(&Flow, Option<usize>, Fact)) {
        let (suffix, after) = (self.suffix(reading, item), self.after(reading, item));
        self.flow.cost += suffix.facts.len() + after.len();
        for &(dot, fact) in &*suffix.facts {
            visit(&self.flow, Some(dot), fact);
        }
        for &fact in &*after {
            if suffix.nullable {
                visit(&self.flow, None, fact);
            } else if fact.pattern.0 != END.0 {
                visit(&self.flow, None, Fact { flags: fact.flags & !FIRST, ..fact });
            }
        }
    }
}
