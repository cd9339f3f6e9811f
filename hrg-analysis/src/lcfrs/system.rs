//! Rules without their text: what normalising and binarising turn into one another.

use super::{NonterminalId, RuleId, WordId};
use hrg_lcfrs::Rules;
use hrg_runtime::ids::NONE;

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

    /// What the runtime needs to write the rule's record in a derivation.
    pub fn shape(&self) -> Vec<u32> {
        let variable = |symbol: &Symbol| match *symbol {
            Symbol::Word(_) => None,
            Symbol::Variable { child, component } => Some((child, component)),
        };
        let components: Vec<_> = self.components.iter().map(|part| part.iter().map(variable).collect()).collect();
        hrg_lcfrs::shape(&components, self.children.len())
    }

    /// How many words the rule itself has.
    pub fn word_count(&self) -> usize {
        self.symbols().filter(|symbol| matches!(symbol, Symbol::Word(_))).count()
    }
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

    /// For each nonterminal, the indices of its rules.
    pub fn by_lhs(&self) -> Vec<Vec<usize>> {
        let mut lists = vec![Vec::new(); self.fan_outs.len()];
        for (index, production) in self.productions.iter().enumerate() {
            lists[production.lhs.index()].push(index);
        }
        lists
    }

    /// For each nonterminal, its uses: the index of a rule and of a child in it.
    pub fn uses(&self) -> Vec<Vec<(usize, usize)>> {
        let mut lists = vec![Vec::new(); self.fan_outs.len()];
        for (index, production) in self.productions.iter().enumerate() {
            for (place, child) in production.children.iter().enumerate() {
                lists[child.nonterminal.index()].push((index, place));
            }
        }
        lists
    }

    /// For each nonterminal, the length of its shortest yield and the rule that begins it.
    /// One that derives nothing has none.
    pub fn shortest(&self) -> Vec<Option<(usize, usize)>> {
        let rules = self.productions.iter().map(|rule| {
            (
                rule.lhs.index(),
                rule.word_count() as u64,
                rule.children.iter().map(|child| child.nonterminal.index()).collect(),
            )
        });
        let shortest = crate::grammar::smallest_trees(self.fan_outs.len(), rules).into_iter();
        shortest
            .map(|found| found.map(|(length, rule)| (usize::try_from(length).unwrap_or(usize::MAX), rule)))
            .collect()
    }

    /// The rules in the runtime's form.
    pub fn flatten(&self) -> Rules {
        let (mut first_segment, mut rule, mut symbols, mut variables) = (vec![0], Vec::new(), Vec::new(), Vec::new());
        for (index, production) in self.productions.iter().enumerate() {
            let mut firsts = vec![0];
            for child in &production.children {
                firsts.push(firsts[firsts.len() - 1] + self.fan_outs[child.nonterminal.index()] as u32);
            }
            let number = |symbol: &Symbol| match *symbol {
                Symbol::Word(_) => NONE,
                Symbol::Variable { child, component } => firsts[child] + component as u32,
            };
            symbols.extend(production.components.iter().map(|part| part.iter().map(number).collect::<Vec<_>>()));
            rule.resize(symbols.len(), index as u32);
            first_segment.push(symbols.len() as u32);
            variables.push(firsts);
        }
        let place = |child: &Child| child.place.map_or(NONE, |place| place as u32);
        Rules {
            first_segment: first_segment.into(),
            rule: rule.into(),
            symbols: symbols.into_iter().collect(),
            variables: variables.into_iter().collect(),
            origin: self.productions.iter().map(|rule| rule.origin.map_or(NONE, |origin| origin.0)).collect(),
            places: self.productions.iter().map(|rule| rule.children.iter().map(place)).collect(),
        }
    }
}
