//! Resolves names and checks arities. The body of each repetition becomes a nonterminal of its own, a round.

use super::model::{Aside, Demand, Grammar, Literal, Node, Nonterminal, Referral, Role, Rule, Symbol, Terminal};
use super::model::{NonterminalId, TerminalId};
use super::patterns;
use super::references::ReferenceCheck;
use crate::diagnostic::nearest;
use crate::syntax::{
    self, Alternative, Definition, Ignore, Mention, Method, Name, Shape, Syntax, TerminalDeclaration, WrittenPattern,
};
use crate::{Diagnostic, Span, limits};
use hashbrown::HashMap;
use hrg_runtime::error::counted;

/// The grammar as it is written, and the errors in its names and nodes.
pub fn check(syntax: Syntax) -> (Grammar, Vec<Diagnostic>) {
    let Syntax { header, terminals, ignores, definitions } = syntax;
    let start = NonterminalId(0);
    let mut builder = Builder {
        grammar: Grammar { header, terminals: Vec::new(), nonterminals: Vec::new(), rules: Vec::new(), start },
        rounds: Vec::new(),
        patterns: Vec::new(),
        symbols: HashMap::new(),
        references: ReferenceCheck::default(),
        errors: Vec::new(),
    };
    terminals.into_iter().for_each(|declaration| builder.declare(declaration));
    let symbols: Vec<_> = definitions.iter().map(|definition| builder.define(definition)).collect();
    for (definition, symbol) in definitions.iter().zip(symbols) {
        definition.alternatives.iter().for_each(|alternative| builder.alternative(symbol, definition, alternative));
    }
    builder.finish(&ignores)
}

struct Builder {
    grammar: Grammar,
    /// The rules of the rounds, which are numbered after those that the user wrote.
    rounds: Vec<Rule>,
    /// That of each declared terminal, and those come first.
    patterns: Vec<Option<WrittenPattern>>,
    symbols: HashMap<String, Symbol>,
    references: ReferenceCheck,
    errors: Vec<Diagnostic>,
}

/// The nodes of the rule that is being built.
struct Scope<'a> {
    nodes: Vec<Name>,
    /// Nodes that belong to one round of an earlier repetition.
    hidden: Vec<Name>,
    /// The alternative that the user wrote.
    origin: (NonterminalId, &'a Name),
    referrals: Vec<Referral>,
}

impl<'a> Scope<'a> {
    fn new(left_side: Vec<Name>, origin: (NonterminalId, &'a Name)) -> Self {
        Self { nodes: left_side, hidden: Vec::new(), origin, referrals: Vec::new() }
    }
}

fn is_nonterminal(name: &Name) -> bool {
    name.text.starts_with(char::is_uppercase)
}

fn find(nodes: &[Name], name: &Name) -> Option<usize> {
    nodes.iter().position(|node| node.text == name.text && node.text != "_")
}

fn repeated(nodes: &[Name]) -> Option<&Name> {
    nodes.iter().enumerate().find(|&(port, node)| find(&nodes[..port], node).is_some()).map(|(_, node)| node)
}

/// Every mention of a node, in repetitions too.
fn mentions<'a>(alternative: &'a Alternative, found: &mut Vec<&'a Name>) {
    for element in &alternative.elements {
        match &element.shape {
            Shape::Literal(_, nodes) => found.extend(nodes.iter().map(|node| &node.name)),
            Shape::Merge(left, right) => found.extend([left, right]),
            Shape::Repetition(round, _) => mentions(round, found),
        }
    }
}

impl Builder {
    fn error(&mut self, error: Diagnostic) {
        if self.errors.len() < limits::ERRORS && self.errors.iter().all(|known| known.message != error.message) {
            self.errors.push(error);
        }
    }

    fn add_terminal(&mut self, terminal: Terminal) -> Symbol {
        let symbol = Symbol::Terminal(TerminalId::new(self.grammar.terminals.len()));
        self.symbols.insert(terminal.name.text.clone(), symbol);
        self.grammar.terminals.push(terminal);
        symbol
    }

    fn add_nonterminal(&mut self, name: &Name, arity: usize, role: Role) -> NonterminalId {
        let id = NonterminalId::new(self.grammar.nonterminals.len());
        if role == Role::Written {
            self.symbols.insert(name.text.clone(), Symbol::Nonterminal(id));
        }
        self.grammar.nonterminals.push(Nonterminal { name: name.clone(), arity, role, ..Nonterminal::default() });
        id
    }

    fn declare(&mut self, declaration: TerminalDeclaration) {
        let TerminalDeclaration { docs, name, arity, undirected, payload, from, pattern } = declaration;
        let text = &name.text;
        if self.symbols.contains_key(text) {
            return self.error(Diagnostic::invalid(name.span, format!("the terminal `{text}` is declared twice")));
        }
        if is_nonterminal(&name) {
            let cure =
                format!("write `terminal {}({}) = \"{text}\";`", text.to_lowercase(), vec!["_"; arity].join(", "));
            self.error(
                Diagnostic::invalid(name.span, format!("`{text}` starts with a capital, as only nonterminals do"))
                    .help(cure),
            );
        }
        if let Some(span) = undirected.filter(|_| arity != 2) {
            let message = format!("`{text}` has {}, but an undirected edge has two", counted(arity, "node"));
            self.error(Diagnostic::invalid(span, message).help("remove `#[undirected]`"));
        }
        let spelling = pattern.as_ref().and_then(WrittenPattern::spelling).unwrap_or(text).to_string();
        let from = from.map(|from| from.text);
        self.patterns.push(pattern);
        let undirected = undirected.is_some();
        self.add_terminal(Terminal { name, spelling, arity, undirected, payload, from, docs, ..Terminal::default() });
    }

    fn define(&mut self, definition: &Definition) -> NonterminalId {
        let Definition { name, nodes, value, .. } = definition;
        if !is_nonterminal(name) {
            self.error(Diagnostic::invalid(
                name.span,
                format!("`{}` has rules, so it must start with a capital", name.text),
            ));
        }
        let id = match self.symbols.get(&name.text) {
            Some(&Symbol::Nonterminal(id)) => id,
            _ => self.add_nonterminal(name, nodes.len(), Role::Written),
        };
        self.check_arity(Symbol::Nonterminal(id), name, nodes.len(), name.span);
        if let Some(Name { text: node, span }) = repeated(nodes) {
            let error =
                Diagnostic::invalid(*span, format!("the left side of `{}` has the node `{node}` twice", name.text));
            self.error(error.help(format!("rename one, and merge them on the right side, as in `{node} = other`")));
        }
        self.share(id, definition);
        let nonterminal = &mut self.grammar.nonterminals[id];
        nonterminal.value = nonterminal.value.or(*value);
        nonterminal.stated.extend(*value);
        nonterminal.is_sought |= definition.is_sought;
        id
    }

    fn check_arity(&mut self, symbol: Symbol, name: &Name, nodes: usize, span: Span) {
        let (first, arity) = match symbol {
            Symbol::Terminal(id) => (self.grammar.terminals[id].name.span, self.grammar.terminals[id].arity),
            Symbol::Nonterminal(id) => (self.grammar.nonterminals[id].name.span, self.grammar.nonterminals[id].arity),
        };
        let text = &name.text;
        if arity != nodes {
            let message = format!("`{text}` has {} here, but {arity} elsewhere", counted(nodes, "node"));
            self.error(
                Diagnostic::invalid(span, message).label(first, format!("`{text}` with {}", counted(arity, "node"))),
            );
        }
    }

    fn share(&mut self, id: NonterminalId, definition: &Definition) {
        let Some((sharing, span)) = definition.sharing else { return };
        let name = &definition.name.text;
        if definition.nodes.len() != 1 {
            let nodes = counted(definition.nodes.len(), "node");
            let error = Diagnostic::invalid(span, format!("`{name}` has {nodes}, but a shared nonterminal has one"));
            self.error(error.help("give it just the node that references point at"));
        } else if self.grammar.nonterminals[id].sharing.replace(sharing).is_some_and(|first| first != sharing) {
            let error = Diagnostic::invalid(span, format!("`{name}` is both `shared` and `shared(cyclic)`"));
            self.error(error.help("keep one of them: it holds for all the nonterminal's rules"));
        }
    }

    fn resolve(&mut self, name: &Name, arity: usize) -> Symbol {
        if let Some(&symbol) = self.symbols.get(&name.text) {
            return symbol;
        }
        if !is_nonterminal(name) {
            return self.add_terminal(Terminal {
                name: name.clone(),
                spelling: name.text.clone(),
                arity,
                ..Terminal::default()
            });
        }
        if self.errors.len() < limits::ERRORS {
            let known = self.grammar.nonterminals.iter().map(|known| known.name.text.as_str());
            let cure = match nearest(&name.text, known) {
                Some(near) => format!("did you mean `{near}`?"),
                None => "give it a rule, or start it with a small letter if it is an edge label".to_string(),
            };
            self.error(
                Diagnostic::invalid(name.span, format!("the nonterminal `{}` has no rule", name.text)).help(cure),
            );
        }
        Symbol::Nonterminal(self.add_nonterminal(name, arity, Role::Written))
    }

    fn alternative(&mut self, symbol: NonterminalId, definition: &Definition, alternative: &Alternative) {
        let number = self.grammar.nonterminals[symbol].rules.len();
        let default = || Name { text: format!("{}{number}", definition.name.text), span: alternative.span };
        let name = alternative.attributes.name.clone().unwrap_or_else(default);
        let scope = Scope::new(definition.nodes.clone(), (symbol, &name));
        let rule = self.rule(symbol, scope, alternative);
        self.grammar.add_rule(rule);
    }

    fn rule(&mut self, symbol: NonterminalId, mut scope: Scope<'_>, alternative: &Alternative) -> Rule {
        let mut literals = Vec::new();
        let mut asides = Vec::new();
        for element in &alternative.elements {
            let literal = match &element.shape {
                Shape::Literal(name, nodes) => self.literal(&mut scope, name, nodes, element.span, literals.len()),
                Shape::Repetition(round, repeat) => {
                    Literal { repeat: Some(*repeat), ..self.round(&mut scope, round, element.span) }
                }
                Shape::Merge(left, right) => {
                    let nodes = [left, right].map(|name| self.node(&mut scope, name));
                    asides.push(Aside { before: literals.len(), demand: Demand::Merge(nodes, element.span) });
                    continue;
                }
            };
            literals.push(Literal { binding: element.binding.clone(), ..literal });
        }
        let Alternative { attributes, action, span, .. } = alternative;
        let mut rule = Rule {
            asides,
            weight: attributes.weight.unwrap_or(1.0),
            action: *action,
            docs: attributes.docs.clone(),
            lints: attributes.lints.clone(),
            ..Rule::new(symbol, scope.nodes, literals, scope.origin.1.clone(), *span)
        };
        self.references.rule(&self.grammar, &mut rule, &scope.referrals);
        rule
    }

    /// `position` is how many literals stand before this one.
    fn literal(
        &mut self,
        scope: &mut Scope<'_>,
        name: &Name,
        nodes: &[Mention],
        span: Span,
        position: usize,
    ) -> Literal {
        let symbol = self.resolve(name, nodes.len());
        self.check_arity(symbol, name, nodes.len(), span);
        let literal = Literal::new(symbol, nodes.iter().map(|node| self.node(scope, &node.name)).collect(), span);
        let ports: Vec<_> = (0..nodes.len()).filter(|&port| nodes[port].is_reference).collect();
        if let Symbol::Terminal(terminal) = symbol {
            let referrals = ports.iter().map(|&port| Referral { node: literal.nodes[port], position, terminal, port });
            scope.referrals.extend(referrals);
            self.references.terminal(&mut self.grammar, terminal, ports, span);
        } else if let Some(&port) = ports.first() {
            let Name { text: node, span } = &nodes[port].name;
            let error =
                Diagnostic::invalid(*span, format!("`&{node}` stands in a nonterminal, but only an edge can refer"));
            self.error(error.help(format!("write `&{node}` in the terminal that leads to it, and `{node}` here")));
        }
        literal
    }

    fn node(&mut self, scope: &mut Scope<'_>, name: &Name) -> Node {
        if let Some(node) = find(&scope.nodes, name) {
            return node as Node;
        }
        if scope.nodes.len() >= limits::RULE_SIZE {
            self.error(*syntax::too_many(name.span, limits::RULE_SIZE, "nodes in one alternative"));
            return 0;
        }
        if let Some(first) = find(&scope.hidden, name) {
            let message =
                format!("`{}` is first named in a repetition, where it is a new node in every round", name.text);
            let error = Diagnostic::invalid(name.span, message).label(scope.hidden[first].span, "first named here");
            self.error(error.help("to share one node, name it before the repetition; otherwise rename it"));
        }
        scope.nodes.push(name.clone());
        (scope.nodes.len() - 1) as Node
    }

    /// Adds the round of a repetition, and gives its call.
    fn round(&mut self, scope: &mut Scope<'_>, body: &Alternative, span: Span) -> Literal {
        let mut mentioned = Vec::new();
        let mut shared = Vec::new();
        mentions(body, &mut mentioned);
        for name in mentioned {
            match find(&scope.nodes, name) {
                Some(node) => shared.push(node as Node),
                None if scope.hidden.len() < limits::RULE_SIZE => scope.hidden.push(name.clone()),
                None => {}
            }
        }
        shared.sort_unstable();
        shared.dedup();
        if shared.len() > limits::ARITY {
            self.error(*syntax::too_many(span, limits::ARITY, "nodes that a repetition shares with its rule"));
        }
        let nodes: Vec<Name> = shared.iter().map(|&node| scope.nodes[usize::from(node)].clone()).collect();
        let owner = Name { text: self.grammar.nonterminals[scope.origin.0].name.text.clone(), span };
        let round = self.add_nonterminal(&owner, nodes.len(), Role::Round);
        let rule = self.rule(round, Scope::new(nodes, scope.origin), body);
        self.rounds.push(rule);
        Literal::new(Symbol::Nonterminal(round), shared, span)
    }

    fn check_start(&mut self) {
        let Some(first) = self.grammar.rules.first() else {
            let error = Diagnostic::invalid(self.grammar.header.name.span, "the grammar has no rules".to_string());
            return self.error(error.help("the first rule gives the start symbol, as in `Start() -> root(x);`"));
        };
        let start = first.symbol;
        let name = self.grammar.nonterminals[start].name.clone();
        if self.grammar.nonterminals[start].arity == 0 {
            return;
        }
        if self.grammar.sought().next().is_some() {
            // Nobody has asked to parse whole graphs, so no conflict should stand in the way.
            self.grammar.header.method.get_or_insert(Method::General);
        } else {
            let nodes: Vec<_> =
                first.nodes.iter().take(self.grammar.nonterminals[start].arity).map(|node| &*node.text).collect();
            let cure = format!("put a rule such as `Start() -> {}({});` first", name.text, nodes.join(", "));
            let message =
                format!("`{}` is the start symbol, because its rule is the first, so it cannot have nodes", name.text);
            self.error(Diagnostic::invalid(name.span, message).help(cure));
        }
    }

    fn check_spellings(&mut self) {
        let mut seen = HashMap::new();
        for (number, Terminal { name, spelling, arity, .. }) in self.grammar.terminals.clone().into_iter().enumerate() {
            if self.pattern(number).is_some_and(|pattern| pattern.spelling().is_none()) {
                continue;
            }
            if let Some(first) = seen.insert((spelling.clone(), arity), name.text.clone()) {
                self.error(Diagnostic::invalid(
                    name.span,
                    format!("`{first}` and `{}` are both spelled {spelling:?}", name.text),
                ));
            }
        }
    }

    fn pattern(&self, terminal: usize) -> Option<&WrittenPattern> {
        self.patterns.get(terminal)?.as_ref()
    }

    fn finish(mut self, ignores: &[Ignore]) -> (Grammar, Vec<Diagnostic>) {
        let terminals = self.grammar.terminals.iter().enumerate();
        let terminals = terminals.map(|(number, terminal)| (&terminal.name, terminal.arity, self.pattern(number)));
        self.grammar.header.patterns = patterns::in_order(terminals, ignores).into();
        self.check_start();
        self.check_spellings();
        std::mem::take(&mut self.references.errors).into_iter().for_each(|error| self.error(error));
        let Self { mut grammar, rounds, mut errors, .. } = self;
        for round in rounds {
            grammar.add_rule(round);
        }
        if let Some(file) = &grammar.header.file {
            errors =
                vec![Diagnostic::invalid(file.span, "only the macro can take a grammar's rules from another file")];
        }
        (grammar, errors)
    }
}
