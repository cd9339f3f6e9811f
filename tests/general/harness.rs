//! The general parser on grammars and graphs that are plain data.

use hrg_analysis::{Grammar, grammar::NonterminalId, lower};
use hrg_general::forest::Forest;
use hrg_general::{Literal, Parser, Table};
use hrg_runtime::derivation::{Part, RuleInfo, into_tape, postorder, record};
use hrg_runtime::{Derivation, Input, ParseError};
use std::{borrow::Cow, sync::Arc};

/// A graph whose labels are the numbers of a grammar's terminals.
#[derive(Clone, Debug, Default)]
pub struct Plain {
    pub nodes: usize,
    pub edges: Vec<(usize, Vec<usize>)>,
}

impl Plain {
    /// Adds a node.
    pub fn fresh(&mut self) -> usize {
        self.nodes += 1;
        self.nodes - 1
    }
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

    /// The parser that finds the parts of a nonterminal, if the grammar has it.
    pub fn for_finding(text: &str, part: &str) -> Option<Self> {
        let source = Arc::new(Grammar::read(text).ok()?.0);
        let part = source.nonterminals.iter().position(|nonterminal| nonterminal.name.text == part)?;
        let grammar = Arc::unwrap_or_clone(lower::for_finding(&source, NonterminalId::new(part)).ok()?.grammar);
        Some(Self {
            rules: grammar.rule_infos(),
            parser: Parser::new(hrg_analysis::general::program(hrg_analysis::general::rules_for_finding(&grammar))),
            table: hrg_analysis::general::rules(&grammar),
            grammar,
        })
    }

    /// The names of the grammars in `tests/jobs/`.
    pub fn jobs() -> Vec<String> {
        let paths = std::fs::read_dir("tests/jobs").unwrap().map(|entry| entry.unwrap().path());
        let grammars = paths.filter(|path| path.extension().unwrap() == "hrg");
        let mut names: Vec<String> = grammars.map(|path| path.file_stem().unwrap().to_str().unwrap().into()).collect();
        names.sort();
        names
    }

    /// The text of one of them.
    pub fn job(name: &str) -> String {
        std::fs::read_to_string(format!("tests/jobs/{name}.hrg")).unwrap()
    }

    pub fn read(text: &str) -> Option<Self> {
        Grammar::read(text).ok().map(|(grammar, _)| Self::new(grammar))
    }

    /// One of the grammars in `grammars/`.
    pub fn corpus(name: &str) -> Self {
        let text = std::fs::read_to_string(format!("grammars/{name}.hrg")).unwrap();
        Self::read(&text).unwrap()
    }

    /// The number of a terminal, or one that the parser takes for an unknown label.
    pub fn label(&self, text: &str, arity: usize) -> usize {
        self.table.labels.iter().position(|label| label.text == text && label.arity == arity).unwrap_or(usize::MAX)
    }

    /// Reads plain graph text.
    pub fn graph(&self, text: &str) -> Plain {
        let mut names = hrg_analysis::index::Numbering::default();
        let mut edges = Vec::new();
        for word in text.replace(", ", ",").split_whitespace() {
            let (label, nodes) = word.trim_end_matches(')').split_once('(').unwrap_or(("", word));
            let nodes: Vec<_> = nodes.split_terminator(',').map(|node| names.number(node.to_string())).collect();
            edges.extend((!label.is_empty()).then(|| (self.label(label, nodes.len()), nodes)));
        }
        Plain { nodes: names.values.len(), edges }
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
    let Made { nodes, edges, log_weight } = made(table, derivation, graph);
    assert!(nodes.into_iter().eq(0..graph.nodes), "each node is made once");
    assert!(edges.into_iter().eq(0..graph.edges.len()), "each edge is made once");
    log_weight
}

/// What a derivation makes, in rising order.
pub struct Made {
    pub nodes: Vec<usize>,
    pub edges: Vec<usize>,
    pub log_weight: f64,
}

/// Asserts that each step of a derivation fits the graph.
pub fn made(table: &Table, derivation: &Derivation<'_, usize>, graph: &Plain) -> Made {
    let mut nodes = Vec::new();
    let mut edges = Vec::new();
    let mut log_weight = 0.0;
    let mut words = 0;
    let mut symbol = usize::MAX;
    for step in postorder(derivation) {
        let rule = &table.rules[step.rule as usize];
        symbol = rule.symbol;
        words += 1 + step.nodes.len() + step.parts.len();
        log_weight += rule.log_weight;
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
    assert_eq!(words, into_tape(derivation.clone()).0.words.len(), "the tape has no gap");
    nodes.sort_unstable();
    edges.sort_unstable();
    assert_eq!(symbol, table.start);
    Made { nodes, edges, log_weight }
}
