//! How a format says where its items end, and the pieces of lexing that the formats share.

/// What a [`Splitter`] makes of the text before it. Each length is above 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// White space or a comment, which alone makes no item.
    Blank(usize),
    /// A part of an item.
    Text(usize),
    /// The last part of an item.
    Last(usize),
    /// The item has ended, and this text belongs to the next.
    Next,
    /// More text is needed to tell. The splitter has not changed its state.
    More,
}

/// Knows just enough of a format to see where its items end, also after a malformed one.
pub trait Splitter: Send {
    /// Looks at the beginning of `text`, which is not empty. If the file has `ended`, the answer is not `More`.
    fn step(&mut self, text: &[u8], ended: bool) -> Step;
}

/// The whole file is one item.
pub struct Whole;

impl Splitter for Whole {
    fn step(&mut self, text: &[u8], _: bool) -> Step {
        Step::Text(text.len())
    }
}

/// One item a line, with its line end. Lines of white space are skipped.
pub struct Lines {
    /// Whether lines that begin with `#` are skipped.
    pub skip_comments: bool,
}

impl Splitter for Lines {
    fn step(&mut self, text: &[u8], ended: bool) -> Step {
        let Some(length) = line_length(text, ended) else { return Step::More };
        let whole = text.len().min(length + 1);
        match text[..length].trim_ascii_start().first() {
            None => Step::Blank(whole),
            Some(b'#') if self.skip_comments => Step::Blank(whole),
            _ => Step::Last(whole),
        }
    }
}

/// The length of the first line without its end, if that has been read.
pub fn line_length(text: &[u8], ended: bool) -> Option<usize> {
    memchr::memchr(b'\n', text).or(ended.then_some(text.len()))
}

/// The length of the quoted string that `text` begins with, or as the error that of the line on which it is not
/// closed. `None` if more text is needed to tell.
pub fn string_length(text: &[u8], ended: bool) -> Option<Result<usize, usize>> {
    let mut escaped = false;
    for (at, &byte) in text.iter().enumerate().skip(1) {
        match byte {
            b'\n' => return Some(Err(at)),
            b'"' if !escaped => return Some(Ok(at + 1)),
            _ => escaped = byte == b'\\' && !escaped,
        }
    }
    ended.then_some(Err(text.len()))
}

/// The length of the white space character that `text` begins with, or 0. `None` if more is needed to tell.
/// Text from the web has no-break spaces, and joined files have byte-order marks.
#[inline]
pub fn space_length(text: &[u8], ended: bool) -> Option<usize> {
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

/// The length of the white space that `text` begins with, up to the end of its line.
pub fn blank_length(text: &[u8], ended: bool) -> Option<usize> {
    let mut at = 0;
    while text.get(at).is_some_and(|&byte| byte != b'\n') {
        match space_length(&text[at..], ended)? {
            0 => break,
            length => at += length,
        }
    }
    Some(at)
}
