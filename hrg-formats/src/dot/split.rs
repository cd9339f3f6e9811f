//! Where the graphs of a DOT file end: where their braces balance, or before the header of the next.
//!
//! Inside a graph only braces, headers and what can hide them matter, so the rest is skipped without being lexed.

use super::lexer::{Keyword, Token, begins_graph, is_letter, token};
use crate::input::{Splitter, Step};

/// How far the `{` is looked for after a keyword that stands inside a graph.
const MAX_HEADER: usize = 1024;

/// How the keywords that begin a header begin.
const HEADER_STARTS: [&[u8; START]; 3] = [b"stric", b"graph", b"digra"];
const START: usize = 5;

/// For each byte, whether a brace, a string, a comment or a header may begin with it.
const SPECIAL: [bool; 256] = {
    let bytes = b"{}\"</#sgdSGD";
    let mut table = [false; 256];
    let mut index = 0;
    while index < bytes.len() {
        table[bytes[index] as usize] = true;
        index += 1;
    }
    table
};

#[derive(Default)]
pub struct Graphs {
    depth: i64,
    /// Whether this graph has had anything but the keywords of its header.
    begun: bool,
    /// Whether the last byte belongs to a word, so that no keyword begins after it.
    in_word: bool,
    /// How much of the text ahead was searched in vain for the end of a string or a comment. One that begins there is
    /// not followed into the next graph, so that no text is searched again and again.
    searched: usize,
}

impl Splitter for Graphs {
    fn step(&mut self, text: &[u8], ended: bool) -> Step {
        let step = self.next(text, ended);
        if let Step::Blank(length) | Step::Text(length) | Step::Last(length) = step {
            self.searched = self.searched.saturating_sub(length);
            self.in_word = is_letter(text[length - 1]);
        }
        if matches!(step, Step::Last(_) | Step::Next) {
            self.depth = 0;
            self.begun = false;
        }
        step
    }
}

impl Graphs {
    fn next(&mut self, text: &[u8], ended: bool) -> Step {
        if self.begun {
            let length = self.plain_length(text);
            if length > 0 {
                return Step::Text(length);
            }
            if text[0].is_ascii_alphabetic() {
                let (header, whole) = text.get(..MAX_HEADER).map_or((text, ended), |header| (header, true));
                return begins_graph(header, whole)
                    .map_or(Step::More, |is| if is { Step::Next } else { Step::Text(1) });
            }
        }
        let encloses = matches!(text, [b'"' | b'<', ..] | [b'/', b'*', ..]);
        let next = if encloses { self.enclosure(text, ended) } else { token(text, ended) };
        let Some((token, length)) = next else { return Step::More };
        match token {
            Token::Blank => return Step::Blank(length),
            // Many people put a `;` after the closing brace.
            Token::Mark(b';') => return Step::Blank(length),
            Token::Keyword(Keyword::Strict | Keyword::Graph | Keyword::Digraph) => return Step::Text(length),
            Token::Unclosed => return Step::Last(length),
            Token::Mark(b'}') if self.depth <= 1 => return Step::Last(length),
            Token::Mark(b'}') => self.depth -= 1,
            Token::Mark(b'{') => self.depth += 1,
            _ => {}
        }
        self.begun = true;
        Step::Text(length)
    }

    /// How much of the text surely has no brace, string, comment or header.
    fn plain_length(&self, text: &[u8]) -> usize {
        let mut at = 0;
        while let Some(length) = text[at..].iter().position(|&byte| SPECIAL[usize::from(byte)]) {
            at += length;
            let in_word = at.checked_sub(1).map_or(self.in_word, |before| is_letter(text[before]));
            if !text[at].is_ascii_alphabetic() || !in_word && may_begin_header(&text[at..]) {
                return at;
            }
            at += 1;
        }
        text.len()
    }

    /// A string or a comment. It may hold anything, even what looks like the end of one graph and the beginning of the
    /// next. But it ends at such a border, as unclosed, if it is never closed or only by an arrow or by what
    /// opens another string.
    fn enclosure(&mut self, text: &[u8], ended: bool) -> Option<(Token, usize)> {
        if self.searched > 0 {
            return enclosure_up_to_border(text, ended);
        }
        let (token, length) = token(text, ended)?;
        let Some(border) = border(&text[..length]) else { return Some((token, length)) };
        let is_closed = match (token, text.get(length)) {
            (Token::Unclosed, _) => false,
            (Token::Html, _) if text[..length].ends_with(b"->") => false,
            (Token::Blank, _) => true,
            (_, Some(next)) => next.is_ascii_whitespace() || b",;]}[=+:-/".contains(next),
            (_, None) => ended.then_some(true)?,
        };
        if is_closed {
            return Some((token, length));
        }
        self.searched = length;
        Some((Token::Unclosed, border))
    }
}

/// A string or a comment that ends at the first border. The window doubles, so the work is linear in its length.
fn enclosure_up_to_border(text: &[u8], ended: bool) -> Option<(Token, usize)> {
    let mut window = START;
    loop {
        window = text.len().min(2 * window);
        let is_all = window == text.len();
        let found = token(&text[..window], ended && is_all);
        match border(&text[..found.map_or(window, |(_, length)| length)]) {
            Some(border) => return Some((Token::Unclosed, border)),
            None if found.is_some() || is_all => return found,
            None => {}
        }
    }
}

/// The first line that begins like a header, after one that ends with `}`.
fn border(text: &[u8]) -> Option<usize> {
    memchr::memchr_iter(b'\n', text).map(|line_end| line_end + 1).find(|&line| {
        text.len() >= line + START && may_begin_header(&text[line..]) && text[..line].trim_ascii_end().ends_with(b"}")
    })
}

fn may_begin_header(text: &[u8]) -> bool {
    text.get(..START).is_none_or(|start| HEADER_STARTS.iter().any(|known| known.eq_ignore_ascii_case(start)))
}
