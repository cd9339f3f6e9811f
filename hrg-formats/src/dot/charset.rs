//! The encoding that a DOT graph states for itself.

use encoding_rs::{BIG5, Encoding, WINDOWS_1252};

use super::lexer::{Token, token};

const NAME: &[u8] = b"charset";

/// The names that Graphviz knows, other than those of UTF-8.
const LATIN_1: [&str; 7] = ["latin-1", "latin1", "l1", "iso-8859-1", "iso_8859-1", "iso8859-1", "iso-ir-100"];
const BIG_5: [&str; 2] = ["big-5", "big5"];

/// What the last `charset=…` outside of subgraphs names, unless that is UTF-8.
pub fn charset(mut text: &[u8]) -> Option<&'static Encoding> {
    memchr::memmem::find(text, NAME)?;
    let mut depth = 0_i64;
    let mut before: [&[u8]; 2] = [b""; 2];
    let mut stated: &[u8] = b"";
    while !text.is_empty() {
        let (token, length) = token(text, true)?;
        let (spelling, rest) = text.split_at(length);
        text = rest;
        let value = if token == Token::Quoted { &spelling[1..length - 1] } else { spelling };
        match token {
            Token::Blank => continue,
            Token::Mark(b'{') => depth += 1,
            Token::Mark(b'}') => depth -= 1,
            _ if depth == 1 && before == [NAME, b"="] => stated = value,
            _ => {}
        }
        before = [before[1], value];
    }
    let is_among = |names: &[&str]| names.iter().any(|name| name.as_bytes().eq_ignore_ascii_case(stated));
    is_among(&LATIN_1).then_some(WINDOWS_1252).or(is_among(&BIG_5).then_some(BIG5))
}
