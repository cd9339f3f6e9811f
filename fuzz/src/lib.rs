//! What the targets share. The command line has no library, so its readers are included as source.

#[path = "../../hrg-cli/src/diagnostics.rs"]
pub mod diagnostics;
#[path = "../../hrg-cli/src/formats/mod.rs"]
pub mod formats;
#[path = "../../hrg-cli/src/input/mod.rs"]
pub mod input;

use std::io::{self, Cursor, Read};

use formats::{Format, Stream, read_graph};
use input::{Place, Source};

/// Reads a file as the command line does. The results must not depend on how its bytes arrive, and each graph must
/// come back the same from its graph text. Without a `format`, the content decides.
pub fn check_file(bytes: &[u8], format: Option<Format>) {
    let whole = read_all(Cursor::new(bytes.to_vec()), format);
    // How much of a damaged gzip file comes out depends on the size of the reads.
    if !bytes.starts_with(b"\x1F\x8B") {
        assert_eq!(whole, read_all(Trickle(Cursor::new(bytes.to_vec())), format));
    }
    for text in whole.unwrap_or_default().into_iter().filter_map(|(_, result)| result.ok()) {
        assert_eq!(read_graph(&text, Format::Text, false).unwrap().to_string(), text);
    }
}

/// Each graph as graph text or its error, with its place. `None` if the file cannot be read.
fn read_all(bytes: impl Read + Send + 'static, format: Option<Format>) -> Option<Vec<(Place, Result<String, String>)>> {
    let mut stream = Stream::new(Source::new(bytes, None).ok()?, format, Format::Text).ok()?;
    let mut results = Vec::new();
    while let Some(item) = stream.next(&mut || ()).ok()? {
        results.push(match item.text().and_then(|text| read_graph(text, stream.format, true)) {
            Ok(graph) => (item.place, Ok(graph.to_string())),
            Err(error) => {
                assert!(error.offset <= item.size());
                (item.place_of(error.offset), Err(error.message))
            }
        });
    }
    Some(results)
}

/// Gives a byte at a time, after the four that tell the encoding.
struct Trickle(Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(if self.0.position() == 0 { 4 } else { 1 });
        self.0.read(&mut buffer[..length])
    }
}
