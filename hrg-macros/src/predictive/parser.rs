//! The `Parser` of a grammar that passes the analysis.

use super::{indices, lookups, machine};
use crate::context::{Backend, Context, InputTypes};
use hrg_analysis::predictive::plan::{Machine, Needs, Plan, Purpose};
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
    let log = needs.and_then(|needs| Some((log(context, plan, &needs)?, needs)));
    let (log, needs) = log.unzip();
    Ok(Backend { summary, items: parser(context, plan, log), exports: &[], log: needs })
}

/// The body of `Parser::log`, if the plan has a machine for it.
fn log(context: &Context<'_>, plan: &Plan, needs: &Needs) -> Option<TokenStream> {
    if needs.entries.iter().all(Option::is_none) {
        return Some(code!(self.recognize(graph).map(|()| rt::Vec::new())));
    }
    let machine = plan.logging_machine(context.grammar, needs)?;
    let setup = code! { let mut parts = Stack::new(&mut self.0.parts); let mut log = Stack::log(edges.len()); };
    let run = run(plan, &machine, code!(parts), setup);
    Some(code! {
        #run
        self.0.parts = parts.release();
        verdict?;
        Ok(log.release())
    })
}

/// Statements that run a machine and leave its `verdict`. `setup` makes what it writes to, of which `parts` is one.
fn run(plan: &Plan, machine: &Machine, parts: TokenStream, setup: TokenStream) -> TokenStream {
    let body = machine::body(plan, machine, parts);
    code! {
        let edges = graph.edges();
        let mut run = index(&mut self.0.indices, graph)?;
        let mut stack = Stack::new(&mut self.0.frames);
        #setup
        let stuck = #body;
        self.0.frames = stack.release();
        let verdict = run.verdict(&stuck, graph, VOCABULARY);
    }
}

fn parser(context: &Context<'_>, plan: &Plan, log: Option<TokenStream>) -> TokenStream {
    let mut recognizer = plan.machine(Purpose::Recognize);
    // A derivation tells the alternatives apart, so there they differ in more than a label.
    let families = plan.merge_labels(&mut recognizer);
    let vocabulary = indices::vocabulary(plan);
    let index = indices::index(context, plan);
    let finders = lookups::finders(context, plan, &families, recognizer.blocks.len());
    let unsorted = &plan.unsorted;
    let recognize = run(plan, &recognizer, code!(), code!());
    let recorder = code! { let mut recorder = Recorder::new(&mut self.0.parts, edges.len()); };
    let derive = run(plan, &plan.machine(Purpose::Derive), code!(recorder.parts), recorder);
    let InputTypes { parameters, bounds, graph, .. } = context.input_types();
    let log = log.map(|log| {
        code! {
            pub fn log<#parameters>(&mut self, graph: &#graph) -> Result<rt::Vec<u32>, rt::ParseError> #bounds { #log }
        }
    });
    code! {
        use rt::predictive::{ANY, Buffers, Hold, Marks, NEW, Recorder, Run, Seek, Stack, Stuck, label_of};

        #[derive(Clone, Debug, Default)]
        pub struct Parser(Buffers);

        impl Parser {
            pub fn recognize<#parameters>(&mut self, graph: &#graph) -> Result<(), rt::ParseError> #bounds {
                #recognize
                verdict
            }

            pub fn derive<#parameters>(&mut self, graph: &#graph) -> Result<Derivation, rt::ParseError> #bounds {
                #derive
                recorder.finish(verdict, &mut self.0.parts, &RULES, &[#(#unsorted),*])
            }

            #log
        }

        #vocabulary
        #index
        #finders
    }
}
