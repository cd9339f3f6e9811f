//! The bracketed graphs that are both the inputs and the right sides of rules.
//!
//! The open brackets are kept in a list and not on the call stack, so a graph may be nested to any depth.

use super::labels::MARK;
use super::scanner::{Read, Scanner, ends_word, error};
use crate::Span;
use hashbrown::{HashMap, HashSet};

/// The node that is written first.
pub(super) const ROOT: usize = 0;

/// The mark `*` or `*2` on a node.
#[derive(Clone, Copy, Debug)]
pub(super) struct External {
    pub span: Span,
    pub number: Option<u64>,
}

#[derive(Debug, Default)]
pub(super) struct Node<'a> {
    /// Empty if it has none.
    pub id: &'a str,
    pub label: String,
    /// Its first mention.
    pub span: Span,
    /// Its first mark.
    pub external: Option<External>,
}

#[derive(Debug, Default)]
pub(super) struct Edge {
    /// For a nonterminal, without the `$` and what follows it.
    pub label: String,
    pub nonterminal: bool,
    /// The head, then the tails.
    pub nodes: Vec<usize>,
    pub span: Span,
}

/// A graph as written. It has at least its [`ROOT`].
#[derive(Debug, Default)]
pub(super) struct Fragment<'a> {
    pub nodes: Vec<Node<'a>>,
    pub edges: Vec<Edge>,
    ids: HashMap<&'a str, usize>,
}

/// A bracket that is not closed yet.
struct Bracket {
    start: usize,
    head: usize,
    /// The edge that takes the tails that come now.
    edge: Option<usize>,
}

impl<'a> Fragment<'a> {
    /// One node without an edge.
    pub fn empty(span: Span) -> Self {
        Self { nodes: vec![Node { span, ..Node::default() }], ..Self::default() }
    }

    /// Reads a node, or a bracket with all that is in it. Only a rule has nonterminals.
    pub fn read(scanner: &mut Scanner<'a>, is_rule: bool) -> Read<Self> {
        let mut fragment = Self::default();
        let mut open: Vec<Bracket> = Vec::new();
        loop {
            let mark = scanner.next_mark();
            let start = scanner.at;
            match (mark, open.last_mut()) {
                (Some(')'), Some(_)) => {
                    scanner.eat(")");
                    open.pop();
                }
                (Some(':'), Some(bracket)) => {
                    bracket.edge = Some(fragment.edges.len());
                    fragment.edges.push(edge(scanner, bracket.head, is_rule)?);
                }
                (None | Some(';' | '|'), Some(bracket)) => {
                    return error(Span { start: bracket.start, end: bracket.start + 1 }, "this `(` is never closed");
                }
                (_, parent) => {
                    let bracketed = scanner.eat("(");
                    let headless = bracketed && matches!(scanner.next_mark(), Some(':' | ')'));
                    let node =
                        if headless { Node { span: scanner.since(start), ..Node::default() } } else { node(scanner)? };
                    let node = fragment.add_node(node)?;
                    if let Some(parent) = parent {
                        fragment.add_tail(parent, node, scanner.since(start));
                    }
                    open.extend(bracketed.then_some(Bracket { start, head: node, edge: None }));
                }
            }
            if open.is_empty() {
                return Ok(fragment);
            }
        }
    }

    /// A name for each node: its id, or else one that no other has.
    pub fn node_names(&self) -> Vec<String> {
        let ids: HashSet<&str> = self.nodes.iter().map(|node| node.id).collect();
        let mut fresh = (1_usize..).map(|number| format!("_{number}")).filter(|name| !ids.contains(name.as_str()));
        let name = |node: &Node<'_>| if node.id.is_empty() { fresh.next() } else { Some(node.id.into()) };
        self.nodes.iter().filter_map(name).collect()
    }

    /// Gives a node to the bracket's latest edge. Tails before any label make an edge with the empty label.
    fn add_tail(&mut self, bracket: &mut Bracket, node: usize, span: Span) {
        let edge = *bracket.edge.get_or_insert(self.edges.len());
        if edge == self.edges.len() {
            self.edges.push(Edge { nodes: vec![bracket.head], span, ..Edge::default() });
        }
        self.edges[edge].nodes.push(node);
    }

    /// Adds a node, or what a further mention says about it.
    fn add_node(&mut self, node: Node<'a>) -> Read<usize> {
        let index =
            if node.id.is_empty() { self.nodes.len() } else { *self.ids.entry(node.id).or_insert(self.nodes.len()) };
        let Some(known) = self.nodes.get_mut(index) else {
            self.nodes.push(node);
            return Ok(index);
        };
        if known.label.is_empty() {
            known.label = node.label;
        } else if !node.label.is_empty() && node.label != known.label {
            return error(node.span, format!("the node `{}` already has the label `{}`", node.id, known.label));
        }
        match (known.external, node.external) {
            (Some(first), Some(second)) if first.number != second.number => {
                return error(
                    second.span,
                    format!("the node `{}` is marked as external in two different ways", node.id),
                );
            }
            (first, second) => known.external = first.or(second),
        }
        Ok(index)
    }
}

/// `id.label*number`, where every part is optional and a bare word is a label.
fn node<'a>(scanner: &mut Scanner<'a>) -> Read<Node<'a>> {
    let start = scanner.at;
    if scanner.peek().is_none_or(|c| c == ':' || (ends_word(c) && c != '"')) {
        return scanner.unexpected("a node");
    }
    let mut ahead = scanner.clone();
    let mut id = ahead.take_until(|c| ends_word(c) || c == '.' || c == '*');
    if ahead.eat(".") {
        *scanner = ahead;
    } else {
        id = "";
    }
    let label = scanner.quoted()?.unwrap_or_else(|| scanner.take_until(|c| ends_word(c) || c == '*').into());
    let star = scanner.at;
    let mut external = None;
    if scanner.eat("*") {
        let digits = scanner.take_until(|c| !c.is_ascii_digit());
        if !digits.is_empty() && digits.parse::<u64>().is_err() {
            return error(scanner.since(star), "this number is too large");
        }
        external = Some(External { span: scanner.since(star), number: digits.parse().ok() });
    }
    scanner.end_word()?;
    Ok(Node { id, label, span: scanner.since(start), external })
}

/// `:label`, `:NAME$` or `:NAME$1`.
fn edge(scanner: &mut Scanner<'_>, head: usize, is_rule: bool) -> Read<Edge> {
    let start = scanner.at;
    scanner.eat(":");
    let (label, nonterminal) = match scanner.quoted()? {
        Some(label) => (label, false),
        None => {
            let word = scanner.take_until(ends_word);
            let name = word.split_once('$').filter(|_| is_rule).map(|(name, _)| name);
            (name.unwrap_or(word).into(), name.is_some())
        }
    };
    scanner.end_word()?;
    if label.starts_with(MARK) && !nonterminal {
        return error(scanner.since(start), "an edge label cannot start with `.`, which marks the label of a node");
    }
    Ok(Edge { label, nonterminal, nodes: vec![head], span: scanner.since(start) })
}
