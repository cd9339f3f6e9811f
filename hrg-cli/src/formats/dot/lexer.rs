//! DOT's tokens, and where its graphs end.

use crate::formats::space_length;
use crate::input::{Splitter, Step, line_length};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    /// White space or a comment.
    Blank,
    /// A name or a numeral.
    Word,
    Keyword(Keyword),
    Quoted,
    Html,
    /// `->` or `--`.
    Link,
    /// Any other character.
    Mark(u8),
    /// A quote, `<` or `/*` with the rest of its graph.
    Unclosed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Strict,
    Graph,
    Digraph,
    Subgraph,
    Node,
    Edge,
}

const KEYWORDS: [(&[u8], Keyword); 6] = [
    (b"strict", Keyword::Strict),
    (b"graph", Keyword::Graph),
    (b"digraph", Keyword::Digraph),
    (b"subgraph", Keyword::Subgraph),
    (b"node", Keyword::Node),
    (b"edge", Keyword::Edge),
];

/// The first token of `text`, which is not empty, and its length. `None` if more text is needed to tell.
pub fn token(text: &[u8], ended: bool) -> Option<(Token, usize)> {
    match text {
        [b'/' | b'-' | b'.'] | [b'-', b'.'] if !ended => None,
        [b'#', ..] | [b'/', b'/', ..] => Some((Token::Blank, line_length(text, ended)?)),
        [b'/', b'*', rest @ ..] => match memchr::memmem::find(rest, b"*/") {
            Some(length) => Some((Token::Blank, length + 4)),
            None if ended => unclosed(text),
            None => None,
        },
        [b'-', b'>' | b'-', ..] => Some((Token::Link, 2)),
        [b'"', ..] => {
            let mut escaped = false;
            enclosed(text, ended, Token::Quoted, |byte| {
                let closes = byte == b'"' && !escaped;
                escaped = byte == b'\\' && !escaped;
                closes
            })
        }
        [b'<', ..] => {
            let mut depth = 1;
            enclosed(text, ended, Token::Html, |byte| {
                depth += i64::from(byte == b'<') - i64::from(byte == b'>');
                depth == 0
            })
        }
        [b'0'..=b'9', ..] | [b'-' | b'.', b'0'..=b'9', ..] | [b'-', b'.', b'0'..=b'9', ..] => {
            Some((Token::Word, word_length(text, ended, true)?))
        }
        _ => match space_length(text, ended)? {
            0 if is_letter(text[0]) => {
                let length = word_length(text, ended, false)?;
                let keyword = KEYWORDS.iter().find(|(spelling, _)| spelling.eq_ignore_ascii_case(&text[..length]));
                Some((keyword.map_or(Token::Word, |&(_, keyword)| Token::Keyword(keyword)), length))
            }
            0 => Some((Token::Mark(text[0]), 1)),
            length => Some((Token::Blank, length)),
        },
    }
}

fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// Graphviz splits `2a` into two names and warns. Here it is the one name that its writer meant.
fn word_length(text: &[u8], ended: bool, numeral: bool) -> Option<usize> {
    for (at, &byte) in text.iter().enumerate().skip(1) {
        if !(is_letter(byte) || numeral && byte == b'.') || !byte.is_ascii() && space_length(&text[at..], ended)? > 0 {
            return Some(at);
        }
    }
    ended.then_some(text.len())
}

/// A token that lasts until `closes` says so. It may span lines, but not from one graph into the next.
fn enclosed(text: &[u8], ended: bool, token: Token, mut closes: impl FnMut(u8) -> bool) -> Option<(Token, usize)> {
    let mut last_visible = 0;
    for (at, &byte) in text.iter().enumerate().skip(1) {
        if text[at - 1] == b'\n' && last_visible == b'}' && byte.is_ascii_alphabetic() {
            let word = &text[at..at + word_length(&text[at..], ended, false)?];
            if KEYWORDS[..3].iter().any(|(header, _)| header.eq_ignore_ascii_case(word)) {
                return Some((Token::Unclosed, at));
            }
        }
        if closes(byte) {
            return Some((token, at + 1));
        }
        if !byte.is_ascii_whitespace() {
            last_visible = byte;
        }
    }
    ended.then_some((Token::Unclosed, text.len()))
}

/// A token that nothing in the rest of the file closes.
fn unclosed(text: &[u8]) -> Option<(Token, usize)> {
    enclosed(text, true, Token::Unclosed, |_| false)
}

/// Whether `text` begins like a DOT graph: `graph`, `digraph` or `strict`, then names, then `{`.
pub fn begins_graph(mut text: &[u8], ended: bool) -> Option<bool> {
    let mut names = 0;
    while !text.is_empty() {
        let (token, length) = token(text, ended)?;
        match token {
            Token::Blank => {}
            Token::Keyword(Keyword::Strict | Keyword::Graph | Keyword::Digraph) if names < 2 => names += 1,
            Token::Word | Token::Quoted | Token::Html if (1..3).contains(&names) => names += 1,
            _ => return Some(token == Token::Mark(b'{') && names > 0),
        }
        text = &text[length..];
    }
    ended.then_some(false)
}

/// Ends a graph where its braces balance, or before the header of the next.
#[derive(Default)]
pub struct Graphs {
    depth: i64,
    /// Whether this graph has had anything but the keywords of its header.
    begun: bool,
    /// Whether the rest of the file is known to have no `*/`, so that it need not be searched again.
    no_comment_ends: bool,
}

/// How far the `{` is looked for after a keyword that stands inside a graph.
const MAX_HEADER: usize = 1024;

impl Splitter for Graphs {
    fn step(&mut self, text: &[u8], ended: bool) -> Step {
        let comment = text.starts_with(b"/*");
        let next = if comment && self.no_comment_ends { unclosed(text) } else { token(text, ended) };
        let Some((token, length)) = next else { return Step::More };
        self.no_comment_ends |= comment && token == Token::Unclosed;
        match token {
            Token::Blank => return Step::Blank(length),
            // Many people put a `;` after the closing brace.
            Token::Mark(b';') if !self.begun => return Step::Blank(length),
            Token::Keyword(Keyword::Strict | Keyword::Graph | Keyword::Digraph) => {
                let (header, whole) = text.get(..MAX_HEADER).map_or((text, ended), |header| (header, true));
                return match if self.begun { begins_graph(header, whole) } else { Some(false) } {
                    None => Step::More,
                    Some(false) => Step::Text(length),
                    Some(true) => {
                        self.depth = 0;
                        self.begun = false;
                        Step::Next
                    }
                };
            }
            Token::Mark(b'{') => self.depth += 1,
            Token::Mark(b'}') => self.depth -= 1,
            _ => {}
        }
        self.begun = true;
        if token == Token::Unclosed || token == Token::Mark(b'}') && self.depth <= 0 {
            self.depth = 0;
            self.begun = false;
            return Step::Last(length);
        }
        Step::Text(length)
    }
}
