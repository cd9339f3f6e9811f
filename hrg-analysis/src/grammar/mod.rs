//! A checked hyperedge replacement grammar, with repetition lowered to helper rules.
//!
//! | Written | Lowered |
//! | --- | --- |
//! | the body | `Round -> body` |
//! | `*` | `Many -> Round Many \| ()` |
//! | `+` | `Some -> Round Many` |
//! | `?` | `Maybe -> Round \| ()` |

mod build;
mod show;
mod typed;
mod usefulness;

pub use build::build;
pub use show::node_names;
pub use typed::{check_types, variant_name};
pub(crate) use usefulness::{check_empty_derivations, smallest_trees};
pub use usefulness::{check_usefulness, least_sizes};

use crate::index::index;
use crate::syntax::{Binding, Header, Name, Repeat};
use crate::{Diagnostic, Span};
use hrg_runtime::{Label, derivation::RuleInfo};

index! {
    /// A terminal label.
    TerminalId for Terminal
}
index! {
    /// A nonterminal.
    NonterminalId for Nonterminal
}
index! {
    /// An alternative. Those that the user wrote come first, in written order.
    RuleId for Rule
}

/// A node of a rule: its position in [`Rule::nodes`].
pub type Node = u16;

/// A grammar.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// What it says about itself.
    pub header: Header,
    /// Its labels: those that are declared, then the others in order of first use.
    pub terminals: Vec<Terminal>,
    /// Its nonterminals.
    pub nonterminals: Vec<Nonterminal>,
    /// Its alternatives.
    pub rules: Vec<Rule>,
    /// The start symbol. It has no nodes, and stands on no right side.
    pub start: NonterminalId,
}

/// An edge label.
#[derive(Clone, Debug, Default)]
pub struct Terminal {
    /// Its name in the grammar, at its declaration or first use.
    pub name: Name,
    /// Its spelling in graph text.
    pub spelling: String,
    /// How many nodes it has.
    pub arity: usize,
    /// Whether its two nodes fit either way round.
    pub undirected: bool,
    /// The payload's type.
    pub payload: Option<Span>,
    /// The lines of its documentation.
    pub docs: Vec<String>,
}

/// A nonterminal.
#[derive(Clone, Debug, Default)]
pub struct Nonterminal {
    /// Its name, at its first rule. A helper has the name of the nonterminal whose rule it comes from.
    pub name: Name,
    /// How many nodes it has.
    pub arity: usize,
    /// The value's type.
    pub value: Option<Span>,
    /// Every place that states the value's type.
    pub stated: Vec<Span>,
    /// Its alternatives.
    pub rules: Vec<RuleId>,
    /// Where it comes from.
    pub role: Role,
}

/// Where a nonterminal comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// The user wrote it.
    #[default]
    Written,
    /// The body of a repetition, in one rule.
    Round,
    /// A repetition. Its first rule begins with the round, and a second rule is empty.
    Repetition(Repeat),
    /// Stands above a start symbol that is used on a right side.
    Start,
}

/// One alternative.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The left side's symbol.
    pub symbol: NonterminalId,
    /// Its nodes in order of first mention, so the left side's first.
    pub nodes: Vec<Name>,
    /// The right side, in written order.
    pub literals: Vec<Literal>,
    /// Its variant in `Rule`. A helper has that of the alternative that it comes from.
    pub name: Name,
    /// Its weight, above 0.
    pub weight: f64,
    /// Its action, with the braces.
    pub action: Option<Span>,
    /// The lines of its documentation.
    pub docs: Vec<String>,
    /// Lint attributes for its action, `#` and brackets included.
    pub lints: Vec<Span>,
    /// The place of its right side.
    pub span: Span,
}

/// A terminal or nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// An edge label.
    Terminal(TerminalId),
    /// A nonterminal.
    Nonterminal(NonterminalId),
}

/// A symbol with its nodes.
#[derive(Clone, Debug)]
pub struct Literal {
    /// The symbol.
    pub symbol: Symbol,
    /// The rule's node at each port. Only a terminal may have one twice.
    pub nodes: Vec<Node>,
    /// The variable for its value.
    pub binding: Option<Binding>,
    /// Its place.
    pub span: Span,
}

impl Rule {
    /// An alternative of weight 1, with no action and no attribute.
    pub fn new(symbol: NonterminalId, nodes: Vec<Name>, literals: Vec<Literal>, name: Name, span: Span) -> Self {
        Self { symbol, nodes, literals, name, weight: 1.0, action: None, docs: Vec::new(), lints: Vec::new(), span }
    }
}

impl Literal {
    /// A literal without a binding.
    pub fn new(symbol: Symbol, nodes: Vec<Node>, span: Span) -> Self {
        Self { symbol, nodes, binding: None, span }
    }

    /// Its symbol, if that is a nonterminal.
    pub fn callee(&self) -> Option<NonterminalId> {
        match self.symbol {
            Symbol::Nonterminal(callee) => Some(callee),
            Symbol::Terminal(_) => None,
        }
    }
}

impl Grammar {
    /// Reads and checks the text of a `.hrg` file. Gives the grammar with its warnings, or errors and warnings.
    pub fn read(text: &str) -> Result<(Self, Vec<Diagnostic>), Vec<Diagnostic>> {
        let (grammar, diagnostics) = build(crate::syntax::parse(text, 0).map_err(|error| vec![*error])?);
        if diagnostics.iter().any(Diagnostic::is_error) { Err(diagnostics) } else { Ok((grammar, diagnostics)) }
    }

    /// The id of every rule.
    pub fn rule_ids(&self) -> impl DoubleEndedIterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId::new)
    }

    /// The left side of a rule.
    pub fn left_side(&self, rule: RuleId) -> &Nonterminal {
        &self.nonterminals[self.rules[rule].symbol]
    }

    /// Whether the user did not write a rule.
    pub fn is_helper(&self, rule: RuleId) -> bool {
        self.left_side(rule).role != Role::Written
    }

    /// The start symbol as the user wrote it.
    pub fn written_start(&self) -> NonterminalId {
        self.rules.first().map_or(self.start, |rule| rule.symbol)
    }

    /// The terminals, as the runtime knows them.
    pub fn labels(&self) -> Vec<Label> {
        let label = |terminal: &Terminal| Label { text: terminal.spelling.clone().into(), arity: terminal.arity };
        self.terminals.iter().map(label).collect()
    }

    /// The rules, as a derivation knows them.
    pub fn rule_infos(&self) -> Vec<RuleInfo> {
        let info = |id: RuleId| RuleInfo {
            name: self.rules[id].name.text.clone().into(),
            symbol: self.left_side(id).name.text.clone().into(),
            arity: self.left_side(id).arity as u32,
            nodes: self.rules[id].nodes.len() as u32,
            parts: self.rules[id].literals.len() as u32,
            helper: self.is_helper(id),
        };
        self.rule_ids().map(info).collect()
    }
}
