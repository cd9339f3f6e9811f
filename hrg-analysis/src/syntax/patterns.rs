//! Reads what stands after the `=` of a terminal or of `ignore`: labels and attributes, with bars between them.

use super::cursor::Cursor;
use super::errors::{Parsed, error};
use super::lexer::TokenKind;
use crate::Span;
use hrg_runtime::text::patterns::{Attribute, Test, Text};

/// A pattern as it is written.
#[derive(Clone, Debug)]
pub struct WrittenPattern {
    /// Its alternatives, of which there is at least one.
    pub tests: Vec<Test>,
    /// Its place.
    pub span: Span,
}

impl WrittenPattern {
    /// The label, if the pattern is just one whole label.
    pub fn spelling(&self) -> Option<&str> {
        match &self.tests[..] {
            [Test::Label(Text::Whole(label))] => Some(label),
            _ => None,
        }
    }
}

pub(super) fn pattern(cursor: &mut Cursor<'_>) -> Parsed<WrittenPattern> {
    let first = cursor.span();
    let test = |cursor: &mut Cursor<'_>| {
        if cursor.peek(0) == "[" { attributes(cursor) } else { text(cursor).map(Test::Label) }
    };
    Ok(WrittenPattern { tests: alternatives(cursor, test)?, span: first.to(cursor.previous()) })
}

fn alternatives<T>(cursor: &mut Cursor<'_>, one: impl Fn(&mut Cursor<'_>) -> Parsed<T>) -> Parsed<Vec<T>> {
    cursor.eat("|");
    let mut all = vec![one(cursor)?];
    while cursor.eat("|") {
        all.push(one(cursor)?);
    }
    Ok(all)
}

/// `[shape = "box" | "rect", "camunda:async" = _]`
fn attributes(cursor: &mut Cursor<'_>) -> Parsed<Test> {
    cursor.expect("[")?;
    let mut all = Vec::new();
    while all.is_empty() || !cursor.eat("]") {
        let name = attribute_name(cursor)?;
        if !cursor.eat("=") {
            let cures = "write `name = _` for any value, and quotes around a name with punctuation";
            return Err(Box::new(cursor.expected("`=`").help(cures)));
        }
        all.push(Attribute { name: name.into(), values: alternatives(cursor, text)?.into() });
        if !cursor.eat(",") && cursor.peek(0) != "]" {
            return Err(cursor.expected("`,` or `]`"));
        }
    }
    Ok(Test::Attributes(all.into()))
}

/// A word, or any name in quotes.
pub(super) fn attribute_name(cursor: &mut Cursor<'_>) -> Parsed<String> {
    let wanted = "the name of an attribute";
    let name = if cursor.kind() == Some(TokenKind::String) { cursor.string(wanted) } else { cursor.name(wanted) };
    Ok(name?.text)
}

fn text(cursor: &mut Cursor<'_>) -> Parsed<Text> {
    if cursor.eat("_") {
        return Ok(Text::Any);
    }
    let first = cursor.span();
    let is_ending = dots(cursor);
    if matches!(cursor.kind(), Some(TokenKind::Word | TokenKind::Number)) {
        let cure = format!("write `\"{}\"`", cursor.peek(0));
        return Err(Box::new(cursor.expected("a text in quotes").help(cure)));
    }
    let text =
        cursor.string(if is_ending { "an ending in quotes" } else { "a text in quotes, or `_` for any" })?.text.into();
    let is_beginning = dots(cursor);
    if is_beginning && (is_ending || cursor.kind() == Some(TokenKind::String)) {
        let both = error(first.to(cursor.previous()), "a pattern has `..` only before its text or only after it");
        return Err(Box::new(both.help("write `\"op\" ..` for a beginning, and `.. \"Task\"` for an ending")));
    }
    Ok(match (is_beginning, is_ending) {
        (true, _) => Text::Beginning(text),
        (_, true) => Text::Ending(text),
        _ => Text::Whole(text),
    })
}

/// Reads `..`, if that comes next.
fn dots(cursor: &mut Cursor<'_>) -> bool {
    cursor.peek(1) == "." && cursor.eat(".") && cursor.eat(".")
}
