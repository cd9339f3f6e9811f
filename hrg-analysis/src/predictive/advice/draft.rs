//! A grammar as the lines that its user would write. An edit is tried on this text, so what is shown is what passed.

use crate::grammar::{Grammar, RuleId};
use crate::syntax::Sharing;

/// Declarations of undirected terminals, and then an alternative to a line. None has its `;`.
pub type Lines = Vec<String>;

/// A change to a grammar.
pub struct Edit {
    /// What to do, as the start of a sentence.
    pub advice: String,
    /// The whole grammar after it.
    pub lines: Lines,
    /// Whether a graph of the grammar as it was meant needs other edges afterwards.
    pub changes_graphs: bool,
}

/// The grammar that a lowered one comes from.
pub fn written(mut grammar: &Grammar) -> &Grammar {
    while let Some(origin) = grammar.rules.iter().find_map(|rule| rule.origin.as_ref()) {
        grammar = &origin.grammar;
    }
    grammar
}

/// The rule of [`written`] that a rule comes from, unless a lowering has added it.
pub fn written_rule(lowered: &Grammar, mut rule: RuleId) -> Option<RuleId> {
    let mut grammar = lowered;
    while let Some(origin) = &grammar.rules[rule].origin {
        grammar = &origin.grammar;
        rule = origin.id;
    }
    std::ptr::eq(grammar, written(lowered)).then_some(rule)
}

/// All that the analysis sees of a grammar, but for which nonterminals are shared.
pub fn lines(grammar: &Grammar) -> Lines {
    let undirected = grammar.terminals.iter().filter(|terminal| terminal.undirected);
    let declarations = undirected.map(|terminal| format!("#[undirected] terminal {}(_, _)", terminal.name.text));
    let rules = grammar.rule_ids().filter(|&rule| !grammar.is_helper(rule));
    declarations.chain(rules.map(|rule| grammar.show_rule(rule))).collect()
}

/// The text of edited lines of a grammar.
pub fn text(grammar: &Grammar, lines: &Lines) -> String {
    let mut text = String::from("grammar edited;\n");
    for line in lines {
        let name = line.split('(').next().unwrap_or_default();
        let namesakes = grammar.nonterminals.iter().filter(|nonterminal| nonterminal.name.text == name);
        text += match namesakes.filter_map(|nonterminal| nonterminal.sharing).next() {
            Some(Sharing::Cyclic) => "#[shared(cyclic)] ",
            Some(_) => "#[shared] ",
            None => "",
        };
        text += line;
        text += ";\n";
    }
    text
}

/// A name that no symbol has: the first such of `stem`, `stem2`, `stem3` and so on.
pub fn unused_name(grammar: &Grammar, stem: &str) -> String {
    let terminals = grammar.terminals.iter().map(|terminal| &terminal.name);
    let names: Vec<_> = terminals.chain(grammar.nonterminals.iter().map(|nonterminal| &nonterminal.name)).collect();
    let mut name = stem.to_string();
    let mut number = 1;
    while names.iter().any(|used| used.text == name) {
        number += 1;
        name = format!("{stem}{number}");
    }
    name
}

impl Edit {
    /// The advice, with the rules that go and, on lines of their own, those that come.
    pub fn show(&self, before: &Lines) -> String {
        let gone = before.iter().filter(|line| !self.lines.contains(line));
        let gone: Vec<_> = gone.map(|line| format!("`{line}`")).collect();
        let new: Vec<_> = self.lines.iter().filter(|line| !before.contains(line)).map(String::as_str).collect();
        let warning =
            if self.changes_graphs { " This changes the language, so your graphs must change too." } else { "" };
        format!("{}.{warning} In place of {}, write:\n{}", self.advice, gone.join(" and "), new.join("\n"))
    }
}
