//! From files as people save them to pieces of clean text: decompression, decoding and splitting.

mod decode;
mod encoding;
mod item;
mod items;
mod malformed;
mod place;
mod splitter;

pub use decode::Source;
pub use encoding::encoding_named;
pub use encoding_rs::Encoding;
#[cfg(feature = "xml")]
pub(crate) use item::Mended;
pub use item::{Item, read_text};
pub(crate) use items::Items;
pub use malformed::Malformed;
pub(crate) use malformed::excerpt;
pub use place::Place;
pub(crate) use place::Places;
pub(crate) use splitter::{Lines, Splitter, Step, Whole, blank_length, line_length, space_length, string_length};
