//! The notation of string grammars: `A(x "a", y): Type -> n:B(x, y) => { … };`
//!
//! Only the left sides and the calls are read here. All around them is as in graph grammars, and is left to `syntax`.

use crate::syntax::{self, AlternativeAttributes, Binding, Cursor, Header, Name, Parsed, TokenKind, error, too_many};
use crate::{Method, Span, limits};

/// The methods for string grammars. The first is the default.
pub const METHODS: [Method; 3] = [Method::Lr, Method::Glr, Method::General];

/// The most words and variables in the left sides of all alternatives.
const MAX_SYMBOLS: usize = 1_000_000;

/// A string grammar as written.
#[derive(Clone, Debug)]
pub struct Syntax {
    /// What it says about itself.
    pub header: Header,
    pub(super) definitions: Vec<Definition>,
}

/// A left side with its right sides.
#[derive(Clone, Debug)]
pub(super) struct Definition {
    pub name: Name,
    pub components: Vec<Vec<Atom>>,
    pub value: Option<Span>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug)]
pub(super) enum Atom {
    Word(Name),
    Variable(Name),
}

#[derive(Clone, Debug)]
pub(super) struct Alternative {
    pub attributes: AlternativeAttributes,
    pub calls: Vec<Call>,
    pub action: Option<Span>,
    /// The first alternative's place begins with the left side.
    pub span: Span,
}

/// A nonterminal of a right side.
#[derive(Clone, Debug)]
pub(super) struct Call {
    pub binding: Option<Binding>,
    pub name: Name,
    pub variables: Vec<Name>,
}

/// Reads the text of a `.lcfrs` file.
#[cfg(feature = "loading")]
pub fn parse(text: &str) -> Parsed<Syntax> {
    let mut cursor = Cursor::new(text, 0)?;
    let header = syntax::header(&mut cursor, &METHODS)?;
    parse_items(&mut cursor, header)
}

/// Reads all that follows the header.
pub fn parse_items(cursor: &mut Cursor<'_>, mut header: Header) -> Parsed<Syntax> {
    let mut definitions = Vec::new();
    let mut rules = 0;
    let mut symbols = 0;
    while !cursor.at_end() {
        if !syntax::declaration(cursor, &mut header)? {
            let definition = definition(cursor)?;
            rules += definition.alternatives.len();
            symbols += definition.alternatives.len() * definition.components.iter().map(Vec::len).sum::<usize>();
            if rules > limits::RULES {
                return Err(too_many(definition.name.span, limits::RULES, "alternatives in a grammar"));
            } else if symbols > MAX_SYMBOLS {
                return Err(too_many(definition.name.span, MAX_SYMBOLS, "words and variables in all left sides"));
            }
            definitions.push(definition);
        }
    }
    Ok(Syntax { header, definitions })
}

/// Whether a text is a string grammar and no graph grammar: some left side has a word in quotes.
#[cfg(feature = "loading")]
pub fn is_string_grammar(text: &str) -> bool {
    let Ok(mut cursor) = Cursor::new(text, 0) else { return false };
    if syntax::header(&mut cursor, &METHODS).is_err() {
        return false;
    }
    while !cursor.at_end() {
        if cursor.kind() == Some(TokenKind::Word) && cursor.peek(1) == "(" {
            let inside = (2..).map(|ahead| cursor.peek(ahead));
            let mut inside = inside.take_while(|token| !matches!(*token, "" | "(" | ")"));
            if inside.any(|token| token.ends_with(['"', '#'])) {
                return true;
            }
        }
        cursor.skip();
    }
    false
}

/// Attributes before the left side belong to the alternative, if there is only one.
fn definition(cursor: &mut Cursor<'_>) -> Parsed<Definition> {
    let first = cursor.span();
    let mut before = syntax::alternative_attributes(cursor, AlternativeAttributes::default())?;
    let for_one = before.name.is_some() || before.weight.is_some();
    let name = cursor.name("a rule, `use` or `type Error`")?;
    let components = components(cursor)?;
    let value = syntax::value_type(cursor)?;
    cursor.expect("->")?;
    cursor.eat("|");
    let mut alternatives = Vec::new();
    loop {
        let attributes = syntax::alternative_attributes(cursor, before.hand_out())?;
        let start = if alternatives.is_empty() { name.span } else { cursor.span() };
        let calls = calls(cursor)?;
        let span = start.to(cursor.previous());
        alternatives.push(Alternative { attributes, calls, action: syntax::action(cursor)?, span });
        if cursor.eat(";") {
            return Ok(Definition { name, components, value, alternatives });
        } else if !cursor.eat("|") {
            return Err(cursor.expected("`|` or `;`"));
        } else if for_one {
            return Err(error(first, "this rule has several alternatives: put the attribute before one of them"));
        }
    }
}

fn components(cursor: &mut Cursor<'_>) -> Parsed<Vec<Vec<Atom>>> {
    cursor.expect("(")?;
    let mut components = Vec::new();
    let mut size = 0;
    loop {
        let opening = cursor.previous();
        let mut atoms = Vec::new();
        while !matches!(cursor.peek(0), "," | ")") {
            size += 1;
            if size > limits::RULE_SIZE {
                return Err(too_many(cursor.span(), limits::RULE_SIZE, "words and variables in one left side"));
            }
            atoms.push(atom(cursor)?);
        }
        if atoms.is_empty() {
            return Err(empty(opening.to(cursor.span()), "this component is empty"));
        }
        components.push(atoms);
        if components.len() > limits::ARITY {
            return Err(too_many(cursor.previous(), limits::ARITY, "components of a nonterminal"));
        } else if cursor.eat(")") {
            return Ok(components);
        }
        cursor.expect(",")?;
    }
}

fn atom(cursor: &mut Cursor<'_>) -> Parsed<Atom> {
    if cursor.kind() != Some(TokenKind::String) {
        return cursor.name("a variable, or a word in double quotes").map(Atom::Variable);
    }
    let word = cursor.string("a word")?;
    if word.text.is_empty() { Err(empty(word.span, "this word is empty")) } else { Ok(Atom::Word(word)) }
}

fn empty(span: Span, message: &str) -> Box<crate::Diagnostic> {
    let cure = "every component has at least one word: where a part may be missing, add a rule without it";
    Box::new(error(span, message).help(cure))
}

fn calls(cursor: &mut Cursor<'_>) -> Parsed<Vec<Call>> {
    let mut calls = Vec::new();
    if cursor.peek(0) == "(" && cursor.peek(1) == ")" && !syntax::begins_binding(cursor) {
        cursor.skip();
        return Ok(calls);
    }
    while calls.is_empty() || cursor.kind() == Some(TokenKind::Word) || syntax::begins_binding(cursor) {
        let before = cursor.previous();
        let binding = syntax::binding(cursor)?;
        let name = cursor.name("a nonterminal, or `()` for the empty right side")?;
        if !calls.is_empty() && begins_rule(cursor) {
            return Err(error(before, "expected `;` after this, to end the rule"));
        }
        let variables = cursor.list(variable)?;
        if variables.is_empty() {
            return Err(empty(name.span.to(cursor.previous()), "this nonterminal has no component"));
        } else if variables.len() > limits::ARITY {
            return Err(too_many(name.span, limits::ARITY, "components of a nonterminal"));
        }
        calls.push(Call { binding, name, variables });
    }
    Ok(calls)
}

/// Whether the brackets that come next are those of a left side.
fn begins_rule(cursor: &Cursor<'_>) -> bool {
    let close = (0..).find(|&ahead| matches!(cursor.peek(ahead), ")" | "")).unwrap_or_default();
    matches!(cursor.peek(close + 1), "->" | ":")
}

fn variable(cursor: &mut Cursor<'_>) -> Parsed<Name> {
    let cure = "each argument on the right is one variable: words and sequences stand on the left";
    let name = cursor.name("a variable").map_err(|error| Box::new(error.help(cure)))?;
    if matches!(cursor.peek(0), "," | ")") { Ok(name) } else { Err(Box::new(cursor.expected("`,` or `)`").help(cure))) }
}
