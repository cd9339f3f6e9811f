//! A grammar's text, and which format it is in.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use encoding_rs::Encoding;
use hrg_analysis::Diagnostic;

use crate::args::{EncodingArg, GrammarArgs};
use crate::failure::Failure;
use crate::{diagnostics, graphs, input, lcfrs};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum GrammarFormat {
    Hrg,
    Bolinas,
    Lcfrs,
    #[value(alias = "discodop")]
    DiscoDop,
}

pub struct GrammarFile {
    pub path: PathBuf,
    pub text: String,
    pub format: GrammarFormat,
    pub encoding: Option<&'static Encoding>,
}

impl GrammarFile {
    pub fn read(args: &GrammarArgs, encoding: EncodingArg) -> Result<GrammarFile, Failure> {
        let text = input::read_text(&args.grammar, encoding.named)?;
        let format = args.grammar_format.or_else(|| lcfrs::recognize(&args.grammar, &text));
        let format = format.unwrap_or_else(|| graphs::recognize(&text));
        Ok(GrammarFile { path: args.grammar.clone(), text, format, encoding: encoding.named })
    }

    /// Whether the grammar describes sentences rather than graphs.
    pub fn is_for_sentences(&self) -> bool {
        matches!(self.format, GrammarFormat::Lcfrs | GrammarFormat::DiscoDop)
    }

    /// Diagnostics with excerpts from this file, ready for [`say`](crate::failure::say).
    pub fn render(&self, list: &[Diagnostic]) -> String {
        diagnostics::render(&input::file_name(&self.path), &self.text, list)
    }

    /// The failure of a command that needs this grammar and cannot use it.
    pub fn refuse(&self, list: &[Diagnostic]) -> Failure {
        Failure::Rendered(self.render(list))
    }
}

/// Standard input can be read only once.
pub fn check_one_stdin<'p>(paths: impl IntoIterator<Item = &'p Path>) -> Result<(), Failure> {
    match paths.into_iter().filter(|path| path.as_os_str() == "-").count() {
        0 | 1 => Ok(()),
        _ => Err("`-` is given twice, but standard input can be read only once".into()),
    }
}
