//! Groups problems by their cause, and writes the error for each.

use super::explainer::{Explainer, MOST_COMPARED};
use super::moves;
use super::witness::{Finder, Witness};
use crate::diagnostic::{Diagnostic, Kind};
use crate::grammar::{Grammar, Node, RuleId};
use crate::predictive::attempt::Attempt;
use crate::predictive::control::{Control, Item, StateId};
use crate::predictive::pattern::PatternId;
use crate::predictive::problem::Problem;
use crate::predictive::reading::Site;
use crate::predictive::written::show_literal;
use crate::work::Work;
use crate::{limits, partition::Partition};

/// Causes that are explained at once.
const MOST_ERRORS: usize = 5;
/// Rules that an infinite automaton is blamed on.
const MOST_BLAMED: usize = 4;
/// Examples from this size on count as equally large, and one that was not found as larger.
const HUGE: u64 = 1 << 20;

/// An error that has no cures yet.
pub struct Cause {
    pub error: Diagnostic,
    /// The problem that it shows.
    pub problem: Problem,
    /// The rules that have a part in it, or in other problems of the same cause, each once.
    pub rules: Vec<RuleId>,
}

/// The errors of an attempt that failed.
pub fn explain(attempt: &mut Attempt<'_>) -> Vec<Cause> {
    let Attempt { reading, control, futures, problems, .. } = attempt;
    let finder = futures.as_mut().map(|futures| Finder::new(reading, futures, Work::new(2 * limits::SEARCH_STEPS)));
    let mut explainer = Explainer { grammar: reading.grammar, reading, control, finder };
    let causes = causes(reading.grammar, control, problems);
    let mut shown: Vec<Cause> = Vec::new();
    for cause in causes.iter().take(MOST_ERRORS).filter_map(|cause| explainer.cause(cause)) {
        // The copies of a rule for several profiles can have the same fault.
        if shown.iter().all(|known| known.error.labels != cause.error.labels) {
            shown.push(cause);
        }
    }
    if let (Some(last), hidden @ 1..) = (shown.last_mut(), causes.len().saturating_sub(MOST_ERRORS)) {
        last.error.notes.push(format!("{hidden} more, in other rules, will be shown once these are mended"));
    }
    shown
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

impl<'a> Explainer<'a> {
    fn cause(&mut self, problems: &[&Problem]) -> Option<Cause> {
        let name = self.grammar.header.name.span;
        let limit = |what: String| {
            let error =
                Diagnostic::new(Kind::Limit, name, format!("the grammar is too large to analyse: the limit is {what}"));
            error.note("a parser needs a state for each way in which alternatives that begin alike can overlap")
        };
        let smallest = problems.iter().take(MOST_COMPARED).min_by_key(|problem| self.size(problem))?;
        let error = match smallest {
            Problem::Conflict(state, clashes) => self.conflict(*state, clashes, problems),
            Problem::Choice { state, item, lookup, rival } => self.choice(*state, *item, *lookup, *rival),
            Problem::Turned { state, item, lookup } => self.turned(*state, *item, *lookup),
            Problem::Unbound(state, item, node) => self.unbound(&self.control.states[*state].items[*item], *node),
            Problem::LeftRecursion(cycle) => self.left_recursion(cycle),
            Problem::Infinite(rules) => self.infinite(rules),
            Problem::TooManyStates => limit(format!("{} states", limits::STATES)),
            Problem::TooMuchWork => limit(format!("{} steps of analysis", limits::STEPS)),
        };
        let mut rules = Vec::new();
        for rule in
            [smallest].into_iter().chain(problems.iter().take(MOST_COMPARED)).flat_map(|each| each.rules(self.control))
        {
            if !rules.contains(&rule) {
                rules.push(rule);
            }
        }
        Some(Cause { error, problem: (*smallest).clone(), rules })
    }

    /// The edges in a problem's examples.
    fn size(&mut self, problem: &Problem) -> u64 {
        let size = |witness: Option<Witness>| witness.map_or(HUGE * HUGE, |witness| witness.size.min(HUGE));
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

    fn choice(&mut self, id: StateId, index: usize, lookup: PatternId, rival: Option<Site>) -> Diagnostic {
        let grammar = self.grammar;
        let reading = self.reading;
        let item = &self.control.states[id].items[index];
        let shown = moves::next_literal(reading, item);
        let rule = grammar.show_rule(item.rule);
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
        let own = (item.rule, item.dot);
        let witness = self.rival(item, lookup);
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
        error.note("any edge will do only where all that hangs on its new nodes can trade places with the others")
    }

    fn turned(&mut self, id: StateId, index: usize, lookup: PatternId) -> Diagnostic {
        let item = &self.control.states[id].items[index];
        let rule = &self.grammar.rules[item.rule];
        let literal = &rule.literals[self.reading.position(item.rule, item.dot)];
        let shown = moves::next_literal(self.reading, item);
        let [first, second] = [0, 1].map(|port| &rule.nodes[usize::from(literal.nodes[port])].text);
        let message = format!(
            "edge choice matters: `{shown}` is undirected, and the parser cannot tell which end is `{first}` and which `{second}`"
        );
        let mut error = Diagnostic::new(Kind::EdgeChoice, literal.span, message)
            .label(literal.span, format!("`{}` knows neither node yet", self.grammar.show_rule(item.rule)));
        let witness = self.finder.as_mut().and_then(|finder| finder.find(item, item.dot, lookup));
        let moves = |edge: Option<&str>, _: Option<&str>| {
            let edge = edge.unwrap_or_default();
            [format!("read `{edge}` as `{shown}`"), format!("read `{edge}` the other way round")]
        };
        error.examples.extend(witness.and_then(|witness| self.example(id, &witness, moves)));
        error
    }

    fn unbound(&self, item: &Item, node: Node) -> Diagnostic {
        let rule = &self.grammar.rules[item.rule];
        let shown = self.grammar.show_rule(item.rule);
        let name = &rule.nodes[usize::from(node)];
        let message = format!(
            "nothing binds the node `{}`: when `{shown}` is complete, no edge has said which node it is",
            name.text
        );
        Diagnostic::new(Kind::UnboundNode, rule.span, message)
            .label(name.span, format!("`{}` is not known yet when this is called", name.text))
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
            let call = show_literal(grammar, rule, literal);
            error = error.label(literal.span, format!("`{}` can begin with `{call}`", grammar.show_rule(rule)));
        }
        error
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
        rules.iter().take(MOST_BLAMED).fold(error, label)
    }
}
