//! `lcfrs_grammar!` from end to end.

mod tables;

use crate::context::{Backend, Context, Notation};
use crate::generics::Generics;
use crate::module::module;
use crate::{input, report::output, rust, source::Source};
use hrg_analysis::lcfrs::{self, Grammar, METHODS, Plan, notation};
use hrg_analysis::{Diagnostic, Method};
use proc_macro2::TokenStream;

/// The module for a grammar, after its errors and warnings.
pub fn expand(input: TokenStream) -> TokenStream {
    let mut source = Source::new(input);
    let syntax =
        input::open(&mut source, &METHODS).and_then(|(header, mut cursor)| notation::parse_items(&mut cursor, header));
    output(&source, syntax.map(|syntax| compile(&source, syntax)))
}

fn compile(source: &Source, syntax: notation::Syntax) -> (Vec<Diagnostic>, TokenStream) {
    let (grammar, mut diagnostics) = lcfrs::build(syntax);
    diagnostics.extend(rust::check(source, &grammar.outline));
    let method = grammar.outline.header.method.unwrap_or(METHODS[0]);
    let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
    let plan = is_sound.then(|| lcfrs::plan(&grammar, method).map_err(|error| diagnostics.push(*error)).ok()).flatten();
    let plan = plan.filter(|plan| plan.refusal(&grammar).map(|error| diagnostics.push(error)).is_none());

    let input_type = code!(&'graph [impl ::core::convert::AsRef<::core::primitive::str>]);
    let has_forest = method != Method::Lr;
    let notation = Notation {
        input_name: "sentence",
        has_nodes: false,
        plain_items: None,
        terminal_value: &|_, _| code!(()),
        show_rule: &|rule| grammar.show_rule(rule),
        items: TokenStream::new(),
        inner_items: if has_forest { forest(&input_type, plan.is_some()) } else { TokenStream::new() },
        exports: if has_forest { &["Forest", "forest"] } else { &[] },
        input_type,
    };
    let backend = plan.map(|plan| backend(&grammar, &plan, &notation.input_type));
    let generics = Generics::new(source, &grammar.outline);
    (diagnostics, module(&Context { source, grammar: &grammar.outline, generics: &generics }, &notation, backend))
}

fn backend(grammar: &Grammar, plan: &Plan, input: &TokenStream) -> Backend {
    let language = tables::language(&plan.language);
    let numbers = (0_u32..).zip(&grammar.outline.terminals).map(|(number, word)| {
        let word = &word.spelling;
        code! { #word => Some(#number), }
    });
    let with_budget = (plan.method != Method::Lr).then(|| {
        code! {
            /// Sets how much work and memory one sentence may take.
            #[must_use]
            pub fn with_budget(mut self, budget: rt::budget::Budget) -> Self {
                self.0.budget = budget;
                self
            }
        }
    });
    let items = code! {
        static LANGUAGE: rt::lcfrs::Language = #language;

        fn job<S>(tokens: &[S]) -> rt::lcfrs::Job<'static, '_, S, impl Fn(&str) -> Option<u32>> {
            let number = |token: &str| match token { #(#numbers)* _ => None };
            rt::lcfrs::Job { language: &LANGUAGE, infos: &RULES, number, tokens }
        }

        /// Parses sentence after sentence with the same buffers.
        #[derive(Clone, Debug, Default)]
        pub struct Parser(rt::lcfrs::Parser);

        impl Parser {
            /// A parser with empty buffers.
            #[must_use]
            pub fn new() -> Self {
                Self::default()
            }

            #with_budget

            /// Decides whether the sentence is in the language.
            ///
            /// # Errors
            ///
            /// Says where and why it is not.
            pub fn recognize<'graph>(&mut self, sentence: #input) -> Result<(), rt::ParseError> {
                self.0.recognize(&job(sentence))
            }

            /// Finds the derivation of the greatest weight.
            ///
            /// # Errors
            ///
            /// Says where and why the sentence is not in the language.
            pub fn derive<'graph>(&mut self, sentence: #input) -> Result<Derivation, rt::ParseError> {
                self.0.derive(&job(sentence))
            }
        }
    };
    let summary = match plan.method {
        Method::Lr => " A deterministic LR parser for sentences, which takes linear time.",
        Method::Glr => " An LR parser for sentences, which follows every conflicting entry of its table.",
        _ => " A chart parser for sentences.",
    };
    Backend { summary: summary.to_string(), items, exports: &[], log: None }
}

/// `Forest`, `forest` and `Parser::forest`. A grammar with an error has them too, so that their uses add no errors.
fn forest(input: &TokenStream, has_parser: bool) -> TokenStream {
    let body = if has_parser { code!(self.0.forest(&job(sentence))) } else { code!(unreachable!()) };
    let docs = code! {
        /// Finds all derivations of the sentence.
        ///
        /// # Errors
        ///
        /// Says where and why it is not in the language, or that the budget was spent.
    };
    code! {
        /// All derivations of one sentence, to count, rank and list.
        pub type Forest = rt::forest::Forest<'static, Rule>;

        #docs
        pub fn forest<'graph>(sentence: #input) -> Result<Forest, rt::ParseError> {
            Parser::new().forest(sentence)
        }

        impl Parser {
            #docs
            pub fn forest<'graph>(&mut self, sentence: #input) -> Result<Forest, rt::ParseError> {
                #body
            }
        }
    }
}

#[cfg(test)]
mod tests {
    fn expansion(method: &str) -> String {
        let grammar = format!(
            r#"::hrg; #[parser({method})] grammar wrap;
            S(x y): u8 -> n:A(x, y) => {{ n }};
            #[weight(0.5)] A("a" x, y "a"): u8 -> n:A(x, y) => {{ n + 1 }};
            A("a", "b") -> () => {{ 0 }};"#
        );
        prettyplease::unparse(&syn::parse2(super::expand(grammar.parse().unwrap())).unwrap())
    }

    #[test]
    fn expansions() {
        for method in ["lr", "glr", "general"] {
            insta::assert_snapshot!(method, expansion(method));
        }
    }
}
