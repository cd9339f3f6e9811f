//! Finds the smallest derivation that comes to an item while a given kind of edge is unread.
//!
//! It walks the links of the flow once more, now shortest path first, and then reads the derivation off the path.

use crate::grammar::{RuleId, Symbol};
use crate::predictive::control::{ContextId, Item};
use crate::predictive::flow::{END, FIRST, Link, PlaceId, Reason};
use crate::predictive::future::{Futures, later, place_of_context, place_of_symbol};
use crate::predictive::pattern::{Pattern, PatternId, ViewId, bound_or_new};
use crate::predictive::reading::{Reading, Site};
use crate::work::Work;
use hashbrown::HashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// What each search is charged beside its paths, so that very many of them end too.
const STEPS_PER_SEARCH: usize = 100;

/// A place with a pattern that it holds. Without a pattern, only that a context is reached.
type Key = (PlaceId, Option<PatternId>);

/// How many edges a key costs beyond the smallest subtree at its place, and how it is reached.
type Paths = HashMap<Key, (u64, Option<(Key, Reason)>)>;

/// The patterns that paths have brought to each place.
type Held = HashMap<PlaceId, Vec<PatternId>>;

/// The part of a derivation that is not simply the smallest.
#[derive(Clone, Debug, Default)]
pub struct Witness {
    /// The edges in the whole graph.
    pub size: u64,
    /// The calls from the start symbol down, and last the item.
    pub spine: Vec<Site>,
    /// The way to the unread edge: a level of the spine, the dot before a literal there, and the rules below it.
    pub branch: Option<(usize, usize, Vec<Site>)>,
}

impl Witness {
    /// The literal that makes the unread edge.
    pub fn terminal(&self) -> Option<Site> {
        self.branch.as_ref().map(|(level, dot, below)| below.last().copied().unwrap_or((self.spine[*level].0, *dot)))
    }
}

pub struct Finder<'a> {
    reading: &'a Reading<'a>,
    futures: &'a mut Futures,
    work: Work,
    reached: Paths,
    by_label: HashMap<Option<Symbol>, (Paths, Held)>,
}

impl<'a> Finder<'a> {
    pub fn new(reading: &'a Reading<'a>, futures: &'a mut Futures, work: Work) -> Self {
        let mut finder = Self { reading, futures, work, reached: Paths::new(), by_label: HashMap::new() };
        finder.reached = finder.shortest((place_of_context(reading.grammar, ContextId(0)), None));
        finder
    }

    pub fn pattern(&self, id: PatternId) -> &Pattern {
        self.futures.flow.patterns.get(id)
    }

    fn rule_size(&self, rule: RuleId) -> u64 {
        self.reading.grammar.rules[rule]
            .literals
            .iter()
            .fold(0, |size, literal| size.saturating_add(self.reading.least_size(literal.symbol)))
    }

    fn length(&self, reason: Reason) -> Option<u64> {
        let without = |rule, symbol| self.rule_size(rule).saturating_sub(self.reading.least_size(symbol));
        let around = |(rule, dot)| Some(without(rule, self.reading.literal(rule, dot)?.symbol));
        match reason {
            Reason::Move => Some(0),
            Reason::Piece => None,
            Reason::Inside((rule, _)) => {
                Some(without(rule, Symbol::Nonterminal(self.reading.grammar.rules[rule].symbol)))
            }
            Reason::Call(site) => around(site),
            Reason::Sibling(site, _, context) => {
                Some(around(site)?.saturating_add(self.reached.get(&(context, None))?.0))
            }
        }
    }

    fn translate(&mut self, view: ViewId, pattern: PatternId) -> PatternId {
        self.futures.flow.patterns.translate(view, pattern, &mut 0)
    }

    /// When the work runs out, the paths that were not found are missing.
    fn shortest(&mut self, source: Key) -> Paths {
        let mut paths = Paths::from([(source, (0, None))]);
        let mut queue = BinaryHeap::from([Reverse((0, source))]);
        while let Some(Reverse((cost, key))) = queue.pop() {
            let links: Vec<Link> =
                if paths[&key].0 == cost { self.futures.flow.places[key.0].links.clone() } else { continue };
            if self.work.spend(5 + 3 * links.len()).is_err() {
                break;
            }
            for link in links.into_iter().filter(|link| key.1 != Some(END) || link.flags & FIRST != 0) {
                let Some(cost) = self.length(link.reason).map(|length| length.saturating_add(cost)) else { continue };
                let next = (link.to, key.1.map(|pattern| self.translate(link.view, pattern)));
                if paths.get(&next).is_none_or(|known| cost < known.0) {
                    paths.insert(next, (cost, Some((key, link.reason))));
                    queue.push(Reverse((cost, next)));
                }
            }
        }
        paths
    }

    fn prepare(&mut self, label: Option<Symbol>) {
        if self.by_label.contains_key(&label) {
            return;
        }
        let grammar = self.reading.grammar;
        let place = label.map_or(place_of_context(grammar, ContextId(0)), |label| place_of_symbol(grammar, label));
        let first = label.map_or(END, |_| self.futures.flow.places[place].facts[0].pattern);
        let paths = self.shortest((place, Some(first)));
        let mut held = HashMap::<_, Vec<_>>::new();
        paths.keys().for_each(|&(place, pattern)| held.entry(place).or_default().extend(pattern));
        held.values_mut().for_each(|patterns| patterns.sort_unstable());
        self.by_label.insert(label, (paths, held));
    }

    /// The smallest derivation in which the lookup finds an edge that is read from the dot `from` on.
    pub fn find(&mut self, item: &Item, from: usize, lookup: PatternId) -> Option<Witness> {
        let reading = self.reading;
        let label = self.pattern(lookup).symbol;
        let context = place_of_context(reading.grammar, item.context);
        self.work.spend(STEPS_PER_SEARCH).ok()?;
        self.prepare(label);
        let around = self.reached.get(&(context, None))?.0;
        let mut sources = Vec::new();
        for source in later(reading, (item.rule, item.dot), from) {
            let view = self.futures.view_of(reading, &source, |node| bound_or_new(&item.bind, node));
            sources.push((source.place(reading.grammar), view, around, Some(source.dot)));
        }
        if label.is_some() || reading.rest(item.rule, item.dot).all(|(_, literal)| reading.is_nullable(literal)) {
            sources.push((context, self.futures.view_after(reading, item), 0, None));
        }
        let mut candidates = Vec::new();
        for (place, view, around, dot) in sources {
            for pattern in self.by_label[&label].1.get(&place).cloned().unwrap_or_default() {
                let key = (place, Some(pattern));
                let seen = self.translate(view, pattern);
                let cost = self.by_label[&label].0[&key].0.saturating_add(around);
                candidates.extend(reading.finds(self.pattern(lookup), self.pattern(seen)).then_some((cost, key, dot)));
            }
        }
        let (cost, key, dot) = candidates.into_iter().min()?;
        let mut reasons =
            dot.map(|dot| Reason::Sibling((item.rule, item.dot), dot, context)).into_iter().collect::<Vec<_>>();
        reasons.extend(dot.is_none().then_some(Reason::Call((item.rule, item.dot))));
        reasons.extend(backwards(&self.by_label[&label].0, key));
        Some(self.read_off(&reasons, cost.saturating_add(self.rule_size(item.rule))))
    }

    /// `reasons` lead from the item up, and then perhaps down to the edge.
    fn read_off(&self, reasons: &[Reason], size: u64) -> Witness {
        let mut spine = Vec::new();
        let mut branch = None;
        let call = |reason| if let Reason::Call(site) = reason { Some(site) } else { None };
        for &reason in reasons {
            match (reason, &mut branch) {
                (Reason::Sibling(site, dot, context), _) => {
                    branch = Some((spine.len(), dot, Vec::new()));
                    spine.push(site);
                    spine.extend(backwards(&self.reached, (context, None)).filter_map(call));
                }
                (Reason::Inside(site), Some((_, _, below))) => below.push(site),
                _ => spine.extend(call(reason)),
            }
        }
        spine.reverse();
        let branch = branch.map(|(height, dot, below)| (spine.len() - 1 - height, dot, below));
        Witness { size, spine, branch }
    }
}

fn backwards(paths: &Paths, key: Key) -> impl Iterator<Item = Reason> {
    std::iter::successors(paths[&key].1, |(previous, _)| paths[previous].1).map(|(_, reason)| reason)
}
