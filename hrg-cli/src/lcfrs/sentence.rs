//! Parses sentences, one a line.

use std::borrow::Cow;

use hrg::dynamic::lcfrs::brackets;
use hrg::{Derivation, Step};
use hrg_analysis::lcfrs::{Grammar, Plan};
use hrg_formats::Format;
use hrg_lcfrs::Parser;
use hrg_runtime::Input;
use hrg_runtime::derivation::{RuleInfo, info};

use super::trace;
use crate::args::Request;
use crate::engine::{Answer, Engine, Outcome, Worker};
use crate::input::Unit;
use crate::json::Object;
use crate::parsed::Parsed;

pub struct Sentences {
    pub grammar: Grammar,
    pub plan: Plan,
    pub infos: Vec<RuleInfo>,
    pub request: Request,
}

impl Engine for Sentences {
    fn format(&self) -> Option<Format> {
        None
    }

    fn worker(&self) -> Box<dyn Worker + '_> {
        let mut parser = Parser::default();
        parser.budget = self.request.budget.budget();
        Box::new(SentenceWorker { engine: self, parser })
    }
}

struct SentenceWorker<'e> {
    engine: &'e Sentences,
    parser: Parser,
}

impl Worker for SentenceWorker<'_> {
    fn parse(&mut self, input: Unit<'_>, report: &mut dyn FnMut(Outcome<'_>)) {
        let Sentences { grammar, plan, infos, request } = self.engine;
        let sentence = Sentence(input.sentence().split_whitespace().collect());
        let job = grammar.job(plan, infos, &sentence.0);
        let request = Request { brief: request.brief && !request.trace, ..*request };
        let answer = if request.needs_forest() {
            self.parser.forest(&job).map(|forest| Answer::from_forest(&forest, request))
        } else if request.brief {
            self.parser.recognize(&job).map(|()| Answer::default())
        } else {
            self.parser.derive(&job).map(Answer::from)
        };
        let best = answer.as_ref().ok().and_then(|answer| answer.derivations.first());
        let trace = request.trace.then(|| trace::lines(grammar, plan, &sentence.0, best));
        report(Outcome { input: &sentence, answer, concerned: Vec::new(), trace });
    }
}

/// As a graph, a path whose edge `i` is token `i`.
struct Sentence<'t>(Vec<&'t str>);

impl Input for Sentence<'_> {
    fn node_count(&self) -> usize {
        self.0.len() + 1
    }

    fn edge_count(&self) -> usize {
        self.0.len()
    }

    fn label(&self, _: u32) -> u32 {
        hrg_runtime::ids::NONE
    }

    fn label_text(&self, edge: u32) -> &str {
        self.0[edge as usize]
    }

    fn arity(&self, _: u32) -> usize {
        2
    }

    fn node(&self, edge: u32, port: usize) -> u32 {
        edge + port as u32
    }

    fn node_name(&self, node: u32) -> Cow<'_, str> {
        node.to_string().into()
    }
}

/// The start and the end of each component.
fn spans(step: Step<'_, usize>) -> impl Iterator<Item = [usize; 2]> {
    let mut bounds = step.nodes();
    std::iter::from_fn(move || Some([bounds.next()?.index(), bounds.next()?.index()]))
}

impl Parsed for Sentence<'_> {
    fn graph(&self) -> &dyn Input {
        self
    }

    fn describe(&self, derivation: &Derivation<'_, usize>) -> String {
        brackets(derivation, &self.0)
    }

    fn title(&self, step: Step<'_, usize>) -> String {
        let spans: Vec<_> = spans(step).map(|[start, end]| format!("{start}..{end}")).collect();
        format!("{}({})", info(step).symbol, spans.join(", "))
    }

    fn leaf(&self, edge: u32) -> String {
        format!("{edge}={}", self.label_text(edge))
    }

    fn step_fields(&self, step: Step<'_, usize>, object: &mut Object<'_>) {
        object.list("spans", spans(step)).list("tokens", step.edges().map(hrg::EdgeId::index));
    }

    fn derivation_fields(&self, derivation: &Derivation<'_, usize>, object: &mut Object<'_>) {
        object.field("tree", self.describe(derivation));
    }
}
