//! What must hold for any bytes that are read as a file of graphs.

use std::io::{self, Cursor, Read};

pub use hrg_formats::Format;
use hrg_formats::{Document, Error, Options};
use hrg_runtime::text::Name;

/// The results must not depend on how the bytes arrive, and each graph must come back the same from its graph text.
/// Without a `format`, the content decides.
pub fn check(bytes: &[u8], format: Option<Format>) {
    let options = format.into_iter().fold(Options::new(), Options::format);
    let options = if bytes.len() % 2 == 0 { options } else { options.clusters(true).top("top") };
    let whole = read_all(&options, Cursor::new(bytes.to_vec()));
    // How much of a damaged gzip file comes out depends on the size of the reads.
    if !bytes.starts_with(b"\x1F\x8B") {
        assert_eq!(whole, read_all(&options, Trickle(Cursor::new(bytes.to_vec()))));
    }
    for Graph { text, .. } in whole.into_iter().flatten() {
        let again = read_all(&Options::new().format(Format::Text), Cursor::new(format!("    {text};")));
        assert!(matches!(&again[..], [Ok(graph)] if graph.text == text), "{text}\n{again:?}");
    }
}

#[derive(Debug, PartialEq)]
struct Graph {
    /// The labelled elements as graph text.
    text: String,
    /// The line and column of each element.
    places: Vec<(u64, u64)>,
}

fn read_all(options: &Options, bytes: impl Read + Send + 'static) -> Vec<Result<Graph, Error>> {
    match options.read("file", bytes) {
        Ok(documents) => documents.map(|document| document.map(|document| graph(&document))).collect(),
        Err(error) => vec![Err(error)],
    }
}

fn graph(document: &Document) -> Graph {
    let edges = document.elements().filter_map(|element| {
        let nodes: Vec<String> = element.nodes().map(|node| Name(node).to_string()).collect();
        Some(format!("{}({}) ", Name(element.label()?), nodes.join(", ")))
    });
    let places = document.elements().map(|element| (element.line(), element.column()));
    Graph { text: edges.collect(), places: places.collect() }
}

/// Gives a byte at a time, after the four that tell the encoding.
struct Trickle(Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(if self.0.position() == 0 { 4 } else { 1 });
        self.0.read(&mut buffer[..length])
    }
}
