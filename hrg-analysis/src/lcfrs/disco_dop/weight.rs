//! The weights of disco-dop's files.

/// Whether a text was meant as a weight, though it may be out of range.
pub(super) fn is_number(text: &str) -> bool {
    parse(text).is_some() || text.parse().is_ok_and(f64::is_finite)
}

/// A positive weight, written as an integer, a decimal, a hexadecimal float or a fraction.
pub(super) fn parse(text: &str) -> Option<f64> {
    let value = match text.split_once('/') {
        Some((numerator, denominator)) => number(numerator)? / number(denominator)?,
        None => number(text)?,
    };
    (value.is_finite() && value > 0.0).then_some(value)
}

fn number(text: &str) -> Option<f64> {
    match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) => hexadecimal(digits),
        None => text.parse().ok().filter(|value: &f64| *value > 0.0),
    }
}

/// `1.8p-3`, as Python's `float.hex` writes it.
fn hexadecimal(text: &str) -> Option<f64> {
    let (digits, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let digit = |digit: char| digit.to_digit(16).map(f64::from);
    let whole = whole.chars().try_fold(0.0, |sum, next| Some(16.0 * sum + digit(next)?))?;
    let fraction = fraction.chars().rev().try_fold(0.0, |sum, next| Some((sum + digit(next)?) / 16.0))?;
    Some((whole + fraction) * f64::from(exponent.parse::<i32>().ok()?).exp2())
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn every_spelling_has_its_value() {
        for (text, value) in [("3", 3.0), ("0.25", 0.25), ("2.5e-1", 0.25), ("3/4", 0.75), ("0x1.8p-3", 0.1875)] {
            assert_eq!(parse(text), Some(value), "{text}");
        }
        assert_eq!(parse("0x1.999999999999ap-4"), Some(0.1));
    }

    #[test]
    fn what_is_no_positive_number_is_refused() {
        for text in ["", "0", "-1", "-1/-2", "1/0", "1/2/3", "inf", "NaN", "0x", "0xg", "0x1p", "0x1p9999", "1,5"] {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
