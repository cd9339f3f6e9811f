//! A position in a list of tokens.

use super::errors::{Parsed, error};
use super::lexer::{self, Token, TokenKind};
use super::rust::RustReader;
use crate::{Diagnostic, Span};
use hrg_runtime::text::unquote;
use std::rc::Rc;

/// How many characters of a token a message shows.
const SHOWN: usize = 40;

/// A name and its place.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Name {
    /// The name, without any `r#`.
    pub text: String,
    /// Where it stands.
    pub span: Span,
}

/// Reads tokens from left to right. A clone is cheap, and serves to look ahead.
#[derive(Clone)]
pub struct Cursor<'a> {
    text: &'a str,
    tokens: Rc<Vec<Token>>,
    at: usize,
    rust: Option<&'a dyn RustReader>,
}

impl<'a> Cursor<'a> {
    /// Starts at a byte offset of the text, and goes to its end.
    pub fn new(text: &'a str, offset: usize) -> Parsed<Self> {
        Ok(Self { text, tokens: Rc::new(lexer::tokens(text, offset)?), at: 0, rust: None })
    }

    /// Has the Rust in the text parsed, which is otherwise skimmed.
    #[must_use]
    pub fn with_rust(self, rust: &'a dyn RustReader) -> Self {
        Self { rust: Some(rust), ..self }
    }

    pub(super) fn rust(&self) -> Option<&'a dyn RustReader> {
        self.rust
    }

    /// Whether no token is left.
    pub fn at_end(&self) -> bool {
        self.at >= self.tokens.len()
    }

    /// The kind of the next token.
    pub fn kind(&self) -> Option<TokenKind> {
        self.tokens.get(self.at).map(|token| token.kind)
    }

    /// The text of the token this far ahead, which is empty past the end.
    pub fn peek(&self, ahead: usize) -> &'a str {
        self.tokens.get(self.at + ahead).map_or("", |token| &self.text[token.span.range()])
    }

    /// The place of the next token, or at the end that of the last one.
    pub fn span(&self) -> Span {
        self.tokens.get(self.at).map_or_else(|| self.previous(), |token| token.span)
    }

    /// The place of the token that was read last.
    pub fn previous(&self) -> Span {
        let end = Span { start: self.text.len(), end: self.text.len() };
        self.at.checked_sub(1).map_or(end, |last| self.tokens[last].span)
    }

    /// Steps over a token, or over brackets with all that is in them.
    pub fn skip(&mut self) -> Span {
        let first = self.span();
        self.at = match self.kind() {
            Some(TokenKind::Open(close)) => close + 1,
            Some(_) => self.at + 1,
            None => self.at,
        };
        first.to(self.previous())
    }

    /// Reads the next token if it is this one.
    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.peek(0) == token;
        self.at += usize::from(found);
        found
    }

    /// Reads the next token, which must be this one.
    pub fn expect(&mut self, token: &str) -> Parsed<Span> {
        if self.eat(token) { Ok(self.previous()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    /// The error that the next token is not what was wanted.
    pub fn expected(&self, wanted: &str) -> Box<Diagnostic> {
        let found = match self.peek(0) {
            "" => "the end of the grammar".to_string(),
            "\"" | "'" => format!("`{}`", self.peek(0)),
            token => format!("`{}`", token.chars().take(SHOWN).flat_map(visible).collect::<String>()),
        };
        error(self.span(), format!("expected {wanted}, found {found}"))
    }

    /// Reads a word.
    pub fn name(&mut self, wanted: &str) -> Parsed<Name> {
        if self.kind() != Some(TokenKind::Word) {
            return Err(self.expected(wanted));
        }
        let text = self.peek(0);
        Ok(Name { text: text.strip_prefix("r#").unwrap_or(text).to_string(), span: self.skip() })
    }

    /// Reads a string and gives its value.
    pub fn string(&mut self, wanted: &str) -> Parsed<Name> {
        if self.kind() != Some(TokenKind::String) {
            return Err(self.expected(wanted));
        }
        let token = self.peek(0);
        let value = match token.strip_prefix('r').map(|raw| raw.trim_matches('#')) {
            Some(quoted) => Some(quoted[1..quoted.len() - 1].into()),
            None => unquote(token),
        };
        let value =
            value.ok_or_else(|| error(self.span(), "this string has a prefix or an escape that is not known"))?;
        Ok(Name { text: value.into_owned(), span: self.skip() })
    }

    /// Reads `(item, item)`.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect("(")?;
        let mut items = Vec::new();
        while !self.eat(")") {
            items.push(item(self)?);
            if !self.eat(",") && self.peek(0) != ")" {
                return Err(self.expected("`,` or `)`"));
            }
        }
        Ok(items)
    }
}

fn visible(c: char) -> Vec<char> {
    if c.is_control() { c.escape_default().collect() } else { vec![c] }
}
