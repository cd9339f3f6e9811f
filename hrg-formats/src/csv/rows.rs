//! The rows below the header. Each is an edge, whose further cells are its attributes.

use csv::{ReaderBuilder, StringRecord};

use super::header::{self, MAX_TITLE_LINES, SOURCE, TARGET};
use crate::input::{Malformed, excerpt};
use crate::model::{Draft, List};

/// A cell without its quotes and the blanks around it.
struct Cell<'r> {
    text: &'r str,
    offset: usize,
}

struct Rows<'t> {
    text: &'t str,
    /// The offset of the header.
    start: usize,
    separator: u8,
    reader: csv::Reader<&'t [u8]>,
    record: StringRecord,
}

/// Reads the one graph of a table.
pub fn read(text: &str, draft: &mut Draft) -> Result<(), Malformed> {
    let (start, separator) = header::find(text.as_bytes()).ok_or_else(|| {
        let wanted =
            format!("a header with the columns `{SOURCE}` and `{TARGET}` in the first {MAX_TITLE_LINES} lines");
        Malformed::expected(0, &wanted, text.lines().next().unwrap_or_default())
    })?;
    let reader = ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(&text.as_bytes()[start..]);
    let mut rows = Rows { text, start, separator, reader, record: StringRecord::new() };
    let columns: Vec<String> = rows.next()?.unwrap_or_default().iter().map(|cell| cell.text.to_lowercase()).collect();
    let column = |name: &str| match columns.iter().filter(|column| *column == name).count() {
        1 => Ok(columns.iter().take_while(|column| *column != name).count()),
        count => Err(Malformed::new(start, format!("the header must have one column `{name}`, but has {count}"))),
    };
    let ends = [column(SOURCE)?, column(TARGET)?];
    let names: Vec<_> = columns.iter().map(|name| draft.elements.attributes.name(name)).collect();

    while let Some(cells) = rows.next()? {
        if cells.iter().all(|cell| cell.text.is_empty()) {
            continue;
        }
        let offset = cells[0].offset;
        let mut attributes = List::default();
        for (column, cell) in cells.iter().enumerate().filter(|(_, cell)| !cell.text.is_empty()) {
            let Some(&name) = names.get(column) else {
                let cure = format!("quote a value that has a `{}` in it", char::from(separator).escape_default());
                let message = format!("the header has no column for `{}`; {cure}", excerpt(cell.text));
                return Err(Malformed::new(cell.offset, message));
            };
            if !ends.contains(&column) {
                let setting = draft.elements.attributes.value(name, cell.text);
                attributes = draft.elements.attributes.push(attributes, setting);
            }
        }
        let mut end = |column: usize| match cells.get(column) {
            Some(cell) if !cell.text.is_empty() => Ok(draft.node(cell.text, List::default(), cell.offset)),
            cell => {
                let offset = cell.map_or(offset, |cell| cell.offset);
                Err(Malformed::new(offset, format!("this row has no {}", columns[column])))
            }
        };
        let nodes = [end(ends[0])?, end(ends[1])?];
        draft.elements.add_edge(attributes, &nodes, offset);
    }
    Ok(())
}

impl Rows<'_> {
    fn next(&mut self) -> Result<Option<Vec<Cell<'_>>>, Malformed> {
        let mut at = self.start + self.reader.position().byte() as usize;
        if !self.reader.read_record(&mut self.record).map_err(|error| Malformed::new(at, error.to_string()))? {
            return Ok(None);
        }
        // The reader has passed empty lines, and at the start a byte-order mark.
        let skipped = |c: char| c == '\n' || c == '\u{FEFF}' && self.record.position().is_some_and(|at| at.byte() == 0);
        let rest = self.text.get(at..).unwrap_or_default();
        at += rest.len() - rest.trim_start_matches(skipped).len();
        let mut cells = Vec::with_capacity(self.record.len());
        for text in &self.record {
            let written = self.text.as_bytes().get(at..).unwrap_or_default();
            let is_quoted = written.starts_with(b"\"");
            cells.push(Cell { text: if is_quoted { text.trim() } else { unpadded(text) }, offset: at });
            at += 1 + if is_quoted { self.quoted_length(written, at)? } else { text.len() };
        }
        Ok(Some(cells))
    }

    /// The length of a cell that begins with a quote. The reader takes any mistake here for text, so that a forgotten
    /// quote would swallow rows in silence.
    fn quoted_length(&self, written: &[u8], offset: usize) -> Result<usize, Malformed> {
        let mut quotes = memchr::memchr_iter(b'"', written).skip(1);
        while let Some(quote) = quotes.next() {
            let rest = &written[quote + 1..];
            if rest.starts_with(b"\"") {
                quotes.next();
                continue;
            }
            let blanks = rest.iter().take_while(|&&byte| byte == b' ').count();
            if rest.get(blanks).is_none_or(|&byte| byte == self.separator || byte == b'\n') {
                return Ok(quote + 1 + blanks);
            }
            break;
        }
        Err(Malformed::new(offset, "this quote is not closed at the end of its cell; write `\"\"` for a quote inside"))
    }
}

/// People put a blank after the separator, even before a quote.
fn unpadded(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}
