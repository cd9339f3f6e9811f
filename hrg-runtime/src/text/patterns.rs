//! Patterns, by which a grammar's terminals pick out the nodes and edges of a file, as a lexer's pick out tokens.
//!
//! The analysis sorts a grammar's patterns with the most exact first, so that here the first that fits wins.

use alloc::borrow::Cow;

/// A test of a label, or of an attribute's value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Text {
    /// `"task"`
    Whole(Cow<'static, str>),
    /// `"op" ..`
    Beginning(Cow<'static, str>),
    /// `.. "Task"`
    Ending(Cow<'static, str>),
    /// `_`
    Any,
}

impl Text {
    fn fits(&self, text: &str) -> bool {
        match self {
            Self::Whole(whole) => text == whole,
            Self::Beginning(beginning) => text.starts_with(&**beginning),
            Self::Ending(ending) => text.ends_with(&**ending),
            Self::Any => true,
        }
    }
}

/// An attribute that must be there, with a value that fits one of several tests.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attribute {
    /// Its name.
    pub name: Cow<'static, str>,
    /// The tests.
    pub values: Cow<'static, [Text]>,
}

/// What a pattern looks at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Test {
    /// The label. Only [`Text::Any`] fits a node that has none.
    Label(Text),
    /// All of these attributes.
    Attributes(Cow<'static, [Attribute]>),
}

/// What becomes of a node or an edge of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pick {
    /// It is an edge of the terminal with this number.
    Terminal(u32),
    /// It is left out.
    Ignored,
    /// No pattern takes it.
    Nothing,
}

/// One alternative of the pattern of a terminal or of `ignore`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// It takes only edges with this many nodes. A file's node counts as an edge with one.
    pub arity: usize,
    /// What they must fit.
    pub test: Test,
    /// What becomes of them.
    pub pick: Pick,
}

/// What the first pattern that fits makes of an element. `attribute` gives the value for a name.
pub fn pick<'a>(
    patterns: &[Pattern],
    arity: usize,
    label: Option<&str>,
    attribute: impl Fn(&str) -> Option<&'a str>,
) -> Pick {
    let holds = |wanted: &Attribute| {
        attribute(&wanted.name).is_some_and(|value| wanted.values.iter().any(|text| text.fits(value)))
    };
    let fits = |pattern: &&Pattern| match &pattern.test {
        _ if pattern.arity != arity => false,
        Test::Label(text) => label.map_or(*text == Text::Any, |label| text.fits(label)),
        Test::Attributes(all) => all.iter().all(holds),
    };
    patterns.iter().find(fits).map_or(Pick::Nothing, |pattern| pattern.pick)
}

/// As [`pick`], for an edge that has nothing but a label.
pub fn pick_label(patterns: &[Pattern], arity: usize, label: &str) -> Pick {
    pick(patterns, arity, Some(label), |name| (name == LABEL).then_some(label))
}

/// The attribute that holds the label, in every format.
pub const LABEL: &str = "label";
