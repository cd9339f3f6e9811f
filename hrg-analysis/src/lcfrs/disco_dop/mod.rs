//! The grammars of disco-dop: binary rules in `NAME.rules`, and a lexicon in `NAME.lex`.

mod lines;
mod weight;

use hashbrown::HashMap;

use super::NonterminalId;
use super::build::invalid;
use super::grammar::{Details, Grammar};
use super::system::{Child, Production, Symbol, System};
use crate::diagnostic::{Kind, nearest};
use crate::syntax::{Header, Parsed, error, too_many};
use crate::{Diagnostic, Span, limits};
use lines::{Field, RuleLine};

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
    lines::lines(text).next().is_some_and(|line| lines::rule(line).is_ok())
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
    reader.finish().map_err(|error| (File::Rules, error))
}

/// What makes two lines the same rule.
type Shape = (NonterminalId, Vec<Vec<Symbol>>, Vec<NonterminalId>);

struct Reader {
    grammar: Grammar,
    /// Each rule, with the sum of its weights and its first place.
    rules: Vec<(Shape, f64, Span)>,
    known: HashMap<Shape, usize>,
}

impl Reader {
    fn read_rules(&mut self, text: &str, start: Option<&str>) -> Parsed<()> {
        check_length(text)?;
        let RuleLine { lhs: start, components, .. } = find_start(text, start)?;
        if components.len() > 1 {
            return Err(error(start.span, format!("the start symbol `{}` must have one component", start.text)));
        }
        self.grammar.add_nonterminal(start.text, start.span, 1);
        for line in lines::lines(text) {
            let RuleLine { lhs, children, components, weight } = lines::rule(line)?;
            let lhs = self.nonterminal(lhs, components.len())?;
            let children = children.into_iter().map(|(name, fan_out)| self.nonterminal(name, fan_out));
            let shape = (lhs, components, children.collect::<Parsed<_>>()?);
            self.add(shape, weight, line.span).ok_or_else(|| too_many_rules(line))?;
        }
        Ok(())
    }

    fn read_lexicon(&mut self, text: &str) -> Parsed<()> {
        check_length(text)?;
        for line in lines::lines(text) {
            let (word, readings) = lines::entry(line)?;
            let word = Symbol::Word(self.grammar.add_word(word.text, Span::default()));
            for (tag, weight) in readings {
                let (lhs, mismatch) = self.grammar.add_nonterminal(tag.text, Span::default(), 1);
                if mismatch.is_some() {
                    return Err(error(tag.span, format!("the rules give the tag `{}` several components", tag.text)));
                }
                self.add((lhs, vec![vec![word]], Vec::new()), weight, Span::default())
                    .ok_or_else(|| too_many_rules(line))?;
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
            self.rules.push((shape.clone(), 0.0, span));
            self.rules.len() - 1
        });
        self.rules[index].1 += weight;
        (self.rules.len() <= MAX_RULES).then_some(())
    }

    fn finish(self) -> Parsed<(Grammar, Vec<Diagnostic>)> {
        let Self { mut grammar, rules, .. } = self;
        let mut totals = vec![0.0_f64; grammar.system.fan_outs.len()];
        rules.iter().for_each(|((lhs, ..), weight, _)| totals[lhs.index()] += weight);
        for ((lhs, components, children), weight, span) in rules {
            let total = totals[lhs.index()];
            if !total.is_finite() {
                return Err(error(
                    span,
                    format!("the weights of `{}` are too large to add up", grammar.name(lhs).text),
                ));
            }
            let names = |(child, letter): (&NonterminalId, char)| {
                (1..=grammar.system.fan_outs[child.index()]).map(|number| format!("{letter}{number}")).collect()
            };
            let variables = children.iter().zip(['x', 'y']).map(names).collect();
            let details = Details { bindings: vec![None; children.len()], variables, span, ..Details::default() };
            let children = (0..).zip(children).map(|(place, nonterminal)| Child { nonterminal, place: Some(place) });
            let log_weight = weight.ln() - total.ln();
            grammar.add_rule(
                Production { lhs, components, children: children.collect(), origin: None, log_weight },
                details,
            );
        }
        grammar.gaps = true;
        if grammar.system.shortest()[0].is_none() {
            let start = grammar.name(System::START);
            let error = invalid(start.span, format!("the start symbol `{}` derives no sentence", start.text));
            return Err(Box::new(error.help("check that the lexicon belongs to these rules")));
        }
        let undefined = grammar.outline.nonterminals.iter().filter(|nonterminal| nonterminal.rules.is_empty());
        let warnings = undefined.take(limits::ERRORS).map(|nonterminal| {
            let message =
                format!("`{}` has no rule and no word, so the rules that use it never apply", nonterminal.name.text);
            Diagnostic::new(Kind::Unreachable, nonterminal.name.span, message)
        });
        let warnings = warnings.collect();
        Ok((grammar, warnings))
    }
}

fn check_length(text: &str) -> Parsed<()> {
    if text.len() > limits::TEXT { Err(too_many(Span::default(), limits::TEXT, "bytes in a grammar")) } else { Ok(()) }
}

fn too_many_rules(line: Field<'_>) -> Box<Diagnostic> {
    too_many(line.span, MAX_RULES, "rules and readings of words in a grammar")
}

/// The first rule of the start symbol.
fn find_start<'a>(text: &'a str, wanted: Option<&str>) -> Parsed<RuleLine<'a>> {
    let mut labels = Vec::new();
    for line in lines::lines(text) {
        let rule = lines::rule(line)?;
        if rule.lhs.text == wanted.unwrap_or("ROOT") {
            return Ok(rule);
        } else if labels.last() != Some(&rule.lhs.text) {
            labels.push(rule.lhs.text);
        }
    }
    let Some(wanted) = wanted else {
        return lines::rule(
            lines::lines(text).next().ok_or_else(|| error(Span::default(), "the grammar has no rules"))?,
        );
    };
    let mut error = invalid(Span::default(), format!("the start symbol `{wanted}` has no rule"));
    error.help.extend(nearest(wanted, labels).map(|near| format!("did you mean `{near}`?")));
    Err(Box::new(error))
}
