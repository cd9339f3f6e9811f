//! The checks that matter only where a grammar becomes Rust code.

use super::{Grammar, Nonterminal};
use crate::diagnostic::Kind;
use crate::syntax::{Binding, Name};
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

/// The function that finds a part: `find_` and its name in snake_case.
pub fn finder_name(part: &str) -> String {
    let letters: Vec<char> = part.chars().collect();
    let mut name = String::from("find_");
    for (index, &letter) in letters.iter().enumerate() {
        let before = index.checked_sub(1).map_or('_', |before| letters[before]);
        // `HTTPCall` has the words `http` and `call`.
        let ends_capitals = letters.get(index + 1).is_some_and(|after| after.is_lowercase());
        if letter.is_uppercase() && before != '_' && (!before.is_uppercase() || ends_capitals) {
            name.push('_');
        }
        name.extend(letter.to_lowercase());
    }
    name
}

/// Missing actions, and names that clash. Only a parser of Rust can tell whether a type `is_unit`, and which
/// `variables` a pattern binds.
pub fn check_types(
    grammar: &Grammar,
    is_unit: &dyn Fn(Span) -> bool,
    variables: &dyn Fn(&Binding) -> Vec<Name>,
) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for Nonterminal { name, value, rules, .. } in &grammar.nonterminals {
        if value.is_none_or(is_unit) {
            continue;
        }
        for rule in rules.iter().map(|&rule| &grammar.rules[rule]).filter(|rule| rule.action.is_none()) {
            let message = format!("this alternative needs an action, because `{}` has a value type", name.text);
            errors.push(invalid(rule.span, message).help("add `=> { … }` after it, with the value in the braces"));
        }
    }
    let mut arguments = Vec::new();
    for argument in &grammar.header.arguments {
        errors.extend(declare(&mut arguments, variables(&argument.name), "an argument of `parse`"));
    }
    errors.extend(declare(&mut arguments, Vec::from_iter(grammar.header.graph.clone()), "the graph"));
    for rule in &grammar.rules {
        let mut known = arguments.clone();
        let mut bindings = rule.literals.iter().filter_map(|literal| literal.binding.as_ref());
        errors.extend(bindings.find_map(|binding| declare(&mut known, variables(binding), "another value")));
    }
    let terminals = grammar.terminals.iter().map(|terminal| (variant_name(&terminal.name.text), terminal.name.span));
    errors.extend(clashing_item(terminals, "Edge::", "rename one terminal, and keep its spelling with `= \"…\"`"));
    let rules = grammar.rule_ids().filter(|&id| !grammar.is_helper(id)).map(|id| &grammar.rules[id].name);
    let rules = rules.map(|name| (name.text.clone(), name.span));
    errors.extend(clashing_item(rules, "Rule::", "choose another with `#[name(…)]`"));
    let parts = grammar.sought().map(|part| &grammar.nonterminals[part].name);
    errors.extend(clashing_item(parts.map(|name| (finder_name(&name.text), name.span)), "", "rename one part"));
    errors
}

fn invalid(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(Kind::Invalid, span, message)
}

/// Adds names to those that an action sees, each with `what` it stands for, unless one is taken. Nodes are not among
/// them, so a value may hide one.
fn declare(known: &mut Vec<(String, &'static str)>, names: Vec<Name>, what: &'static str) -> Option<Diagnostic> {
    for Name { text, span } in names {
        if let Some((_, other)) = known.iter().find(|(name, _)| *name == text && text != "_") {
            return Some(invalid(span, format!("`{text}` is already the name of {other}")));
        }
        known.push((text, what));
    }
    None
}

fn clashing_item(mut items: impl Iterator<Item = (String, Span)>, path: &str, cure: &str) -> Option<Diagnostic> {
    let mut seen = HashMap::new();
    items.find_map(|(name, span)| {
        let first = seen.insert(name.clone(), span)?;
        Some(invalid(span, format!("`{path}{name}` would be defined twice")).label(first, "the first").help(cure))
    })
}
