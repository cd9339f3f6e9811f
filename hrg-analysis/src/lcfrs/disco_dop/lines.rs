//! The lines of disco-dop's files.
//!
//! disco-dop ends a field only at a tab, so a word or a label may hold spaces. Files that were typed, or that come from
//! bitpar, have spaces for tabs. So each line is read by its tabs, and only if that fails by all its blanks.

use super::weight;
use crate::lcfrs::system::Symbol;
use crate::syntax::{Parsed, error, too_many};
use crate::{Span, limits};

const TABS: &[char] = &['\t'];
const BLANKS: &[char] = &['\t', ' '];
const NO_BREAK_SPACE: char = '\u{a0}';

/// The longest yield function within the limit on components: two children's digits, and the commas.
const MAX_YIELD_FUNCTION: usize = 3 * limits::ARITY;

/// The fields of the longest rule: a weight, a left side and the children.
const MAX_FIELDS: usize = limits::RULE_SIZE + 2;

/// Text without white space at its ends, and its place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Field<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl<'a> Field<'a> {
    /// The parts between `separators` that are not blank.
    fn split(self, separators: &'a [char]) -> impl Iterator<Item = Self> {
        let mut offset = self.span.start;
        self.text.split_inclusive(separators).filter_map(move |part| {
            let is_blank = |c: char| c.is_ascii_whitespace() || c == '\u{feff}';
            let rest = part.trim_start_matches(is_blank);
            let text = rest.trim_end_matches(is_blank);
            offset += part.len();
            let start = offset - rest.len();
            (!text.is_empty()).then_some(Self { text, span: Span { start, end: start + text.len() } })
        })
    }

    fn weight(self) -> Parsed<f64> {
        weight::parse(self.text).ok_or_else(|| {
            let cure = "write an integer, a decimal such as 0.25, a fraction such as 1/4, or a float such as 0x1p-2";
            Box::new(error(self.span, "expected a weight above 0").help(cure))
        })
    }
}

/// The lines that are not blank.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Field<'_>> {
    Field { text, span: Span { start: 0, end: text.len() } }.split(&['\n', '\r'])
}

/// A rule, in either layout.
#[derive(Clone, Debug)]
pub(super) struct RuleLine<'a> {
    pub lhs: Field<'a>,
    /// Each child, with its number of components.
    pub children: Vec<(Field<'a>, usize)>,
    pub components: Vec<Vec<Symbol>>,
    pub weight: f64,
}

/// The order of the fields in a file of rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    /// `S VP_2 N 010 3`
    Lcfrs,
    /// `3 S NP VP`, for context-free grammars.
    Bitpar,
}

impl Layout {
    /// That of a file, by its first line. A label may be a number, so a yield function and a weight at the end count
    /// for more than a weight in front.
    pub fn of(text: &str) -> Self {
        let fields: Vec<_> = lines(text).take(1).flat_map(|line| line.split(BLANKS)).take(MAX_FIELDS).collect();
        let is_function = |field: Field<'_>| field.text.bytes().all(|byte| byte.is_ascii_digit() || byte == b',');
        match fields[..] {
            [_, _, .., function, last] if is_function(function) && weight::is_number(last.text) => Self::Lcfrs,
            // `1 -> …` begins a grammar of Bolinas.
            [first, second, ..] if weight::is_number(first.text) && !second.text.starts_with("->") => Self::Bitpar,
            _ => Self::Lcfrs,
        }
    }

    pub fn rule(self, line: Field<'_>) -> Parsed<RuleLine<'_>> {
        let read = |separators| {
            let fields: Vec<_> = line.split(separators).take(MAX_FIELDS + 1).collect();
            match self {
                Self::Lcfrs => lcfrs_rule(line, &fields),
                Self::Bitpar => bitpar_rule(line, &fields),
            }
        };
        by_tabs_or_blanks(line, read)
    }
}

/// If neither reading fits, the error is that for the separator which the line has.
fn by_tabs_or_blanks<T>(line: Field<'_>, read: impl Fn(&'static [char]) -> Parsed<T>) -> Parsed<T> {
    let found =
        if line.text.contains(TABS) { read(TABS).or_else(|error| read(BLANKS).or(Err(error))) } else { read(BLANKS) };
    found.map_err(|mut error| {
        if line.text.contains(NO_BREAK_SPACE) {
            error.notes.push("this line has a no-break space (U+00A0), which does not separate fields".into());
        }
        error
    })
}

fn bitpar_rule<'a>(line: Field<'a>, fields: &[Field<'a>]) -> Parsed<RuleLine<'a>> {
    let [weight, lhs, _, ..] = *fields else {
        return Err(error(line.span, "expected a weight, a left side and its children, separated by tabs"));
    };
    if fields.len() > MAX_FIELDS {
        return Err(too_many(line.span, limits::RULE_SIZE, "children in one rule"));
    }
    let children: Vec<_> = fields[2..].iter().map(|&child| (child, 1)).collect();
    let in_order = (0..children.len()).map(|child| Symbol::Variable { child, component: 0 }).collect();
    Ok(RuleLine { lhs, children, components: vec![in_order], weight: weight.weight()? })
}

fn lcfrs_rule<'a>(line: Field<'a>, fields: &[Field<'a>]) -> Parsed<RuleLine<'a>> {
    let (mut children, lhs, function, weight) = match *fields {
        [lhs, only, function, weight] => (vec![(only, 0)], lhs, function, weight),
        [lhs, left, right, function, weight] => (vec![(left, 0), (right, 0)], lhs, function, weight),
        _ => {
            let message = "expected a left side, one or two children, a yield function and a weight, separated by tabs";
            return Err(error(line.span, message));
        }
    };
    let components = yield_function(function, &mut children)?;
    Ok(RuleLine { lhs, children, components, weight: weight.weight()? })
}

/// The left side that a function such as `01,0` stands for. Counts the components of each child.
fn yield_function(function: Field<'_>, children: &mut [(Field<'_>, usize)]) -> Parsed<Vec<Vec<Symbol>>> {
    let too_wide = || too_many(function.span, limits::ARITY, "components of a nonterminal");
    if function.text.len() > MAX_YIELD_FUNCTION {
        return Err(too_wide());
    }
    let mut components = Vec::new();
    for digits in function.text.split(',') {
        let mut symbols = Vec::new();
        for digit in digits.bytes() {
            let child = match digit {
                b'0' => 0,
                b'1' => 1,
                _ => {
                    return Err(error(
                        function.span,
                        "expected a yield function of `0`, `1` and commas, such as `01,0`",
                    ));
                }
            };
            let Some((_, used)) = children.get_mut(child) else {
                return Err(error(function.span, "`1` stands for a second child, and there is none"));
            };
            symbols.push(Symbol::Variable { child, component: *used });
            *used += 1;
        }
        components.push(symbols);
    }
    if components.iter().any(Vec::is_empty) {
        Err(error(function.span, "this yield function has an empty component"))
    } else if let Some((child, _)) = children.iter().find(|(_, used)| *used == 0) {
        Err(error(function.span, format!("this yield function does not use the child `{}`", child.text)))
    } else if components.len() > limits::ARITY || children.iter().any(|&(_, used)| used > limits::ARITY) {
        Err(too_wide())
    } else {
        Ok(components)
    }
}

/// `word TAG 2 OTHER 1`
pub(super) struct Entry<'a> {
    pub word: Field<'a>,
    /// Each tag, with its weight.
    pub readings: Vec<(Field<'a>, f64)>,
}

pub(super) fn entry(line: Field<'_>) -> Parsed<Entry<'_>> {
    by_tabs_or_blanks(line, |separators| {
        let mut fields = line.split(separators);
        let word = fields.next();
        let rest: Vec<_> = fields.flat_map(|field| field.split(BLANKS)).collect();
        let (pairs, odd) = rest.as_chunks();
        let Some(word) = word.filter(|_| !pairs.is_empty() && odd.is_empty()) else {
            return Err(error(line.span, "expected a word, and then a tag and a weight for each of its readings"));
        };
        let readings = pairs.iter().map(|&[tag, weight]| Ok((tag, weight.weight()?)));
        Ok(Entry { word, readings: readings.collect::<Parsed<_>>()? })
    })
}
