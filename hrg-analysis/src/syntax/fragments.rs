//! Finds where each piece of Rust in a grammar ends.

use super::cursor::Cursor;
use super::errors::{Parsed, error};
use super::rust::Fragment;
use crate::Span;

/// No type or bound has one of these outside its brackets. The empty one is the end of the text.
const STOPS: [&str; 7] = ["", ";", ")", "]", "}", "|", "=>"];

/// Reads a type, a generic parameter or a predicate.
pub(super) fn fragment(cursor: &mut Cursor<'_>, fragment: Fragment) -> Parsed<Span> {
    fragment_before(cursor, fragment, usize::MAX)
}

/// Reads the `: Type` of a rule's left side, if that comes next.
pub fn value_type(cursor: &mut Cursor<'_>) -> Parsed<Option<Span>> {
    if !cursor.eat(":") {
        return Ok(None);
    }
    // A right side has no `->` outside its actions, so the last one is the rule's own, even after a type `fn()`.
    let mut ahead = cursor.clone();
    let mut arrow = usize::MAX;
    while !STOPS.contains(&ahead.peek(0)) {
        if ahead.peek(0) == "->" {
            arrow = ahead.span().start;
        }
        ahead.skip();
    }
    fragment_before(cursor, Fragment::Type, arrow).map(Some)
}

/// Reads `=> { … }`, if that comes next.
pub fn action(cursor: &mut Cursor<'_>) -> Parsed<Option<Span>> {
    match (cursor.eat("=>"), cursor.peek(0)) {
        (false, _) => Ok(None),
        (true, "{") => Ok(Some(cursor.skip())),
        (true, _) => Err(cursor.expected("an action in braces")),
    }
}

/// Has a fragment parsed whose end the notation fixes, if there is a parser.
pub(super) fn check(cursor: &Cursor<'_>, fragment: Fragment, span: Span) -> Parsed<Span> {
    match cursor.rust() {
        Some(rust) if rust.end_of(fragment, &[span])? < span.end => {
            Err(error(span, format!("this is not {}", fragment.description())))
        }
        _ => Ok(span),
    }
}

/// `limit` is a byte that the fragment does not reach.
fn fragment_before(cursor: &mut Cursor<'_>, fragment: Fragment, limit: usize) -> Parsed<Span> {
    let first = cursor.span();
    if is_past(cursor, limit) || matches!(cursor.peek(0), "," | "=" | ">" | "->" | "{") {
        return Err(cursor.expected(fragment.description()));
    }
    let Some(rust) = cursor.rust() else {
        skim(cursor, limit)?;
        return Ok(first.to(cursor.previous()));
    };
    let mut ahead = cursor.clone();
    let mut pieces = Vec::new();
    while !is_past(&ahead, limit) {
        pieces.push(ahead.skip());
    }
    let end = rust.end_of(fragment, &pieces)?;
    while !is_past(cursor, end) {
        cursor.skip();
    }
    Ok(first.to(cursor.previous()))
}

fn is_past(cursor: &Cursor<'_>, limit: usize) -> bool {
    // A spelling or a path is the grammar's own, and need not be a string as Rust has them.
    let begins_string = cursor.peek(0) == "=" && cursor.peek(1).starts_with('"');
    begins_string || STOPS.contains(&cursor.peek(0)) || cursor.span().start >= limit
}

/// Steps up to the first mark outside all brackets that cannot go on with a type or a bound. This serves a grammar
/// that is loaded at run time, whose Rust is never compiled.
fn skim(cursor: &mut Cursor<'_>, limit: usize) -> Parsed<()> {
    let mut angles = 0_usize;
    let mut may_return = false;
    while !is_past(cursor, limit) {
        match cursor.peek(0) {
            "," | "=" | ">" if angles == 0 => break,
            "->" if angles == 0 && !may_return => break,
            "->" => may_return = false,
            "<" => angles += 1,
            ">" => angles -= 1,
            "fn" | "Fn" | "FnMut" | "FnOnce" | "AsyncFn" | "AsyncFnMut" | "AsyncFnOnce" => may_return |= angles == 0,
            _ => {}
        }
        cursor.skip();
    }
    if angles > 0 { Err(cursor.expected("`>`")) } else { Ok(()) }
}
