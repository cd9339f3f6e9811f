//! Cuts a stream into items (graphs or sentences), holding only the current one in memory.

use std::io;

use super::decode::{leading_mark, validate};
use super::{Malformed, Place, Source};

/// The longest text of one graph or sentence.
const MAX_ITEM: usize = 2 << 30;

/// A splitter that asks for more than this is given twice as much, so that long tokens are rescanned rarely.
const LONG_TOKEN: usize = 4 << 10;

/// What a [`Splitter`] makes of the text before it. Each length is above 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// White space or a comment, which alone makes no item.
    Blank(usize),
    /// A part of an item.
    Text(usize),
    /// The last part of an item.
    Last(usize),
    /// The item has ended, and this text belongs to the next.
    Next,
    /// More text is needed to tell. The splitter has not changed its state.
    More,
}

/// Knows just enough of a format to see where its items end, also after a malformed one.
pub trait Splitter: Send {
    /// Looks at the beginning of `text`, which is not empty. If the file has `ended`, the answer is not `More`.
    fn step(&mut self, text: &[u8], ended: bool) -> Step;
}

/// The text of one graph or sentence.
#[derive(Debug)]
pub struct Item {
    bytes: Vec<u8>,
    /// Where it begins in its file.
    pub place: Place,
}

impl Item {
    /// The item that stands for a file with nothing in it.
    pub fn empty() -> Item {
        Item { bytes: Vec::new(), place: Place::START }
    }

    pub fn text(&self) -> Result<&str, Malformed> {
        validate(&self.bytes)
    }

    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    /// The place in the file of a byte of the item.
    pub fn place_of(&self, offset: usize) -> Place {
        self.place.after(&self.bytes[..offset.min(self.bytes.len())])
    }
}

/// The items of a [`Source`].
pub struct Items {
    source: Source,
    buffer: Vec<u8>,
    /// Where the current item begins in the buffer, and in the file.
    start: usize,
    place: Place,
    /// How far the splitter has come.
    scanned: usize,
    ended: bool,
}

impl Items {
    pub fn new(source: Source) -> Items {
        Items { source, buffer: Vec::new(), start: 0, place: Place::START, scanned: 0, ended: false }
    }

    /// How many bytes of the file, as it is stored, have been read.
    pub fn consumed(&self) -> u64 {
        self.source.consumed()
    }

    /// Skips what `splitter` calls blank, then reads ahead until `decide`, which is given the text and whether that
    /// is all, has an answer.
    pub fn inspect<T>(
        &mut self,
        splitter: &mut dyn Splitter,
        decide: impl Fn(&[u8], bool) -> Option<T>,
    ) -> io::Result<Option<T>> {
        loop {
            match self.step(splitter) {
                Step::Blank(length) => self.pass_blank(length),
                Step::More if self.ended => return Ok(None),
                Step::More => self.refill()?,
                _ => match decide(&self.buffer[self.start..], self.ended) {
                    None if !self.ended => self.refill()?,
                    answer => return Ok(answer),
                },
            }
        }
    }

    /// The next item. `before_read` is called before each read, which may have to wait.
    pub fn next(&mut self, splitter: &mut dyn Splitter, before_read: &mut dyn FnMut()) -> io::Result<Option<Item>> {
        loop {
            match self.step(splitter) {
                Step::Blank(length) => self.pass_blank(length),
                Step::Text(length) => self.scanned += length,
                Step::Last(length) => {
                    self.scanned += length;
                    return Ok(self.take());
                }
                Step::Next if self.scanned > self.start => return Ok(self.take()),
                Step::Next => {}
                Step::More if self.ended => return Ok(self.take()),
                Step::More => {
                    before_read();
                    self.refill()?;
                }
            }
        }
    }

    fn step(&mut self, splitter: &mut dyn Splitter) -> Step {
        // Files that were joined with `cat` have a byte-order mark before any of their items.
        while self.scanned == self.start && leading_mark(&self.buffer[self.start..]) > 0 {
            self.start += leading_mark(&self.buffer[self.start..]);
            self.scanned = self.start;
        }
        match &self.buffer[self.scanned..] {
            [] => Step::More,
            [0xEF] | [0xEF, 0xBB] if !self.ended => Step::More,
            text => splitter.step(text, self.ended),
        }
    }

    fn pass_blank(&mut self, length: usize) {
        let between_items = self.scanned == self.start;
        self.scanned += length;
        if between_items {
            self.advance();
        }
    }

    fn advance(&mut self) {
        self.place = self.place.after(&self.buffer[self.start..self.scanned]);
        self.start = self.scanned;
    }

    fn take(&mut self) -> Option<Item> {
        let range = self.start..self.scanned;
        let place = self.place;
        if range.is_empty() {
            return None;
        }
        self.advance();
        // A large item takes the buffer with it, where a copy would double the memory.
        if range.start == 0 && range.len() > (1 << 20).max(self.buffer.len() / 2) {
            let rest = self.buffer.split_off(range.end);
            self.start = 0;
            self.scanned = 0;
            return Some(Item { bytes: std::mem::replace(&mut self.buffer, rest), place });
        }
        Some(Item { bytes: self.buffer[range].to_vec(), place })
    }

    fn refill(&mut self) -> io::Result<()> {
        self.buffer.drain(..self.start);
        self.scanned -= self.start;
        self.start = 0;
        let pending = self.buffer.len() - self.scanned;
        let wanted = self.buffer.len() + if pending > LONG_TOKEN { pending } else { 1 };
        while !self.ended && self.buffer.len() < wanted {
            if self.buffer.len() > MAX_ITEM {
                let line = self.place.line;
                let limit = MAX_ITEM >> 30;
                let message = format!("the graph or sentence at line {line} is longer than the limit of {limit} GiB");
                return Err(io::Error::other(message));
            }
            self.ended = !self.source.fill(&mut self.buffer)?;
        }
        Ok(())
    }
}

/// One item a line, with its line end.
pub struct Lines {
    /// Whether lines that begin with `#` are skipped.
    pub skip_comments: bool,
    /// Whether lines of white space are skipped.
    pub skip_blank: bool,
}

impl Splitter for Lines {
    fn step(&mut self, text: &[u8], ended: bool) -> Step {
        let Some(length) = line_length(text, ended) else { return Step::More };
        let whole = text.len().min(length + 1);
        match text[..length].trim_ascii_start().first() {
            None if self.skip_blank => Step::Blank(whole),
            Some(b'#') if self.skip_comments => Step::Blank(whole),
            _ => Step::Last(whole),
        }
    }
}

/// The length of the first line without its end, if that has been read.
pub fn line_length(text: &[u8], ended: bool) -> Option<usize> {
    memchr::memchr(b'\n', text).or(ended.then_some(text.len()))
}

/// The length of the quoted string that `text` begins with, or as the error that of the line on which it is not
/// closed. `None` if more text is needed to tell.
pub fn string_length(text: &[u8], ended: bool) -> Option<Result<usize, usize>> {
    let mut escaped = false;
    for (at, &byte) in text.iter().enumerate().skip(1) {
        match byte {
            b'\n' => return Some(Err(at)),
            b'"' if !escaped => return Some(Ok(at + 1)),
            _ => escaped = byte == b'\\' && !escaped,
        }
    }
    ended.then_some(Err(text.len()))
}
