//! The order of the passes.

use super::rewriting::Rewriting;
use super::{merging, part, references, repetition, wrappers};
use crate::grammar::NonterminalId;
use crate::syntax::Parsed;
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
    Lowered::new(source).made_plain().map_err(|error| vec![*error])
}

/// The grammar by which a part is found. Its derivations are restored to ones whose root is that part.
pub fn for_finding(source: &Arc<Grammar>, part: NonterminalId) -> Result<Lowered, Vec<Diagnostic>> {
    let lowered = part::lower(source, part).and_then(|rewriting| Lowered::new(source).then(rewriting).made_plain());
    lowered.map_err(|error| vec![*error])
}

/// A grammar of the same language in which different names are different nodes. It keeps its references.
pub fn without_merges(source: &Grammar) -> Result<Cow<'_, Grammar>, Box<Diagnostic>> {
    if !merging::is_needed(source) {
        return Ok(Cow::Borrowed(source));
    }
    Ok(Cow::Owned(merging::lower(&Arc::new(source.clone()))?.grammar))
}

impl Lowered {
    fn new(source: &Arc<Grammar>) -> Self {
        Self { grammar: source.clone(), restorations: Vec::new(), references: None }
    }

    fn made_plain(mut self) -> Parsed<Self> {
        if merging::is_needed(&self.grammar) {
            let rewriting = merging::lower(&self.grammar)?;
            self = self.then(rewriting);
        }
        if references::is_needed(&self.grammar) {
            let (rewriting, references) = references::lower(&self.grammar)?;
            self = Self { references: Some(references), ..self.then(rewriting) };
        }
        Ok(self)
    }

    fn then(mut self, rewriting: Rewriting) -> Self {
        let (grammar, restoration) = rewriting.finish();
        self.restorations.insert(0, restoration);
        Self { grammar: Arc::new(grammar), ..self }
    }
}
