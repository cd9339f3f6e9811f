//! Which encoding a file has, by its first bytes. A code page is never guessed.

use std::io;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_16BE, UTF_16LE};

use super::malformed::excerpt;

/// Stands for bytes that a decoder refused. It is not UTF-8, so that only the graph around it is lost.
pub const UNDECODABLE: u8 = 0xFF;

pub const GZIP: &[u8] = b"\x1F\x8B";

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// How many bytes tell an encoding that is not declared.
const HEAD: usize = 4;

/// How an XML declaration begins, and how far its end is looked for.
const DECLARATION: &[u8; HEAD] = b"<?xm";
const MAX_DECLARATION: usize = 1024;

/// The first bytes of files that are surely not text we can read.
const FOREIGN: [(&[u8], &str); 7] = [
    (b"\xFF\xFE\0\0", "it is in UTF-32; save it as UTF-8"),
    (b"\0\0\xFE\xFF", "it is in UTF-32; save it as UTF-8"),
    (b"PK\x03\x04", "it is a zip archive; unpack it first"),
    (b"\xFD7zX", "it is compressed with xz; unpack it first, or use gzip"),
    (b"\x28\xB5\x2F\xFD", "it is compressed with zstd; unpack it first, or use gzip"),
    (b"BZh9", "it is compressed with bzip2; unpack it first, or use gzip"),
    (GZIP, "it is compressed twice; unpack it once first"),
];

/// The encoding that browsers know by a name.
///
/// # Errors
///
/// Suggests some names.
pub fn encoding_named(name: &str) -> Result<&'static Encoding, String> {
    let label = name.to_lowercase().replace("latin-", "latin");
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        let known = "utf-8, utf-16le, windows-1252, latin2, shift_jis or gbk";
        format!("no encoding has the name `{}`; try {known}", excerpt(name))
    })
}

/// The length of the byte-order mark that `text` begins with, or 0.
pub fn leading_mark(text: &[u8]) -> usize {
    if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 }
}

/// Whether so much of a file is enough for [`recognize`]. A short first line is not waited on.
pub fn tells_encoding(head: &[u8]) -> bool {
    if head.starts_with(DECLARATION) {
        return head.len() >= MAX_DECLARATION || head.contains(&b'>');
    }
    head.len() >= HEAD || matches!(head, [_, .., b'\n'])
}

/// The encoding that the file marks, the user names or the file declares, in this order.
pub fn recognize(head: &[u8], named: Option<&'static Encoding>) -> io::Result<Option<&'static Encoding>> {
    if let Some((_, reason)) = FOREIGN.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Err(io::Error::other(*reason));
    }
    if let Some(encoding) = Encoding::for_bom(head).map(|(encoding, _)| encoding).or(named) {
        return Ok(Some(encoding));
    }
    match head[..head.len().min(HEAD)] {
        [0, 0, ..] | [_, 0, 0, 0] => Err(io::Error::other("it is binary data or UTF-32, not text in UTF-8 or UTF-16")),
        [_, 0, ..] | [_, _, _, 0] => Ok(Some(UTF_16LE)),
        [0, _, ..] | [_, _, 0, _] => Ok(Some(UTF_16BE)),
        // Programs that build XML in a string declare UTF-16 and then save UTF-8, which is its `output_encoding`.
        _ => match declared(head) {
            Some(name) => Ok(Some(encoding_named(&name).map_err(io::Error::other)?.output_encoding())),
            None => Ok(None),
        },
    }
}

/// The name in `<?xml … encoding="name"?>`.
fn declared(head: &[u8]) -> Option<String> {
    let head = head[..head.len().min(MAX_DECLARATION)].strip_prefix(DECLARATION)?;
    let declaration = String::from_utf8_lossy(&head[..memchr::memchr(b'>', head)?]);
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1).map(str::to_owned)
}

/// Appends `bytes` to `text` as UTF-8.
pub fn transcode(decoder: &mut Decoder, mut bytes: &[u8], last: bool, text: &mut Vec<u8>) {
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
