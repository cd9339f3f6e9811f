//! The lines of disco-dop's files.

use super::weight;
use crate::lcfrs::system::Symbol;
use crate::syntax::{Parsed, error, too_many};
use crate::{Span, limits};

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
            let (text, rest) = (part.trim_matches(is_blank), part.trim_start_matches(is_blank));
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

/// `S VP_2 N 010 3`
#[derive(Clone, Debug)]
pub(super) struct RuleLine<'a> {
    pub lhs: Field<'a>,
    /// Each child, with its number of components.
    pub children: Vec<(Field<'a>, usize)>,
    pub components: Vec<Vec<Symbol>>,
    pub weight: f64,
}

pub(super) fn rule(line: Field<'_>) -> Parsed<RuleLine<'_>> {
    let fields: Vec<_> = line.split(&['\t', ' ']).take(6).collect();
    let (4 | 5, &[lhs, ref children @ .., function, weight]) = (fields.len(), &fields[..]) else {
        let message = "expected a left side, one or two children, a yield function and a weight, separated by tabs";
        return Err(error(line.span, message));
    };
    if function.text.len() > 3 * limits::ARITY {
        return Err(too_many(function.span, limits::ARITY, "components of a nonterminal"));
    }
    let mut children: Vec<_> = children.iter().map(|&child| (child, 0)).collect();
    let mut components = vec![Vec::new()];
    for byte in function.text.bytes() {
        let (last, child) = (components.len() - 1, usize::from(byte.wrapping_sub(b'0')));
        match children.get_mut(child) {
            Some((_, used)) => {
                components[last].push(Symbol::Variable { child, component: std::mem::replace(used, *used + 1) })
            }
            None if byte == b',' => components.push(Vec::new()),
            None if byte == b'1' => {
                return Err(error(function.span, "`1` stands for a second child, and there is none"));
            }
            None => {
                return Err(error(function.span, "expected a yield function of `0`, `1` and commas, such as `01,0`"));
            }
        }
    }
    if components.iter().any(Vec::is_empty) {
        return Err(error(function.span, "this yield function has an empty component"));
    } else if let Some((child, _)) = children.iter().find(|(_, used)| *used == 0) {
        return Err(error(function.span, format!("this yield function does not use the child `{}`", child.text)));
    } else if children.iter().map(|&(_, used)| used).chain([components.len()]).any(|count| count > limits::ARITY) {
        return Err(too_many(function.span, limits::ARITY, "components of a nonterminal"));
    }
    Ok(RuleLine { lhs, children, components, weight: weight.weight()? })
}

/// `word TAG 2 OTHER 1`: the word, and each tag with its weight.
pub(super) fn entry(line: Field<'_>) -> Parsed<(Field<'_>, Vec<(Field<'_>, f64)>)> {
    let fields: Vec<_> = line.split(&['\t', ' ']).collect();
    let Some((&word, pairs)) = fields.split_first().filter(|(_, pairs)| !pairs.is_empty() && pairs.len() % 2 == 0)
    else {
        return Err(error(line.span, "expected a word, and then a tag and a weight for each of its readings"));
    };
    Ok((word, pairs.chunks(2).map(|pair| Ok((pair[0], pair[1].weight()?))).collect::<Parsed<_>>()?))
}
