//! The steps by which the search matches each rule.
//!
//! A *procedure* matches one nonterminal, given some of its nodes. Its state is a row of *slots*, one for each node of
//! the rule in hand: first the ports, then the world if the plan has one, then the rest. Tail recursion is a jump to
//! a procedure that keeps the ports of the first call in their slots, and has further slots for the ports that have
//! *moved* on to other nodes. So a sequence of n things costs n states, and not a result for each of its n² stretches.

use super::kinds::{KindSet, SetId};
use super::wire::{wired, wired_ids};
use crate::ids;
use alloc::vec::Vec;

ids! {
    /// A procedure of a plan.
    ProcedureId;
    /// A step of a plan. Those of one rule follow each other.
    StepId;
    /// A reading of a plan.
    ReadingId;
}

wired_ids!(ProcedureId, StepId, ReadingId);

wired! {
    /// What the tentacles that a slot's node has left must look like for the match to go on.
    #[derive(Clone, Copy)]
    pub struct Check {
        /// The slot.
        pub slot: usize,
        /// The kinds that the rest of the rule can read.
        pub later: SetId,
        /// The fewest tentacles that it reads.
        pub least: u32,
        /// The most, or `u32::MAX`.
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

    /// What a call is told about one of its nodes.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum Pass {
        /// Nothing: the caller checks the node that the call finds.
        Nothing = 0,
        /// The node alone.
        Node = 1,
        /// Also which of its tentacles to read, where the caller knows.
        Duty = 2,
    }

    /// One port of a literal.
    #[derive(Clone, Copy)]
    pub struct Argument {
        /// The check after the literal, which also names the slot.
        pub after: Check,
        /// What a call is told.
        pub pass: Pass,
        /// The kinds that the literal can read here.
        pub may: SetId,
        /// Those of them that a later literal can read too.
        pub contested: SetId,
    }

    /// One move of a match.
    pub enum Step {
        /// Reads an edge.
        Read(read: Read) = 0,
        /// Matches a nonterminal.
        Call(site: Site) = 1,
        /// Tries nodes.
        Guess(guess: Guess) = 2,
        /// Goes on only if no other match has come here with the same in so many slots. The others are new.
        Merge(kept: usize) = 3,
        /// Goes on with the rules of a procedure.
        Jump(jump: Jump) = 4,
        /// So many slots are the ports of a result.
        Finish(ports: usize) = 5,
    }

    /// The match of a terminal.
    pub struct Read {
        /// Its label.
        pub label: u32,
        /// Its number of ports.
        pub arity: usize,
        /// Whether it has two different nodes, and no world.
        pub is_pair: bool,
        /// One for each port, and last one for the world if the plan has it.
        pub arguments: Vec<Argument>,
        /// Where to look if no node is known.
        pub scan: Scan,
    }

    /// The call of a nonterminal.
    pub struct Site {
        /// The procedure, by whether a doubtful port is unknown, then by whether one order and bracketing will do.
        pub procedures: [[ProcedureId; 2]; 2],
        /// The ports that a guess may have left unknown.
        pub doubtful: Vec<usize>,
        /// One for each port, and last one for the world if the plan has it.
        pub arguments: Vec<Argument>,
        /// Whether it is the round of a repetition, of whose rounds only one order is let through.
        pub round: bool,
        /// How many slots the rule has.
        pub slots: usize,
        /// How many of them a waiter keeps. The others are new.
        pub kept: usize,
    }

    /// The choice of a node that no edge leads to.
    pub struct Guess {
        /// The candidates are the nodes that pass this.
        pub check: Check,
        /// Whether the node stays unknown if there are more than a few.
        pub only_if_few: bool,
        /// Where to look.
        pub scan: Scan,
    }

    /// Tail recursion.
    pub struct Jump {
        /// The procedure to go on with.
        pub procedure: ProcedureId,
        /// The slots that its moved ports come from.
        pub sources: Vec<usize>,
        /// Whether the rule always reads an edge.
        pub advances: bool,
    }

    /// How a step searches the whole input when it has no node to start from.
    #[derive(Clone, Copy)]
    pub struct Scan {
        /// Where the search keeps the candidates: under the label for edges, and after the labels for nodes.
        pub list: usize,
        /// Whether the rule is connected, so that it lies in the component of the world's pivot: the whole rule, and
        /// the rule without its star.
        pub connected: [bool; 2],
    }

    /// A path with which a rule starts, from one known port to another.
    pub struct Probe {
        /// The slot at which it starts.
        pub from: usize,
        /// Its edges.
        pub hops: Vec<Hop>,
        /// The slot at which it ends.
        pub to: usize,
    }

    /// An edge between two nodes, seen from one of them.
    pub struct Hop {
        /// Its label.
        pub label: u32,
        /// The set of its one kind there.
        pub kinds: SetId,
        /// Whether that is its second port.
        pub backwards: bool,
    }

    /// The start of one rule in one procedure.
    pub struct Entry {
        /// The checks of the ports.
        pub checks: Vec<Check>,
        /// The number of the first of them, among those of all entries.
        pub first_check: u32,
        /// The new nodes and moved ports that no literal has.
        pub unmentioned: Vec<Check>,
        /// A quick way to see that it fails.
        pub probe: Option<Probe>,
        /// How many slots it has.
        pub slots: usize,
        /// Its first step.
        pub step: StepId,
        /// The order of its literals.
        pub reading: ReadingId,
    }

    /// The rounds of a star can come in any order, so one may as well demand that the next reads a certain tentacle.
    pub struct Pivot {
        /// The slot that has the tentacle.
        pub slot: usize,
        /// The kinds from which it is chosen.
        pub kinds: SetId,
        /// The rules that end the star read at most so many of them, so one of the first `spare + 1` goes to a round.
        pub spare: u32,
    }

    /// A nonterminal, for callers that know certain ports.
    pub struct Procedure {
        /// The number of slots for ports, with the world.
        pub ports: usize,
        /// The same with those for the moved ports.
        pub slots: usize,
        /// A port that callers know and do not pass, by whose node results are looked up. Every result has it.
        pub key: Option<usize>,
        /// Its rules.
        pub entries: Vec<Entry>,
        /// A bit for each entry that is empty, or one edge between all the ports. 0 if there are more entries than bits.
        pub leaves: u32,
        /// If it has a star, the ways to choose a pivot, best first.
        pub pivots: Vec<Pivot>,
        /// Whether it is a repetition, whose pivots hold even when all derivations are wanted.
        pub repeats: bool,
    }

    /// A rule and the order of its literals. A derivation is spelled as a reading, then what each literal matched.
    pub struct Reading {
        /// The rule's number in the whole grammar.
        pub rule: usize,
        /// Its literals.
        pub order: Vec<usize>,
        /// Whether the last literal is a star that is matched by a jump.
        pub star: bool,
    }

    /// All that the search does for one grammar.
    #[derive(Default)]
    pub struct Plan {
        /// Whether there is a slot for the world, as disconnected inputs need.
        pub world: bool,
        /// The first is the start symbol's.
        pub procedures: Vec<Procedure>,
        /// The steps of all entries.
        pub steps: Vec<Step>,
        /// The distinct sets that they mention.
        pub sets: Vec<KindSet>,
        /// How many lists of candidates the scans have.
        pub lists: usize,
        /// One for each entry.
        pub readings: Vec<Reading>,
        /// The weight of each reading.
        pub log_weights: Vec<f64>,
    }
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
