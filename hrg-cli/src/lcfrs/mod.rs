//! The commands' work on string grammars.

mod columns;
mod draw;
mod load;
mod sentence;
mod table;
mod trace;

pub use draw::{automaton, rules};

use hrg_analysis::Method;
use hrg_analysis::lcfrs::{self, METHODS, Plan};
use hrg_runtime::error::counted;

use crate::args::{Check, MethodArgs, Request};
use crate::engine::{Counts, Engine, Verdict};
use crate::failure::{Failure, say};
use crate::grammar_file::GrammarFile;
use load::Loaded;

pub fn check(file: &GrammarFile, args: &Check) -> Result<Verdict, Failure> {
    let Loaded { grammar, method, mut diagnostics } = match load::read(file, &args.method)? {
        Ok(loaded) => loaded,
        Err(rendered) => return Ok(Verdict { rendered, ..Verdict::default() }),
    };
    let mut verdict = Verdict { parser: Some(method.to_string()), ..Verdict::default() };
    let is_wanted = |&other: &Method| other == method || (args.method.parser.is_none() && !args.json);
    for other in METHODS.into_iter().filter(is_wanted) {
        let plan = lcfrs::plan(&grammar, other);
        verdict
            .methods
            .push((other.to_string(), plan.as_ref().map_or_else(|error| format!("no: {}", error.message), finding)));
        match plan {
            _ if other != method => {}
            Ok(plan) => {
                diagnostics.extend(plan.refusal(&grammar));
                verdict.automaton = counts(&plan);
                if !args.json {
                    verdict.states = table::text(&grammar, &plan, args.states);
                }
            }
            Err(error) => diagnostics.push(*error),
        }
    }
    verdict.ok = !diagnostics.iter().any(|diagnostic| diagnostic.is_error());
    verdict.rendered = file.render(&diagnostics);
    Ok(verdict)
}

fn counts(plan: &Plan) -> Option<Counts> {
    plan.automaton.as_ref().map(|automaton| Counts {
        states: automaton.states.len(),
        items: automaton.item_count(),
        transitions: automaton.states.iter().map(|state| state.transitions.len()).sum(),
        conflicts: plan.conflicting_states().len(),
        start_nodes: Vec::new(),
    })
}

/// What one method makes of a grammar.
fn finding(plan: &Plan) -> String {
    let Some(Counts { states, conflicts, .. }) = counts(plan) else { return "yes".to_string() };
    let answer = if conflicts > 0 && plan.method == Method::Lr { "no" } else { "yes" };
    match conflicts {
        0 => format!("{answer}: {}", counted(states, "state")),
        _ => format!("{answer}: {}, {conflicts} with a conflict", counted(states, "state")),
    }
}

pub fn engine(file: &GrammarFile, args: &MethodArgs, request: Request) -> Result<Box<dyn Engine>, Failure> {
    let Loaded { grammar, method, diagnostics } = load::read(file, args)?.map_err(Failure::Rendered)?;
    if request.trace && method == Method::General {
        return Err("the chart of `general` makes no moves to trace: add `--parser glr`".into());
    }
    let mut plan = lcfrs::plan(&grammar, method).map_err(|error| file.refuse(&[*error]))?;
    if let Some(conflict) = plan.refusal(&grammar) {
        // Whoever asks for counts or a ranking expects an ambiguous grammar.
        if args.parser.is_some() || !request.needs_forest() {
            return Err(file.refuse(&[conflict]));
        }
        let method = if request.trace { Method::Glr } else { Method::General };
        plan = lcfrs::plan(&grammar, method).map_err(|error| file.refuse(&[*error]))?;
    }
    if !diagnostics.is_empty() {
        say(file.render(&diagnostics));
    }
    Ok(Box::new(sentence::Sentences { infos: grammar.outline.rule_infos(), grammar, plan, request }))
}
