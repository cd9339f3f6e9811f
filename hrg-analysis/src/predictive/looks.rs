//! What the ends of each terminal literal's edges can look like in a member.
//!
//! A *look* is a set of [descriptions](Descriptions) for each port. An edge whose ends do not have a literal's look
//! cannot belong to that literal. So two literals compete for an edge only if their looks meet at every port.

use crate::grammar::{Grammar, RuleId};
use crate::index::{Numbering, index, slot};
use crate::ports::{Boxes, Descriptions, Ports, Tracked};
use crate::work::Work;
use std::cell::RefCell;

index! {
    /// A look. The next number after an even one is the same look with its two ends swapped.
    LookId for
}

impl LookId {
    /// Any ends at all, which is all that the papers' analysis knows.
    pub const ANY: Self = Self(0);

    /// The look of an undirected edge that is taken the other way round.
    pub fn turned(self) -> Self {
        if self == Self::ANY { self } else { Self(self.0 ^ 1) }
    }
}

/// The looks of one grammar.
#[derive(Debug)]
pub struct Looks {
    pub tracked: Tracked,
    sets: Vec<Boxes>,
    /// For each pair of ids, the position in `sets` for each port.
    looks: Vec<Vec<usize>>,
    /// By rule and written position.
    literals: Vec<Vec<LookId>>,
    /// For the pairs of sets that have been compared, whether they meet.
    compared: RefCell<Vec<Vec<Option<bool>>>>,
}

impl Looks {
    /// If the descriptions take more than the work left, every literal has [`LookId::ANY`].
    pub fn new(grammar: &Grammar, ports: &Ports, work: &Work) -> Self {
        let unknown = Descriptions { tracked: Tracked(Vec::new()), nodes: Vec::new() };
        let Descriptions { tracked, nodes } = Descriptions::new(ports, work).unwrap_or(unknown);
        let mut sets = Numbering::default();
        let set_of_node: Vec<usize> = nodes.into_iter().map(|boxes| sets.number(boxes)).collect();
        let mut looks = Numbering::default();
        // That of a terminal without nodes comes first, so it is `ANY`.
        looks.number(Vec::new());
        let mut literals = Vec::new();
        for (id, rule) in grammar.rule_ids().zip(&grammar.rules) {
            let of_rule = set_of_node.get(ports.of_rule(id)).unwrap_or_default();
            let of_literals = rule.literals.iter().map(|literal| {
                if literal.callee().is_some() || of_rule.is_empty() {
                    return LookId::ANY;
                }
                LookId::new(2 * looks.number(literal.nodes.iter().map(|&node| of_rule[usize::from(node)]).collect()))
            });
            literals.push(of_literals.collect());
        }
        Self { tracked, sets: sets.values, looks: looks.values, literals, compared: RefCell::default() }
    }

    /// The look of the literal at a written position.
    pub fn of(&self, rule: RuleId, position: usize) -> LookId {
        self.literals[rule.index()][position]
    }

    fn set_at(&self, look: LookId, port: usize) -> usize {
        self.looks[look.index() / 2][port ^ (look.index() % 2)]
    }

    /// The descriptions at each port.
    pub fn ends(&self, look: LookId) -> Vec<Boxes> {
        (0..self.looks[look.index() / 2].len()).map(|port| self.sets[self.set_at(look, port)].clone()).collect()
    }

    /// Whether an edge of one label can have both looks.
    pub fn meet(&self, first: LookId, second: LookId) -> bool {
        if first == second || first == LookId::ANY || second == LookId::ANY {
            return true;
        }
        let mut compared = self.compared.borrow_mut();
        (0..self.looks[first.index() / 2].len()).all(|port| {
            let own = self.set_at(first, port);
            let other = self.set_at(second, port);
            *slot(slot(&mut compared, own), other).get_or_insert_with(|| self.sets[own].meets(&self.sets[other]))
        })
    }
}
