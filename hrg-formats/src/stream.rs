//! A file as a stream of items, each of which can be read on its own, on any thread.

use std::io;

use crate::format::Format;
use crate::input::{Item, Items, Lines, Source, Splitter, Whole};
use crate::recognize::{BlankLines, promised_by, recognize};
use crate::{dot, json, penman, text};

/// The graphs or sentences of one file.
pub struct Stream {
    format: Option<Format>,
    items: Items,
    splitter: Box<dyn Splitter>,
    begun: bool,
}

impl Stream {
    /// Unless the format is `named`, the content decides, and `likely` where that fits several.
    pub fn graphs(source: Source, named: Option<Format>, likely: Format) -> io::Result<Stream> {
        let promised = promised_by(source.extension());
        let likely = promised.filter(|&format| format == Format::Csv).unwrap_or(likely);
        let mut items = Items::new(source);
        let format = match named {
            Some(format) => format,
            None => {
                let recognized = items.inspect(&mut BlankLines, |text, ended| recognize(text, ended, likely))?;
                recognized.or(promised).unwrap_or(Format::Text)
            }
        };
        let splitter: Box<dyn Splitter> = match format {
            Format::Text => Box::new(text::Graphs::default()),
            Format::Dot => Box::new(dot::Graphs::default()),
            Format::Penman => Box::new(penman::Graphs::default()),
            Format::Bolinas => Box::new(Lines { skip_comments: true }),
            Format::Json => Box::new(json::Graphs::default()),
            Format::Bpmn | Format::GraphMl | Format::Csv => Box::new(Whole),
        };
        Ok(Stream { format: Some(format), items, splitter, begun: false })
    }

    /// One sentence a line.
    pub fn sentences(source: Source) -> Stream {
        let splitter = Box::new(Lines { skip_comments: false });
        Stream { format: None, items: Items::new(source), splitter, begun: false }
    }

    /// The format of its graphs. Sentences have none.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    /// The next item. `before_read` is called before each read, which may have to wait.
    pub fn next(&mut self, before_read: &mut dyn FnMut()) -> io::Result<Option<Item>> {
        let first = !std::mem::replace(&mut self.begun, true);
        match (self.items.next(&mut *self.splitter, before_read)?, self.format) {
            (None, Some(Format::Text)) if first => Ok(Some(Item::empty())),
            (None, Some(_)) if first => Err(io::Error::other("it holds no graph")),
            (None, None) if first => Err(io::Error::other("it holds no sentence")),
            (item, _) => Ok(item),
        }
    }

    /// How many bytes of the file, as it is stored, have been read.
    pub fn consumed(&self) -> u64 {
        self.items.consumed()
    }
}
