//! The formats of inputs: how each is recognised, split into graphs and read.

mod bolinas;
mod dot;
mod penman;
mod text;

use std::io;

use clap::ValueEnum;
use hrg::dynamic::Graph;

use crate::input::{Item, Items, Lines, Malformed, Source, Splitter};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[value(alias = "graph-text")]
    Text,
    Dot,
    #[value(alias = "amr")]
    Penman,
    Bolinas,
    Sentences,
}

/// The graphs or sentences of one file.
pub struct Stream {
    pub format: Format,
    items: Items,
    splitter: Box<dyn Splitter>,
    begun: bool,
}

impl Stream {
    /// Unless the format is `named`, the content decides, and `likely` where that fits several.
    pub fn new(source: Source, named: Option<Format>, likely: Format) -> io::Result<Stream> {
        let mut items = Items::new(source);
        let format = match named {
            Some(format) => format,
            None if likely == Format::Sentences => likely,
            None => items
                .inspect(&mut text::Graphs::default(), |text, ended| recognize(text, ended, likely))?
                .unwrap_or(Format::Text),
        };
        let splitter: Box<dyn Splitter> = match format {
            Format::Text => Box::new(text::Graphs::default()),
            Format::Dot => Box::new(dot::Graphs::default()),
            Format::Penman => Box::new(penman::Graphs::default()),
            Format::Bolinas => Box::new(Lines { skip_comments: true, skip_blank: true }),
            Format::Sentences => Box::new(Lines { skip_comments: false, skip_blank: true }),
        };
        Ok(Stream { format, items, splitter, begun: false })
    }

    /// The next graph or sentence. `before_read` is called before each read, which may have to wait.
    pub fn next(&mut self, before_read: &mut dyn FnMut()) -> io::Result<Option<Item>> {
        let first = !std::mem::replace(&mut self.begun, true);
        match self.items.next(&mut *self.splitter, before_read)? {
            None if first && self.format == Format::Text => Ok(Some(Item::empty())),
            None if first && self.format == Format::Sentences => Err(io::Error::other("it holds no sentence")),
            None if first => Err(io::Error::other("it holds no graph")),
            item => Ok(item),
        }
    }

    /// How many bytes of the file, as it is stored, have been read.
    pub fn consumed(&self) -> u64 {
        self.items.consumed()
    }
}

/// Reads one graph. With `top`, a PENMAN graph's first variable gets the edge `top`.
pub fn read_graph(text: &str, format: Format, top: bool) -> Result<Graph, Malformed> {
    match format {
        Format::Text => text::read(text),
        Format::Dot => dot::read(text),
        Format::Penman => penman::read(text, top),
        Format::Bolinas => bolinas::read(text),
        Format::Sentences => Err(Malformed::new(0, "a graph is needed here, but the format is `sentences`")),
    }
}

/// The format of a text that begins with neither a blank nor a line comment. `None` if more is needed to tell.
fn recognize(text: &[u8], ended: bool, likely: Format) -> Option<Format> {
    if text.starts_with(b"(") {
        let is_penman = penman::begins_graph(text, ended)?.unwrap_or(likely != Format::Bolinas);
        return Some(if is_penman { Format::Penman } else { Format::Bolinas });
    }
    Some(if text.starts_with(b"/*") || dot::begins_graph(text, ended)? { Format::Dot } else { Format::Text })
}

/// The length of the white space character that `text` begins with, or 0. `None` if more is needed to tell.
/// Text from the web has no-break spaces, and joined files have byte-order marks.
fn space_length(text: &[u8], ended: bool) -> Option<usize> {
    let length = match text[0] {
        b' ' | b'\t'..=b'\r' => return Some(1),
        0xC2 => 2,
        0xE1..=0xE3 | 0xEF => 3,
        _ => return Some(0),
    };
    let Some(bytes) = text.get(..length) else { return ended.then_some(0) };
    let is_space =
        str::from_utf8(bytes).is_ok_and(|text| text.starts_with(|c: char| c.is_whitespace() || c == '\u{FEFF}'));
    Some(if is_space { length } else { 0 })
}
