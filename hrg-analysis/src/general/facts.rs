//! What the analysis of ports says about a table, in the table's terms.
//!
//! Every literal has one more port than it is written with. It holds the *world*, an added node with one tentacle from
//! each component of a disconnected input, so that components are shared out like the edges at any other node.

use crate::grammar::{self, Grammar, Nonterminal, NonterminalId, RuleId, Symbol, Terminal, TerminalId};
use crate::ports::{PortSet, Ports, Usage, Usages};
use crate::syntax::{Header, Name};
use hrg_tables::general::{KindSet, Literal, Table};

pub(super) struct Facts<'a> {
    pub table: &'a Table,
    ports: Ports,
    usages: Usages,
}

fn symbol(literal: &Literal) -> Symbol {
    if literal.terminal {
        Symbol::Terminal(TerminalId::new(literal.symbol))
    } else {
        Symbol::Nonterminal(NonterminalId::new(literal.symbol))
    }
}

/// A grammar without names that has the table's rules.
fn nameless(table: &Table) -> Grammar {
    let blank = Name::default;
    let mut grammar = Grammar {
        header: Header::default(),
        terminals: table.labels.iter().map(|label| Terminal { arity: label.arity, ..Terminal::default() }).collect(),
        nonterminals: table.arities.iter().map(|&arity| Nonterminal { arity, ..Nonterminal::default() }).collect(),
        rules: Vec::new(),
        start: NonterminalId::new(table.start),
    };
    for (index, rule) in table.rules.iter().enumerate() {
        let literals = rule.literals.iter().map(|literal| {
            let nodes = literal.nodes.iter().map(|&node| node as grammar::Node);
            grammar::Literal::new(symbol(literal), nodes.collect(), blank().span)
        });
        let left = NonterminalId::new(rule.symbol);
        grammar.rules.push(grammar::Rule::new(
            left,
            vec![blank(); rule.nodes],
            literals.collect(),
            blank(),
            blank().span,
        ));
        grammar.nonterminals[left].rules.push(RuleId::new(index));
    }
    grammar
}

/// The same set, as a plan has it.
pub(super) fn listed(kinds: &PortSet) -> KindSet {
    KindSet { listed: kinds.iter().map(|kind| kind as u32).collect(), inverted: false }
}

/// The most tentacles of a usage, as a plan has it.
pub(super) fn most(usage: &Usage) -> u32 {
    if usage.most < Usage::MANY { usage.most } else { u32::MAX }
}

impl<'a> Facts<'a> {
    pub fn new(table: &'a Table) -> Self {
        let ports = Ports::with_world(&nameless(table));
        Self { table, usages: Usages::new(&ports), ports }
    }

    /// The kind of a label's first port. For the label past the last, that is the number of kinds.
    pub fn first_kind(&self, label: usize) -> u32 {
        let is_label = label < self.table.labels.len();
        (if is_label { self.ports.port(TerminalId::new(label), 0) } else { self.ports.count() }) as u32
    }

    /// The rules that can be part of a derivation. The other methods take only such rules and their literals.
    pub fn useful_rules(&self) -> impl Iterator<Item = usize> {
        (0..self.table.rules.len()).filter(|&rule| !self.ports.of_rule(RuleId::new(rule)).is_empty())
    }

    /// What a literal puts on the node at one of its ports.
    pub fn at(&self, literal: &Literal, port: usize) -> &Usage {
        &self.usages.inside[self.ports.tentacle(symbol(literal), port)]
    }

    /// What a nonterminal puts on the node at a port.
    pub fn inside(&self, symbol: usize, port: usize) -> &Usage {
        &self.usages.inside[self.tentacle(symbol, port)]
    }

    /// The kinds that the rest of a graph can put there.
    pub fn outside(&self, symbol: usize, port: usize) -> &PortSet {
        &self.usages.outside[self.tentacle(symbol, port)]
    }

    /// What a rule puts on each of its nodes, and last on the world.
    pub fn of_rule(&self, rule: usize) -> Vec<Usage> {
        let nodes = &self.ports.nodes[self.ports.of_rule(RuleId::new(rule))];
        nodes.iter().map(|node| self.usages.sum(&node.tentacles)).collect()
    }

    fn tentacle(&self, symbol: usize, port: usize) -> usize {
        self.ports.tentacle(Symbol::Nonterminal(NonterminalId::new(symbol)), port)
    }
}
