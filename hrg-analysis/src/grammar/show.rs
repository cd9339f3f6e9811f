//! Rules in the user's notation. Helper rules appear as the repetitions that they come from.

use super::{Grammar, Literal, Role, Rule, RuleId, Symbol};

impl Grammar {
    /// A symbol's name in the grammar.
    pub fn symbol_name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(id) => &self.terminals[id].name.text,
            Symbol::Nonterminal(id) => &self.nonterminals[id].name.text,
        }
    }

    /// A symbol with the given names for its nodes: `e(x, y)`, or `(e(x, y) T(y))*` for a helper.
    pub fn show_symbol(&self, symbol: Symbol, nodes: &[String]) -> String {
        let plain = || format!("{}({})", self.symbol_name(symbol), nodes.join(", "));
        let Symbol::Nonterminal(id) = symbol else { return plain() };
        let first = || &self.rules[self.nonterminals[id].rules[0]];
        match self.nonterminals[id].role {
            Role::Written | Role::Start => plain(),
            Role::Repetition(repeat) => self.show_symbol(first().literals[0].symbol, nodes) + repeat.sign(),
            Role::Round => {
                let mut names = node_names(first());
                names[..nodes.len()].clone_from_slice(nodes);
                match &first().literals[..] {
                    [only] if only.callee().is_none_or(|callee| self.nonterminals[callee].role == Role::Written) => {
                        self.show_literal(only, &names)
                    }
                    literals => format!("({})", self.show_literals(literals, &names)),
                }
            }
        }
    }

    /// A literal, with the given name for each node of its rule.
    pub fn show_literal(&self, literal: &Literal, names: &[String]) -> String {
        let nodes: Vec<_> = literal.nodes.iter().map(|&node| names[usize::from(node)].clone()).collect();
        self.show_symbol(literal.symbol, &nodes)
    }

    /// Literals side by side, or `()`.
    pub fn show_literals(&self, literals: &[Literal], names: &[String]) -> String {
        let shown: Vec<_> = literals.iter().map(|literal| self.show_literal(literal, names)).collect();
        if shown.is_empty() { "()".to_string() } else { shown.join(" ") }
    }

    /// The left side of a rule, with the given name for each of its nodes.
    pub fn show_left_side(&self, rule: RuleId, names: &[String]) -> String {
        self.show_symbol(Symbol::Nonterminal(self.rules[rule].symbol), &names[..self.left_side(rule).arity])
    }

    /// `T(x) -> e(x, y) T(y)`, without bindings or action. For a helper rule, the repetition or its round.
    pub fn show_rule(&self, id: RuleId) -> String {
        let names = node_names(&self.rules[id]);
        let left = self.show_left_side(id, &names);
        if self.is_helper(id) {
            left
        } else {
            format!("{left} -> {}", self.show_literals(&self.rules[id].literals, &names))
        }
    }
}

/// The names that the user gave to a rule's nodes.
pub fn node_names(rule: &Rule) -> Vec<String> {
    rule.nodes.iter().map(|node| node.text.clone()).collect()
}
