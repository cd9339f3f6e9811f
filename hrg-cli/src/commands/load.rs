//! Chooses the engine for a grammar, for the commands that parse.

use crate::args::{InputFormat, MethodArgs, Reading, Request};
use crate::engine::Engine;
use crate::failure::Failure;
use crate::grammar_file::GrammarFile;
use crate::{graphs, lcfrs};

/// Loads a grammar of either kind for parsing.
pub fn engine(
    file: &GrammarFile,
    method: &MethodArgs,
    request: Request,
    reading: &Reading,
) -> Result<Box<dyn Engine>, Failure> {
    match (file.is_for_sentences(), reading.format) {
        (true, None | Some(InputFormat::Sentences)) => lcfrs::engine(file, method, request),
        (true, Some(_)) => Err("this grammar describes sentences, but --format names a format of graphs".into()),
        (false, Some(InputFormat::Sentences)) => Err("this grammar describes graphs, not sentences".into()),
        (false, _) => graphs::engine(file, method, request, reading),
    }
}
