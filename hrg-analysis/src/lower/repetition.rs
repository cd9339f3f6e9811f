//! Lowers repetition to lists of rounds.
//!
//! | Written | Lowered |
//! | --- | --- |
//! | `*` | `Many -> Round Many \| ()` |
//! | `+` | `Some -> Round Many` |
//! | `?` | `Maybe -> Round \| ()` |

use crate::grammar::{Grammar, Literal, Nonterminal, NonterminalId, Role, Rule, Symbol};
use crate::syntax::Repeat;

/// The rules that the user wrote keep their numbers. The helpers follow, inner repetitions first.
pub(super) fn lower(checked: Grammar) -> Grammar {
    let mut pass =
        Pass { grammar: checked.without_rules(), symbols: Vec::new(), helpers: Vec::new(), checked: &checked };
    for nonterminal in &checked.nonterminals {
        let is_written = nonterminal.role == Role::Written;
        pass.symbols.push(is_written.then(|| pass.grammar.add_nonterminal(nonterminal.clone())));
    }
    for id in checked.rule_ids().filter(|&id| !checked.is_helper(id)) {
        let rule = pass.rule(&checked.rules[id]);
        pass.grammar.add_rule(rule);
    }
    for helper in pass.helpers {
        pass.grammar.add_rule(helper);
    }
    pass.grammar
}

struct Pass<'a> {
    checked: &'a Grammar,
    grammar: Grammar,
    /// The new number of each nonterminal. A round gets its own when its repetition is reached.
    symbols: Vec<Option<NonterminalId>>,
    helpers: Vec<Rule>,
}

impl Pass<'_> {
    fn renumbered(&self, symbol: NonterminalId) -> NonterminalId {
        self.symbols[symbol.index()].expect("a round is numbered before its rule is lowered")
    }

    fn rule(&mut self, rule: &Rule) -> Rule {
        let mut rule = Rule { symbol: self.renumbered(rule.symbol), ..rule.clone() };
        for literal in &mut rule.literals {
            let Some(callee) = literal.callee() else { continue };
            literal.symbol = Symbol::Nonterminal(match literal.repeat.take() {
                Some(repeat) => self.repetition(callee, repeat),
                None => self.renumbered(callee),
            });
        }
        rule
    }

    fn repetition(&mut self, checked_round: NonterminalId, repeat: Repeat) -> NonterminalId {
        let nonterminal = &self.checked.nonterminals[checked_round];
        let round = self.grammar.add_nonterminal(nonterminal.clone());
        self.symbols[checked_round.index()] = Some(round);
        let body = self.rule(&self.checked.rules[nonterminal.rules[0]]);
        let lists = list(&mut self.grammar, &body, repeat);
        let outermost = lists[lists.len() - 1].symbol;
        self.helpers.push(body);
        self.helpers.extend(lists);
        outermost
    }
}

/// Adds the nonterminals for a repetition of the round that has this rule, and gives their rules. The last is one of
/// the repetition itself.
pub(super) fn list(grammar: &mut Grammar, body: &Rule, repeat: Repeat) -> Vec<Rule> {
    let round = body.symbol;
    let Nonterminal { name, arity, .. } = grammar.nonterminals[round].clone();
    let mut helper = |repeat| {
        let role = Role::Repetition(repeat);
        grammar.add_nonterminal(Nonterminal { name: name.clone(), arity, role, ..Nonterminal::default() })
    };
    let chain = |symbol, callees: &[NonterminalId]| {
        let calls = callees.iter().map(|&callee| Literal::passing_on(callee, arity, name.span)).collect();
        Rule::new(symbol, body.nodes[..arity].to_vec(), calls, body.name.clone(), name.span)
    };
    if repeat == Repeat::AtMostOnce {
        let maybe = helper(repeat);
        return vec![chain(maybe, &[round]), chain(maybe, &[])];
    }
    let many = helper(Repeat::Any);
    let mut rules = vec![chain(many, &[round, many]), chain(many, &[])];
    if repeat == Repeat::AtLeastOnce {
        rules.push(chain(helper(repeat), &[round, many]));
    }
    rules
}
