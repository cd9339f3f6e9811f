//! Lines up the cells of a table.

use unicode_width::UnicodeWidthStr;

/// A cell wider than this pushes the rest of its own row aside, and no other.
const MAX_WIDTH: usize = 72;

/// A line for each row. The rows have the same number of cells.
pub fn align(rows: &[Vec<String>]) -> Vec<String> {
    let widest = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0).min(MAX_WIDTH);
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(widest).collect();
    let padded = |(cell, width): (&String, &usize)| format!("{cell}{:1$}", "", width.saturating_sub(cell.width()) + 2);
    rows.iter().map(|row| row.iter().zip(&widths).map(padded).collect::<String>().trim_end().to_string()).collect()
}
