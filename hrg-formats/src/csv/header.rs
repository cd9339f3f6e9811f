//! Finds the header of a table: the first line with the cells `source` and `target`. It also tells the separator.

pub const SOURCE: &str = "source";
pub const TARGET: &str = "target";

const SEPARATORS: &[u8] = b",;\t|";

/// How many lines with something on them may stand above the header.
pub const MAX_TITLE_LINES: usize = 50;

/// How much of a file is searched for a header while its format is not known.
const MAX_SEARCH: usize = 64 << 10;

/// The offset of the header, and its separator.
pub fn find(text: &[u8]) -> Option<(usize, u8)> {
    let mut open_brackets = 0;
    let is_empty = |line: &[u8]| line.iter().all(|byte| byte.is_ascii_whitespace() || SEPARATORS.contains(byte));
    let mut lines = text.split(|&byte| byte == b'\n').filter(|line| !is_empty(line)).take(MAX_TITLE_LINES + 1);
    lines.find_map(|line| {
        let separator = SEPARATORS.iter().find(|&&separator| open_brackets <= 0 && is_header(line, separator));
        open_brackets += balance(line);
        separator.map(|&separator| (line.as_ptr().addr() - text.as_ptr().addr(), separator))
    })
}

/// Cells in brackets do not count, since `flow(a, source, target, b)` is graph text.
fn is_header(line: &[u8], separator: u8) -> bool {
    [SOURCE, TARGET].iter().all(|name| {
        let mut open_brackets = 0;
        line.split(|&byte| byte == separator).any(|cell| {
            open_brackets += balance(cell);
            let is_padding = |c: char| c.is_whitespace() || matches!(c, '"' | '\u{FEFF}');
            open_brackets <= 0
                && str::from_utf8(cell).is_ok_and(|cell| cell.trim_matches(is_padding).eq_ignore_ascii_case(name))
        })
    })
}

fn balance(text: &[u8]) -> i64 {
    text.iter().map(|&byte| i64::from(byte == b'(') - i64::from(byte == b')')).sum()
}

/// Whether a text begins with a table. `None` if more is needed to tell. That is not waited for after a `;`, where a
/// program that writes graph text into a pipe may be waiting for its answer.
pub fn begins_table(text: &[u8], ended: bool) -> Option<bool> {
    let is_all = ended || text.len() >= MAX_SEARCH;
    let text = &text[..text.len().min(MAX_SEARCH)];
    let whole_lines = if is_all { text.len() } else { memchr::memrchr(b'\n', text).unwrap_or(0) };
    let is_table = find(&text[..whole_lines]).is_some();
    (is_table || is_all || text.contains(&b';')).then_some(is_table)
}
