//! Tells the formats apart by how a file begins.

use crate::format::Format;
use crate::input::{Splitter, Step, blank_length, line_length};
use crate::{csv, dot, penman};

/// Passes the lines that are blank or hold only a comment. It leaves the blanks before other text, since a tab there
/// may end a cell.
pub struct BlankLines;

impl Splitter for BlankLines {
    fn step(&mut self, text: &[u8], ended: bool) -> Step {
        let Some(indent) = blank_length(text, ended) else { return Step::More };
        match &text[indent..] {
            [] if !ended => Step::More,
            [] => Step::Blank(indent),
            [b'\n', ..] => Step::Blank(indent + 1),
            [b'/'] if !ended => Step::More,
            [b'#', ..] | [b'/', b'/', ..] => line_length(text, ended).map_or(Step::More, Step::Blank),
            _ => Step::Text(1),
        }
    }
}

/// The format that a file's extension stands for. An empty file of that name is a failed export, and no empty graph.
pub fn promised_by(extension: &str) -> Option<Format> {
    match extension {
        "csv" | "tsv" => Some(Format::Csv),
        "bpmn" => Some(Format::Bpmn),
        "graphml" => Some(Format::GraphMl),
        "json" | "jsonl" => Some(Format::Json),
        _ => None,
    }
}

/// The format of a text that begins after [`BlankLines`]. `None` if more is needed to tell. `likely` decides between
/// PENMAN and Bolinas where both fit, and if it is CSV, a table need not have its header to be taken for one.
pub fn recognize(text: &[u8], ended: bool, likely: Format) -> Option<Format> {
    let visible = &text[blank_length(text, ended)?..];
    Some(match visible {
        [b'<', ..] => xml_vocabulary(visible, ended)?,
        [b'{', ..] => Format::Json,
        [b'/', b'*', ..] => Format::Dot,
        _ if dot::begins_graph(visible, ended)? => Format::Dot,
        _ if likely == Format::Csv => Format::Csv,
        [b'(', ..] => match penman::begins_graph(visible, ended)?.unwrap_or(likely != Format::Bolinas) {
            true => Format::Penman,
            false => Format::Bolinas,
        },
        _ if csv::begins_table(text, ended)? => Format::Csv,
        [b'[', ..] => Format::Json,
        _ => Format::Text,
    })
}

/// GraphML if that is the first element, and else BPMN, whose reader says what is wrong with any other.
fn xml_vocabulary(mut text: &[u8], ended: bool) -> Option<Format> {
    let at_end = ended.then_some(Format::Bpmn);
    loop {
        let Some(start) = memchr::memchr(b'<', text) else { return at_end };
        text = &text[start + 1..];
        let closing: &[u8] = if text.starts_with(b"!--") { b"-->" } else { b">" };
        let Some(length) = memchr::memmem::find(text, closing) else { return at_end };
        if !matches!(text[0], b'!' | b'?') {
            let mut words = text[..length].split(|&byte| byte.is_ascii_whitespace() || byte == b'/');
            let local = words.next().and_then(|name| name.rsplit(|&byte| byte == b':').next());
            return Some(if local == Some(b"graphml") { Format::GraphMl } else { Format::Bpmn });
        }
        text = &text[length..];
    }
}
