//! The normal form that the parsers need: every rule is useful and monotone (condition 3 of Definition 1).
//!
//! A rule is monotone if it uses the components of each child in their order. Where a rule uses them in another, the
//! child gets a copy with its components in that order.

use super::NonterminalId;
use super::limit::{Limit, MAX_COPIED_SYMBOLS};
use super::order::sort;
use super::system::{Child, Production, Symbol, System};
use crate::index::Numbering;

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
    let by_lhs = written.by_lhs();
    let shortest = written.shortest();
    let mut allowance = MAX_COPIED_SYMBOLS + written.productions.iter().map(Production::size).sum::<usize>();
    // Only the variants that a productive rule calls are numbered, so what is never reached is left out.
    let mut variants = Numbering::default();
    variants.number(Variant { nonterminal: System::START, order: vec![0] });
    let mut system = System::default();
    while let Some(Variant { nonterminal, order }) = variants.values.get(system.fan_outs.len()).cloned() {
        let lhs = NonterminalId::new(system.fan_outs.len());
        system.fan_outs.push(order.len());
        for &production in &by_lhs[nonterminal.index()] {
            let rule = &written.productions[production];
            if rule.children.iter().all(|child| shortest[child.nonterminal.index()].is_some()) {
                allowance = allowance.checked_sub(rule.size()).ok_or(Limit::Copies)?;
                system.productions.push(monotone_copy(rule, lhs, &order, &mut variants));
            }
        }
    }
    sort(&mut system.productions, |rule| rule.origin.map_or(0, |origin| origin.0.into()));
    Ok(Normal { system, variants: variants.values })
}

/// The rule for `lhs`, which has the components in this order. Each child becomes the variant that is used in order.
fn monotone_copy(
    rule: &Production,
    lhs: NonterminalId,
    order: &[usize],
    variants: &mut Numbering<Variant>,
) -> Production {
    let mut components: Vec<_> = order.iter().map(|&index| rule.components[index].clone()).collect();
    let mut orders = vec![Vec::new(); rule.children.len()];
    for symbol in components.iter_mut().flatten() {
        if let Symbol::Variable { child, component } = symbol {
            orders[*child].push(*component);
            *component = orders[*child].len() - 1;
        }
    }
    let mut children = Vec::with_capacity(orders.len());
    for (child, order) in rule.children.iter().zip(orders) {
        let variant = variants.number(Variant { nonterminal: child.nonterminal, order });
        children.push(Child { nonterminal: NonterminalId::new(variant), ..*child });
    }
    Production { lhs, components, children, ..*rule }
}
