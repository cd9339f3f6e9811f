//! Reads graph text.
//!
//! Edges are collected in batches before their nodes are numbered, so that the lookups of many names overlap.

use super::error::TextError;
use super::name::{Name, ascii_word_end, unescape, word_length};
use crate::ids::NodeId;
use crate::names::{BATCH, Interner};
use alloc::{borrow::Cow, format, string::String, vec::Vec};
use core::ops::Range;

/// A byte offset, and what is wrong there.
type Fault = (usize, String);

/// Reads one graph after another from a text.
#[derive(Debug)]
pub struct Reader<'a> {
    text: &'a str,
    at: usize,
    /// The offset, line and column of the last error, so that many errors still take linear time.
    located: (usize, usize, usize),
    /// The names of the nodes in the batch, as often as they are written.
    mentions: Vec<Cow<'a, str>>,
    edges: Vec<Written<'a>>,
    /// The node of each mention.
    nodes: Vec<NodeId>,
}

/// An edge of the batch.
#[derive(Debug)]
struct Written<'a> {
    offset: usize,
    label: Cow<'a, str>,
    mentions: Range<usize>,
}

impl<'a> Reader<'a> {
    /// Starts at the beginning of the text.
    pub fn new(text: &'a str) -> Self {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        Self { text, at: 0, located: (0, 1, 1), mentions: Vec::new(), edges: Vec::new(), nodes: Vec::new() }
    }

    /// Whether nothing but white space and comments is left.
    pub fn at_end(&mut self) -> bool {
        self.peek().is_none()
    }

    /// Checks that no further graph follows.
    pub fn finish(&mut self) -> Result<(), TextError> {
        self.nothing_left().map_err(|fault| self.locate(fault))
    }

    /// Passes the `;` after [`elements`](Self::elements), and checks that no further graph follows.
    pub fn close(&mut self) -> Result<(), Fault> {
        self.eat(b';');
        self.nothing_left()
    }

    fn nothing_left(&mut self) -> Result<(), Fault> {
        if self.at_end() {
            Ok(())
        } else {
            Err((self.at, "a second graph begins here, but only one was expected".into()))
        }
    }

    /// Reads up to and including the next `;`, even after an error. `edge` gets each label with its nodes,
    /// and may refuse it with a message.
    pub fn graph(
        &mut self,
        names: &mut Interner,
        mut edge: impl FnMut(&str, &[NodeId]) -> Result<(), String>,
    ) -> Result<(), TextError> {
        let result = self.elements(names, |_, label, nodes| edge(label, nodes));
        self.skip_graph();
        result.map_err(|fault| self.locate(fault))
    }

    /// Reads up to the next `;` or the first fault. `edge` also gets the offset of each edge.
    pub fn elements(
        &mut self,
        names: &mut Interner,
        mut edge: impl FnMut(usize, &str, &[NodeId]) -> Result<(), String>,
    ) -> Result<(), Fault> {
        loop {
            // The edges before a fault are handed over first, so that the earliest mistake is the one reported.
            let more = self.batch();
            self.nodes.clear();
            names.intern_all(&self.mentions, |number| self.nodes.push(NodeId(number)));
            self.mentions.clear();
            for Written { offset, label, mentions } in self.edges.drain(..) {
                edge(offset, &label, &self.nodes[mentions]).map_err(|message| (offset, message))?;
            }
            if !more? {
                return Ok(());
            }
        }
    }

    /// Reads a batch, and says whether the graph may go on after it.
    fn batch(&mut self) -> Result<bool, Fault> {
        while self.mentions.len() < BATCH {
            if matches!(self.peek(), None | Some(b';')) {
                return Ok(false);
            }
            let offset = self.at;
            let name = self.name("an edge or a node")?;
            if self.eat(b'(') {
                let first = self.mentions.len();
                self.ports()?;
                self.edges.push(Written { offset, label: name, mentions: first..self.mentions.len() });
            } else {
                self.mentions.push(name);
            }
            self.eat(b',');
        }
        Ok(true)
    }

    /// Reads the nodes after an opening bracket, and the closing one.
    #[inline]
    fn ports(&mut self) -> Result<(), Fault> {
        let open = self.at - 1;
        if self.plain_ports() {
            return Ok(());
        }
        while !self.eat(b')') {
            if matches!(self.peek(), None | Some(b';')) {
                return Err((open, "this `(` is never closed".into()));
            }
            let name = self.name("a node")?;
            self.mentions.push(name);
            if !self.eat(b',') && !matches!(self.peek(), None | Some(b')' | b';')) {
                return Err(self.expected("`,` or `)`"));
            }
        }
        Ok(())
    }

    /// Reads as many nodes as are written in the way that programs print them: ASCII words, with `, ` or `,` between.
    /// Says whether the closing bracket came next.
    #[inline(always)]
    fn plain_ports(&mut self) -> bool {
        let text = self.text;
        loop {
            let end = ascii_word_end(text.as_bytes(), self.at);
            let (gap, is_last) = match text.as_bytes()[end..] {
                _ if end == self.at => return false,
                [b')', ..] => (1, true),
                [b',', b' ', ..] => (2, false),
                [b',', ..] => (1, false),
                _ => return false,
            };
            self.mentions.push(Cow::Borrowed(&text[self.at..end]));
            self.at = end + gap;
            if is_last {
                return true;
            }
        }
    }

    #[inline(always)]
    fn name(&mut self, wanted: &str) -> Result<Cow<'a, str>, Fault> {
        let word = self.word();
        self.at += word.len();
        if word.is_empty() { self.quoted_name(wanted) } else { Ok(Cow::Borrowed(word)) }
    }

    fn quoted_name(&mut self, wanted: &str) -> Result<Cow<'a, str>, Fault> {
        let start = self.at;
        if !self.rest().starts_with('"') {
            return Err(self.expected(wanted));
        }
        let body = self.string().ok_or_else(|| (start, String::from("this quote is not closed on its line")))?;
        unescape(body).map_err(|offset| (start + 1 + offset, "unknown escape: write `\\\\` for a backslash".into()))
    }

    /// Steps over a string and gives its body. Steps over the quote alone if it is not closed.
    fn string(&mut self) -> Option<&'a str> {
        self.at += 1;
        let rest = self.rest();
        let mut escaped = false;
        let end = rest.bytes().position(|byte| {
            let ends = matches!(byte, b'\n' | b'\r') || (byte == b'"' && !escaped);
            escaped = byte == b'\\' && !escaped;
            ends
        });
        let end = end.filter(|&end| rest.as_bytes()[end] == b'"')?;
        self.at += end + 1;
        Some(&rest[..end])
    }

    /// Goes past the next `;`.
    fn skip_graph(&mut self) {
        while let Some(c) = self.skip_blanks() {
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

    #[inline]
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    #[inline(always)]
    fn word(&self) -> &'a str {
        let rest = self.rest();
        &rest[..word_length(rest)]
    }

    /// Skips white space and comments, and gives the byte after them.
    #[inline(always)]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b' ' | b'\n' => self.at += 1,
                byte if byte.is_ascii_graphic() && byte != b'#' && byte != b'/' => return Some(byte),
                _ => return self.skip_blanks().map(|_| self.text.as_bytes()[self.at]),
            }
        }
    }

    /// Skips white space of any script and comments, and gives the character after them.
    fn skip_blanks(&mut self) -> Option<char> {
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

    #[inline(always)]
    fn eat(&mut self, punctuation: u8) -> bool {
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
