//! Graph text. The library reads it, and this module finds where each graph ends.

use hrg::TextError;
use hrg::dynamic::Graph;

use crate::input::{Malformed, Splitter, Step, line_length, string_length};

/// Reads one graph.
pub fn read(text: &str) -> Result<Graph, Malformed> {
    text.parse().map_err(|error| malformed(text, &error))
}

/// One of the library's errors about `text`.
pub fn malformed(text: &str, error: &TextError) -> Malformed {
    let line_start: usize = text.split_inclusive('\n').take(error.line() - 1).map(str::len).sum();
    let before: usize = text[line_start..].chars().take(error.column() - 1).map(char::len_utf8).sum();
    Malformed::new(line_start + before, error.message())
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
            _ => match super::space_length(text, ended) {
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
    text.iter().position(|byte| matches!(byte, b';' | b'"' | b'#' | b'/')).unwrap_or(text.len())
}
