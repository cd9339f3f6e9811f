//! Searches graphs for one part of a grammar.

use hrg::__private::loading;
use hrg::dynamic::{Finder, Grammar, Graph, Method, Options};
use hrg_analysis::grammar::{NonterminalId, Role};
use hrg_formats::{Document, Format};
use hrg_runtime::error::listed;

use super::load;
use super::view::View;
use crate::args::{Reading, SearchArgs};
use crate::failure::Failure;
use crate::grammar_file::GrammarFile;

/// A grammar that is ready to find one part.
pub struct Search {
    grammar: Grammar,
    view: View,
    budget: hrg::Budget,
    pub part: String,
}

impl Search {
    pub fn new(file: &GrammarFile, args: &SearchArgs, reading: &Reading) -> Result<Search, Failure> {
        if file.is_for_sentences() {
            return Err("this grammar describes sentences, and only graphs can be searched".into());
        }
        let mut checked = load::checked(file)?;
        let part = chosen_part(&checked, args.part.as_deref())?;
        for (index, nonterminal) in checked.nonterminals.iter_mut().enumerate() {
            nonterminal.is_sought = index == part.index();
        }
        let part = checked.nonterminals[part].name.text.clone();
        let view = View::new(file, &checked, reading);
        // A search needs no predictive parser, so the grammar may have conflicts.
        let grammar = loading::from_checked(checked, &Options::new().method(Method::General));
        Ok(Search {
            grammar: grammar.map_err(|errors| file.refuse(&errors))?,
            view,
            budget: args.budget.budget(),
            part,
        })
    }

    /// The format that its graphs are likeliest to have.
    pub fn format(&self) -> Format {
        self.view.likely
    }

    /// What the grammar sees in a file.
    pub fn graph(&self, document: &Document) -> Graph {
        self.view.graph(loading::checked(&self.grammar), document)
    }

    pub fn finder(&self) -> Finder<'_> {
        self.grammar.finder(&self.part).expect("`new` has marked the part").with_budget(self.budget)
    }
}

/// The nonterminal that `--part` names, or else the only one with `#[find]`.
fn chosen_part(grammar: &hrg_analysis::Grammar, named: Option<&str>) -> Result<NonterminalId, String> {
    let name = |&id: &NonterminalId| &grammar.nonterminals[id].name.text;
    let all = (0..grammar.nonterminals.len()).map(NonterminalId::new);
    let written: Vec<_> = all.filter(|&id| grammar.nonterminals[id].role == Role::Written).collect();
    let choices = |ids: &[NonterminalId]| listed(ids.iter().map(name), "or");
    match (named, &grammar.sought().collect::<Vec<_>>()[..]) {
        (Some(named), _) => (written.iter().copied().find(|id| name(id) == named))
            .ok_or_else(|| format!("the grammar has no nonterminal `{named}`; --part takes {}", choices(&written))),
        (None, [only]) => Ok(*only),
        (None, []) => Err(format!("no nonterminal has #[find], so --part must name one: {}", choices(&written))),
        (None, several) => {
            Err(format!("several nonterminals have #[find], so --part must name one: {}", choices(several)))
        }
    }
}
