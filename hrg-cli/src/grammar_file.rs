//! A grammar's text, and which format it is in.

use std::path::{Path, PathBuf};

use hrg::__private::loading::BUILTIN;
use hrg_analysis::lcfrs::{disco_dop, notation};
use hrg_analysis::{Diagnostic, bolinas};
use hrg_formats::input::Encoding;

use crate::args::{EncodingArg, GrammarArgs, GrammarFormat};
use crate::failure::Failure;
use crate::{diagnostics, input};

pub struct GrammarFile {
    pub path: PathBuf,
    pub text: String,
    pub format: GrammarFormat,
    pub encoding: Option<&'static Encoding>,
    pub log_weights: bool,
}

impl GrammarFile {
    pub fn read(args: &GrammarArgs, encoding: EncodingArg) -> Result<GrammarFile, Failure> {
        let text = match args.grammar.to_str().and_then(|path| path.strip_prefix("builtin:")) {
            Some(name) => builtin(name)?.to_owned(),
            None => input::read_text(&args.grammar, encoding.named)?,
        };
        let format = args.grammar_format.unwrap_or_else(|| recognize(&args.grammar, &text));
        if args.log_weights && format != GrammarFormat::Bolinas {
            return Err("`--log-weights` is for the grammars of Bolinas only".into());
        }
        Ok(GrammarFile {
            path: args.grammar.clone(),
            text,
            format,
            encoding: encoding.named,
            log_weights: args.log_weights,
        })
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

/// The text of a grammar that ships in the binary.
fn builtin(name: &str) -> Result<&'static str, String> {
    let found = BUILTIN.iter().find(|(known, ..)| *known == name.replace('-', "_"));
    found.map(|&(.., text)| text).ok_or_else(|| {
        let listed = BUILTIN.map(|(name, language, _)| format!("\n  builtin:{name:<14}{language}"));
        format!("there is no grammar `builtin:{name}`; these are built in:{}", listed.concat())
    })
}

/// The format of a grammar. Only where the content is too broken to tell does the name decide.
fn recognize(path: &Path, text: &str) -> GrammarFormat {
    if disco_dop::looks_like_rules(text) {
        return GrammarFormat::DiscoDop;
    }
    if notation::is_string_grammar(text) {
        return GrammarFormat::Lcfrs;
    }
    match without_gz(path).extension().and_then(|extension| extension.to_str()) {
        Some("lcfrs") if hrg_analysis::Grammar::read(text).is_err() => GrammarFormat::Lcfrs,
        Some("rules") if text.contains('\t') && !text.contains("->") => GrammarFormat::DiscoDop,
        _ if bolinas::looks_like_grammar(text) => GrammarFormat::Bolinas,
        _ => GrammarFormat::Hrg,
    }
}

/// The path that a file has when it is unpacked.
pub fn without_gz(path: &Path) -> PathBuf {
    if path.extension().is_some_and(|extension| extension == "gz") { path.with_extension("") } else { path.to_owned() }
}

/// Standard input can be read only once.
pub fn check_one_stdin<'p>(paths: impl IntoIterator<Item = &'p Path>) -> Result<(), Failure> {
    match paths.into_iter().filter(|path| path.as_os_str() == "-").count() {
        0 | 1 => Ok(()),
        _ => Err("`-` is given twice, but standard input can be read only once".into()),
    }
}
