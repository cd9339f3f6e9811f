//! What PSR and PTD parsers run on, compiled or interpreted.

mod buffers;
mod checks;
mod forecast;
mod hold;
mod list;
mod marks;
mod prefetch;
mod reject;
mod rounds;
mod run;
mod stack;
mod word;

pub use buffers::Buffers;
pub use checks::{Check, MANY, ONE, StartNode, ZERO};
pub use hold::{Hold, Tag};
pub use list::Seek;
pub use marks::{MARKED_LABELS, Marks};
pub use reject::{ANY, GUARDED, NEW, Stuck, UNDIRECTED, Vocabulary};
pub use rounds::derivation;
pub use run::{Indices, Layout, Run, label_of};
pub use stack::Stack;
