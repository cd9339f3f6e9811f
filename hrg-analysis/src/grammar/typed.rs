//! The checks that matter only where a grammar becomes Rust code.

use super::{Grammar, Nonterminal, Rule};
use crate::diagnostic::Kind;
use crate::syntax::Name;
use crate::{Diagnostic, Span};
use hashbrown::HashMap;

/// A terminal's variant in `Edge`: its name in CamelCase.
pub fn variant_name(label: &str) -> String {
    let capitalise = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    match label.split('_').map(capitalise).collect::<String>() {
        name if name == "Self" => "Self_".to_string(),
        name if name.starts_with(char::is_alphabetic) => name,
        name => format!("Label{name}"),
    }
}

/// Missing actions, and names or types that clash. `text` is the grammar's text.
pub fn check_types(grammar: &Grammar, text: &str) -> Vec<Diagnostic> {
    let squeezed = |span: Span| text[span.range()].split_whitespace().collect::<String>();
    let mut errors = Vec::new();
    for Nonterminal { name, value, stated, rules, .. } in &grammar.nonterminals {
        let Some(value) = *value else { continue };
        if let Some(&other) = stated.iter().find(|&&other| squeezed(other) != squeezed(value)) {
            let error = invalid(other, format!("`{}` has another type in an earlier rule", name.text));
            errors.push(error.label(value, "the earlier type"));
        }
        for rule in rules.iter().map(|&rule| &grammar.rules[rule]) {
            if rule.action.is_none() && squeezed(value) != "()" {
                let message = format!("this alternative needs an action, because `{}` has a value type", name.text);
                errors.push(invalid(rule.span, message).help("add `=> { … }` after it, with the value in the braces"));
            }
        }
    }
    errors.extend(grammar.rules.iter().filter_map(|rule| clashing_binding(grammar, rule)));
    let terminals = grammar.terminals.iter().map(|terminal| (variant_name(&terminal.name.text), terminal.name.span));
    errors.extend(clashing_variant(terminals, "Edge", "rename one terminal, and keep its spelling with `= \"…\"`"));
    let rules = grammar.rule_ids().filter(|&id| !grammar.is_helper(id)).map(|id| &grammar.rules[id].name);
    errors.extend(clashing_variant(
        rules.map(|name| (name.text.clone(), name.span)),
        "Rule",
        "choose another with `#[name(…)]`",
    ));
    errors
}

fn invalid(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(Kind::Invalid, span, message)
}

fn clashing_binding(grammar: &Grammar, rule: &Rule) -> Option<Diagnostic> {
    let arguments = grammar.header.arguments.iter().map(|argument| (&argument.name.name, "an argument of `parse`"));
    let mut known: Vec<(&Name, &str)> = arguments.chain(rule.nodes.iter().map(|node| (node, "a node"))).collect();
    for binding @ Name { text, span } in
        rule.literals.iter().filter_map(|literal| Some(&literal.binding.as_ref()?.name))
    {
        if let Some((_, what)) = known.iter().find(|(name, _)| name.text == *text && text != "_") {
            return Some(invalid(*span, format!("`{text}` is already the name of {what}")));
        }
        known.push((binding, "another value"));
    }
    None
}

fn clashing_variant(mut variants: impl Iterator<Item = (String, Span)>, of: &str, cure: &str) -> Option<Diagnostic> {
    let mut seen = HashMap::new();
    variants.find_map(|(name, span)| {
        let first = seen.insert(name.clone(), span)?;
        Some(invalid(span, format!("`{of}::{name}` would be defined twice")).label(first, "the first").help(cure))
    })
}
