//! Where the graphs of a JSON file end: where their brackets balance, or before a line that begins the next.

use crate::input::{Splitter, Step, space_length, string_length};

/// How a line begins that holds a whole graph, as networkx and people write it.
const GRAPH_STARTS: [&[u8]; 2] = [b"{\"directed\"", b"{\"nodes\""];

#[derive(Default)]
pub struct Graphs {
    depth: i64,
    /// The last byte of this graph that is not blank.
    last: Option<u8>,
    /// How many line ends this graph has had, and whether one was the last thing in it.
    lines: usize,
    at_line_start: bool,
}

impl Graphs {
    /// Whether a `{` at the beginning of a line belongs to the next graph, although this one is not closed.
    fn is_cut_short_before(&self, text: &[u8], ended: bool) -> Option<bool> {
        if !matches!(self.last, Some(b'[' | b',' | b':')) {
            return Some(true);
        }
        if self.lines > 1 {
            return Some(false);
        }
        let undecided = !ended && GRAPH_STARTS.iter().any(|start| start.starts_with(text));
        (!undecided).then(|| GRAPH_STARTS.iter().any(|start| text.starts_with(start)))
    }
}

impl Splitter for Graphs {
    fn step(&mut self, text: &[u8], ended: bool) -> Step {
        let Some(blank) = space_length(text, ended) else { return Step::More };
        if blank > 0 {
            self.at_line_start = text[0] == b'\n' && self.last.is_some();
            self.lines += usize::from(self.at_line_start);
            return Step::Blank(blank);
        }
        if text[0] == b'{' && self.at_line_start {
            let Some(is_cut_short) = self.is_cut_short_before(text, ended) else { return Step::More };
            if is_cut_short {
                *self = Graphs::default();
                return Step::Next;
            }
        }
        let length = match text[0] {
            b'"' => match string_length(text, ended) {
                Some(Ok(length) | Err(length)) => length,
                None => return Step::More,
            },
            _ => 1,
        };
        self.depth += i64::from(matches!(text[0], b'{' | b'[')) - i64::from(matches!(text[0], b'}' | b']'));
        self.last = Some(text[0]);
        self.at_line_start = false;
        if self.depth <= 0 && matches!(text[0], b'}' | b']') {
            *self = Graphs::default();
            return Step::Last(length);
        }
        Step::Text(length)
    }
}
