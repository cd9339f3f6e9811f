//! Words and quoted strings.

use alloc::{borrow::Cow, string::String};
use core::fmt::{self, Write};

/// For each byte, whether it is an ASCII character that may stand in a name without quotes.
const ASCII_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0_u8;
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'+' | b'.');
        byte += 1;
    }
    table
};

/// Where the ASCII letters of a name end that go on from `at`.
#[inline(always)]
pub(super) fn ascii_word_end(text: &[u8], mut at: usize) -> usize {
    while text.get(at).is_some_and(|&byte| ASCII_WORD[usize::from(byte)]) {
        at += 1;
    }
    at
}

/// The length of the name without quotes that a text begins with.
#[inline(always)]
pub(super) fn word_length(text: &str) -> usize {
    let ascii = ascii_word_end(text.as_bytes(), 0);
    match text.as_bytes().get(ascii) {
        Some(byte) if !byte.is_ascii() => text.find(|c| !is_word(c)).unwrap_or(text.len()),
        _ => ascii,
    }
}

/// Whether a character may stand in a name without quotes.
fn is_word(c: char) -> bool {
    if c.is_ascii() {
        return ASCII_WORD[c as usize];
    }
    // Invisible marks and the curly quotes of word processors would make names differ that look the same.
    let deceptive = matches!(c, '\u{200b}' | '\u{2018}'..='\u{201f}' | '\u{feff}' | '\u{fffd}');
    !(c.is_whitespace() || c.is_control() || deceptive)
}

/// A node or label as graph text: as it is if it is a word, and otherwise in quotes.
#[derive(Clone, Copy, Debug)]
pub struct Name<S>(pub S);

impl<S: AsRef<str>> fmt::Display for Name<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.0.as_ref();
        if !name.is_empty() && word_length(name) == name.len() {
            return f.write_str(name);
        }
        f.write_char('"')?;
        for c in name.chars() {
            match c {
                '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", c.escape_default())?,
                _ if c.is_control() => write!(f, "{}", c.escape_unicode())?,
                _ => f.write_char(c)?,
            }
        }
        f.write_char('"')
    }
}

/// The value of what stands between two quotes, with Rust's escapes. The error is the offset of a wrong escape.
pub fn unescape(body: &str) -> Result<Cow<'_, str>, usize> {
    if !body.contains('\\') {
        return Ok(Cow::Borrowed(body));
    }
    let mut value = String::new();
    let mut rest = body;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let (c, after) = escape(escaped).ok_or(body.len() - escaped.len() - 1)?;
        value.push_str(plain);
        value.push(c);
        rest = after;
    }
    Ok(Cow::Owned(value + rest))
}

/// The character that the text after a backslash begins with, and the rest of that text.
fn escape(text: &str) -> Option<(char, &str)> {
    let code = |digits| u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
    let (letter, rest) = text.split_at_checked(1)?;
    match letter {
        "n" => Some(('\n', rest)),
        "r" => Some(('\r', rest)),
        "t" => Some(('\t', rest)),
        "0" => Some(('\0', rest)),
        "\"" | "'" | "\\" => Some((letter.chars().next()?, rest)),
        "x" => rest.split_at_checked(2).and_then(|(digits, rest)| Some((code(digits).filter(char::is_ascii)?, rest))),
        "u" => rest.strip_prefix('{')?.split_once('}').and_then(|(digits, rest)| Some((code(digits)?, rest))),
        _ => None,
    }
}

/// The value of a string in quotes.
pub fn unquote(text: &str) -> Option<Cow<'_, str>> {
    unescape(text.strip_prefix('"')?.strip_suffix('"')?).ok()
}
