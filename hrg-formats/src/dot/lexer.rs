//! DOT's tokens.

use crate::input::{line_length, space_length};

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
    /// A quote, `<` or `/*` with the rest of the text.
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

/// For each byte, whether it is an ASCII character of a name.
const ASCII_LETTER: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0_u8;
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

/// The first token of `text`, which is not empty, and its length. `None` if more text is needed to tell.
#[inline(always)]
pub fn token(text: &[u8], ended: bool) -> Option<(Token, usize)> {
    match text {
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => name(text, ended),
        [b'0'..=b'9', ..] => Some((Token::Word, word_length(text, ended, true)?)),
        [mark @ (b';' | b',' | b'=' | b'[' | b']' | b'{' | b'}'), ..] => Some((Token::Mark(*mark), 1)),
        [b'-', b'>' | b'-', ..] => Some((Token::Link, 2)),
        _ => rarer_token(text, ended),
    }
}

fn rarer_token(text: &[u8], ended: bool) -> Option<(Token, usize)> {
    let closed = |token, length: Option<usize>| match length {
        Some(length) => Some((token, length)),
        None => ended.then_some((Token::Unclosed, text.len())),
    };
    match text {
        [b'"', ..] => closed(Token::Quoted, quoted_length(text)),
        [b'<', ..] => closed(Token::Html, html_length(text)),
        [b'/', b'*', rest @ ..] => closed(Token::Blank, memchr::memmem::find(rest, b"*/").map(|length| length + 4)),
        [b'/' | b'-' | b'.'] | [b'-', b'.'] if !ended => None,
        [b'#', ..] | [b'/', b'/', ..] => Some((Token::Blank, line_length(text, ended)?)),
        [b'-' | b'.', b'0'..=b'9', ..] | [b'-', b'.', b'0'..=b'9', ..] => {
            Some((Token::Word, word_length(text, ended, true)?))
        }
        _ => match space_length(text, ended)? {
            0 if text[0].is_ascii() => Some((Token::Mark(text[0]), 1)),
            0 => name(text, ended),
            length => Some((Token::Blank, length)),
        },
    }
}

pub fn is_letter(byte: u8) -> bool {
    ASCII_LETTER[usize::from(byte)] || !byte.is_ascii()
}

#[inline(always)]
fn name(text: &[u8], ended: bool) -> Option<(Token, usize)> {
    let word = &text[..word_length(text, ended, false)?];
    // The last letter rules out most names at once.
    let may_be_keyword = matches!(word[word.len() - 1].to_ascii_lowercase(), b't' | b'h' | b'e');
    let keywords = if may_be_keyword { &KEYWORDS[..] } else { &[] };
    let keyword = keywords.iter().find(|(spelling, _)| spelling.eq_ignore_ascii_case(word));
    Some((keyword.map_or(Token::Word, |&(_, keyword)| Token::Keyword(keyword)), word.len()))
}

/// Graphviz splits `2a` into two names and warns. Here it is the one name that its writer meant.
#[inline(always)]
fn word_length(text: &[u8], ended: bool, numeral: bool) -> Option<usize> {
    for (at, &byte) in text.iter().enumerate().skip(1) {
        if ASCII_LETTER[usize::from(byte)] || numeral && byte == b'.' {
            continue;
        }
        if byte.is_ascii() || space_length(&text[at..], ended)? > 0 {
            return Some(at);
        }
    }
    ended.then_some(text.len())
}

fn quoted_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match text.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

fn html_length(text: &[u8]) -> Option<usize> {
    let mut depth = 0;
    let last = memchr::memchr2_iter(b'<', b'>', text).find(|&at| {
        depth += if text[at] == b'<' { 1_i64 } else { -1 };
        depth == 0
    });
    last.map(|at| at + 1)
}

/// Whether `text` begins like a DOT graph: `graph`, `digraph` or `strict`, then a name, then `{`.
pub fn begins_graph(mut text: &[u8], ended: bool) -> Option<bool> {
    const MOST_WORDS: usize = 3;
    let mut words = 0;
    while !text.is_empty() {
        let (token, length) = token(text, ended)?;
        match token {
            Token::Blank => {}
            Token::Keyword(Keyword::Strict | Keyword::Graph | Keyword::Digraph) if words < MOST_WORDS - 1 => words += 1,
            Token::Word | Token::Quoted | Token::Html if (1..MOST_WORDS).contains(&words) => words += 1,
            // The next string goes on with the same name.
            Token::Mark(b'+') if words > 1 => words -= 1,
            _ => return Some(token == Token::Mark(b'{') && words > 0),
        }
        text = &text[length..];
    }
    ended.then_some(false)
}
