//! Splits text into tokens, with enough of Rust's rules to step over any action.

use super::errors::{Parsed, error, too_many};
use crate::{Span, limits};
use unicode_ident::{is_xid_continue, is_xid_start};

/// The kinds of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// An identifier or keyword.
    Word,
    /// A number.
    Number,
    /// A string, raw or not.
    String,
    /// A `///` comment.
    Doc,
    /// An opening bracket, with the index of the token that closes it.
    Open(usize),
    /// Punctuation, a closing bracket, a character or a lifetime.
    Other,
}

/// A piece of text.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it is.
    pub span: Span,
}

/// The tokens from an offset on. Brackets are balanced.
pub(super) fn tokens(text: &str, mut at: usize) -> Parsed<Vec<Token>> {
    if text.len() > limits::TEXT {
        return Err(too_many(Span::default(), limits::TEXT, "bytes in a grammar"));
    }
    let mut tokens = Vec::<Token>::new();
    let mut open = Vec::new();
    while let Some(first) = text[at..].chars().next() {
        let here = Span { start: at, end: at + first.len_utf8() };
        if tokens.len() > limits::TOKENS {
            return Err(too_many(here, limits::TOKENS, "tokens in a grammar"));
        }
        let (kind, length) = token(&text[at..], first).map_err(|message| error(here, message))?;
        match first {
            '(' | '[' | '{' => open.push(tokens.len()),
            ')' | ']' | '}' => {
                let index = open.pop().ok_or_else(|| error(here, format!("this `{first}` closes nothing")))?;
                let opener = tokens[index].span;
                if !matches!((&text[opener.range()], first), ("(", ')') | ("[", ']') | ("{", '}')) {
                    let mismatch = error(here, format!("this `{first}` does not match `{}`", &text[opener.range()]));
                    return Err(Box::new(mismatch.label(opener, "opened here")));
                }
                tokens[index].kind = TokenKind::Open(tokens.len());
            }
            _ => {}
        }
        tokens.extend(kind.map(|kind| Token { kind, span: Span { start: at, end: at + length } }));
        at += length;
    }
    match open.pop().map(|index| tokens[index].span) {
        Some(span) => Err(error(span, format!("this `{}` is never closed", &text[span.range()]))),
        None => Ok(tokens),
    }
}

/// The kind and length of the token that `rest` begins with. White space and comments have no kind.
fn token(rest: &str, first: char) -> Result<(Option<TokenKind>, usize), &'static str> {
    let (kind, length) = match first {
        _ if first.is_whitespace() || first == '\u{feff}' => return Ok((None, first.len_utf8())),
        '/' if rest.starts_with("//") => {
            let is_doc = rest.starts_with("///") && !rest.starts_with("////");
            return Ok((is_doc.then_some(TokenKind::Doc), rest.find(['\n', '\r']).unwrap_or(rest.len())));
        }
        '/' if rest.starts_with("/*") => return Ok((None, block_comment(rest).ok_or("this comment is never closed")?)),
        '"' => (TokenKind::String, quoted(rest).ok_or(UNCLOSED)?),
        '\'' => (TokenKind::Other, character(rest).unwrap_or_else(|| 1 + word(&rest[1..]))),
        '0'..='9' => (TokenKind::Number, number(rest)),
        _ if is_xid_start(first) || first.is_alphabetic() || first == '_' => word_or_raw_string(rest)?,
        '-' | '=' if rest[1..].starts_with('>') => (TokenKind::Other, 2),
        ':' if rest.starts_with("::") => (TokenKind::Other, 2),
        _ => (TokenKind::Other, first.len_utf8()),
    };
    Ok((Some(kind), length))
}

const UNCLOSED: &str = "this string is never closed";

/// The length of a name: what Rust allows in one, which includes combining marks, and any other letter or digit.
fn word(rest: &str) -> usize {
    rest.find(|c: char| !(is_xid_continue(c) || c.is_alphanumeric())).unwrap_or(rest.len())
}

fn word_or_raw_string(rest: &str) -> Result<(TokenKind, usize), &'static str> {
    let (prefix, after) = rest.split_at(word(rest));
    if !matches!(prefix, "r" | "br" | "cr") {
        return Ok((TokenKind::Word, prefix.len()));
    }
    let (hashes, after) = after.split_at(after.find(|c| c != '#').unwrap_or(after.len()));
    if let Some(body) = after.strip_prefix('"') {
        let length = body.find(&format!("\"{hashes}")).ok_or(UNCLOSED)?;
        return Ok((TokenKind::String, prefix.len() + 2 * hashes.len() + 2 + length));
    }
    let is_raw_word = prefix == "r" && hashes == "#" && word(after) > 0;
    Ok((TokenKind::Word, if is_raw_word { 2 + word(after) } else { prefix.len() }))
}

fn number(rest: &str) -> usize {
    let mut length = word(rest);
    for joiners in [".", "+-"] {
        let (before, after) = rest.split_at(length);
        let may_join = joiners == "." || before.ends_with(['e', 'E']);
        if may_join
            && after.starts_with(|c| joiners.contains(c))
            && after[1..].starts_with(|c: char| c.is_ascii_digit())
        {
            length += 1 + word(&after[1..]);
        }
    }
    length
}

/// The length of text in quotes, of whichever kind `rest` begins with.
fn quoted(rest: &str) -> Option<usize> {
    let bytes = rest.as_bytes();
    let mut at = 1;
    while *bytes.get(at)? != bytes[0] {
        at += 1 + usize::from(bytes[at] == b'\\');
    }
    Some(at + 1)
}

/// The length of a character literal, unless this is a lifetime.
fn character(rest: &str) -> Option<usize> {
    const LONGEST: usize = r"'\u{10ffff}'".len();
    let mut chars = rest[1..].chars();
    let is_character = chars.next()? == '\\' || chars.next()? == '\'';
    let end = rest.char_indices().nth(LONGEST).map_or(rest.len(), |(at, _)| at);
    is_character.then(|| quoted(&rest[..end]))?
}

fn block_comment(rest: &str) -> Option<usize> {
    let mut depth = 0;
    let mut at = 0;
    loop {
        match rest.as_bytes().get(at..at + 2)? {
            b"/*" => depth += 1,
            b"*/" if depth == 1 => return Some(at + 2),
            b"*/" => depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
    }
}
