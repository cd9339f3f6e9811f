//! Puts a grammar's patterns into the order in which they are tried: the most exact first, and else as written.

use crate::Span;
use crate::syntax::{Ignore, Name, WrittenPattern};
use hrg_runtime::text::patterns::{Pattern, Pick, Test, Text, pick_label};

/// How exact a test is, from the most exact on.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Exactness {
    Attributes,
    WholeLabel,
    PartOfLabel,
    Anything,
}

fn exactness(test: &Test) -> Exactness {
    match test {
        Test::Attributes(_) => Exactness::Attributes,
        Test::Label(Text::Whole(_)) => Exactness::WholeLabel,
        Test::Label(Text::Beginning(_) | Text::Ending(_)) => Exactness::PartOfLabel,
        Test::Label(Text::Any) => Exactness::Anything,
    }
}

/// The patterns of each terminal, which is given by its name, its arity and what it declares, and those of `ignore`.
/// There are none if each terminal has just a spelling and nothing is ignored.
pub(super) fn in_order<'a>(
    terminals: impl Iterator<Item = (&'a Name, usize, Option<&'a WrittenPattern>)> + Clone,
    ignores: &[Ignore],
) -> Vec<Pattern> {
    let mut declared = terminals.clone().filter_map(|(_, _, pattern)| pattern);
    if ignores.is_empty() && declared.all(|pattern| pattern.spelling().is_some()) {
        return Vec::new();
    }
    let mut all: Vec<(Span, Pattern)> = Vec::new();
    let mut add = |written: &WrittenPattern, arity, pick| {
        all.extend(written.tests.iter().map(|test| (written.span, Pattern { arity, test: test.clone(), pick })));
    };
    for (number, (name, arity, pattern)) in (0..).zip(terminals) {
        let own_name =
            WrittenPattern { tests: vec![Test::Label(Text::Whole(name.text.clone().into()))], span: name.span };
        add(pattern.unwrap_or(&own_name), arity, Pick::Terminal(number));
    }
    ignores.iter().for_each(|ignore| add(&ignore.pattern, ignore.arity, Pick::Ignored));
    all.sort_by_key(|(span, pattern)| (exactness(&pattern.test), *span));
    all.into_iter().map(|(_, pattern)| pattern).collect()
}

/// A label that a file can give an edge for a terminal to take it: its spelling if that will do. Where only attributes
/// can tell, there is none.
pub fn example_label(patterns: &[Pattern], terminal: u32, spelling: &str, arity: usize) -> Option<String> {
    let own = patterns.iter().filter(|pattern| pattern.pick == Pick::Terminal(terminal));
    let examples = own.flat_map(|pattern| match &pattern.test {
        Test::Label(Text::Whole(label)) => vec![label.to_string()],
        Test::Label(Text::Beginning(beginning)) => vec![beginning.to_string(), format!("{beginning}{spelling}")],
        Test::Label(Text::Ending(ending)) => vec![ending.to_string(), format!("{spelling}{ending}")],
        Test::Label(Text::Any) => vec![format!("_{spelling}_")],
        Test::Attributes(_) => Vec::new(),
    });
    let is_taken = |label: &String| pick_label(patterns, arity, label) == Pick::Terminal(terminal);
    std::iter::once(spelling.to_string()).chain(examples).find(is_taken)
}
