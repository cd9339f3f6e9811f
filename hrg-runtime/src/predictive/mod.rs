//! What PSR and PTD parsers run on, compiled or interpreted.

mod buffers;
mod checks;
mod reject;
mod rounds;
mod run;
mod stack;

pub use buffers::Buffers;
pub use checks::{Check, MANY, ONE, StartNode, ZERO};
pub use reject::{ANY, GUARDED, NEW, Stuck, UNDIRECTED, Vocabulary};
pub use run::{Hold, Indices, Layout, MARKED_LABELS, Marks, Run, Seek, label_of};
pub use stack::{Recorder, Stack};
