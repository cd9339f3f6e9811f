//! Graph text. The runtime reads it, and this module finds where each graph ends.

use hrg_runtime::text::Reader;

use crate::input::{Malformed, Splitter, Step, line_length, space_length, string_length};
use crate::model::Draft;

/// How far ahead each of the two searches for a special byte goes, so that neither repeats much of its work.
const WINDOW: usize = 1024;

/// Reads one graph.
pub fn read(text: &str, draft: &mut Draft) -> Result<(), Malformed> {
    let mut reader = Reader::new(text);
    let edge = |offset, label: &str, nodes: &[_]| {
        draft.elements.add_labelled(label, nodes, offset);
        Ok(())
    };
    reader.elements(&mut draft.names, edge).and_then(|()| reader.close()).map_err(|(at, why)| Malformed::new(at, why))
}

/// Ends a graph at each `;` outside strings and comments.
#[derive(Default)]
pub struct Graphs {
    /// How much is left of a line on which a quote is not closed. There, quotes hide no `;`.
    unquoted: usize,
}

impl Splitter for Graphs {
    fn step(&mut self, text: &[u8], ended: bool) -> Step {
        let step = match text {
            [b';', ..] => Step::Last(1),
            [b'"', ..] if self.unquoted > 0 => Step::Text(1),
            [b'"', ..] => match string_length(text, ended) {
                None => Step::More,
                Some(Ok(length)) => Step::Text(length),
                Some(Err(line)) => {
                    self.unquoted = line;
                    Step::Text(1)
                }
            },
            [b'/'] if !ended => Step::More,
            [b'#', ..] | [b'/', b'/', ..] => line_length(text, ended).map_or(Step::More, Step::Blank),
            [b' ' | b'\t' | b'\n', ..] => Step::Blank(text.len() - text.trim_ascii_start().len()),
            _ => match space_length(text, ended) {
                None => Step::More,
                Some(0) => Step::Text(1 + plain_length(&text[1..])),
                Some(length) => Step::Blank(length),
            },
        };
        if let Step::Blank(length) | Step::Text(length) | Step::Last(length) = step {
            self.unquoted = self.unquoted.saturating_sub(length);
        }
        step
    }
}

fn plain_length(text: &[u8]) -> usize {
    let text = &text[..text.len().min(WINDOW)];
    let length = memchr::memchr3(b';', b'"', b'#', text).unwrap_or(text.len());
    memchr::memchr(b'/', &text[..length]).unwrap_or(length)
}
