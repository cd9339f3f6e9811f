//! String grammars with gaps, compiled and loaded at run time.

mod actions;
mod compare;
mod corpus;
#[allow(dead_code, reason = "the graph tests use the rest")]
#[path = "../support/dice.rs"]
mod dice;
mod disco_dop;
mod disco_dop_layouts;
mod dutch;
mod mistakes;
mod parsing;
mod random;
mod reuse;
mod slr;
mod threads;

use hrg::dynamic::Method;
use hrg::dynamic::lcfrs::{Grammar, Options};

const METHODS: [Method; 3] = [Method::Lr, Method::Glr, Method::General];

/// The grammar of these rules.
#[track_caller]
fn load(rules: &str, method: Method) -> Grammar {
    Grammar::load(&format!("grammar g; {rules}"), &Options::new().method(method)).unwrap()
}

fn words(sentence: &str) -> Vec<&str> {
    sentence.split_whitespace().collect()
}
