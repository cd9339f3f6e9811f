//! The sum of the weights of all derivations.

use alloc::{collections::BTreeMap, vec, vec::Vec};

use super::math::{exp, ln, log_sum};
use super::order::{Group, Order};
use super::packed::{Item, Packed, Piece, Token};

/// The natural logarithm of the total weight: infinite where a cycle makes the sum diverge.
pub(super) fn log_total(packed: &Packed, root: Item, log_weights: &[f64]) -> f64 {
    let mut sums = Sums { packed, log_weights, totals: vec![f64::NEG_INFINITY; packed.len()] };
    for group in Order::new(packed, root).groups() {
        if group.cyclic {
            sums.solve(group);
        } else {
            group.items().for_each(|item| sums.update(item));
        }
    }
    sums.totals[root.0 as usize]
}

struct Sums<'a> {
    packed: &'a Packed,
    log_weights: &'a [f64],
    totals: Vec<f64>,
}

/// One product of an equation: a coefficient and up to two unknowns.
type Term = (f64, [Option<usize>; 2]);

impl Sums<'_> {
    fn product(&self, pieces: [Piece; 2]) -> f64 {
        let [left, right] = pieces.map(|piece| match (piece.index(), piece.token()) {
            (Some(item), _) => self.totals[item],
            (_, Some(Token::Rule(rule))) => self.log_weights[rule as usize],
            _ => 0.0,
        });
        if left.min(right) == f64::NEG_INFINITY { f64::NEG_INFINITY } else { left + right }
    }

    fn update(&mut self, item: usize) {
        self.totals[item] = log_sum(self.packed.alternatives(item).map(|(_, pieces)| self.product(pieces)));
    }

    /// Finds the least solution of a cycle's equations.
    fn solve(&mut self, group: Group<'_>) {
        // Plain iteration finds which totals are zero or infinite, and a lower bound by which to scale each other one.
        let class = |total: f64| (total == f64::NEG_INFINITY, total == f64::INFINITY);
        let mut changed = true;
        while core::mem::take(&mut changed) {
            for item in group.items() {
                let before = class(self.totals[item]);
                self.update(item);
                changed |= class(self.totals[item]) != before;
            }
        }
        let items: Vec<usize> = group.items().filter(|&item| self.totals[item].is_finite()).collect();
        let unknown: BTreeMap<usize, usize> = items.iter().copied().zip(0..).collect();
        let equation = |&item: &usize| -> Vec<Term> {
            let term = |(_, pieces): (u32, [Piece; 2])| {
                let unknowns = pieces.map(|piece| unknown.get(&piece.index()?).copied());
                (exp(self.product(pieces) - self.totals[item]), unknowns)
            };
            self.packed.alternatives(item).map(term).collect()
        };
        let solution = newton(&items.iter().map(equation).collect::<Vec<_>>());
        for (index, &item) in items.iter().enumerate() {
            self.totals[item] += solution.as_ref().map_or(f64::INFINITY, |factors| ln(factors[index].max(1.0)));
        }
    }
}

/// Newton's method for `x = f(x)`, from below. It ends after one round if `f` is linear, and gains at least a bit a
/// round otherwise (Esparza, Kiefer and Luttenberger). `None` if there is no finite solution.
fn newton(equations: &[Vec<Term>]) -> Option<Vec<f64>> {
    let mut x = vec![1.0; equations.len()];
    for _ in 0..200 {
        let mut rows = vec![BTreeMap::new(); x.len()];
        let mut gaps: Vec<f64> = x.iter().map(|x| -x).collect();
        for (row, terms) in equations.iter().enumerate() {
            for &(coefficient, unknowns) in terms {
                let [left, right] = unknowns.map(|unknown| unknown.map_or(1.0, |index| x[index]));
                gaps[row] += coefficient * left * right;
                for (unknown, other) in unknowns.into_iter().zip([right, left]) {
                    if let Some(column) = unknown {
                        *rows[row].entry(column).or_insert(0.0) += coefficient * other;
                    }
                }
            }
        }
        if gaps.iter().zip(&x).all(|(gap, x)| gap.abs() <= 1e-14 * x) {
            break;
        }
        x.iter_mut().zip(solve_linear(rows, gaps)?).for_each(|(x, step)| *x += step);
    }
    Some(x)
}

/// Solves `x = rows * x + constants` by elimination. `None` if some cycle has a gain of one or more.
fn solve_linear(mut rows: Vec<BTreeMap<usize, f64>>, mut constants: Vec<f64>) -> Option<Vec<f64>> {
    for index in 0..rows.len() {
        let mut row = core::mem::take(&mut rows[index]);
        while let Some(entry) = row.first_entry().filter(|entry| *entry.key() < index) {
            let (earlier, factor) = entry.remove_entry();
            constants[index] += factor * constants[earlier];
            for (&column, value) in &rows[earlier] {
                *row.entry(column).or_insert(0.0) += factor * value;
            }
        }
        let loss = 1.0 - row.remove(&index).unwrap_or(0.0);
        if loss.is_nan() || loss < 1e-12 {
            return None;
        }
        constants[index] /= loss;
        row.values_mut().for_each(|value| *value /= loss);
        rows[index] = row;
    }
    for index in (0..rows.len()).rev() {
        constants[index] += rows[index].iter().map(|(&column, value)| value * constants[column]).sum::<f64>();
    }
    Some(constants)
}
