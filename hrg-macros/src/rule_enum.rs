//! The names and shapes of a grammar's rules, which derivations refer to.

use crate::context::{Context, Notation};
use hrg_analysis::grammar::Rule;
use hrg_runtime::derivation::RuleInfo;
use proc_macro2::{Span, TokenStream};

/// `Rule`, `Derivation` and `RULES`.
pub fn rules(context: &Context<'_>, notation: &Notation<'_>) -> TokenStream {
    let Context { source, grammar, .. } = context;
    let mut seen = std::collections::HashSet::new();
    let mut variants = Vec::new();
    let mut names = Vec::new();
    for id in grammar.rule_ids().filter(|&id| !grammar.is_helper(id)) {
        let Rule { name, docs, .. } = &grammar.rules[id];
        // A name that stands twice has its own error.
        if !seen.insert(&name.text) {
            continue;
        }
        let shown = format!(" `{}`", (notation.show_rule)(id));
        let mut name = source.item_name(&name.text, name.span);
        name.set_span(Span::mixed_site());
        variants.push(code! { #(#[doc = #docs])* #[doc = ""] #[doc = #shown] #name });
        names.push(name);
    }
    let infos = infos(&grammar.rule_infos());
    let count = grammar.rules.len();
    code! {
        /// The alternatives of the grammar.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[allow(non_camel_case_types)]
        pub enum Rule { #(#variants),* }

        impl rt::derivation::RuleSet for Rule {
            fn from_index(index: u32) -> Self {
                const ALL: &[Rule] = &[#(Rule::#names),*];
                ALL[index as usize]
            }
        }

        /// How this grammar makes an input: a tree of steps, each with its [`Rule`].
        pub type Derivation = rt::Derivation<'static, Rule>;

        pub(super) static RULES: [rt::derivation::RuleInfo; #count] = #infos;
    }
}

/// An array of the rules' shapes.
pub fn infos(rules: &[RuleInfo]) -> TokenStream {
    let infos = rules.iter().map(|RuleInfo { name, symbol, arity, nodes, parts, conditions, helper, shared }| {
        let [name, symbol] = [&**name, &**symbol];
        let referring = (*conditions > 0 || *shared).then(|| code!(.referring(#conditions, #shared)));
        code! { rt::derivation::RuleInfo::new(#name, #symbol, [#arity, #nodes, #parts], #helper) #referring }
    });
    code!([#(#infos),*])
}
