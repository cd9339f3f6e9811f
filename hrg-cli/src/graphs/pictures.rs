//! Pictures of a graph grammar's rules and automaton.

use std::sync::Arc;

use hrg_analysis::grammar::{Literal, Role, RuleId, Symbol, node_names};
use hrg_analysis::predictive::describe;
use hrg_analysis::{Grammar, Method, lower};

use super::load;
use crate::args::{Boxes, MethodArgs};
use crate::engine::Drawing;
use crate::failure::Failure;
use crate::grammar_file::GrammarFile;
use crate::picture::{Flow, Form, Line, Panel, Picture, Tone};

/// Refuses `--only` with a name that the grammar lacks, since the picture would silently have no box.
pub fn check_boxes(file: &GrammarFile, boxes: &Boxes) -> Result<(), Failure> {
    if file.is_for_sentences() {
        return Err("this grammar describes sentences; `hrg draw derivation` shows their parts".into());
    }
    if boxes.only.is_empty() {
        return Ok(());
    }
    let (grammar, _) = load::read(file).map_err(|errors| file.refuse(&errors))?;
    let written = || grammar.rule_ids().filter(|&id| !grammar.is_helper(id));
    let is_known = |name: &String| {
        written().any(|id| grammar.rules[id].name.text == *name || grammar.left_side(id).name.text == *name)
    };
    match boxes.only.iter().find(|name| !is_known(name)) {
        Some(name) => {
            Err(format!("--only names `{name}`, but the grammar has no such nonterminal or alternative").into())
        }
        None => Ok(()),
    }
}

/// A panel for each alternative, and one for the round of each repetition.
pub fn rules(file: &GrammarFile) -> Result<Picture, Failure> {
    let grammar = load::checked(file)?;
    let shown = grammar.rule_ids().filter(|&id| matches!(grammar.left_side(id).role, Role::Written | Role::Round));
    Ok(Picture { flow: Flow::Down, panels: shown.map(|id| rule(&grammar, id)).collect() })
}

fn rule(grammar: &Grammar, id: RuleId) -> Panel {
    let rule = &grammar.rules[id];
    let left = grammar.left_side(id);
    let names = node_names(rule);
    let title =
        if left.role == Role::Round { format!("one round in {}", rule.name.text) } else { rule.name.text.clone() };
    let mut panel = Panel::new(&title, Tone::Nonterminal);
    panel.caption.extend(Line::split(&grammar.show_rule(id), Tone::Plain));
    let referrals = grammar.referrals(rule);
    for (node, name) in (0..).zip(&names) {
        let mark = if referrals.iter().any(|referral| referral.node == node) { "&" } else { "" };
        let tone = if usize::from(node) < left.arity { Tone::Given } else { Tone::Plain };
        panel.shape(Form::Oval, &format!("{mark}{name}"), tone);
    }
    let nodes = |literal: &Literal| literal.nodes.iter().map(|&node| usize::from(node)).collect::<Vec<_>>();
    for literal in &rule.literals {
        match literal.symbol {
            Symbol::Terminal(id) => match (&grammar.terminals[id], &nodes(literal)[..]) {
                (terminal, &[from, to]) if terminal.undirected => panel.line(from, to, &terminal.spelling, Tone::Plain),
                (terminal, nodes) => panel.hyperedge(&terminal.spelling, nodes, Tone::Plain),
            },
            Symbol::Nonterminal(id) => {
                let label = match grammar.nonterminals[id].role {
                    Role::Written | Role::Shared => grammar.symbol_name(literal.symbol).to_owned(),
                    _ => grammar.show_literal(literal, &names),
                };
                panel.hyperedge(&label, &nodes(literal), Tone::Nonterminal);
            }
        }
    }
    // Like the nodes of the left side, the edge of a condition comes from elsewhere.
    for condition in rule.conditions() {
        panel.hyperedge(grammar.symbol_name(condition.symbol), &nodes(condition), Tone::Given);
    }
    for ([first, second], _) in rule.merges() {
        panel.line(first.into(), second.into(), "=", Tone::Nonterminal);
    }
    panel
}

/// The states with their items. One with a conflict is marked, and lists its moves.
pub fn automaton(file: &GrammarFile, args: &MethodArgs) -> Result<Drawing, Failure> {
    let named = load::named_method(args)?;
    if named == Some(Method::General) {
        return Err("the general parser has no automaton; choose `--parser psr` or `--parser ptd`".into());
    }
    let grammar = lower::for_methods(&Arc::new(load::checked(file)?)).map_err(|errors| file.refuse(&errors))?.grammar;
    let method = named.or(grammar.header.method.filter(|&method| method != Method::General));
    let analysis = describe(&grammar, method, args.as_written || grammar.header.as_written);
    let states = &analysis.states;
    if states.is_empty() {
        return Err(file.refuse(&analysis.diagnostics));
    }
    let mut errors: Vec<&str> = analysis.diagnostics.iter().map(|error| error.message.as_str()).collect();
    errors.dedup();
    let mut panel = Panel::new(&errors.join("\n"), Tone::Marked);
    for (number, state) in states.iter().enumerate() {
        let tone = if state.conflict {
            Tone::Marked
        } else if number == 0 {
            Tone::Given
        } else {
            Tone::Plain
        };
        let shape = panel.shape(Form::Card, &state.name, tone);
        let lines = &mut panel.shapes[shape].lines;
        lines.extend(state.items.iter().flat_map(|item| Line::split(item, Tone::Plain)));
        if state.conflict {
            let moves: String = state.moves.iter().map(|each| format!("\n  {}", each.action)).collect();
            lines.extend(Line::split(&format!("conflict, no safe order to try:{moves}"), Tone::Marked));
        }
        // Transitions to one state share an arrow.
        let mut transitions: Vec<&(String, usize)> = state.transitions.iter().collect();
        transitions.sort_by_key(|(_, target)| target);
        for alike in transitions.chunk_by(|a, b| a.1 == b.1) {
            let labels: Vec<&str> = alike.iter().map(|(label, _)| label.as_str()).collect();
            panel.arrow(number, alike[0].1, &labels.join("\n"), Tone::Plain);
        }
    }
    Ok(Drawing { picture: Picture { flow: Flow::Down, panels: vec![panel] }, ok: analysis.plan.is_some() })
}
