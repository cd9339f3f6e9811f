//! Cuts a stream into items (graphs or sentences), holding only the current one in memory.

use std::io;

use super::decode::Source;
use super::encoding::leading_mark;
use super::item::Item;
use super::place::Place;
use super::splitter::{Splitter, Step};

/// The longest text of one graph or sentence.
const MAX_ITEM: usize = 2 << 30;

/// An item of this length takes the buffer with it, where a copy would double the memory.
const LARGE_ITEM: usize = 1 << 20;

/// A splitter that asks for more than this is given twice as much, so that long tokens are rescanned rarely.
const LONG_TOKEN: usize = 4 << 10;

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
        let bytes = if range.start == 0 && range.len() > LARGE_ITEM.max(self.buffer.len() / 2) {
            let rest = self.buffer.split_off(range.end);
            self.start = 0;
            self.scanned = 0;
            std::mem::replace(&mut self.buffer, rest)
        } else {
            self.buffer[range].to_vec()
        };
        Some(Item::new(bytes, place, self.source.knows_encoding()))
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
