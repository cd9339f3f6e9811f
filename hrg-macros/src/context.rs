//! What the parts of an expansion share, and what each hands to the module.

use crate::generics::Generics;
use crate::source::Source;
use hrg_analysis::Grammar;
use hrg_analysis::grammar::Terminal;
use hrg_analysis::predictive::plan::Needs;
use proc_macro2::{Ident, Span, TokenStream};

/// What every part of an expansion is made from.
pub struct Context<'a> {
    /// The macro's input.
    pub source: &'a Source,
    /// The grammar in it.
    pub grammar: &'a Grammar,
    /// The grammar's generic parameters.
    pub generics: &'a Generics,
}

/// How a backend spells the types of its input. Each of its functions that names one takes `parameters`.
pub struct InputTypes {
    /// Generic parameters, each with a comma after it. Lifetimes come first.
    pub parameters: TokenStream,
    /// The `where` clause that they need, if any.
    pub bounds: TokenStream,
    /// The enum of edges.
    pub edge: TokenStream,
    /// The graph, of which a backend uses `edges`, `node_count` and the trait `Input`.
    pub graph: TokenStream,
}

impl Context<'_> {
    /// The types of the input.
    pub fn input_types(&self) -> InputTypes {
        let signature = self.generics.of_edge_inside();
        let arguments = self.generics.edge_arguments();
        InputTypes {
            bounds: signature.bounds(),
            parameters: signature.parameters,
            edge: code!(Edge #arguments),
            graph: code!(Graph #arguments),
        }
    }
}

/// What sets one kind of grammar apart from the other.
pub struct Notation<'a> {
    /// What the functions call their input.
    pub input_name: &'static str,
    /// The input's type, with the lifetime `'graph`. `__input` has it.
    pub input_type: TokenStream,
    /// Whether actions see the names of a rule's nodes.
    pub has_nodes: bool,
    /// The value of a terminal literal, given an expression for the number of its edge or token.
    pub terminal_value: &'a dyn Fn(&Terminal, &TokenStream) -> TokenStream,
    /// A rule in this notation, for its documentation.
    pub show_rule: &'a dyn Fn(hrg_analysis::grammar::RuleId) -> String,
    /// Items for the outer module.
    pub items: TokenStream,
    /// Items for the inner module.
    pub inner_items: TokenStream,
    /// For a graph grammar: the items of `__plain`, a module like the inner one with the lowered grammar's parser.
    pub plain_items: Option<TokenStream>,
    /// The names that the outer module takes from `inner_items`.
    pub exports: &'static [&'static str],
}

impl Notation<'_> {
    /// The parameter for the input.
    pub fn input(&self) -> Ident {
        Ident::new(self.input_name, Span::mixed_site())
    }
}

/// What one method adds to the inner module, where `RULES`, `Rule` and `Derivation` are defined.
pub struct Backend {
    /// A sentence for the module's documentation that says how it parses.
    pub summary: String,
    /// `pub struct Parser` with `new`, `recognize` and `derive`, and whatever they need.
    pub items: TokenStream,
    /// The further names that the outer module takes from `items`.
    pub exports: &'static [&'static str],
    /// What `Parser::log` writes for the actions, if there is such a method. If not, they run over a derivation.
    pub log: Option<Needs>,
}
