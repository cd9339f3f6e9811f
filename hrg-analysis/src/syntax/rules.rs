//! Reads the rules and terminal declarations of a graph grammar, by recursive descent.

use super::attributes::{AlternativeAttributes, alternative_attributes};
use super::binding::{Binding, begins_binding, binding};
use super::cursor::{Cursor, Name};
use super::errors::{Parsed, error, too_many};
use super::fragments::{action, fragment, value_type};
use super::header::{Header, declaration, header};
use super::item_attributes::{ItemAttributes, item_attributes};
use super::lexer::TokenKind;
use super::method::Method;
use super::patterns::pattern;
use super::rust::Fragment;
use super::tree::{Alternative, Definition, Element, Ignore, Mention, Repeat, Shape, Syntax, TerminalDeclaration};
use crate::{Span, limits};

/// The methods for graph grammars.
pub const GRAPH_METHODS: [Method; 3] = [Method::Psr, Method::Ptd, Method::General];

/// Reads the graph grammar that begins at a byte offset of the text.
pub fn parse(text: &str, offset: usize) -> Parsed<Syntax> {
    let mut cursor = Cursor::new(text, offset)?;
    let header = header(&mut cursor, &GRAPH_METHODS)?;
    parse_items(&mut cursor, header)
}

/// Reads all that follows the header.
pub fn parse_items(cursor: &mut Cursor<'_>, header: Header) -> Parsed<Syntax> {
    let mut syntax = Syntax { header, terminals: Vec::new(), ignores: Vec::new(), definitions: Vec::new() };
    while !cursor.at_end() {
        if declaration(cursor, &mut syntax.header)? {
            continue;
        }
        let first = cursor.span();
        let attributes = item_attributes(cursor)?;
        let is_terminal = cursor.peek(1) != "(" && cursor.eat("terminal");
        if let Some(span) = attributes.undirected.filter(|_| !is_terminal) {
            let misplaced = error(span, "`undirected` belongs before the declaration of a terminal");
            return Err(Box::new(misplaced.help("write `#[undirected] terminal label(_, _);`")));
        }
        if let Some(from) = attributes.from.as_ref().filter(|_| !is_terminal) {
            return Err(error(from.span, "`from` belongs before the declaration of a terminal"));
        }
        if is_terminal {
            syntax.terminals.push(terminal(cursor, &attributes)?);
        } else if cursor.eat("ignore") {
            syntax.ignores.push(ignore(cursor)?);
        } else if !declaration(cursor, &mut syntax.header)? {
            syntax.definitions.push(definition(cursor, attributes, first)?);
            continue;
        }
        if attributes.alternative.name.is_some() || attributes.alternative.weight.is_some() {
            return Err(error(first, "`name` and `weight` belong before an alternative"));
        }
        if let Some(&lint) = attributes.alternative.lints.first() {
            return Err(error(lint, "a lint attribute belongs before `grammar`, a rule or an alternative"));
        }
        if let Some((_, span)) = attributes.sharing {
            return Err(error(span, "`shared` belongs before a rule"));
        }
        if let Some(span) = attributes.find {
            return Err(error(span, "`find` belongs before a rule"));
        }
    }
    Ok(syntax)
}

/// The nodes of a left side or a declaration.
fn nodes(cursor: &mut Cursor<'_>) -> Parsed<Vec<Name>> {
    let plain = |Mention { name, is_reference }| {
        if is_reference {
            let misplaced = error(name.span, "a reference stands only in a terminal of a right side");
            return Err(Box::new(misplaced.help("remove the `&` here")));
        }
        Ok(name)
    };
    mentions(cursor)?.into_iter().map(plain).collect()
}

fn mentions(cursor: &mut Cursor<'_>) -> Parsed<Vec<Mention>> {
    let first = cursor.span();
    let nodes = cursor.list(|cursor| {
        let is_reference = cursor.eat("&");
        Ok(Mention { name: cursor.name("the name of a node")?, is_reference })
    })?;
    if nodes.len() > limits::ARITY {
        return Err(too_many(first.to(cursor.previous()), limits::ARITY, "nodes on one literal"));
    }
    Ok(nodes)
}

fn terminal(cursor: &mut Cursor<'_>, attributes: &ItemAttributes) -> Parsed<TerminalDeclaration> {
    let name = cursor.name("a label")?;
    let arity = nodes(cursor)?.len();
    let payload = cursor.eat(":").then(|| fragment(cursor, Fragment::Type)).transpose()?;
    if let (Some(from), None) = (&attributes.from, payload) {
        let lacking = error(from.span, format!("`{}` has no payload to read from `{}`", name.text, from.text));
        return Err(Box::new(lacking.help("give it one, as in `terminal task(_): String`")));
    }
    let pattern = cursor.eat("=").then(|| pattern(cursor)).transpose()?;
    cursor.expect(";")?;
    let docs = attributes.alternative.docs.clone();
    let from = attributes.from.clone();
    Ok(TerminalDeclaration { docs, name, arity, undirected: attributes.undirected, payload, from, pattern })
}

fn ignore(cursor: &mut Cursor<'_>) -> Parsed<Ignore> {
    let example = "write `ignore(_) = \"label\";` for nodes, and `ignore(_, _) = [style = \"invis\"];` for edges";
    if cursor.peek(0) != "(" {
        return Err(Box::new(cursor.expected("`(`").help(example)));
    }
    let arity = nodes(cursor)?.len();
    if !cursor.eat("=") {
        return Err(Box::new(cursor.expected("`=`").help(example)));
    }
    let pattern = pattern(cursor)?;
    cursor.expect(";").map(|_| Ignore { arity, pattern })
}

/// A name or weight before the left side belongs to the alternative, if there is only one.
fn definition(cursor: &mut Cursor<'_>, attributes: ItemAttributes, first: Span) -> Parsed<Definition> {
    let ItemAttributes { alternative: mut before, sharing, find, .. } = attributes;
    let name = cursor.name("a rule, `terminal`, `use` or `type Error`")?;
    let nodes = nodes(cursor)?;
    let value = value_type(cursor)?;
    cursor.expect("->")?;
    cursor.eat("|");
    let for_one = before.name.is_some() || before.weight.is_some();
    let mut alternatives = Vec::new();
    loop {
        let attributes = alternative_attributes(cursor, before.hand_out())?;
        alternatives.push(Alternative { attributes, ..alternative(cursor, 0)? });
        if cursor.eat(";") {
            return Ok(Definition { name, nodes, value, sharing, is_sought: find.is_some(), alternatives });
        }
        if !cursor.eat("|") {
            return Err(after_alternative(cursor, &alternatives[alternatives.len() - 1]));
        }
        if for_one {
            return Err(error(first, "this rule has several alternatives: put the attribute before one of them"));
        }
    }
}

fn after_alternative(cursor: &Cursor<'_>, last: &Alternative) -> Box<crate::Diagnostic> {
    match (cursor.peek(0), &last.elements[..]) {
        ("->" | ":", [.., end, _]) if last.action.is_none() => {
            error(end.span, "expected `;` after this, to end the rule")
        }
        (",", _) => Box::new(cursor.expected("`|` or `;`").help("literals stand side by side, without commas")),
        _ => cursor.expected("`|` or `;`"),
    }
}

fn alternative(cursor: &mut Cursor<'_>, depth: usize) -> Parsed<Alternative> {
    let first = cursor.span();
    let mut elements = Vec::new();
    if cursor.peek(0) == "(" && cursor.peek(1) == ")" && !begins_binding(cursor) {
        cursor.skip();
    } else {
        while cursor.kind() == Some(TokenKind::Word) || cursor.peek(0) == "(" || begins_binding(cursor) {
            if elements.len() == limits::RULE_SIZE {
                return Err(too_many(cursor.span(), limits::RULE_SIZE, "literals in one alternative"));
            }
            elements.push(element(cursor, depth)?);
        }
        if elements.is_empty() {
            return Err(cursor.expected("a literal, or `()` for the empty right side"));
        }
    }
    let span = first.to(cursor.previous());
    Ok(Alternative { attributes: AlternativeAttributes::default(), elements, action: action(cursor)?, span })
}

fn element(cursor: &mut Cursor<'_>, depth: usize) -> Parsed<Element> {
    let binding = binding(cursor)?;
    let first = cursor.span();
    let round = if cursor.peek(0) == "(" {
        group(cursor, depth)?
    } else if cursor.peek(1) == "=" {
        return merge(cursor, binding);
    } else {
        let shape = Shape::Literal(cursor.name("a literal")?, mentions(cursor)?);
        let span = first.to(cursor.previous());
        if !matches!(cursor.peek(0), "*" | "+" | "?") {
            return Ok(Element { binding, shape, span });
        }
        let elements = vec![Element { binding: None, shape, span }];
        Alternative { attributes: AlternativeAttributes::default(), elements, action: None, span }
    };
    let repeat =
        [Repeat::Any, Repeat::AtLeastOnce, Repeat::AtMostOnce].into_iter().find(|repeat| cursor.eat(repeat.sign()));
    let repeat = repeat.ok_or_else(|| cursor.expected("`*`, `+` or `?` after a group"))?;
    Ok(Element { binding, shape: Shape::Repetition(Box::new(round), repeat), span: first.to(cursor.previous()) })
}

fn merge(cursor: &mut Cursor<'_>, binding: Option<Binding>) -> Parsed<Element> {
    let left = cursor.name("the name of a node")?;
    cursor.expect("=")?;
    let right = cursor.name("the name of a node")?;
    let span = left.span.to(right.span);
    if binding.is_some() {
        return Err(Box::new(error(span, "a merge has no value to bind").help("remove the binding before it")));
    }
    Ok(Element { binding, shape: Shape::Merge(left, right), span })
}

fn group(cursor: &mut Cursor<'_>, depth: usize) -> Parsed<Alternative> {
    if depth == limits::NESTING {
        return Err(too_many(cursor.span(), limits::NESTING, "repetitions inside one another"));
    }
    cursor.expect("(")?;
    if cursor.peek(0) == ")" {
        return Err(error(cursor.previous().to(cursor.span()), "`()` is a whole right side, and stands alone"));
    }
    let round = alternative(cursor, depth + 1)?;
    if cursor.peek(0) == "|" {
        return Err(Box::new(
            error(cursor.span(), "a group has no alternatives").help("give them a nonterminal of their own"),
        ));
    }
    cursor.expect(")")?;
    Ok(round)
}
