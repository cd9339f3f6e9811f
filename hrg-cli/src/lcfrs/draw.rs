//! Pictures of a string grammar's rules and of its automaton.

use hrg_analysis::Method;
use hrg_analysis::lcfrs::system::Symbol;
use hrg_analysis::lcfrs::{self, Grammar, Names, RuleId, StateId};

use super::load::{self, Loaded};
use super::table;
use crate::args::MethodArgs;
use crate::engine::Drawing;
use crate::failure::Failure;
use crate::grammar_file::GrammarFile;
use crate::picture::{Flow, Form, Line, Panel, Picture, Tone};

/// Each rule in three rows: its nonterminal, its components, and the children that their variables stand for.
pub fn rules(file: &GrammarFile) -> Result<Picture, Failure> {
    let Loaded { grammar, .. } = load::read(file, &MethodArgs::default())?.map_err(Failure::Rendered)?;
    Ok(Picture { flow: Flow::Down, panels: grammar.outline.rule_ids().map(|id| rule(&grammar, id)).collect() })
}

fn rule(grammar: &Grammar, id: RuleId) -> Panel {
    let production = &grammar.system.productions[id.index()];
    let mut panel =
        Panel::new(&format!("{}: {}", grammar.outline.rules[id].name.text, grammar.show_rule(id)), Tone::Plain);
    let lhs = panel.shape(Form::Box, &grammar.name(production.lhs).text, Tone::Given);
    let child =
        |child: &lcfrs::system::Child| panel.shape(Form::Box, &grammar.name(child.nonterminal).text, Tone::Nonterminal);
    let children: Vec<usize> = production.children.iter().map(child).collect();
    let text = |symbol: &Symbol| match *symbol {
        Symbol::Word(word) => grammar.show_word(word),
        Symbol::Variable { child, component } => grammar.variables[id.index()][child][component].clone(),
    };
    for (index, symbols) in production.components.iter().enumerate() {
        let part = panel.shape(Form::Card, &symbols.iter().map(text).collect::<Vec<_>>().join(" "), Tone::Plain);
        panel.line(lhs, part, &(index + 1).to_string(), Tone::Plain);
        for symbol in symbols {
            if let Symbol::Variable { child, component } = *symbol {
                panel.line(part, children[child], &format!("{}: {}", text(symbol), component + 1), Tone::Nonterminal);
            }
        }
    }
    panel
}

/// The automaton, as in Figures 13 and 17 of Kallmeyer and Maier.
pub fn automaton(file: &GrammarFile, args: &MethodArgs) -> Result<Drawing, Failure> {
    let Loaded { grammar, method, .. } = load::read(file, args)?.map_err(Failure::Rendered)?;
    if method == Method::General && args.parser.is_some() {
        return Err("`general` has no automaton: choose lr or glr".into());
    }
    let method = if method == Method::General { Method::Glr } else { method };
    let plan = lcfrs::plan(&grammar, method).map_err(|error| file.refuse(&[*error]))?;
    let automaton = plan.automaton.as_ref().expect("lr and glr have an automaton");
    let names = Names { grammar: &grammar, normal: &plan.normal, segments: &automaton.segments };

    let mut panel = Panel::default();
    for (id, state) in automaton.states.iter().enumerate() {
        let first = plan.conflicts.partition_point(|conflict| conflict.state.index() < id);
        let conflicts = plan.conflicts[first..].iter().take_while(|conflict| conflict.state == StateId::new(id));
        let lookaheads: Vec<_> = conflicts.map(|conflict| names.lookahead(conflict.lookahead as usize)).collect();
        let plain = if id == 0 { Tone::Given } else { Tone::Plain };
        let text = format!("q{id}\n{}", table::items(names, automaton, id, state).join("\n"));
        let shape = panel.shape(Form::Card, &text, if lookaheads.is_empty() { plain } else { Tone::Marked });
        if !lookaheads.is_empty() {
            panel.shapes[shape]
                .lines
                .extend(Line::split(&format!("conflict on {}", lookaheads.join(" ")), Tone::Marked));
        }
    }
    for (id, state) in automaton.states.iter().enumerate() {
        for edge in &state.transitions {
            let address = automaton.edge_address(state, edge);
            let condition = table::condition(names, state, edge);
            panel.arrow(
                id,
                edge.target.index(),
                &format!("{address} : {}{condition}", names.label(edge.label)),
                Tone::Plain,
            );
        }
    }
    let ok = method == Method::Glr || plan.conflicts.is_empty();
    Ok(Drawing { picture: Picture { flow: Flow::Down, panels: vec![panel] }, ok })
}
