//! Reads a graph grammar, and finds the method that the arguments name.

use hrg_analysis::{Diagnostic, Grammar, bolinas};

use crate::args::{GrammarFormat, MethodArgs};
use crate::failure::{Failure, say};
use crate::grammar_file::GrammarFile;

/// The grammar before any method has looked at it. Its warnings are printed.
pub fn checked(file: &GrammarFile) -> Result<Grammar, Failure> {
    let (grammar, warnings) = read(file).map_err(|errors| file.refuse(&errors))?;
    if !warnings.is_empty() {
        say(file.render(&warnings));
    }
    Ok(grammar)
}

/// The grammar with its warnings, or its errors.
pub fn read(file: &GrammarFile) -> Result<(Grammar, Vec<Diagnostic>), Vec<Diagnostic>> {
    if file.format != GrammarFormat::Bolinas {
        return Grammar::read(&file.text);
    }
    let weights = if file.log_weights { bolinas::Weights::Logarithms } else { bolinas::Weights::Plain };
    bolinas::read_grammar_with(&file.text, weights)
}

/// The method that `--parser` names.
pub fn named_method(args: &MethodArgs) -> Result<Option<hrg_analysis::Method>, Failure> {
    use hrg_analysis::Method::{General, Psr, Ptd};
    match args.parser {
        None | Some(Psr | Ptd | General) => Ok(args.parser),
        Some(other) => {
            Err(format!("{} is for string grammars; graph grammars take psr, ptd or general", other.name()).into())
        }
    }
}
