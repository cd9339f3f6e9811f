//! Other ways to write a nonterminal, which derive the same graphs.

use super::draft::{Edit, Lines, lines, unused_name};
use crate::grammar::{Grammar, Literal, Node, NonterminalId, Role, Rule, RuleId, node_names};
use crate::predictive::twins::goes_on;

/// Those for the nonterminals of these rules.
pub fn candidates<'a>(grammar: &'a Grammar, suspects: &[RuleId]) -> impl Iterator<Item = Edit> + use<'a> {
    let mut symbols: Vec<NonterminalId> = Vec::new();
    for symbol in suspects.iter().map(|&rule| grammar.rules[rule].symbol) {
        let nonterminal = &grammar.nonterminals[symbol];
        let is_plain = nonterminal.rules.iter().all(|&rule| grammar.rules[rule].asides.is_empty());
        if nonterminal.role == Role::Written && is_plain && !symbols.contains(&symbol) {
            symbols.push(symbol);
        }
    }
    let rewrites = [sequence, repetition, factoring];
    symbols.into_iter().flat_map(move |symbol| rewrites.into_iter().filter_map(move |rewrite| rewrite(grammar, symbol)))
}

/// Puts lines where the first of some rules stood, and takes all those out.
fn replace(grammar: &Grammar, all: &mut Lines, rules: &[RuleId], new: Lines) {
    let gone: Lines = rules.iter().map(|&rule| grammar.show_rule(rule)).collect();
    let first = all.iter().position(|line| gone.contains(line)).unwrap_or(all.len());
    all.retain(|line| !gone.contains(line));
    all.splice(first..first, new);
}

/// A rule's names, changed where they are among those `taken`.
fn distinct_names(rule: &Rule, taken: &[String]) -> Vec<String> {
    let distinct = |mut name: String| {
        while name != "_" && taken.contains(&name) {
            name.push('_');
        }
        name
    };
    node_names(rule).into_iter().map(distinct).collect()
}

/// Whether a rule joins two graphs of its own nonterminal so that the bracketing of three does not matter: at each port,
/// both calls have the left side's node, or one has it and the other a new node that they share.
fn is_associative(grammar: &Grammar, id: RuleId) -> bool {
    let rule = &grammar.rules[id];
    let [first, second] = &rule.literals[..] else { return false };
    let arity = grammar.left_side(id).arity as Node;
    let is_shared = |node: Node| node >= arity && first.nodes.contains(&node) && second.nodes.contains(&node);
    let mut ports = (0..).zip(first.nodes.iter().zip(&second.nodes));
    [first, second].iter().all(|call| call.callee() == Some(rule.symbol))
        && ports.all(|(own, (&a, &b))| (a == own && (b == own || is_shared(b))) || (b == own && is_shared(a)))
}

/// For a nonterminal with a rule such as `S(a, z) -> S(a, m) S(m, z)`, which derives a row of parts in every bracketing.
fn sequence(grammar: &Grammar, symbol: NonterminalId) -> Option<Edit> {
    let nonterminal = &grammar.nonterminals[symbol];
    let joining = nonterminal.rules.iter().copied().find(|&rule| is_associative(grammar, rule))?;
    let parts: Vec<RuleId> = nonterminal.rules.iter().copied().filter(|&rule| rule != joining).collect();
    let names = node_names(&grammar.rules[joining]);
    let [first, second] = &grammar.rules[joining].literals[..] else { return None };
    let left = grammar.show_left_side(joining, &names);
    let rest = grammar.show_literal(second, &names);
    let first_names: Vec<String> = first.nodes.iter().map(|&node| names[usize::from(node)].clone()).collect();
    let new = if let [only] = parts[..] {
        let mut own = distinct_names(&grammar.rules[only], &names);
        own[..nonterminal.arity].clone_from_slice(&first_names);
        vec![
            grammar.show_rule(only),
            format!("{left} -> {} {rest}", grammar.show_literals(&grammar.rules[only].literals, &own)),
        ]
    } else {
        let part = unused_name(grammar, &format!("{}Part", nonterminal.name.text));
        let renamed = |line: &str| format!("{part}{}", &line[nonterminal.name.text.len()..]);
        let row =
            [format!("{left} -> {}", renamed(&left)), format!("{left} -> {part}({}) {rest}", first_names.join(", "))];
        row.into_iter().chain(parts.iter().map(|&rule| renamed(&grammar.show_rule(rule)))).collect()
    };
    let mut lines = lines(grammar);
    replace(grammar, &mut lines, &nonterminal.rules, new);
    let advice = "a row of three can be split in two places, so take one part at a time, which gives the same graphs";
    Some(Edit { advice: advice.to_string(), lines, changes_graphs: false })
}

/// For a nonterminal whose alternatives each add something and go on with the same nodes, but for one that stops.
fn repetition(grammar: &Grammar, symbol: NonterminalId) -> Option<Edit> {
    let nonterminal = &grammar.nonterminals[symbol];
    let is_loop = |&rule: &RuleId| grammar.rules[rule].literals.iter().any(|literal| goes_on(grammar, rule, literal));
    let (loops, ends): (Vec<RuleId>, Vec<RuleId>) = nonterminal.rules.iter().copied().partition(is_loop);
    let ([end], [_, ..]) = (&ends[..], &loops[..]) else { return None };
    let end_names = node_names(&grammar.rules[*end]);
    let end_literals = &grammar.rules[*end].literals;
    let mut parts = Vec::from_iter((!end_literals.is_empty()).then(|| grammar.show_literals(end_literals, &end_names)));
    for id in loops {
        let rule = &grammar.rules[id];
        let body: Vec<_> = rule.literals.iter().filter(|literal| !goes_on(grammar, id, literal)).cloned().collect();
        if body.is_empty() || body.len() + 1 != rule.literals.len() {
            return None;
        }
        // A round's own nodes must not be taken for those that the last alternative names.
        let mut names = distinct_names(rule, &end_names);
        names[..nonterminal.arity].clone_from_slice(&end_names[..nonterminal.arity]);
        parts.push(format!("({})*", grammar.show_literals(&body, &names)));
    }
    let mut lines = lines(grammar);
    let rule = format!("{} -> {}", grammar.show_left_side(*end, &end_names), parts.join(" "));
    replace(grammar, &mut lines, &nonterminal.rules, vec![rule]);
    let advice = "edges have no order, so the grammar must say which kind comes first, as repetition does";
    Some(Edit { advice: advice.to_string(), lines, changes_graphs: false })
}

/// For a nonterminal with alternatives that begin alike, which a top-down parser cannot tell apart.
fn factoring(grammar: &Grammar, symbol: NonterminalId) -> Option<Edit> {
    let nonterminal = &grammar.nonterminals[symbol];
    // Nodes are numbered in order of first mention, so equal numbers mean the same.
    let beginning = |rule: RuleId| grammar.rules[rule].literals.first().map(|first| (first.symbol, &first.nodes));
    let mut lines = lines(grammar);
    let mut stem = format!("{}Rest", nonterminal.name.text);
    let mut is_changed = false;
    for &model in nonterminal.rules.iter().filter(|&&rule| beginning(rule).is_some()) {
        let group = nonterminal.rules.iter().copied().filter(|&other| beginning(other) == beginning(model));
        let group: Vec<_> = group.collect();
        if group.len() > 1 && group[0] == model {
            replace(grammar, &mut lines, &group, factored(grammar, &group, &unused_name(grammar, &stem)));
            stem += "B";
            is_changed = true;
        }
    }
    let advice = "factor out the beginning that alternatives share, so that the choice comes after it";
    is_changed.then(|| Edit { advice: advice.to_string(), lines, changes_graphs: false })
}

/// One rule for the first literal of a group, and rules of a new nonterminal for what comes after it.
fn factored(grammar: &Grammar, group: &[RuleId], rest: &str) -> Lines {
    let model = &grammar.rules[group[0]];
    let first: &Literal = &model.literals[0];
    let known =
        first.nodes.iter().map(|&node| usize::from(node) + 1).fold(grammar.left_side(group[0]).arity, usize::max);
    let known_names = &node_names(model)[..known];
    let tail = |rule: RuleId| &grammar.rules[rule].literals[1..];
    let is_passed = |&node: &usize| {
        group.iter().flat_map(|&rule| tail(rule)).any(|literal| literal.nodes.contains(&(node as Node)))
    };
    let passed: Vec<_> = (0..known).filter(is_passed).map(|node| known_names[node].as_str()).collect();
    let call = format!("{rest}({})", passed.join(", "));
    let left = grammar.show_left_side(group[0], known_names);
    let mut lines = vec![format!("{left} -> {} {call}", grammar.show_literal(first, known_names))];
    for &rule in group {
        let mut names = distinct_names(&grammar.rules[rule], known_names);
        names[..known].clone_from_slice(known_names);
        lines.push(format!("{call} -> {}", grammar.show_literals(tail(rule), &names)));
    }
    lines
}
