//! Gathers the lines of both files into a grammar.
//!
//! The weights are counts. Those of equal rules add up, and only when both files are read can those of each left side
//! be scaled to a sum of 1.

use hashbrown::HashMap;

use super::lines::{self, Entry, Field, Layout, RuleLine};
use crate::diagnostic::{Kind, nearest};
use crate::grammar::NonterminalId;
use crate::lcfrs::grammar::{Details, Grammar, invalid};
use crate::lcfrs::system::{Child, Production, Symbol, System};
use crate::syntax::{Header, Parsed, error, too_many};
use crate::{Diagnostic, Span, limits};

/// The start symbol, unless another is named or it has no rule.
const USUAL_START: &str = "ROOT";

/// The most rules and readings of words in both files together.
pub const MAX_RULES: usize = 2_000_000;

/// One of the two files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum File {
    /// `NAME.rules`. The places of rules, and so of warnings and conflicts, are in this one.
    Rules,
    /// `NAME.lex`
    Lexicon,
}

/// Whether the first line of a text has the form of a rule.
pub fn looks_like_rules(text: &str) -> bool {
    lines::lines(text).next().is_some_and(|line| Layout::of(text).rule(line).is_ok())
}

/// The grammar with its warnings, or the first error and the file that has it.
///
/// Without a `start` symbol it is `ROOT`, or if there is none, the first left side.
pub fn read(
    rules: &str,
    lexicon: &str,
    start: Option<&str>,
) -> Result<(Grammar, Vec<Diagnostic>), (File, Box<Diagnostic>)> {
    let mut reader = Reader { grammar: Grammar::new(Header::default()), rules: Vec::new(), known: HashMap::new() };
    reader.read_rules(rules, start).map_err(|error| (File::Rules, error))?;
    reader.read_lexicon(lexicon).map_err(|error| (File::Lexicon, error))?;
    let grammar = reader.finish().map_err(|error| (File::Rules, error))?;
    let warnings = useless_labels(&grammar, start.is_some()).map_err(|error| (File::Rules, error))?;
    Ok((grammar, warnings))
}

/// What makes two lines the same rule.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Shape {
    lhs: NonterminalId,
    components: Vec<Vec<Symbol>>,
    children: Vec<NonterminalId>,
}

/// A rule, with the sum of its weights and its first place.
struct Counted {
    shape: Shape,
    weight: f64,
    span: Span,
}

struct Reader {
    grammar: Grammar,
    rules: Vec<Counted>,
    /// The place of each shape in `rules`.
    known: HashMap<Shape, usize>,
}

impl Reader {
    fn read_rules(&mut self, text: &str, start: Option<&str>) -> Parsed<()> {
        check_length(text)?;
        let layout = Layout::of(text);
        let RuleLine { lhs: start, components, .. } = find_start(text, layout, start)?;
        if components.len() > 1 {
            return Err(error(start.span, format!("the start symbol `{}` must have one component", start.text)));
        }
        self.grammar.add_nonterminal(start.text, start.span, 1);
        for line in lines::lines(text) {
            let RuleLine { lhs, children, components, weight } = layout.rule(line)?;
            let lhs = self.nonterminal(lhs, components.len())?;
            let children = children.into_iter().map(|(name, fan_out)| self.nonterminal(name, fan_out));
            let shape = Shape { lhs, components, children: children.collect::<Parsed<_>>()? };
            self.add(shape, weight, line.span).ok_or_else(|| too_many_rules(line))?;
        }
        Ok(())
    }

    fn read_lexicon(&mut self, text: &str) -> Parsed<()> {
        check_length(text)?;
        for line in lines::lines(text) {
            let Entry { word, readings } = lines::entry(line)?;
            let word = Symbol::Word(self.grammar.add_word(word.text, Span::default()));
            for (tag, weight) in readings {
                let (lhs, mismatch) = self.grammar.add_nonterminal(tag.text, Span::default(), 1);
                if mismatch.is_some() {
                    return Err(error(tag.span, format!("the rules give the tag `{}` several components", tag.text)));
                }
                let shape = Shape { lhs, components: vec![vec![word]], children: Vec::new() };
                self.add(shape, weight, Span::default()).ok_or_else(|| too_many_rules(line))?;
            }
        }
        if self.grammar.outline.terminals.is_empty() {
            Err(error(Span::default(), "the lexicon has no words"))
        } else {
            Ok(())
        }
    }

    fn nonterminal(&mut self, name: Field<'_>, fan_out: usize) -> Parsed<NonterminalId> {
        let (id, mismatch) = self.grammar.add_nonterminal(name.text, name.span, fan_out);
        mismatch.map_or(Ok(id), |error| Err(Box::new(error)))
    }

    /// Adds a rule, or its weight to an equal one. Gives nothing at the limit.
    fn add(&mut self, shape: Shape, weight: f64, span: Span) -> Option<()> {
        let index = *self.known.entry(shape).or_insert_with_key(|shape| {
            self.rules.push(Counted { shape: shape.clone(), weight: 0.0, span });
            self.rules.len() - 1
        });
        self.rules[index].weight += weight;
        (self.rules.len() <= MAX_RULES).then_some(())
    }

    fn finish(self) -> Parsed<Grammar> {
        let Self { mut grammar, rules, .. } = self;
        let mut totals = vec![0.0_f64; grammar.system.fan_outs.len()];
        for rule in &rules {
            totals[rule.shape.lhs.index()] += rule.weight;
        }
        for Counted { shape: Shape { lhs, components, children }, weight, span } in rules {
            let total = totals[lhs.index()];
            if !total.is_finite() {
                let message = format!("the weights of `{}` are too large to add up", grammar.name(lhs).text);
                return Err(error(span, message));
            }
            let variables = variable_names(&grammar.system, &children);
            let details = Details { bindings: vec![None; children.len()], variables, span, ..Details::default() };
            let children = (0..).zip(children).map(|(place, nonterminal)| Child { nonterminal, place: Some(place) });
            let log_weight = weight.ln() - total.ln();
            let production = Production { lhs, components, children: children.collect(), origin: None, log_weight };
            grammar.add_rule(production, details);
        }
        grammar.gaps = true;
        Ok(grammar)
    }
}

/// `x1, x2` for the first child and `y1, y2` for the second. Any further child has one component: `z3`, `z4`.
fn variable_names(system: &System, children: &[NonterminalId]) -> Vec<Vec<String>> {
    let names = |(place, child): (usize, &NonterminalId)| match ['x', 'y'].get(place) {
        Some(letter) => (1..=system.fan_outs[child.index()]).map(|number| format!("{letter}{number}")).collect(),
        None => vec![format!("z{}", place + 1)],
    };
    children.iter().enumerate().map(names).collect()
}

/// A warning for each label of the rules that is in no derivation, or an error if that is the start symbol. Whoever
/// chose a start symbol knows that it leaves labels unused.
fn useless_labels(grammar: &Grammar, start_was_chosen: bool) -> Parsed<Vec<Diagnostic>> {
    let shortest = grammar.system.shortest();
    let start = grammar.name(System::START);
    if shortest[System::START.index()].is_none() {
        let error = invalid(start.span, format!("the start symbol `{}` derives no sentence", start.text));
        return Err(Box::new(error.help("check that the lexicon belongs to these rules")));
    }
    let reachable = grammar.outline.reachable();
    let mut undefined = Vec::new();
    let mut others = Vec::new();
    for (index, nonterminal) in grammar.outline.nonterminals.iter().enumerate() {
        let name = &nonterminal.name;
        let warning =
            |problem: &str| Diagnostic::new(Kind::Unreachable, name.span, format!("`{}` {problem}", name.text));
        // A tag that only the lexicon has is no mistake, and has no place in the rules.
        let is_in_rules = name.span != Span::default();
        if nonterminal.rules.is_empty() {
            undefined.push(warning("has no rule and no word, so the rules that use it never apply"));
        } else if shortest[index].is_none() {
            others.push(warning(
                "derives no words: each of its rules leads back to it, or needs a label that derives none",
            ));
        } else if !reachable[index] && is_in_rules && !start_was_chosen {
            others.push(warning(&format!("is never used: the start symbol `{}` does not lead to it", start.text)));
        }
    }
    Ok(undefined.into_iter().chain(others).take(limits::ERRORS).collect())
}

fn check_length(text: &str) -> Parsed<()> {
    if text.len() > limits::TEXT { Err(too_many(Span::default(), limits::TEXT, "bytes in a grammar")) } else { Ok(()) }
}

fn too_many_rules(line: Field<'_>) -> Box<Diagnostic> {
    too_many(line.span, MAX_RULES, "rules and readings of words in a grammar")
}

/// The first rule of the start symbol.
fn find_start<'a>(text: &'a str, layout: Layout, wanted: Option<&str>) -> Parsed<RuleLine<'a>> {
    let name = wanted.unwrap_or(USUAL_START);
    let candidates = lines::lines(text).filter(|line| line.text.contains(name));
    if let Some(rule) = candidates.filter_map(|line| layout.rule(line).ok()).find(|rule| rule.lhs.text == name) {
        return Ok(rule);
    }
    let Some(wanted) = wanted else {
        let first = lines::lines(text).next().ok_or_else(|| error(Span::default(), "the grammar has no rules"))?;
        return layout.rule(first);
    };
    let mut labels = lines::lines(text).map(|line| Ok(layout.rule(line)?.lhs.text)).collect::<Parsed<Vec<_>>>()?;
    labels.dedup();
    let mut error = invalid(Span::default(), format!("the start symbol `{wanted}` has no rule"));
    error.help.extend(nearest(wanted, labels).map(|near| format!("did you mean `{near}`?")));
    Err(Box::new(error))
}
