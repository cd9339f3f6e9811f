//! Opens what the arguments name, and reads the graphs or the sentence of each item.

use std::io;
use std::path::Path;
use std::sync::Arc;

use hrg_formats::input::{Encoding, Item, Malformed, Place, Source};
use hrg_formats::{Document, Format, Stream, Unreadable};

use crate::args::{InputFormat, Reading};

/// One graph or sentence.
#[derive(Clone, Copy)]
pub enum Unit<'a> {
    Graph(&'a Document),
    Sentence(&'a str),
}

impl<'a> Unit<'a> {
    /// The graph of a file that was opened for graphs.
    pub fn graph(self) -> &'a Document {
        let Unit::Graph(document) = self else { unreachable!("`open` gives graphs to whoever expects them") };
        document
    }

    /// The graph, unless this is a sentence.
    pub fn document(self) -> Option<&'a Document> {
        if let Unit::Graph(document) = self { Some(document) } else { None }
    }

    /// The sentence of a file that was opened for sentences.
    pub fn sentence(self) -> &'a str {
        let Unit::Sentence(text) = self else { unreachable!("`open` gives sentences to whoever expects them") };
        text
    }

    /// Lines for standard error.
    pub fn warnings(self) -> impl Iterator<Item = String> {
        let warnings = if let Unit::Graph(document) = self { document.warnings() } else { &[] };
        warnings.iter().map(|warning| format!("warning: {warning}"))
    }
}

/// Where a graph or sentence begins, and what it is called.
#[derive(Clone, Copy)]
pub struct Origin<'a> {
    pub file: &'a str,
    pub line: u64,
    pub name: Option<&'a str>,
}

/// Why a graph or sentence cannot be read.
#[derive(Clone, Copy)]
pub struct Fault<'a> {
    pub place: Place,
    pub message: &'a str,
}

/// What messages call a file.
pub fn file_name(path: &Path) -> String {
    if path.as_os_str() == "-" { "<stdin>".to_owned() } else { path.display().to_string() }
}

fn source(path: &Path, encoding: Option<&'static Encoding>) -> io::Result<Source> {
    if path.as_os_str() == "-" { Source::new(io::stdin(), encoding) } else { Source::open(path, encoding) }
}

/// Reads a whole file as text. The error names the file, and the place if there is one.
pub fn read_text(path: &Path, encoding: Option<&'static Encoding>) -> Result<String, String> {
    let item = source(path, encoding).and_then(hrg_formats::input::read_text);
    let item = item.map_err(|error| format!("cannot read {}: {error}", file_name(path)))?;
    let located = |Malformed { offset, message }| format!("{}:{}: {message}", file_name(path), item.place_of(offset));
    item.text().map(str::to_owned).map_err(located)
}

/// Opens a file of graphs whose likeliest format is given, or else one of sentences.
pub fn open(path: &Path, reading: &Reading, likely: Option<Format>) -> io::Result<Stream> {
    let source = source(path, reading.encoding.named)?;
    let Some(likely) = likely else { return Ok(Stream::sentences(source)) };
    let sentences = || io::Error::other("a graph is needed here, but the format is `sentences`");
    let named = reading.format.map(|format| InputFormat::of_graphs(format).ok_or_else(sentences)).transpose()?;
    Stream::graphs(source, named, likely)
}

/// Hands over each graph of an item in a format, or without one its sentence.
pub fn read(
    item: Item,
    file: &Arc<str>,
    format: Option<Format>,
    reading: &hrg_formats::Reading,
    mut each: impl FnMut(Origin<'_>, Result<Unit<'_>, Fault<'_>>),
) {
    let Some(format) = format else {
        let origin = Origin { file, line: item.place.line, name: None };
        return match item.text() {
            Ok(text) => each(origin, Ok(Unit::Sentence(text))),
            Err(Malformed { offset, message }) => {
                each(origin, Err(Fault { place: item.place_of(offset), message: &message }));
            }
        };
    };
    for graph in hrg_formats::read_item(item, file, format, reading) {
        match &graph {
            Ok(document) => {
                each(Origin { file, line: document.line(), name: document.name() }, Ok(Unit::Graph(document)))
            }
            Err(Unreadable { name, line, error }) => {
                let place = Place { line: error.line().unwrap_or(*line), column: error.column().unwrap_or(1) };
                each(
                    Origin { file, line: *line, name: name.as_deref() },
                    Err(Fault { place, message: error.message() }),
                );
            }
        }
    }
}
