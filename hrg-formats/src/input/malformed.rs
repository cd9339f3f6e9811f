//! A fault at an offset, which is how readers report one.

/// How many characters of a user's text a message repeats.
const EXCERPT: usize = 60;

/// Why a piece of text cannot be read.
#[derive(Debug, PartialEq, Eq)]
pub struct Malformed {
    /// The byte of the piece at which the fault lies.
    pub offset: usize,
    /// The cause.
    pub message: String,
}

impl Malformed {
    #[cold]
    pub(crate) fn new(offset: usize, message: impl Into<String>) -> Malformed {
        Malformed { offset, message: message.into() }
    }

    /// The error for finding the token `found` instead of `expected`.
    pub(crate) fn expected(offset: usize, expected: &str, found: &str) -> Malformed {
        match found {
            "" => Malformed::new(offset, format!("expected {expected}, but the graph ends here")),
            _ => Malformed::new(offset, format!("expected {expected}, found `{}`", excerpt(found))),
        }
    }
}

/// A user's text for a message: on one line, and cut short if it is long.
pub fn excerpt(text: &str) -> String {
    let visible = |c: char| if c.is_control() { c.escape_default().collect() } else { String::from(c) };
    let shown: String = text.chars().take(EXCERPT).map(visible).collect();
    if text.chars().nth(EXCERPT).is_some() { shown + "…" } else { shown }
}
