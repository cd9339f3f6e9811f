//! The normal form that the parsers need: every rule is useful and monotone (condition 3 of Definition 1).
//!
//! A rule is monotone if it uses the components of each child in their order. Where a rule uses them in another, the
//! child gets a copy with its components in that order.

use hashbrown::HashMap;

use super::system::{Child, Production, Symbol, System};
use super::{Limit, NonterminalId};

/// How many symbols the copies may add to a grammar.
pub const MAX_COPIED_SYMBOLS: usize = 200_000;

/// A written nonterminal with its components in some order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variant {
    /// The written nonterminal.
    pub nonterminal: NonterminalId,
    /// The written index of each component, as they stand in the sentence.
    pub order: Vec<usize>,
}

/// A grammar in normal form. Its derivations correspond one to one to those of the written rules.
#[derive(Clone, Debug)]
pub struct Normal {
    /// The rules, in written order.
    pub system: System,
    /// What each nonterminal stands for.
    pub variants: Vec<Variant>,
}

/// Brings the written rules into normal form.
pub(super) fn normalise(written: &System) -> Result<Normal, Limit> {
    let (by_lhs, shortest) = (written.by_lhs(), written.shortest());
    let is_productive = |rule: &&Production| rule.children.iter().all(|c| shortest[c.nonterminal.index()].is_some());
    let mut allowance = MAX_COPIED_SYMBOLS + written.productions.iter().flat_map(Production::symbols).count();
    let mut variants = vec![Variant { nonterminal: System::START, order: vec![0] }];
    let mut numbers: HashMap<Variant, NonterminalId> = [(variants[0].clone(), System::START)].into();
    let mut system = System::default();
    while let Some(Variant { nonterminal, order }) = variants.get(system.fan_outs.len()).cloned() {
        let lhs = NonterminalId::new(system.fan_outs.len());
        system.fan_outs.push(order.len());
        for rule in by_lhs[nonterminal.index()].iter().map(|&rule| &written.productions[rule]).filter(is_productive) {
            allowance = allowance.checked_sub(rule.symbols().count()).ok_or(Limit::Copies)?;
            let mut components: Vec<_> = order.iter().map(|&index| rule.components[index].clone()).collect();
            let mut orders = vec![Vec::new(); rule.children.len()];
            for symbol in components.iter_mut().flatten() {
                if let Symbol::Variable { child, component } = symbol {
                    let position = orders[*child].len();
                    orders[*child].push(std::mem::replace(component, position));
                }
            }
            let children = rule.children.iter().zip(orders).map(|(child, order)| {
                let variant = Variant { nonterminal: child.nonterminal, order };
                let nonterminal = *numbers.entry(variant).or_insert_with_key(|variant| {
                    variants.push(variant.clone());
                    NonterminalId::new(variants.len() - 1)
                });
                Child { nonterminal, ..*child }
            });
            system.productions.push(Production { lhs, components, children: children.collect(), ..*rule });
        }
    }
    system.productions.sort_by_key(|rule| rule.origin);
    Ok(Normal { system, variants })
}
