//! The parser that follows every entry of the table.
//!
//! The runs share one graph-structured stack (Tomita), and reductions pop one symbol at a time so that long segments
//! share their work too. No component is empty, so an edge always leads to an earlier position. Left recursion and
//! cycles of unit rules end because no edge is added twice.

use alloc::vec::Vec;

use hashbrown::{HashMap, HashSet};
use hrg_general::budget::Meter;
use hrg_tables::lcfrs::{Action, FIRST_STATE, Rules, Table};

use super::index::index;
use super::pieces::{PieceId, Pieces, Split};
use super::stop::{Stop, charge};

/// The steps of work in one pop: up to three hash lookups, and the push.
const STEPS_PER_POP: usize = 4;

/// About what the three hash tables take together for each link of the current position.
const BYTES_PER_LINK: usize = 64;

/// The capacity that the hash tables keep for the next position: at least this, and so many times their last load.
const LEAST_ROOM: usize = 64;
const ROOM_PER_ENTRY: usize = 4;

index! {
    /// A node of the stack.
    NodeId for Node
}
index! {
    /// An edge of the stack.
    EdgeId for Edge
}

/// A state at a position, which all runs that have it on top there share.
#[derive(Clone, Copy, Debug)]
struct Node {
    state: u32,
    position: u32,
    /// Its newest edge.
    edge: EdgeId,
}

/// A symbol on the stack, from the node above it to the one `under` it.
#[derive(Clone, Copy, Debug)]
struct Edge {
    /// The next older edge of the same node.
    next: EdgeId,
    under: NodeId,
    piece: PieceId,
}

/// A reduction under way: `first` is symbol `index` of the segment and lies on `under`, and `rest` is what follows it.
#[derive(Clone, Copy, Debug)]
struct Pop {
    under: NodeId,
    segment: u32,
    index: u32,
    first: PieceId,
    rest: PieceId,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Glr {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    pops: Vec<Pop>,
    /// The shifts over the word before the current position: the new state, and the node under it.
    shifts: Vec<(u32, NodeId)>,
    /// The first node at the current position.
    top: usize,
    /// The latest node of each state. It is at the current position if it is not before `top`.
    node_of: Vec<NodeId>,
    /// The pieces that end at the current position, by start, by what they read and from which symbol of it on.
    piece_of: HashMap<(u32, u32, u32), PieceId>,
    /// The splits that those pieces have: by piece, segment, first and rest.
    linked: HashSet<(PieceId, u32, PieceId, PieceId)>,
    /// The pops that have gone on below their node: by that node, by what they read and from which symbol on.
    popped: HashSet<(NodeId, u32, u32)>,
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
        table: &Table,
        rules: &Rules,
        words: &[u32],
        pieces: &mut Pieces,
        meter: &mut Meter,
    ) -> Result<PieceId, Stop> {
        self.read(table, rules, words, pieces, meter)?;
        self.advance(Level { table, rules, position: words.len() as u32, lookahead: table.end() }, pieces, meter)?;
        self.accepted(table).ok_or(Stop::Stuck(words.len()))
    }

    /// The lookaheads that can follow `words`.
    pub fn expected(
        &mut self,
        table: &Table,
        rules: &Rules,
        words: &[u32],
        pieces: &mut Pieces,
        meter: &mut Meter,
    ) -> Result<Vec<u32>, Stop> {
        self.read(table, rules, words, pieces, meter)?;
        // Each lookahead is tried in turn, and taken back to here.
        let shifts = self.shifts.clone();
        let node_count = self.nodes.len();
        let edge_count = self.edges.len();
        let piece_count = pieces.pieces.len();
        let link_count = pieces.links.len();
        let mut expected = Vec::new();
        for lookahead in 0..table.lookaheads {
            self.advance(Level { table, rules, position: words.len() as u32, lookahead }, pieces, meter)?;
            if !self.shifts.is_empty() || (lookahead == table.end() && self.accepted(table).is_some()) {
                expected.push(lookahead);
            }
            for node in self.nodes.drain(node_count..) {
                self.node_of[node.state as usize] = NodeId::NONE;
            }
            self.edges.truncate(edge_count);
            pieces.pieces.truncate(piece_count);
            pieces.links.truncate(link_count);
            self.shifts.clone_from(&shifts);
        }
        Ok(expected)
    }

    fn read(
        &mut self,
        table: &Table,
        rules: &Rules,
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
        self.node_of.resize(table.actions.len() / table.lookaheads as usize, NodeId::NONE);
        for (position, &lookahead) in words.iter().enumerate() {
            self.advance(Level { table, rules, position: position as u32, lookahead }, pieces, meter)?;
            if self.shifts.is_empty() {
                return Err(Stop::Stuck(position));
            }
        }
        Ok(())
    }

    fn accepted(&self, table: &Table) -> Option<PieceId> {
        let accepts = |node: &&Node| table.all_actions(node.state, table.end()).any(|action| action == Action::Accept);
        self.nodes[self.top..].iter().find(accepts).map(|node| self.edges[node.edge].piece)
    }

    /// Makes the pending shifts, then every reduction, and notes the next shifts.
    fn advance(&mut self, level: Level<'_>, pieces: &mut Pieces, meter: &mut Meter) -> Result<(), Stop> {
        self.top = self.nodes.len();
        // Clearing takes time in the capacity, so one busy position must not set that for all later ones.
        let room = LEAST_ROOM + ROOM_PER_ENTRY * self.linked.len().max(self.popped.len());
        self.piece_of.clear();
        self.piece_of.shrink_to(room);
        self.linked.clear();
        self.linked.shrink_to(room);
        self.popped.clear();
        self.popped.shrink_to(room);
        if level.position == 0 {
            self.nodes.push(Node { state: FIRST_STATE, position: 0, edge: EdgeId::NONE });
        } else {
            let word = pieces.add(level.position - 1, level.position, 0.0);
            while let Some((state, under)) = self.shifts.pop() {
                self.push(level, state, under, word);
            }
        }
        while let Some(pop) = self.pops.pop() {
            let stack = size_of_val(&self.nodes[..]) + size_of_val(&self.edges[..]) + size_of_val(&self.pops[..]);
            charge(meter, STEPS_PER_POP, pieces.bytes() + stack + BYTES_PER_LINK * self.linked.len())?;
            self.pop(level, pop, pieces);
        }
        for (id, node) in self.nodes.iter().enumerate().skip(self.top) {
            for action in level.table.all_actions(node.state, level.lookahead) {
                if let Action::Shift(state) = action {
                    self.shifts.push((state, NodeId(id as u32)));
                }
            }
        }
        Ok(())
    }

    /// Puts `state` on `under`, and starts the reductions through the new edge.
    fn push(&mut self, level: Level<'_>, state: u32, under: NodeId, piece: PieceId) {
        let id = &mut self.node_of[state as usize];
        if *id == NodeId::NONE || id.index() < self.top {
            *id = NodeId::after(&self.nodes);
            self.nodes.push(Node { state, position: level.position, edge: EdgeId::NONE });
        }
        let next = core::mem::replace(&mut self.nodes[*id].edge, EdgeId::after(&self.edges));
        self.edges.push(Edge { next, under, piece });
        for action in level.table.all_actions(state, level.lookahead) {
            if let Action::Reduce(segment) = action {
                let index = level.rules.length(segment) as u32 - 1;
                self.pops.push(Pop { under, segment, index, first: piece, rest: PieceId::NONE });
            }
        }
    }

    /// Records what a reduction has read so far, and takes it one symbol further down, or else to its goto.
    fn pop(&mut self, level: Level<'_>, Pop { under, segment, index, first, rest }: Pop, pieces: &mut Pieces) {
        let node = self.nodes[under];
        // All segments of a slot meet in one piece, while each has its own rests.
        let read = if index == 0 { level.table.slot[segment as usize] } else { segment };
        let mut piece = first;
        // The last symbol of a longer segment is its own rest, and needs no further piece.
        if index == 0 || rest != PieceId::NONE {
            let known = self.piece_of.entry((node.position, read, index));
            piece = *known.or_insert_with(|| pieces.add(node.position, level.position, 0.0));
            if self.linked.insert((piece, segment, first, rest)) {
                pieces.link(piece, Split { segment, first, rest });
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
        while let Some(&Edge { next, under, piece: first }) = self.edges.get(edge.index()) {
            self.pops.push(Pop { under, segment, index: index - 1, first, rest: piece });
            edge = next;
        }
    }
}
