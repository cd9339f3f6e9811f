//! What PSR and PTD parsers run on, compiled or interpreted.

mod buffers;
mod checks;
mod forecast;
mod prefetch;
mod reject;
mod rounds;
mod run;
mod stack;
mod word;

pub use buffers::Buffers;
pub use checks::{Check, MANY, ONE, StartNode, ZERO};
pub use reject::{ANY, GUARDED, NEW, Stuck, UNDIRECTED, Vocabulary};
pub use rounds::derivation;
pub use run::{Hold, Indices, Layout, MARKED_LABELS, Marks, Run, Seek, Tag, label_of};
pub use stack::Stack;
