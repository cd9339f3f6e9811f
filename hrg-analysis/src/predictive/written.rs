//! Parts of a lowered grammar as the user wrote them.

use crate::grammar::{Grammar, Literal, Role, RuleId, Symbol, TerminalId, node_names};
use hrg_runtime::text::Name;

/// A literal of a rule, with its references and with the names that its nodes had before any merge.
pub fn show_literal(grammar: &Grammar, rule: RuleId, literal: &Literal) -> String {
    if let Some(origin) = &grammar.rules[rule].origin {
        let mut sources = origin.grammar.rules[origin.id].literals.iter().filter(|source| source.span == literal.span);
        // The literals of a helper all have one place.
        if let (Some(source), None) = (sources.next(), sources.next()) {
            return show_literal(&origin.grammar, origin.id, source);
        }
    }
    grammar.show_literal(literal, &node_names(&grammar.rules[rule]))
}

/// An edge as graph text, with its label as the user spelled it. A port that a lowering has dropped is `_`.
pub fn spell_edge(grammar: &Grammar, label: TerminalId, nodes: &[String]) -> String {
    let terminal = &grammar.terminals[label];
    if let Some(origin) = &terminal.origin
        && let Symbol::Terminal(source) = origin.id
    {
        let name = |node: &Option<u16>| node.map_or("_", |node| &nodes[usize::from(node)]).to_string();
        return spell_edge(&origin.grammar, source, &origin.nodes.iter().map(name).collect::<Vec<_>>());
    }
    format!("{}({})", Name(&terminal.spelling), nodes.join(", "))
}

/// The name of a shared nonterminal, if the rule belongs to the loop that reads its parts before all else. The user has
/// not written that loop, and no graph of theirs has the edge with which its rounds begin.
pub fn shared_loop(grammar: &Grammar, id: RuleId) -> Option<&str> {
    let nonterminal = grammar.left_side(id);
    let first = &grammar.rules[nonterminal.rules[0]];
    match (nonterminal.role, first.literals.first()?.symbol) {
        _ if first.origin.is_some() => None,
        (Role::Repetition(_), Symbol::Nonterminal(round)) => shared_loop(grammar, grammar.nonterminals[round].rules[0]),
        (Role::Round, Symbol::Terminal(label)) => {
            grammar.terminals[label].origin.is_some().then_some(&nonterminal.name.text)
        }
        _ => None,
    }
}
