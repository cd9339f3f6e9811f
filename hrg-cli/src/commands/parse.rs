//! `hrg parse`

use std::path::PathBuf;

use hrg_formats::Format;

use crate::args::{Parse, Request};
use crate::engine::{Engine, Outcome};
use crate::failure::{Failure, Status, say};
use crate::grammar_file::{GrammarFile, check_one_stdin};
use crate::input::{Fault, Origin};
use crate::pipeline::{self, Handler, Task};
use crate::{json, outcome};

pub fn run(args: Parse) -> Result<Status, Failure> {
    check_one_stdin(args.files.inputs.iter().chain([&args.grammar.grammar]).map(PathBuf::as_path))?;
    let file = GrammarFile::read(&args.grammar, args.files.reading.encoding)?;
    let engine = super::load::engine(&file, &args.method, args.request, &args.files.reading)?;
    let tally = pipeline::run(args.files, Parsing { engine, request: args.request, json: args.json })?;
    if !tally.cut_short {
        say(tally.summary(if file.is_for_sentences() { "sentence" } else { "graph" }));
    }
    Ok(tally.status())
}

/// The exit status that one input calls for.
pub fn status(outcome: &Outcome<'_>) -> Status {
    match &outcome.answer {
        Ok(_) => Status::Yes,
        Err(error) if error.is_rejection() => Status::No,
        Err(_) => Status::Trouble,
    }
}

struct Parsing {
    engine: Box<dyn Engine>,
    request: Request,
    json: bool,
}

impl Task for Parsing {
    fn format(&self) -> Option<Format> {
        self.engine.format()
    }

    fn handler(&self) -> Handler<'_> {
        let mut worker = self.engine.worker();
        let write = if self.json { outcome::write_json } else { outcome::write_text };
        Box::new(move |input, origin, out| {
            let mut found = Status::Trouble;
            worker.parse(input, &mut |outcome| {
                found = status(&outcome);
                write(out, origin, &outcome, self.request);
            });
            found
        })
    }

    fn malformed(&self, origin: Origin<'_>, fault: Fault<'_>, out: &mut Vec<u8>) {
        if self.json {
            json::line(out, |object| outcome::malformed_fields(object.field("accepted", false), origin, fault));
        }
    }
}
