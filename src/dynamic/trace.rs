//! The moves of a predictive parser, as in the papers' figures.

use super::grammar::Grammar;
use super::graph::Graph;
use hrg_analysis::Method;
use hrg_analysis::grammar::Symbol;
use hrg_analysis::predictive::plan::{Event, Purpose};
use hrg_runtime::ParseError;
use hrg_runtime::input::show_node;
use std::{format, string::String, string::ToString, vec::Vec};

/// A stack is shown up to this height, so that a trace grows linearly.
const SHOWN: usize = 17;

/// Parses a graph and gives a line for each move. With PSR it ends in `|` and the stack that the move leaves.
/// The general method has no moves to give.
pub fn trace(grammar: &Grammar, graph: &Graph, mut line: impl FnMut(&str)) -> Result<(), ParseError> {
    if grammar.method() == Method::General {
        return grammar.recognize(graph);
    }
    let mut tracer =
        Tracer { grammar: &grammar.loaded.lowered.grammar, stack: Vec::new(), last_move: "start".to_string() };
    let verdict = grammar.parser().record(graph, Purpose::Trace, &mut |event, nodes| {
        let name = |node: Option<u32>| node.map_or_else(|| "-".to_string(), |node| show_node(graph, node).to_string());
        let nodes: Vec<_> = nodes.into_iter().map(name).collect();
        let text = if grammar.method() == Method::Ptd {
            Some(tracer.top_down(event, &nodes))
        } else {
            tracer.shift_reduce(event, &nodes)
        };
        text.into_iter().for_each(|text| line(&text));
    });
    verdict.map(|_| line("accept"))
}

struct Tracer<'a> {
    grammar: &'a hrg_analysis::Grammar,
    /// States and literals by turns.
    stack: Vec<String>,
    last_move: String,
}

impl Tracer<'_> {
    fn top_down(&self, event: Event, nodes: &[String]) -> String {
        match event {
            Event::Read(symbol) => format!("match {}", self.grammar.show_symbol(symbol, nodes)),
            Event::Expand(rule) | Event::Reduce(rule) => format!("expand {}", self.grammar.show_instance(rule, nodes)),
            Event::Enter(state) => format!("enter {state}"),
        }
    }

    /// A move is told once the state after it is known. The last reduction has none.
    fn shift_reduce(&mut self, event: Event, nodes: &[String]) -> Option<String> {
        match event {
            Event::Enter(state) => {
                self.stack.push(if nodes.is_empty() {
                    format!("Q{state}")
                } else {
                    format!("Q{state}({})", nodes.join(", "))
                });
                return Some(self.line());
            }
            Event::Read(symbol) => {
                self.stack.push(self.grammar.show_symbol(symbol, nodes));
                self.last_move = format!("shift {}", self.stack[self.stack.len() - 1]);
            }
            Event::Reduce(rule) | Event::Expand(rule) => {
                let symbol = self.grammar.rules[rule].symbol;
                let arity = self.grammar.left_side(rule).arity;
                self.stack.truncate(self.stack.len() - 2 * self.grammar.rules[rule].literals.len());
                self.stack.push(self.grammar.show_symbol(Symbol::Nonterminal(symbol), &nodes[..arity]));
                self.last_move = format!("reduce {}", self.grammar.show_instance(rule, nodes));
                return (symbol == self.grammar.start).then(|| self.line());
            }
        }
        None
    }

    fn line(&self) -> String {
        let hidden = self.stack.len().saturating_sub(SHOWN);
        format!("{:<36} | {}{}", self.last_move, if hidden > 0 { "… " } else { "" }, self.stack[hidden..].join(" "))
    }
}
