//! `hrg convert`

use std::path::PathBuf;

use hrg::dynamic::Graph;
use hrg_analysis::Grammar;
use hrg_formats::Format;

use crate::args::{Convert, GrammarArgs, Reading};
use crate::failure::{Failure, Status};
use crate::grammar_file::{GrammarFile, check_one_stdin};
use crate::graphs::{self, View};
use crate::pipeline::{self, Handler, Task};

pub fn run(args: Convert) -> Result<Status, Failure> {
    let grammar = args.grammar.given();
    check_one_stdin(args.files.inputs.iter().chain(grammar.iter().map(|args| &args.grammar)).map(PathBuf::as_path))?;
    let viewer = grammar.map(|grammar| viewer(&grammar, &args.files.reading)).transpose()?;
    Ok(pipeline::run(args.files, Converting { viewer })?.status())
}

/// The grammar need not have a parser, since this is how one finds out what to write in it.
fn viewer(args: &GrammarArgs, reading: &Reading) -> Result<(Grammar, View), Failure> {
    let file = GrammarFile::read(args, reading.encoding)?;
    if file.is_for_sentences() {
        return Err("this grammar describes sentences, and only graphs can be converted".into());
    }
    let grammar = graphs::checked(&file)?;
    let view = View::new(&file, &grammar, reading);
    Ok((grammar, view))
}

struct Converting {
    viewer: Option<(Grammar, View)>,
}

impl Task for Converting {
    fn format(&self) -> Option<Format> {
        Some(self.viewer.as_ref().map_or(Format::Text, |(_, view)| view.likely))
    }

    fn handler(&self) -> Handler<'_> {
        Box::new(|input, _, out| {
            let graph = match &self.viewer {
                Some((grammar, view)) => view.graph(grammar, input.graph()),
                None => Graph::from(input.graph()),
            };
            out.extend_from_slice(format!("{graph};\n").as_bytes());
            Status::Yes
        })
    }
}
