//! The one fold that runs a grammar's actions over a derivation, whichever method found it.
//!
//! Each nonterminal has a stack of values. A repetition leaves the values of its rounds on the round's stack and
//! their number on a stack of counts, and the alternative that has the repetition collects them.

use crate::edges::local;
use crate::module::{Context, Notation};
use hrg_analysis::grammar::{Literal, NonterminalId, Role, Rule, RuleId, Symbol};
use hrg_analysis::syntax::{Binding, Repeat};
use proc_macro2::TokenStream;
use quote::quote_spanned;

/// The body of a function that has `__input`, `__derivation` and the user's extra arguments, and gives the value.
pub fn fold(context: &Context<'_>, notation: &Notation<'_>) -> TokenStream {
    let grammar = context.grammar;
    let stacks = grammar.nonterminals.iter().enumerate().filter_map(|(index, nonterminal)| {
        let (id, has_values) = (NonterminalId::new(index), matches!(nonterminal.role, Role::Written | Role::Round));
        let (name, ty) = (stack(id), value_type(context, id));
        has_values.then(|| code! { let mut #name = __runtime::Vec::<#ty>::new(); })
    });
    // Rounds come first and inner ones before outer ones, so that their types are inferred before they are used.
    let (helpers, written): (Vec<_>, Vec<_>) = grammar.rule_ids().partition(|&rule| grammar.is_helper(rule));
    let arms = helpers.into_iter().chain(written).map(|id| {
        let (number, body) = (id.0, reduction(context, notation, id));
        code! { #number => { #body } }
    });
    let start = stack(grammar.written_start());
    code! {
        #(#stacks)*
        let mut __counts = __runtime::values::Counts::new();
        for __step in __runtime::derivation::postorder(__derivation) {
            match __step.rule { #(#arms)* _ => ::core::unreachable!() }
        }
        ::core::result::Result::Ok(__runtime::values::one(&mut #start))
    }
}

/// The type of a nonterminal's value. That of a round is left to inference.
pub fn value_type(context: &Context<'_>, id: NonterminalId) -> TokenStream {
    let nonterminal = &context.grammar.nonterminals[id];
    let unstated = || if nonterminal.role == Role::Round { code!(_) } else { code!(()) };
    nonterminal.value.map_or_else(unstated, |span| context.source.tokens(span))
}

/// A binding as a pattern.
pub fn pattern(context: &Context<'_>, Binding { name, mutable }: &Binding) -> TokenStream {
    match context.source.ident(&name.text, name.span) {
        Some(name) if *mutable => quote_spanned!(name.span()=> mut #name),
        Some(name) => code!(#name),
        None => code!(_),
    }
}

fn stack(id: NonterminalId) -> proc_macro2::Ident {
    local("__values", id.index())
}

fn reduction(context: &Context<'_>, notation: &Notation<'_>, id: RuleId) -> TokenStream {
    let rule = &context.grammar.rules[id];
    match (context.grammar.left_side(id).role, rule.literals.len()) {
        (Role::Start, _) => code!(),
        (Role::Repetition(_), rounds @ (0 | 1)) => code! { __counts.begin(#rounds); },
        (Role::Repetition(_), _) => code! { __counts.add_one(); },
        _ => application(context, notation, rule),
    }
}

/// Takes the values of a rule's literals, runs its action, and pushes the result.
fn application(context: &Context<'_>, notation: &Notation<'_>, rule: &Rule) -> TokenStream {
    let result = rule.action.is_none().then(|| implied_value(context, rule)).flatten();
    let values = rule.literals.iter().enumerate().rev().filter_map(|(position, literal)| {
        let binding =
            literal.binding.as_ref().filter(|_| rule.action.is_some()).map(|binding| pattern(context, binding));
        let binding = if result == Some(position) { Some(code!(__value)) } else { binding };
        match (literal.symbol, binding) {
            (Symbol::Terminal(_), None) => None,
            (Symbol::Terminal(terminal), Some(binding)) => {
                let value =
                    (notation.terminal_value)(&context.grammar.terminals[terminal], &code!(__step.parts[#position]));
                Some(code! { #[allow(unused_variables)] let #binding = #value; })
            }
            (Symbol::Nonterminal(callee), binding) => {
                let (binding, value) = (binding.unwrap_or_else(|| code!(_)), take(context, callee));
                Some(code! { #[allow(unused_variables)] let #binding = #value; })
            }
        }
    });
    let value = match (rule.action, result) {
        (Some(action), _) => action_call(context, notation, rule, &context.source.tokens(action)),
        (None, Some(_)) => code!(__value),
        (None, None) => code!(()),
    };
    let stack = stack(rule.symbol);
    code! { #(#values)* #stack.push(#value); }
}

/// A round without an action has the value of its only literal, or of the only one with a binding.
fn implied_value(context: &Context<'_>, rule: &Rule) -> Option<usize> {
    let counts = |(_, literal): &(usize, &Literal)| rule.literals.len() == 1 || literal.binding.is_some();
    let mut candidates = rule.literals.iter().enumerate().filter(counts).map(|(position, _)| position);
    let is_round = context.grammar.nonterminals[rule.symbol].role == Role::Round;
    candidates.next().filter(|_| is_round && candidates.next().is_none())
}

fn take(context: &Context<'_>, callee: NonterminalId) -> TokenStream {
    let nonterminal = &context.grammar.nonterminals[callee];
    let Role::Repetition(repeat) = nonterminal.role else {
        let stack = stack(callee);
        return code!(__runtime::values::one(&mut #stack));
    };
    let round = context.grammar.rules[nonterminal.rules[0]].literals[0].callee().map(stack);
    if repeat == Repeat::AtMostOnce { code!(__counts.option(&mut #round)) } else { code!(__counts.list(&mut #round)) }
}

/// An action runs as a closure, so that `return` and `?` leave the action and nothing else.
fn action_call(context: &Context<'_>, notation: &Notation<'_>, rule: &Rule, action: &TokenStream) -> TokenStream {
    let nodes = rule.nodes.iter().enumerate().filter(|_| notation.has_nodes).filter_map(|(index, node)| {
        let name = context.source.ident(&node.text, node.span)?;
        Some(code! { #[allow(unused_variables, non_snake_case)] let #name = __runtime::ids::node(__step.nodes[#index]); })
    });
    let ty = value_type(context, rule.symbol);
    let call = match context.grammar.header.error.map(|error| context.source.tokens(error)) {
        None => code! { __runtime::values::run(|| -> #ty #action) },
        Some(error) => code! {
            __runtime::values::run(|| -> ::core::result::Result<#ty, #error> {
                let __value: #ty = #action;
                #[allow(unreachable_code)]
                ::core::result::Result::Ok(__value)
            })?
        },
    };
    code! {{ #(#nodes)* #call }}
}
