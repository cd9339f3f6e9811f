//! What Bolinas takes in silence, and the author would want to know.
//!
//! In `hrg`'s own notation a nonterminal that derives nothing is an error. Here it is a warning, since grammars are
//! extracted from corpora and then cut short, and the rest of such a grammar still parses.

use super::lower::Signature;
use super::rules::Skipped;
use crate::diagnostic::Kind;
use crate::grammar::least_sizes;
use crate::{Diagnostic, Grammar, limits};
use hashbrown::HashMap;
use hrg_runtime::error::counted;

pub(super) fn synchronous(skipped: Skipped) -> Diagnostic {
    let side = if skipped.is_first { "after" } else { "before" };
    let message = format!("the grammar is synchronous: only the graph side of each rule, {side} the `|`, is used");
    Diagnostic::new(Kind::Ignored, skipped.span, message)
}

/// A warning for each nonterminal that is in no derivation, causes before their effects. `signatures` has those that
/// were written, which are the first of the grammar's.
pub(super) fn useless(grammar: &Grammar, signatures: &[Signature]) -> Vec<Diagnostic> {
    let least = least_sizes(grammar);
    let reachable = grammar.reachable();
    let start = &signatures[0].name;
    let mut namesakes: HashMap<&str, usize> = HashMap::new();
    for signature in signatures {
        *namesakes.entry(&signature.name).or_default() += 1;
    }

    let mut undefined = Vec::new();
    let mut barren = Vec::new();
    let mut unused = Vec::new();
    for (index, (nonterminal, signature)) in grammar.nonterminals.iter().zip(signatures).enumerate() {
        let name = &signature.name;
        let subject = || match namesakes[name.as_str()] {
            1 => format!("`{name}`"),
            _ => format!("`{name}` for {}", ports(signature)),
        };
        let warning = |message: String| Diagnostic::new(Kind::Unreachable, nonterminal.name.span, message);
        if nonterminal.rules.is_empty() {
            undefined
                .push(warning(format!("`{name}` has no rule for {}, so this rule is never used", ports(signature))));
        } else if !reachable[index] {
            unused
                .push(warning(format!("{} is never used: the start symbol `{start}` does not lead to it", subject())));
        } else if least[index].is_none() {
            let cause = "each of its rules leads back to it, or needs a nonterminal that derives none";
            barren.push(warning(format!("{} derives no graph: {cause}", subject())));
        }
    }
    [undefined, barren, unused].into_iter().flat_map(|kind| kind.into_iter().take(limits::ERRORS)).collect()
}

/// What tells a nonterminal from others of its name.
fn ports(signature: &Signature) -> String {
    let labels = if signature.is_labelled() { "with these labels" } else { "without labels" };
    format!("{} {labels}", counted(signature.labels.len(), "node"))
}
