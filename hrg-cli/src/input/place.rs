//! Places in a file, and errors that have one.

use std::fmt;

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub line: u64,
    pub column: u64,
}

impl Place {
    /// The beginning of a file.
    pub const START: Place = Place { line: 1, column: 1 };

    /// The place just past `text`, if it begins here.
    pub fn after(self, text: &[u8]) -> Place {
        let characters = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u64;
        match memchr::memrchr(b'\n', text) {
            Some(last) => Place {
                line: self.line + memchr::memchr_iter(b'\n', text).count() as u64,
                column: 1 + characters(&text[last + 1..]),
            },
            None => Place { line: self.line, column: self.column + characters(text) },
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Why a piece of text cannot be read.
#[derive(Debug, PartialEq, Eq)]
pub struct Malformed {
    /// The byte of the piece at which the fault lies.
    pub offset: usize,
    pub message: String,
}

impl Malformed {
    pub fn new(offset: usize, message: impl Into<String>) -> Malformed {
        Malformed { offset, message: message.into() }
    }

    /// The error for finding the token `found` instead of `expected`. Long tokens are cut short.
    pub fn expected(offset: usize, expected: &str, found: &str) -> Malformed {
        let visible = |c: char| if c.is_control() { c.escape_default().collect() } else { String::from(c) };
        let shown: String = found.chars().take(40).map(visible).collect();
        let rest = if found.chars().nth(40).is_some() { "…" } else { "" };
        match found {
            "" => Malformed::new(offset, format!("expected {expected}, but the graph ends here")),
            _ => Malformed::new(offset, format!("expected {expected}, found `{shown}{rest}`")),
        }
    }
}
