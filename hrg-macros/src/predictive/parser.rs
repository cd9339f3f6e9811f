//! The `Parser` of a grammar that passes the analysis.

use super::{indices, lookups, machine};
use crate::context::{Backend, Context, InputTypes};
use hrg_analysis::predictive::plan::{Plan, Purpose};
use hrg_analysis::{Diagnostic, Method, predictive};
use proc_macro2::TokenStream;

/// Analyses the grammar, and gives its parser or its errors.
pub fn backend(context: &Context<'_>) -> Result<Backend, Vec<Diagnostic>> {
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
    Ok(Backend { summary, items: parser(context, plan), exports: &[] })
}

fn parser(context: &Context<'_>, plan: &Plan) -> TokenStream {
    let mut machines = [Purpose::Recognize, Purpose::Derive].map(|purpose| plan.machine(purpose));
    // A derivation tells the alternatives apart, so there they differ in more than a label.
    let families = plan.merge_labels(&mut machines[0]);
    let vocabulary = indices::vocabulary(plan);
    let index = indices::index(context, plan);
    let finders = lookups::finders(context, plan, &families, machines[0].blocks.len());
    let unsorted = &plan.unsorted;
    let [recognize, derive] = machines.map(|machine| machine::body(plan, &machine));
    let InputTypes { parameters, bounds, graph, .. } = context.input_types();
    code! {
            use rt::predictive::{ANY, Buffers, Hold, Marks, NEW, Recorder, Run, Seek, Stack, Stuck, label_of};

            /// A parser that keeps its memory from one graph to the next.
            #[derive(Clone, Debug, Default)]
            pub struct Parser(Buffers);

            impl Parser {
                /// A parser that has no memory yet.
                #[must_use]
                pub fn new() -> Self {
                    Self::default()
                }

                /// Decides whether the graph is in the language.
                ///
                /// # Errors
                ///
                /// Says where and why it is not.
                pub fn recognize<#parameters>(&mut self, graph: &#graph) -> Result<(), rt::ParseError> #bounds {
    let edges = graph.edges();
    let mut run = index(&mut self.0.indices, graph)?;
                    let mut stack = Stack::new(&mut self.0.frames);
                    let stuck = #recognize;
                    stack.release(&mut self.0.frames);
                    run.verdict(&stuck, graph, VOCABULARY)
                }

                /// Finds how the grammar makes the graph.
                ///
                /// # Errors
                ///
                /// Says where and why it is not in the language.
                pub fn derive<#parameters>(&mut self, graph: &#graph) -> Result<Derivation, rt::ParseError> #bounds {
    let edges = graph.edges();
    let mut run = index(&mut self.0.indices, graph)?;
                    let mut stack = Stack::new(&mut self.0.frames);
                    let mut recorder = Recorder::new(&mut self.0.parts, edges.len());
                    let stuck = #derive;
                    stack.release(&mut self.0.frames);
                    recorder.finish(run.verdict(&stuck, graph, VOCABULARY), &mut self.0.parts, &RULES, &[#(#unsorted),*])
                }
            }

            #vocabulary
        #index
        #finders
        }
}
