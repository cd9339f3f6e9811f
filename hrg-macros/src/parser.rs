//! `Parser` for a graph grammar. A method's parser for the lowered grammar stands in a module of its own, and the code
//! here gives it its graph, restores its derivations and explains its rejections.

use crate::context::{Backend, Context, InputTypes};
use crate::edges::{self, locals, variant};
use crate::generics::Generics;
use crate::needs::{self, needs};
use crate::{find, general, predictive, rule_enum, tables};
use hrg_analysis::grammar::{Role, variant_name};
use hrg_analysis::lower::{self, Lowered};
use hrg_analysis::predictive::plan::{Need, Needs};
use hrg_analysis::{Diagnostic, Grammar, Method, looks};
use hrg_tables::references::References;
use proc_macro2::TokenStream;
use std::sync::Arc;

/// The items of the module `__plain`, and the backend that uses them.
pub fn around_method(context: &Context<'_>, source: &Arc<Grammar>) -> Result<(TokenStream, Backend), Vec<Diagnostic>> {
    let lowered = &lower::for_methods(source)?;
    let grammar = with_own_variants(context, &lowered.grammar);
    let no_generics = Generics::default();
    // A projection's edges have no payloads.
    let generics = if lowered.references.is_some() { &no_generics } else { context.generics };
    let plain = Context { grammar: &grammar, generics, ..*context };
    let needs = (source.header.method != Some(Method::General)).then(|| needs(context)).flatten();
    let Backend { summary, items, exports, log } = match source.header.method {
        Some(Method::General) => general::backend(&plain),
        _ => predictive::backend(&plain, needs.as_ref().and_then(|needs| needs::of_lowered(needs, source, lowered)))?,
    };
    let log = log.and(needs);
    let input = if lowered.references.is_some() {
        let definition = edges::definition(&plain);
        let traits = edges::traits(&plain);
        code! {
            use self::rt as __runtime;
            pub type Graph<'graph> = rt::lowered::Projected<'graph, Edge>;
            #definition
            #traits
        }
    } else {
        code! { use super::{Edge, Graph, __generated::LABELS}; }
    };
    let rules = if lowered.restorations.is_empty() {
        code! { use super::__generated::RULES; }
    } else {
        let infos = rule_enum::infos(&grammar.rule_infos());
        let count = grammar.rules.len();
        code! { static RULES: [rt::derivation::RuleInfo; #count] = #infos; }
    };
    let module = code! {
        use super::{Derivation, Rule};
        #rules
        #input
        #items
    };
    let mut items = parser(context, &plain, lowered);
    items.extend(log.as_ref().map(|needs| logging(context, needs)));
    items.extend(find::searches(context, source)?);
    Ok((module, Backend { summary, items, exports, log }))
}

/// `Parser::log`, which `parse` calls.
fn logging(context: &Context<'_>, needs: &Needs) -> TokenStream {
    let InputTypes { parameters, bounds, graph, .. } = context.input_types();
    let ends_part = |need: &Need| context.grammar.left_side(need.rule).role == Role::Shared;
    let log = if needs.entries.iter().flatten().any(ends_part) {
        let shapes = needs.entries.iter().map(|need| {
            let (words, ends_part) = need.as_ref().map_or((0, false), |need| (need.words() as u32, ends_part(need)));
            code!(rt::lowered::Entry { words: #words, ends_part: #ends_part })
        });
        code!(|(words, projector)| projector.log(words, &[#(#shapes),*]))
    } else {
        code!(|(words, _)| Ok(rt::lowered::Log::in_order(words)))
    };
    code! {
        impl Parser {
            pub(super) fn log<#parameters>(&mut self, graph: &#graph) -> Result<rt::lowered::Log, rt::ParseError> #bounds {
                self.run(graph, |parser, graph| parser.log(graph)).and_then(#log)
            }
        }
    }
}

/// The lowered grammar, in which each terminal has a variant of its own and no payload.
fn with_own_variants(context: &Context<'_>, lowered: &Grammar) -> Grammar {
    let mut grammar = lowered.clone();
    if context.grammar.terminals.iter().all(|terminal| terminal.references.is_empty()) {
        return grammar;
    }
    // Messages show a terminal that the lowering has added by its origin, so its name is free.
    let written = &context.grammar.terminals;
    let is_free =
        |name: &String| written.iter().all(|terminal| variant_name(&terminal.name.text) != variant_name(name));
    let mut names = (0..).map(|number| format!("added{number}")).filter(is_free);
    for (index, terminal) in grammar.terminals.iter_mut().enumerate() {
        terminal.payload = None;
        if index >= written.len() {
            terminal.name.text = names.next().unwrap_or_default();
        }
    }
    grammar
}

fn parser(context: &Context<'_>, plain: &Context<'_>, lowered: &Lowered) -> TokenStream {
    let InputTypes { parameters, bounds, graph, .. } = context.input_types();
    let restorations = tables::restorations(&lowered.restorations);
    let looks = tables::looks(looks::of_nodes(lowered).as_ref());
    let (fields, run, links) = match &lowered.references {
        Some(references) => (
            code!(edges: rt::Vec<plain::Edge>, memory: rt::lowered::Memory),
            through_projection(context, plain, references),
            code!(projector.links(graph)),
        ),
        None => (code!(), directly(context), code!(rt::lowered::Links::default())),
    };
    let is_general = context.grammar.header.method == Some(Method::General);
    let forests = is_general.then(|| forests(context, &links));
    let has_budget = is_general || context.grammar.sought().next().is_some();
    let budget = has_budget.then(|| code!(budget: rt::budget::Budget,));
    let with_budget = has_budget.then(|| with_budget(is_general));
    code! {
        use super::__plain as plain;

        static RESTORATIONS: &[rt::lowered::Restoration] = #restorations;
        static LOOKS: Option<rt::lowered::Looks> = #looks;

        /// A parser that keeps its memory from one graph to the next.
        #[derive(Clone, Debug, Default)]
        pub struct Parser { plain: plain::Parser, #budget #fields }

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
                self.run(graph, |parser, graph| parser.recognize(graph)).map(|_| ())
            }

            /// Finds how the grammar makes the graph.
            ///
            /// # Errors
            ///
            /// Says where and why it is not in the language.
            pub fn derive<#parameters>(&mut self, graph: &#graph) -> Result<Derivation, rt::ParseError> #bounds {
                let (derivation, projector) = self.run(graph, |parser, graph| parser.derive(graph))?;
                rt::lowered::restored(derivation, RESTORATIONS, &#links)
            }
        }

        #run
        #forests
        #with_budget
    }
}

/// `Parser::with_budget`, for the searches and for the general method.
fn with_budget(is_general: bool) -> TokenStream {
    let plain = is_general.then(|| code!(plain: self.plain.with_budget(budget),));
    code! {
        impl Parser {
            /// Sets the work and memory that the general method may use on each graph.
            #[must_use]
            pub fn with_budget(self, budget: rt::budget::Budget) -> Self {
                Self { #plain budget, ..self }
            }
        }
    }
}

/// `Parser::run` for a grammar without references.
fn directly(context: &Context<'_>) -> TokenStream {
    let InputTypes { parameters, bounds, graph, .. } = context.input_types();
    code! {
        impl Parser {
            fn run<#parameters __T>(
                &mut self,
                graph: &#graph,
                parse: impl ::core::ops::FnOnce(&mut plain::Parser, &#graph) -> Result<__T, rt::ParseError>,
            ) -> Result<(__T, ()), rt::ParseError> #bounds {
                match parse(&mut self.plain, graph) {
                    Ok(value) => Ok((value, ())),
                    Err(error) => Err(rt::lowered::explained(error, graph, LABELS, LOOKS.as_ref())),
                }
            }
        }
    }
}

/// `Parser::run` for a grammar with references.
fn through_projection(context: &Context<'_>, plain: &Context<'_>, references: &References) -> TokenStream {
    let InputTypes { parameters, bounds, graph, .. } = context.input_types();
    let terminals = context.grammar.terminals.iter().zip(references.projections.iter()).enumerate();
    let arms = terminals.map(|(label, (terminal, projection))| {
        let name = variant(context, terminal);
        let nodes = locals("n", terminal.arity);
        let kept = projection.kept.iter().map(|&port| &nodes[port]);
        code! {
            Edge::#name(#(#nodes,)* ..) => projector
                .edge(&PROJECTIONS[#label], &[#(rt::ids::number(#nodes)),*])
                .and_then(|label| rt::graph::FromParts::from_parts(label, &[#(#kept),*])),
        }
    });
    let markers = references.shared.iter().enumerate().map(|(kind, shared)| {
        let name = variant(plain, &plain.grammar.terminals[shared.marker as usize]);
        code! { #kind => plain::Edge::#name(rt::ids::node(node)), }
    });
    let projections = tables::projections(&references.projections);
    let shared = tables::shared_kinds(&references.shared);
    let columns = references.columns;
    code! {
        const PROJECTIONS: &[rt::lowered::Projection] = #projections;
        const REFERENCES: &rt::lowered::References = &rt::lowered::References {
            labels: rt::Cow::Borrowed(LABELS),
            projections: rt::Cow::Borrowed(PROJECTIONS),
            columns: #columns,
            shared: rt::Cow::Borrowed(#shared),
        };

        fn project<'__run, #parameters>(
            graph: &'__run #graph,
            edges: &mut rt::Vec<plain::Edge>,
            memory: &'__run mut rt::lowered::Memory,
        ) -> Result<rt::lowered::Projector<'__run>, rt::ParseError> #bounds {
            let mut projector = rt::lowered::Projector::new(REFERENCES, graph, memory)?;
            edges.clear();
            edges.reserve(projector.most_edges());
            for (edge, value) in graph.edges().iter().enumerate() {
                let Some(projected) = (match *value { #(#arms)* }) else { return Err(projector.fault(edge as u32)) };
                edges.push(projected);
            }
            for (kind, node) in projector.markers() {
                edges.push(match kind { #(#markers)* _ => unreachable!() });
            }
            Ok(projector)
        }

        impl Parser {
            fn run<'__run, #parameters __T>(
                &'__run mut self,
                graph: &'__run #graph,
                parse: impl ::core::ops::FnOnce(&mut plain::Parser, &plain::Graph<'_>) -> Result<__T, rt::ParseError>,
            ) -> Result<(__T, rt::lowered::Projector<'__run>), rt::ParseError> #bounds {
                let mut projector = project(graph, &mut self.edges, &mut self.memory)?;
                let projected = plain::Graph::new(&self.edges, &projector);
                let result = parse(&mut self.plain, &projected)
                    .map_err(|error| rt::lowered::explained(error, &projected, plain::LABELS, LOOKS.as_ref()));
                Ok((projector.conclude(graph, result)?, projector))
            }
        }
    }
}

/// What the general method adds. `links` is an expression that may use `projector` and `graph`.
fn forests(context: &Context<'_>, links: &TokenStream) -> TokenStream {
    let InputTypes { parameters, bounds, graph, .. } = context.input_types();
    code! {
        pub use super::__plain::Forest;

        impl Parser {
            /// Finds all derivations.
            ///
            /// # Errors
            ///
            /// Says where and why the graph is not in the language, or that the budget ran out.
            pub fn forest<#parameters>(&mut self, graph: &#graph) -> Result<Forest, rt::ParseError> #bounds {
                let (forest, projector) = self.run(graph, |parser, graph| parser.forest(graph))?;
                let links = #links;
                let restore = move |tape, root| rt::lowered::restore(RESTORATIONS, &links, tape, root);
                Ok(rt::forest::restored(forest, &RULES, restore))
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
    }
}
