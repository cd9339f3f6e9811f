//! Parses graphs with a grammar that is loaded at run time.

use hrg::__private::loading;
use hrg::dynamic::{Grammar, Graph, Options, Parser};
use hrg::{Derivation, Step};
use hrg_analysis::Method;
use hrg_formats::Format;
use hrg_runtime::Input;
use hrg_runtime::derivation::info;
use hrg_runtime::input::{nodes_of, show_edge, show_node};

use super::load;
use super::view::{View, concerned};
use crate::args::{MethodArgs, Reading, Request};
use crate::engine::{Answer, Engine, Outcome, Worker};
use crate::failure::Failure;
use crate::grammar_file::GrammarFile;
use crate::input::Unit;
use crate::json::Object;
use crate::parsed::Parsed;

pub fn engine(
    file: &GrammarFile,
    args: &MethodArgs,
    request: Request,
    reading: &Reading,
) -> Result<Box<dyn Engine>, Failure> {
    // A forest comes from the general parser under any method, so it need not wait for a grammar without conflicts.
    let only_forest = request.needs_forest() && !request.trace;
    let method = load::named_method(args)?.or(only_forest.then_some(Method::General));
    let checked = load::checked(file)?;
    let view = View::new(file, &checked, reading);
    let options = Options::new().as_written(args.as_written);
    let options = method.into_iter().fold(options, Options::method);
    let grammar = loading::from_checked(checked, &options).map_err(|errors| {
        let cure = "error: this grammar has no such parser; `--parser general` takes any grammar";
        Failure::Rendered(format!("{}\n{cure}", file.render(&errors)))
    })?;
    if request.trace && grammar.method() == Method::General {
        return Err("the general parser fills a chart, and has no moves for --trace; psr and ptd have".into());
    }
    Ok(Box::new(Loaded { grammar, view, request }))
}

struct Loaded {
    grammar: Grammar,
    view: View,
    request: Request,
}

impl Engine for Loaded {
    fn format(&self) -> Option<Format> {
        Some(self.view.likely)
    }

    fn worker(&self) -> Box<dyn Worker + '_> {
        Box::new(Running { loaded: self, parser: self.grammar.parser().with_budget(self.request.budget.budget()) })
    }
}

struct Running<'g> {
    loaded: &'g Loaded,
    parser: Parser<'g>,
}

impl Worker for Running<'_> {
    fn parse(&mut self, input: Unit<'_>, report: &mut dyn FnMut(Outcome<'_>)) {
        let Loaded { grammar, view, request, .. } = self.loaded;
        let checked = loading::checked(grammar);
        let graph = view.graph(checked, input.graph());
        let answer = if request.needs_forest() {
            self.parser.forest(&graph).map(|forest| Answer::from_forest(&forest, *request))
        } else if request.brief {
            self.parser.recognize(&graph).map(|()| Answer::default())
        } else {
            self.parser.derive(&graph).map(Answer::from)
        };
        let trace = request.trace.then(|| {
            let mut moves = Vec::new();
            // Its verdict is the one that we have already.
            let _ = loading::trace(grammar, &graph, |text| moves.push(text.to_owned()));
            moves
        });
        let concerned = answer.as_ref().err().map(|error| concerned(checked, input.graph(), error)).unwrap_or_default();
        report(Outcome { input: &graph, answer, concerned, trace });
    }
}

impl Parsed for Graph {
    fn graph(&self) -> &dyn Input {
        self
    }

    fn describe(&self, derivation: &Derivation<'_, usize>) -> String {
        derivation.display(self).to_string()
    }

    fn title(&self, step: Step<'_, usize>) -> String {
        let nodes = step.nodes().take(info(step).arity as usize);
        let names: Vec<String> = nodes.map(|node| show_node(self, node.index() as u32).to_string()).collect();
        format!("{}({})\n[{}]", info(step).symbol, names.join(", "), step.name())
    }

    fn leaf(&self, edge: u32) -> String {
        show_edge(self, edge).to_string()
    }

    fn step_fields(&self, step: Step<'_, usize>, object: &mut Object<'_>) {
        let name = |node: u32| Input::node_name(self, node);
        object.list("nodes", step.nodes().map(|node| name(node.index() as u32)));
        object.objects("edges", step.edges(), |object, edge| {
            let edge = edge.index() as u32;
            object
                .field("index", edge)
                .field("label", self.label_text(edge))
                .list("nodes", nodes_of(self, edge).map(name));
        });
    }
}
