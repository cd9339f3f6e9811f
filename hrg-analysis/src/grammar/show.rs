//! Rules in the user's notation. A helper appears as the repetition that it comes from, and what a lowering has
//! changed as its [`Origin`].

use super::model::{Demand, Grammar, Literal, Origin, Role, Rule, RuleId, Symbol};

impl<Id> Origin<Id> {
    /// The names of the source's nodes, given those of the lowered nodes.
    fn names(&self, lowered: &[String], dropped: impl Fn(usize) -> String) -> Vec<String> {
        let nodes = self.nodes.iter().enumerate();
        nodes
            .map(|(index, node)| node.map_or_else(|| dropped(index), |node| lowered[usize::from(node)].clone()))
            .collect()
    }
}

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
        let (origin, references) = match symbol {
            Symbol::Terminal(id) => (&self.terminals[id].origin, &self.terminals[id].references[..]),
            Symbol::Nonterminal(id) => (&self.nonterminals[id].origin, &[][..]),
        };
        if let Some(origin) = origin {
            return origin.grammar.show_symbol(origin.id, &origin.names(nodes, |_| "_".to_string()));
        }
        let plain = || {
            let mark = |port| if references.contains(&port) { "&" } else { "" };
            let nodes: Vec<_> = nodes.iter().enumerate().map(|(port, node)| format!("{}{node}", mark(port))).collect();
            format!("{}({})", self.symbol_name(symbol), nodes.join(", "))
        };
        let Symbol::Nonterminal(id) = symbol else { return plain() };
        let first = || &self.rules[self.nonterminals[id].rules[0]];
        match self.nonterminals[id].role {
            Role::Written | Role::Start | Role::Shared => plain(),
            Role::Repetition(repeat) => self.show_symbol(first().literals[0].symbol, nodes) + repeat.sign(),
            Role::Round => {
                let mut names = node_names(first());
                names[..nodes.len()].clone_from_slice(nodes);
                let is_written = |literal: &Literal| {
                    literal.callee().is_none_or(|callee| self.nonterminals[callee].role == Role::Written)
                };
                match &first().literals[..] {
                    [only] if is_written(only) && first().asides.is_empty() => self.show_literal(only, &names),
                    _ => format!("({})", self.show_right_side(first(), &names)),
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
        side_by_side(literals.iter().map(|literal| self.show_literal(literal, names)).collect())
    }

    /// The literals with the merges and conditions between them.
    fn show_right_side(&self, rule: &Rule, names: &[String]) -> String {
        let mut shown: Vec<_> = rule.literals.iter().map(|literal| self.show_literal(literal, names)).collect();
        for aside in rule.asides.iter().rev() {
            let text = match &aside.demand {
                Demand::Merge([a, b], _) => format!("{} = {}", names[usize::from(*a)], names[usize::from(*b)]),
                Demand::Condition(literal) => self.show_literal(literal, names),
            };
            shown.insert(aside.before, text);
        }
        side_by_side(shown)
    }

    /// The left side of a rule, with the given name for each of its nodes.
    pub fn show_left_side(&self, rule: RuleId, names: &[String]) -> String {
        self.show_symbol(Symbol::Nonterminal(self.rules[rule].symbol), &names[..self.left_side(rule).arity])
    }

    /// Both sides of a rule as they were written, with the given name for each of its nodes.
    pub fn show_instance(&self, id: RuleId, names: &[String]) -> String {
        if let Some(origin) = &self.rules[id].origin {
            let written = &origin.grammar.rules[origin.id].nodes;
            return origin.grammar.show_instance(origin.id, &origin.names(names, |node| written[node].text.clone()));
        }
        format!("{} -> {}", self.show_left_side(id, names), self.show_right_side(&self.rules[id], names))
    }

    /// `T(x) -> e(x, y) T(y)`, without bindings or action. For a helper rule, the repetition or its round.
    pub fn show_rule(&self, id: RuleId) -> String {
        if let Some(origin) = &self.rules[id].origin {
            return origin.grammar.show_rule(origin.id);
        }
        let names = node_names(&self.rules[id]);
        if self.is_helper(id) { self.show_left_side(id, &names) } else { self.show_instance(id, &names) }
    }
}

fn side_by_side(shown: Vec<String>) -> String {
    if shown.is_empty() { "()".to_string() } else { shown.join(" ") }
}

/// The names that the user gave to a rule's nodes.
pub fn node_names(rule: &Rule) -> Vec<String> {
    rule.nodes.iter().map(|node| node.text.clone()).collect()
}
