//! The conditions on the use of `&y`.
//!
//! They make the lowering possible: which ports are references, and which shared nonterminal a reference calls, must
//! follow from an edge's label alone.

use super::model::{Aside, Demand, Grammar, Literal, NonterminalId, Referral, Role, Rule, Symbol, TerminalId};
use crate::syntax::Sharing;
use crate::{Diagnostic, Span};
use hashbrown::HashMap;

/// What the first use of a port said, and its place.
type FirstUse<T> = (T, Span);

/// Checks rule after rule, and remembers what earlier rules have fixed.
#[derive(Default)]
pub(super) struct ReferenceCheck {
    ports: HashMap<TerminalId, FirstUse<Vec<usize>>>,
    calls: HashMap<(TerminalId, usize), FirstUse<Option<NonterminalId>>>,
    pub errors: Vec<Diagnostic>,
}

impl ReferenceCheck {
    /// Notes which ports one use of a terminal has as references. The first use fixes them.
    pub fn terminal(&mut self, grammar: &mut Grammar, id: TerminalId, ports: Vec<usize>, span: Span) {
        let terminal = &mut grammar.terminals[id];
        let name = &terminal.name.text;
        if terminal.undirected && !ports.is_empty() {
            let error = Diagnostic::invalid(span, format!("`{name}` is undirected, so neither end can be a reference"));
            return self
                .errors
                .push(error.help("remove `#[undirected]`, and add each edge from the node that owns it"));
        }
        let (first, first_span) = self.ports.entry(id).or_insert_with(|| (ports.clone(), span));
        let differs = |port: &usize| first.contains(port) != ports.contains(port);
        let Some(port) = first.iter().chain(&ports).copied().find(differs) else {
            terminal.references = ports;
            return;
        };
        let there = if first.contains(&port) { "a reference here" } else { "no reference here" };
        let message = format!("node {} of `{name}` is a reference in only some of its uses", port + 1);
        let error = Diagnostic::invalid(span, message).label(*first_span, there);
        self.errors.push(error.help("write `&` in all of them or in none, or give the other edges another label"));
    }

    /// Checks what a rule does with its references, and moves its conditions from the literals to the asides.
    pub fn rule(&mut self, grammar: &Grammar, rule: &mut Rule, referrals: &[Referral]) {
        let mut conditions = Vec::new();
        for (nth, referral) in referrals.iter().enumerate() {
            match self.reference(grammar, rule, referral, &referrals[..nth]) {
                Ok(positions) => conditions.extend(positions),
                Err(error) => self.errors.push(*error),
            }
        }
        set_aside(rule, &conditions);
    }

    /// The positions of the conditions on one reference.
    fn reference(
        &mut self,
        grammar: &Grammar,
        rule: &Rule,
        referral: &Referral,
        earlier: &[Referral],
    ) -> Result<Vec<usize>, Box<Diagnostic>> {
        let Referral { node, position, port, terminal } = *referral;
        let name = &rule.nodes[usize::from(node)].text;
        let span = rule.literals[position].span;
        let misuse = |span, message: String, cure: &str| Box::new(Diagnostic::invalid(span, message).help(cure));
        if usize::from(node) < grammar.nonterminals[rule.symbol].arity {
            let cure = "remove the `&` to attach the edge to that node, or give the reference a name of its own";
            return Err(misuse(span, format!("`{name}` is a node of the rule already, so it is no reference"), cure));
        }
        let mut merges = rule.merges();
        if let Some((_, span)) = merges.find(|(nodes, _)| nodes.contains(&node)) {
            let cure = "merge nodes that the rule makes: a reference may be any node already";
            return Err(misuse(span, format!("the reference `{name}` cannot be merged"), cure));
        }
        let mut conditions = Vec::new();
        let mut call = None;
        for (other, literal) in rule.literals.iter().enumerate() {
            let mentions = literal.nodes.iter().filter(|&&mentioned| mentioned == node).count();
            let is_second_referral = other == position && earlier.iter().any(|earlier| earlier.node == node);
            if mentions == usize::from(other == position) && !is_second_referral {
                continue;
            }
            match literal.symbol {
                Symbol::Terminal(id) if literal.nodes.len() == 1 && grammar.terminals[id].references.is_empty() => {
                    conditions.push(other);
                }
                Symbol::Terminal(_) => {
                    let cure =
                        "give each reference a name of its own; only a terminal with one node can ask more of it";
                    return Err(misuse(literal.span, format!("the reference `{name}` stands in two places"), cure));
                }
                Symbol::Nonterminal(callee) => {
                    check_call(grammar, literal, callee, name)?;
                    if call.replace(callee).is_some_and(|first| first != callee) {
                        let message = format!("two shared nonterminals would both make `{name}`");
                        return Err(misuse(literal.span, message, "call one, with an alternative for each"));
                    }
                }
            }
        }
        let &mut (first, first_span) = self.calls.entry((terminal, port)).or_insert((call, span));
        if first == call {
            return Ok(conditions);
        }
        let called = |call: Option<NonterminalId>| match call {
            Some(id) => format!("`{}`", grammar.nonterminals[id].name.text),
            None => "no nonterminal".to_string(),
        };
        let label = &grammar.terminals[terminal].name.text;
        let message =
            format!("the reference of `{label}` calls {} here, but {} elsewhere", called(call), called(first));
        let error = Diagnostic::invalid(span, message).label(first_span, format!("with {}", called(first)));
        Err(Box::new(error.help("call the same shared nonterminal in every use, or use another label for one")))
    }
}

fn check_call(grammar: &Grammar, call: &Literal, callee: NonterminalId, node: &str) -> Result<(), Box<Diagnostic>> {
    let callee = &grammar.nonterminals[callee];
    let name = &callee.name.text;
    let (message, cure) = match callee.sharing {
        _ if callee.role == Role::Round => (
            format!("the reference `{node}` stands in a repetition that does not refer to it"),
            format!("move the terminal with `&{node}` into the repetition, or what is asked of `{node}` out of it"),
        ),
        None if callee.arity == 1 => (
            format!("`{name}` is called on the reference `{node}`, but is not shared"),
            format!(
                "write `#[shared]` before the rule of `{name}`, or remove the `&` if no other edge leads to `{node}`"
            ),
        ),
        None => (
            format!("`{name}` is called on the reference `{node}`, but has several nodes"),
            "only a `#[shared]` nonterminal with one node can be called on a reference".to_string(),
        ),
        Some(Sharing::Cyclic) if call.binding.is_some() => (
            format!("`{name}` is `shared(cyclic)`, so it lends no value"),
            format!("remove the binding and use the node `{node}`, or write `#[shared]` if there are no cycles"),
        ),
        Some(_) => return Ok(()),
    };
    Err(Box::new(Diagnostic::invalid(call.span, message).help(cure)))
}

/// Moves the literals at these positions to the asides, keeping the written order of all.
fn set_aside(rule: &mut Rule, positions: &[usize]) {
    if positions.is_empty() {
        return;
    }
    let mut merges = std::mem::take(&mut rule.asides).into_iter().peekable();
    for (position, literal) in std::mem::take(&mut rule.literals).into_iter().enumerate() {
        let before = rule.literals.len();
        while let Some(merge) = merges.next_if(|merge| merge.before == position) {
            rule.asides.push(Aside { before, ..merge });
        }
        if positions.contains(&position) {
            rule.asides.push(Aside { before, demand: Demand::Condition(literal) });
        } else {
            rule.literals.push(literal);
        }
    }
    let before = rule.literals.len();
    rule.asides.extend(merges.map(|merge| Aside { before, ..merge }));
}
