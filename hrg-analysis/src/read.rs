//! From text to a grammar whose rules are those of its derivations and actions.

use crate::grammar::{self, Grammar};
use crate::syntax::{self, Syntax};
use crate::{Diagnostic, limits, lower};

/// The grammar, and all that is wrong with it whatever the method. After an error only its names and types can be
/// relied on.
pub fn from_syntax(syntax: Syntax) -> (Grammar, Vec<Diagnostic>) {
    let (checked, mut diagnostics) = grammar::check(syntax);
    let grammar = lower::with_helpers(checked);
    if let Some(rule) = grammar.rules.get(limits::RULES) {
        diagnostics.push(*syntax::too_many(rule.span, limits::RULES, "alternatives in a grammar"));
    }
    if diagnostics.is_empty() {
        diagnostics = grammar::check_usefulness(&grammar);
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    (grammar, diagnostics)
}

impl Grammar {
    /// Reads and checks the text of a `.hrg` file. Gives the grammar with its warnings, or errors and warnings.
    pub fn read(text: &str) -> Result<(Self, Vec<Diagnostic>), Vec<Diagnostic>> {
        let (grammar, diagnostics) = from_syntax(syntax::parse(text, 0).map_err(|error| vec![*error])?);
        if diagnostics.iter().any(Diagnostic::is_error) { Err(diagnostics) } else { Ok((grammar, diagnostics)) }
    }
}
