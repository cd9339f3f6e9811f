//! The errors of a sentence. Messages count tokens from 1, as people do.

use alloc::string::String;
use alloc::{format, vec};
use core::ops::Range;

use super::components::Clash;
use hrg_runtime::error::{ErrorKind, ParseError, Report, listed};
use hrg_runtime::ids;
use hrg_tables::lcfrs::Language;

/// The first few of this many words say nothing about the others.
const MANY_WORDS: usize = 100;

/// The error at `position`, where the sentence has `found` or ends, and where the lookaheads `expected` would fit.
pub(super) fn unexpected(
    language: &Language,
    position: usize,
    found: Option<(&str, bool)>,
    expected: &[u32],
) -> ParseError {
    let (words, ends) = match expected.split_last() {
        Some((&last, words)) if last as usize == language.words.len() => (words, true),
        _ => (expected, false),
    };
    let words = match words.len() {
        count @ MANY_WORDS.. => format!("one of {count} words"),
        _ => listed(words.iter().map(|&word| shown(&language.words[word as usize])), "or"),
    };
    let expected = match (words.is_empty(), ends) {
        (true, false) => String::new(),
        (true, true) => "; expected the end of the sentence".into(),
        (false, false) => format!("; expected {words}"),
        (false, true) => format!("; expected {words}, or the end of the sentence"),
    };
    let number = position + 1;
    let (kind, problem) = match found {
        Some((word, true)) => (ErrorKind::UnexpectedToken, format!("unexpected `{}` at token {number}", shown(word))),
        Some((word, false)) => (ErrorKind::UnknownLabel, format!("unknown word `{}` at token {number}", shown(word))),
        None if position == 0 => (ErrorKind::UnexpectedToken, "the sentence is empty".into()),
        None => (ErrorKind::UnexpectedToken, format!("the sentence ends too early, after token {position}")),
    };
    let edges = found.map(|_| ids::edge(position as u32)).into_iter().collect();
    Report { edges, position: Some(position), ..Report::new(kind, problem + &expected) }.finish()
}

/// The error for components that do not belong together. With `sole`, there was no other way to read the sentence.
pub(super) fn disagreement(language: &Language, clash: Clash, sole: bool) -> ParseError {
    let head = |rule: u32| &language.heads[rule as usize];
    let (problem, [left, right]) = match clash {
        Clash::Rules([(first, left), (second, right)]) => {
            let here = tokens(&left);
            let there = tokens(&right);
            (format!("`{}` fits {here}, but `{}` fits {there}", head(first), head(second)), [left, right])
        }
        Clash::NoGap(rule, [left, right]) => {
            let here = tokens(&left);
            let there = tokens(&right);
            (format!("`{}` needs a gap between {here} and {there}", head(rule)), [left, right])
        }
    };
    let lead = if sole { "the components disagree:" } else { "the components disagree in every reading; in one," };
    let report = Report::new(ErrorKind::ComponentsDisagree, format!("{lead} {problem}"));
    let edges = vec![ids::edge(left.start), ids::edge(right.start)];
    Report { edges, position: Some(right.start as usize), ..report }.finish()
}

fn tokens(range: &Range<u32>) -> String {
    if range.len() == 1 {
        format!("token {}", range.end)
    } else {
        format!("tokens {} to {}", range.start + 1, range.end)
    }
}

/// The word with its control characters escaped.
fn shown(word: &str) -> String {
    let mut text = String::new();
    for character in word.chars() {
        if character.is_control() { text.extend(character.escape_default()) } else { text.push(character) }
    }
    text
}
