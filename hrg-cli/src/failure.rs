//! How a command ends.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// The grammar passes, or every input is accepted.
    Yes = 0,
    /// The grammar does not pass, or an input is rejected.
    No = 1,
    /// There is no answer: a wrong call, unreadable input, or a limit.
    Trouble = 2,
}

/// Why a command cannot go on.
#[derive(Debug)]
pub enum Failure {
    Message(String),
    /// Diagnostics, ready to print.
    Rendered(String),
}

impl Failure {
    /// Prints the failure on standard error.
    pub fn report(self) -> Status {
        match self {
            Failure::Message(message) => say(format_args!("error: {message}")),
            Failure::Rendered(text) => say(text),
        }
        Status::Trouble
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Failure {
        Failure::Message(message)
    }
}

impl From<&str> for Failure {
    fn from(message: &str) -> Failure {
        Failure::Message(message.to_owned())
    }
}

/// Prints a line on standard error, in colour if that is a terminal. If it is closed, there is nobody to tell.
pub fn say(text: impl Display) {
    let _ = anstream::stderr().write_all(format!("{text}\n").as_bytes());
}

/// Writes to standard output. Returns false if its reader has gone, which is no failure.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<bool, Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(format!("cannot write the output: {error}").into()),
    }
}
