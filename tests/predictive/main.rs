//! The PSR and PTD parsers against the corpus, the papers and the oracle.

#[path = "../support/mod.rs"]
mod support;

mod agreement;
mod corpus;
mod cures;
mod explanations;
mod random;
mod values;
mod verdicts;
mod wide;

use hrg::dynamic::{Grammar, Method, Options};

fn read(path: &str) -> String {
    std::fs::read_to_string(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

fn text_of(grammar: &str) -> String {
    read(&format!("grammars/{grammar}.hrg"))
}

fn load(text: &str, method: Method) -> Grammar {
    Grammar::load(text, &Options::new().method(method)).unwrap_or_else(|errors| panic!("{text}\n{errors}"))
}
