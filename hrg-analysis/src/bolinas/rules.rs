//! The rules of a grammar file, as written: `NAME -> graph; weight`, with a second side after `|` if the grammar is
//! synchronous.

use super::fragment::Fragment;
use super::scanner::{Read, Scanner, ends_word, error};
use crate::diagnostic::Kind;
use crate::syntax::Name;
use crate::{Diagnostic, Span};

/// A rule keeps its weight as a plain number, which beyond this logarithm would lose digits or become zero.
const MAX_LOGARITHM: f64 = 708.0;

/// How the weights of a grammar are written. The text cannot tell, since `0.5` may be either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weights {
    /// As numbers above 0.
    Plain,
    /// As their natural logarithms.
    Logarithms,
}

impl Weights {
    /// The plain weight that `word` stands for.
    fn read(self, word: &str, span: Span) -> Read<f64> {
        const EXPECTED: &str = "expected a weight, which is a number above 0 such as `0.5` or `1e-3`";
        let number = word.parse::<f64>().ok().filter(|number| number.is_finite());
        match (self, number) {
            (Self::Plain, Some(weight)) if weight > 0.0 => Ok(weight),
            (Self::Plain, Some(_)) => {
                let cure = "if the grammar's weights are logarithms, read it with `--log-weights`";
                Err(Box::new(Diagnostic::new(Kind::Syntax, span, EXPECTED).help(cure)))
            }
            (Self::Plain, None) => error(span, EXPECTED),
            (Self::Logarithms, Some(logarithm)) if logarithm.abs() <= MAX_LOGARITHM => Ok(logarithm.exp()),
            (Self::Logarithms, Some(_)) => {
                let message = format!("the logarithm of a weight must be between -{MAX_LOGARITHM} and {MAX_LOGARITHM}");
                Err(Box::new(Diagnostic::new(Kind::Limit, span, message)))
            }
            (Self::Logarithms, None) => error(span, "expected the logarithm of a weight, such as `-0.69`"),
        }
    }
}

/// The side of a synchronous rule that is not the graph.
#[derive(Clone, Copy)]
pub(super) struct Skipped {
    pub span: Span,
    /// Whether it stands before the `|`.
    pub is_first: bool,
}

pub(super) struct Written<'a> {
    pub name: Name,
    pub graph: Fragment<'a>,
    /// The place of the graph.
    pub span: Span,
    pub weight: f64,
}

pub(super) struct Rules<'a> {
    scanner: Scanner<'a>,
    weights: Weights,
    /// The earliest side that was passed over.
    pub skipped: Option<Skipped>,
}

/// `NAME ->`
pub(super) fn left_side(scanner: &mut Scanner<'_>) -> Read<Name> {
    let start = scanner.at;
    let word = scanner.clone().take_until(ends_word);
    let text = word.split_once("->").map_or(word, |(name, _)| name);
    if text.is_empty() {
        return scanner.unexpected("the name of a rule");
    }
    scanner.at += text.len();
    let name = Name { text: text.into(), span: scanner.since(start) };
    scanner.next_mark();
    if scanner.eat("->") {
        Ok(name)
    } else if text.parse::<f64>().is_ok() {
        error(name.span, "a weight belongs after the `;` of its rule, on the same line")
    } else {
        scanner.unexpected("`->`")
    }
}

/// Passes over a side that is not the graph, which may hold any words.
fn skip_side(scanner: &mut Scanner<'_>) -> Read<Span> {
    let start = scanner.at;
    while scanner.next_mark().is_some_and(|c| c != ';' && c != '|') {
        let word = scanner.at;
        if scanner.take_until(|c| c.is_whitespace() || ";|#".contains(c)).contains("->") {
            return error(scanner.since(word), "expected `;` before this rule");
        }
    }
    Ok(scanner.since(start))
}

impl<'a> Rules<'a> {
    pub fn new(text: &'a str, weights: Weights) -> Self {
        Self { scanner: Scanner::new(text), weights, skipped: None }
    }

    pub fn next(&mut self) -> Read<Option<Written<'a>>> {
        if self.scanner.next_mark().is_none() {
            return Ok(None);
        }
        let name = left_side(&mut self.scanner)?;
        let graph_is_second = self.skip_to_second_side();
        let scanner = &mut self.scanner;
        let mark = scanner.next_mark();
        let start = scanner.at;
        let graph =
            if matches!(mark, Some(';' | '|')) { Fragment::empty(name.span) } else { Fragment::read(scanner, true)? };
        let span = scanner.since(start);
        if scanner.next_mark() == Some('|') && !graph_is_second {
            scanner.eat("|");
            let side = skip_side(scanner)?;
            self.skipped.get_or_insert(Skipped { span: side, is_first: false });
        }
        if !scanner.eat(";") && scanner.peek().is_some() {
            return scanner.unexpected("`;`");
        }
        Ok(Some(Written { name, graph, span, weight: self.weight()? }))
    }

    /// Passes over the first side if the graph is the second. The first synchronous rule decides that for all.
    fn skip_to_second_side(&mut self) -> bool {
        let mut ahead = self.scanner.clone();
        let bracketed = matches!(ahead.next_mark(), Some('(' | '.'));
        if self.skipped.map_or(bracketed, |skipped| !skipped.is_first) {
            return false;
        }
        let Ok(side) = skip_side(&mut ahead) else { return false };
        let second = ahead.eat("|") && (self.skipped.is_some() || matches!(ahead.next_mark(), Some('(' | '.')));
        if second {
            self.scanner = ahead;
            self.skipped.get_or_insert(Skipped { span: side, is_first: true });
        }
        second
    }

    /// What follows the `;` on its line, unless that is the next rule.
    fn weight(&mut self) -> Read<f64> {
        let scanner = &mut self.scanner;
        scanner.take_until(|c| !c.is_whitespace() || c == '\n' || c == '\r');
        let start = scanner.at;
        let is_rule = left_side(&mut scanner.clone()).is_ok();
        let word = if is_rule { "" } else { scanner.take_until(|c| c.is_whitespace() || c == '#') };
        if word.is_empty() { Ok(1.0) } else { self.weights.read(word, scanner.since(start)) }
    }
}
