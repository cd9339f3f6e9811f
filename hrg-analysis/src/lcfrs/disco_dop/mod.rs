//! The grammars of disco-dop: rules in `NAME.rules`, and a lexicon in `NAME.lex`.

mod lines;
mod reader;
mod weight;

pub use reader::{File, MAX_RULES, looks_like_rules, read};
