//! The order of the passes.

use super::rewriting::Rewriting;
use super::{merging, references, repetition, wrappers};
use crate::{Diagnostic, Grammar};
use hrg_tables::recipes::Restoration;
use hrg_tables::references::References;
use std::{borrow::Cow, sync::Arc};

/// The grammar with helper rules for its repetitions, its start symbol and its shared parts.
pub fn with_helpers(checked: Grammar) -> Grammar {
    let mut grammar = repetition::lower(checked);
    wrappers::wrap_shared_parts(&mut grammar);
    wrappers::wrap_start(&mut grammar);
    grammar
}

/// A grammar as the methods take it, and the way back.
#[derive(Clone, Debug)]
pub struct Lowered {
    /// The grammar without merges and references.
    pub grammar: Arc<Grammar>,
    /// What turns its derivations into those of the source, in the order in which they are applied.
    pub restorations: Vec<Restoration>,
    /// If the source has references: how to make the graph that is parsed, and what to check besides.
    pub references: Option<References>,
}

/// Lowers a grammar that has been read without errors. One that is plain already stays as it is.
pub fn for_methods(source: &Arc<Grammar>) -> Result<Lowered, Vec<Diagnostic>> {
    let mut lowered = Lowered { grammar: source.clone(), restorations: Vec::new(), references: None };
    if merging::is_needed(&lowered.grammar) {
        lowered.go_on(merging::lower(&lowered.grammar).map_err(|error| vec![*error])?);
    }
    if references::is_needed(&lowered.grammar) {
        let (rewriting, references) = references::lower(&lowered.grammar).map_err(|error| vec![*error])?;
        lowered.go_on(rewriting);
        lowered.references = Some(references);
    }
    Ok(lowered)
}

/// A grammar of the same language in which different names are different nodes. It keeps its references.
pub fn without_merges(source: &Grammar) -> Result<Cow<'_, Grammar>, Box<Diagnostic>> {
    if !merging::is_needed(source) {
        return Ok(Cow::Borrowed(source));
    }
    Ok(Cow::Owned(merging::lower(&Arc::new(source.clone()))?.grammar))
}

impl Lowered {
    fn go_on(&mut self, rewriting: Rewriting) {
        let (grammar, restoration) = rewriting.finish();
        self.grammar = Arc::new(grammar);
        self.restorations.insert(0, restoration);
    }
}
