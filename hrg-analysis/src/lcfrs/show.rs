//! Rules, items and symbols as text.

use super::automaton::Item;
use super::normal::Normal;
#[cfg(feature = "loading")]
use super::segments::Label;
use super::segments::Segments;
use super::system::{Production, Symbol};
use super::{Grammar, RuleId, SegmentId, SlotId, WordId};

impl Grammar {
    /// A word in quotes.
    pub fn show_word(&self, word: WordId) -> String {
        format!("{:?}", self.word(word))
    }

    /// `A(x "a", y)`
    pub fn show_head(&self, rule: RuleId) -> String {
        let production = &self.system.productions[rule.index()];
        let variables = &self.variables[rule.index()];
        self.head(&self.name(production.lhs).text, production, &|child, at| &variables[child][at], None)
    }

    /// `A(x "a", y) -> A(x, y)`, without bindings or action.
    pub fn show_rule(&self, rule: RuleId) -> String {
        let children = self.system.productions[rule.index()].children.iter().zip(&self.variables[rule.index()]);
        let calls =
            children.map(|(child, names)| format!("{}({})", self.name(child.nonterminal).text, names.join(", ")));
        joined(self.show_head(rule), calls.collect())
    }

    /// A left side, perhaps with a dot in a component and before a symbol.
    fn head<'a>(
        &self,
        name: &str,
        production: &Production,
        variable: &dyn Fn(usize, usize) -> &'a String,
        dot: Option<(usize, usize)>,
    ) -> String {
        let components = production.components.iter().enumerate().map(|(index, symbols)| {
            let symbols = symbols.iter().map(|symbol| match *symbol {
                Symbol::Word(word) => self.show_word(word),
                Symbol::Variable { child, component } => variable(child, component).clone(),
            });
            let mut symbols: Vec<String> = symbols.collect();
            if let Some((_, dot)) = dot.filter(|&(component, _)| component == index) {
                symbols.insert(dot, "•".to_string());
            }
            symbols.join(" ")
        });
        format!("{name}({})", components.collect::<Vec<_>>().join(", "))
    }
}

fn joined(head: String, calls: Vec<String>) -> String {
    head + " -> " + &if calls.is_empty() { "()".to_string() } else { calls.join(" ") }
}

/// Names the parts of an automaton in the terms of the written grammar.
#[derive(Clone, Copy, Debug)]
pub struct Names<'a> {
    /// The written grammar.
    pub grammar: &'a Grammar,
    /// Its normal form.
    pub normal: &'a Normal,
    /// The segments of that.
    pub segments: &'a Segments,
}

impl Names<'_> {
    /// `number` in small low digits.
    pub fn subscript(number: usize) -> String {
        number
            .to_string()
            .bytes()
            .filter_map(|digit| char::from_u32(u32::from(digit - b'0') + u32::from('₀')))
            .collect()
    }

    /// `A`, or `A[2,1]` for its copy with the components in that order.
    fn nonterminal(&self, id: super::NonterminalId) -> String {
        let variant = &self.normal.variants[id.index()];
        let name = self.grammar.name(variant.nonterminal).text.clone();
        let order: Vec<_> = variant.order.iter().map(|index| (index + 1).to_string()).collect();
        if variant.order.is_sorted() { name } else { format!("{name}[{}]", order.join(",")) }
    }

    /// `A₁`
    pub fn slot(&self, slot: SlotId) -> String {
        let (nonterminal, component) = self.segments.slots[slot.index()];
        self.nonterminal(nonterminal) + &Self::subscript(component + 1)
    }

    /// `"a"` or `A₁`
    #[cfg(feature = "loading")]
    pub fn label(&self, label: Label) -> String {
        match label {
            Label::Word(word) => self.grammar.show_word(word),
            Label::Slot(slot) => self.slot(slot),
        }
    }

    /// `"a"`, or `$` for the end of the sentence.
    pub fn lookahead(&self, lookahead: usize) -> String {
        let is_word = lookahead < self.grammar.outline.terminals.len();
        if is_word { self.grammar.show_word(WordId::new(lookahead)) } else { "$".to_string() }
    }

    /// The written rule that a segment comes from.
    pub fn origin(&self, segment: SegmentId) -> RuleId {
        self.normal.system.productions[self.segments[segment].production].origin.expect("only the chart has helpers")
    }

    /// `A(x • "a", y) -> A(x, y)`
    pub fn item(&self, Item { segment, dot }: Item) -> String {
        let production = &self.normal.system.productions[self.segments[segment].production];
        let written = &self.grammar.variables[self.origin(segment).index()];
        let order = |child: usize| &self.normal.variants[production.children[child].nonterminal.index()].order;
        let variable = |child: usize, component: usize| &written[child][order(child)[component]];
        let dot = Some((self.segments[segment].component, dot));
        let calls = production.children.iter().enumerate().map(|(index, child)| {
            let names: Vec<&str> = (0..order(index).len()).map(|at| variable(index, at).as_str()).collect();
            format!("{}({})", self.nonterminal(child.nonterminal), names.join(", "))
        });
        joined(self.grammar.head(&self.nonterminal(production.lhs), production, &variable, dot), calls.collect())
    }
}
