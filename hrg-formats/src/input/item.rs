//! A piece of a file that can be read on its own, and the check that it is text.

use std::io;

use encoding_rs::Encoding;

use super::decode::Source;
use super::encoding::{UNDECODABLE, leading_mark, transcode};
use super::malformed::Malformed;
use super::place::{Place, Places};

/// The longest text that is read whole, as grammars are.
const MAX_WHOLE_TEXT: usize = 128 << 20;

/// The text of one graph or sentence, or of a whole file where that cannot be cut.
#[derive(Debug)]
pub struct Item {
    bytes: Vec<u8>,
    /// Where it begins in its file.
    pub place: Place,
    /// Whether the file or the user has said what the encoding is.
    knows_encoding: bool,
}

impl Item {
    pub(super) fn new(bytes: Vec<u8>, place: Place, knows_encoding: bool) -> Item {
        Item { bytes, place, knows_encoding }
    }

    /// The item that stands for a file with nothing in it.
    pub(crate) fn empty() -> Item {
        Item::new(Vec::new(), Place::START, false)
    }

    /// Its text.
    ///
    /// # Errors
    ///
    /// Names the first byte that is not text.
    pub fn text(&self) -> Result<&str, Malformed> {
        let text = str::from_utf8(&self.bytes);
        let fault = text.err().map(|error| error.valid_up_to()).or_else(|| memchr::memchr(0, &self.bytes));
        fault.map_or(Ok(text.unwrap_or_default()), |offset| Err(bad_byte(offset, self.bytes[offset])))
    }

    /// Its length in bytes.
    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    /// The place in the file of one of its bytes.
    pub fn place_of(&self, offset: usize) -> Place {
        self.place.after(&self.bytes[..offset.min(self.bytes.len())])
    }

    pub(crate) fn places(&self) -> Places {
        Places::new(self.place, &self.bytes)
    }

    /// Decodes it as its own text declares, unless the encoding is known otherwise or makes no difference.
    pub(crate) fn declare_encoding(&mut self, declared: impl FnOnce(&[u8]) -> Option<&'static Encoding>) {
        if !self.knows_encoding
            && !self.bytes.is_ascii()
            && let Some(encoding) = declared(&self.bytes)
        {
            let stored = std::mem::take(&mut self.bytes);
            transcode(&mut encoding.new_decoder_without_bom_handling(), &stored, true, &mut self.bytes);
        }
    }

    /// Its text with `?` for each byte that is none, for a reader that goes on with the other graphs in it.
    #[cfg(feature = "xml")]
    pub(crate) fn mended_text(&mut self) -> Mended<'_> {
        let mut bad_bytes = Vec::new();
        let mut at = 0;
        // The check of the whole is many times quicker than the search for its faults.
        let suspect = if self.text().is_ok() { &[] } else { &self.bytes[..] };
        for chunk in suspect.utf8_chunks() {
            bad_bytes.extend(memchr::memchr_iter(0, chunk.valid().as_bytes()).map(|offset| (at + offset, 0)));
            at += chunk.valid().len();
            bad_bytes.extend((at..).zip(chunk.invalid().iter().copied()));
            at += chunk.invalid().len();
        }
        bad_bytes.iter().for_each(|&(offset, _)| self.bytes[offset] = b'?');
        Mended { text: str::from_utf8(&self.bytes).unwrap_or_default(), bad_bytes }
    }
}

/// A text in which bad bytes were replaced.
#[cfg(feature = "xml")]
pub struct Mended<'t> {
    pub text: &'t str,
    /// Each with its offset, in order.
    bad_bytes: Vec<(usize, u8)>,
}

#[cfg(feature = "xml")]
impl Mended<'_> {
    /// The first bad byte in a range.
    pub fn fault_in(&self, range: std::ops::Range<usize>) -> Option<Malformed> {
        let first = self.bad_bytes.partition_point(|&(offset, _)| offset < range.start);
        let &(offset, byte) = self.bad_bytes.get(first)?;
        range.contains(&offset).then(|| bad_byte(offset, byte))
    }
}

fn bad_byte(offset: usize, byte: u8) -> Malformed {
    let what = match byte {
        0 => return Malformed::new(offset, "a NUL byte: this is binary data, or UTF-16 inside a UTF-8 file"),
        UNDECODABLE => "these bytes are not valid in the file's encoding".to_owned(),
        byte => format!("byte 0x{byte:02X} is not UTF-8"),
    };
    let cure = "save the file as UTF-8, or name its encoding, as in `--encoding windows-1252`";
    Malformed::new(offset, format!("{what}; {cure}"))
}

/// Reads a whole file as one item.
///
/// # Errors
///
/// Says why it cannot be read, or that it is too long for a grammar.
pub fn read_text(mut source: Source) -> io::Result<Item> {
    let mut bytes = Vec::new();
    while source.fill(&mut bytes)? {
        if bytes.len() > MAX_WHOLE_TEXT {
            let limit = format!("it is longer than the limit of {} MiB for a grammar", MAX_WHOLE_TEXT >> 20);
            return Err(io::Error::other(limit));
        }
    }
    bytes.drain(..leading_mark(&bytes));
    Ok(Item::new(bytes, Place::START, source.knows_encoding()))
}
