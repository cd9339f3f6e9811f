//! A cursor over the tokens of one DOT graph, and the text of its names and labels.

use std::borrow::Cow;

use super::lexer::{self, Token};
use crate::input::Malformed;

/// A name or a value, without its quotes.
#[derive(Clone, Default)]
pub struct Id<'t> {
    pub text: Cow<'t, str>,
    html: bool,
}

impl Id<'_> {
    /// The text that Graphviz shows for this label, with `\N` standing for `node`. `None` if there is none, or if it
    /// is the node's name by default.
    pub fn label(&self, node: &str) -> Option<Cow<'_, str>> {
        if self.text.is_empty() || !self.html && self.text == "\\N" {
            return None;
        }
        if self.html || !self.text.contains('\\') {
            return Some(Cow::Borrowed(&self.text));
        }
        let mut label = String::new();
        let mut characters = self.text.chars();
        while let Some(character) = characters.next() {
            match (character, if character == '\\' { characters.next() } else { None }) {
                (_, Some('n' | 'l' | 'r')) => label.push('\n'),
                (_, Some('N')) => label.push_str(node),
                (_, Some('\\')) | (_, None) => label.push(character),
                (_, Some(other)) => label.extend([character, other]),
            }
        }
        Some(label.into())
    }
}

pub struct Tokens<'t> {
    text: &'t str,
    /// The next token that is not blank, and its extent. `None` at the end.
    pub next: Option<Token>,
    pub start: usize,
    end: usize,
}

impl<'t> Tokens<'t> {
    pub fn new(text: &'t str) -> Tokens<'t> {
        let mut tokens = Tokens { text, next: None, start: 0, end: 0 };
        tokens.advance();
        tokens
    }

    pub fn spelling(&self) -> &'t str {
        &self.text[self.start..self.end]
    }

    /// Passes the token, and returns its spelling.
    pub fn advance(&mut self) -> &'t str {
        let passed = self.spelling();
        loop {
            self.start = self.end;
            let rest = &self.text.as_bytes()[self.start..];
            let token = if rest.is_empty() { None } else { lexer::token(rest, true) };
            self.next = token.map(|(token, _)| token);
            self.end += token.map_or(0, |(_, length)| length);
            if self.next != Some(Token::Blank) {
                return passed;
            }
        }
    }

    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.next == Some(token);
        if found {
            self.advance();
        }
        found
    }

    pub fn eat_mark(&mut self, mark: u8) -> bool {
        self.eat(Token::Mark(mark))
    }

    pub fn at_id(&self) -> bool {
        matches!(self.next, Some(Token::Word | Token::Quoted | Token::Html))
    }

    pub fn id(&mut self, expected: &str) -> Result<Id<'t>, Malformed> {
        match self.next {
            Some(Token::Word) => Ok(Id { text: self.advance().into(), html: false }),
            Some(Token::Html) => Ok(Id { text: inner(self.advance()).into(), html: true }),
            Some(Token::Quoted) => {
                let mut text = unquote(self.advance());
                while self.eat_mark(b'+') {
                    if self.next != Some(Token::Quoted) {
                        return Err(self.expected("a quoted string after `+`"));
                    }
                    text.to_mut().push_str(&unquote(self.advance()));
                }
                Ok(Id { text, html: false })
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
