//! The parser that follows every entry of the table.
//!
//! The runs share one graph-structured stack (Tomita), and reductions pop one symbol at a time so that long segments
//! share their work too. No component is empty, so an edge always leads to an earlier position. Left recursion and
//! cycles of unit rules end because no edge is added twice.

use alloc::vec::Vec;

use hashbrown::{HashMap, HashSet};

use super::pieces::Pieces;
use super::rules::{NONE, Rules};
use super::table::{Action, Table};
use super::{Stop, charge};
use hrg_general::budget::Meter;

#[derive(Clone, Copy, Debug)]
struct Node {
    state: u32,
    position: u32,
    /// Its newest edge.
    edge: u32,
}

#[derive(Clone, Copy, Debug)]
struct Edge {
    next: u32,
    under: u32,
    piece: u32,
}

/// A reduction under way: `first` is symbol `index` of the segment and lies on `under`, and `rest` is what follows it.
#[derive(Clone, Copy, Debug)]
struct Pop {
    under: u32,
    segment: u32,
    index: u32,
    first: u32,
    rest: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Glr {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    pops: Vec<Pop>,
    /// The shifts over the word before the current position: the new state, and the node under it.
    shifts: Vec<(u32, u32)>,
    /// The first node at the current position.
    top: usize,
    /// The latest node of each state.
    node_of: Vec<u32>,
    /// The pieces that end at the current position, by start and by what they read: see [`Glr::pop`].
    piece_of: HashMap<(u32, u32, u32), u32>,
    linked: HashSet<(u32, u32, u32, u32)>,
    popped: HashSet<(u32, u32, u32)>,
}

/// What stays the same while the reductions at one position are made.
#[derive(Clone, Copy)]
struct Level<'a> {
    table: &'a Table,
    rules: &'a Rules,
    position: u32,
    lookahead: u32,
}

impl Glr {
    /// Fills `pieces`, and gives the one for the whole sentence.
    pub fn run(
        &mut self,
        (table, rules): (&Table, &Rules),
        words: &[u32],
        pieces: &mut Pieces,
        meter: &mut Meter,
    ) -> Result<u32, Stop> {
        self.read((table, rules), words, pieces, meter)?;
        self.advance(Level { table, rules, position: words.len() as u32, lookahead: table.end() }, pieces, meter)?;
        self.accepted(table).ok_or(Stop::Stuck(words.len()))
    }

    /// The lookaheads that can follow `words`.
    pub fn expected(
        &mut self,
        (table, rules): (&Table, &Rules),
        words: &[u32],
        pieces: &mut Pieces,
        meter: &mut Meter,
    ) -> Result<Vec<u32>, Stop> {
        self.read((table, rules), words, pieces, meter)?;
        let shifts = self.shifts.clone();
        let sizes = (self.nodes.len(), self.edges.len(), pieces.pieces.len(), pieces.links.len());
        let mut expected = Vec::new();
        for lookahead in 0..table.lookaheads {
            self.advance(Level { table, rules, position: words.len() as u32, lookahead }, pieces, meter)?;
            if !self.shifts.is_empty() || (lookahead == table.end() && self.accepted(table).is_some()) {
                expected.push(lookahead);
            }
            for node in self.nodes.drain(sizes.0..) {
                self.node_of[node.state as usize] = NONE;
            }
            self.edges.truncate(sizes.1);
            pieces.pieces.truncate(sizes.2);
            pieces.links.truncate(sizes.3);
            self.shifts.clone_from(&shifts);
        }
        Ok(expected)
    }

    fn read(
        &mut self,
        (table, rules): (&Table, &Rules),
        words: &[u32],
        pieces: &mut Pieces,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        pieces.clear();
        self.nodes.clear();
        self.edges.clear();
        self.pops.clear();
        self.shifts.clear();
        self.node_of.clear();
        self.node_of.resize(table.actions.len() / table.lookaheads as usize, NONE);
        for (position, &lookahead) in words.iter().enumerate() {
            self.advance(Level { table, rules, position: position as u32, lookahead }, pieces, meter)?;
            if self.shifts.is_empty() {
                return Err(Stop::Stuck(position));
            }
        }
        Ok(())
    }

    fn accepted(&self, table: &Table) -> Option<u32> {
        let accepts = |node: &&Node| table.all_actions(node.state, table.end()).any(|action| action == Action::Accept);
        self.nodes[self.top..].iter().find(accepts).map(|node| self.edges[node.edge as usize].piece)
    }

    /// Makes the pending shifts, then every reduction, and notes the next shifts.
    fn advance(&mut self, level: Level<'_>, pieces: &mut Pieces, meter: &mut Meter) -> Result<(), Stop> {
        self.top = self.nodes.len();
        // Clearing takes time in the capacity, so one busy position must not set that for all later ones.
        let room = 64 + 4 * self.linked.len().max(self.popped.len());
        self.piece_of.clear();
        self.piece_of.shrink_to(room);
        self.linked.clear();
        self.linked.shrink_to(room);
        self.popped.clear();
        self.popped.shrink_to(room);
        if level.position == 0 {
            self.nodes.push(Node { state: 0, position: 0, edge: NONE });
        } else {
            let word = pieces.add(level.position - 1, level.position, 0.0);
            while let Some((state, under)) = self.shifts.pop() {
                self.push(level, state, under, word);
            }
        }
        while let Some(pop) = self.pops.pop() {
            let stack = size_of_val(&self.nodes[..]) + size_of_val(&self.edges[..]) + size_of_val(&self.pops[..]);
            charge(meter, 4, pieces.bytes() + stack + 64 * self.linked.len())?;
            self.pop(level, pop, pieces);
        }
        for (id, node) in self.nodes.iter().enumerate().skip(self.top) {
            for action in level.table.all_actions(node.state, level.lookahead) {
                if let Action::Shift(state) = action {
                    self.shifts.push((state, id as u32));
                }
            }
        }
        Ok(())
    }

    /// Puts `state` on `under`, and starts the reductions through the new edge.
    fn push(&mut self, level: Level<'_>, state: u32, under: u32, piece: u32) {
        let id = &mut self.node_of[state as usize];
        if *id == NONE || (*id as usize) < self.top {
            *id = self.nodes.len() as u32;
            self.nodes.push(Node { state, position: level.position, edge: NONE });
        }
        let next = core::mem::replace(&mut self.nodes[*id as usize].edge, self.edges.len() as u32);
        self.edges.push(Edge { next, under, piece });
        for action in level.table.all_actions(state, level.lookahead) {
            if let Action::Reduce(segment) = action {
                let index = level.rules.length(segment) as u32 - 1;
                self.pops.push(Pop { under, segment, index, first: piece, rest: NONE });
            }
        }
    }

    fn pop(&mut self, level: Level<'_>, Pop { under, segment, index, first, rest }: Pop, pieces: &mut Pieces) {
        let node = self.nodes[under as usize];
        // All segments of a slot meet in one piece, while each has its own rests.
        let read = if index == 0 { level.table.slot[segment as usize] } else { segment };
        let mut piece = first;
        if index == 0 || rest != NONE {
            let known = self.piece_of.entry((node.position, read, index));
            piece = *known.or_insert_with(|| pieces.add(node.position, level.position, 0.0));
            if self.linked.insert((piece, segment, first, rest)) {
                pieces.link(piece, segment, first, rest);
            }
        }
        if !self.popped.insert((under, read, index)) {
            return;
        }
        if index == 0 {
            if let Some(state) = level.table.goto(node.state, segment, level.lookahead) {
                self.push(level, state, under, piece);
            }
            return;
        }
        let mut edge = node.edge;
        while let Some(&Edge { next, under, piece: first }) = self.edges.get(edge as usize) {
            self.pops.push(Pop { under, segment, index: index - 1, first, rest: piece });
            edge = next;
        }
    }
}
