//! The general parser on grammars and graphs that are plain data.

use hrg_analysis::{Grammar, lower};
use hrg_general::forest::Forest;
use hrg_general::{Literal, Parser, Table};
use hrg_runtime::derivation::{Part, RuleInfo, postorder, record};
use hrg_runtime::{Derivation, Input, ParseError};
use std::{borrow::Cow, sync::Arc};

/// A graph whose labels are the numbers of a grammar's terminals.
#[derive(Clone, Debug, Default)]
pub struct Plain {
    pub nodes: usize,
    pub edges: Vec<(usize, Vec<usize>)>,
}

impl Input for Plain {
    fn node_count(&self) -> usize {
        self.nodes
    }
    fn edge_count(&self) -> usize {
        self.edges.len()
    }
    fn label(&self, edge: u32) -> u32 {
        self.edges[edge as usize].0 as u32
    }
    fn label_text(&self, _: u32) -> &str {
        "edge"
    }
    fn arity(&self, edge: u32) -> usize {
        self.edges[edge as usize].1.len()
    }
    fn node(&self, edge: u32, port: usize) -> u32 {
        self.edges[edge as usize].1[port] as u32
    }
    fn node_name(&self, node: u32) -> Cow<'_, str> {
        node.to_string().into()
    }
}

pub struct Subject {
    pub grammar: Grammar,
    pub table: Table,
    pub rules: Vec<RuleInfo>,
    pub parser: Parser,
}

impl Subject {
    /// The parser for a grammar once it is lowered. With references, that takes a graph's projection.
    pub fn new(source: Grammar) -> Self {
        let grammar = Arc::unwrap_or_clone(lower::for_methods(&Arc::new(source)).unwrap().grammar);
        let table = hrg_analysis::general::rules(&grammar);
        Self {
            rules: grammar.rule_infos(),
            parser: Parser::new(hrg_analysis::general::program(table.clone())),
            table,
            grammar,
        }
    }

    pub fn read(text: &str) -> Option<Self> {
        Grammar::read(text).ok().map(|(grammar, _)| Self::new(grammar))
    }

    /// One of the grammars in `grammars/`.
    pub fn corpus(name: &str) -> Self {
        let text = std::fs::read_to_string(format!("{}/grammars/{name}.hrg", env!("CARGO_MANIFEST_DIR"))).unwrap();
        Self::read(&text).unwrap()
    }

    /// The number of a terminal, or one that the parser takes for an unknown label.
    pub fn label(&self, text: &str, arity: usize) -> usize {
        self.table.labels.iter().position(|label| label.text == text && label.arity == arity).unwrap_or(usize::MAX)
    }

    pub fn derive(&mut self, graph: &Plain) -> Result<(Derivation<'_, usize>, &Table), ParseError> {
        Ok((self.parser.derive(graph, &self.rules)?, &self.table))
    }

    pub fn forest(&mut self, graph: &Plain) -> Result<(Forest<'_, usize>, &Table), ParseError> {
        Ok((self.parser.forest(graph, &self.rules)?, &self.table))
    }
}

/// Whether an edge or a step is what a literal asks for at these nodes.
pub fn fits(table: &Table, literal: &Literal, nodes: &[usize], found: &(usize, Vec<usize>)) -> bool {
    let may_turn = literal.terminal && table.undirected.contains(&literal.symbol);
    found.0 == literal.symbol && (found.1 == nodes || (may_turn && found.1.iter().rev().eq(nodes)))
}

/// Asserts that a derivation makes each node and each edge of the graph exactly once, and gives its log weight.
pub fn replay(table: &Table, derivation: &Derivation<'_, usize>, graph: &Plain) -> f64 {
    let mut nodes = Vec::new();
    let mut edges = Vec::new();
    let mut log_weight = 0.0;
    let mut symbol = usize::MAX;
    for step in postorder(derivation) {
        let rule = &table.rules[step.rule as usize];
        symbol = rule.symbol;
        log_weight = log_weight + rule.log_weight;
        nodes.extend(step.nodes[table.arities[symbol]..].iter().map(|&node| node as usize));
        for (literal, &part) in rule.literals.iter().zip(step.parts) {
            let wanted: Vec<usize> = literal.nodes.iter().map(|&node| step.nodes[node] as usize).collect();
            let found = if literal.terminal {
                edges.push(part as usize);
                graph.edges[part as usize].clone()
            } else {
                let child = record(derivation, Part(part));
                let symbol = table.rules[child.rule as usize].symbol;
                (symbol, child.nodes[..table.arities[symbol]].iter().map(|&node| node as usize).collect())
            };
            assert!(fits(table, literal, &wanted, &found), "{found:?} stands for {literal:?} at {wanted:?}");
        }
    }
    nodes.sort_unstable();
    edges.sort_unstable();
    assert_eq!(symbol, table.start);
    assert!(nodes.into_iter().eq(0..graph.nodes), "each node is made once");
    assert!(edges.into_iter().eq(0..graph.edges.len()), "each edge is made once");
    log_weight
}
