//! A grammar with the tables of its parsers.

use super::graph::Graph;
use super::ignoring::{Originals, without_ignored};
use super::program::Programs;
use hrg_analysis::grammar::NonterminalId;
use hrg_analysis::lower::{self, Lowered};
use hrg_analysis::{Diagnostic, Grammar, Method, general, index, looks, predictive};
use hrg_lowered::Looks;
use hrg_runtime::text::patterns::{self, Pick};
use hrg_runtime::{Label, derivation::RuleInfo, ids::NONE, names::Interner};
use std::sync::{Arc, OnceLock};
use std::{boxed::Box, format, vec, vec::Vec};

#[derive(Debug)]
pub(super) struct Loaded {
    /// The grammar that graphs and derivations speak of.
    pub source: Arc<Grammar>,
    /// The grammar that the methods parse by. `labels` and `rules` are its own.
    pub lowered: Lowered,
    pub labels: Vec<Label>,
    pub rules: Vec<RuleInfo>,
    pub method: Method,
    spellings: Interner,
    /// The source's terminals of each spelling.
    terminals: Vec<Vec<u32>>,
    /// Present unless the method is the general one.
    pub predictive: Option<Box<Programs>>,
    /// A predictive grammar makes this only when it is asked for a forest.
    general: OnceLock<Arc<hrg_general::Program>>,
    /// Made for the first rejection.
    looks: OnceLock<Option<Looks>>,
    /// The parts that have `#[find]`.
    pub sought: Vec<Sought>,
}

/// A part, and the grammar by which it is found.
#[derive(Debug)]
pub(super) struct Sought {
    pub part: NonterminalId,
    pub lowered: Lowered,
    program: OnceLock<Arc<hrg_general::Program>>,
}

impl Sought {
    fn new(source: &Arc<Grammar>, part: NonterminalId) -> Result<Self, Vec<Diagnostic>> {
        Ok(Self { part, lowered: lower::for_finding(source, part)?, program: OnceLock::new() })
    }

    pub fn program(&self) -> &Arc<hrg_general::Program> {
        self.program.get_or_init(|| general::program(general::rules_for_finding(&self.lowered.grammar)))
    }
}

impl Loaded {
    pub fn new(source: Grammar, method: Option<Method>, as_written: bool) -> Result<Self, Vec<Diagnostic>> {
        let source = Arc::new(source);
        let lowered = lower::for_methods(&source)?;
        let sought = source.sought().map(|part| Sought::new(&source, part)).collect::<Result<_, _>>()?;
        let plain = &*lowered.grammar;
        let (method, predictive) = match method.or(source.header.method) {
            Some(Method::General) => (Method::General, None),
            wanted @ (None | Some(Method::Psr | Method::Ptd)) => {
                let analysis = predictive::analyse(plain, wanted, as_written || source.header.as_written);
                (analysis.method, Some(Box::new(Programs::new(analysis.plan.ok_or(analysis.diagnostics)?))))
            }
            Some(other) => {
                let message = format!("`{other}` is a method for string grammars: choose `psr`, `ptd` or `general`");
                return Err(vec![Diagnostic::invalid(source.header.name.span, message)]);
            }
        };
        let mut spellings = Interner::default();
        let mut terminals: Vec<Vec<u32>> = Vec::new();
        for (number, terminal) in (0..).zip(&source.terminals) {
            index::slot(&mut terminals, spellings.intern(&terminal.spelling) as usize).push(number);
        }
        let labels = plain.labels();
        let rules = plain.rule_infos();
        Ok(Self {
            source,
            lowered,
            labels,
            rules,
            method,
            spellings,
            terminals,
            predictive,
            general: OnceLock::new(),
            looks: OnceLock::new(),
            sought,
        })
    }

    pub fn general(&self) -> &Arc<hrg_general::Program> {
        self.general.get_or_init(|| general::program(general::rules(&self.lowered.grammar)))
    }

    pub fn looks(&self) -> Option<&Looks> {
        self.looks.get_or_init(|| looks::of_nodes(&self.lowered)).as_ref()
    }

    /// The source's terminal for each kind of edge in a graph, or [`NONE`].
    pub fn terminals_of<'a>(&'a self, graph: &'a Graph) -> impl Iterator<Item = u32> {
        self.picks(graph).map(|pick| if let Pick::Terminal(terminal) = pick { terminal } else { NONE })
    }

    /// If the graph has edges that the grammar ignores, a copy without them.
    pub fn without_ignored(&self, graph: &Graph) -> Option<(Graph, Originals)> {
        let patterns = &self.source.header.patterns;
        let picks: Vec<Pick> = patterns::ignores(patterns).then(|| self.picks(graph).collect())?;
        picks
            .contains(&Pick::Ignored)
            .then(|| without_ignored(graph, &picks, Graph::for_picks(Arc::default(), patterns)))
    }

    fn picks<'a>(&'a self, graph: &'a Graph) -> impl Iterator<Item = Pick> {
        let patterns = &self.source.header.patterns;
        let known = graph.picks(patterns);
        (0..).zip(&graph.kinds).map(move |(kind, &(_, arity))| match known.get(kind as usize) {
            Some(&Some(pick)) => pick,
            _ if patterns.is_empty() => self.spelled(graph.spelling(kind), arity).map_or(Pick::Nothing, Pick::Terminal),
            _ => patterns::pick_label(patterns, arity, graph.spelling(kind)),
        })
    }

    /// The source's terminal with this spelling and arity.
    fn spelled(&self, spelling: &str, arity: usize) -> Option<u32> {
        let spelling = self.spellings.find(spelling);
        let mut alike = spelling.into_iter().flat_map(|spelling| &self.terminals[spelling as usize]).copied();
        alike.find(|&terminal| self.source.terminals[terminal as usize].arity == arity)
    }

    /// The rules of the derivations that users get.
    pub fn written_rules(&self) -> &[RuleInfo] {
        self.lowered.restorations.last().map_or(&self.rules, |restoration| &restoration.to)
    }
}
