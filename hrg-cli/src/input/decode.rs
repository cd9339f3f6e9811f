//! The one place that turns a file's bytes into UTF-8 with `\n` at the end of each line.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use flate2::read::MultiGzDecoder;

use super::{Malformed, Place};

/// How many bytes are asked for at a time.
const BLOCK: usize = 64 << 10;

/// The longest text that is read whole, as grammars are.
const MAX_WHOLE_TEXT: usize = 128 << 20;

/// Stands for bytes that a decoder refused. It is not UTF-8, so that only the graph around it is lost.
const UNDECODABLE: u8 = 0xFF;

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// The first bytes of files that are surely not text we can read.
const FOREIGN: [(&[u8], &str); 7] = [
    (b"\xFF\xFE\0\0", "it is in UTF-32; save it as UTF-8"),
    (b"\0\0\xFE\xFF", "it is in UTF-32; save it as UTF-8"),
    (b"PK\x03\x04", "it is a zip archive; unpack it first"),
    (b"\xFD7zX", "it is compressed with xz; unpack it first, or use gzip"),
    (b"\x28\xB5\x2F\xFD", "it is compressed with zstd; unpack it first, or use gzip"),
    (b"BZh9", "it is compressed with bzip2; unpack it first, or use gzip"),
    (b"\x1F\x8B", "it is compressed twice; unpack it once first"),
];

type Bytes = Box<dyn Read + Send>;

/// A stream of decoded text. Bytes that were not valid in their encoding come out as invalid UTF-8.
pub struct Source {
    bytes: Bytes,
    /// `None` for UTF-8, which is validated piece by piece later.
    decoder: Option<Decoder>,
    gzip: bool,
    block: Vec<u8>,
    after_return: bool,
    ended: bool,
    consumed: Arc<AtomicU64>,
}

impl Source {
    /// Opens a file, or standard input for `-`. A byte-order mark overrules `encoding`.
    pub fn open(path: &Path, encoding: Option<&'static Encoding>) -> io::Result<Source> {
        if path.as_os_str() == "-" {
            Source::new(io::stdin(), encoding)
        } else {
            Source::new(File::open(path)?, encoding)
        }
    }

    /// Reads just enough of `bytes` to know how they are compressed and encoded.
    pub fn new(bytes: impl Read + Send + 'static, encoding: Option<&'static Encoding>) -> io::Result<Source> {
        let consumed = Arc::new(AtomicU64::new(0));
        let (mut head, mut bytes) = peek(Box::new(Counted { bytes, consumed: consumed.clone() }))?;
        let gzip = head.starts_with(b"\x1F\x8B");
        if gzip {
            (head, bytes) = peek(Box::new(MultiGzDecoder::new(bytes))).map_err(damaged_gzip)?;
        }
        let encoding = recognize(&head, encoding)?;
        let decoder = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
        Ok(Source { bytes, decoder, gzip, block: vec![0; BLOCK], after_return: false, ended: false, consumed })
    }

    /// How many bytes of the file, as it is stored, have been read.
    pub fn consumed(&self) -> u64 {
        self.consumed.load(Ordering::Relaxed)
    }

    /// Appends the text of one read to `text`. Returns false at the end of the file.
    pub fn fill(&mut self, text: &mut Vec<u8>) -> io::Result<bool> {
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

/// What messages call a file.
pub fn file_name(path: &Path) -> String {
    if path.as_os_str() == "-" { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// Reads a whole file as text. The error names the file, and the place if there is one.
pub fn read_text(path: &Path, encoding: Option<&'static Encoding>) -> Result<String, String> {
    let unreadable = |error| format!("cannot read {}: {error}", file_name(path));
    let mut source = Source::open(path, encoding).map_err(unreadable)?;
    let mut bytes = Vec::new();
    while source.fill(&mut bytes).map_err(unreadable)? {
        if bytes.len() > MAX_WHOLE_TEXT {
            let limit = format!("it is longer than the limit of {} MiB for a grammar", MAX_WHOLE_TEXT >> 20);
            return Err(unreadable(io::Error::other(limit)));
        }
    }
    let bytes = &bytes[leading_mark(&bytes)..];
    validate(bytes).map(str::to_owned).map_err(|Malformed { offset, message }| {
        format!("{}:{}: {message}", file_name(path), Place::START.after(&bytes[..offset]))
    })
}

/// The length of the byte-order mark that `text` begins with, or 0.
pub(super) fn leading_mark(text: &[u8]) -> usize {
    if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 }
}

/// Checks that a piece of a [`Source`] is text.
pub(super) fn validate(bytes: &[u8]) -> Result<&str, Malformed> {
    let text = str::from_utf8(bytes).map_err(|error| {
        let what = match bytes[error.valid_up_to()] {
            UNDECODABLE => "these bytes are not valid in the file's encoding".to_owned(),
            byte => format!("byte 0x{byte:02X} is not UTF-8"),
        };
        let cure = "save the file as UTF-8, or name its encoding, as in `--encoding windows-1252`";
        Malformed::new(error.valid_up_to(), format!("{what}; {cure}"))
    })?;
    match memchr::memchr(0, bytes) {
        Some(offset) => Err(Malformed::new(offset, "a NUL byte: this is binary data, or UTF-16 inside a UTF-8 file")),
        None => Ok(text),
    }
}

fn recognize(head: &[u8], named: Option<&'static Encoding>) -> io::Result<&'static Encoding> {
    if let Some((_, reason)) = FOREIGN.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Err(io::Error::other(*reason));
    }
    if let Some(encoding) = Encoding::for_bom(head).map(|(encoding, _)| encoding).or(named) {
        return Ok(encoding);
    }
    match head {
        [0, 0, ..] | [_, 0, 0, 0] => Err(io::Error::other("it is binary data or UTF-32, not text in UTF-8 or UTF-16")),
        [_, 0, ..] | [_, _, _, 0] => Ok(UTF_16LE),
        [0, _, ..] | [_, _, 0, _] => Ok(UTF_16BE),
        _ => Ok(UTF_8),
    }
}

fn transcode(decoder: &mut Decoder, mut bytes: &[u8], last: bool, text: &mut Vec<u8>) {
    let mut buffer = [0; 4096];
    loop {
        let (result, read, written) = decoder.decode_to_utf8_without_replacement(bytes, &mut buffer, last);
        text.extend_from_slice(&buffer[..written]);
        bytes = &bytes[read..];
        match result {
            DecoderResult::InputEmpty => return,
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => text.push(UNDECODABLE),
        }
    }
}

/// The first four bytes, and the whole stream. A shorter first line is not waited on.
fn peek(mut bytes: Bytes) -> io::Result<(Vec<u8>, Bytes)> {
    let mut head = [0; 4];
    let mut length = 0;
    while length < head.len() && !(length > 1 && head[length - 1] == b'\n') {
        match read(&mut bytes, &mut head[length..])? {
            0 => return Ok((head[..length].to_vec(), Box::new(Cursor::new(head[..length].to_vec())))),
            count => length += count,
        }
    }
    Ok((head[..length].to_vec(), Box::new(Cursor::new(head[..length].to_vec()).chain(bytes))))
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
