//! Rules without their text: what normalising and binarising turn into one another.

use super::{NonterminalId, RuleId, WordId};
use crate::index::index;
use hrg_runtime::ids::NONE;
use hrg_tables::lcfrs::Rules;

index! {
    /// A rule of a [`System`]. Only in the written one is it the same number as the [`RuleId`].
    ProductionId for Production
}

/// One symbol of a left side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A terminal.
    Word(WordId),
    /// A component of a child.
    Variable {
        /// The child's index in the right side.
        child: usize,
        /// Which of its components.
        component: usize,
    },
}

/// A nonterminal of a right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Child {
    /// Its name.
    pub nonterminal: NonterminalId,
    /// Its index in the written rule's right side, unless it is a helper.
    pub place: Option<usize>,
}

/// A rule (Definition 1). Each variable occurs once, and no component is empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Production {
    /// The nonterminal on the left.
    pub lhs: NonterminalId,
    /// Its components.
    pub components: Vec<Vec<Symbol>>,
    /// The right side.
    pub children: Vec<Child>,
    /// The written rule that it stands for, unless it is a helper.
    pub origin: Option<RuleId>,
    /// The natural logarithm of its weight.
    pub log_weight: f64,
}

impl Production {
    /// The symbols of all components, from left to right.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.components.iter().flatten().copied()
    }

    /// The number of its symbols.
    pub(super) fn size(&self) -> usize {
        self.components.iter().map(Vec::len).sum()
    }

    /// What the runtime needs to write the rule's record in a derivation.
    pub fn shape(&self) -> Vec<u32> {
        let variable = |symbol: &Symbol| match *symbol {
            Symbol::Word(_) => None,
            Symbol::Variable { child, component } => Some((child, component)),
        };
        let components: Vec<_> = self.components.iter().map(|part| part.iter().map(variable).collect()).collect();
        hrg_tables::lcfrs::shape::shape(&components, self.children.len())
    }

    /// How many words the rule itself has.
    pub fn word_count(&self) -> usize {
        self.symbols().filter(|symbol| matches!(symbol, Symbol::Word(_))).count()
    }
}

/// A place on a right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Use {
    pub production: ProductionId,
    /// The child's index.
    pub place: usize,
}

/// A set of rules. Nonterminal 0 is the start symbol, and has one component.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct System {
    /// The number of components of each nonterminal.
    pub fan_outs: Vec<usize>,
    /// The rules.
    pub productions: Vec<Production>,
}

impl System {
    /// The start symbol.
    pub const START: NonterminalId = NonterminalId(0);

    /// Each rule with its id.
    pub(super) fn rules(&self) -> impl Iterator<Item = (ProductionId, &Production)> {
        (0..).map(ProductionId).zip(&self.productions)
    }

    /// For each nonterminal, its rules.
    pub(super) fn by_lhs(&self) -> Vec<Vec<ProductionId>> {
        let mut lists = vec![Vec::new(); self.fan_outs.len()];
        for (production, rule) in self.rules() {
            lists[rule.lhs.index()].push(production);
        }
        lists
    }

    /// For each nonterminal, where it is used.
    pub(super) fn uses(&self) -> Vec<Vec<Use>> {
        let mut lists = vec![Vec::new(); self.fan_outs.len()];
        for (production, rule) in self.rules() {
            for (place, child) in rule.children.iter().enumerate() {
                lists[child.nonterminal.index()].push(Use { production, place });
            }
        }
        lists
    }

    /// For each nonterminal, the length of its shortest yield and the rule that begins it.
    /// One that derives nothing has none.
    pub(super) fn shortest(&self) -> Vec<Option<(usize, ProductionId)>> {
        let rules = self.productions.iter().map(|rule| {
            let children = rule.children.iter().map(|child| child.nonterminal.index());
            (rule.lhs.index(), rule.word_count() as u64, children.collect())
        });
        let typed = |(length, rule)| (usize::try_from(length).unwrap_or(usize::MAX), ProductionId::new(rule));
        crate::grammar::smallest_trees(self.fan_outs.len(), rules).into_iter().map(|found| found.map(typed)).collect()
    }

    /// The rules in the runtime's form.
    pub(super) fn flatten(&self) -> Rules {
        let mut first_segment = vec![0];
        let mut rule_of_segment = Vec::new();
        let mut symbols: Vec<Vec<u32>> = Vec::new();
        let mut variables = Vec::new();
        let mut places: Vec<Vec<u32>> = Vec::new();
        for (production, rule) in self.rules() {
            let mut firsts = vec![0];
            for child in &rule.children {
                firsts.push(firsts[firsts.len() - 1] + self.fan_outs[child.nonterminal.index()] as u32);
            }
            let number = |symbol: &Symbol| match *symbol {
                Symbol::Word(_) => NONE,
                Symbol::Variable { child, component } => firsts[child] + component as u32,
            };
            for component in &rule.components {
                symbols.push(component.iter().map(number).collect());
                rule_of_segment.push(production.0);
            }
            first_segment.push(symbols.len() as u32);
            variables.push(firsts);
            places.push(rule.children.iter().map(|child| child.place.map_or(NONE, |place| place as u32)).collect());
        }
        Rules {
            first_segment: first_segment.into(),
            rule: rule_of_segment.into(),
            symbols: symbols.into_iter().collect(),
            variables: variables.into_iter().collect(),
            origin: self.productions.iter().map(|rule| rule.origin.map_or(NONE, |origin| origin.0)).collect(),
            places: places.into_iter().collect(),
        }
    }
}
