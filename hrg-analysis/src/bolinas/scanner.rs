//! The words of Bolinas's files. What ends a word depends on its place, so the readers ask for what they expect,
//! and there is no list of tokens. To look ahead they clone the scanner.

use crate::diagnostic::Kind;
use crate::{Diagnostic, Span};

pub(super) type Read<T> = Result<T, Box<Diagnostic>>;

pub(super) fn error<T>(span: Span, message: impl Into<String>) -> Read<T> {
    Err(Box::new(Diagnostic::new(Kind::Syntax, span, message)))
}

#[derive(Clone)]
pub(super) struct Scanner<'a> {
    text: &'a str,
    /// The offset of the next character.
    pub at: usize,
}

/// Whether a character ends any word.
pub(super) fn ends_word(c: char) -> bool {
    c.is_whitespace() || c.is_control() || "(),;|#\"\u{feff}".contains(c)
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    pub fn take_until(&mut self, stop: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(stop).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    /// Skips white space and comments, and gives what comes next.
    pub fn next_mark(&mut self) -> Option<char> {
        loop {
            self.take_until(|c| !c.is_whitespace() && c != '\u{feff}');
            if !self.eat("#") {
                return self.peek();
            }
            self.take_until(|c| c == '\n' || c == '\r');
        }
    }

    pub fn since(&self, start: usize) -> Span {
        Span { start, end: self.at }
    }

    /// The error that the next character is not what is `expected`.
    pub fn unexpected<T>(&self, expected: &str) -> Read<T> {
        let span = Span { start: self.at, end: self.at + self.peek().map_or(0, char::len_utf8) };
        match self.peek() {
            Some(',') => {
                error(span, "unexpected `,`: nodes are separated by spaces, and a label with a comma needs quotes")
            }
            Some(')') => error(span, "this `)` closes nothing"),
            Some(c) if c.is_control() => error(span, format!("expected {expected}, found `{}`", c.escape_default())),
            Some(c) => error(span, format!("expected {expected}, found `{c}`")),
            None => error(span, format!("expected {expected}, found the end of the text")),
        }
    }

    /// A string in double quotes, in which a backslash keeps the next character, if one comes next.
    pub fn quoted(&mut self) -> Read<Option<String>> {
        let start = self.at;
        if !self.eat("\"") {
            return Ok(None);
        }
        let mut text = String::new();
        loop {
            text += self.take_until(|c| "\"\\\n\r".contains(c));
            if self.eat("\"") {
                return Ok(Some(text));
            }
            let escaped = if self.eat("\\") { self.peek().filter(|c| !"\n\r".contains(*c)) } else { None };
            let Some(c) = escaped else { return error(self.since(start), "this quote is not closed on its line") };
            text.push(c);
            self.at += c.len_utf8();
        }
    }

    /// Refuses anything that is stuck to the end of a word.
    pub fn end_word(&self) -> Read<()> {
        if self.peek().is_none_or(|c| ends_word(c) && c != '"') {
            Ok(())
        } else {
            self.unexpected("a space or a bracket")
        }
    }
}
