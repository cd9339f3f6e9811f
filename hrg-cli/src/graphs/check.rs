//! What each method makes of a graph grammar.

use std::fmt::Write;
use std::sync::Arc;

use hrg_analysis::predictive::{Analysis, StateReport, analyse, describe};
use hrg_analysis::{Method, lint, lower};
use hrg_runtime::error::counted;

use super::load;
use crate::args::{Check, GrammarFormat};
use crate::engine::{Counts, Verdict};
use crate::failure::Failure;
use crate::grammar_file::GrammarFile;

pub fn check(file: &GrammarFile, args: &Check) -> Result<Verdict, Failure> {
    let named = load::named_method(&args.method)?;
    let (grammar, mut diagnostics) = match load::read(file) {
        Ok(read) => read,
        Err(errors) => return Ok(Verdict { rendered: file.render(&errors), ..Verdict::default() }),
    };
    if file.format == GrammarFormat::Hrg {
        diagnostics.extend(lint::slips(&grammar, &file.text));
    }
    let source = Arc::new(grammar);
    let searches = source.sought().try_for_each(|part| lower::for_finding(&source, part).map(drop));
    let grammar = match searches.and_then(|()| lower::for_methods(&source)) {
        Ok(lowered) => lowered.grammar,
        Err(errors) => {
            return Ok(Verdict { rendered: file.render(&[diagnostics, errors].concat()), ..Verdict::default() });
        }
    };
    let as_written = args.method.as_written || grammar.header.as_written;
    let asked = named.or(grammar.header.method);
    let run = if args.states { describe } else { analyse };
    let analysis = (asked != Some(Method::General)).then(|| run(&grammar, asked, as_written));
    let chosen = analysis.as_ref().map_or(Method::General, |analysis| analysis.method);

    // The learned grammars of other tools are large and never predictive, so they are not analysed unasked.
    let survey = named.is_none() && !args.json && file.format == GrammarFormat::Hrg;
    let listed = [Method::Psr, Method::Ptd, Method::General].into_iter().filter(|&method| survey || method == chosen);
    let findings = listed.map(|method| {
        let finding = match &analysis {
            _ if method == Method::General => general_finding(&grammar),
            Some(analysis) if method == chosen => finding(analysis),
            _ => finding(&analyse(&grammar, Some(method), as_written)),
        };
        (method.name().to_owned(), finding)
    });
    let mut verdict =
        Verdict { ok: true, parser: Some(chosen.name().to_owned()), methods: findings.collect(), ..Verdict::default() };
    match &analysis {
        Some(analysis) => {
            verdict.ok = analysis.plan.is_some();
            verdict.automaton = counts(analysis);
            verdict.states = states(&analysis.states);
            diagnostics.extend(analysis.diagnostics.iter().cloned());
        }
        None if args.states => {
            return Err("the general parser has no states; add `--parser psr` or `--parser ptd`".into());
        }
        None => {}
    }
    Ok(Verdict { rendered: file.render(&diagnostics), ..verdict })
}

fn counts(analysis: &Analysis) -> Option<Counts> {
    analysis.automaton.as_ref().map(|automaton| Counts {
        states: automaton.states,
        items: automaton.items,
        transitions: automaton.transitions,
        conflicts: automaton.conflicts.len(),
        start_nodes: analysis.start_nodes.clone(),
    })
}

/// `yes`, and where that can still take exponential time.
fn general_finding(grammar: &hrg_analysis::Grammar) -> String {
    const SHOWN: usize = 5;
    let cliffs = hrg_analysis::general::cliffs(grammar);
    let mut text = "yes".to_owned();
    for cliff in cliffs.iter().take(SHOWN) {
        let _ = write!(text, "\n         but {cliff}");
    }
    if cliffs.len() > SHOWN {
        let _ = write!(text, "\n         and so can {}", counted(cliffs.len() - SHOWN, "other rule"));
    }
    text
}

/// Such as `no: conflict (9 states, 24 items, 16 transitions, start node x)`.
fn finding(analysis: &Analysis) -> String {
    let reasons: Vec<&str> = analysis.kinds.iter().map(|kind| kind.name()).collect();
    let mut text = if analysis.plan.is_some() { "yes".to_owned() } else { format!("no: {}", reasons.join(", ")) };
    let mut facts = Vec::new();
    if let Some(Counts { states, items, transitions, conflicts, .. }) = counts(analysis) {
        facts.extend([counted(states, "state"), counted(items, "item"), counted(transitions, "transition")]);
        facts.extend((conflicts > 0).then(|| format!("{} with a conflict", counted(conflicts, "state"))));
    }
    match &analysis.start_nodes[..] {
        [] => {}
        _ if analysis.plan.is_none() && analysis.automaton.is_none() => {}
        [node] => facts.push(format!("start node {node}")),
        nodes => facts.push(format!("start nodes {}", nodes.join(" "))),
    }
    if !facts.is_empty() {
        let _ = write!(text, " ({})", facts.join(", "));
    }
    for rule in &analysis.reordered {
        let _ = write!(text, "\n         reads in the order {rule}");
    }
    text
}

fn states(states: &[StateReport]) -> String {
    let mut text = String::new();
    for StateReport { name, items, transitions, moves, conflict } in states {
        let _ = writeln!(text, "{name}{}", if *conflict { "  (conflict)" } else { "" });
        for item in items {
            let _ = writeln!(text, "    {item}");
        }
        for (label, target) in transitions {
            let _ = writeln!(text, "  on {label} go to {}", states[*target].name);
        }
        for each in moves {
            let follow = each.follow.join(", ");
            let later = each.follow_star.join(", ");
            let _ = writeln!(text, "  {}\n    Follow  = {{{follow}}}\n    Follow* = {{{later}}}", each.action);
        }
        text.push('\n');
    }
    text
}
