//! `hrg convert`

use std::path::PathBuf;

use crate::args::Convert;
use crate::failure::{Failure, Status};
use crate::formats::{self, Format};
use crate::grammar_file::check_one_stdin;
use crate::pipeline::{self, Handler, Task};

pub fn run(args: Convert) -> Result<Status, Failure> {
    check_one_stdin(args.files.inputs.iter().map(PathBuf::as_path))?;
    Ok(pipeline::run(args.files, Converting)?.status())
}

struct Converting;

impl Task for Converting {
    fn format(&self) -> Format {
        Format::Text
    }

    fn handler(&self) -> Handler<'_> {
        Box::new(|input, _, out| {
            let graph = formats::read_graph(input.text, input.format, input.top)?;
            out.extend_from_slice(format!("{graph};\n").as_bytes());
            Ok(Status::Yes)
        })
    }
}
