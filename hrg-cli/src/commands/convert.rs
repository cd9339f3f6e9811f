//! `hrg convert`

use std::path::PathBuf;

use hrg::dynamic::Graph;
use hrg_formats::Format;

use crate::args::Convert;
use crate::failure::{Failure, Status};
use crate::grammar_file::check_one_stdin;
use crate::pipeline::{self, Handler, Task};

pub fn run(args: Convert) -> Result<Status, Failure> {
    check_one_stdin(args.files.inputs.iter().map(PathBuf::as_path))?;
    Ok(pipeline::run(args.files, Converting)?.status())
}

struct Converting;

impl Task for Converting {
    fn format(&self) -> Option<Format> {
        Some(Format::Text)
    }

    fn handler(&self) -> Handler<'_> {
        Box::new(|input, _, out| {
            let graph = Graph::from(input.graph());
            out.extend_from_slice(format!("{graph};\n").as_bytes());
            Status::Yes
        })
    }
}
