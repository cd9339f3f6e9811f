//! PENMAN's tokens, and where its graphs end.

use crate::input::{Splitter, Step, line_length, space_length, string_length};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Newline,
    Space,
    Comment,
    Open,
    Close,
    Slash,
    Role,
    Symbol,
    Quoted,
    /// From a quote to the end of its line.
    Unclosed,
    Alignment,
}

/// The first token of `text`, which is not empty, and its length. `None` if more text is needed to tell.
pub fn token(text: &[u8], ended: bool) -> Option<(Token, usize)> {
    let word = |token| {
        for at in 1..text.len() {
            if matches!(text[at], b'"' | b'(' | b')' | b'/' | b':' | b'~') || space_length(&text[at..], ended)? > 0 {
                return Some((token, at));
            }
        }
        ended.then_some((token, text.len()))
    };
    match text[0] {
        b'\n' => Some((Token::Newline, 1)),
        b'(' => Some((Token::Open, 1)),
        b')' => Some((Token::Close, 1)),
        b'/' => Some((Token::Slash, 1)),
        b'#' => Some((Token::Comment, line_length(text, ended)?)),
        b':' => word(Token::Role),
        b'~' => word(Token::Alignment),
        b'"' => Some(string_length(text, ended)?.map_or_else(|line| (Token::Unclosed, line), |n| (Token::Quoted, n))),
        _ => match space_length(text, ended)? {
            0 => word(Token::Symbol),
            length => Some((Token::Space, length)),
        },
    }
}

/// Whether a text that begins with `(` is PENMAN rather than Bolinas's format, where `(a /` does not occur and most
/// nodes have a dot. The inner `None` is for a beginning that fits both.
pub fn begins_graph(text: &[u8], ended: bool) -> Option<Option<bool>> {
    let mut rest = &text[1..];
    let mut dotted = None;
    while !rest.is_empty() {
        let (token, length) = token(rest, ended)?;
        match token {
            Token::Space | Token::Newline => {}
            Token::Symbol if dotted.is_none() => dotted = Some(rest[..length].contains(&b'.')),
            Token::Slash => return Some(Some(true)),
            _ => return Some((dotted == Some(true)).then_some(false)),
        }
        rest = &rest[length..];
    }
    ended.then_some(None)
}

/// Ends a graph where its brackets balance. Stray text stays with the graph before it, which it makes malformed,
/// and a `(` that begins a line and follows no role begins the next graph, however many brackets are open.
#[derive(Default)]
pub struct Graphs {
    depth: i64,
    /// The last token of this graph that is not blank or an alignment.
    last: Option<Token>,
    /// The line ends since then.
    newlines: usize,
    several_lines: bool,
}

impl Graphs {
    fn ends_before(&self, token: Token) -> bool {
        let closed = self.depth <= 0 && self.last == Some(Token::Close);
        match token {
            Token::Open => closed || self.newlines > 0 && self.last.is_some_and(|last| last != Token::Role),
            Token::Newline => closed && (self.newlines > 0 || !self.several_lines),
            _ => false,
        }
    }
}

impl Splitter for Graphs {
    fn step(&mut self, text: &[u8], ended: bool) -> Step {
        let Some((token, length)) = token(text, ended) else { return Step::More };
        if self.ends_before(token) {
            *self = Graphs::default();
            return Step::Next;
        }
        match token {
            Token::Newline => self.newlines += 1,
            Token::Space | Token::Comment => {}
            Token::Alignment if self.last.is_some() => return Step::Text(length),
            _ => {
                self.depth += i64::from(token == Token::Open) - i64::from(token == Token::Close);
                self.several_lines |= self.last.is_some() && self.newlines > 0;
                self.last = Some(token);
                self.newlines = 0;
                return Step::Text(length);
            }
        }
        Step::Blank(length)
    }
}
