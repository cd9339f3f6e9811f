//! The exact number of derivations.

use alloc::{format, string::String, vec, vec::Vec};
use core::fmt::{self, Write};

use super::order::Order;
use super::packed::{Item, Packed, Piece};

/// A number of derivations: a natural number of any size, or infinite.
///
/// It prints in decimal, or as `infinite`.
///
/// ```
/// let count = hrg::Count::from(42);
/// assert_eq!(count.to_string(), "42");
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Count {
    /// Base 2^64, least significant first, without leading zeros. `None` is infinite.
    digits: Option<Vec<u64>>,
}

impl Count {
    /// Whether a cycle of rules that read nothing makes the derivations endless.
    ///
    /// ```
    /// assert!(!hrg::Count::from(7).is_infinite());
    /// ```
    #[must_use]
    pub fn is_infinite(&self) -> bool {
        self.digits.is_none()
    }

    /// The number, if it is finite and fits.
    ///
    /// ```
    /// assert_eq!(hrg::Count::from(7).to_u64(), Some(7));
    /// ```
    #[must_use]
    pub fn to_u64(&self) -> Option<u64> {
        match self.digits.as_deref()? {
            [] => Some(0),
            [only] => Some(*only),
            _ => None,
        }
    }
}

impl From<u64> for Count {
    fn from(count: u64) -> Self {
        Self { digits: Some(if count == 0 { Vec::new() } else { vec![count] }) }
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const CHUNK: u128 = 10_u128.pow(19);
        let Some(mut digits) = self.digits.clone() else { return f.pad("infinite") };
        let mut chunks = Vec::new();
        while !digits.is_empty() {
            let mut remainder = 0;
            for digit in digits.iter_mut().rev() {
                let value = remainder << 64 | u128::from(*digit);
                *digit = (value / CHUNK) as u64;
                remainder = value % CHUNK;
            }
            chunks.push(remainder);
            strip_zeros(&mut digits);
        }
        let mut text: String = format!("{}", chunks.pop().unwrap_or(0));
        chunks.iter().rev().try_for_each(|chunk| write!(text, "{chunk:019}"))?;
        f.pad_integral(true, "", &text)
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

fn strip_zeros(digits: &mut Vec<u64>) {
    while digits.last() == Some(&0) {
        digits.pop();
    }
}

/// `sum += a * b`
fn add_product(sum: &mut Vec<u64>, a: &[u64], b: &[u64]) {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    sum.resize(sum.len().max(a.len() + b.len()) + 1, 0);
    for (shift, &factor) in short.iter().enumerate() {
        let (low, high) = sum[shift..].split_at_mut(long.len());
        let mut carry = 0;
        for (digit, &other) in low.iter_mut().zip(long) {
            carry += u128::from(factor) * u128::from(other) + u128::from(*digit);
            *digit = carry as u64;
            carry >>= 64;
        }
        for digit in high {
            if carry == 0 {
                break;
            }
            carry += u128::from(*digit);
            *digit = carry as u64;
            carry >>= 64;
        }
    }
    strip_zeros(sum);
}

pub(super) fn count(packed: &Packed, root: Item) -> Count {
    let order = Order::new(packed, root);
    if order.groups().any(|group| group.cyclic) {
        return Count { digits: None };
    }
    let items = || order.groups().flat_map(|group| group.items());
    let children = |item| packed.alternatives(item).flat_map(|(_, pieces)| pieces).filter_map(Piece::index);
    // A long chain of growing numbers would take quadratic memory if each were not freed after its last use.
    let mut uses = vec![0_u32; packed.len()];
    items().flat_map(children).for_each(|child| uses[child] += 1);
    let mut counts = vec![Vec::new(); packed.len()];
    for item in items() {
        let mut sum = Vec::new();
        for (_, pieces) in packed.alternatives(item) {
            let [left, right] = pieces.map(|piece| piece.index().map_or(&[1][..], |child| &counts[child]));
            add_product(&mut sum, left, right);
            for child in pieces.into_iter().filter_map(Piece::index) {
                uses[child] -= 1;
                if uses[child] == 0 {
                    counts[child] = Vec::new();
                }
            }
        }
        counts[item] = sum;
    }
    Count { digits: Some(counts.swap_remove(root.0 as usize)) }
}
