//! The `pattern:` before a literal or an argument's type.
//!
//! `Pair(a, b):Item(x)` begins like a literal, so a binding is known only by its colon. The reader looks ahead over
//! the outline of a pattern to find that colon, and leaves the inside to Rust.

use super::cursor::{Cursor, Name};
use super::errors::Parsed;
use super::fragments::check;
use super::lexer::TokenKind;
use super::rust::Fragment;
use crate::Span;

/// What takes a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Binding {
    /// `name` or `mut name`. Unlike in Rust, the name may be a keyword.
    Variable {
        /// The variable.
        name: Name,
        /// Whether `mut` stands before it.
        mutable: bool,
    },
    /// Any other pattern.
    Pattern(Span),
}

/// Whether the binding of a literal comes next.
pub fn begins_binding(cursor: &Cursor<'_>) -> bool {
    if begins_variable(cursor) {
        return true;
    }
    let mut ahead = cursor.clone();
    // A literal must follow, or this is the `Name(x): Type` of a rule before which a `;` is missing.
    skip_pattern(&mut ahead) && ahead.eat(":") && begins_literal(ahead)
}

/// Reads the binding of a literal with its colon, if that comes next.
pub fn binding(cursor: &mut Cursor<'_>) -> Parsed<Option<Binding>> {
    if begins_binding(cursor) { pattern_and_colon(cursor, "a pattern").map(Some) } else { Ok(None) }
}

/// Reads `pattern:`, which must come next.
pub(super) fn pattern_and_colon(cursor: &mut Cursor<'_>, wanted: &str) -> Parsed<Binding> {
    let start = cursor.clone();
    let binding = if begins_variable(cursor) {
        let mutable = cursor.peek(1) != ":" && cursor.eat("mut");
        Binding::Variable { name: cursor.name(wanted)?, mutable }
    } else if skip_pattern(cursor) && cursor.peek(0) == ":" {
        Binding::Pattern(check(cursor, Fragment::Pattern, start.span().to(cursor.previous()))?)
    } else {
        return Err(start.expected(wanted));
    };
    cursor.expect(":")?;
    Ok(binding)
}

fn begins_variable(cursor: &Cursor<'_>) -> bool {
    let mut ahead = cursor.clone();
    if ahead.peek(1) != ":" {
        ahead.eat("mut");
    }
    ahead.kind() == Some(TokenKind::Word) && ahead.peek(1) == ":"
}

fn begins_literal(mut cursor: Cursor<'_>) -> bool {
    if cursor.kind() == Some(TokenKind::Word) {
        return cursor.peek(1) == "(";
    }
    let is_group = cursor.peek(0) == "(";
    cursor.skip();
    is_group && matches!(cursor.peek(0), "*" | "+" | "?")
}

/// Steps over what has the outline of an irrefutable pattern, and says whether there was one.
fn skip_pattern(cursor: &mut Cursor<'_>) -> bool {
    loop {
        while cursor.eat("&") {
            cursor.eat("mut");
        }
        // `ref(x)` and `mut(x)` are literals.
        for keyword in ["ref", "mut"] {
            if cursor.peek(1) != "(" {
                cursor.eat(keyword);
            }
        }
        if matches!(cursor.peek(0), "(" | "[") {
            cursor.skip();
            return true;
        }
        if !skip_path(cursor) {
            return false;
        }
        let is_macro = cursor.eat("!");
        if is_macro || matches!(cursor.peek(0), "(" | "{") {
            cursor.skip();
            return true;
        }
        if !cursor.eat("@") {
            return true;
        }
    }
}

fn skip_path(cursor: &mut Cursor<'_>) -> bool {
    cursor.eat("::");
    loop {
        if cursor.kind() == Some(TokenKind::Word) {
            cursor.skip();
        } else if !skip_angles(cursor) {
            return false;
        }
        if !cursor.eat("::") {
            return true;
        }
    }
}

fn skip_angles(cursor: &mut Cursor<'_>) -> bool {
    let mut angles = usize::from(cursor.eat("<"));
    let has_angles = angles > 0;
    while angles > 0 {
        match cursor.peek(0) {
            "<" => angles += 1,
            ">" => angles -= 1,
            "" | ";" => return false,
            _ => {}
        }
        cursor.skip();
    }
    has_angles
}
