//! The progress bar, and the counts for it and for the closing summary.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use hrg_runtime::error::counted;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::failure::Status;

/// A run that is over sooner shows no bar.
const DELAY: Duration = Duration::from_millis(200);

/// What became of the inputs.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub accepted: u64,
    pub rejected: u64,
    pub undecided: u64,
    pub malformed: u64,
    pub unreadable_files: u64,
    /// Whether standard output was closed before the end.
    pub cut_short: bool,
}

impl Tally {
    pub fn count(&mut self, status: Status) {
        *match status {
            Status::Yes => &mut self.accepted,
            Status::No => &mut self.rejected,
            Status::Trouble => &mut self.undecided,
        } += 1;
    }

    pub fn add(&mut self, other: &Tally) {
        self.accepted += other.accepted;
        self.rejected += other.rejected;
        self.undecided += other.undecided;
        self.malformed += other.malformed;
        self.unreadable_files += other.unreadable_files;
    }

    pub fn total(&self) -> u64 {
        self.accepted + self.rejected + self.undecided + self.malformed
    }

    pub fn status(&self) -> Status {
        match (self.undecided + self.malformed + self.unreadable_files, self.rejected) {
            (0, 0) => Status::Yes,
            (0, _) => Status::No,
            _ => Status::Trouble,
        }
    }

    /// Such as `3 graphs: 2 accepted, 0 rejected, 1 malformed`.
    pub fn summary(&self, noun: &str) -> String {
        let all = counted(self.total() as usize, noun);
        format!("{all}: {} accepted, {} rejected{}", self.accepted, self.rejected, self.troubles())
    }

    /// The end of a summary: what has got no answer.
    pub fn troubles(&self) -> String {
        let mut text = String::new();
        for (count, what) in [(self.undecided, "undecided"), (self.malformed, "malformed")] {
            if count > 0 {
                text += &format!(", {count} {what}");
            }
        }
        if self.unreadable_files > 0 {
            text += &format!("; {} could not be read", counted(self.unreadable_files as usize, "file"));
        }
        text
    }
}

/// A bar on standard error, if that is a terminal. It vanishes when dropped.
pub struct Progress {
    bar: Option<ProgressBar>,
    started: Instant,
    shares_terminal: bool,
}

impl Progress {
    pub fn new(paths: &[PathBuf]) -> Progress {
        let bar = io::stderr().is_terminal().then(|| {
            let size = |path: &PathBuf| path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
            let total: Option<u64> = paths.iter().map(size).sum();
            let template = match total {
                Some(_) => "{wide_bar} {percent:>3}%  {msg}, {eta} left",
                None => "{spinner} {bytes}  {msg}",
            };
            let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
            let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::stderr());
            bar.with_style(style).with_finish(ProgressFinish::AndClear)
        });
        Progress { bar, started: Instant::now(), shares_terminal: io::stdout().is_terminal() }
    }

    fn shown(&self) -> Option<&ProgressBar> {
        self.bar.as_ref().filter(|_| self.started.elapsed() > DELAY)
    }

    pub fn update(&self, bytes: u64, tally: &Tally) {
        if let Some(bar) = self.shown() {
            bar.set_message(format!("{} done", tally.total()));
            bar.set_position(bytes);
        }
    }

    /// Takes the bar away while `write` prints to its terminal.
    pub fn around_output<T>(&self, uses_stderr: bool, write: impl FnOnce() -> T) -> T {
        match self.shown() {
            Some(bar) if uses_stderr || self.shares_terminal => bar.suspend(write),
            _ => write(),
        }
    }
}
