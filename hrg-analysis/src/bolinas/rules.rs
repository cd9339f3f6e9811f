//! The rules of a grammar file, as written.

use super::fragment::Fragment;
use super::scanner::{Read, Scanner, ends_word, error};
use crate::Span;
use crate::syntax::Name;

pub(super) struct Written<'a> {
    pub name: Name,
    pub graph: Fragment<'a>,
    /// The place of the graph.
    pub span: Span,
    pub weight: f64,
}

pub(super) struct Rules<'a> {
    scanner: Scanner<'a>,
    /// The first side of a synchronous rule that was passed over, and whether it came before the graph.
    pub skipped: Option<(Span, bool)>,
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
    pub fn new(text: &'a str) -> Self {
        Self { scanner: Scanner::new(text), skipped: None }
    }

    pub fn next(&mut self) -> Read<Option<Written<'a>>> {
        if self.scanner.next_mark().is_none() {
            return Ok(None);
        }
        let name = left_side(&mut self.scanner)?;
        let graph_is_second = self.skip_to_second_side();
        let scanner = &mut self.scanner;
        let (mark, start) = (scanner.next_mark(), scanner.at);
        let graph =
            if matches!(mark, Some(';' | '|')) { Fragment::empty(name.span) } else { Fragment::read(scanner, true)? };
        let span = scanner.since(start);
        if scanner.next_mark() == Some('|') && !graph_is_second {
            scanner.eat("|");
            let side = skip_side(scanner)?;
            self.skipped.get_or_insert((side, false));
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
        if self.skipped.map_or(bracketed, |(_, before)| !before) {
            return false;
        }
        let Ok(side) = skip_side(&mut ahead) else { return false };
        let second = ahead.eat("|") && (self.skipped.is_some() || matches!(ahead.next_mark(), Some('(' | '.')));
        if second {
            self.scanner = ahead;
            self.skipped.get_or_insert((side, true));
        }
        second
    }

    /// What follows the `;` on its line, unless that is the next rule.
    fn weight(&mut self) -> Read<f64> {
        let scanner = &mut self.scanner;
        scanner.take_until(|c| !c.is_whitespace() || c == '\n' || c == '\r');
        let (start, is_rule) = (scanner.at, left_side(&mut scanner.clone()).is_ok());
        let word = if is_rule { "" } else { scanner.take_until(|c| c.is_whitespace() || c == '#') };
        match word.parse::<f64>() {
            _ if word.is_empty() => Ok(1.0),
            Ok(weight) if weight > 0.0 && weight.is_finite() => Ok(weight),
            _ => error(scanner.since(start), "expected a weight, which is a number above 0 such as `0.5` or `1e-3`"),
        }
    }
}
