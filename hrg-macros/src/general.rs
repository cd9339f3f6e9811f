//! The code for `#[parser(general)]`: the plan as a string of bytes, and a parser that hands it to the runtime.

use crate::context::{Backend, Context, InputTypes};
use hrg_analysis::Grammar;
use hrg_analysis::general::{program_bytes, rules, rules_for_finding};
use proc_macro2::{Literal, TokenStream};

/// An expression of the type `Arc<rt::general::Program>`, for a grammar that is lowered for finding.
pub fn program_for_finding(grammar: &Grammar) -> TokenStream {
    let program = Literal::byte_string(&program_bytes(rules_for_finding(grammar)));
    code! { rt::general::Program::from_bytes(#program) }
}

/// The general parser takes every grammar.
pub fn backend(context: &Context<'_>) -> Backend {
    let program = Literal::byte_string(&program_bytes(rules(context.grammar)));
    let InputTypes { parameters, bounds, graph, .. } = context.input_types();
    let items = code! {
        /// All derivations of a graph, to count, rank and list.
        pub type Forest = rt::forest::Forest<'static, Rule>;

        /// A parser that keeps its plan and its buffers from graph to graph.
        #[derive(Clone, Debug)]
        pub struct Parser(rt::general::Parser);

        impl Default for Parser {
            fn default() -> Self {
                Self::new()
            }
        }

        impl Parser {
            /// A parser with the default budget.
            #[must_use]
            pub fn new() -> Self {
                Self(rt::general::Parser::new(rt::general::Program::from_bytes(#program)))
            }

            /// Sets the work and memory that each parse may use.
            #[must_use]
            pub fn with_budget(mut self, budget: rt::budget::Budget) -> Self {
                self.0.budget = budget;
                self
            }

            /// Decides whether the graph is in the language, and stops at the first derivation.
            ///
            /// # Errors
            ///
            /// Says where and why it is not, or that the budget ran out.
            pub fn recognize<#parameters>(&mut self, graph: &#graph) -> Result<(), rt::ParseError> #bounds {
                self.0.recognize(graph)
            }

            /// Finds a derivation of the greatest weight.
            ///
            /// # Errors
            ///
            /// Says where and why the graph is not in the language, or that the budget ran out.
            pub fn derive<#parameters>(&mut self, graph: &#graph) -> Result<Derivation, rt::ParseError> #bounds {
                self.0.derive(graph, &RULES)
            }

            /// Finds all derivations.
            ///
            /// # Errors
            ///
            /// Says where and why the graph is not in the language, or that the budget ran out.
            pub fn forest<#parameters>(&mut self, graph: &#graph) -> Result<Forest, rt::ParseError> #bounds {
                self.0.forest(graph, &RULES)
            }
        }

        /// Finds all derivations of a graph.
        ///
        /// # Errors
        ///
        /// Says where and why the graph is not in the language, or that the default budget ran out.
        pub fn forest<#parameters>(graph: &#graph) -> Result<Forest, rt::ParseError> #bounds {
            Parser::new().forest(graph)
        }
    };
    let summary = " Parsed by the general method, which finds every derivation.".to_string();
    Backend { summary, items, exports: &["Forest", "forest"], log: None }
}
