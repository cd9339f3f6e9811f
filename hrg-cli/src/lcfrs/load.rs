//! Finds and reads the files of a string grammar.

use std::path::{Path, PathBuf};

use hrg_analysis::lcfrs::{Grammar, METHODS, disco_dop};
use hrg_analysis::{Diagnostic, Method};

use crate::args::{GrammarFormat, MethodArgs};
use crate::failure::Failure;
use crate::grammar_file::{GrammarFile, without_gz};
use crate::{diagnostics, input};

/// A checked grammar, with the method to use and its warnings.
pub struct Loaded {
    pub grammar: Grammar,
    pub method: Method,
    pub diagnostics: Vec<Diagnostic>,
}

/// The outer error is a wrong call or an unreadable file. The inner one is what is wrong with the grammar, rendered.
pub fn read(file: &GrammarFile, args: &MethodArgs) -> Result<Result<Loaded, String>, Failure> {
    let flags = &args.lcfrs;
    let named = args.parser.map(|method| method.name());
    let method = named.as_ref().map(|name| {
        let method = Method::from_name(name).filter(|method| METHODS.contains(method));
        method.ok_or_else(|| format!("`{name}` parses graphs: for a string grammar choose lr, glr or general"))
    });
    let method = method.transpose()?;
    let (read, default) = if file.format == GrammarFormat::DiscoDop {
        let path = flags.lexicon.clone().map_or_else(|| lexicon_beside(&file.path), Ok)?;
        let lexicon = input::read_text(&path, file.encoding)?;
        let read = disco_dop::read(&file.text, &lexicon, flags.start.as_deref()).map_err(|error| match error {
            (disco_dop::File::Rules, error) => file.render(&[*error]),
            (disco_dop::File::Lexicon, error) => diagnostics::render(&input::file_name(&path), &lexicon, &[*error]),
        });
        (read, Method::General)
    } else if flags.start.is_some() || flags.lexicon.is_some() {
        return Err("`--start` and `--lexicon` are for disco-dop's grammars only".into());
    } else {
        (Grammar::read(&file.text).map_err(|errors| file.render(&errors)), METHODS[0])
    };
    Ok(read.map(|(mut grammar, diagnostics)| {
        grammar.gaps = flags.gaps || (grammar.gaps && !flags.no_gaps);
        Loaded { method: method.or(grammar.outline.header.method).unwrap_or(default), grammar, diagnostics }
    }))
}

/// `NAME.lex` or `NAME.lex.gz`. If both are there, the one that is packed like the rules.
fn lexicon_beside(rules: &Path) -> Result<PathBuf, Failure> {
    if rules.as_os_str() == "-" {
        return Err("rules on standard input have no lexicon beside them: name it with --lexicon".into());
    }
    let plain = without_gz(rules);
    let mut candidates = [plain.with_extension("lex"), plain.with_extension("lex.gz")];
    let missing = format!("found no lexicon {}: name it with --lexicon", input::file_name(&candidates[0]));
    if plain != rules {
        candidates.reverse();
    }
    Ok(candidates.into_iter().find(|path| path.exists()).ok_or(missing)?)
}
