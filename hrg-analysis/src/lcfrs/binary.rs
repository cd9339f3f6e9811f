//! Cuts rules down to two children, so that the chart's cost does not grow with the rank.
//!
//! Two children at a time move into a helper, whose components are the runs that their variables make in the rule.

use super::NonterminalId;
use super::limit::{Limit, MAX_CUTTING_WORK};
use super::order::{pair, sort};
use super::system::{Child, Production, Symbol, System};

/// The same derivations with at most two children a rule. Monotone rules stay monotone.
pub(super) fn binarise(system: &System) -> Result<System, Limit> {
    let work = |rule: &Production| rule.children.len().saturating_sub(2) * rule.size();
    if system.productions.iter().map(work).sum::<usize>() > MAX_CUTTING_WORK {
        return Err(Limit::Cutting);
    }
    let mut binary = System { fan_outs: system.fan_outs.clone(), productions: Vec::new() };
    for rule in &system.productions {
        let mut rule = rule.clone();
        while rule.children.len() > 2 {
            let pair = tightest_pair(&rule);
            let helper = cut_out(&mut rule, pair, NonterminalId::new(binary.fan_outs.len()));
            binary.fan_outs.push(helper.components.len());
            binary.productions.push(helper);
        }
        binary.productions.push(rule);
    }
    Ok(binary)
}

/// A place where a variable of one child follows one of another.
struct Meeting {
    /// The two, the lower first.
    children: [usize; 2],
    /// Whether both are in one component, so that their runs would become one.
    joins: bool,
}

/// Two neighbouring children that together have the fewest components. Finding the best cuts overall is NP-hard.
fn tightest_pair(rule: &Production) -> [usize; 2] {
    // How many runs of variables each child has.
    let mut runs = vec![0; rule.children.len()];
    let mut meetings = Vec::new();
    let mut previous: Option<(usize, usize)> = None;
    for (index, component) in rule.components.iter().enumerate() {
        for symbol in component {
            let Symbol::Variable { child, .. } = *symbol else { continue };
            runs[child] += usize::from(previous != Some((index, child)));
            if let Some((at, other)) = previous.filter(|&(_, other)| other != child) {
                meetings.push(Meeting { children: [other.min(child), other.max(child)], joins: at == index });
            }
            previous = Some((index, child));
        }
    }
    sort(&mut meetings, |meeting| pair(meeting.children[0], meeting.children[1]));
    let fan_out = |meetings: &&[Meeting]| {
        let [a, b] = meetings[0].children;
        let apart = runs[a] + runs[b];
        pair(apart - meetings.iter().filter(|meeting| meeting.joins).count(), apart)
    };
    let tightest = meetings.chunk_by(|a, b| a.children == b.children).min_by_key(fan_out);
    tightest.expect("each child has a variable, so some two meet")[0].children
}

/// Puts a helper in the place of two children and the words between them, and gives the helper's rule.
fn cut_out(rule: &mut Production, [a, b]: [usize; 2], lhs: NonterminalId) -> Production {
    let mut components: Vec<Vec<Symbol>> = Vec::new();
    for outer in &mut rule.components {
        // While a run is open: the length of `outer` at its last variable.
        let mut run_end = None;
        for symbol in std::mem::take(outer) {
            match symbol {
                Symbol::Word(_) => outer.push(symbol),
                Symbol::Variable { child, component } if child == a || child == b => {
                    let end = *run_end.get_or_insert_with(|| {
                        outer.push(Symbol::Variable { child: a, component: components.len() });
                        components.push(Vec::new());
                        outer.len()
                    });
                    let inner = components.len() - 1;
                    components[inner].extend(outer.drain(end..));
                    components[inner].push(Symbol::Variable { child: usize::from(child == b), component });
                }
                Symbol::Variable { child, component } => {
                    run_end = None;
                    outer.push(Symbol::Variable { child: child - usize::from(child > b), component });
                }
            }
        }
    }
    let second = rule.children.remove(b);
    let first = std::mem::replace(&mut rule.children[a], Child { nonterminal: lhs, place: None });
    Production { lhs, components, children: vec![first, second], origin: None, log_weight: 0.0 }
}
