//! Enclosing a decimal literal.

use std::cmp::Ordering;

/// The tightest floats around an unsigned decimal such as `0.1` or `25e-3`. One is its nearest `f64`.
pub(crate) fn enclose(decimal: &str) -> Option<(f64, f64)> {
    let nearest: f64 = decimal.parse().ok()?;
    if nearest.is_infinite() {
        return Some((f64::MAX, nearest));
    }
    // No `f64` has more than 767 significant digits, so this prints it exactly.
    Some(match magnitude(decimal).cmp(&magnitude(&format!("{nearest:.767e}"))) {
        Ordering::Less => (nearest.next_down(), nearest),
        Ordering::Equal => (nearest, nearest),
        Ordering::Greater => (nearest, nearest.next_up()),
    })
}

/// The significant digits of a decimal that lies strictly between two normal floats. No other decimal there has the
/// same, so a tape can tell that two literals are one number.
pub(crate) fn digits(decimal: &str) -> Option<u64> {
    enclose(decimal).filter(|(lo, hi)| lo < hi && lo.is_normal() && hi.is_normal())?;
    magnitude(decimal)?.1.parse().ok()
}

/// The place of the first significant digit, and the significant digits; `None` for zero.
/// These order as the numbers do.
pub(crate) fn magnitude(decimal: &str) -> Option<(i64, String)> {
    let (mantissa, exponent) = decimal.split_once(['e', 'E']).unwrap_or((decimal, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{whole}{fraction}");
    let zeros = digits.find(|digit| digit != '0')?;
    // An exponent too long to parse is hugely negative, or the number would have been infinite.
    let exponent: i64 = exponent.parse().unwrap_or(i64::MIN);
    Some((exponent.saturating_add(whole.len() as i64 - zeros as i64), digits.trim_matches('0').to_owned()))
}

#[cfg(test)]
mod tests {
    use super::enclose;

    #[test]
    fn exact_literals_stay_points() {
        let tenth = "0.1000000000000000055511151231257827021181583404541015625";
        for decimal in ["0.0", "0e99", "1.", "007.50", "625e-4", "1E22", "9007199254740992", tenth] {
            let x = decimal.parse().unwrap();
            assert_eq!(enclose(decimal), Some((x, x)), "{decimal}");
        }
    }

    #[test]
    fn other_literals_gain_the_float_on_the_far_side() {
        assert_eq!(enclose("0.1"), Some((0.099_999_999_999_999_99, 0.1)));
        assert_eq!(enclose("0.3"), Some((0.3, 0.300_000_000_000_000_04)));
        assert_eq!(enclose("1e23"), Some((1e23, 1e23_f64.next_up())));
        assert_eq!(enclose("0.99999999999999999999"), Some((1.0_f64.next_down(), 1.0)));
        assert_eq!(enclose("9007199254740993"), Some((9_007_199_254_740_992.0, 9_007_199_254_740_994.0)));
        assert_eq!(enclose("1e-99999999999999999999"), Some((0.0, 5e-324)));
        assert_eq!(enclose("1e999"), Some((f64::MAX, f64::INFINITY)));
    }
}
