//! Errors and warnings as data. The compiler and the command line render the same ones.

use std::fmt::Write;
use std::ops::Range;

/// A range of bytes in the grammar's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl Span {
    /// From the start of this span to the end of another.
    #[must_use]
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    /// The same as a range.
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The line and column of the start, both counted from 1.
    pub fn line_and_column(self, text: &str) -> (usize, usize) {
        let before = text.get(..self.start).unwrap_or(text).trim_start_matches('\u{feff}');
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        (breaks + 1, before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count() + 1)
    }
}

/// What a diagnostic is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// The text does not follow the notation.
    Syntax,
    /// The rules make no sense, whatever the method.
    Invalid,
    /// A warning that a rule can never be applied.
    Unreachable,
    /// A warning that a part of the text has no effect.
    Ignored,
    /// A warning that the text is sound, but likely not what was meant.
    Slip,
    /// A limit was passed.
    Limit,
    /// The parser cannot choose between moves.
    Conflict,
    /// The parser cannot choose between edges.
    EdgeChoice,
    /// A top-down parser would expand a nonterminal for ever.
    LeftRecursion,
    /// The automaton has no end.
    Infinite,
    /// No edge tells the parser which node is meant.
    UnboundNode,
}

impl Kind {
    /// The kind in a word or two.
    pub fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Invalid => "invalid",
            Self::Unreachable => "unreachable",
            Self::Ignored => "ignored",
            Self::Slip => "slip",
            Self::Limit => "limit",
            Self::Conflict => "conflict",
            Self::EdgeChoice => "edge choice",
            Self::LeftRecursion => "left recursion",
            Self::Infinite => "infinite",
            Self::UnboundNode => "unbound node",
        }
    }
}

/// A member of the language, split at the point where the parser cannot decide.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    /// What has been read, in reading order.
    pub read: String,
    /// The rest.
    pub unread: String,
    /// The move that leads to acceptance.
    pub right: String,
    /// The other move that looks possible.
    pub other: String,
    /// The automaton's state at that point.
    pub state: Option<usize>,
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// What it is about.
    pub kind: Kind,
    /// One plain line.
    pub message: String,
    /// Where it is.
    pub span: Span,
    /// Places that have a part in it, which may include `span`, each with a few words.
    pub labels: Vec<(Span, String)>,
    /// Inputs that show it.
    pub examples: Vec<Example>,
    /// Background.
    pub notes: Vec<String>,
    /// Cures, the best first.
    pub help: Vec<String>,
}

impl Diagnostic {
    /// A diagnostic that is only a line and a place so far.
    pub fn new(kind: Kind, span: Span, message: impl Into<String>) -> Self {
        let (labels, examples, notes, help) = Default::default();
        Self { kind, message: message.into(), span, labels, examples, notes, help }
    }

    /// An error of the kind [`Kind::Invalid`].
    pub fn invalid(span: Span, message: impl Into<String>) -> Self {
        Self::new(Kind::Invalid, span, message)
    }

    /// Adds a place.
    #[must_use]
    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    /// Adds background.
    #[must_use]
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    /// Adds a cure.
    #[must_use]
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }

    /// Whether the grammar is refused for it.
    pub fn is_error(&self) -> bool {
        !matches!(self.kind, Kind::Unreachable | Kind::Ignored | Kind::Slip)
    }

    /// What follows the source excerpts: `example`, `note` or `help`, each with its text of one or more lines.
    pub fn footers(&self) -> Vec<(&'static str, String)> {
        let or_nothing = |text: &str| if text.is_empty() { "(nothing)".to_string() } else { text.to_string() };
        let example = |Example { read, unread, right, other, .. }: &Example| {
            let read = or_nothing(read);
            let unread = or_nothing(unread);
            format!("read so far:  {read}\nstill unread: {unread}\na right move: {right}\nbut it could: {other}")
        };
        let examples = self.examples.iter().map(|each| ("example", example(each)));
        let notes = self.notes.iter().map(|note| ("note", note.clone()));
        examples.chain(notes).chain(self.help.iter().map(|help| ("help", help.clone()))).collect()
    }

    /// The whole diagnostic as plain text, for where source cannot be shown. `line` gives the line of a span.
    pub fn render(&self, line: impl Fn(Span) -> usize) -> String {
        let mut out = self.message.clone();
        for (span, text) in &self.labels {
            let _ = write!(out, "\n  line {}: {text}", line(*span));
        }
        for (title, text) in self.footers() {
            let _ = write!(out, "\n{title}: {}", text.replace('\n', &format!("\n{:1$}", "", title.len() + 2)));
        }
        out
    }
}

/// The candidate that is spelled most like `name`, if any is near enough to be a slip.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let letters = |text: &str| text.to_lowercase().chars().take(64).collect::<Vec<_>>();
    let name = letters(name);
    let distances = candidates.into_iter().map(|candidate| (edit_distance(&name, &letters(candidate)), candidate));
    distances
        .min_by_key(|&(distance, _)| distance)
        .filter(|&(distance, _)| distance <= 2.max(name.len() / 2))
        .map(|near| near.1)
}

/// Whether one letter that is added, dropped, changed or swapped with the next makes one name the other. Short names
/// and names that differ in a digit, such as `arg0` and `arg1`, are too often meant to be alike.
pub fn is_one_slip_from(name: &str, other: &str) -> bool {
    const SHORTEST: usize = 4;
    let front = name.chars().zip(other.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum();
    let ends = name[front..].chars().rev().zip(other[front..].chars().rev());
    let back: usize = ends.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum();
    let [own, others] = [name, other].map(|text| text[front..text.len() - back].chars().take(3).collect::<Vec<_>>());
    let is_slip = match (&own[..], &others[..]) {
        ([_], [] | [_]) | ([], [_]) => true,
        ([a, b], [c, d]) => a == d && b == c,
        _ => false,
    };
    is_slip
        && name.chars().count().max(other.chars().count()) >= SHORTEST
        && !own.iter().chain(&others).any(char::is_ascii_digit)
}

fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    for (i, x) in a.iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, y) in b.iter().enumerate() {
            let best = (diagonal + usize::from(x != y)).min(row[j] + 1).min(row[j + 1] + 1);
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[b.len()]
}
