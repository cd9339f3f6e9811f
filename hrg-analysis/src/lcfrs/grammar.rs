//! A checked string grammar, whichever file it came from.
//!
//! It is kept twice, and rule by rule in step: as an outline that the code for actions and derivations shares with graph
//! grammars, and as the system that the parsers are made from.

use hashbrown::HashMap;

use super::system::{Production, Symbol, System};
use super::{NonterminalId, RuleId, WordId};
use crate::diagnostic::Kind;
use crate::grammar::{self, Literal, Nonterminal, Rule, Terminal};
use crate::syntax::{AlternativeAttributes, Binding, Header, Name};
use crate::{Diagnostic, Span};

/// A string grammar.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// Its names, types and actions, in the form that graph grammars have. A rule's nodes are the start and the end
    /// of each component, and its literals are its words and then its children.
    pub outline: crate::Grammar,
    /// Its rules, in written order.
    pub system: System,
    /// Whether a word must stand between the components of a nonterminal.
    pub gaps: bool,
    /// By rule, child and component, the variable's name.
    pub variables: Vec<Vec<Vec<String>>>,
    words: HashMap<String, WordId>,
    nonterminals: HashMap<String, NonterminalId>,
}

/// What is written about a rule, beyond its shape.
#[derive(Clone, Debug, Default)]
pub(super) struct Details {
    pub attributes: AlternativeAttributes,
    pub action: Option<Span>,
    pub bindings: Vec<Option<Binding>>,
    pub variables: Vec<Vec<String>>,
    pub span: Span,
}

pub(super) fn invalid(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(Kind::Invalid, span, message)
}

impl Grammar {
    pub(super) fn new(header: Header) -> Self {
        let start = System::START;
        Self {
            outline: crate::Grammar {
                header,
                terminals: Vec::new(),
                nonterminals: Vec::new(),
                rules: Vec::new(),
                start,
            },
            system: System::default(),
            gaps: false,
            variables: Vec::new(),
            words: HashMap::new(),
            nonterminals: HashMap::new(),
        }
    }

    /// The number of a word.
    #[cfg(feature = "loading")]
    pub fn find_word(&self, text: &str) -> Option<WordId> {
        self.words.get(text).copied()
    }

    /// The spelling of a word.
    pub fn word(&self, word: WordId) -> &str {
        &self.outline.terminals[word].spelling
    }

    /// The name of a nonterminal.
    pub fn name(&self, nonterminal: NonterminalId) -> &Name {
        &self.outline.nonterminals[nonterminal].name
    }

    pub(super) fn find_nonterminal(&self, text: &str) -> Option<NonterminalId> {
        self.nonterminals.get(text).copied()
    }

    pub(super) fn add_word(&mut self, text: &str, span: Span) -> WordId {
        let terminals = &mut self.outline.terminals;
        *self.words.entry_ref(text).or_insert_with(|| {
            let name = Name { text: format!("word{}", terminals.len()), span };
            terminals.push(Terminal { name, spelling: text.to_string(), ..Terminal::default() });
            WordId::new(terminals.len() - 1)
        })
    }

    /// The nonterminal of this name, which gets `fan_out` components if it is new. The error says that it has others.
    pub(super) fn add_nonterminal(
        &mut self,
        text: &str,
        span: Span,
        fan_out: usize,
    ) -> (NonterminalId, Option<Diagnostic>) {
        let id = *self.nonterminals.entry_ref(text).or_insert_with(|| {
            let name = Name { text: text.to_string(), span };
            self.outline.nonterminals.push(Nonterminal { name, arity: 2 * fan_out, ..Nonterminal::default() });
            self.system.fan_outs.push(fan_out);
            NonterminalId::new(self.system.fan_outs.len() - 1)
        });
        let known = self.system.fan_outs[id.index()];
        let components = |count| hrg_runtime::error::counted(count, "component");
        let mismatch = (known != fan_out).then(|| {
            let message = format!("`{text}` has {} here, but {known} elsewhere", components(fan_out));
            invalid(span, message).label(self.name(id).span, format!("`{text}` with {}", components(known)))
        });
        (id, mismatch)
    }

    /// Adds a rule, whose `origin` is set here.
    pub(super) fn add_rule(&mut self, production: Production, details: Details) {
        let Details { attributes, action, bindings, variables, span } = details;
        let AlternativeAttributes { docs, name, lints, .. } = attributes;
        let id = RuleId::new(self.outline.rules.len());
        let literal = |symbol, binding| Literal { binding, ..Literal::new(symbol, Vec::new(), span) };
        let words = production.symbols().filter_map(|symbol| match symbol {
            Symbol::Word(word) => Some(literal(grammar::Symbol::Terminal(word), None)),
            Symbol::Variable { .. } => None,
        });
        let children = (production.children.iter().zip(bindings))
            .map(|(child, binding)| literal(grammar::Symbol::Nonterminal(child.nonterminal), binding));
        let lhs = &mut self.outline.nonterminals[production.lhs];
        let nodes = vec![Name::default(); 2 * production.components.len()];
        let name = name.unwrap_or_else(|| Name { text: format!("{}{}", lhs.name.text, lhs.rules.len()), span });
        let rule = Rule::new(production.lhs, nodes, words.chain(children).collect(), name, span);
        self.outline.rules.push(Rule { weight: production.log_weight.exp(), action, docs, lints, ..rule });
        lhs.rules.push(id);
        self.variables.push(variables);
        self.system.productions.push(Production { origin: Some(id), ..production });
    }
}
