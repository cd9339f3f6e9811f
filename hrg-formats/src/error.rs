//! What is wrong with a file, and where.

use std::fmt;
use std::sync::Arc;

use crate::input::Place;

/// Something wrong in a file. It displays as `file:line:column: message`.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    pub(crate) file: Arc<str>,
    pub(crate) place: Option<Place>,
    pub(crate) message: String,
}

impl Error {
    /// The name of the file.
    #[must_use]
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, counted from 1. There is none if the file as a whole cannot be read.
    #[must_use]
    pub fn line(&self) -> Option<u64> {
        self.place.map(|place| place.line)
    }

    /// The column in characters, counted from 1.
    #[must_use]
    pub fn column(&self) -> Option<u64> {
        self.place.map(|place| place.column)
    }

    /// The cause, without the place.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            Some(place) => write!(f, "{}:{place}: {}", self.file, self.message),
            None => write!(f, "cannot read {}: {}", self.file, self.message),
        }
    }
}

/// As it displays, since this is what `main` prints when it returns the error.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
