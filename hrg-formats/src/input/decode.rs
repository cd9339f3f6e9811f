//! The one place that turns a file's bytes into UTF-8 with `\n` at the end of each line.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use encoding_rs::{Decoder, Encoding, UTF_8};
use flate2::read::MultiGzDecoder;

use super::encoding::{GZIP, recognize, tells_encoding, transcode};

/// How many bytes are asked for at a time.
const BLOCK: usize = 64 << 10;

type Bytes = Box<dyn Read + Send>;

/// A stream of decoded text. Bytes that were not valid in their encoding come out as invalid UTF-8.
pub struct Source {
    bytes: Bytes,
    /// `None` for UTF-8, which is validated piece by piece later.
    decoder: Option<Decoder>,
    /// Whether the file or the user has said what the encoding is.
    knows_encoding: bool,
    /// How the file's name ends, in lower case and before any `.gz`.
    extension: String,
    gzip: bool,
    block: Vec<u8>,
    after_return: bool,
    ended: bool,
    consumed: Arc<AtomicU64>,
}

impl Source {
    /// Opens a file. A byte-order mark overrules `encoding`, and that overrules what the text declares.
    pub fn open(path: &Path, encoding: Option<&'static Encoding>) -> io::Result<Source> {
        let name = path.to_string_lossy().to_lowercase();
        let extension = name.trim_end_matches(".gz").rsplit_once('.').map_or("", |(_, last)| last).to_owned();
        Ok(Source { extension, ..Source::new(File::open(path)?, encoding)? })
    }

    /// Reads just enough of `bytes` to know how they are compressed and encoded.
    pub fn new(bytes: impl Read + Send + 'static, encoding: Option<&'static Encoding>) -> io::Result<Source> {
        let consumed = Arc::new(AtomicU64::new(0));
        let mut block = vec![0; BLOCK];
        let (mut length, mut bytes) = peek(Box::new(Counted { bytes, consumed: consumed.clone() }), &mut block)?;
        let gzip = block[..length].starts_with(GZIP);
        if gzip {
            (length, bytes) = peek(Box::new(MultiGzDecoder::new(bytes)), &mut block).map_err(damaged_gzip)?;
        }
        let encoding = recognize(&block[..length], encoding)?;
        let decoder = encoding.filter(|&encoding| encoding != UTF_8).map(Encoding::new_decoder_without_bom_handling);
        Ok(Source {
            bytes,
            decoder,
            knows_encoding: encoding.is_some(),
            extension: String::new(),
            gzip,
            block,
            after_return: false,
            ended: false,
            consumed,
        })
    }

    pub(super) fn knows_encoding(&self) -> bool {
        self.knows_encoding
    }

    pub(crate) fn extension(&self) -> &str {
        &self.extension
    }

    /// How many bytes of the file, as it is stored, have been read.
    pub(super) fn consumed(&self) -> u64 {
        self.consumed.load(Ordering::Relaxed)
    }

    /// Appends the text of one read to `text`. Returns false at the end of the file.
    pub(super) fn fill(&mut self, text: &mut Vec<u8>) -> io::Result<bool> {
        if self.ended {
            return Ok(false);
        }
        let count = read(&mut self.bytes, &mut self.block).map_err(|e| if self.gzip { damaged_gzip(e) } else { e })?;
        self.ended = count == 0;
        text.try_reserve(4 * BLOCK).map_err(|_| io::Error::other("it does not fit in memory"))?;
        let start = text.len();
        match &mut self.decoder {
            Some(decoder) => transcode(decoder, &self.block[..count], self.ended, text),
            None => text.extend_from_slice(&self.block[..count]),
        }
        self.unify_line_ends(text, start);
        Ok(!self.ended)
    }

    fn unify_line_ends(&mut self, text: &mut Vec<u8>, start: usize) {
        if !self.after_return && memchr::memchr(b'\r', &text[start..]).is_none() {
            return;
        }
        let mut end = start;
        for at in start..text.len() {
            let byte = text[at];
            if !(byte == b'\n' && self.after_return) {
                text[end] = if byte == b'\r' { b'\n' } else { byte };
                end += 1;
            }
            self.after_return = byte == b'\r';
        }
        text.truncate(end);
    }
}

/// Reads into `head` until that tells the encoding. Gives how much that is, and the whole stream.
fn peek(mut bytes: Bytes, head: &mut [u8]) -> io::Result<(usize, Bytes)> {
    let mut length = 0;
    while !tells_encoding(&head[..length]) {
        match read(&mut bytes, &mut head[length..])? {
            0 => return Ok((length, Box::new(Cursor::new(head[..length].to_vec())))),
            count => length += count,
        }
    }
    Ok((length, Box::new(Cursor::new(head[..length].to_vec()).chain(bytes))))
}

fn read(bytes: &mut Bytes, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match bytes.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

fn damaged_gzip(error: io::Error) -> io::Error {
    io::Error::other(format!("its gzip data is damaged or cut short ({error})"))
}

/// Counts the bytes that pass, for the progress bar.
struct Counted<R> {
    bytes: R,
    consumed: Arc<AtomicU64>,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.read(buffer)?;
        self.consumed.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}
