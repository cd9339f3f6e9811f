//! Places in a file.

use std::fmt;

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// The line.
    pub line: u64,
    /// The column.
    pub column: u64,
}

impl Place {
    /// The beginning of a file.
    pub const START: Place = Place { line: 1, column: 1 };

    /// The place just past `text`, if it begins here.
    pub fn after(self, text: &[u8]) -> Place {
        let characters = |bytes: &[u8]| bytes.iter().filter(|&&byte| !continues(byte)).count() as u64;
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

/// Whether a byte of UTF-8 is not the first of its character.
fn continues(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// What it takes to find the place of an offset in an item, once its text is gone.
#[derive(Debug)]
pub struct Places {
    start: Place,
    /// The offset of each `\n`.
    line_ends: Vec<u32>,
    /// The offset of each byte that takes no column.
    continuations: Vec<u32>,
}

impl Places {
    pub fn new(start: Place, text: &[u8]) -> Places {
        let line_ends = memchr::memchr_iter(b'\n', text).map(|offset| offset as u32).collect();
        let unusual = if text.is_ascii() { &[] } else { text };
        let continuations = (0..).zip(unusual).filter(|&(_, &byte)| continues(byte)).map(|(offset, _)| offset);
        Places { start, line_ends, continuations: continuations.collect() }
    }

    pub fn of(&self, offset: usize) -> Place {
        let before = |offsets: &[u32], offset: usize| offsets.partition_point(|&other| (other as usize) < offset);
        let lines = before(&self.line_ends, offset);
        let line_start = lines.checked_sub(1).map_or(0, |last| self.line_ends[last] as usize + 1);
        let continuing = before(&self.continuations, offset) - before(&self.continuations, line_start);
        let first_column = if lines == 0 { self.start.column } else { 1 };
        Place { line: self.start.line + lines as u64, column: first_column + (offset - line_start - continuing) as u64 }
    }
}
