//! The `Parser` of a grammar that passes the analysis.

use super::{indices, lookups, machine, splitting};
use crate::context::{Backend, Context, InputTypes};
use hrg_analysis::index::Numbering;
use hrg_analysis::predictive::plan::{LookupId, Machine, Needs, Plan, Purpose};
use hrg_analysis::{Diagnostic, Method, predictive};
use proc_macro2::TokenStream;

/// Analyses the grammar, and gives its parser or its errors. Given what the actions need, it logs that if it can.
pub fn backend(context: &Context<'_>, needs: Option<Needs>) -> Result<Backend, Vec<Diagnostic>> {
    let header = &context.grammar.header;
    let analysis = predictive::analyse(context.grammar, header.method, header.as_written);
    let Some(plan) = &analysis.plan else { return Err(analysis.diagnostics) };
    let mut summary = match analysis.method {
        Method::Ptd => " The parser is predictive top-down (PTD), and runs in linear time.".to_string(),
        _ => " The parser is predictive shift-reduce (PSR), and runs in linear time.".to_string(),
    };
    for rule in &analysis.reordered {
        summary += &format!(" It reads one alternative in the order `{rule}`.");
    }
    let mut runs = Runs::new(plan);
    let log = needs.and_then(|needs| Some((log(context, &mut runs, &needs)?, needs)));
    let (log, needs) = log.unzip();
    let quicker = predictive::quicker_recognizer(context.grammar, &analysis);
    Ok(Backend { summary, items: parser(context, runs, log, quicker.as_ref()), exports: &[], log: needs })
}

/// The machines of one plan, which share its lookups.
struct Runs<'a> {
    plan: &'a Plan,
    families: Numbering<Vec<LookupId>>,
    /// The blocks of the smallest, before any were copied.
    blocks: usize,
}

impl<'a> Runs<'a> {
    fn new(plan: &'a Plan) -> Self {
        Self { plan, families: Numbering::default(), blocks: usize::MAX }
    }

    /// Statements that make `stack` by the given expression, and run a machine until it is `stuck`. They use `buffers`.
    fn run(&mut self, mut machine: Machine, stack: TokenStream) -> TokenStream {
        self.plan.merge_labels(&mut machine, &mut self.families);
        self.blocks = self.blocks.min(machine.blocks.len());
        let body = machine::body(self.plan, &splitting::with_simple_loops(machine));
        code! {
            let edges = graph.edges();
            let mut run = index(&mut buffers.indices, graph)?;
            let mut stack = #stack;
            let stuck = #body;
        }
    }

    fn recognize(&mut self) -> TokenStream {
        let run = self.run(self.plan.machine(Purpose::Recognize), code!(Stack::new(&mut buffers.frames)));
        code! { #run buffers.frames = stack.release(); }
    }

    /// What the runs so far call.
    fn items(&self, context: &Context<'_>) -> TokenStream {
        let checks = indices::start_checks_of(self.plan);
        let index = indices::index(context, self.plan);
        let finders = lookups::finders(context, self.plan, &self.families.values, self.blocks);
        code! { #checks #index #finders }
    }
}

/// The body of `Parser::log`, if the plan has a machine for it.
fn log(context: &Context<'_>, runs: &mut Runs<'_>, needs: &Needs) -> Option<TokenStream> {
    if needs.entries.iter().all(Option::is_none) {
        return Some(code!(self.recognize(graph).map(|()| rt::Vec::new())));
    }
    let run = runs.run(runs.plan.logging_machine(context.grammar, needs)?, code!(Stack::for_log(edges.len())));
    Some(code! {
        let buffers = &mut self.0;
        #run
        run.verdict(&stuck, graph, VOCABULARY).map(|()| stack.into_output())
    })
}

/// `fn accepts`, which runs a plan of its own.
fn accepts(context: &Context<'_>, plan: &Plan) -> TokenStream {
    let mut runs = Runs::new(plan);
    let recognize = runs.recognize();
    let items = runs.items(context);
    let InputTypes { parameters, bounds, graph, .. } = context.input_types();
    code! {
        fn accepts<#parameters>(buffers: &mut Buffers, graph: &#graph) -> Result<bool, rt::ParseError> #bounds {
            #items
            #recognize
            Ok(run.accepts(&stuck))
        }
    }
}

/// If a `quicker` plan rejects a graph, the grammar's own says why.
fn parser(context: &Context<'_>, mut runs: Runs<'_>, log: Option<TokenStream>, quicker: Option<&Plan>) -> TokenStream {
    let plan = runs.plan;
    let recognize = runs.recognize();
    let derive = runs.run(plan.machine(Purpose::Derive), code!(Stack::for_derivation(edges.len())));
    let vocabulary = indices::vocabulary(plan);
    let items = runs.items(context);
    let accepts = quicker.map(|plan| accepts(context, plan));
    let try_quicker = quicker.map(|_| code! { if accepts(buffers, graph)? { return Ok(()); } });
    let unsorted = &plan.unsorted;
    let InputTypes { parameters, bounds, graph, .. } = context.input_types();
    let log = log.map(|log| {
        code! {
            pub fn log<#parameters>(&mut self, graph: &#graph) -> Result<rt::Vec<u32>, rt::ParseError> #bounds { #log }
        }
    });
    code! {
        use rt::predictive::{ANY, Buffers, Hold, Marks, NEW, Run, Seek, Stack, Stuck, Tag, label_of};

        #[derive(Clone, Debug, Default)]
        pub struct Parser(Buffers);

        impl Parser {
            pub fn recognize<#parameters>(&mut self, graph: &#graph) -> Result<(), rt::ParseError> #bounds {
                let buffers = &mut self.0;
                #try_quicker
                #recognize
                run.verdict(&stuck, graph, VOCABULARY)
            }

            pub fn derive<#parameters>(&mut self, graph: &#graph) -> Result<Derivation, rt::ParseError> #bounds {
                let buffers = &mut self.0;
                let mut start = 0;
                #derive
                run.verdict(&stuck, graph, VOCABULARY)?;
                rt::predictive::derivation(stack.into_output(), start, &RULES, &[#(#unsorted),*])
            }

            #log
        }

        #vocabulary
        #items
        #accepts
    }
}
