//! A cursor over the tokens of one DOT graph.
//!
//! It lexes a batch ahead, so that the lookups of the nodes' names in the batch can overlap.

use std::borrow::Cow;

use hrg_runtime::names::{BATCH, Interner};

use super::lexer::{self, Token};
use crate::input::Malformed;

/// The most tokens in a batch.
const MAX_AHEAD: usize = 16 * BATCH;

/// A token that is not blank. The end of the text has none.
#[derive(Clone, Copy)]
struct Lexeme {
    token: Option<Token>,
    start: u32,
    end: u32,
}

pub struct Tokens<'t> {
    text: &'t str,
    /// The next token, and its extent. `None` at the end.
    pub next: Option<Token>,
    pub start: usize,
    end: usize,
    batch: Vec<Lexeme>,
    /// How many of the batch have been the next token.
    taken: usize,
    /// What in the batch may be the name of a node, until that is asked for.
    names: Vec<&'t str>,
}

impl<'t> Tokens<'t> {
    pub fn new(text: &'t str) -> Tokens<'t> {
        let batch = Vec::with_capacity(MAX_AHEAD.min(text.len() + 1));
        let names = Vec::with_capacity(BATCH.min(text.len()));
        let mut tokens = Tokens { text, next: None, start: 0, end: 0, batch, taken: 0, names };
        tokens.advance();
        tokens
    }

    #[inline]
    pub fn spelling(&self) -> &'t str {
        &self.text[self.start..self.end]
    }

    /// Passes the token.
    #[inline]
    pub fn advance(&mut self) {
        if self.taken == self.batch.len() {
            self.lex_batch();
        }
        let Lexeme { token, start, end } = self.batch[self.taken];
        self.taken += 1;
        self.next = token;
        self.start = start as usize;
        self.end = end as usize;
    }

    fn lex_batch(&mut self) {
        self.batch.clear();
        self.names.clear();
        self.taken = 0;
        let bytes = self.text.as_bytes();
        let mut start = self.end;
        let mut in_attributes = false;
        while self.names.len() < BATCH && self.batch.len() < MAX_AHEAD {
            while matches!(bytes.get(start), Some(b' ' | b'\n' | b'\t')) {
                start += 1;
            }
            let next = if start < bytes.len() { lexer::token(&bytes[start..], true) } else { None };
            let Some((token, length)) = next else {
                return self.batch.push(Lexeme { token: None, start: start as u32, end: start as u32 });
            };
            let end = start + length;
            match token {
                Token::Word if !in_attributes => self.names.push(&self.text[start..end]),
                Token::Quoted if !in_attributes => self.names.push(inner(&self.text[start..end])),
                Token::Mark(b'[') => in_attributes = true,
                Token::Mark(b']') => in_attributes = false,
                _ => {}
            }
            if token != Token::Blank {
                self.batch.push(Lexeme { token: Some(token), start: start as u32, end: end as u32 });
            }
            start = end;
        }
    }

    /// Prepares the lookups of the names ahead, once for each batch.
    #[inline]
    pub fn warm(&mut self, nodes: &Interner) {
        if !self.names.is_empty() {
            nodes.warm(self.names.drain(..));
        }
    }

    /// Passes the token, and returns its spelling.
    #[inline]
    fn take(&mut self) -> &'t str {
        let spelling = self.spelling();
        self.advance();
        spelling
    }

    #[inline]
    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.next == Some(token);
        if found {
            self.advance();
        }
        found
    }

    #[inline]
    pub fn eat_mark(&mut self, mark: u8) -> bool {
        self.eat(Token::Mark(mark))
    }

    pub fn at_id(&self) -> bool {
        matches!(self.next, Some(Token::Word | Token::Quoted | Token::Html))
    }

    /// Passes a name or a value, and returns it without its quotes.
    #[inline(always)]
    pub fn id(&mut self, expected: &str) -> Result<Cow<'t, str>, Malformed> {
        if self.next == Some(Token::Word) { Ok(self.take().into()) } else { self.enclosed_id(expected) }
    }

    fn enclosed_id(&mut self, expected: &str) -> Result<Cow<'t, str>, Malformed> {
        match self.next {
            Some(Token::Html) => Ok(inner(self.take()).into()),
            Some(Token::Quoted) => {
                let mut text = unquote(self.take());
                while self.eat_mark(b'+') {
                    if self.next != Some(Token::Quoted) {
                        return Err(self.expected("a quoted string after `+`"));
                    }
                    text.to_mut().push_str(&unquote(self.take()));
                }
                Ok(text)
            }
            _ => Err(self.expected(expected)),
        }
    }

    /// An error at the token, unless something in the graph is never closed, which is then the likelier cause.
    pub fn expected(&self, what: &str) -> Malformed {
        Tokens::new(self.text).unclosed().unwrap_or_else(|| Malformed::expected(self.start, what, self.spelling()))
    }

    /// A forgotten quote pairs all later ones wrongly. It shows first as a string that runs over a line's end and is
    /// followed directly by what was meant to be inside the next.
    fn unclosed(mut self) -> Option<Malformed> {
        let mut suspect = None;
        while self.next? != Token::Unclosed {
            let runs_on = self.text[self.end..].starts_with(|c: char| !c.is_whitespace() && !",;]".contains(c));
            if self.next == Some(Token::Quoted) && runs_on && self.spelling().contains('\n') {
                suspect = suspect.or(Some(self.start));
            }
            self.advance();
        }
        Some(match self.text.as_bytes()[self.start] {
            b'"' => Malformed::new(suspect.unwrap_or(self.start), "this quote is never closed"),
            b'<' => Malformed::new(self.start, "this `<` is never closed"),
            _ => Malformed::new(self.start, "this comment is never closed"),
        })
    }
}

fn inner(enclosed: &str) -> &str {
    &enclosed[1..enclosed.len() - 1]
}

/// In a string, `\"` is a quote and a backslash before a line's end joins the lines. Others are left for labels.
fn unquote(quoted: &str) -> Cow<'_, str> {
    let text = inner(quoted);
    if !text.contains('\\') {
        return text.into();
    }
    let pieces: Vec<String> = text.split("\\\\").map(|piece| piece.replace("\\\"", "\"").replace("\\\n", "")).collect();
    pieces.join("\\\\").into()
}
