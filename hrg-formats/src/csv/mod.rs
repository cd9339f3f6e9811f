//! Lists of edges, as spreadsheets and data frames save them.

mod header;
#[cfg(feature = "csv")]
mod rows;

pub use header::begins_table;
#[cfg(feature = "csv")]
pub use rows::read;
