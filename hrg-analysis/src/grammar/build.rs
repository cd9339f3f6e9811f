//! Resolves names, checks arities and lowers repetition.

use super::{Grammar, Literal, Node, Nonterminal, NonterminalId, Role, Rule, RuleId, Symbol, Terminal, TerminalId};
use crate::diagnostic::{Kind, nearest};
use crate::syntax::{self, Alternative, Definition, Element, Name, Repeat, Shape, Syntax, TerminalDeclaration};
use crate::{Diagnostic, Span, limits};
use hashbrown::HashMap;
use hrg_runtime::error::counted;

/// The grammar, and all that is wrong with it whatever the method. After an error only its names and types can be relied on.
pub fn build(syntax: Syntax) -> (Grammar, Vec<Diagnostic>) {
    let Syntax { header, terminals, definitions } = syntax;
    let (nonterminals, rules, start) = (Vec::new(), Vec::new(), NonterminalId(0));
    let grammar = Grammar { header, terminals: Vec::new(), nonterminals, rules, start };
    let written = definitions.iter().map(|definition| definition.alternatives.len()).sum();
    let mut builder = Builder { grammar, written, helpers: Vec::new(), symbols: HashMap::new(), errors: Vec::new() };
    terminals.into_iter().for_each(|declaration| builder.declare(declaration));
    let symbols: Vec<_> = definitions.iter().map(|definition| builder.define(definition)).collect();
    for (definition, symbol) in definitions.iter().zip(symbols) {
        definition.alternatives.iter().for_each(|alternative| builder.alternative(symbol, definition, alternative));
    }
    builder.finish()
}

struct Builder {
    grammar: Grammar,
    /// How many alternatives the user wrote. The helper rules follow them.
    written: usize,
    helpers: Vec<Rule>,
    symbols: HashMap<String, Symbol>,
    errors: Vec<Diagnostic>,
}

/// The nodes of the rule that is being built.
struct Scope<'a> {
    nodes: Vec<Name>,
    /// Nodes that belong to one round of an earlier repetition.
    hidden: Vec<Name>,
    /// The alternative that the user wrote.
    origin: (NonterminalId, &'a Name),
}

fn is_nonterminal(name: &Name) -> bool {
    name.text.starts_with(char::is_uppercase)
}

fn invalid(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(Kind::Invalid, span, message)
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
        let TerminalDeclaration { docs, name, arity, undirected, payload, spelling } = declaration;
        let text = &name.text;
        if self.symbols.contains_key(text) {
            return self.error(invalid(name.span, format!("the terminal `{text}` is declared twice")));
        }
        if is_nonterminal(&name) {
            let cure =
                format!("write `terminal {}({}) = \"{text}\";`", text.to_lowercase(), vec!["_"; arity].join(", "));
            self.error(
                invalid(name.span, format!("`{text}` starts with a capital, as only nonterminals do")).help(cure),
            );
        }
        let spelling = spelling.map_or_else(|| text.clone(), |spelling| spelling.text);
        self.add_terminal(Terminal { name, spelling, arity, undirected: undirected.is_some(), payload, docs });
    }

    fn define(&mut self, Definition { name, nodes, value, .. }: &Definition) -> NonterminalId {
        if !is_nonterminal(name) {
            self.error(invalid(name.span, format!("`{}` has rules, so it must start with a capital", name.text)));
        }
        let id = match self.symbols.get(&name.text) {
            Some(&Symbol::Nonterminal(id)) => id,
            _ => self.add_nonterminal(name, nodes.len(), Role::Written),
        };
        self.check_nodes(Symbol::Nonterminal(id), name, nodes, name.span);
        let nonterminal = &mut self.grammar.nonterminals[id];
        nonterminal.value = nonterminal.value.or(*value);
        nonterminal.stated.extend(*value);
        id
    }

    fn check_nodes(&mut self, symbol: Symbol, name: &Name, nodes: &[Name], span: Span) {
        let (first, arity) = match symbol {
            Symbol::Terminal(id) => (self.grammar.terminals[id].name.span, self.grammar.terminals[id].arity),
            Symbol::Nonterminal(id) => (self.grammar.nonterminals[id].name.span, self.grammar.nonterminals[id].arity),
        };
        let text = &name.text;
        if arity != nodes.len() {
            let message = format!("`{text}` has {} here, but {arity} elsewhere", counted(nodes.len(), "node"));
            self.error(invalid(span, message).label(first, format!("`{text}` with {}", counted(arity, "node"))));
        } else if let (Symbol::Nonterminal(_), Some(node)) = (symbol, repeated(nodes)) {
            let error = invalid(node.span, format!("the nonterminal `{text}` has the node `{}` twice", node.text));
            self.error(error.help("only a terminal can be a loop: use a nonterminal with fewer nodes for this case"));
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
            self.error(invalid(name.span, format!("the nonterminal `{}` has no rule", name.text)).help(cure));
        }
        Symbol::Nonterminal(self.add_nonterminal(name, arity, Role::Written))
    }

    fn alternative(&mut self, symbol: NonterminalId, definition: &Definition, alternative: &Alternative) {
        let number = self.grammar.nonterminals[symbol].rules.len();
        let default = || Name { text: format!("{}{number}", definition.name.text), span: alternative.span };
        let name = alternative.attributes.name.clone().unwrap_or_else(default);
        let scope = Scope { nodes: definition.nodes.clone(), hidden: Vec::new(), origin: (symbol, &name) };
        let rule = self.rule(symbol, scope, alternative);
        self.grammar.nonterminals[symbol].rules.push(RuleId::new(self.grammar.rules.len()));
        self.grammar.rules.push(rule);
    }

    fn rule(&mut self, symbol: NonterminalId, mut scope: Scope<'_>, alternative: &Alternative) -> Rule {
        let literals = alternative.elements.iter().map(|element| self.literal(&mut scope, element)).collect();
        let Alternative { attributes, action, span, .. } = alternative;
        let (name, weight, docs) = (scope.origin.1.clone(), attributes.weight.unwrap_or(1.0), attributes.docs.clone());
        Rule {
            symbol,
            nodes: scope.nodes,
            literals,
            name,
            weight,
            action: *action,
            docs,
            lints: attributes.lints.clone(),
            span: *span,
        }
    }

    fn literal(&mut self, scope: &mut Scope<'_>, element: &Element) -> Literal {
        let (symbol, nodes) = match &element.shape {
            Shape::Merge(left, _) => {
                self.error(invalid(element.span, "no method can merge nodes".to_string()));
                (self.resolve(left, 0), Vec::new())
            }
            Shape::Literal(name, nodes) => {
                let nodes = &nodes.iter().map(|node| node.name.clone()).collect::<Vec<_>>();
                let symbol = self.resolve(name, nodes.len());
                self.check_nodes(symbol, name, nodes, element.span);
                (symbol, nodes.iter().map(|node| self.node(scope, node)).collect())
            }
            Shape::Repetition(round, repeat) => self.repetition(scope, round, *repeat, element.span),
        };
        Literal { symbol, nodes, binding: element.binding.clone(), span: element.span }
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
            let error = invalid(name.span, message).label(scope.hidden[first].span, "first named here");
            self.error(error.help("to share one node, name it before the repetition; otherwise rename it"));
        }
        scope.nodes.push(name.clone());
        (scope.nodes.len() - 1) as Node
    }

    /// Adds the helpers for a repetition, and gives the literal that stands for it.
    fn repetition(
        &mut self,
        scope: &mut Scope<'_>,
        body: &Alternative,
        repeat: Repeat,
        span: Span,
    ) -> (Symbol, Vec<Node>) {
        let (mut mentioned, mut shared) = (Vec::new(), Vec::new());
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
        let rule = self.rule(round, Scope { nodes: nodes.clone(), hidden: Vec::new(), origin: scope.origin }, body);
        let template = Rule { nodes, literals: Vec::new(), action: None, span, ..rule.clone() };
        self.add_helper(rule);

        let first = if repeat == Repeat::AtMostOnce { repeat } else { Repeat::Any };
        let mut symbol = self.add_nonterminal(&owner, shared.len(), Role::Repetition(first));
        let again = [round, symbol];
        self.add_chain(&template, symbol, if first == Repeat::Any { &again } else { &again[..1] });
        self.add_chain(&template, symbol, &[]);
        if repeat == Repeat::AtLeastOnce {
            symbol = self.add_nonterminal(&owner, shared.len(), Role::Repetition(repeat));
            self.add_chain(&template, symbol, &again);
        }
        (Symbol::Nonterminal(symbol), shared)
    }

    /// Adds a helper rule that hands all its nodes to each callee.
    fn add_chain(&mut self, template: &Rule, symbol: NonterminalId, callees: &[NonterminalId]) {
        let nodes: Vec<Node> = (0..template.nodes.len() as Node).collect();
        let call = |&callee| Literal {
            symbol: Symbol::Nonterminal(callee),
            nodes: nodes.clone(),
            binding: None,
            span: template.span,
        };
        self.add_helper(Rule { symbol, literals: callees.iter().map(call).collect(), ..template.clone() });
    }

    fn add_helper(&mut self, rule: Rule) {
        self.grammar.nonterminals[rule.symbol].rules.push(RuleId::new(self.written + self.helpers.len()));
        self.helpers.push(rule);
    }

    fn check_start(&mut self) {
        let Some(first) = self.grammar.rules.first() else {
            let error = invalid(self.grammar.header.name.span, "the grammar has no rules".to_string());
            return self.error(error.help("the first rule gives the start symbol, as in `Start() -> root(x);`"));
        };
        let (start, name) = (first.symbol, self.grammar.nonterminals[first.symbol].name.clone());
        let calls_start = |rule: &Rule| rule.literals.iter().any(|literal| literal.callee() == Some(start));
        if self.grammar.nonterminals[start].arity > 0 {
            let nodes: Vec<_> =
                first.nodes.iter().take(self.grammar.nonterminals[start].arity).map(|node| &*node.text).collect();
            let cure = format!("put a rule such as `Start() -> {}({});` first", name.text, nodes.join(", "));
            let message =
                format!("`{}` is the start symbol, because its rule is the first, so it cannot have nodes", name.text);
            self.error(invalid(name.span, message).help(cure));
        } else if self.grammar.rules.iter().chain(&self.helpers).any(calls_start) {
            let template = Rule { nodes: Vec::new(), action: None, weight: 1.0, span: name.span, ..first.clone() };
            self.grammar.start = self.add_nonterminal(&name, 0, Role::Start);
            self.add_chain(&template, self.grammar.start, &[start]);
        }
    }

    fn check_spellings(&mut self) {
        let mut seen = HashMap::new();
        for Terminal { name, spelling, .. } in self.grammar.terminals.clone() {
            if let Some(first) = seen.insert(spelling.clone(), name.text.clone()) {
                self.error(invalid(name.span, format!("`{first}` and `{}` are both spelled {spelling:?}", name.text)));
            }
        }
    }

    fn finish(mut self) -> (Grammar, Vec<Diagnostic>) {
        self.check_start();
        self.check_spellings();
        let Self { mut grammar, helpers, mut errors, .. } = self;
        grammar.rules.extend(helpers);
        if let Some(rule) = grammar.rules.get(limits::RULES) {
            errors.push(*syntax::too_many(rule.span, limits::RULES, "alternatives in a grammar"));
        }
        if let Some(file) = &grammar.header.file {
            errors =
                vec![invalid(file.span, "only the macro can take a grammar's rules from another file".to_string())];
        }
        if errors.is_empty() {
            errors = super::check_usefulness(&grammar);
        }
        errors.sort_by_key(|error| error.span);
        (grammar, errors)
    }
}
