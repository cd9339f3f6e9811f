//! Puts problems into words: one error for each cause, with the smallest example and the cures that are known.

mod conflict;
mod cures;
mod graph;
pub(super) mod moves;
mod witness;

use super::attempt::Attempt;
use super::control::{Control, Item, StateId};
use super::flow::Site;
use super::pattern::PatternId;
use super::problem::Problem;
use super::reading::Reading;
use crate::diagnostic::{Diagnostic, Example, Kind};
use crate::grammar::{Grammar, Node, RuleId, node_names};
use crate::work::Work;
use crate::{limits, partition::Partition};
use witness::{Finder, Witness};

/// Causes that are explained at once.
const MOST_ERRORS: usize = 5;
/// Problems of one cause among which the one with the smallest example is chosen.
const MOST_COMPARED: usize = 40;

/// The errors of an attempt that failed. Cures that lie in another method are for the caller to add.
pub fn explain(attempt: &mut Attempt<'_>) -> Vec<Diagnostic> {
    let Attempt { reading, control, futures, problems, .. } = attempt;
    let finder = futures.as_mut().map(|futures| Finder::new(reading, futures, Work::new(2 * limits::SEARCH_STEPS)));
    let mut explainer = Explainer { grammar: reading.grammar, reading, control, finder };
    let causes = causes(reading.grammar, control, problems);
    let mut errors: Vec<_> = causes.iter().take(MOST_ERRORS).filter_map(|cause| explainer.cause(cause)).collect();
    if let (Some(last), hidden @ 1..) = (errors.last_mut(), causes.len().saturating_sub(MOST_ERRORS)) {
        last.notes.push(format!("{hidden} more, in other rules, will be shown once these are mended"));
    }
    errors
}

/// Groups the problems that have a nonterminal in common. Each group keeps those of its gravest kind.
fn causes<'p>(grammar: &Grammar, control: &Control, problems: &'p [Problem]) -> Vec<Vec<&'p Problem>> {
    let mut symbols = Partition::new(grammar.nonterminals.len());
    let mut firsts = Vec::new();
    for problem in problems {
        let involved: Vec<_> =
            problem.rules(control).into_iter().map(|rule| grammar.rules[rule].symbol.index()).collect();
        involved.iter().for_each(|&symbol| symbols.join(involved[0], symbol));
        firsts.push(involved.first().copied().unwrap_or(0));
    }
    let gravity = |problem: &Problem| {
        [Kind::UnboundNode, Kind::Conflict].iter().position(|kind| *kind == problem.kind()).unwrap_or(2)
    };
    let mut keyed: Vec<_> = firsts
        .into_iter()
        .zip(problems)
        .map(|(first, problem)| (symbols.find(first), gravity(problem), problem))
        .collect();
    keyed.sort_by_key(|&(group, gravity, _)| (group, gravity));
    // A node that is never read makes the parser's view of all else unreliable.
    if keyed.iter().any(|&(_, gravity, _)| gravity == 0) {
        keyed.retain(|&(_, gravity, _)| gravity == 0);
    }
    let gravest = |group: &[(usize, usize, &'p Problem)]| {
        group.iter().filter(|each| each.1 == group[0].1).map(|each| each.2).collect()
    };
    keyed.chunk_by(|a, b| a.0 == b.0).map(gravest).collect()
}

struct Explainer<'a> {
    grammar: &'a Grammar,
    reading: &'a Reading<'a>,
    control: &'a Control,
    finder: Option<Finder<'a>>,
}

impl<'a> Explainer<'a> {
    fn cause(&mut self, problems: &[&Problem]) -> Option<Diagnostic> {
        let name = self.grammar.header.name.span;
        let limit = |what: String| {
            let error =
                Diagnostic::new(Kind::Limit, name, format!("the grammar is too large to analyse: the limit is {what}"));
            error.note("a parser needs a state for each way in which alternatives that begin alike can overlap")
        };
        let smallest = problems.iter().take(MOST_COMPARED).min_by_key(|problem| self.size(problem))?;
        Some(match smallest {
            Problem::Conflict(state, clashes) => self.conflict(*state, clashes, problems),
            Problem::Choice { state, item, lookup, rival } => self.choice(*state, *item, *lookup, *rival),
            Problem::Unbound(state, item, node) => self.unbound(&self.control.states[*state].items[*item], *node),
            Problem::LeftRecursion(cycle) => self.left_recursion(cycle),
            Problem::Infinite(rules) => self.infinite(rules),
            Problem::TooManyStates => limit(format!("{} states", limits::STATES)),
            Problem::TooMuchWork => limit(format!("{} steps of analysis", limits::STEPS)),
        })
    }

    /// The edges in a problem's examples.
    fn size(&mut self, problem: &Problem) -> u64 {
        let size = |witness: Option<Witness>| witness.map_or(u64::from(u32::MAX), |witness| witness.size.min(1 << 20));
        match problem {
            Problem::Conflict(state, clashes) => clashes
                .iter()
                .map(|clash| size(self.witness(&self.control.states[*state], clash).map(|found| found.1)))
                .sum(),
            Problem::Choice { state, item, lookup, .. } => {
                size(self.rival(&self.control.states[*state].items[*item], *lookup))
            }
            _ => 0,
        }
    }

    fn rival(&mut self, item: &Item, lookup: PatternId) -> Option<Witness> {
        self.finder.as_mut()?.find(item, item.dot + 1, lookup)
    }

    /// `moves` gets the edge that comes next and the one that the witness leads to.
    fn example(
        &self,
        state: StateId,
        witness: &Witness,
        moves: impl Fn(Option<&str>, Option<&str>) -> [String; 2],
    ) -> Option<Example> {
        let graph::Split { edges, read, found, lone } = graph::spell(self.reading, witness)?;
        let [right, other] = moves(edges.get(read).map(String::as_str), found.map(|found| edges[found].as_str()));
        let (read, unread) = ([&lone[..], &edges[..read]].concat().join(" "), edges[read..].join(" "));
        Some(Example { read, unread, right, other, state: Some(state.index()) })
    }

    fn choice(&mut self, id: StateId, index: usize, lookup: PatternId, rival: Option<Site>) -> Diagnostic {
        let (grammar, reading, item) = (self.grammar, self.reading, &self.control.states[id].items[index]);
        let (shown, rule) = (moves::next_literal(reading, item), grammar.show_rule(item.rule));
        let span =
            |(rule, dot): Site| reading.literal(rule, dot).map_or(grammar.rules[rule].span, |literal| literal.span);
        let is_adrift = self.finder.as_ref().is_some_and(|finder| finder.pattern(lookup).keys().next().is_none());
        let at_the_start = is_adrift && id == StateId(0) && reading.start_nodes.is_empty();
        let message = if at_the_start {
            format!(
                "no start node, so the edge choice matters: several edges can fit `{shown}`, and nothing says where to begin"
            )
        } else {
            format!("edge choice matters: several edges can fit `{shown}`, and the parser cannot tell which is meant")
        };
        let (own, witness) = ((item.rule, item.dot), self.rival(item, lookup));
        let mut error = Diagnostic::new(Kind::EdgeChoice, span(own), message)
            .label(span(own), format!("`{rule}` reads one such edge here"));
        let rival = witness.as_ref().and_then(Witness::terminal).or(rival);
        if let Some(site) = rival.filter(|&site| site != own) {
            error = error.label(span(site), format!("`{}` reads another one later", grammar.show_rule(site.0)));
        }
        let moves = |right: Option<&str>, other: Option<&str>| {
            [right, other].map(|edge| format!("read `{}` as `{shown}`", edge.unwrap_or_default()))
        };
        error.examples.extend(witness.and_then(|witness| self.example(id, &witness, moves)));
        error =
            error.note("any edge will do only where all that hangs on its new nodes can trade places with the others");
        let other_label =
            || format!("give `{shown}` a label of its own, or let an earlier literal reach its new nodes");
        error.help(is_adrift.then(|| cures::marker(reading, item)).flatten().unwrap_or_else(other_label))
    }

    fn unbound(&self, item: &Item, node: Node) -> Diagnostic {
        let (rule, shown) = (&self.grammar.rules[item.rule], self.grammar.show_rule(item.rule));
        let name = &rule.nodes[usize::from(node)];
        let message = format!(
            "nothing binds the node `{}`: when `{shown}` is complete, no edge has said which node it is",
            name.text
        );
        let error = Diagnostic::new(Kind::UnboundNode, rule.span, message)
            .label(name.span, format!("`{}` is not known yet when this is called", name.text));
        error.help(format!("attach an edge to `{0}` in this alternative, or read one before the call, such as a marker edge `mark({0})`", name.text))
    }

    fn left_recursion(&self, cycle: &[Site]) -> Diagnostic {
        let grammar = self.grammar;
        let written: Vec<RuleId> = cycle.iter().map(|site| site.0).filter(|&rule| !grammar.is_helper(rule)).collect();
        let rules = if written.is_empty() { vec![cycle[0].0] } else { written };
        let name = |&rule: &RuleId| {
            if grammar.is_helper(rule) { grammar.show_rule(rule) } else { grammar.left_side(rule).name.text.clone() }
        };
        let names: Vec<_> = rules.iter().chain(&rules[..1]).map(name).collect();
        let message = format!(
            "left recursion: {} comes round again before any edge is read, so a top-down parser would never stop",
            names.join(" -> ")
        );
        let mut error = Diagnostic::new(Kind::LeftRecursion, grammar.rules[rules[0]].span, message);
        for &(rule, dot) in cycle.iter().filter(|site| rules.contains(&site.0)).take(limits::ERRORS) {
            let Some(literal) = self.reading.literal(rule, dot) else { continue };
            let call = grammar.show_literal(literal, &node_names(&grammar.rules[rule]));
            error = error.label(literal.span, format!("`{}` can begin with `{call}`", grammar.show_rule(rule)));
        }
        error.help(cures::left_recursion(grammar, &rules))
    }

    fn infinite(&self, rules: &[RuleId]) -> Diagnostic {
        let message =
            "the shift-reduce automaton is infinite: the parser would have to keep ever more nodes in view at once";
        let error = Diagnostic::new(Kind::Infinite, self.grammar.rules[rules[0]].span, message);
        let label = |error: Diagnostic, &rule: &RuleId| {
            error.label(
                self.grammar.rules[rule].span,
                format!("`{}` can be under way for more and more nodes", self.grammar.show_rule(rule)),
            )
        };
        let error = rules.iter().take(4).fold(error, label);
        error.help("where alternatives begin with the same label, give each a label of its own, so that the parser knows at once which it is in")
    }
}
