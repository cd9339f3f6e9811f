//! All derivations of a tiny graph, by trying every mapping of nodes and every division of the edges.

use super::harness::{Plain, fits};
use hrg_general::{Rule, Table};
use std::collections::HashMap;

/// Stands for any node that has no edge.
const LONELY: usize = usize::MAX;

/// A nonterminal with its nodes, a bit for each edge that it is to derive, and how many edgeless nodes it is to make.
type Goal = (usize, Vec<usize>, u32, usize);

/// For each goal, its ways: a weight, and the goals of the nonterminals. The first goal is the whole graph.
pub struct Enumeration(Vec<Vec<(f64, Vec<usize>)>>);

/// Every sequence of a length in which each element is one of the `options` after those before it.
pub fn sequences(length: usize, options: impl Fn(&[usize]) -> Vec<usize>) -> Vec<Vec<usize>> {
    (0..length).fold(vec![Vec::new()], |all, _| {
        all.iter().flat_map(|front| options(front).into_iter().map(|next| [&front[..], &[next]].concat())).collect()
    })
}

/// The goals of a rule's nonterminals, for every way in which the rule can begin on a goal.
fn ways(table: &Table, graph: &Plain, rule: &Rule, (_, ports, edges, lonely): &Goal) -> Vec<Vec<Goal>> {
    let edges: Vec<usize> = (0..graph.edges.len()).filter(|edge| edges >> edge & 1 != 0).collect();
    let touches = |edge: usize, node: usize| graph.edges[edge].1.contains(&node);
    let inner =
        (0..graph.nodes).filter(|&node| !ports.contains(&node) && edges.iter().any(|&edge| touches(edge, node)));
    let inner: Vec<usize> = inner.collect();
    let (terminals, calls): (Vec<_>, Vec<_>) = rule.literals.iter().partition(|literal| literal.terminal);
    let mut found = Vec::new();
    let unused = |taken: &[usize]| inner.iter().copied().filter(|node| !taken.contains(node)).chain([LONELY]).collect();
    for new in sequences(rule.nodes - ports.len(), unused) {
        let Some(lonely) = lonely.checked_sub(new.iter().filter(|&&node| node == LONELY).count()) else { continue };
        let image = [&ports[..], &new].concat();
        let map = |nodes: &[usize]| nodes.iter().map(|&node| image[node]).collect::<Vec<_>>();
        let matching = |taken: &[usize]| {
            let literal = terminals[taken.len()];
            let is_wanted = |edge: usize| fits(table, literal, &map(&literal.nodes), &graph.edges[edge]);
            edges.iter().copied().filter(|&edge| is_wanted(edge) && !taken.contains(&edge)).collect()
        };
        for read in sequences(terminals.len(), matching) {
            let rest: Vec<usize> = edges.iter().copied().filter(|edge| !read.contains(edge)).collect();
            // An edge's nodes are its owner's ports, or else belong to that owner alone.
            let owners = |earlier: &[usize]| {
                let may_own = |&call: &usize| {
                    graph.edges[rest[earlier.len()]].1.iter().all(|&node| match image.contains(&node) {
                        true => map(&calls[call].nodes).contains(&node),
                        false => rest.iter().zip(earlier).all(|(&edge, &owner)| owner == call || !touches(edge, node)),
                    })
                };
                (0..calls.len()).filter(may_own).collect()
            };
            for owner in sequences(rest.len(), owners) {
                if rule.repeats && owner.first().is_some_and(|&owner| owner != 0) {
                    continue;
                }
                let shares = sequences(calls.len(), |_| (0..=lonely).collect());
                for share in shares.iter().filter(|share| share.iter().sum::<usize>() == lonely) {
                    let part =
                        |call| rest.iter().zip(&owner).filter(|&(_, &o)| o == call).map(|(edge, _)| 1 << edge).sum();
                    let goal = |call: usize| (calls[call].symbol, map(&calls[call].nodes), part(call), share[call]);
                    found.push((0..calls.len()).map(goal).collect());
                }
            }
        }
    }
    found
}

impl Enumeration {
    /// `None` if there are more than `most` ways to look at.
    pub fn new(table: &Table, graph: &Plain, most: usize) -> Option<Self> {
        let lonely = (0..graph.nodes).filter(|node| graph.edges.iter().all(|edge| !edge.1.contains(node))).count();
        Self::of_goal(table, graph, (table.start, Vec::new(), (1 << graph.edges.len()) - 1, lonely), most)
    }

    /// The same for a part of the graph.
    pub fn of_goal(table: &Table, graph: &Plain, goal: Goal, mut most: usize) -> Option<Self> {
        let mut goals = vec![goal];
        let mut numbers = HashMap::from([(goals[0].clone(), 0)]);
        let mut all = Vec::new();
        while let Some(goal) = goals.get(all.len()).cloned() {
            let mut own = Vec::new();
            for rule in table.rules.iter().filter(|rule| rule.symbol == goal.0) {
                for way in ways(table, graph, rule, &goal) {
                    let mut number = |goal: Goal| {
                        *numbers.entry(goal.clone()).or_insert_with(|| {
                            goals.push(goal);
                            goals.len() - 1
                        })
                    };
                    own.push((rule.log_weight.exp(), way.into_iter().map(&mut number).collect::<Vec<_>>()));
                }
            }
            most = most.checked_sub(own.len())?;
            all.push(own);
        }
        let mut all = Self(all);
        let alive =
            all.iterate(usize::MAX, |ways, alive: &[bool]| ways.iter().any(|way| way.1.iter().all(|&g| alive[g]))).0;
        all.0.iter_mut().for_each(|ways| ways.retain(|way| way.1.iter().all(|&goal| alive[goal])));
        let mut reached = vec![false; alive.len()];
        let mut pending = vec![0];
        while let Some(goal) = pending.pop() {
            if !std::mem::replace(&mut reached[goal], true) {
                pending.extend(all.0[goal].iter().flat_map(|way| &way.1));
            }
        }
        all.0.iter_mut().zip(reached).filter(|(_, reached)| !reached).for_each(|(ways, _)| ways.clear());
        Some(all)
    }

    pub fn accepts(&self) -> bool {
        !self.0[0].is_empty()
    }

    /// Recomputes every goal's value from the others', and tells whether that came to rest within so many rounds.
    fn iterate<T: Clone + Default + PartialEq>(
        &self,
        rounds: usize,
        value: impl Fn(&[(f64, Vec<usize>)], &[T]) -> T,
    ) -> (Vec<T>, bool) {
        let mut values = vec![T::default(); self.0.len()];
        let settled = (0..rounds).any(|_| {
            let goals = (0..values.len()).rev().filter(|&goal| !self.0[goal].is_empty());
            let changed = goals.filter(|&goal| {
                let new = value(&self.0[goal], &values);
                std::mem::replace(&mut values[goal], new) != values[goal]
            });
            changed.count() == 0
        });
        (values, settled)
    }

    /// `None` if there are infinitely many.
    pub fn count(&self) -> Option<u128> {
        let count = |ways: &[(f64, Vec<usize>)], counts: &[Option<u128>]| {
            ways.iter().map(|way| way.1.iter().map(|&goal| counts[goal]).product::<Option<u128>>()).sum()
        };
        self.iterate(usize::MAX, count).0[0]
    }

    /// The greatest weights, unless they keep growing.
    pub fn best(&self, k: usize) -> Option<Vec<f64>> {
        let top = |mut weights: Vec<f64>| {
            weights.sort_by(|a, b| b.total_cmp(a));
            weights.truncate(k);
            weights
        };
        let (mut lists, settled) = self.iterate(60, |ways, lists: &[Vec<f64>]| {
            let times = |front: Vec<f64>, &goal: &usize| {
                top(front.iter().flat_map(|a| lists[goal].iter().map(move |b| a * b)).collect())
            };
            top(ways.iter().flat_map(|(weight, goals)| goals.iter().fold(vec![*weight], times)).collect())
        });
        Some(lists.swap_remove(0)).filter(|best| settled && best[0].is_finite())
    }

    /// A lower bound on the total weight, and whether it is the total.
    pub fn total(&self) -> (f64, bool) {
        let (totals, settled) = self.iterate(400, |ways, totals: &[f64]| {
            let products =
                ways.iter().map(|(weight, goals)| weight * goals.iter().map(|&g| totals[g]).product::<f64>());
            products.filter(|product| !product.is_nan()).sum()
        });
        (totals[0], settled)
    }
}
