//! What may still be read from each item on: Follow and Follow* (PSR paper, section 9).
//!
//! There is a place for each symbol, with the edges that it derives in terms of its ports, and one for each context,
//! with the edges that come after it in terms of its state's parameters.

use super::control::{ContextId, Control, Item, Mapping, State, Transition};
use super::flow::{
    COST_PER_STEP, END, FIRST, FIXED, Fact, Flow, IN_PIECES, Link, Origin, PlaceId, Reason, WRITTEN_AFTER,
    WRITTEN_BEFORE,
};
use super::pattern::{End, Pattern, View, ViewId, bound_or_new};
use super::reading::{Reading, Site};
use super::twins::{INNER, Twins};
use crate::grammar::{Grammar, Node, RuleId, Symbol, TerminalId};
use crate::work::{Spent, Work};
use hashbrown::HashMap;
use std::borrow::Cow;
use std::rc::Rc;

// What is added to `Flow::cost` for making a view, linking a move or a call, and looking a suffix up.
const VIEW_COST: usize = 40;
const MOVE_COST: usize = 50;
const CALL_COST: usize = 60;
const SUFFIX_COST: usize = 30;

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

/// A literal as a source of edges for an earlier point of its rule.
pub struct Source<'a> {
    /// The dot before the literal, or before the one that it is a piece of.
    pub dot: usize,
    site: Site,
    symbol: Symbol,
    nodes: Cow<'a, [Node]>,
    /// As on a [`Link`].
    flags: u8,
    is_piece: bool,
}

impl Source<'_> {
    pub fn place(&self, grammar: &Grammar) -> PlaceId {
        place_of_symbol(grammar, self.symbol)
    }

    /// The literal that makes the edges, if it is this one.
    fn origin(&self) -> Option<Site> {
        matches!(self.symbol, Symbol::Terminal(_)).then_some(self.site)
    }
}

/// The literals from the dot `from` on, as seen from the one at `origin`.
pub fn later<'a>(reading: &Reading<'a>, (rule, origin): Site, from: usize) -> Vec<Source<'a>> {
    let mut first = FIRST;
    let later = reading.rest(rule, from).map(|(dot, literal)| {
        let is_before = reading.position(rule, dot) < reading.position(rule, origin);
        let flags = first | FIXED | if is_before { WRITTEN_BEFORE } else { WRITTEN_AFTER };
        first = if reading.is_nullable(literal) { first } else { 0 };
        let nodes = Cow::Borrowed(&literal.nodes[..]);
        Source { dot, site: (rule, dot), symbol: literal.symbol, nodes, flags, is_piece: false }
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
        let flags = if reading.looks.is_some() { FIRST } else { FIRST | FIXED };
        for (index, terminal) in grammar.terminals.iter().enumerate() {
            let symbol = Symbol::Terminal(TerminalId::new(index));
            let pattern =
                flow.patterns.add(Pattern::new(Some(symbol), (0..terminal.arity as u16).map(End::Port).collect()));
            flow.insert(place_of_symbol(grammar, symbol), Fact { pattern, origin: Origin::Open, flags });
        }
        flow.insert(
            place_of_context(grammar, ContextId(0)),
            Fact { pattern: END, origin: Origin::Many, flags: FIRST | FIXED },
        );
        flow.solve(work)?;
        Ok(Self { flow, ..futures })
    }

    /// The view in which a symbol's ports are whatever `see` makes of a source's nodes.
    pub fn view_of(&mut self, reading: &Reading<'_>, source: &Source<'_>, see: impl Fn(Node) -> End) -> ViewId {
        let ports = source.nodes.iter().map(|&node| if node < INNER { see(node) } else { End::New(node) }).collect();
        let look = source.origin().filter(|_| reading.looks.is_some()).map(|(rule, dot)| reading.look(rule, dot));
        self.flow.cost += VIEW_COST;
        self.flow.patterns.view(View { params: None, ports, look })
    }

    /// As [`later`], and with the pieces of those that hold a twin of the literal at `origin`.
    fn later_in_pieces<'a>(&mut self, reading: &Reading<'a>, origin: Site, from: usize) -> Vec<Source<'a>> {
        let mut sources = later(reading, origin, from);
        let Some(twins) = Twins::new(reading, origin) else { return sources };
        let mut all_pieces = Vec::new();
        for source in sources.iter_mut().filter(|source| source.dot != origin.1) {
            let Some(pieces) = twins.pieces(source.dot) else { continue };
            source.flags |= IN_PIECES;
            all_pieces.extend(pieces.into_iter().filter_map(|piece| {
                let symbol = reading.literal(piece.site.0, piece.site.1)?.symbol;
                let flags = if piece.is_twin { 0 } else { FIXED };
                Some(Source {
                    dot: source.dot,
                    site: piece.site,
                    symbol,
                    nodes: piece.nodes.into(),
                    flags,
                    is_piece: true,
                })
            }));
        }
        self.flow.cost += COST_PER_STEP * twins.steps();
        sources.append(&mut all_pieces);
        sources
    }

    fn link_inside(&mut self, reading: &Reading<'_>, rule: RuleId) {
        let grammar = reading.grammar;
        let to = place_of_symbol(grammar, Symbol::Nonterminal(grammar.rules[rule].symbol));
        let arity = grammar.left_side(rule).arity;
        let see = |node| if usize::from(node) < arity { End::Port(node) } else { End::New(node) };
        for source in self.later_in_pieces(reading, (rule, 0), 0) {
            let view = self.view_of(reading, &source, see);
            let flags = source.flags & if source.dot == 0 { FIRST } else { FIRST | FIXED | IN_PIECES };
            let reason = if source.is_piece { Reason::Piece } else { Reason::Inside(source.site) };
            let link = Link { to, view, flags, site: source.origin(), reason };
            self.flow.places[source.place(grammar)].links.push(link);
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
                let before = &state.items[from];
                let after = &control.states[transition.target].items[to];
                let ports = (0..).zip(&after.bind[..reading.grammar.left_side(after.rule).arity]);
                let ports: Vec<_> = ports.map(|(port, param)| param.map_or(End::Port(port), End::Param)).collect();
                if last.as_ref().is_none_or(|(known, _)| *known != ports) {
                    let view =
                        View { params: Some(transition.renaming(state.params)), ports: ports.clone(), look: None };
                    last = Some((ports, self.flow.patterns.view(view)));
                    self.flow.cost += MOVE_COST;
                }
                let to = place_of_context(reading.grammar, after.context);
                let view = last.as_ref().map_or(ViewId(0), |last| last.1);
                let link = Link { to, view, flags: FIRST, site: None, reason: Reason::Move };
                self.flow.places[place_of_context(reading.grammar, before.context)].links.push(link);
            }
        }
    }

    fn link_call(&mut self, reading: &Reading<'_>, item: &Item, callee: ContextId, renaming: Option<Vec<End>>) {
        let grammar = reading.grammar;
        let call = (item.rule, item.dot);
        let from = place_of_context(grammar, item.context);
        let to = place_of_context(grammar, callee);
        let passed = reading.literal(item.rule, item.dot).map_or(&[][..], |literal| &literal.nodes);
        let see = |node: Node| match (item.bind[usize::from(node)], &renaming) {
            (Some(param), Some(renaming)) => renaming[usize::from(param)],
            (Some(param), None) => End::Param(param),
            (None, _) => {
                passed.iter().position(|&other| other == node).map_or(End::New(node), |port| End::Port(port as u16))
            }
        };
        for source in self.later_in_pieces(reading, call, item.dot + 1) {
            let view = self.view_of(reading, &source, see);
            let reason = if source.is_piece { Reason::Piece } else { Reason::Sibling(call, source.dot, from) };
            let link = Link { to, view, flags: source.flags, site: source.origin(), reason };
            self.flow.places[source.place(grammar)].links.push(link);
        }
        let ends_rule = reading.rest(item.rule, item.dot + 1).all(|(_, literal)| reading.is_nullable(literal));
        let flags = if ends_rule { FIRST } else { 0 } | fixed_from(item);
        let ports = (0..grammar.left_side(item.rule).arity as Node).map(see).collect();
        let view = self.flow.patterns.view(View { params: renaming, ports, look: None });
        self.flow.cost += CALL_COST;
        self.flow.places[from].links.push(Link { to, view, flags, site: None, reason: Reason::Call(call) });
    }

    /// What the literals after an item's dot derive, as the item sees it.
    pub fn suffix(&mut self, reading: &Reading<'_>, item: &Item) -> Suffix {
        let key = ((item.rule, item.dot), item.bind.clone());
        self.flow.cost += SUFFIX_COST;
        if let Some(suffix) = self.suffixes.get(&key) {
            return suffix.clone();
        }
        let mut facts = Vec::new();
        for source in self.later_in_pieces(reading, key.0, item.dot) {
            let view = self.view_of(reading, &source, |node| bound_or_new(&item.bind, node));
            for fact in self.flow.places[source.place(reading.grammar)].facts.clone() {
                facts.extend(self.flow.carry(fact, view, source.flags, source.origin()).map(|fact| (source.dot, fact)));
            }
        }
        let nullable = reading.rest(item.rule, item.dot).all(|(_, literal)| reading.is_nullable(literal));
        self.suffixes.entry(key).or_insert(Suffix { facts: facts.into(), nullable }).clone()
    }

    /// The view from an item of its context.
    pub fn view_after(&mut self, reading: &Reading<'_>, item: &Item) -> ViewId {
        let ports = (0..reading.grammar.left_side(item.rule).arity as Node).map(|port| bound_or_new(&item.bind, port));
        self.flow.cost += VIEW_COST;
        self.flow.patterns.view(View { params: None, ports: ports.collect(), look: None })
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
        let suffix = self.suffix(reading, item);
        let after = self.after(reading, item);
        self.flow.cost += suffix.facts.len() + after.len();
        for &(dot, fact) in &*suffix.facts {
            visit(&self.flow, Some(dot), fact);
        }
        let fixed = fixed_from(item);
        let kept = if suffix.nullable { !0 } else { !FIRST };
        for &fact in &*after {
            if suffix.nullable || fact.pattern.0 != END.0 {
                visit(&self.flow, None, Fact { flags: fact.flags & kept | fixed, ..fact });
            }
        }
    }
}

/// Once a rule is under way, neither it nor a call that it begins can trade places with a twin any more.
fn fixed_from(item: &Item) -> u8 {
    if item.dot == 0 { 0 } else { FIXED }
}
