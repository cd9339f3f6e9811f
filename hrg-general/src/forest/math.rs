//! Logarithms and exponentials, which `core` lacks.

use core::f64::consts::{LN_2, SQRT_2};

/// `e^x`, flushed to zero below the normal numbers.
pub(super) fn exp(x: f64) -> f64 {
    if x < -708.0 {
        return 0.0;
    }
    if x > 709.0 {
        return f64::INFINITY;
    }
    let twos = (x / LN_2 + 0.5_f64.copysign(x)) as i64;
    let rest = x - twos as f64 * LN_2;
    const INVERSES: [f64; 13] = {
        let mut inverses = [0.0; 13];
        let mut n = 0;
        while n < 13 {
            inverses[n] = 1.0 / (13 - n) as f64;
            n += 1;
        }
        inverses
    };
    let series = INVERSES.iter().fold(1.0, |sum, inverse| 1.0 + sum * (rest * inverse));
    series * f64::from_bits(((twos + 1023) as u64) << 52)
}

/// The natural logarithm of a positive normal number, or of infinity.
pub(super) fn ln(x: f64) -> f64 {
    if x == f64::INFINITY {
        return x;
    }
    let mut twos = (x.to_bits() >> 52) as i64 - 1023;
    let mut mantissa = f64::from_bits(x.to_bits() & ((1 << 52) - 1) | 1023 << 52);
    if mantissa > SQRT_2 {
        mantissa /= 2.0;
        twos += 1;
    }
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let series = (0..12).rev().fold(0.0, |sum, n| sum * ratio * ratio + 1.0 / f64::from(2 * n + 1));
    2.0 * ratio * series + twos as f64 * LN_2
}

/// The logarithm of the sum of numbers that are given as logarithms.
pub(super) fn log_sum(terms: impl Iterator<Item = f64>) -> f64 {
    let mut largest = f64::NEG_INFINITY;
    let mut sum = 1.0;
    for term in terms.filter(|&term| term > f64::NEG_INFINITY) {
        if term == f64::INFINITY {
            return term;
        } else if term > largest {
            (largest, sum) = (term, sum * exp(largest - term) + 1.0);
        } else {
            sum += exp(term - largest);
        }
    }
    if sum > 1.0 { largest + ln(sum) } else { largest }
}

#[cfg(test)]
mod tests {
    extern crate std;

    #[test]
    fn agrees_with_the_standard_library() {
        for step in -7_000..7_000 {
            let x = f64::from(step) * 0.1003;
            assert!((super::exp(x) / x.exp() - 1.0).abs() < 1e-12, "exp({x})");
            assert!((super::ln(x.exp()) - x).abs() < 1e-12, "ln(exp({x}))");
        }
    }
}
