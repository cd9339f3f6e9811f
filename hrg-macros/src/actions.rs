//! The one fold that runs a grammar's actions over a derivation, whichever method found it, or over the log that a
//! predictive parser has written for them.
//!
//! Each nonterminal has a stack of values. A repetition leaves the values of its rounds on the round's stack, and the
//! alternative that has the repetition collects them. The value of a shared part
//! moves from its stack to a cell for its node, from which its users borrow it.

use crate::context::{Context, Notation};
use crate::edges::local;
use crate::needs::{forwarded, implied_value};
use hrg_analysis::grammar::{Node, NonterminalId, Referral, Role, Rule, RuleId, Symbol};
use hrg_analysis::predictive::plan::{Need, Needs};
use hrg_analysis::syntax::{Binding, Repeat, Sharing};
use hrg_analysis::{Grammar, Span};
use proc_macro2::TokenStream;
use quote::quote_spanned;

/// The body of a function that has `__input`, `__derivation` and the user's extra arguments, and gives the value of
/// `root`, with which the derivation begins.
pub fn fold(context: &Context<'_>, notation: &Notation<'_>, root: NonterminalId) -> TokenStream {
    let stacks = stacks(context, |_| true);
    let arms = arms(context, |id| Some(reduction(context, notation, id, Step::Record)));
    let start = stack(root);
    code! {
        #stacks
        let mut __counts = __runtime::values::Counts::new();
        for __step in __runtime::derivation::postorder(__derivation) {
            match __step.rule { #arms _ => ::core::unreachable!() }
        }
        ::core::result::Result::Ok(__runtime::values::one(&mut #start))
    }
}

/// As [`fold`], with the log in `__derived`.
pub fn fold_log(context: &Context<'_>, notation: &Notation<'_>, needs: &Needs) -> TokenStream {
    let has_stack =
        |id: NonterminalId| needs.has_values[id.index()] && forwarded(context.grammar, id, &needs.has_values).is_none();
    let stacks = stacks(context, has_stack);
    let arms = arms(context, |id| {
        let need = needs.entries[id.index()].as_ref()?;
        let size = need.words();
        let reduction = reduction(context, notation, id, Step::Entry(needs, need));
        Some(code! { let __entry = __runtime::values::entry::<#size>(&mut __log); #reduction })
    });
    let root = context.grammar.written_start();
    let start = stack(root);
    let value = if needs.has_values[root.index()] { code!(__runtime::values::one(&mut #start)) } else { code!(()) };
    code! {
        #stacks
        for mut __log in __derived.stretches() {
            while !__log.is_empty() {
                match __runtime::values::entry::<1>(&mut __log)[0] { #arms _ => ::core::unreachable!() }
            }
        }
        ::core::result::Result::Ok(#value)
    }
}

/// Where the code for a rule finds its nodes and literals.
#[derive(Clone, Copy)]
enum Step<'a> {
    /// In `__step`, a record of a derivation. The numbers of rounds are in `__counts`.
    Record,
    /// In `__entry`, the words of an entry in a log.
    Entry(&'a Needs, &'a Need),
}

impl Step<'_> {
    /// A node that the action does not name is declared all the same, for an editor to offer.
    fn node(self, grammar: &Grammar, rule: &Rule, node: Node) -> TokenStream {
        let Self::Entry(_, need) = self else {
            let node = usize::from(node);
            return code!(__step.nodes[#node]);
        };
        if let Some(word) = need.nodes.iter().position(|&own| own == node) {
            return code!(__entry[#word]);
        }
        let mut logged = grammar.referrals(rule).into_iter().filter(|each| need.literals.contains(&each.position));
        logged.find(|referral| referral.node == node).map_or(code!(0), |Referral { position, port, .. }| {
            let edge = self.word(rule, position);
            code!(__runtime::input::Input::node(__input, #edge, #port))
        })
    }

    /// The edge of a terminal, or the number of rounds of a repetition. Conditions come after the other literals.
    fn word(self, rule: &Rule, position: usize) -> TokenStream {
        match (self, position.checked_sub(rule.literals.len())) {
            (Self::Entry(_, need), _) => {
                let word = need.nodes.len() + need.literals.partition_point(|&own| own < position);
                code!(__entry[#word])
            }
            (Self::Record, Some(nth)) => code!(__step.conditions[#nth]),
            (Self::Record, None) if rule.literals[position].callee().is_some() => code!(__counts.end()),
            (Self::Record, None) => code!(__step.parts[#position]),
        }
    }

    fn has_values(self, id: NonterminalId) -> bool {
        match self {
            Self::Record => true,
            Self::Entry(needs, _) => needs.has_values[id.index()],
        }
    }
}

fn stacks(context: &Context<'_>, has_values: impl Fn(NonterminalId) -> bool) -> TokenStream {
    let symbols = || (0..context.grammar.nonterminals.len()).map(NonterminalId::new).filter(|&id| has_values(id));
    // The cells come first, since a stack may hold values that borrow from them.
    let cells = symbols().filter_map(|id| declare_cells(context, id));
    cells.chain(symbols().map(|id| declare_stack(context, id))).collect()
}

/// An arm for each rule that has a body.
fn arms(context: &Context<'_>, body: impl Fn(RuleId) -> Option<TokenStream>) -> TokenStream {
    let grammar = context.grammar;
    let lints = lints(context);
    // Rounds come first and inner ones before outer ones, so that their types are inferred before they are used.
    let (helpers, written): (Vec<_>, Vec<_>) = grammar.rule_ids().partition(|&rule| grammar.is_helper(rule));
    let arms = helpers.into_iter().chain(written).filter_map(|id| {
        let number = id.0;
        let lints = &lints[id.index()];
        let body = body(id)?;
        Some(code! { #lints #number => { #body } })
    });
    arms.collect()
}

/// The cells of a shared nonterminal that lends its values, named after its wrapper.
fn declare_cells(context: &Context<'_>, id: NonterminalId) -> Option<TokenStream> {
    let wrapper = &context.grammar.nonterminals[id];
    if wrapper.role != Role::Shared || wrapper.sharing != Some(Sharing::Acyclic) {
        return None;
    }
    let name = stack(id);
    let ty = value_type(context, context.grammar.rules[wrapper.rules[0]].literals[0].callee()?);
    Some(code! { let #name = __runtime::lowered::Lent::<#ty>::new(__input.node_count()); })
}

/// A nonterminal's stack, if it has values. Whether its rules agree on their type is for the compiler to say.
fn declare_stack(context: &Context<'_>, id: NonterminalId) -> TokenStream {
    let nonterminal = &context.grammar.nonterminals[id];
    if matches!(nonterminal.role, Role::Start | Role::Shared | Role::Repetition(_)) {
        return code!();
    }
    let name = stack(id);
    let ty = value_type(context, id);
    let restated = nonterminal.stated.iter().skip(1).map(|&span| context.source.tokens(span));
    code! {
        let mut #name = __runtime::Vec::<#ty>::new();
        #(__runtime::values::Stated::of(&#name).again::<#restated>();)*
    }
}

/// For each rule, the lint attributes of its action. A group's action has those of the alternative that it stands in.
fn lints(context: &Context<'_>) -> Vec<TokenStream> {
    let rules = &context.grammar.rules;
    let linted: Vec<&Rule> = rules.iter().filter(|rule| !rule.lints.is_empty()).collect();
    let of_action = |rule: &Rule| -> &[Span] {
        let origin = linted.iter().find(|origin| rule.action.is_some() && origin.name == rule.name);
        origin.map_or(&[], |origin| &origin.lints)
    };
    let copies: Vec<Span> = rules.iter().flat_map(of_action).copied().collect();
    let is_shared = |lint: &Span| copies.iter().filter(|&copy| copy == lint).nth(1).is_some();
    let attributes = |rule: &Rule| {
        let lints = of_action(rule);
        // An `expect` that goes to several actions is meant for any of them, but the compiler asks it of each.
        let leniency = lints.iter().any(is_shared).then(|| code!(#[allow(unfulfilled_lint_expectations)]));
        let lints = lints.iter().map(|&lint| context.source.tokens(lint));
        code!(#leniency #(#lints)*)
    };
    rules.iter().map(attributes).collect()
}

/// The type of a nonterminal's value. That of a round is left to inference.
pub fn value_type(context: &Context<'_>, id: NonterminalId) -> TokenStream {
    let nonterminal = &context.grammar.nonterminals[id];
    let unstated = || if nonterminal.role == Role::Round { code!(_) } else { code!(()) };
    nonterminal.value.map_or_else(unstated, |span| context.source.tokens(span))
}

/// A binding as a pattern.
pub fn pattern(context: &Context<'_>, binding: &Binding) -> TokenStream {
    match binding {
        Binding::Pattern(span) => context.source.tokens(*span),
        Binding::Variable { name, mutable } => match context.source.ident(&name.text, name.span) {
            Some(name) if *mutable => quote_spanned!(name.span()=> mut #name),
            Some(name) => code!(#name),
            None => code!(_),
        },
    }
}

fn stack(id: NonterminalId) -> proc_macro2::Ident {
    local("__values", id.index())
}

fn reduction(context: &Context<'_>, notation: &Notation<'_>, id: RuleId, step: Step<'_>) -> TokenStream {
    let rule = &context.grammar.rules[id];
    match (context.grammar.left_side(id).role, rule.literals.len() as u32) {
        (Role::Start, _) => code!(),
        (Role::Repetition(_), rounds @ (0 | 1)) => code! { __counts.begin(#rounds); },
        (Role::Repetition(_), _) => code! { __counts.add_one(); },
        (Role::Shared, _) => {
            let value = take(context, rule, 0, step);
            let node = step.node(context.grammar, rule, 0);
            let cells = stack(rule.symbol);
            match context.grammar.left_side(id).sharing {
                Some(Sharing::Acyclic) => code! { #cells.keep(#node, #value); },
                _ => code! { let _ = #value; },
            }
        }
        (Role::Written | Role::Round, _) => application(context, notation, rule, step),
    }
}

/// Takes the values of a rule's literals, runs its action, and pushes the result.
fn application(context: &Context<'_>, notation: &Notation<'_>, rule: &Rule, step: Step<'_>) -> TokenStream {
    let grammar = context.grammar;
    let result = implied_value(grammar, rule);
    let literals: Vec<_> = rule.literals.iter().chain(rule.conditions()).collect();
    let values = literals.into_iter().enumerate().rev().filter_map(|(position, literal)| {
        let binding =
            literal.binding.as_ref().filter(|_| rule.action.is_some()).map(|binding| pattern(context, binding));
        let binding = if result == Some(position) { Some(code!(__value)) } else { binding };
        let word = step.word(rule, position);
        match (literal.symbol, binding) {
            (Symbol::Terminal(label), binding) => {
                Some(bind(&binding?, &(notation.terminal_value)(&grammar.terminals[label], &word)))
            }
            (_, Some(binding)) => Some(bind(&binding, &take(context, rule, position, step))),
            (Symbol::Nonterminal(callee), None) if !step.has_values(callee) => None,
            (_, None) if grammar.lending(literal).is_some() => None,
            // A value that nothing binds still leaves its stack.
            (Symbol::Nonterminal(callee), None) => Some(match round_stack(context, callee, step) {
                Some(round) => code! { __runtime::values::discard(&mut #round, #word); },
                None => bind(&code!(_), &take(context, rule, position, step)),
            }),
        }
    });
    let value = match (rule.action, result) {
        (Some(action), _) => action_call(context, rule, &context.source.tokens(action)),
        (None, Some(_)) => code!(__value),
        (None, None) => code!(()),
    };
    let stack = stack(rule.symbol);
    // The nodes come first, so that a value can hide one.
    let nodes = (notation.has_nodes && rule.action.is_some()).then(|| nodes(context, rule, step));
    code! { #nodes #(#values)* #stack.push(#value); }
}

/// The statement stands at its pattern, so that the compiler's advice on a refutable one stays in the user's file.
fn bind(pattern: &TokenStream, value: &TokenStream) -> TokenStream {
    let own = proc_macro2::Span::mixed_site();
    let place = pattern.clone().into_iter().last().map_or(own, |last| own.located_at(last.span()));
    quote_spanned!(place=> #[allow(unused_variables)] let #pattern = #value;)
}

fn nodes(context: &Context<'_>, rule: &Rule, step: Step<'_>) -> TokenStream {
    let nodes = (0..).zip(&rule.nodes).filter_map(|(index, node)| {
        let name = context.source.ident(&node.text, node.span)?;
        let number = step.node(context.grammar, rule, index);
        Some(code! { #[allow(unused_variables, non_snake_case)] let #name = __runtime::ids::node(#number); })
    });
    nodes.collect()
}

/// If a nonterminal is a repetition, the stack that has the values of its rounds.
fn round_stack(context: &Context<'_>, id: NonterminalId, step: Step<'_>) -> Option<proc_macro2::Ident> {
    let nonterminal = &context.grammar.nonterminals[id];
    let Role::Repetition(_) = nonterminal.role else { return None };
    let round = context.grammar.rules[nonterminal.rules[0]].literals[0].callee()?;
    let Step::Entry(needs, _) = step else { return Some(stack(round)) };
    Some(stack(forwarded(context.grammar, round, &needs.has_values).unwrap_or(round)))
}

/// The value of the call at a position of a rule.
fn take(context: &Context<'_>, rule: &Rule, position: usize, step: Step<'_>) -> TokenStream {
    let call = &rule.literals[position];
    let rounds = step.word(rule, position);
    let Symbol::Nonterminal(callee) = call.symbol else { unreachable!("only a call leaves a value") };
    let stack = round_stack(context, callee, step).unwrap_or_else(|| stack(callee));
    match context.grammar.nonterminals[callee].role {
        Role::Repetition(Repeat::AtMostOnce) => code!(__runtime::values::option(&mut #stack, #rounds)),
        Role::Repetition(_) => code!(__runtime::values::list(&mut #stack, #rounds)),
        Role::Shared => {
            let node = step.node(context.grammar, rule, call.nodes[0]);
            code!(#stack.lend(#node))
        }
        Role::Written | Role::Round | Role::Start => code!(__runtime::values::one(&mut #stack)),
    }
}

/// An action runs as a closure, so that `return` and `?` leave the action and nothing else.
fn action_call(context: &Context<'_>, rule: &Rule, action: &TokenStream) -> TokenStream {
    let ty = value_type(context, rule.symbol);
    match context.grammar.header.error.map(|error| context.source.tokens(error)) {
        None => code! { __runtime::values::run(|| -> #ty #action) },
        Some(error) => code! {
            __runtime::values::run(|| -> ::core::result::Result<#ty, #error> {
                let __value: #ty = #action;
                #[allow(unreachable_code)]
                ::core::result::Result::Ok(__value)
            })?
        },
    }
}
