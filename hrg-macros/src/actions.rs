//! The one fold that runs a grammar's actions over a derivation, whichever method found it.
//!
//! Each nonterminal has a stack of values. A repetition leaves the values of its rounds on the round's stack and
//! their number on a stack of counts, and the alternative that has the repetition collects them. The value of a shared
//! part moves from its stack to a cell for its node, from which its users borrow it.

use crate::context::{Context, Notation};
use crate::edges::local;
use hrg_analysis::Span;
use hrg_analysis::grammar::{Literal, NonterminalId, Role, Rule, RuleId, Symbol};
use hrg_analysis::syntax::{Binding, Repeat, Sharing};
use proc_macro2::TokenStream;
use quote::quote_spanned;

/// The body of a function that has `__input`, `__derivation` and the user's extra arguments, and gives the value of
/// `root`, with which the derivation begins.
pub fn fold(context: &Context<'_>, notation: &Notation<'_>, root: NonterminalId) -> TokenStream {
    let grammar = context.grammar;
    let symbols = || (0..grammar.nonterminals.len()).map(NonterminalId::new);
    // The cells come first, since a stack may hold values that borrow from them.
    let cells = symbols().filter_map(|id| declare_cells(context, id));
    let stacks = symbols().map(|id| declare_stack(context, id));
    let lints = lints(context);
    // Rounds come first and inner ones before outer ones, so that their types are inferred before they are used.
    let (helpers, written): (Vec<_>, Vec<_>) = grammar.rule_ids().partition(|&rule| grammar.is_helper(rule));
    let arms = helpers.into_iter().chain(written).map(|id| {
        let number = id.0;
        let lints = &lints[id.index()];
        let body = reduction(context, notation, id);
        code! { #lints #number => { #body } }
    });
    let start = stack(root);
    code! {
        #(#cells)*
        #(#stacks)*
        let mut __counts = __runtime::values::Counts::new();
        for __step in __runtime::derivation::postorder(__derivation) {
            match __step.rule { #(#arms)* _ => ::core::unreachable!() }
        }
        ::core::result::Result::Ok(__runtime::values::one(&mut #start))
    }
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

fn reduction(context: &Context<'_>, notation: &Notation<'_>, id: RuleId) -> TokenStream {
    let rule = &context.grammar.rules[id];
    match (context.grammar.left_side(id).role, rule.literals.len()) {
        (Role::Start, _) => code!(),
        (Role::Repetition(_), rounds @ (0 | 1)) => code! { __counts.begin(#rounds); },
        (Role::Repetition(_), _) => code! { __counts.add_one(); },
        (Role::Shared, _) => {
            let value = take(context, &rule.literals[0]);
            let cells = stack(rule.symbol);
            match context.grammar.left_side(id).sharing {
                Some(Sharing::Acyclic) => code! { #cells.keep(__step.nodes[0], #value); },
                _ => code! { let _ = #value; },
            }
        }
        (Role::Written | Role::Round, _) => application(context, notation, rule),
    }
}

/// Takes the values of a rule's literals, runs its action, and pushes the result.
fn application(context: &Context<'_>, notation: &Notation<'_>, rule: &Rule) -> TokenStream {
    let result = rule.action.is_none().then(|| implied_value(context, rule)).flatten();
    let places = (0..rule.literals.len()).map(|position| code!(__step.parts[#position]));
    let conditions = rule.conditions().enumerate().map(|(nth, literal)| (literal, code!(__step.conditions[#nth])));
    let literals: Vec<_> = rule.literals.iter().zip(places).chain(conditions).collect();
    let values = literals.into_iter().enumerate().rev().filter_map(|(position, (literal, place))| {
        let binding =
            literal.binding.as_ref().filter(|_| rule.action.is_some()).map(|binding| pattern(context, binding));
        let binding = if result == Some(position) { Some(code!(__value)) } else { binding };
        match literal.label() {
            Some(label) => Some(bind(&binding?, &(notation.terminal_value)(&context.grammar.terminals[label], &place))),
            None if context.grammar.lending(literal).is_some() => Some(bind(&binding?, &take(context, literal))),
            // A value that nothing binds still leaves its stack.
            None => Some(bind(&binding.unwrap_or_else(|| code!(_)), &take(context, literal))),
        }
    });
    let value = match (rule.action, result) {
        (Some(action), _) => action_call(context, rule, &context.source.tokens(action)),
        (None, Some(_)) => code!(__value),
        (None, None) => code!(()),
    };
    let stack = stack(rule.symbol);
    // The nodes come first, so that a value can hide one.
    let nodes = (notation.has_nodes && rule.action.is_some()).then(|| nodes(context, rule));
    code! { #nodes #(#values)* #stack.push(#value); }
}

/// The statement stands at its pattern, so that the compiler's advice on a refutable one stays in the user's file.
fn bind(pattern: &TokenStream, value: &TokenStream) -> TokenStream {
    let own = proc_macro2::Span::mixed_site();
    let place = pattern.clone().into_iter().last().map_or(own, |last| own.located_at(last.span()));
    quote_spanned!(place=> #[allow(unused_variables)] let #pattern = #value;)
}

fn nodes(context: &Context<'_>, rule: &Rule) -> TokenStream {
    let nodes = rule.nodes.iter().enumerate().filter_map(|(index, node)| {
        let name = context.source.ident(&node.text, node.span)?;
        Some(code! { #[allow(unused_variables, non_snake_case)] let #name = __runtime::ids::node(__step.nodes[#index]); })
    });
    nodes.collect()
}

/// A round without an action has the value of its only literal, or of the only one with a binding.
/// Conditions are counted after the other literals.
fn implied_value(context: &Context<'_>, rule: &Rule) -> Option<usize> {
    let is_alone = rule.literals.len() == 1 && rule.asides.is_empty();
    let counts = |(_, literal): &(usize, &Literal)| is_alone || literal.binding.is_some();
    let mut candidates =
        rule.literals.iter().chain(rule.conditions()).enumerate().filter(counts).map(|(position, _)| position);
    let is_round = context.grammar.nonterminals[rule.symbol].role == Role::Round;
    candidates.next().filter(|_| is_round && candidates.next().is_none())
}

/// The value of a call.
fn take(context: &Context<'_>, call: &Literal) -> TokenStream {
    let Symbol::Nonterminal(callee) = call.symbol else { unreachable!("only a call leaves a value") };
    let nonterminal = &context.grammar.nonterminals[callee];
    let Role::Repetition(repeat) = nonterminal.role else {
        let stack = stack(callee);
        let Some(&node) = call.nodes.first().filter(|_| nonterminal.role == Role::Shared) else {
            return code!(__runtime::values::one(&mut #stack));
        };
        let node = usize::from(node);
        return code!(#stack.lend(__step.nodes[#node]));
    };
    let round = context.grammar.rules[nonterminal.rules[0]].literals[0].callee().map(stack);
    if repeat == Repeat::AtMostOnce { code!(__counts.option(&mut #round)) } else { code!(__counts.list(&mut #round)) }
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
