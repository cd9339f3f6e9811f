//! Turns the written rules into a [`Grammar`].
//!
//! A node's label becomes a unary edge of the rule that makes the node. The labels that a rule gives its external nodes
//! must be those that the caller gives them, so they are a part of the nonterminal, like its arity.

use super::fragment::{Fragment, label_edge};
use super::rules::Written;
use super::scanner::{Read, error};
use crate::diagnostic::Kind;
use crate::grammar::{Literal, Node, Nonterminal, NonterminalId, Role, Rule, RuleId, Symbol, Terminal, TerminalId};
use crate::index::Numbering;
use crate::syntax::{self, Header, Name};
use crate::{Diagnostic, Grammar, Method, Span, limits};
use hashbrown::HashMap;
use hrg_runtime::error::counted;

#[derive(Default)]
pub(super) struct Lowering {
    terminal_keys: Numbering<(String, usize)>,
    terminals: Vec<Terminal>,
    /// The name, and the label at each port.
    nonterminal_keys: Numbering<(String, Vec<String>)>,
    nonterminals: Vec<Nonterminal>,
    rules: Vec<Rule>,
    /// How many rules each name has.
    counts: HashMap<String, usize>,
}

/// The fragment's nodes with the external ones first, and how many those are.
fn order_nodes(graph: &Fragment<'_>) -> Read<(Vec<usize>, usize)> {
    let marked = graph.nodes.iter().enumerate().filter_map(|(index, node)| Some((node.external?, index)));
    let mut marked: Vec<_> = marked.map(|((span, number), index)| (number, span, index)).collect();
    marked.sort_unstable();
    if let Some(&(_, span, _)) = marked.iter().find(|&&(_, _, index)| index == 0) {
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
    Ok(([0].into_iter().chain(marked.iter().map(|&(_, _, index)| index)).chain(internal).collect(), marked.len() + 1))
}

/// A name for each node: its id, or else one that no other has.
pub(super) fn node_names(graph: &Fragment<'_>) -> Vec<String> {
    let ids: hashbrown::HashSet<&str> = graph.nodes.iter().map(|node| node.id).collect();
    let mut fresh = (1_usize..).map(|number| format!("_{number}")).filter(|name| !ids.contains(name.as_str()));
    graph.nodes.iter().filter_map(|node| if node.id.is_empty() { fresh.next() } else { Some(node.id.into()) }).collect()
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
        let index = self.nonterminal_keys.number((name.text.clone(), labels));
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
        (0..).zip(&order).for_each(|(place, &node)| places[node] = place);
        let symbol = self.nonterminal(name, &graph, &order[..arity]);
        let mut literals = Vec::new();
        for edge in &graph.edges {
            within(edge.nodes.len(), limits::ARITY, edge.span, "nodes of one literal")?;
            let nodes: Vec<Node> = edge.nodes.iter().map(|&node| places[node]).collect();
            if !edge.nonterminal {
                literals.push(self.terminal(edge.label.clone(), nodes, edge.span));
                continue;
            }
            if (1..nodes.len()).any(|port| nodes[..port].contains(&nodes[port])) {
                return error(edge.span, format!("the nonterminal `{}` has the same node twice", edge.label));
            }
            let callee = self.nonterminal(Name { text: edge.label.clone(), span: edge.span }, &graph, &edge.nodes);
            literals.push(Literal::new(Symbol::Nonterminal(callee), nodes, edge.span));
        }
        for &node in &order[arity..] {
            let (label, span) = (label_edge(&graph.nodes[node].label), graph.nodes[node].span);
            literals.extend(label.map(|label| self.terminal(label, vec![places[node]], span)));
        }
        within(literals.len(), limits::RULE_SIZE, span, "literals in one alternative")?;
        let names = node_names(&graph);
        let nodes = order.iter().map(|&node| Name { text: names[node].clone(), span: graph.nodes[node].span });
        self.push(symbol, nodes.collect(), literals, weight, span);
        Ok(())
    }

    /// A warning for each nonterminal that is called and has no rule.
    fn undefined(&self) -> Vec<Diagnostic> {
        let lacking = self.nonterminals.iter().zip(&self.nonterminal_keys.values).filter(|(n, _)| n.rules.is_empty());
        let warnings = lacking.take(limits::ERRORS).map(|(Nonterminal { name, arity, .. }, (_, labels))| {
            let labelled = if labels.iter().all(String::is_empty) { " without labels" } else { " with these labels" };
            let nodes = counted(*arity, "node");
            let message = format!("`{}` has no rule for {nodes}{labelled}, so this rule is never used", name.text);
            Diagnostic::new(Kind::Unreachable, name.span, message)
        });
        warnings.collect()
    }

    /// Adds a start symbol, which makes the external nodes of each nonterminal that has the first rule's name.
    pub fn finish(mut self) -> Read<(Grammar, Vec<Diagnostic>)> {
        let Some(first) = self.nonterminals.first().map(|first| first.name.clone()) else {
            return error(Span::default(), "the grammar has no rules");
        };
        let (warnings, start) = (self.undefined(), NonterminalId::new(self.nonterminals.len()));
        let keys = std::mem::take(&mut self.nonterminal_keys.values).into_iter().enumerate();
        let tops = keys.filter(|(index, (name, _))| *name == first.text && !self.nonterminals[*index].rules.is_empty());
        let tops: Vec<_> = tops.map(|(index, (_, labels))| (NonterminalId::new(index), labels)).collect();
        // A derivation hides its start symbol's helper, so one with edges of its own must be a step like any other.
        let hidden = tops.iter().all(|(_, labels)| labels.iter().all(String::is_empty));
        let (role, text) = if hidden { (Role::Start, first.text.clone()) } else { (Role::Written, "Start".into()) };
        let span = first.span;
        self.nonterminals.push(Nonterminal { name: Name { text, span }, role, ..Nonterminal::default() });
        for (top, labels) in tops {
            let nodes = (0..labels.len() as Node).collect();
            let mut literals = vec![Literal::new(Symbol::Nonterminal(top), nodes, span)];
            for (node, label) in (0..).zip(&labels) {
                literals.extend(label_edge(label).map(|label| self.terminal(label, vec![node], span)));
            }
            let nodes = self.rules[self.nonterminals[top].rules[0]].nodes[..labels.len()].to_vec();
            self.push(start, nodes, literals, 1.0, span);
        }
        let header = Header { method: Some(Method::General), name: first, ..Header::default() };
        let Self { terminals, nonterminals, rules, .. } = self;
        Ok((Grammar { header, terminals, nonterminals, rules, start }, warnings))
    }
}
