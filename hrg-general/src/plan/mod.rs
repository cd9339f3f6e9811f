//! The steps by which the search matches each rule.
//!
//! A *procedure* matches one nonterminal, given some of its nodes. Its state is a row of *slots*, one for each node of
//! the rule in hand: first the ports, then the world if the plan has one, then the rest. Tail recursion is a jump to
//! a procedure that keeps the ports of the first call in their slots, and has further slots for the ports that have
//! *moved* on to other nodes. So a sequence of n things costs n states, and not a result for each of its n² stretches.

mod build;
mod order;
mod probe;
mod routes;
mod steps;

pub(super) use probe::Probe;
pub(super) use routes::Pass;

use super::kinds::{KindSets, SetId};
use alloc::{sync::Arc, vec::Vec};

/// What the tentacles that a slot's node has left must look like for the match to go on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Check {
    pub slot: usize,
    /// The kinds that the rest of the rule can read, and bounds on how many tentacles it reads.
    pub later: SetId,
    pub least: u32,
    pub most: u32,
    /// The kinds to name if the node has no tentacle for the rest of the rule.
    pub first: SetId,
    /// The kinds that can be read before a star's next round.
    pub round: SetId,
    /// The kinds that nothing can read any more, if the slot is not owed and if it is.
    pub forbidden: [SetId; 2],
    /// Whether this is a new node of the rule, and is done with.
    pub closes: bool,
}

impl Check {
    /// The kinds that can be read before a pivot is due.
    #[inline]
    pub fn rest(&self, owed: bool) -> SetId {
        if owed { self.round } else { self.later }
    }

    /// Whether a node may have so many tentacles left for the rest of the rule.
    #[inline]
    pub fn allows(&self, count: u32, owed: bool) -> bool {
        count >= self.least && (count <= self.most || !owed)
    }

    /// Whether it matters how many tentacles of a kind are left, and not only whether there is one.
    #[inline]
    pub fn counts(&self, owed: bool) -> bool {
        self.later != SetId::EMPTY && !self.allows_any_number(owed)
    }

    /// Whether a node may have any number from one up.
    #[inline]
    pub fn allows_any_number(&self, owed: bool) -> bool {
        self.least <= 1 && (self.most == u32::MAX || !owed)
    }
}

/// One port of a literal.
#[derive(Clone, Copy, Debug)]
pub(super) struct Argument {
    /// The check after the literal, which also names the slot.
    pub after: Check,
    pub pass: Pass,
    /// The kinds that the literal can read here, and those of them that a later literal can read too.
    pub may: SetId,
    pub contested: SetId,
}

#[derive(Debug)]
#[repr(u8)] // A plain tag is quicker to dispatch on than a niche.
pub(super) enum Step {
    /// Reads an edge.
    Read(Read),
    /// Matches a nonterminal.
    Call(Site),
    /// Tries the nodes that pass the check.
    Guess { check: Check, only_if_few: bool, scan: Scan },
    /// Goes on only if no other match has come here in the same state. The slots past those `kept` are new.
    Merge { kept: usize },
    /// Goes on with the rules of a procedure, whose moved ports come from the slots `sources`. The rule
    /// `advances` if it always reads an edge.
    Jump { procedure: usize, sources: Vec<usize>, advances: bool },
    /// The ports are a result of the call.
    Finish { ports: usize },
}

/// The match of a terminal.
#[derive(Debug)]
pub(super) struct Read {
    pub label: u32,
    pub arity: usize,
    /// Whether it has two different nodes, and no world.
    pub is_pair: bool,
    /// One for each port, and last one for the world if the plan has it.
    pub arguments: Vec<Argument>,
    pub scan: Scan,
}

/// The call of a nonterminal.
#[derive(Debug)]
pub(super) struct Site {
    /// The procedure, by whether a doubtful port is unknown, then by whether one order and bracketing will do.
    pub procedures: [[usize; 2]; 2],
    /// The ports that a guess may have left unknown.
    pub doubtful: Vec<usize>,
    pub arguments: Vec<Argument>,
    /// Whether it is the round of a repetition, of whose rounds only one order is let through.
    pub round: bool,
    /// How many slots the rule has, and how many of them a waiter keeps. The others are new.
    pub slots: usize,
    pub kept: usize,
    /// If the next step is [`Step::Finish`], and this is no round: how many of them are ports.
    pub finishes: Option<usize>,
    /// Whether it finishes a rule with two ports, and has just those, in their order.
    pub is_parallel: bool,
}

/// How a step searches the whole input when it has no node to start from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scan {
    /// Where the search keeps the candidates: under the label for edges, and after the labels for nodes.
    pub list: usize,
    /// Whether the rule is connected, so that it lies in the component of the world's pivot: the whole rule, and
    /// the rule without its star.
    pub connected: [bool; 2],
}

/// The start of one rule in one procedure.
#[derive(Debug)]
pub(super) struct Entry {
    /// The checks of the ports.
    pub checks: Vec<Check>,
    /// The number of the first of them, among those of all entries.
    pub first_check: u32,
    /// The new nodes and moved ports that no literal has.
    pub unmentioned: Vec<Check>,
    pub probe: Option<Probe>,
    pub slots: usize,
    pub step: u32,
    /// The index of its [`Reading`].
    pub reading: u32,
}

/// The rounds of a star can come in any order, so one may as well demand that the next reads a certain tentacle.
#[derive(Debug)]
pub(super) struct Pivot {
    pub slot: usize,
    /// The rules that end the star read at most `spare` tentacles of these kinds, so one of the first `spare + 1` goes
    /// to a round.
    pub kinds: SetId,
    pub spare: u32,
}

#[derive(Debug, Default)]
pub(super) struct Procedure {
    /// The number of slots for ports, with the world.
    pub ports: usize,
    /// The same with those for the moved ports.
    pub slots: usize,
    /// A port that callers know and do not pass, by whose node results are looked up. Every result has it.
    pub key: Option<usize>,
    pub entries: Vec<Entry>,
    /// A bit for each entry that is empty, or one edge between all the ports. None if there are more entries than bits.
    pub leaves: u32,
    pub pivots: Vec<Pivot>,
    /// Whether it is a repetition, whose pivots hold even when all derivations are wanted.
    pub repeats: bool,
}

/// A rule and the order of its literals. A derivation is spelled as a reading, then what each literal matched.
#[derive(Debug)]
pub(super) struct Reading {
    pub rule: usize,
    pub order: Vec<usize>,
    /// Whether the last literal is a star that is matched by a jump.
    pub star: bool,
}

#[derive(Debug)]
pub(super) struct Plan {
    /// Whether there is a slot for the world, as disconnected inputs need.
    pub world: bool,
    /// The first is the start symbol's.
    pub procedures: Vec<Procedure>,
    pub steps: Vec<Step>,
    pub sets: KindSets,
    pub lists: usize,
    pub readings: Vec<Reading>,
    /// By reading.
    pub log_weights: Arc<[f64]>,
}
