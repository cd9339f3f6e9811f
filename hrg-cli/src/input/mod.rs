//! From files as people save them to pieces of clean text: decompression, decoding and splitting.

mod decode;
mod place;
mod split;

pub use decode::{Source, file_name, read_text};
pub use place::{Malformed, Place};
pub use split::{Item, Items, Lines, Splitter, Step, line_length, string_length};
