//! Twins: later parts of a derivation that can trade places with the one that is about to begin.
//!
//! If a lookup finds the *first* edge of a twin, then after the trade that edge is the next one, and to read it is
//! right. So such edges are left out of Follow\*, as long as nothing of the part has been read. There are two kinds:
//!
//! - A [copy](super::copies) of the block that the next literal begins. It may stand in the same rule, or below a later
//!   literal, as the rounds of a repetition do.
//! - At the front of a rule `T(x) -> … T(x)`, any later round of that loop, whichever alternative it takes.
//!
//! Why that is exact: among the derivations that agree with what has been read, take the one whose next move comes
//! first in the order of trying. If an earlier lookup found a twin's first edge, the trade would give a derivation that
//! reads this edge next. The order lets no lookup find what a *later* move reads itself, so that derivation's move
//! would come earlier still.

use super::copies::{Below, Candidate, Leader, derive_alike};
use super::reading::{Reading, Site};
use crate::grammar::{Grammar, Literal, Node, NonterminalId, RuleId};
use crate::limits;

/// The most nonterminals that are looked into below one literal.
const MOST_OPENED: usize = 24;

/// From here on, the nodes of a [`Piece`] are created below the leader's rule.
pub const INNER: Node = limits::RULE_SIZE as Node;

/// A literal that derives some of what a later literal does.
#[derive(Clone, Debug)]
pub struct Piece {
    /// The literal. For a copy it is the leader, because that derives the same after the trade.
    pub site: Site,
    /// Its nodes, as those of the leader's rule or from [`INNER`] on.
    pub nodes: Vec<Node>,
    /// Whether its first edge is that of a twin.
    pub is_twin: bool,
}

/// Takes the literals after a leader apart.
pub struct Twins<'a> {
    reading: &'a Reading<'a>,
    site: Site,
    leader: Leader<'a>,
}

impl<'a> Twins<'a> {
    /// For the literal after a dot, if there is one and the analysis is the wider one.
    pub fn new(reading: &'a Reading<'a>, site: Site) -> Option<Self> {
        reading.looks?;
        reading.literal(site.0, site.1)?;
        Some(Self { reading, site, leader: Leader::new(reading, site) })
    }

    /// The steps taken since this was last asked.
    pub fn steps(&self) -> usize {
        self.leader.steps.take()
    }

    /// Pieces that together derive all that the literal after a later dot does, if any of them is a twin.
    pub fn pieces(&self, dot: usize) -> Option<Vec<Piece>> {
        let grammar = self.reading.grammar;
        let rule = self.site.0;
        let position = self.reading.position(rule, dot);
        let mut opened = Vec::new();
        let mut pieces = Vec::from_iter(self.piece((rule, dot), None, &mut opened));
        let mut done = 0;
        while let Some((symbol, nodes)) = opened.get(done).cloned() {
            done += 1;
            for &inner in &grammar.nonterminals[symbol].rules {
                let below = Some(Below { position, nodes: &nodes });
                let dots = 0..grammar.rules[inner].literals.len();
                pieces.extend(dots.filter_map(|dot| self.piece((inner, dot), below, &mut opened)));
            }
        }
        pieces.iter().any(|piece| piece.is_twin).then_some(pieces)
    }

    /// A literal as a piece, unless it is among those to be `opened`.
    fn piece(
        &self,
        site @ (rule, dot): Site,
        below: Option<Below<'_>>,
        opened: &mut Vec<(NonterminalId, Vec<Node>)>,
    ) -> Option<Piece> {
        let literal = self.reading.literal(rule, dot)?;
        let outer = |&node: &Node| match below {
            Some(below) => below.nodes.get(usize::from(node)).copied().unwrap_or(INNER + node),
            None => node,
        };
        let mut nodes: Vec<Node> = literal.nodes.iter().map(outer).collect();
        if below.is_some_and(|below| self.begins_round(site, below)) {
            return Some(Piece { site, nodes, is_twin: true });
        }
        let position = self.reading.position(rule, dot);
        for turned in [false, true] {
            if self.leader.has_copy(Candidate { rule, position, turned, below }) {
                if turned {
                    nodes.reverse();
                }
                return Some(Piece { site: self.site, nodes, is_twin: true });
            }
        }
        if let Some(callee) = literal.callee()
            && nodes.iter().all(|&node| node < INNER)
            && self.leader.fits_below(&nodes)
        {
            let call = (callee, nodes.clone());
            if opened.contains(&call) {
                return None;
            }
            if opened.len() < MOST_OPENED {
                opened.push(call);
                return None;
            }
        }
        Some(Piece { site, nodes, is_twin: false })
    }

    /// Whether the leader and this literal each begin a round of the same loop.
    fn begins_round(&self, (rule, dot): Site, below: Below<'_>) -> bool {
        let grammar = self.reading.grammar;
        let (own, own_dot) = self.site;
        let is_same_call = grammar.rules[rule].symbol == grammar.rules[own].symbol
            && below.nodes.iter().copied().eq(0..below.nodes.len() as Node);
        if dot > 0 || own_dot > 0 || !is_same_call {
            return false;
        }
        // The later rule must have a place for the leader's round, as the leader's rule has for it: a call of the
        // loop itself, or one like that by which the leader's rule goes on.
        let tail = &grammar.rules[own].literals[below.position];
        let is_on_left_side = tail.nodes.iter().all(|&node| usize::from(node) < below.nodes.len());
        self.reading.rest(rule, 1).any(|(_, literal)| {
            goes_on(grammar, rule, literal)
                || (is_on_left_side
                    && literal.nodes == tail.nodes
                    && derive_alike(grammar, literal.symbol, tail.symbol))
        })
    }
}

/// Whether a literal is the left side of its rule once more.
pub fn goes_on(grammar: &Grammar, rule: RuleId, literal: &Literal) -> bool {
    literal.callee() == Some(grammar.rules[rule].symbol)
        && literal.nodes.iter().copied().eq(0..literal.nodes.len() as Node)
}
