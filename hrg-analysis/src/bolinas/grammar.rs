//! From the text of a grammar to a [`Grammar`], one rule at a time.

use super::lower::Lowering;
use super::rules::{Rules, Weights, left_side};
use super::scanner::{Read, Scanner};
use super::warnings;
use crate::{Diagnostic, Grammar, Span, limits, syntax};

/// Whether the text starts like a grammar of Bolinas, with `NAME ->`. No grammar in `hrg`'s own notation does.
pub fn looks_like_grammar(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    scanner.next_mark();
    left_side(&mut scanner).is_ok_and(|name| !name.text.starts_with("//") && !name.text.starts_with("/*"))
}

/// Reads a grammar whose weights are plain numbers, and gives it with its warnings.
///
/// # Errors
/// The first mistake in the text.
pub fn read_grammar(text: &str) -> Result<(Grammar, Vec<Diagnostic>), Vec<Diagnostic>> {
    read_grammar_with(text, Weights::Plain)
}

/// Reads a grammar, and gives it with its warnings.
///
/// # Errors
/// The first mistake in the text.
pub fn read_grammar_with(text: &str, weights: Weights) -> Result<(Grammar, Vec<Diagnostic>), Vec<Diagnostic>> {
    read(text, weights).map_err(|error| vec![*error])
}

fn read(text: &str, weights: Weights) -> Read<(Grammar, Vec<Diagnostic>)> {
    if text.len() > limits::TEXT {
        return Err(syntax::too_many(Span::default(), limits::TEXT, "bytes in a grammar"));
    }
    let mut rules = Rules::new(text, weights);
    let mut lowering = Lowering::default();
    while let Some(rule) = rules.next()? {
        lowering.add(rule)?;
    }
    let (grammar, signatures) = lowering.finish()?;
    let mut found = Vec::from_iter(rules.skipped.map(warnings::synchronous));
    found.extend(warnings::useless(&grammar, &signatures));
    Ok((grammar, found))
}
