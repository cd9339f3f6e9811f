//! Reads graph text.

use super::name::{is_word, unescape};
use super::{Name, TextError};
use crate::{NodeId, names::Interner};
use alloc::{borrow::Cow, format, string::String, vec::Vec};

/// A byte offset, and what is wrong there.
type Fault = (usize, String);

/// Reads one graph after another from a text.
#[derive(Debug)]
pub struct Reader<'a> {
    text: &'a str,
    at: usize,
    /// The offset, line and column of the last error, so that many errors still take linear time.
    located: (usize, usize, usize),
    nodes: Vec<NodeId>,
}

impl<'a> Reader<'a> {
    /// Starts at the beginning of the text.
    pub fn new(text: &'a str) -> Self {
        Self { text: text.strip_prefix('\u{feff}').unwrap_or(text), at: 0, located: (0, 1, 1), nodes: Vec::new() }
    }

    /// Whether nothing but white space and comments is left.
    pub fn at_end(&mut self) -> bool {
        self.peek().is_none()
    }

    /// Checks that no further graph follows.
    pub fn finish(&mut self) -> Result<(), TextError> {
        if self.at_end() {
            return Ok(());
        }
        Err(self.locate((self.at, "a second graph begins here, but only one was expected".into())))
    }

    /// Reads up to and including the next `;`, even after an error. `edge` gets each label with its nodes,
    /// and may refuse it with a message.
    pub fn graph(
        &mut self,
        names: &mut Interner,
        edge: impl FnMut(&str, &[NodeId]) -> Result<(), String>,
    ) -> Result<(), TextError> {
        self.elements(names, edge).map_err(|fault| {
            self.skip_graph();
            self.locate(fault)
        })
    }

    fn elements(
        &mut self,
        names: &mut Interner,
        mut edge: impl FnMut(&str, &[NodeId]) -> Result<(), String>,
    ) -> Result<(), Fault> {
        while !self.at_end() && !self.eat(';') {
            let start = self.at;
            let name = self.name("an edge or a node")?;
            if self.eat('(') {
                self.ports(names)?;
                edge(&name, &self.nodes).map_err(|message| (start, message))?;
            } else {
                names.intern(&name);
            }
            self.eat(',');
        }
        Ok(())
    }

    /// Reads the nodes after an opening bracket, and the closing one.
    fn ports(&mut self, names: &mut Interner) -> Result<(), Fault> {
        let open = self.at - 1;
        self.nodes.clear();
        while !self.eat(')') {
            if matches!(self.peek(), None | Some(';')) {
                return Err((open, "this `(` is never closed".into()));
            }
            let name = self.name("a node")?;
            self.nodes.push(NodeId(names.intern(&name)));
            if !self.eat(',') && !matches!(self.peek(), None | Some(')' | ';')) {
                return Err(self.expected("`,` or `)`"));
            }
        }
        Ok(())
    }

    fn name(&mut self, wanted: &str) -> Result<Cow<'a, str>, Fault> {
        let (start, word) = (self.at, self.word());
        if !word.is_empty() {
            self.at += word.len();
            return Ok(Cow::Borrowed(word));
        }
        if !self.rest().starts_with('"') {
            return Err(self.expected(wanted));
        }
        let body = self.string().ok_or_else(|| (start, String::from("this quote is not closed on its line")))?;
        unescape(body).map_err(|offset| (start + 1 + offset, "unknown escape: write `\\\\` for a backslash".into()))
    }

    /// Steps over a string and gives its body. Steps over the quote alone if it is not closed.
    fn string(&mut self) -> Option<&'a str> {
        self.at += 1;
        let (rest, mut escaped) = (self.rest(), false);
        let end = rest.bytes().position(|byte| {
            let ends = matches!(byte, b'\n' | b'\r') || (byte == b'"' && !escaped);
            escaped = byte == b'\\' && !escaped;
            ends
        });
        let end = end.filter(|&end| rest.as_bytes()[end] == b'"')?;
        self.at += end + 1;
        Some(&rest[..end])
    }

    fn skip_graph(&mut self) {
        while let Some(c) = self.peek() {
            if c == '"' {
                self.string();
                continue;
            }
            self.at += c.len_utf8();
            match c {
                ';' => return,
                // Not to be scanned again as the start of a string.
                '\\' if self.rest().starts_with('"') => self.at += 1,
                _ => {}
            }
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn word(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|c| !is_word(c)).unwrap_or(rest.len())]
    }

    /// Skips white space and comments, and gives the character after them.
    fn peek(&mut self) -> Option<char> {
        loop {
            let rest = self.rest();
            let c = rest.chars().next()?;
            if c.is_whitespace() || c == '\u{feff}' {
                self.at += c.len_utf8();
            } else if c == '#' || rest.starts_with("//") {
                self.at += rest.find(['\n', '\r']).unwrap_or(rest.len());
            } else {
                return Some(c);
            }
        }
    }

    fn eat(&mut self, punctuation: char) -> bool {
        let found = self.peek() == Some(punctuation);
        self.at += usize::from(found);
        found
    }

    fn expected(&self, wanted: &str) -> Fault {
        let message = match (self.word(), self.rest().chars().next()) {
            (_, None) => format!("expected {wanted}, found the end of the text"),
            ("", Some(c @ ('(' | ')' | ',' | '"'))) => format!("expected {wanted}, found `{c}`"),
            ("", Some(c)) => {
                format!("expected {wanted}, found `{}`; a name with it needs straight double quotes", c.escape_debug())
            }
            (word, _) => format!("expected {wanted}, found `{}`", Name(word)),
        };
        (self.at, message)
    }

    fn locate(&mut self, (offset, message): Fault) -> TextError {
        let (from, mut line, mut column) = self.located;
        for (at, c) in self.text[from..offset].char_indices() {
            let breaks = c == '\n' || (c == '\r' && !self.text[from + at..].starts_with("\r\n"));
            (line, column) = if breaks { (line + 1, 1) } else { (line, column + 1) };
        }
        self.located = (offset, line, column);
        TextError { line, column, message }
    }
}
