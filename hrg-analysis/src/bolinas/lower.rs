//! Turns the written rules into a [`Grammar`].
//!
//! A node's label becomes a unary edge of the rule that makes the node. The labels that a rule gives its external nodes
//! must be those that the caller gives them, so they are a part of the nonterminal, like its arity.

use super::fragment::{Fragment, ROOT};
use super::labels::label_edge;
use super::rules::Written;
use super::scanner::{Read, error};
use crate::grammar::{Literal, Node, Nonterminal, NonterminalId, Role, Rule, RuleId, Symbol, Terminal, TerminalId};
use crate::index::Numbering;
use crate::syntax::{self, Header, Name};
use crate::{Grammar, Method, Span, limits};
use hashbrown::HashMap;

/// What makes two mentions the same nonterminal.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Signature {
    pub name: String,
    /// The label at each port, which may be empty.
    pub labels: Vec<String>,
}

impl Signature {
    pub fn is_labelled(&self) -> bool {
        self.labels.iter().any(|label| !label.is_empty())
    }
}

#[derive(Default)]
pub(super) struct Lowering {
    terminal_keys: Numbering<(String, usize)>,
    terminals: Vec<Terminal>,
    /// Numbered like `nonterminals`.
    signatures: Numbering<Signature>,
    nonterminals: Vec<Nonterminal>,
    rules: Vec<Rule>,
    /// How many rules each name has.
    counts: HashMap<String, usize>,
}

/// The fragment's nodes with the external ones first, and how many those are.
fn order_nodes(graph: &Fragment<'_>) -> Read<(Vec<usize>, usize)> {
    let marked = graph.nodes.iter().enumerate().filter_map(|(index, node)| Some((node.external?, index)));
    let mut marked: Vec<_> = marked.map(|(mark, index)| (mark.number, mark.span, index)).collect();
    marked.sort_unstable();
    if let Some(&(_, span, _)) = marked.iter().find(|&&(_, _, index)| index == ROOT) {
        return error(span, "the root is the first external node already, and takes no `*`");
    }
    for pair in marked.windows(2) {
        match (pair[0].0, pair[1].0) {
            (None, Some(_)) => return error(pair[0].1, "either all external nodes of a rule have a number, or none"),
            (Some(a), Some(b)) if a == b => return error(pair[1].1, format!("two external nodes have the number {a}")),
            _ => {}
        }
    }
    let internal = (1..graph.nodes.len()).filter(|&index| graph.nodes[index].external.is_none());
    let mut order = vec![ROOT];
    order.extend(marked.iter().map(|&(_, _, index)| index));
    let arity = order.len();
    order.extend(internal);
    Ok((order, arity))
}

fn within(count: usize, limit: usize, span: Span, what: &str) -> Read<()> {
    if count > limit { Err(syntax::too_many(span, limit, what)) } else { Ok(()) }
}

impl Lowering {
    fn terminal(&mut self, text: String, nodes: Vec<Node>, span: Span) -> Literal {
        let index = self.terminal_keys.number((text.clone(), nodes.len()));
        if index == self.terminals.len() {
            let name = Name { text: text.clone(), span };
            self.terminals.push(Terminal { name, spelling: text, arity: nodes.len(), ..Terminal::default() });
        }
        Literal::new(Symbol::Terminal(TerminalId::new(index)), nodes, span)
    }

    fn nonterminal(&mut self, name: Name, graph: &Fragment<'_>, nodes: &[usize]) -> NonterminalId {
        let labels = nodes.iter().map(|&node| graph.nodes[node].label.clone()).collect();
        let index = self.signatures.number(Signature { name: name.text.clone(), labels });
        if index == self.nonterminals.len() {
            self.nonterminals.push(Nonterminal { name, arity: nodes.len(), ..Nonterminal::default() });
        }
        NonterminalId::new(index)
    }

    fn push(&mut self, symbol: NonterminalId, nodes: Vec<Name>, literals: Vec<Literal>, weight: f64, span: Span) {
        let nonterminal = &mut self.nonterminals[symbol];
        let count = self.counts.entry(nonterminal.name.text.clone()).or_default();
        let name = Name { text: format!("{}{count}", nonterminal.name.text), span };
        *count += 1;
        nonterminal.rules.push(RuleId::new(self.rules.len()));
        self.rules.push(Rule { weight, ..Rule::new(symbol, nodes, literals, name, span) });
    }

    pub fn add(&mut self, Written { name, graph, span, weight }: Written<'_>) -> Read<()> {
        within(self.rules.len() + 1, limits::RULES, name.span, "alternatives in a grammar")?;
        within(graph.nodes.len(), limits::RULE_SIZE, name.span, "nodes in one alternative")?;
        let (order, arity) = order_nodes(&graph)?;
        within(arity, limits::ARITY, name.span, "nodes of one literal")?;
        let mut places = vec![0; order.len()];
        for (place, &node) in (0..).zip(&order) {
            places[node] = place;
        }
        let symbol = self.nonterminal(name, &graph, &order[..arity]);
        let mut literals = Vec::new();
        for edge in &graph.edges {
            within(edge.nodes.len(), limits::ARITY, edge.span, "nodes of one literal")?;
            let nodes: Vec<Node> = edge.nodes.iter().map(|&node| places[node]).collect();
            if !edge.nonterminal {
                literals.push(self.terminal(edge.label.clone(), nodes, edge.span));
                continue;
            }
            let callee = self.nonterminal(Name { text: edge.label.clone(), span: edge.span }, &graph, &edge.nodes);
            literals.push(Literal::new(Symbol::Nonterminal(callee), nodes, edge.span));
        }
        for &node in &order[arity..] {
            let label = label_edge(&graph.nodes[node].label);
            literals.extend(label.map(|label| self.terminal(label, vec![places[node]], graph.nodes[node].span)));
        }
        within(literals.len(), limits::RULE_SIZE, span, "literals in one alternative")?;
        let names = graph.node_names();
        let nodes = order.iter().map(|&node| Name { text: names[node].clone(), span: graph.nodes[node].span });
        self.push(symbol, nodes.collect(), literals, weight, span);
        Ok(())
    }

    /// Adds a start symbol, which makes the external nodes of each nonterminal that has the first rule's name.
    /// Gives the grammar, and the signatures of its other nonterminals.
    pub fn finish(mut self) -> Read<(Grammar, Vec<Signature>)> {
        let Some(first) = self.nonterminals.first().map(|first| first.name.clone()) else {
            return error(Span::default(), "the grammar has no rules");
        };
        let start = NonterminalId::new(self.nonterminals.len());
        let signatures = std::mem::take(&mut self.signatures.values);
        let is_top =
            |&id: &NonterminalId| signatures[id.index()].name == first.text && !self.nonterminals[id].rules.is_empty();
        let tops: Vec<_> = (0..signatures.len()).map(NonterminalId::new).filter(is_top).collect();
        // A derivation hides its start symbol's helper, so one with edges of its own must be a step like any other.
        let hidden = !tops.iter().any(|top| signatures[top.index()].is_labelled());
        let role = if hidden { Role::Start } else { Role::Written };
        let text = if hidden { first.text.clone() } else { "Start".into() };
        let span = first.span;
        self.nonterminals.push(Nonterminal { name: Name { text, span }, role, ..Nonterminal::default() });
        for top in tops {
            let labels = &signatures[top.index()].labels;
            let nodes = (0..labels.len() as Node).collect();
            let mut literals = vec![Literal::new(Symbol::Nonterminal(top), nodes, span)];
            for (node, label) in (0..).zip(labels) {
                literals.extend(label_edge(label).map(|label| self.terminal(label, vec![node], span)));
            }
            let nodes = self.rules[self.nonterminals[top].rules[0]].nodes[..labels.len()].to_vec();
            self.push(start, nodes, literals, 1.0, span);
        }
        let header = Header { method: Some(Method::General), name: first, ..Header::default() };
        let Self { terminals, nonterminals, rules, .. } = self;
        Ok((Grammar { header, terminals, nonterminals, rules, start }, signatures))
    }
}
