//! Small edits that may mend a grammar, the likeliest first. They are only candidates, and most do not.

use super::draft::{Edit, lines, unused_name};
use super::rewrites;
use crate::diagnostic::is_one_slip_from;
use crate::grammar::{Grammar, Literal, Node, Role, Rule, RuleId, Symbol, Terminal, TerminalId};
use crate::syntax::Name;

/// The candidates for a grammar as it was written, in whose `suspects` the problems lie. Each is made when asked for.
pub fn candidates<'a>(grammar: &'a Grammar, suspects: &'a [RuleId]) -> impl Iterator<Item = Edit> + 'a {
    let editable = || suspects.iter().copied().filter(|&rule| has_body(grammar, rule));
    let first = grammar.nonterminals[grammar.written_start()].rules[0];
    let start = editable().find(|&rule| grammar.rules[rule].symbol == grammar.written_start()).unwrap_or(first);
    let mut slips = misspelled_labels(grammar);
    let with_bodies = || grammar.rule_ids().filter(|&rule| has_body(grammar, rule));
    for rule in with_bodies() {
        slips.extend(misnamed_nodes(grammar, rule, is_one_slip_from));
    }
    // Slips may hide one another, so after each alone all are tried together.
    let together = (slips.len() > 1).then(|| slips.clone());
    (slips.into_iter().map(|slip| vec![slip]).chain(together).map(|slips| corrected(grammar, &slips)))
        .chain(rewrites::candidates(grammar, suspects))
        .chain(with_bodies().flat_map(|rule| loose_ends(grammar, rule)).map(|slip| corrected(grammar, &[slip])))
        .chain(markers(grammar, start, "start", "give the graph a marker edge that says where to begin"))
        .chain(editable().flat_map(|rule| own_labels(grammar, rule)))
        .chain(
            editable().flat_map(|rule| markers(grammar, rule, "mark", "give the graph an edge that marks this case")),
        )
}

/// Whether the user wrote its right side.
fn has_body(grammar: &Grammar, rule: RuleId) -> bool {
    matches!(grammar.left_side(rule).role, Role::Written | Role::Round)
}

fn with_other_edges(grammar: &Grammar, advice: String, change: impl FnOnce(&mut Grammar)) -> Edit {
    let mut grammar = grammar.clone();
    change(&mut grammar);
    Edit { advice, lines: lines(&grammar), changes_graphs: true }
}

/// The nodes that stand only once in a rule, its left side included, and have a name that could be a slip.
pub fn lone_nodes(grammar: &Grammar, id: RuleId) -> Vec<usize> {
    let rule = &grammar.rules[id];
    let mut mentions = vec![0; rule.nodes.len()];
    mentions[..grammar.left_side(id).arity].fill(1);
    let attached = rule.literals.iter().chain(rule.conditions()).flat_map(|literal| literal.nodes.iter().copied());
    attached.chain(rule.merges().flat_map(|(nodes, _)| nodes)).for_each(|node| mentions[usize::from(node)] += 1);
    (0..mentions.len()).filter(|&node| mentions[node] == 1 && !rule.nodes[node].text.starts_with('_')).collect()
}

/// A name that stands once, and the one that may have been meant.
#[derive(Clone, Copy)]
enum Slip<'a> {
    Node(RuleId, usize, &'a str),
    Label(TerminalId, &'a str),
}

fn corrected(grammar: &Grammar, slips: &[Slip<'_>]) -> Edit {
    let mut grammar = grammar.clone();
    let mut advice = Vec::new();
    let mut replaced = Vec::new();
    for &slip in slips {
        let (name, meant) = match slip {
            Slip::Node(rule, node, meant) => (&mut grammar.rules[rule].nodes[node].text, meant),
            Slip::Label(label, meant) => (&mut grammar.terminals[label].name.text, meant),
        };
        // Of two names that each stand once, either could be the slip. The later one is taken for it.
        if !replaced.contains(&(meant.to_string(), name.clone())) {
            advice.push(format!("`{name}` stands only once, and may be a slip for `{meant}`"));
            replaced.push((std::mem::replace(name, meant.to_string()), meant.to_string()));
        }
    }
    Edit { advice: advice.join("; "), lines: lines(&grammar), changes_graphs: false }
}

/// The new nodes that stand once, the last first, each with every other whose name it may have been meant to have.
fn misnamed_nodes(grammar: &Grammar, id: RuleId, is_meant: impl Fn(&str, &str) -> bool) -> Vec<Slip<'_>> {
    let rule = &grammar.rules[id];
    let mut slips = Vec::new();
    for node in lone_nodes(grammar, id).into_iter().rev().filter(|&node| node >= grammar.left_side(id).arity) {
        for (other, meant) in rule.nodes.iter().enumerate() {
            if is_meant(&rule.nodes[node].text, &meant.text) && other != node && !share_a_literal(rule, node, other) {
                slips.push(Slip::Node(id, node, &meant.text));
            }
        }
    }
    slips
}

fn share_a_literal(rule: &Rule, first: usize, second: usize) -> bool {
    rule.literals.iter().any(|literal| [first, second].iter().all(|&node| literal.nodes.contains(&(node as Node))))
}

/// Pairs of nodes that each stand once, whatever their names, of which the first would tie a loose call to its rule.
fn loose_ends(grammar: &Grammar, id: RuleId) -> Vec<Slip<'_>> {
    let rule = &grammar.rules[id];
    let lone = lone_nodes(grammar, id);
    let is_adrift = |literal: &&Literal| {
        literal.callee().is_some() && literal.nodes.iter().all(|&node| lone.contains(&usize::from(node)))
    };
    let name = |node: usize| rule.nodes[node].text.as_str();
    let adrift = rule.literals.iter().filter(is_adrift).flat_map(|literal| &literal.nodes);
    let adrift: Vec<&str> = adrift.map(|&node| name(usize::from(node))).collect();
    let is_meant = |own: &str, other: &str| adrift.contains(&own) && lone.iter().any(|&node| name(node) == other);
    misnamed_nodes(grammar, id, is_meant)
}

/// The labels that stand once, the last first, each with every other that is one slip away.
fn misspelled_labels(grammar: &Grammar) -> Vec<Slip<'_>> {
    let mut uses = vec![0; grammar.terminals.len()];
    let literals = grammar.rules.iter().flat_map(|rule| &rule.literals);
    literals.filter_map(Literal::label).for_each(|label| uses[label.index()] += 1);
    let mut slips = Vec::new();
    for label in (0..uses.len()).rev().filter(|&label| uses[label] == 1).map(TerminalId::new) {
        let others = grammar.terminals.iter().map(|other| other.name.text.as_str());
        let near = others.filter(|other| is_one_slip_from(&grammar.terminals[label].name.text, other));
        slips.extend(near.map(|meant| Slip::Label(label, meant)));
    }
    slips
}

fn add_terminal(grammar: &mut Grammar, stem: &str, terminal: Terminal) -> Symbol {
    let name = Name { text: unused_name(grammar, stem), ..terminal.name };
    grammar.terminals.push(Terminal { name, ..terminal });
    Symbol::Terminal(TerminalId::new(grammar.terminals.len() - 1))
}

/// Puts an edge with a new label on one node of a rule.
fn markers<'a>(grammar: &'a Grammar, id: RuleId, stem: &'a str, advice: &'a str) -> impl Iterator<Item = Edit> + 'a {
    let rule = &grammar.rules[id];
    let referrals = grammar.referrals(rule);
    let can_mark = move |&node: &Node| {
        rule.nodes[usize::from(node)].text != "_" && referrals.iter().all(|referral| referral.node != node)
    };
    (0..rule.nodes.len() as Node).filter(can_mark).map(move |node| {
        with_other_edges(grammar, advice.to_string(), |grammar| {
            let marker = add_terminal(grammar, stem, Terminal { arity: 1, ..Terminal::default() });
            grammar.rules[id].literals.insert(0, Literal::new(marker, vec![node], rule.span));
            grammar.rules[id].asides.iter_mut().for_each(|aside| aside.before += 1);
        })
    })
}

/// Gives one literal of a rule a new label, if its own stands elsewhere too.
fn own_labels(grammar: &Grammar, id: RuleId) -> impl Iterator<Item = Edit> {
    let all = || grammar.rules.iter().flat_map(|rule| &rule.literals);
    grammar.rules[id].literals.iter().enumerate().filter_map(move |(position, literal)| {
        let terminal = &grammar.terminals[literal.label()?];
        all().filter(|other| other.symbol == literal.symbol).nth(1)?;
        let stem = &terminal.name.text;
        let advice = format!("give this `{stem}` a label of its own");
        Some(with_other_edges(grammar, advice, |grammar| {
            grammar.rules[id].literals[position].symbol = add_terminal(grammar, stem, terminal.clone());
        }))
    })
}
