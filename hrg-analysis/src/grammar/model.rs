//! The types of a grammar.

use crate::Span;
use crate::index::index;
use crate::syntax::{Binding, Header, Name, Repeat, Sharing};
use hrg_runtime::{Label, derivation::RuleInfo};
use std::sync::Arc;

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
    /// Its spelling in graph text. With a pattern that is more than one label, this is its name.
    pub spelling: String,
    /// How many nodes it has.
    pub arity: usize,
    /// Whether its two nodes fit either way round.
    pub undirected: bool,
    /// The payload's type.
    pub payload: Option<Span>,
    /// The attribute that the payload is read from, if not the label.
    pub from: Option<String>,
    /// The lines of its documentation.
    pub docs: Vec<String>,
    /// The ports that are references, in order.
    pub references: Vec<usize>,
    /// What it stands for, if a lowering has changed its nodes.
    pub origin: Option<Origin<Symbol>>,
}

/// What a symbol or a rule of a lowered grammar stands for. Messages show that instead.
#[derive(Clone, Debug)]
pub struct Origin<Id> {
    /// The grammar before the lowering.
    pub grammar: Arc<Grammar>,
    /// The symbol or rule in it.
    pub id: Id,
    /// For each of its ports or nodes, the lowered one, unless it was dropped.
    pub nodes: Vec<Option<Node>>,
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
    /// Whether it may be called on a reference, and how.
    pub sharing: Option<Sharing>,
    /// Whether it has `#[find]`.
    pub is_sought: bool,
    /// What it stands for, if a lowering has made it from another.
    pub origin: Option<Origin<Symbol>>,
}

/// Where a nonterminal comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// The user wrote it.
    #[default]
    Written,
    /// The body of a repetition, or another helper with no fixed form. It has one rule until merges are lowered.
    Round,
    /// A repetition. Its first rule begins with the round, and a second rule is empty.
    Repetition(Repeat),
    /// Stands above a start symbol that is used on a right side, or above a part to find.
    Start,
    /// A shared nonterminal where it is called on a reference. Its one rule calls that nonterminal, and a derivation
    /// has it once for each node that is referred to.
    Shared,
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
    /// What the right side asks without deriving it, in written order.
    pub asides: Vec<Aside>,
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
    /// What it stands for, if a lowering has made it from another.
    pub origin: Option<Origin<RuleId>>,
}

/// A part of a right side that derives nothing.
#[derive(Clone, Debug)]
pub struct Aside {
    /// How many literals are written before it.
    pub before: usize,
    /// What it asks.
    pub demand: Demand,
}

/// See [`Aside`].
#[derive(Clone, Debug)]
pub enum Demand {
    /// `x = y`, and its place.
    Merge([Node; 2], Span),
    /// A terminal on a reference: the node has this edge, which another rule reads.
    Condition(Literal),
}

/// A reference, and the port at which it is written with `&`.
#[derive(Clone, Copy, Debug)]
pub struct Referral {
    /// The rule's node.
    pub node: Node,
    /// The position of the literal.
    pub position: usize,
    /// The literal's symbol.
    pub terminal: TerminalId,
    /// The literal's port.
    pub port: usize,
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
    /// The rule's node at each port. Once merges are lowered, only a terminal has one twice.
    pub nodes: Vec<Node>,
    /// How often the round that it calls comes, until repetition is lowered.
    pub repeat: Option<Repeat>,
    /// The variable for its value.
    pub binding: Option<Binding>,
    /// Its place.
    pub span: Span,
}

impl Rule {
    /// An alternative of weight 1, with no action and no attribute.
    pub fn new(symbol: NonterminalId, nodes: Vec<Name>, literals: Vec<Literal>, name: Name, span: Span) -> Self {
        let (asides, action, docs, lints, origin) = Default::default();
        Self { symbol, nodes, literals, asides, name, weight: 1.0, action, docs, lints, span, origin }
    }

    /// Each `x = y`, with its place.
    pub fn merges(&self) -> impl Iterator<Item = ([Node; 2], Span)> {
        self.asides.iter().filter_map(|aside| match aside.demand {
            Demand::Merge(nodes, span) => Some((nodes, span)),
            Demand::Condition(_) => None,
        })
    }

    /// Each terminal on a reference.
    pub fn conditions(&self) -> impl Iterator<Item = &Literal> {
        self.asides.iter().filter_map(|aside| match &aside.demand {
            Demand::Merge(..) => None,
            Demand::Condition(literal) => Some(literal),
        })
    }
}

impl Literal {
    /// A literal without a binding.
    pub fn new(symbol: Symbol, nodes: Vec<Node>, span: Span) -> Self {
        Self { symbol, nodes, repeat: None, binding: None, span }
    }

    /// A call that hands on the first nodes of its rule, in their order.
    pub fn passing_on(callee: NonterminalId, nodes: usize, span: Span) -> Self {
        Self::new(Symbol::Nonterminal(callee), (0..nodes as Node).collect(), span)
    }

    /// Its symbol, if that is a terminal.
    pub fn label(&self) -> Option<TerminalId> {
        match self.symbol {
            Symbol::Terminal(label) => Some(label),
            Symbol::Nonterminal(_) => None,
        }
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
    /// Adds a nonterminal that has no rules yet.
    pub fn add_nonterminal(&mut self, nonterminal: Nonterminal) -> NonterminalId {
        self.nonterminals.push(Nonterminal { rules: Vec::new(), ..nonterminal });
        NonterminalId::new(self.nonterminals.len() - 1)
    }

    /// Adds an alternative to its nonterminal.
    pub fn add_rule(&mut self, rule: Rule) -> RuleId {
        let id = RuleId::new(self.rules.len());
        self.nonterminals[rule.symbol].rules.push(id);
        self.rules.push(rule);
        id
    }

    /// The same header and terminals, for a pass to add its nonterminals and rules to.
    pub fn without_rules(&self) -> Self {
        let terminals = self.terminals.clone();
        Self { header: self.header.clone(), terminals, nonterminals: Vec::new(), rules: Vec::new(), start: self.start }
    }

    /// The references of a rule, in written order.
    pub fn referrals(&self, rule: &Rule) -> Vec<Referral> {
        let mut referrals = Vec::new();
        for (position, literal) in rule.literals.iter().enumerate() {
            let Symbol::Terminal(terminal) = literal.symbol else { continue };
            let ports = self.terminals[terminal].references.iter();
            referrals.extend(
                ports.filter_map(|&port| Some(Referral { node: *literal.nodes.get(port)?, position, terminal, port })),
            );
        }
        referrals
    }

    /// The sharing of the nonterminal that a literal calls on a reference, if it does.
    pub fn lending(&self, literal: &Literal) -> Option<Sharing> {
        let callee = &self.nonterminals[literal.callee()?];
        callee.sharing.filter(|_| callee.role == Role::Shared)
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

    /// The start symbol as the user wrote it. If the first rule has nodes, the first part to find takes its place.
    pub fn written_start(&self) -> NonterminalId {
        let Some(first) = self.rules.first().map(|rule| rule.symbol) else { return self.start };
        self.sought().next().filter(|_| self.nonterminals[first].arity > 0).unwrap_or(first)
    }

    /// The nonterminals that have `#[find]`.
    pub fn sought(&self) -> impl Iterator<Item = NonterminalId> {
        (0..self.nonterminals.len()).map(NonterminalId::new).filter(|&id| self.nonterminals[id].is_sought)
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
            conditions: self.rules[id].conditions().count() as u32,
            helper: self.is_helper(id),
            shared: self.left_side(id).role == Role::Shared,
        };
        self.rule_ids().map(info).collect()
    }
}
