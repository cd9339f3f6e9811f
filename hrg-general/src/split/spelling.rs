//! Builds the derivation of an outcome, by making its moves again on a tree with holes.

use super::agendas::Agendas;
use super::goals::{Answers, OutcomeId, Source, Take};
use super::parts::{Fate, Part, Stop, Way};
use crate::budget::{Exhausted, Meter};
use crate::forest::Token;
use alloc::{collections::VecDeque, vec, vec::Vec};
use hrg_tables::general::split::{Alternative, MAX_NODES, SplitPlan, SymbolId};

/// A record is a [`Cell::Rule`] and then a cell for each literal, in the order of its reading.
#[derive(Clone, Copy)]
enum Cell<'a> {
    Rule(&'a Alternative),
    Edge(u32),
    Record(usize),
    /// A hole. If it is never filled, this nonterminal derives nothing.
    Hole(SymbolId),
}

/// An outcome whose moves are being made.
struct Level<'a> {
    /// Its cluster, as the level above has it.
    leaf: Part,
    takes: &'a [Take],
    /// For each part that waits, the cells of its holes. For a cluster, that is where its rule's record starts.
    holes: Vec<(Part, VecDeque<usize>)>,
    /// For each recursive part, a cell that it has filled.
    sites: Vec<(Part, usize)>,
}

impl Level<'_> {
    fn holes(&mut self, part: Part) -> &mut VecDeque<usize> {
        let known = self.holes.iter().position(|&(other, _)| other == part).unwrap_or_else(|| {
            self.holes.push((part, VecDeque::new()));
            self.holes.len() - 1
        });
        &mut self.holes[known].1
    }

    fn site(&self, part: Part) -> Option<usize> {
        self.sites.iter().find(|&&(other, _)| other == part).map(|&(_, cell)| cell)
    }

    fn add_site(&mut self, part: Part, cell: usize) {
        if self.site(part).is_none() {
            self.sites.push((part, cell));
        }
    }

    /// Takes over the loose ends of a level below.
    fn inherit(&mut self, below: Self, plan: &SplitPlan) {
        for (part, mut cells) in below.holes {
            let part = part.outside(below.leaf);
            if part.fate(plan) == Fate::Open {
                let own = self.holes(part);
                if own.len() < cells.len() {
                    core::mem::swap(own, &mut cells);
                }
                own.append(&mut cells);
            }
        }
        below.sites.into_iter().for_each(|(part, cell)| self.add_site(part.outside(below.leaf), cell));
    }
}

pub(super) struct Tree<'a> {
    plan: &'a SplitPlan,
    /// The first is the start symbol's.
    cells: Vec<Cell<'a>>,
}

impl<'a> Tree<'a> {
    /// The tree of an outcome for the whole input.
    pub fn new(root: OutcomeId, answers: &Answers, agendas: &mut Agendas<'a>, meter: &mut Meter) -> Result<Self, Stop> {
        let plan = agendas.parts.plan;
        let open = |leaf: Part, outcome: OutcomeId, record: usize| {
            let takes = &answers.outcomes[outcome.index()].takes;
            let takes = &answers.takes[takes.start as usize..takes.end as usize];
            let mut level = Level { leaf, takes, holes: Vec::new(), sites: Vec::new() };
            for child in plan.symbol(leaf.symbol).cluster().into_iter().flat_map(|cluster| &cluster.children) {
                level.holes(Part::own(leaf.symbol, MAX_NODES).child(child)).push_back(record + child.place as usize);
            }
            level
        };
        let mut levels = vec![open(Part::own(plan.root, 0), root, 0)];
        let mut tree = Self { plan, cells: vec![Cell::Hole(levels[0].holes[0].0.symbol)] };
        while let Some(mut level) = levels.pop() {
            let Some((take, rest)) = level.takes.split_first() else {
                if let Some(above) = levels.last_mut() {
                    above.inherit(level, plan);
                }
                continue;
            };
            level.takes = rest;
            let cell =
                tree.make_move(&agendas.moves(take.from, take.leaf, meter)?[take.nth_move as usize].route, &mut level);
            meter.memory(size_of_val(&tree.cells[..]))?;
            levels.push(level);
            match take.source {
                Source::Edge(edge) => tree.cells[cell] = Cell::Edge(edge),
                Source::Outcome(outcome) => levels.push(open(take.leaf, outcome, cell)),
            }
        }
        Ok(tree)
    }

    /// Gives the hole of the leaf.
    fn make_move(&mut self, route: &[alloc::rc::Rc<Way>], level: &mut Level<'_>) -> usize {
        let (way, pumps) = route.split_last().expect("a move ends with a way to its leaf");
        for pump in pumps {
            let site = level.site(pump.start).expect("a part is pumped only where it has been");
            let inner = self.cells[site];
            let end = self.follow(pump, site, level);
            self.cells[end] = inner;
        }
        let hole = level.holes(way.start).pop_front().expect("each part that waits has a hole");
        self.follow(way, hole, level)
    }

    /// Writes the rules of a way from a cell down, and gives the hole at its end.
    fn follow(&mut self, way: &Way, mut cell: usize, level: &mut Level<'_>) -> usize {
        let mut part = way.start;
        for turn in &way.turns {
            let symbol = self.plan.symbol(part.symbol);
            let rule = &symbol.alternatives()[turn.alternative];
            if symbol.is_recursive {
                level.add_site(part.normal(), cell);
            }
            let record = self.cells.len();
            self.cells[cell] = Cell::Record(record);
            self.cells.push(Cell::Rule(rule));
            self.cells.extend(rule.literals.iter().copied().map(Cell::Hole));
            for (_, sibling) in rule.children.iter().enumerate().filter(|&(index, _)| index != turn.child) {
                level.holes(part.child(sibling).normal()).push_back(record + sibling.place as usize);
            }
            let child = &rule.children[turn.child];
            part = part.child(child);
            cell = record + child.place as usize;
        }
        cell
    }

    /// Gives the tokens of the derivation, one by one.
    pub fn spell(&self, write: &mut dyn FnMut(Token) -> Result<(), Exhausted>) -> Result<(), Exhausted> {
        let mut pending = vec![self.cells[0]];
        while let Some(cell) = pending.pop() {
            if let Cell::Edge(edge) = cell {
                write(Token::Word(edge))?;
                continue;
            }
            let start = pending.len();
            let mut rule = self.open(cell, &mut pending);
            if rule.is_stem() {
                let mut stem = pending.split_off(start);
                rule = self.open(stem.pop().expect("a stem ends with a choice"), &mut pending);
                rule.stem_places.iter().zip(stem).for_each(|(&place, cell)| pending[start + place as usize - 1] = cell);
            }
            pending[start..].reverse();
            write(Token::Rule(rule.reading.0))?;
        }
        Ok(())
    }

    /// Gives the rule that fills a nonterminal's cell, and adds the cells of its literals to a list.
    fn open(&self, cell: Cell<'a>, list: &mut Vec<Cell<'a>>) -> &'a Alternative {
        match cell {
            Cell::Record(record) => {
                let Cell::Rule(rule) = self.cells[record] else { unreachable!("a record begins with its rule") };
                list.extend(&self.cells[record + 1..][..rule.literals.len()]);
                rule
            }
            Cell::Hole(id) => {
                let symbol = self.plan.symbol(id);
                let rule = &symbol.alternatives()[symbol.empty.expect("only an empty part is left open").alternative];
                list.extend(rule.literals.iter().copied().map(Cell::Hole));
                rule
            }
            Cell::Edge(_) | Cell::Rule(_) => unreachable!("a nonterminal's cell is a record or a hole"),
        }
    }
}
